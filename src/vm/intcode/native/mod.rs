//! Intcode as a guest of the native back end.

mod access;
mod known;
mod lower;
mod state;

use self::lower::Lower;
use self::state::State;
use super::Intcode;
use super::instruction::*;
use crate::vm::native::{Guest, Image, Layout, Run, Shape, Sighting, Words};

impl Guest for Intcode {
    type Lowering = Lower;

    fn layout(words: &Words, baked: [bool; 4]) -> Layout {
        lower::layout(words, baked)
    }

    fn sight(&self) -> Sighting {
        let instruction = self.instruction();
        let (opcode, parameters) = (instruction.opcode(), instruction.parameters());
        let mut sighting = Sighting::default();
        for (parameter, cell) in (1..=parameters).zip(&mut sighting.cells) {
            *cell = self.locate(instruction, parameter).ok();
        }
        if matches!(opcode, ADD | MULTIPLY | LESS_THAN | EQUALS | INPUT) {
            sighting.write = sighting.cells[parameters - 1];
        }
        let pc = usize::try_from(self.registers.pc).ok();
        let words = pc.and_then(|pc| self.memory.dense().get(pc..)?.get(..=parameters));
        if let Some(words) = words.filter(|words| lower::can_run(words[0])) {
            sighting.words[..words.len()].copy_from_slice(words);
            sighting.length = words.len() as u64;
        }
        sighting
    }

    fn shape(&self) -> Shape {
        Shape { extent: self.extent(), any_big: self.memory.any_big() }
    }

    fn word(&self, address: u64) -> Option<i64> {
        self.memory.dense().get(usize::try_from(address).ok()?).copied()
    }

    #[inline]
    fn run_native(&mut self, image: &Image, fuel: u64) -> Option<Run> {
        let state = State::new(self.registers.base.to_i64()?, &mut self.memory, image)?;
        let (state, run) = image.run(state, self.registers.pc, fuel);
        (self.registers.pc, self.registers.base) = (run.pc, state.base.into());
        Some(run)
    }
}
