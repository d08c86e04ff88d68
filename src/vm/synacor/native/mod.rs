//! Synacor as a guest of the native back end.

mod lower;
mod state;

use self::lower::Lower;
use self::state::State;
use super::instruction::*;
use super::memo::Attention;
use super::{Caches, Synacor};
use crate::vm::native::{Guest, Image, Layout, Run, Shape, Sighting, Words};
use crate::vm::probe::Foresight;

impl Guest for Synacor {
    type Lowering = Lower;

    fn layout(words: &Words, baked: [bool; 4]) -> Layout {
        lower::layout(words, baked)
    }

    fn sight(&self) -> Sighting {
        let mut sighting = Sighting { write: self.next_access().write, ..Sighting::default() };
        if self.next_instruction().is_some_and(|next| !matches!(next.opcode, HALT | IN | OUT)) {
            let words = words_at(&self.cpu.memory, self.cpu.pc);
            sighting.words.iter_mut().zip(words).for_each(|(to, &word)| *to = word.into());
            sighting.length = words.len() as u64;
        }
        sighting
    }

    fn shape(&self) -> Shape {
        Shape { extent: self.extent(), any_big: false }
    }

    fn word(&self, address: u64) -> Option<i64> {
        self.cpu.memory.get(usize::try_from(address).ok()?).map(|&word| word.into())
    }

    fn needs_single_steps(&mut self) -> bool {
        self.attention() == Attention::Everything
    }

    fn adopt(&mut self, image: &Image) {
        let (_, Caches { code, .. }) = self.parts();
        image.constants().iter().for_each(|&(cell, _)| code.cover(cell as usize));
    }

    #[inline]
    fn run_native(&mut self, image: &Image, fuel: u64) -> Option<Run> {
        let attention = self.attention();
        if attention == Attention::Everything {
            return None;
        }
        let (cpu, Caches { code, memo }) = self.parts();
        let pc = cpu.pc as u64;
        let state = State::new(cpu, code.covered(), attention == Attention::None);
        let (State { registers, depth, .. }, run) = image.run(state, pc, fuel);
        (cpu.pc, cpu.registers) = (run.pc as usize, registers.map(|word| word as u16));
        cpu.stack.set_depth(depth as usize);
        memo.pass(run.work());
        Some(run)
    }
}
