//! Finds courses that a winning script has crossed, which the program does not show.
//!
//! The program shows only where a droid falls, so copies of it are given worse scripts.

use super::course::{Course, find_droid};
use super::script::{Gait, Script};
use crate::device::Bus;
use crate::device::film::{FrameParser, OutputBlock};
use crate::device::trial::{Trial, trial_copy};

const MAX_WORK: u64 = 1_000_000;
/// Never jumping, jumping at the last moment, and jumping whenever there is hull to land on.
const NAIVE: [&[&str]; 3] = [&[], &["NOT A J"], &["OR D J"]];

/// The course on which the worse script with this `number` falls. After the naive scripts, each
/// lacks one line of `winner`.
pub(super) fn course_of_fall(
    number: usize,
    winner: &Script,
    gait: Gait,
    bus: &mut Bus,
) -> Option<Course> {
    let mut lines: Vec<&str> = winner.lines().iter().map(String::as_str).collect();
    match number.checked_sub(NAIVE.len()) {
        None => lines = NAIVE[number].to_vec(),
        Some(line) if line < lines.len() => _ = lines.remove(line),
        Some(_) => return None,
    }
    lines.push(gait.word());
    let trial = Trial::of_line(trial_copy(bus.boot), &lines.join("\n"), MAX_WORK);
    bus.add_work(trial.work);
    let mut parser = FrameParser::default();
    trial.text().bytes().map_while(|byte| parser.write(byte).ok()).find_map(|block| match block? {
        OutputBlock::Picture(frame) => Course::read(&frame, find_droid(&frame)?, gait),
        OutputBlock::Message(_) => None,
    })
}
