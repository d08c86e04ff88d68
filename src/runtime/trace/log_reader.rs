//! Reads the log of a user's VM, one line at a time.

use std::io::{self, BufRead, Read};

use crate::asm::quoted;
use crate::vm::Int;

/// The rest of a longer line is skipped.
const MAX_LINE_BYTES: u64 = 64 << 10;
const REGISTER_NAMES: [&str; 9] = ["rb", "r0", "r1", "r2", "r3", "r4", "r5", "r6", "r7"];

pub(super) struct LogReader {
    source: Box<dyn BufRead + Send>,
    line: Vec<u8>,
    /// Of the present line, counted from 1.
    pub(super) number: u64,
    /// The present line has been read, and not yet passed.
    is_pending: bool,
}

/// How a line compares with the machine.
#[derive(Debug, PartialEq, Eq)]
pub(super) enum LineMatch {
    Same {
        has_registers: bool,
    },
    /// In this register, where the log has this value.
    Differs(&'static str, Int),
}

impl LogReader {
    pub(super) fn new(source: Box<dyn BufRead + Send>) -> Self {
        Self { source, line: Vec::new(), number: 0, is_pending: false }
    }

    /// Whether there is another line that is not blank. It stays the present one until [`Self::pass`].
    pub(super) fn has_line(&mut self) -> io::Result<bool> {
        while !self.is_pending {
            self.line.clear();
            match self.source.by_ref().take(MAX_LINE_BYTES).read_until(b'\n', &mut self.line)? {
                0 => return Ok(false),
                length if length as u64 == MAX_LINE_BYTES && !self.line.ends_with(b"\n") => {
                    self.source.skip_until(b'\n')?;
                }
                _ => {}
            }
            self.number += 1;
            self.is_pending = !self.line.trim_ascii().is_empty();
        }
        Ok(true)
    }

    pub(super) fn pass(&mut self) {
        self.is_pending = false;
    }

    pub(super) fn text(&self) -> String {
        String::from_utf8_lossy(self.line.trim_ascii()).into_owned()
    }

    /// Whether the line has no end and is the start of `ours`, as when the VM was killed.
    pub(super) fn is_cut_from(&self, ours: &str) -> bool {
        !self.line.ends_with(b"\n") && ours.as_bytes().starts_with(&self.line)
    }

    /// `registers` has `pc` first. An error completes "line N of the log ...".
    pub(super) fn compare(&self, registers: &[(&'static str, Int)]) -> Result<LineMatch, String> {
        let text = String::from_utf8_lossy(&self.line);
        let state = text.split(';').next().unwrap_or_default();
        let mut words = state.split(|c: char| c.is_whitespace() || c == ',' || c == ':');
        let pc = words.find(|word| !word.is_empty()).and_then(|word| word.parse::<Int>().ok());
        let pc = pc.ok_or_else(|| {
            format!("does not start with the program counter in decimal: {}", quoted(text.trim()))
        })?;
        if pc != registers[0].1 {
            return Ok(LineMatch::Differs("pc", pc));
        }
        let mut has_registers = false;
        for (name, value) in words.filter_map(|word| word.split_once('=')) {
            let is_named = |known: &str| known.eq_ignore_ascii_case(name);
            let Some((name, ours)) = registers.iter().find(|(known, _)| is_named(known)) else {
                if REGISTER_NAMES.into_iter().any(is_named) {
                    return Err(format!("gives {name}, which is the other machine's register"));
                }
                continue;
            };
            match value.parse::<Int>() {
                Ok(theirs) if theirs == *ours => has_registers = true,
                Ok(theirs) => return Ok(LineMatch::Differs(name, theirs)),
                Err(_) => return Err(format!("gives {name} as {}, not in decimal", quoted(value))),
            }
        }
        Ok(LineMatch::Same { has_registers })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn compared(line: &'static str) -> Result<LineMatch, String> {
        let mut log = LogReader::new(Box::new(line.as_bytes()));
        assert!(log.has_line().unwrap());
        log.compare(&[("pc", 12.into()), ("rb", (-3).into())])
    }

    #[test]
    fn a_line_needs_only_the_counter_and_may_hold_more() {
        for (line, has_registers) in
            [("12", false), (" 0012: ADD op=1\r\n", false), ("12, RB=-3 ; rb=9", true)]
        {
            assert_eq!(compared(line), Ok(LineMatch::Same { has_registers }), "{line}");
        }
    }

    #[test]
    fn each_register_that_is_given_is_compared() {
        assert_eq!(compared("13 rb=-3"), Ok(LineMatch::Differs("pc", 13.into())));
        assert_eq!(compared("12 rb=3"), Ok(LineMatch::Differs("rb", 3.into())));
    }

    #[test]
    fn what_cannot_be_read_is_never_taken_for_agreement() {
        for line in ["0xc", "pc 12", "12 rb=0x3", "12 r0=0"] {
            assert!(compared(line).is_err(), "{line}");
        }
    }

    #[test]
    fn blank_and_overlong_lines_keep_the_count() {
        let text = format!("1 {}\n\n2\n", "x".repeat(3 * MAX_LINE_BYTES as usize));
        let mut log = LogReader::new(Box::new(io::Cursor::new(text)));
        assert!(log.has_line().unwrap());
        log.pass();
        assert!(log.has_line().unwrap());
        assert_eq!((log.number, &*log.text()), (3, "2"));
    }
}
