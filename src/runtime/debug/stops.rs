//! Setting, removing and listing breakpoints and watchpoints.

use std::collections::{BTreeMap, BTreeSet};

use super::words::{Place, Vocabulary};
use crate::runtime::game::{Condition, Monitor};
use crate::vm::{Hit, Machine, Probe};

/// What a watchpoint waits for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Use {
    Write,
    Read,
}

/// A condition is shown as text, which is empty where there is none.
pub(super) fn breakpoints(
    monitor: &Monitor,
    spell: impl Fn(&Condition) -> String,
) -> BTreeMap<u64, String> {
    let condition = |at| monitor.conditions.get(at).map(&spell).unwrap_or_default();
    monitor.probe.breakpoints.iter().map(|at| (*at, condition(at))).collect()
}

pub(super) fn set_breakpoint(monitor: &mut Monitor, address: u64, condition: Option<Condition>) {
    remove_breakpoint(monitor, address);
    monitor.probe.breakpoints.insert(address);
    monitor.conditions.extend(condition.map(|condition| (address, condition)));
}

/// Returns whether there was one.
pub(super) fn remove_breakpoint(monitor: &mut Monitor, address: u64) -> bool {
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
    let mut was_set = matches!(place, Place::Cell(at) if remove_breakpoint(monitor, at));
    for kind in [Use::Write, Use::Read] {
        was_set |= watch(&mut monitor.probe, machine, (kind, place), false)?;
    }
    if was_set { Ok(()) } else { Err(format!("there is no breakpoint or watchpoint at {place}")) }
}

pub(super) fn remove_all(monitor: &mut Monitor) {
    monitor.conditions.clear();
    monitor.probe = Probe { heat: monitor.probe.heat.take(), ..Probe::default() };
}

pub(super) fn watches(probe: &Probe, machine: &Machine) -> BTreeSet<(Use, Place)> {
    let lists = [
        (Use::Write, &probe.watches, probe.registers.writes),
        (Use::Read, &probe.read_watches, probe.registers.reads),
    ];
    let of_list = |(kind, cells, mask): (Use, &BTreeSet<u64>, u8)| {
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
    (kind, place): (Use, Place),
    on: bool,
) -> Result<bool, &'static str> {
    let (cells, mask) = match kind {
        Use::Write => (&mut probe.watches, &mut probe.registers.writes),
        Use::Read => (&mut probe.read_watches, &mut probe.registers.reads),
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

/// The end of a call that was being waited for needs no words.
pub(super) fn explain(hit: Hit, words: Vocabulary) -> Option<String> {
    let register = |index| watchable(words.machine).nth(index);
    Some(match hit {
        Hit::Breakpoint(at) => format!("Stopped at the breakpoint at {}.", words.name_of_code(at)),
        Hit::Watch(at) => format!("Stopped after a write to {}.", words.name_of(at)),
        Hit::RegisterWatch(index) => format!("Stopped after a write to {}.", register(index)?),
        Hit::Read(at) => format!("Stopped before a read of {}.", words.name_of(at)),
        Hit::RegisterRead(index) => format!("Stopped before a read of {}.", register(index)?),
        Hit::Return => return None,
    })
}

/// In the order in which a probe counts them.
fn watchable(machine: &Machine) -> impl Iterator<Item = Place> {
    machine.registers().into_iter().skip(1).map(|(name, _)| Place::Register(name))
}
