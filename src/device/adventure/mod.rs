//! A text adventure's map, inventory and codes, parsed from the console's output.
//!
//! All of it comes from text that the player has seen or could ask for at the prompt.

mod calibration;
pub(crate) mod code;
pub(super) mod command_list;
mod destination;
mod game_parser;
mod game_reply;
mod game_vocabulary;
mod item_descriptions;
mod links;
mod map;
pub(super) mod phrase;
mod player_knowledge;
mod room;
mod room_pointer;
mod route;
mod ship_autopilot;
pub(super) mod shorthand;
mod summaries;
pub(crate) mod teleporter_check;
#[cfg(test)]
mod tests;
mod text_limits;
mod trial_turn;

use std::collections::VecDeque;

use imbl::OrdMap;
use serde::{Deserialize, Serialize};

pub(crate) use calibration::Calibration;
pub(crate) use code::Code;
pub(crate) use destination::Destination;
pub(crate) use game_reply::{LineRole, ListKind};
pub(super) use links::Links;
pub(crate) use map::Map;
pub(crate) use player_knowledge::{PlayerKnowledge, RoomAnnotation};
pub(crate) use room::{Room, RoomExit};
pub(crate) use ship_autopilot::Weighing;

use self::game_reply::GameReply;
use self::game_vocabulary::GameVocabulary;
use self::map::{EnteredBy, MAX_ROOMS};
use self::player_knowledge::Hazard;
use self::room::MAX_ITEMS;
use self::room_pointer::RoomPointer;
use self::ship_autopilot::ShipAutopilot;
use self::teleporter_check::TeleporterCheck;
use self::text_limits::{MAX_NAME_LENGTH, are_names, is_name, is_passage};
use self::trial_turn::TrialTurn;
use super::{Bus, Cue, Device, Outcome, WalkStep};

const MAX_CODES: usize = 64;
const MAX_ITEM_DESCRIPTIONS: usize = 128;
/// A reply this long is taken to be endless. It is many times the longest in a real game.
const ENDLESS_REPLY_LINES: u32 = 500;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Adventure {
    pub(crate) map: Map,
    pub(crate) inventory: Vec<String>,
    /// The challenge's codes, in the order found.
    pub(crate) codes: Vec<Code>,
    /// The latest reply to `look`, for each item.
    #[serde(rename = "appearances")]
    pub(crate) item_descriptions: OrdMap<String, String>,
    /// The line that the game is answering.
    command: String,
    reply: GameReply,
    pointer: RoomPointer,
    /// The steps of the current walk that have not been sent.
    walk: VecDeque<WalkStep>,
    /// The room in which the latest step should end.
    walking_to: Option<usize>,
    cause_of_death: Option<Hazard>,
    /// The item that has left the player alive, but unable to play on.
    trap: Option<Hazard>,
    /// `None` unless the game is the ship of day 25.
    #[serde(rename = "pilot")]
    autopilot: Option<ShipAutopilot>,
    /// Only a view for the window has any.
    #[serde(skip)]
    pub(crate) links: Links,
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

    /// The codes found so far, without those that are known to be wrong.
    pub(crate) fn good_codes(&self) -> impl Iterator<Item = &Code> {
        self.codes.iter().filter(|code| code.wrong_register.is_none())
    }

    /// The codes found so far, one a line.
    pub(crate) fn list_codes(&self) -> String {
        summaries::codes(&self.codes)
    }

    /// The text of `/notes`: room notes, item descriptions and weighings.
    pub(crate) fn list_notes(&self) -> String {
        summaries::notes(&self.item_descriptions, &self.map, self.weighings())
    }

    pub(super) fn vocabulary(&self) -> GameVocabulary<'_> {
        GameVocabulary { map: &self.map, inventory: &self.inventory, codes: &self.codes }
    }

    /// Whether the game lists exits in the words of day 25.
    pub(crate) fn is_day_25(&self) -> bool {
        self.autopilot.is_some()
    }

    /// The exit or item that has just ended the game.
    pub(crate) fn cause_of_death(&self) -> Option<&str> {
        self.cause_of_death.as_ref().map(|hazard| &*hazard.name)
    }

    pub(super) fn trap(&self) -> Option<&str> {
        self.trap.as_ref().map(|hazard| &*hazard.name)
    }

    /// The loads that the ship's weighing floor has rejected, oldest first.
    pub(crate) fn weighings(&self) -> impl DoubleEndedIterator<Item = &Weighing> {
        self.autopilot.iter().flat_map(ShipAutopilot::weighings)
    }

    pub(super) fn update_knowledge(&self, knowledge: &mut PlayerKnowledge) {
        for hazard in self.cause_of_death.iter().chain(&self.trap) {
            knowledge.add_hazard(hazard);
        }
        // The map does not change during a turn, so the slices of a long turn skip the merge.
        if self.command.is_empty() || self.map.rooms().len() > knowledge.room_count() {
            knowledge.merge_map(&self.map);
        }
    }

    /// Adds what survives undo to this copy, for drawing.
    pub(super) fn apply_knowledge(&mut self, knowledge: &PlayerKnowledge) {
        if !self.map.rooms().is_empty() {
            knowledge.annotate(&mut self.map);
        }
        for code in &mut self.codes {
            code.is_revealed = knowledge.has_explained_codes;
        }
    }

    /// Parses a line of the program's output.
    pub(super) fn on_output_line(&mut self, line: &str, bus: &mut Bus) {
        if let Some(room) = self.reply.parse_line(line)
            && let Some(memory) = bus.rack.machine().synacor_memory()
        {
            room.address = self.pointer.locate(&room.name, memory);
            bus.add_work(memory.len() as u64);
        }
        if self.reply.lines == ENDLESS_REPLY_LINES && self.map.here().is_some() {
            bus.notice("The game may never stop printing. /undo takes back what set it off.");
            self.trap = self.item_being_taken().filter(|_| self.is_day_25());
        }
        for mut code in Code::all_in(line) {
            if self.codes.len() < MAX_CODES && self.codes.iter().all(|old| old.text != code.text) {
                code.wrong_register = self.wrong_register(bus);
                self.codes.push(code);
                if self.map.here().is_some() {
                    bus.cue(Cue::Code);
                }
            }
        }
    }

    /// The teleporter makes its second code from r7, so a patch that skips the check can spoil it.
    fn wrong_register(&self, bus: &mut Bus) -> Option<u16> {
        let machine = (self.command == "use teleporter").then(|| bus.rack.machine())?;
        // With 0 the teleporter goes to its first destination, and makes no use of r7.
        let value = TeleporterCheck::wrong_value_in(self, machine).filter(|&value| value != 0)?;
        bus.notice(format!(
            "That code is wrong: a patch let {value} in r7 past the check. Undo, type /calibrate, \
             and use the teleporter again."
        ));
        Some(value)
    }

    /// Records a line that is being sent to the program.
    pub(super) fn on_command(&mut self, line: &str) {
        let words: Vec<&str> = line.split_whitespace().take(MAX_NAME_LENGTH).collect();
        self.command = Some(words.join(" ")).filter(|command| is_name(command)).unwrap_or_default();
    }

    /// Updates the map and inventory when the program reads its next command.
    pub(super) fn end_turn(&mut self, bus: &mut Bus) {
        let taken = self.item_being_taken();
        self.trap.take_if(|_| !self.reply.rooms.is_empty());
        self.record_item_description(bus);
        let command = self.add_reply_to_map();
        self.cause_of_death = None;
        if self.map.rooms().is_empty() {
            return;
        }
        // Carried items can change or vanish, so the inventory is read from a trial `inv`.
        let inventory_turn = TrialTurn::of("inv", bus);
        if self.is_day_25()
            && command.starts_with("take ")
            && let Some(room) = self.map.room_here()
            && !inventory_turn.can_leave(room, bus)
            && !inventory_turn.is_too_slow(room, bus)
        {
            self.trap = self.trap.take().or(taken);
            bus.notice("No door will let you through now. /undo takes back what caused it.");
        }
        let Some(held) = inventory_turn.reply.inventory else { return };
        let before = std::mem::replace(&mut self.inventory, held);
        if before != self.inventory
            && let Some(room) = self.map.room_here_mut()
        {
            room.items.retain(|item| before.contains(item) || !self.inventory.contains(item));
            if command.starts_with("drop ") {
                room.items.extend(before.into_iter().filter(|item| !self.inventory.contains(item)));
                room.items.truncate(MAX_ITEMS);
            }
        }
    }

    /// Updates the map, and records the cause of death, when the program halts.
    pub(super) fn end_game(&mut self, bus: &mut Bus) {
        if let Some(room) = self.map.room_here().filter(|_| self.reply.rooms.is_empty()) {
            let exit =
                self.vocabulary().exit_named_by(&self.command).map(|exit| Hazard::new(room, exit));
            if let Some(hazard) = exit.or_else(|| self.item_being_taken()) {
                self.cause_of_death = Some(hazard);
                bus.cue(Cue::Lose);
            }
        }
        self.add_reply_to_map();
        self.stop_walking();
    }

    fn item_being_taken(&self) -> Option<Hazard> {
        let (room, taken) = (self.map.room_here()?, self.command.strip_prefix("take ")?);
        room.items.iter().any(|item| item == taken).then(|| Hazard::new(room, taken))
    }

    /// Returns the command that the reply answered.
    fn add_reply_to_map(&mut self) -> String {
        let (reply, command) = (std::mem::take(&mut self.reply), std::mem::take(&mut self.command));
        if reply.is_day_25 {
            let autopilot = self.autopilot.get_or_insert_default();
            if reply.rooms.len() > 1 {
                autopilot.record_weighing(&self.inventory, reply.verdict);
            }
        }
        let exit = self.vocabulary().exit_named_by(&command).map(str::to_owned);
        let mut first = Some(exit.as_deref().map_or(EnteredBy::Command(&command), EnteredBy::Exit));
        for room in reply.rooms {
            self.map.arrive(room, first.take().unwrap_or(EnteredBy::Ejection));
        }
        command
    }

    pub(super) fn start_walking(&mut self, route: &[WalkStep]) -> Outcome {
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
                Some(name) => format!("Stopped: that way did not lead to {name}."),
                None => "Stopped: that way did not end where it once did.".to_owned(),
            });
            self.stop_walking();
        }
        if let Some(step) = self.walk.pop_front() {
            self.walking_to = match &step {
                WalkStep::Command(line) => {
                    self.map.room_here().and_then(|room| room.exit(line)?.to)
                }
                WalkStep::Move { to, .. } => Some(*to),
            };
            return Some(step.line().to_owned());
        }
        let choice = match &mut self.autopilot {
            _ if !bus.autopilot() => return None,
            Some(autopilot) => autopilot.choose(&self.map, &self.inventory, bus),
            None => Err("The autopilot does not apply: it knows only the ship of day 25."),
        };
        choice.map_err(|reason| bus.give_up(reason)).ok()
    }

    pub(super) fn mark_unsafe_items(&mut self) {
        for item in self.autopilot.iter().flat_map(ShipAutopilot::unsafe_items) {
            self.map.mark_item_deadly(item);
        }
    }

    pub(super) fn footprint(&self) -> usize {
        self.map.footprint() + self.autopilot.as_ref().map_or(0, ShipAutopilot::footprint)
    }

    pub(super) fn is_valid(&self) -> bool {
        self.map.is_valid()
            && are_names(&self.inventory, MAX_ITEMS)
            && self.codes.len() <= MAX_CODES
            && self.codes.iter().all(Code::is_valid)
            && (self.command.is_empty() || is_name(&self.command))
            && self.reply.is_valid()
            && self.pointer.is_valid()
            && self.item_descriptions.len() <= MAX_ITEM_DESCRIPTIONS
            && self.item_descriptions.iter().all(|(item, said)| is_name(item) && is_passage(said))
            && is_route(self.walk.iter())
            && self.walking_to.is_none_or(|room| room < MAX_ROOMS)
            && self.cause_of_death.iter().chain(&self.trap).all(Hazard::is_valid)
            && self.autopilot.as_ref().is_none_or(ShipAutopilot::is_valid)
    }
}

fn is_route<'a>(mut steps: impl ExactSizeIterator<Item = &'a WalkStep>) -> bool {
    steps.len() <= MAX_ROOMS
        && steps.all(|step| match step {
            WalkStep::Command(line) => is_name(line),
            WalkStep::Move { exit, to } => is_name(exit) && *to < MAX_ROOMS,
        })
}
