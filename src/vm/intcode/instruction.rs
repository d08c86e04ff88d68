//! What the digits of an instruction's first word mean.

use crate::vm::int::Int;

pub(super) const ADD: u32 = 1;
pub(super) const MULTIPLY: u32 = 2;
pub(super) const INPUT: u32 = 3;
pub(super) const OUTPUT: u32 = 4;
pub(super) const JUMP_IF_TRUE: u32 = 5;
pub(super) const JUMP_IF_FALSE: u32 = 6;
pub(super) const LESS_THAN: u32 = 7;
pub(super) const EQUALS: u32 = 8;
pub(super) const ADJUST_BASE: u32 = 9;
pub(super) const HALT: u32 = 99;

pub(super) const POSITION: u8 = 0;
pub(super) const IMMEDIATE: u8 = 1;
pub(super) const RELATIVE: u8 = 2;

/// The last five digits of an instruction's first word: three modes and an opcode.
#[derive(Clone, Copy)]
pub(super) struct Instruction(pub u32);

impl Instruction {
    /// A negative word reads as opcode 0, which is unknown.
    #[inline(always)]
    pub fn decode(word: &Int) -> Self {
        let digits = match word.to_i64() {
            Some(small) => u32::try_from(small % 100_000).ok(),
            None => last_digits(word),
        };
        Self(digits.unwrap_or(0))
    }

    #[inline]
    pub const fn opcode(self) -> u32 {
        self.0 % 100
    }

    /// The mode of parameter 1, 2 or 3.
    #[inline]
    pub const fn mode(self, parameter: usize) -> u8 {
        (self.0 / [100, 1000, 10_000][parameter - 1] % 10) as u8
    }

    #[inline]
    pub const fn parameters(self) -> usize {
        match self.opcode() {
            ADD | MULTIPLY | LESS_THAN | EQUALS => 3,
            JUMP_IF_TRUE | JUMP_IF_FALSE => 2,
            INPUT | OUTPUT | ADJUST_BASE => 1,
            _ => 0,
        }
    }
}

#[cold]
fn last_digits(big: &Int) -> Option<u32> {
    u32::try_from(big.to_big() % 100_000_u32).ok()
}
