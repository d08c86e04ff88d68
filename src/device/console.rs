//! The text console: bytes out, lines in.

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::adventure::shorthand::{self, Shorthand};
use super::adventure::{Adventure, Links, PlayerKnowledge};
use super::decimal::decimal_line;
use super::guide::{self, KnownGame};
use super::text::is_text;
use super::transcript::Transcript;
use super::{
    Bus, Cue, Expansion, Flow, Input, Medium, Model, Options, Outcome, Peripheral, Profile, Rack,
    Refusal, Report, Situation, Speed, Switch, Trial, TypingAid,
};
use crate::vm::{Int, Machine};

/// The id of the switch for [`Console::takes_numbers`].
pub(super) const NUMBERS_IN: &str = "numbers_in";
const LAST_WORD: &str =
    "You have reached the end. /codes lists the codes, and /hint has a last word.";

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Console {
    pub(crate) transcript: Transcript,
    /// The program's last byte was not a newline.
    mid_line: bool,
    pub(super) adventure: Adventure,
    /// A line reaches the program as the numbers in it, and not as its bytes.
    #[serde(default)]
    pub(crate) takes_numbers: bool,
}

impl Console {
    /// `None` until the program has printed a room.
    pub(crate) fn adventure(&self) -> Option<&Adventure> {
        Some(&self.adventure).filter(|adventure| !adventure.map.rooms().is_empty())
    }

    /// Whether the latest reply says that an adventure is won.
    pub(crate) fn is_at_finale(&self) -> bool {
        let is_alive = self.adventure().is_some_and(|game| game.cause_of_death().is_none());
        let reply = self.transcript.reply().filter(|_| is_alive).into_iter().flatten();
        reply
            .filter_map(|number| self.transcript.line(number))
            .any(|line| guide::is_finale(&line.text))
    }

    fn write(&mut self, bytes: &[u8], bus: &mut Bus) {
        self.transcript.write(bytes);
        bus.print(bytes);
        self.mid_line = bytes.last() != Some(&b'\n');
        if !self.mid_line {
            self.report_line(2, bus);
        }
    }

    /// Gives the adventure a line, counted from the transcript's end. The transcript is the source
    /// because it has no escape sequences.
    fn report_line(&mut self, from_end: u64, bus: &mut Bus) {
        let number = self.transcript.numbers().end.checked_sub(from_end);
        if let Some(line) = number.and_then(|number| self.transcript.line(number)) {
            self.adventure.on_output_line(&line.text, bus);
            if guide::is_finale(&line.text) && self.adventure().is_some() {
                bus.cue(Cue::Win);
                if KnownGame::of(&self.adventure) == Some(KnownGame::Challenge) {
                    bus.notice(LAST_WORD);
                }
            }
        }
    }

    fn send(&mut self, bytes: &[u8], bus: &mut Bus) {
        let text = String::from_utf8_lossy(bytes);
        self.transcript.echo(&text);
        self.adventure.on_command(&text);
        for &byte in bytes {
            bus.feed(i64::from(byte));
        }
    }

    /// Sends a typed or piped line, which cancels any walk.
    fn send_player_line(&mut self, bytes: &[u8], bus: &mut Bus) {
        self.adventure.stop_walking();
        self.send(bytes, bus);
    }
}

impl Model for Console {
    const PROFILE: Profile = Profile {
        title: "Console",
        medium: Medium::Text,
        speed: Speed::FlatOut,
        autopilot: Some(Speed::PerSecond(120)),
    };

    fn recognises(trial: &Trial) -> bool {
        is_text(trial)
    }

    fn new(_options: &Options) -> Self {
        Self::default()
    }
}

impl Peripheral for Console {
    fn power_on(&mut self, _bus: &mut Bus) {
        let (adventure, takes_numbers) = (self.adventure.restarted(), self.takes_numbers);
        *self = Self { adventure, takes_numbers, ..Self::default() };
    }

    fn on_output(&mut self, value: Int, bus: &mut Bus) -> Flow {
        match value.to_u8() {
            Some(byte) => self.write(&[byte], bus),
            None => {
                if self.mid_line {
                    self.write(b"\n", bus);
                }
                let line = decimal_line(&value, bus);
                self.write(line.as_bytes(), bus);
            }
        }
        if self.mid_line { Flow::Go } else { Flow::Tick }
    }

    fn on_read(&mut self, bus: &mut Bus) -> Flow {
        self.adventure.end_turn(bus);
        let Some(command) = self.adventure.next_command(bus) else { return Flow::Wait };
        self.send(format!("{command}\n").as_bytes(), bus);
        Flow::Tick
    }

    fn on_halt(&mut self, bus: &mut Bus) -> Flow {
        self.report_line(1, bus);
        self.adventure.end_game(bus);
        Flow::Halted
    }

    fn on_input(&mut self, input: &Input, bus: &mut Bus) -> Outcome {
        match input {
            Input::Flip(id) if id == NUMBERS_IN => self.takes_numbers ^= true,
            Input::Line(_) | Input::Bytes(_) | Input::BotLine(_) if self.takes_numbers => {
                for number in input.numbers()? {
                    bus.feed(number);
                }
                self.transcript.echo(&format!("{}\n", input.line()?));
            }
            Input::Line(line) => {
                let line = self
                    .adventure()
                    .map_or_else(|| line.clone(), |game| game.vocabulary().normalise(line));
                self.send_player_line(format!("{line}\n").as_bytes(), bus);
            }
            Input::Bytes(bytes) => self.send_player_line(bytes, bus),
            Input::BotLine(line) => self.send_player_line(format!("{line}\n").as_bytes(), bus),
            Input::Walk(route) => self.adventure.start_walking(route)?,
            Input::ShowRoom => {
                let text = self.adventure.map.room_here().ok_or(Refusal::Ignored)?.as_on_day_25();
                self.transcript.echo("look\n");
                self.transcript.write(text.as_bytes());
                bus.print(text.as_bytes());
            }
            _ => {
                for number in input.numbers()? {
                    bus.feed(number);
                }
            }
        }
        Ok(())
    }
}

impl Report for Console {
    fn situation(&self) -> Situation {
        let on = self.takes_numbers;
        let switch = Switch { id: NUMBERS_IN, label: "Numbers in", key: 'i', on };
        Situation {
            switches: (on || self.adventure().is_none()).then_some(switch).into_iter().collect(),
            suits_autopilot: self.adventure.is_day_25(),
            // A death can be undone.
            has_more_to_do: true,
            is_text_adventure: self.adventure().is_some(),
            has_hints: KnownGame::of(&self.adventure).is_some(),
            place: self.adventure.map.room_here().map(|room| room.name.clone()),
            ..Situation::awaiting(if on { "a number" } else { "a line of text" })
        }
    }

    fn readouts(&self, _rack: &Rack) -> Value {
        let codes = self.adventure().into_iter().flat_map(|adventure| &adventure.codes);
        let codes: Vec<&str> = codes.map(|code| &*code.text).collect();
        let rooms = self.adventure.map.rooms().len();
        json!({ "text": self.transcript.text(), "codes": codes, "rooms": rooms })
    }

    fn transcript(&self) -> Option<&Transcript> {
        Some(&self.transcript)
    }

    fn prepare_view(&mut self, rack: &Rack) {
        self.adventure.mark_unsafe_items();
        self.adventure.drop_stored_refusals(rack.machine());
    }

    fn prepare_for_player(&mut self, machine: &Machine) {
        // The ship of day 25 has no `look`.
        if let Some(game) = self.adventure().filter(|game| !game.is_day_25()) {
            self.adventure.links = Links::find(game.vocabulary(), &self.transcript, machine);
            self.adventure.refresh_descriptions(machine);
        }
    }

    fn update_knowledge(&self, knowledge: &mut PlayerKnowledge) {
        if let Some(adventure) = self.adventure() {
            adventure.update_knowledge(knowledge);
        }
    }

    fn apply_knowledge(&mut self, knowledge: &PlayerKnowledge) {
        self.adventure.apply_knowledge(knowledge);
    }

    fn typing_aid(&self) -> Option<&dyn TypingAid> {
        self.adventure().and(Some(self))
    }

    fn hint_topic(&self) -> Option<&'static str> {
        guide::topic(&self.adventure)
    }

    fn footprint(&self) -> usize {
        self.transcript.footprint() + self.adventure.footprint()
    }

    fn is_valid(&self, _rack: &Rack) -> bool {
        self.adventure.is_valid()
    }
}

impl TypingAid for Console {
    fn completions(&self, start: &str) -> Vec<String> {
        self.adventure.vocabulary().completions(start)
    }

    fn undo_count(&self, line: &str) -> Option<u64> {
        shorthand::undo_count(self.adventure.vocabulary(), line)
    }

    fn expand(&self, line: &str, machine: &Machine) -> Result<Expansion, String> {
        const COMMANDS_REMEMBERED: usize = 50;
        let typed = self.transcript.typed_since(0).rev();
        let shorthand = Shorthand {
            names: self.adventure.vocabulary(),
            history: typed.take(COMMANDS_REMEMBERED).collect(),
            supplies_look: self.adventure.is_day_25(),
        };
        shorthand.expand(line, machine)
    }
}
