//! Synacor as a guest of the native back end.

mod context;
mod lowering;

use self::context::SynacorContext;
use self::lowering::SynacorLowering;
use super::instruction::*;
use super::memoiser::TraceLevel;
use super::{Caches, Synacor};
use crate::vm::native::{
    CodeImage, Guest, InstructionInfo, InstructionWords, MemoryShape, NativeRun, Sample,
};
use crate::vm::probe::Lookahead;

impl Guest for Synacor {
    type Lowering = SynacorLowering;

    fn describe(words: &InstructionWords, folded: [bool; 4]) -> InstructionInfo {
        lowering::describe(words, folded)
    }

    fn sample(&self) -> Sample {
        let mut sample = Sample { write: self.next_access().write, ..Sample::default() };
        if self.next_instruction().is_some_and(|next| !matches!(next.opcode, HALT | IN | OUT)) {
            let words = words_at(&self.cpu.memory, self.cpu.pc);
            sample.words.iter_mut().zip(words).for_each(|(to, &word)| *to = word.into());
            sample.length = words.len() as u64;
        }
        sample
    }

    fn shape(&self) -> MemoryShape {
        MemoryShape { extent: self.extent(), any_big: false }
    }

    fn word(&self, address: u64) -> Option<i64> {
        self.cpu.memory.get(usize::try_from(address).ok()?).map(|&word| word.into())
    }

    fn needs_single_steps(&mut self) -> bool {
        self.trace_level() == TraceLevel::Everything
    }

    fn install(&mut self, image: &CodeImage) {
        let (_, Caches { code, .. }) = self.parts();
        image.constants().iter().for_each(|&(cell, _)| code.mark_as_code(cell as usize));
    }

    #[inline]
    fn run_native(&mut self, image: &CodeImage, fuel: u64) -> Option<NativeRun> {
        let trace_level = self.trace_level();
        if trace_level == TraceLevel::Everything {
            return None;
        }
        let (cpu, Caches { code, memo }) = self.parts();
        let pc = cpu.pc as u64;
        let state = SynacorContext::new(cpu, code.code_map(), trace_level == TraceLevel::None);
        let (SynacorContext { registers, depth, .. }, run) = image.run(state, pc, fuel);
        (cpu.pc, cpu.registers) = (run.pc as usize, registers.map(|word| word as u16));
        cpu.stack.set_depth(depth as usize);
        memo.count_untraced(run.work());
        Some(run)
    }
}
