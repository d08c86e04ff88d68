//! Detects a truncated program file from how the program ended.

use super::Program;
use crate::asm::Overruns;
use crate::vm::{Int, Kind, Machine};

/// In words. A shorter program is probably handwritten, and may use the zeros past its end on
/// purpose. A longer one would take too long to analyse.
const ANALYSED_LENGTHS: std::ops::RangeInclusive<u64> = 100..=1 << 15;

/// A warning for a program that has faulted or halted, if its end seems to be missing.
pub(crate) fn after_run(
    program: &Program,
    machine: &Machine,
    halted_silently: bool,
) -> Option<String> {
    let (length, pc) = (program.words().len() as u64, machine.pc());
    let is_blank = |address| machine.read(address) == Int::from(0);
    let ran_off = match program.kind() {
        Kind::Intcode => pc >= length && is_blank(pc),
        // In Synacor, 0 is `halt`, so running into the first zero is a normal way to end.
        Kind::Synacor => pc > length && is_blank(pc) && is_blank(pc - 1),
    };
    if program.debug_info().is_some() {
        return None;
    } else if ran_off {
        return Some(sentence(length, "ran on to", pc));
    }
    let Overruns { jump, read } = ANALYSED_LENGTHS.contains(&length).then(|| program.overruns())?;
    let jump = jump.map(|to| sentence(length, "has a jump to", to));
    // Day 13 checks its own last cell, and halts at once if that is wrong.
    jump.or(read
        .filter(|_| halted_silently)
        .map(|cell| sentence(length, "needs a value from", cell)))
}

fn sentence(length: u64, does: &str, address: u64) -> String {
    let last = length.saturating_sub(1);
    format!("The file may be cut off: the program ends at address {last}, but {does} {address}.")
}
