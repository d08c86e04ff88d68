//! What the words of an instruction mean.

use crate::vm::error::Cause;
use crate::vm::stop_filter::RegisterUse;

pub(crate) const WORDS: usize = 1 << 15;
pub(super) type Ram = [u16; WORDS];

pub(super) const HALT: u16 = 0;
pub(super) const SET: u16 = 1;
pub(super) const PUSH: u16 = 2;
pub(super) const POP: u16 = 3;
pub(super) const EQ: u16 = 4;
pub(super) const GT: u16 = 5;
pub(super) const JMP: u16 = 6;
pub(super) const JT: u16 = 7;
pub(super) const JF: u16 = 8;
pub(super) const ADD: u16 = 9;
pub(super) const MULT: u16 = 10;
pub(super) const MOD: u16 = 11;
pub(super) const AND: u16 = 12;
pub(super) const OR: u16 = 13;
pub(super) const NOT: u16 = 14;
pub(super) const RMEM: u16 = 15;
pub(super) const WMEM: u16 = 16;
pub(super) const CALL: u16 = 17;
pub(super) const RET: u16 = 18;
pub(super) const OUT: u16 = 19;
pub(super) const IN: u16 = 20;
pub(super) const NOOP: u16 = 21;

/// How many registers an opcode writes, and how many operands it reads after those.
#[inline(always)]
pub(super) const fn shape(opcode: u16) -> (usize, usize) {
    match opcode {
        EQ | GT | ADD | MULT | MOD | AND | OR => (1, 2),
        SET | NOT | RMEM => (1, 1),
        POP | IN => (1, 0),
        JT | JF | WMEM => (0, 2),
        PUSH | JMP | CALL | OUT => (0, 1),
        _ => (0, 0),
    }
}

/// In words, the opcode included.
#[inline(always)]
pub(super) const fn length(opcode: u16) -> usize {
    let (writes, reads) = shape(opcode);
    1 + writes + reads
}

/// The words of the instruction at `pc`, as far as memory goes.
#[inline]
pub(super) fn words_at(memory: &Ram, pc: usize) -> &[u16] {
    let length = memory.get(pc).map_or(0, |&opcode| length(opcode));
    &memory[pc..WORDS.min(pc + length)]
}

/// An enum, so that using it as an index needs no check.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Register {
    #[default]
    R0,
    R1,
    R2,
    R3,
    R4,
    R5,
    R6,
    R7,
}

#[derive(Clone, Copy)]
pub(super) enum Operand {
    Literal(u16),
    Register(Register),
}

impl Operand {
    pub const UNUSED: Self = Self::Literal(0);

    #[inline]
    fn decode(word: u16) -> Result<Self, Cause> {
        use Register::*;
        let Some(index) = usize::from(word).checked_sub(WORDS) else {
            return Ok(Self::Literal(word));
        };
        match [R0, R1, R2, R3, R4, R5, R6, R7].get(index) {
            Some(&register) => Ok(Self::Register(register)),
            None => Err(Cause::Operand(word)),
        }
    }
}

/// An instruction whose words are all valid.
#[derive(Clone, Copy)]
pub(super) struct Instruction {
    pub opcode: u16,
    /// The register written, if any.
    pub destination: Register,
    pub a: Operand,
    pub b: Operand,
}

impl Instruction {
    #[inline]
    pub fn decode(memory: &Ram, pc: usize) -> Result<Self, Cause> {
        let past_end = || Cause::Address((WORDS as i64).into());
        let (&opcode, operands) = memory[pc..].split_first().ok_or_else(past_end)?;
        if opcode > NOOP {
            return Err(Cause::Opcode(i64::from(opcode).into()));
        }
        let (writes, reads) = shape(opcode);
        let operands = operands.get(..writes + reads).ok_or_else(past_end)?;
        let operand = |at| operands.get(at).map_or(Ok(Operand::UNUSED), |&w| Operand::decode(w));
        let destination = match (writes, operand(0)?) {
            (0, _) => Register::default(),
            (_, Operand::Register(register)) => register,
            (_, Operand::Literal(word)) => return Err(Cause::LiteralDestination(word)),
        };
        Ok(Self { opcode, destination, a: operand(writes)?, b: operand(writes + 1)? })
    }

    pub fn registers(self) -> RegisterUse {
        let bit = |operand| match operand {
            Operand::Register(register) => 1 << register as u8,
            Operand::Literal(_) => 0,
        };
        let writes = (shape(self.opcode).0 as u8) << self.destination as u8;
        RegisterUse { reads: bit(self.a) | bit(self.b), writes }
    }
}

/// A table with an entry for each address. `Box::new` might first build it on the stack.
pub(super) fn by_address<T: Clone>(value: T) -> Box<[T; WORDS]> {
    vec![value; WORDS].try_into().unwrap_or_else(|_| unreachable!("the length is right"))
}
