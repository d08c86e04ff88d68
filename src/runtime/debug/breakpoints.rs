//! Setting, removing and listing breakpoints and watchpoints.

use std::collections::{BTreeMap, BTreeSet};

use super::symbol_resolver::{Place, SymbolResolver};
use crate::runtime::game::{Condition, Monitor};
use crate::vm::{Hit, Machine, Probe};

/// The access that triggers a watchpoint.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum WatchKind {
    Write,
    Read,
}

/// Each breakpoint's address and its condition as text, which is empty if it has none.
pub(super) fn list(
    monitor: &Monitor,
    format: impl Fn(&Condition) -> String,
) -> BTreeMap<u64, String> {
    let condition = |at| monitor.conditions.get(at).map(&format).unwrap_or_default();
    monitor.probe.breakpoints.iter().map(|at| (*at, condition(at))).collect()
}

pub(super) fn set(monitor: &mut Monitor, address: u64, condition: Option<Condition>) {
    remove(monitor, address);
    monitor.probe.breakpoints.insert(address);
    monitor.conditions.extend(condition.map(|condition| (address, condition)));
}

/// Returns whether there was one.
pub(super) fn remove(monitor: &mut Monitor, address: u64) -> bool {
    monitor.conditions.remove(&address);
    monitor.probe.breakpoints.remove(&address)
}

/// Removes the breakpoint and the watchpoints of one place.
pub(super) fn remove_at(
    monitor: &mut Monitor,
    machine: &Machine,
    place: Place,
) -> Result<(), String> {
    // `pc` cannot be watched, so it stands for the address that it holds.
    let place = if place == Place::Register("pc") { Place::Cell(machine.pc()) } else { place };
    let mut was_set = matches!(place, Place::Cell(at) if remove(monitor, at));
    for kind in [WatchKind::Write, WatchKind::Read] {
        was_set |= watch(&mut monitor.probe, machine, (kind, place), false)?;
    }
    if was_set { Ok(()) } else { Err(format!("there is no breakpoint or watchpoint at {place}")) }
}

pub(super) fn remove_all(monitor: &mut Monitor) {
    monitor.conditions.clear();
    monitor.probe = Probe { heat: monitor.probe.heat.take(), ..Probe::default() };
}

pub(super) fn watches(probe: &Probe, machine: &Machine) -> BTreeSet<(WatchKind, Place)> {
    let lists = [
        (WatchKind::Write, &probe.watches, probe.registers.writes),
        (WatchKind::Read, &probe.read_watches, probe.registers.reads),
    ];
    let of_list = |(kind, cells, mask): (WatchKind, &BTreeSet<u64>, u8)| {
        let registers = watchable(machine).enumerate().filter(|(index, _)| mask >> index & 1 == 1);
        let places =
            registers.map(|(_, place)| place).chain(cells.iter().copied().map(Place::Cell));
        places.map(|place| (kind, place)).collect::<Vec<_>>()
    };
    lists.into_iter().flat_map(of_list).collect()
}

/// Sets or removes a watchpoint, and returns whether that is a change.
pub(super) fn watch(
    probe: &mut Probe,
    machine: &Machine,
    (kind, place): (WatchKind, Place),
    on: bool,
) -> Result<bool, &'static str> {
    let (cells, mask) = match kind {
        WatchKind::Write => (&mut probe.watches, &mut probe.registers.writes),
        WatchKind::Read => (&mut probe.read_watches, &mut probe.registers.reads),
    };
    if let Place::Cell(cell) = place {
        return Ok(if on { cells.insert(cell) } else { cells.remove(&cell) });
    }
    let index = watchable(machine).position(|register| register == place);
    let bit = 1 << index.ok_or("every instruction uses pc: /break stops at one of them")?;
    let changes = (*mask & bit != 0) != on;
    *mask = if on { *mask | bit } else { *mask & !bit };
    Ok(changes)
}

/// The notice for a hit. A return only ends a step, and a comparison has its own message.
pub(super) fn describe_hit(hit: Hit, symbols: SymbolResolver) -> Option<String> {
    let register = |index| watchable(symbols.machine).nth(index);
    Some(match hit {
        Hit::Breakpoint(at) => {
            format!("Stopped at the breakpoint at {}.", symbols.name_of_code(at))
        }
        Hit::Watch(at) => format!("Stopped after a write to {}.", symbols.name_of(at)),
        Hit::RegisterWatch(index) => format!("Stopped after a write to {}.", register(index)?),
        Hit::Read(at) => format!("Stopped before a read of {}.", symbols.name_of(at)),
        Hit::RegisterRead(index) => format!("Stopped before a read of {}.", register(index)?),
        Hit::Return | Hit::Comparison => return None,
    })
}

/// The registers other than `pc`, in the order of a probe's register mask.
fn watchable(machine: &Machine) -> impl Iterator<Item = Place> {
    machine.registers().into_iter().skip(1).map(|(name, _)| Place::Register(name))
}
