//! The teletype: numbers in, numbers out.

use imbl::Vector;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::transcript::Transcript;
use super::{
    Bus, Flow, Options, Outcome, Peripheral, Profile, Rack, Refusal, Speed, Trial, json_integer,
};
use crate::asm::quoted;
use crate::vm::Int;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Numbers {
    /// One number a line, given or printed.
    pub(crate) paper: Transcript,
    /// Given, and not yet read.
    queue: Vector<Int>,
    pub(crate) printed: u64,
    pub(crate) last: Option<Int>,
    /// Only views have it.
    #[serde(skip)]
    pub(crate) cell0: Int,
}

impl Peripheral for Numbers {
    fn profile() -> Profile {
        Profile { title: "Teletype", speed: Speed::FlatOut, autopilot: None }
    }

    fn recognises(_opening: &Trial) -> bool {
        true
    }

    fn new(_options: &Options) -> Self {
        Self::default()
    }

    fn power_on(&mut self, _bus: &mut Bus) {
        *self = Self::default();
    }

    fn on_output(&mut self, value: Int, bus: &mut Bus) -> Flow {
        let line = decimal_line(&value, bus);
        self.paper.write(line.as_bytes());
        bus.print(line.as_bytes());
        self.printed += 1;
        self.last = Some(value);
        Flow::Tick
    }

    fn on_read(&mut self, bus: &mut Bus) -> Flow {
        let Some(value) = self.queue.pop_front() else { return Flow::Wait };
        self.paper.echo(&decimal_line(&value, bus));
        bus.feed(value);
        Flow::Go
    }

    fn give_numbers(&mut self, numbers: &[Int], _bus: &mut Bus) -> Outcome {
        self.queue.extend(numbers.iter().cloned());
        Ok(())
    }

    fn awaited(&self) -> &'static str {
        "a number"
    }

    fn readouts(&self, rack: &Rack) -> Value {
        let outputs: Vec<Value> = (self.paper.output().lines())
            .filter_map(|line| line.parse().ok())
            .map(|value| json_integer(&value))
            .collect();
        json!({ "outputs": outputs, "cell0": json_integer(&rack.machine().read(0)) })
    }

    fn transcript(&self) -> Option<&Transcript> {
        Some(&self.paper)
    }

    fn prepare_view(&mut self, rack: &Rack) {
        self.cell0 = rack.machine().read(0);
    }

    fn footprint(&self) -> usize {
        self.paper.footprint() + self.queue.len() * size_of::<Int>()
    }

    fn is_sound(&self, _rack: &Rack) -> bool {
        true
    }
}

/// A value and a newline. A huge one takes long to convert, which counts against the slice.
pub(super) fn decimal_line(value: &Int, bus: &mut Bus) -> String {
    const WORK_PER_DIGIT: u64 = 50;
    let line = format!("{value}\n");
    bus.spend(WORK_PER_DIGIT * line.len() as u64);
    line
}

/// Reads whole numbers separated by commas or white space.
pub(crate) fn parse(line: &str) -> Result<Vec<Int>, Refusal> {
    let number =
        |word: &str| word.parse().map_err(|_| format!("{} is not a whole number", quoted(word)));
    let words = line.split(|c: char| c == ',' || c == '\u{feff}' || c.is_whitespace());
    let numbers: Vec<Int> =
        words.filter(|word| !word.is_empty()).map(number).collect::<Result<_, _>>()?;
    if numbers.is_empty() { Err(Refusal::Ignored) } else { Ok(numbers) }
}

/// A value as a message or a gauge shows it: a very long one is described, not spelt out.
pub(crate) fn brief(value: &Int) -> String {
    value.unwieldy_bits().map_or_else(|| value.to_string(), |bits| format!("a {bits}-bit number"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_split_at_commas_and_spaces() {
        assert_eq!(parse(" 1, -2\t3,"), Ok([1, -2, 3].map(Int::from).to_vec()));
    }

    #[test]
    fn a_stray_word_is_named() {
        assert_eq!(parse("1 two"), Err(Refusal::Because("`two` is not a whole number".into())));
    }
}
