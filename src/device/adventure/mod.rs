//! What the console works out about a text adventure: its map, the inventory and the codes.
//!
//! All of it comes from text that the player has seen or could ask for at the prompt.

mod calibration;
pub(crate) mod codes;
mod directions;
mod hindsight;
mod map;
mod names;
mod notebook;
mod pilot;
mod pointer;
mod rehearsal;
mod reply;
mod room;
mod route;
pub(super) mod shorthand;
pub(crate) mod teleporter;
#[cfg(test)]
mod tests;
mod typing;

use std::collections::VecDeque;

use imbl::OrdMap;
use serde::{Deserialize, Serialize};

pub(crate) use calibration::Calibration;
pub(crate) use codes::Code;
pub(crate) use directions::Destination;
pub(crate) use hindsight::{Hindsight, Jotting};
pub(crate) use map::Map;
pub(crate) use pilot::Weighing;
pub(super) use pilot::checkpoint;
pub(crate) use reply::{List, Role};
pub(crate) use room::{Exit, Room};

use self::hindsight::Hazard;
use self::map::{MOST_ROOMS, Passage};
use self::names::{LONGEST_NAME, are_names, is_name, is_passage};
use self::pilot::Pilot;
use self::pointer::RoomPointer;
use self::rehearsal::Rehearsal;
use self::reply::Reply;
use self::room::MOST_ITEMS;
use self::typing::Vocabulary;
use super::{Bus, Cue, Device, Leg, Outcome};

const MOST_CODES: usize = 64;
const MOST_APPEARANCES: usize = 128;
const LOOKING_VERBS: [&str; 5] = ["look at ", "look ", "examine ", "inspect ", "read "];
/// In lines: many times the longest speech in a real game.
const ENDLESS_REPLY: u32 = 500;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Adventure {
    pub(crate) map: Map,
    pub(crate) inventory: Vec<String>,
    /// In the order found.
    pub(crate) codes: Vec<Code>,
    /// What a look at each item last said.
    pub(crate) appearances: OrdMap<String, String>,
    /// The line that the game is answering.
    command: String,
    reply: Reply,
    pointer: RoomPointer,
    /// What is left of a turn of many commands.
    walk: VecDeque<Leg>,
    /// Where the step just taken should end.
    walking_to: Option<usize>,
    cause_of_death: Option<Hazard>,
    /// The item that has left the player alive, but unable to play on.
    trap: Option<Hazard>,
    /// Only the ship of day 25 has one.
    pilot: Option<Pilot>,
}

impl Adventure {
    /// `None` unless the device is a console whose program has printed a room.
    pub(crate) fn of(device: &Device) -> Option<&Self> {
        let Device::Console(console) = device else { return None };
        console.adventure()
    }

    pub(super) fn restarted(&self) -> Self {
        Self { pointer: self.pointer.restarted(), ..Self::default() }
    }

    /// The codes found so far, one a line.
    pub(crate) fn list_codes(&self) -> String {
        notebook::codes(&self.codes)
    }

    /// What the player has looked at, written down and tried.
    pub(crate) fn list_notes(&self) -> String {
        notebook::notes(&self.appearances, &self.map, self.weighings())
    }

    pub(super) fn vocabulary(&self) -> Vocabulary<'_> {
        Vocabulary { map: &self.map, inventory: &self.inventory, codes: &self.codes }
    }

    /// Whether the game speaks as the ship of day 25 does.
    pub(crate) fn is_aboard_ship(&self) -> bool {
        self.pilot.is_some()
    }

    /// The exit or item that has just ended the game.
    pub(crate) fn cause_of_death(&self) -> Option<&str> {
        self.cause_of_death.as_ref().map(|hazard| &*hazard.name)
    }

    pub(super) fn trap(&self) -> Option<&str> {
        self.trap.as_ref().map(|hazard| &*hazard.name)
    }

    /// The loads that the ship's last door has turned away, oldest first.
    pub(crate) fn weighings(&self) -> impl DoubleEndedIterator<Item = &Weighing> {
        self.pilot.iter().flat_map(Pilot::weighings)
    }

    pub(super) fn update_hindsight(&self, hindsight: &mut Hindsight) {
        self.cause_of_death.iter().chain(&self.trap).for_each(|hazard| hindsight.add(hazard));
        // This is called after every slice of a long turn, in which the map stands still.
        if self.command.is_empty() || self.map.rooms().len() > hindsight.rooms() {
            hindsight.remember(&self.map);
        }
    }

    /// Makes this copy a view, with all that outlasts undo.
    pub(super) fn apply_hindsight(&mut self, hindsight: &Hindsight) {
        if !self.map.rooms().is_empty() {
            hindsight.annotate(&mut self.map);
        }
        self.codes.iter_mut().for_each(|code| code.is_explained = hindsight.has_explained_codes);
    }

    /// Takes a line of the program's output.
    pub(super) fn hear(&mut self, line: &str, bus: &mut Bus) {
        if let Some(room) = self.reply.hear(line)
            && let Some(memory) = bus.rack.machine().synacor_memory()
        {
            room.address = self.pointer.locate(&room.name, memory);
            bus.spend(memory.len() as u64);
        }
        if self.reply.lines == ENDLESS_REPLY && self.map.here().is_some() {
            bus.notice("The game may never stop printing. /undo takes back what set it off.");
            self.trap = self.item_being_taken().filter(|_| self.is_aboard_ship());
        }
        for code in Code::all_in(line) {
            if self.codes.len() < MOST_CODES && self.codes.iter().all(|old| old.text != code.text) {
                self.codes.push(code);
                if self.map.here().is_some() {
                    bus.cue(Cue::Code);
                }
            }
        }
    }

    /// Takes a line on its way to the program.
    pub(super) fn note_command(&mut self, line: &str) {
        let words: Vec<&str> = line.split_whitespace().take(LONGEST_NAME).collect();
        self.command = Some(words.join(" ")).filter(|command| is_name(command)).unwrap_or_default();
    }

    /// The program has answered, and waits for the next command.
    pub(super) fn end_turn(&mut self, bus: &mut Bus) {
        let taken = self.item_being_taken();
        self.trap.take_if(|_| !self.reply.rooms.is_empty());
        self.note_appearance();
        let command = self.read_reply();
        self.cause_of_death = None;
        if self.map.rooms().is_empty() {
            return;
        }
        // Things change and vanish in the player's hands, so only the game knows what they hold.
        let asked = Rehearsal::of("inv", bus);
        if self.is_aboard_ship()
            && command.starts_with("take ")
            && let Some(room) = self.map.room_here()
            && !asked.can_leave(room, bus)
            && !asked.is_too_slow(room, bus)
        {
            self.trap = self.trap.take().or(taken);
            bus.notice("No door will let you through now. /undo takes back what caused it.");
        }
        let Some(held) = asked.reply.inventory else { return };
        let before = std::mem::replace(&mut self.inventory, held);
        if before != self.inventory
            && let Some(room) = self.map.room_here_mut()
        {
            room.items.retain(|item| before.contains(item) || !self.inventory.contains(item));
            if command.starts_with("drop ") {
                room.items.extend(before.into_iter().filter(|item| !self.inventory.contains(item)));
                room.items.truncate(MOST_ITEMS);
            }
        }
    }

    /// The program has answered, and halted.
    pub(super) fn end_game(&mut self, bus: &mut Bus) {
        if let Some(room) = self.map.room_here().filter(|_| self.reply.rooms.is_empty()) {
            let exit =
                self.vocabulary().exit_named_by(&self.command).map(|exit| Hazard::new(room, exit));
            if let Some(hazard) = exit.or_else(|| self.item_being_taken()) {
                self.cause_of_death = Some(hazard);
                bus.cue(Cue::Lose);
            }
        }
        self.read_reply();
        self.stop_walking();
    }

    fn item_being_taken(&self) -> Option<Hazard> {
        let (room, taken) = (self.map.room_here()?, self.command.strip_prefix("take ")?);
        room.items.iter().any(|item| item == taken).then(|| Hazard::new(room, taken))
    }

    fn note_appearance(&mut self) {
        let object = LOOKING_VERBS.iter().find_map(|verb| self.command.strip_prefix(verb));
        let said = self.reply.prose.trim_end();
        if let Some(item) =
            object.filter(|&item| self.vocabulary().things_in_reach().any(|it| it == item))
            && !said.is_empty()
            && (self.appearances.len() < MOST_APPEARANCES || self.appearances.contains_key(item))
        {
            self.appearances.insert(item.to_owned(), said.to_owned());
        }
    }

    /// Enters the reply's rooms on the map. Returns the command that it answered.
    fn read_reply(&mut self) -> String {
        let (reply, command) = (std::mem::take(&mut self.reply), std::mem::take(&mut self.command));
        if reply.aboard_ship {
            let pilot = self.pilot.get_or_insert_default();
            if reply.rooms.len() > 1 {
                pilot.note_weighing(&self.inventory, reply.verdict);
            }
        }
        let exit = self.vocabulary().exit_named_by(&command).map(str::to_owned);
        let mut first = Some(exit.as_deref().map_or(Passage::Command(&command), Passage::Exit));
        for room in reply.rooms {
            self.map.arrive(room, first.take().unwrap_or(Passage::Ejection));
        }
        command
    }

    pub(super) fn start_walking(&mut self, route: &[Leg]) -> Outcome {
        if self.map.here().is_none() || !is_route(route.iter()) {
            return Err("there is no such way on the map".into());
        }
        // The route starts here, and a command that is still being answered may move the player.
        (self.walk, self.walking_to) = (route.iter().cloned().collect(), self.map.here());
        Ok(())
    }

    pub(super) fn stop_walking(&mut self) {
        (self.walk, self.walking_to) = (VecDeque::new(), None);
    }

    /// The next step of a walk, or else the autopilot's next move.
    pub(super) fn next_command(&mut self, bus: &mut Bus) -> Option<String> {
        if let Some(goal) = self.walking_to.take().filter(|&goal| self.map.here() != Some(goal)) {
            bus.notice(match self.map.rooms().get(goal).map(|room| &room.name) {
                Some(name) => {
                    format!("Stopped: that way did not end in room {}, {name}.", goal + 1)
                }
                None => "Stopped: that way did not end where it once did.".to_owned(),
            });
            self.stop_walking();
        }
        if let Some(leg) = self.walk.pop_front() {
            self.walking_to = match &leg {
                Leg::Command(line) => self.map.room_here().and_then(|room| room.exit(line)?.to),
                Leg::Move { to, .. } => Some(*to),
            };
            return Some(leg.line().to_owned());
        }
        let choice = match &mut self.pilot {
            _ if !bus.autopilot() => return None,
            Some(pilot) => pilot.choose(&self.map, &self.inventory, bus),
            None => Err("The autopilot does not apply: it knows only the ship of day 25."),
        };
        choice.map_err(|reason| bus.give_up(reason)).ok()
    }

    pub(super) fn mark_shunned_items(&mut self) {
        for item in self.pilot.iter().flat_map(Pilot::shunned) {
            self.map.mark_item_deadly(item);
        }
    }

    pub(super) fn footprint(&self) -> usize {
        self.map.footprint() + self.pilot.as_ref().map_or(0, Pilot::footprint)
    }

    pub(super) fn is_valid(&self) -> bool {
        self.map.is_valid()
            && are_names(&self.inventory, MOST_ITEMS)
            && self.codes.len() <= MOST_CODES
            && self.codes.iter().all(Code::is_valid)
            && (self.command.is_empty() || is_name(&self.command))
            && self.reply.is_valid()
            && self.pointer.is_valid()
            && self.appearances.len() <= MOST_APPEARANCES
            && self.appearances.iter().all(|(item, said)| is_name(item) && is_passage(said))
            && is_route(self.walk.iter())
            && self.walking_to.is_none_or(|room| room < MOST_ROOMS)
            && self.cause_of_death.iter().chain(&self.trap).all(Hazard::is_valid)
            && self.pilot.as_ref().is_none_or(Pilot::is_valid)
    }
}

fn is_route<'a>(mut legs: impl ExactSizeIterator<Item = &'a Leg>) -> bool {
    legs.len() <= MOST_ROOMS
        && legs.all(|leg| match leg {
            Leg::Command(line) => is_name(line),
            Leg::Move { exit, to } => is_name(exit) && *to < MOST_ROOMS,
        })
}
