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

// SAFETY: memory and the code map both have `WORDS` entries. The lowering checks every address that
// is not a literal against that, and `enter_native` checks that the instructions lie below it. A push
// checks the depth against the stack's slots, a pop checks it against 0, and `mod` checks its divisor.
#[expect(unsafe_code)]
unsafe impl Guest for Synacor {
    type Lowering = SynacorLowering;
    type Context = SynacorContext;

    fn length(words: &InstructionWords) -> Option<u64> {
        let opcode = u16::try_from(words[0]).ok()?;
        matches!(opcode, SET..=RET | NOOP).then(|| length(opcode) as u64)
    }

    fn describe(words: &InstructionWords, folded: [bool; 4]) -> InstructionInfo {
        lowering::describe(words, folded)
    }

    fn sample(&self) -> Sample {
        let mut sample = Sample { write: self.next_access().write, ..Sample::default() };
        if self.next_instruction().is_some_and(|next| !matches!(next.opcode, HALT | IN | OUT)) {
            let words = words_at(&self.cpu.memory, self.cpu.pc);
            for (to, &word) in sample.words.iter_mut().zip(words) {
                *to = word.into();
            }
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

    fn install(&mut self, image: &CodeImage<Self>) {
        let (_, Caches { code, .. }) = self.parts();
        for &(cell, _) in image.constants() {
            code.mark_as_code(cell as usize);
        }
    }

    #[inline]
    fn enter_native(&mut self, image: &CodeImage<Self>) -> Option<SynacorContext> {
        let trace_level = self.trace_level();
        if trace_level == TraceLevel::Everything || image.fixed_end() > self.extent() {
            return None;
        }
        let (cpu, Caches { code, .. }) = self.parts();
        Some(SynacorContext::new(cpu, code.code_map(), trace_level == TraceLevel::None))
    }

    #[inline]
    fn leave_native(&mut self, context: &SynacorContext, run: &NativeRun) {
        let (cpu, Caches { memo, .. }) = self.parts();
        (cpu.pc, cpu.registers) = (run.pc as usize, context.registers.map(|word| word as u16));
        cpu.stack.set_depth(context.depth as usize);
        memo.count_untraced(run.work());
    }
}
