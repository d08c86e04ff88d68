//! Springscript: its lines, what they compute, and the commands that edit them.

use serde::{Deserialize, Serialize};

pub(crate) const MAX_LINES: usize = 15;
/// Longer than any valid line, so that a mistyped one can be kept and corrected.
pub(crate) const LONGEST_LINE: usize = 16;
/// The sensors, and then the two registers that can be written.
pub(crate) const REGISTERS: [&str; 11] = ["A", "B", "C", "D", "E", "F", "G", "H", "I", "T", "J"];
const T: usize = 9;
const J: usize = 10;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Gait {
    #[default]
    Walk,
    Run,
}

impl Gait {
    pub(crate) fn word(self) -> &'static str {
        ["WALK", "RUN"][self as usize]
    }

    pub(crate) fn named(word: &str) -> Option<Self> {
        [Self::Walk, Self::Run].into_iter().find(|gait| gait.word() == word)
    }

    pub(crate) fn sensors(self) -> usize {
        [4, 9][self as usize]
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct SpringInstruction {
    /// The truth table: bit `2 * source + target` is the result.
    truth: u8,
    source: usize,
    target: usize,
}

impl SpringInstruction {
    /// Parses a normalised line.
    pub(crate) fn parse(line: &str, gait: Gait) -> Result<Self, &'static str> {
        let mut words = line.split(' ');
        let truth = match words.next() {
            Some("AND") => 0b1000,
            Some("OR") => 0b1110,
            Some("NOT") => 0b0011,
            _ => return Err("start with AND, OR or NOT"),
        };
        let mut register =
            || words.next().and_then(|word| REGISTERS.iter().position(|&name| name == word));
        let source = register().ok_or("the second word is A to I, T or J")?;
        let target = register().filter(|&target| target >= T).ok_or("the third word is T or J")?;
        if words.next().is_some() {
            Err("a line has only three words")
        } else if (gait.sensors()..T).contains(&source) {
            Err("sensors E to I need RUN")
        } else {
            Ok(Self { truth, source, target })
        }
    }
}

/// Whether the droid jumps. Bit 0 of `ground` is sensor A.
pub(crate) fn jumps(instructions: &[SpringInstruction], ground: u64) -> bool {
    let mut registers: [bool; 11] =
        std::array::from_fn(|index| index < T && ground >> index & 1 == 1);
    for &SpringInstruction { truth, source, target } in instructions {
        let pair = 2 * u8::from(registers[source]) + u8::from(registers[target]);
        registers[target] = truth >> pair & 1 == 1;
    }
    registers[J]
}

/// Converts a line to capitals and single spaces, and drops anything from `#` on.
pub(crate) fn normalise(typed: &str) -> String {
    let code = typed.split('#').next().unwrap_or_default();
    code.split_whitespace().collect::<Vec<_>>().join(" ").to_ascii_uppercase()
}

/// Normalised lines, which may be invalid.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Script(pub(super) Vec<String>);

impl Script {
    pub(crate) fn lines(&self) -> &[String] {
        &self.0
    }

    pub(crate) fn compile(&self, gait: Gait) -> Result<Vec<SpringInstruction>, String> {
        let parse = |(number, line): (usize, &String)| {
            SpringInstruction::parse(line, gait)
                .map_err(|fault| format!("line {number}, `{line}`: {fault}"))
        };
        (1..).zip(&self.0).map(parse).collect()
    }

    /// Applies a normalised editing command. `NOT A J` replaces the line at `cursor`, or is
    /// appended if that is the end. `3 NOT A J` replaces line 3, `+3 NOT A J` is inserted before
    /// it, `3` deletes it, and `NEW` deletes them all. Returns the line that was written, which may
    /// be empty.
    pub(crate) fn edit<'a>(&mut self, command: &'a str, cursor: usize) -> Result<&'a str, String> {
        if command == "NEW" {
            self.0.clear();
            return Ok("");
        }
        let (first, rest) = command.split_once(' ').unwrap_or((command, ""));
        let end = self.0.len() + 1;
        let (number, line, inserts) = match first.parse() {
            Ok(number) => (number, rest, first.starts_with('+')),
            Err(_) => (cursor + 1, command, false),
        };
        let adds = inserts || number == end;
        if !(1..=end).contains(&number) || number == end && line.is_empty() {
            return Err(format!("the script has no line {number}"));
        } else if !is_valid_line(line) {
            return Err(format!(
                "a line of springscript is at most {LONGEST_LINE} ASCII characters"
            ));
        } else if adds && self.0.len() >= MAX_LINES {
            return Err(format!("the droid has room for only {MAX_LINES} lines"));
        }
        let replaced = number - 1..number - usize::from(adds);
        self.0.splice(replaced, (!line.is_empty()).then(|| line.to_owned()));
        Ok(line)
    }

    pub(super) fn is_valid(&self) -> bool {
        self.0.len() <= MAX_LINES && self.0.iter().all(|line| is_valid_line(line))
    }
}

fn is_valid_line(line: &str) -> bool {
    line.len() <= LONGEST_LINE && crate::device::film::is_valid_row(line)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn edited(commands: &[&str]) -> Result<Script, String> {
        let mut script = Script::default();
        for command in commands {
            script.edit(&normalise(command), script.lines().len())?;
        }
        Ok(script)
    }

    #[test]
    fn lines_are_added_replaced_inserted_and_deleted_by_number() {
        let script =
            edited(&["oops", "NEW", "not  a j # hop", "b", "c", "2 OR B J", "+1 OR C T", "4"]);
        assert_eq!(script.unwrap().lines(), ["OR C T", "NOT A J", "OR B J"]);
    }

    #[test]
    fn a_line_that_is_not_there_cannot_be_changed() {
        for command in ["0 OR A J", "3 OR A J", "2", "+3 OR A J"] {
            assert!(edited(&["NOT A J", command]).unwrap_err().contains("no line"), "{command}");
        }
    }

    #[test]
    fn a_sixteenth_line_is_refused() {
        assert!(edited(&["NOT A J"; 15]).is_ok());
        assert!(edited(&["NOT A J"; 16]).unwrap_err().contains("15"));
    }

    #[test]
    fn the_far_sensors_need_run() {
        let script = edited(&["OR D J", "AND E J"]).unwrap();
        assert!(script.compile(Gait::Run).is_ok());
        assert_eq!(
            script.compile(Gait::Walk).unwrap_err(),
            "line 2, `AND E J`: sensors E to I need RUN"
        );
    }

    #[test]
    fn a_script_computes_what_it_says() {
        let code = edited(&["NOT A T", "OR B T", "OR T J", "AND C J"])
            .unwrap()
            .compile(Gait::Walk)
            .unwrap();
        let jumped: Vec<u64> = (0..8).filter(|&ground| jumps(&code, ground)).collect();
        assert_eq!(jumped, [0b100, 0b110, 0b111]);
    }
}
