//! Finds jumps and reads past the end of a program, which suggest a truncated file.

use rustc_hash::FxHashSet;

use super::flow_analysis::{FlowAnalysis, WordUsage};
use crate::vm::{Int, Kind};

/// The first jump target and the first read that lie past the end of a program.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Overruns {
    pub jump: Option<u64>,
    /// Only cells that no instruction writes are counted.
    pub read: Option<u64>,
}

pub(crate) fn find_overruns(words: &[Int], kind: Kind) -> Overruns {
    let analysis = FlowAnalysis::new(words, kind);
    let starts = (0..words.len()).filter(|&at| analysis.usage[at] == WordUsage::Opcode);
    let code: Vec<_> = starts.filter_map(|at| Some((at, analysis.instruction(at)?))).collect();
    let past_the_end =
        |value: Int| u64::try_from(value.to_i64()?).ok().filter(|&at| at >= words.len() as u64);
    let written =
        code.iter().filter_map(|(_, instruction)| past_the_end(instruction.written_cell()?));
    let written: FxHashSet<u64> = written.collect();
    let mut found = Overruns::default();
    for (at, instruction) in &code {
        let is_fixed = |index: &usize| !analysis.written.contains(&(at + 1 + index));
        let may_jump = analysis.is_taken(*at, instruction) != Some(false);
        let target = instruction.target().filter(|index| may_jump && is_fixed(index));
        let jump = target.and_then(|index| past_the_end(instruction.operands[index].constant()?));
        let cells = (0..instruction.operands.len()).filter(is_fixed);
        let mut cells = cells.filter_map(|index| past_the_end(instruction.cell(index)?));
        found.jump = found.jump.or(jump.filter(|to| !written.contains(to)));
        found.read = found.read.or(cells.find(|cell| !written.contains(cell)));
    }
    found
}
