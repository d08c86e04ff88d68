//! The text console: bytes out, lines in.

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::adventure::Adventure;
use super::numbers::decimal_line;
use super::transcript::Transcript;
use super::{Bus, Flow, Options, Outcome, Peripheral, Profile, Rack, Speed, Trial};
use crate::vm::Int;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Console {
    pub(crate) transcript: Transcript,
    /// The program's last byte was not a newline.
    mid_line: bool,
    pub(super) adventure: Adventure,
}

impl Console {
    /// `None` until the program has shown itself to be one, by printing a room.
    pub(crate) fn adventure(&self) -> Option<&Adventure> {
        Some(&self.adventure).filter(|adventure| !adventure.map.rooms().is_empty())
    }

    fn write(&mut self, bytes: &[u8], bus: &mut Bus) {
        self.transcript.write(bytes);
        bus.print(bytes);
        self.mid_line = bytes.last() != Some(&b'\n');
        if !self.mid_line {
            self.overhear(2, bus);
        }
    }

    /// Passes on a line, counted from the end of the transcript, which has dealt with any escapes.
    fn overhear(&mut self, from_end: u64, bus: &mut Bus) {
        let number = self.transcript.numbers().end.checked_sub(from_end);
        if let Some(line) = number.and_then(|number| self.transcript.line(number)) {
            self.adventure.hear(&line.text, bus);
        }
    }

    fn send(&mut self, bytes: &[u8], bus: &mut Bus) {
        let text = String::from_utf8_lossy(bytes);
        self.transcript.echo(&text);
        self.adventure.note_command(&text);
        bytes.iter().for_each(|&byte| bus.feed(i64::from(byte)));
    }
}

impl Peripheral for Console {
    fn profile() -> Profile {
        Profile { title: "Console", speed: Speed::FlatOut, autopilot: Some(Speed::PerSecond(120)) }
    }

    fn recognises(opening: &Trial) -> bool {
        let text = opening.text();
        let is_noise =
            |c: char| c == '\u{fffd}' || c.is_control() && !"\n\r\t\x1b\x07\x08\x0c".contains(c);
        let noise = text.chars().filter(|&c| is_noise(c)).count();
        let others = opening.outputs.iter().filter(|&&value| !(0..256).contains(&value)).count();
        let visible = text.chars().filter(|&c| !c.is_control() && !is_noise(c)).count();
        // A lone 42 is an answer, not an asterisk.
        let enough = if text.contains('\n') || opening.waits() { 2 } else { 4 };
        visible >= enough && visible >= 20 * noise && visible >= 3 * others
    }

    fn new(_options: &Options) -> Self {
        Self::default()
    }

    fn power_on(&mut self, _bus: &mut Bus) {
        *self = Self::default();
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
        self.overhear(1, bus);
        self.adventure.end_game(bus);
        Flow::Halted
    }

    fn type_line(&mut self, line: &str, bus: &mut Bus) -> Outcome {
        let line = self.adventure().map_or_else(|| line.to_owned(), |game| game.tidy(line));
        self.give_bytes(format!("{line}\n").as_bytes(), bus)
    }

    fn give_bytes(&mut self, bytes: &[u8], bus: &mut Bus) -> Outcome {
        self.adventure.stop_walking();
        self.send(bytes, bus);
        Ok(())
    }

    fn walk(&mut self, route: &[String]) -> Outcome {
        self.adventure.start_walking(route)
    }

    fn suits_autopilot(&self) -> bool {
        self.adventure.is_aboard_ship()
    }

    fn awaited(&self) -> &'static str {
        "a line of text"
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

    fn completions(&self, start: &str) -> Vec<String> {
        self.adventure.completions(start)
    }

    fn prepare_view(&mut self, _rack: &Rack) {
        self.adventure.mark_shunned_items();
    }

    fn footprint(&self) -> usize {
        self.transcript.footprint() + self.adventure.footprint()
    }

    fn is_sound(&self, _rack: &Rack) -> bool {
        self.adventure.is_sound()
    }
}
