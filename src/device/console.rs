//! The text console: bytes out, lines in.

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::numbers::decimal_line;
use super::transcript::Transcript;
use super::{Bus, Flow, Options, Outcome, Peripheral, Profile, Rack, Speed, Trial};
use crate::vm::Int;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Console {
    pub(crate) transcript: Transcript,
    /// The program's last byte was not a newline.
    mid_line: bool,
}

impl Console {
    fn write(&mut self, bytes: &[u8], bus: &mut Bus) {
        self.transcript.write(bytes);
        bus.print(bytes);
        self.mid_line = bytes.last() != Some(&b'\n');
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
        match value.to_i64().and_then(|small| u8::try_from(small).ok()) {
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
        if bus.autopilot() {
            bus.give_up("There is no autopilot for this program.");
        }
        Flow::Wait
    }

    fn type_line(&mut self, line: &str, bus: &mut Bus) -> Outcome {
        self.give_bytes(format!("{line}\n").as_bytes(), bus)
    }

    fn give_bytes(&mut self, bytes: &[u8], bus: &mut Bus) -> Outcome {
        self.transcript.echo(&String::from_utf8_lossy(bytes));
        bytes.iter().for_each(|&byte| bus.feed(i64::from(byte)));
        Ok(())
    }

    fn awaited(&self) -> &'static str {
        "a line of text"
    }

    fn readouts(&self, _rack: &Rack) -> Value {
        json!({ "text": self.transcript.text() })
    }

    fn transcript(&self) -> Option<&Transcript> {
        Some(&self.transcript)
    }

    fn footprint(&self) -> usize {
        self.transcript.footprint()
    }

    fn is_sound(&self, _rack: &Rack) -> bool {
        self.transcript.is_sound()
    }
}
