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

impl Guest for Intcode {
    type Lowering = IntcodeLowering;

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
        if let Some(words) = words.filter(|words| lowering::can_run(words[0])) {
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
    fn run_native(&mut self, image: &CodeImage, fuel: u64) -> Option<NativeRun> {
        let state = IntcodeContext::new(self.registers.base.to_i64()?, &mut self.memory, image)?;
        let (state, run) = image.run(state, self.registers.pc, fuel);
        (self.registers.pc, self.registers.base) = (run.pc, state.base.into());
        Some(run)
    }
}
