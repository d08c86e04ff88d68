//! Intcode as a guest of the native back end.

mod access;
mod context;
mod known_values;
mod lowering;

use self::context::IntcodeContext;
use self::lowering::IntcodeLowering;
use super::Intcode;
use super::instruction::*;
use crate::vm::native::{
    CodeImage, Guest, InstructionInfo, InstructionWords, MemoryShape, NativeRun, Sample,
};

// SAFETY: the lowering accesses a fixed cell without a check only below the image's `fixed_end`, and
// `IntcodeContext::new` refuses a dense memory that is shorter. It checks every computed address
// against dense memory's length, or finds it in the page index, which only points to whole pages.
#[expect(unsafe_code)]
unsafe impl Guest for Intcode {
    type Lowering = IntcodeLowering;
    type Context = IntcodeContext;

    fn length(words: &InstructionWords) -> Option<u64> {
        lowering::is_compilable(words[0])
            .then(|| 1 + Instruction(words[0] as u32).parameters() as u64)
    }

    fn describe(words: &InstructionWords, folded: [bool; 4]) -> InstructionInfo {
        lowering::describe(words, folded)
    }

    fn sample(&self) -> Sample {
        let instruction = self.instruction();
        let (opcode, parameters) = (instruction.opcode(), instruction.parameters());
        let mut sample = Sample::default();
        for (parameter, cell) in (1..=parameters).zip(&mut sample.cells) {
            *cell = self.locate(instruction, parameter).ok();
        }
        if matches!(opcode, ADD | MULTIPLY | LESS_THAN | EQUALS | INPUT) {
            sample.write = sample.cells[parameters - 1];
        }
        let pc = usize::try_from(self.registers.pc).ok();
        let words = pc.and_then(|pc| self.memory.dense().get(pc..)?.get(..=parameters));
        if let Some(words) = words.filter(|words| lowering::is_compilable(words[0])) {
            sample.words[..words.len()].copy_from_slice(words);
            sample.length = words.len() as u64;
        }
        sample
    }

    fn shape(&self) -> MemoryShape {
        MemoryShape { extent: self.extent(), any_big: self.memory.any_big() }
    }

    fn word(&self, address: u64) -> Option<i64> {
        self.memory.dense().get(usize::try_from(address).ok()?).copied()
    }

    #[inline]
    fn enter_native(&mut self, image: &CodeImage<Self>) -> Option<IntcodeContext> {
        IntcodeContext::new(self.registers.base.to_i64()?, &mut self.memory, image)
    }

    #[inline]
    fn leave_native(&mut self, context: &IntcodeContext, run: &NativeRun) {
        (self.registers.pc, self.registers.base) = (run.pc, context.base.into());
    }
}
