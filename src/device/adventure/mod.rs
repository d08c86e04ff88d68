//! What the console works out about a text adventure: its map, the inventory and the codes.
//!
//! All of it comes from text that the player has seen or could ask for at the prompt.

pub(crate) mod codes;
mod hindsight;
mod map;
mod pilot;
mod pointer;
mod rehearsal;
mod reply;
pub(crate) mod teleporter;
#[cfg(test)]
mod tests;
mod typing;

use std::collections::VecDeque;

use serde::{Deserialize, Serialize};

pub(crate) use codes::Code;
pub(crate) use hindsight::Hindsight;
pub(crate) use map::{Exit, Map, Room};
pub(crate) use reply::{List, Role};

use self::hindsight::Hazard;
use self::map::{LONGEST_NAME, MOST_ITEMS, MOST_ROOMS, Passage};
use self::pilot::Pilot;
use self::pointer::RoomPointer;
use self::rehearsal::Rehearsal;
use self::reply::{Reply, are_names, is_name};
use super::{Bus, Cue, Device, Outcome};

const MOST_CODES: usize = 64;
/// In lines: many times the longest speech in a real game.
const ENDLESS_REPLY: u32 = 500;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Adventure {
    pub(crate) map: Map,
    pub(crate) inventory: Vec<String>,
    /// In the order found.
    pub(crate) codes: Vec<Code>,
    /// The line that the game is answering.
    command: String,
    reply: Reply,
    pointer: RoomPointer,
    /// The exits still to take.
    walk: VecDeque<String>,
    /// Where the step just taken should end.
    walking_to: Option<usize>,
    cause_of_death: Option<Hazard>,
    /// Only the ship of day 25 has one.
    pilot: Option<Pilot>,
}

impl Device {
    /// `None` until the program has shown itself to be one.
    pub(crate) fn adventure(&self) -> Option<&Adventure> {
        match self {
            Self::Console(console) => console.adventure(),
            _ => None,
        }
    }
}

impl Adventure {
    /// Whether the game speaks as the ship of day 25 does.
    pub(crate) fn is_aboard_ship(&self) -> bool {
        self.pilot.is_some()
    }

    /// The exit or item that has just ended the game.
    pub(crate) fn cause_of_death(&self) -> Option<&str> {
        self.cause_of_death.as_ref().map(|hazard| &*hazard.name)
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
        let command = self.read_reply();
        self.cause_of_death = None;
        if self.map.rooms().is_empty() {
            return;
        }
        // Things change and vanish in the player's hands, so only the game knows what they hold.
        let asked = Rehearsal::of("inv", bus);
        if self.is_aboard_ship()
            && command.starts_with("take ")
            && self.map.room_here().is_some_and(|room| !asked.can_leave(room, bus))
        {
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
            let taken = self.command.strip_prefix("take ");
            let item = taken.filter(|&taken| room.items.iter().any(|item| item == taken));
            if let Some(name) = self.exit_named_by(&self.command).or(item) {
                self.cause_of_death = Some(Hazard { room: room.likeness(), name: name.to_owned() });
                bus.cue(Cue::Lose);
            }
        }
        self.read_reply();
        self.stop_walking();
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
        let exit = self.exit_named_by(&command).map(str::to_owned);
        let mut first = Some(exit.as_deref().map_or(Passage::Command(&command), Passage::Exit));
        for room in reply.rooms {
            self.map.arrive(room, first.take().unwrap_or(Passage::Ejection));
        }
        command
    }

    pub(super) fn start_walking(&mut self, route: &[String]) -> Outcome {
        if self.map.here().is_none() || !are_names(route, MOST_ROOMS) {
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
            let name = &self.map.rooms()[goal].name;
            bus.notice(format!("Stopped: that way did not end in room {}, {name}.", goal + 1));
            self.stop_walking();
        }
        if let Some(exit) = self.walk.pop_front() {
            self.walking_to = self.map.room_here().and_then(|room| room.exit(&exit)?.to);
            return Some(exit);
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

    pub(super) fn is_sound(&self) -> bool {
        self.map.is_sound()
            && are_names(&self.inventory, MOST_ITEMS)
            && self.codes.len() <= MOST_CODES
            && self.codes.iter().all(Code::is_sound)
            && (self.command.is_empty() || is_name(&self.command))
            && self.reply.is_sound()
            && self.pointer.is_sound()
            && self.walk.len() <= MOST_ROOMS
            && self.walk.iter().all(|exit| is_name(exit))
            && self.walking_to.is_none_or(|room| room < self.map.rooms().len())
            && self.cause_of_death.as_ref().is_none_or(Hazard::is_sound)
            && self.pilot.as_ref().is_none_or(Pilot::is_sound)
    }
}
