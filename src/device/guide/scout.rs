//! A copy of the game that goes ahead of the player, and keeps a list of what it typed.

use std::cell::Cell;

use crate::device::adventure::{Adventure, Room};
use crate::device::{Bus, Outbox, Rack, Trial};
use crate::vm::Machine;

/// Several times what the hardest real puzzle takes.
const MOST_WORK: u64 = 300_000_000;
/// Enough to print a book.
const TURN_WORK: u64 = 3_000_000;

/// The work done by a scout and all its copies.
pub(super) type Effort = Cell<u64>;

#[derive(Clone)]
pub(super) struct Scout<'a> {
    pub(super) game: Adventure,
    /// The game's answer to the last command.
    pub(super) heard: String,
    pub(super) has_ended: bool,
    typed: Vec<String>,
    rack: Rack,
    original: &'a Machine,
    effort: &'a Effort,
}

/// A room that a survey reached, and for each of its exits the place in the survey that it led to.
pub(super) struct Site<'a> {
    pub(super) scout: Scout<'a>,
    pub(super) ways: Vec<(String, usize)>,
}

impl<'a> Scout<'a> {
    /// `None` unless the game is waiting for a command.
    pub(super) fn start(
        game: &Adventure,
        original: &'a Machine,
        effort: &'a Effort,
    ) -> Option<Self> {
        let copy = Trial::open_within(original, 1);
        let mut game = game.clone();
        game.stop_walking();
        let mut scout = copy.waits_silently().then(|| Self {
            game,
            heard: String::new(),
            has_ended: false,
            typed: Vec::new(),
            rack: Rack::new(copy.machine),
            original,
            effort,
        })?;
        // Things may have fallen or vanished since the room was last described.
        if let Some(looked) = scout.after("look").filter(|looked| !looked.has_ended) {
            scout.game = looked.game;
        }
        Some(scout)
    }

    pub(super) fn machine(&self) -> &Machine {
        self.rack.machine()
    }

    pub(super) fn room(&self) -> Option<&Room> {
        self.game.map.room_here()
    }

    pub(super) fn is_in(&self, name: &str) -> bool {
        self.room().is_some_and(|room| room.name == name)
    }

    pub(super) fn carries(&self, item: &str) -> bool {
        self.game.inventory.iter().any(|held| held == item)
    }

    pub(super) fn sees(&self, item: &str) -> bool {
        self.room().is_some_and(|room| room.items.iter().any(|lying| lying == item))
    }

    /// What has been typed since this was last called, as a list for the player.
    pub(super) fn take_commands(&mut self) -> String {
        list(&std::mem::take(&mut self.typed))
    }

    pub(super) fn directions(mut self) -> String {
        format!("Type these, one at a time: {}.", self.take_commands())
    }

    /// A copy that has played one more turn.
    pub(super) fn after(&self, command: &str) -> Option<Self> {
        let turn = self.try_on(self.machine(), command).filter(|_| !self.has_ended)?;
        let mut next = self.clone();
        (next.heard, next.has_ended) = (turn.text(), !turn.waits());
        next.typed.push(command.to_owned());
        next.game.note_command(command);
        let (heard, goes_on) = (next.heard.clone(), turn.waits());
        *next.rack.machine_mut() = turn.machine;
        next.with_bus(|game, bus| {
            heard.lines().for_each(|line| game.hear(&line.replace(char::is_control, ""), bus));
            if goes_on { game.end_turn(bus) } else { game.end_game(bus) }
        });
        Some(next)
    }

    pub(super) fn after_all(&self, commands: &[&str]) -> Option<Self> {
        commands.iter().try_fold(self.clone(), |scout, command| scout.after(command))
    }

    pub(super) fn after_each(&self, verb: &str, things: &[String]) -> Option<Self> {
        things.iter().try_fold(self.clone(), |scout, thing| scout.after(&format!("{verb} {thing}")))
    }

    /// What the ship's autopilot would type now.
    pub(super) fn ask_autopilot(&mut self) -> Option<String> {
        self.rack.autopilot = true;
        self.with_bus(|game, bus| game.next_command(bus))
    }

    /// A copy that has gone by the shortest way to where `is_there` holds.
    pub(super) fn go(&self, is_there: impl Fn(&Self) -> bool) -> Option<Self> {
        self.survey(|_| true, &is_there).pop().map(|site| site.scout).filter(is_there)
    }

    pub(super) fn go_to(&self, room: &str) -> Option<Self> {
        self.go(|scout| scout.is_in(room))
    }

    /// A copy that carries `item`.
    pub(super) fn fetch(&self, item: &str) -> Option<Self> {
        if self.carries(item) {
            return Some(self.clone());
        }
        self.go(|scout| scout.sees(item))?.after(&format!("take {item}"))
    }

    /// The rooms within reach, nearest first, through those that are `allowed`. It ends early with
    /// one that `is_last`.
    pub(super) fn survey(
        &self,
        allowed: impl Fn(&Self) -> bool,
        is_last: impl Fn(&Self) -> bool,
    ) -> Vec<Site<'a>> {
        let mut sites = vec![Site { scout: self.clone(), ways: Vec::new() }];
        let mut from = 0;
        while from < sites.len() && !is_last(self) {
            let exits = sites[from].scout.room().map(|room| room.exits.clone());
            for exit in exits.unwrap_or_default() {
                let moved = sites[from].scout.after(&exit.name);
                let Some(scout) = moved.filter(|scout| !scout.has_ended && allowed(scout)) else {
                    continue;
                };
                let known = sites.iter().position(|site| site.scout.is_with(&scout));
                let to = known.unwrap_or(sites.len());
                sites[from].ways.push((exit.name, to));
                if known.is_none() {
                    let is_done = is_last(&scout);
                    sites.push(Site { scout, ways: Vec::new() });
                    if is_done {
                        return sites;
                    }
                }
            }
            from += 1;
        }
        sites
    }

    /// An order in which to `use` all of `things` so that `has_worked` holds of the last turn.
    pub(super) fn order_of_use(
        &self,
        things: &[String],
        has_worked: impl Fn(&Trial) -> bool,
    ) -> Option<Vec<String>> {
        self.order_from(self.machine(), things, &has_worked)
    }

    fn order_from(
        &self,
        machine: &Machine,
        things: &[String],
        has_worked: &impl Fn(&Trial) -> bool,
    ) -> Option<Vec<String>> {
        (0..things.len()).find_map(|index| {
            let mut rest = things.to_vec();
            let first = rest.remove(index);
            let turn = self.try_on(machine, &format!("use {first}"))?;
            let mut order = match rest.is_empty() {
                true => has_worked(&turn).then(Vec::new)?,
                false => self.order_from(&turn.machine, &rest, has_worked)?,
            };
            order.insert(0, first);
            Some(order)
        })
    }

    /// A turn on a copy of `machine`, with no map kept. `None` once all the effort is spent.
    pub(super) fn try_on(&self, machine: &Machine, command: &str) -> Option<Trial> {
        let turn = (self.effort.get() <= MOST_WORK)
            .then(|| Trial::of_line(machine.clone(), command, TURN_WORK))?;
        self.effort.set(self.effort.get() + turn.work + machine.footprint() as u64 / 8);
        Some(turn)
    }

    fn is_with(&self, other: &Self) -> bool {
        match (self.room(), other.room()) {
            (Some(mine), Some(theirs)) => mine.is(theirs),
            (mine, theirs) => mine.is_none() && theirs.is_none(),
        }
    }

    fn with_bus<T>(&mut self, act: impl FnOnce(&mut Adventure, &mut Bus) -> T) -> T {
        let mut outbox = Outbox::default();
        let bus = &mut Bus { rack: &mut self.rack, boot: self.original, outbox: &mut outbox };
        let result = act(&mut self.game, bus);
        self.effort.set(self.effort.get().saturating_add(outbox.spent));
        result
    }
}

/// Commands with commas between them. A run too long to take in at a glance is counted.
pub(super) fn list(commands: &[String]) -> String {
    let describe = |run: &[String]| match run.len() {
        ..3 => run.join(", "),
        count => format!("{} ({count} times)", run[0]),
    };
    commands.chunk_by(|a, b| a == b).map(describe).collect::<Vec<_>>().join(", ")
}
