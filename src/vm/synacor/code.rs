//! Instructions decoded and checked once, and forgotten when their words change.

use crate::vm::error::Cause;

pub(super) const WORDS: usize = 1 << 15;
pub(super) type Memory = [u16; WORDS];

/// An index into [`Registers`], as an enum so that it needs no bounds check.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Register {
    R0,
    R1,
    R2,
    R3,
    R4,
    R5,
    R6,
    R7,
    Zero,
}

/// The eight registers, then one that is always 0.
pub(super) type Registers = [u16; 9];

/// A register plus a literal, one of them zero, so that reading an operand takes no branch.
#[derive(Clone, Copy)]
pub(super) struct Operand {
    register: Register,
    literal: u16,
}

impl Operand {
    const ZERO: Self = Self { register: Register::Zero, literal: 0 };

    fn decode(word: u16) -> Result<Self, Cause> {
        use Register::*;
        match usize::from(word).checked_sub(WORDS) {
            None => Ok(Self { register: Zero, literal: word }),
            Some(index) => match [R0, R1, R2, R3, R4, R5, R6, R7].get(index) {
                Some(&register) => Ok(Self { register, literal: 0 }),
                None => Err(Cause::Operand(word)),
            },
        }
    }

    #[inline(always)]
    pub fn value(&self, registers: &Registers) -> u16 {
        registers[self.register as usize] | self.literal
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Opcode {
    Undecoded,
    Halt,
    Set,
    Push,
    Pop,
    Eq,
    Gt,
    Jmp,
    Jt,
    Jf,
    Add,
    Mult,
    Mod,
    And,
    Or,
    Not,
    Rmem,
    Wmem,
    Call,
    Ret,
    Out,
    In,
    Noop,
}

/// By number: the opcode, how many registers it writes, and how many operands it reads.
const OPCODES: [(Opcode, usize, usize); 22] = [
    (Opcode::Halt, 0, 0),
    (Opcode::Set, 1, 1),
    (Opcode::Push, 0, 1),
    (Opcode::Pop, 1, 0),
    (Opcode::Eq, 1, 2),
    (Opcode::Gt, 1, 2),
    (Opcode::Jmp, 0, 1),
    (Opcode::Jt, 0, 2),
    (Opcode::Jf, 0, 2),
    (Opcode::Add, 1, 2),
    (Opcode::Mult, 1, 2),
    (Opcode::Mod, 1, 2),
    (Opcode::And, 1, 2),
    (Opcode::Or, 1, 2),
    (Opcode::Not, 1, 1),
    (Opcode::Rmem, 1, 1),
    (Opcode::Wmem, 0, 2),
    (Opcode::Call, 0, 1),
    (Opcode::Ret, 0, 0),
    (Opcode::Out, 0, 1),
    (Opcode::In, 1, 0),
    (Opcode::Noop, 0, 0),
];
const LONGEST: usize = 4;

/// The words of the instruction at `pc`, as far as memory goes.
pub(super) fn words_at(memory: &Memory, pc: usize) -> &[u16] {
    let shape = memory.get(pc).and_then(|&number| OPCODES.get(usize::from(number)));
    let length = shape.map_or(1, |(_, writes, reads)| 1 + writes + reads);
    &memory[pc..WORDS.min(pc + length)]
}

#[derive(Clone, Copy)]
pub(super) struct Op {
    pub opcode: Opcode,
    pub destination: Register,
    pub a: Operand,
    pub b: Operand,
}

impl Op {
    const UNDECODED: Self = Self {
        opcode: Opcode::Undecoded,
        destination: Register::R0,
        a: Operand::ZERO,
        b: Operand::ZERO,
    };

    pub fn decode(memory: &Memory, pc: usize) -> Result<Self, Cause> {
        let past_end = || Cause::Address((WORDS as i64).into());
        let (&number, operands) = words_at(memory, pc).split_first().ok_or_else(past_end)?;
        let unknown = || Cause::Opcode(i64::from(number).into());
        let &(opcode, writes, reads) = OPCODES.get(usize::from(number)).ok_or_else(unknown)?;
        if operands.len() < writes + reads {
            return Err(past_end());
        }
        let mut op = Self { opcode, ..Self::UNDECODED };
        let (destination, sources) = operands.split_at(writes);
        if let &[word] = destination {
            op.destination = Operand::decode(word)?.register;
            if op.destination == Register::Zero {
                return Err(Cause::LiteralDestination(word));
            }
        }
        for (operand, &word) in [&mut op.a, &mut op.b].into_iter().zip(sources) {
            *operand = Operand::decode(word)?;
        }
        Ok(op)
    }
}

/// The decode cache.
pub(super) struct Code {
    /// By address, with one more for a program counter that has run off the end.
    pub ops: Box<[Op; WORDS + 1]>,
    /// Whether a word may be part of one of `ops`.
    pub covered: Box<[bool; WORDS]>,
}

impl Code {
    pub fn new() -> Self {
        Self { ops: boxed(Op::UNDECODED), covered: boxed(false) }
    }

    #[inline]
    pub fn fetch(&mut self, memory: &Memory, pc: usize) -> Result<Op, Cause> {
        if self.ops[pc].opcode == Opcode::Undecoded {
            self.ops[pc] = Op::decode(memory, pc)?;
            self.covered[pc..][..words_at(memory, pc).len()].fill(true);
        }
        Ok(self.ops[pc])
    }

    /// Forgets the instructions that hold the word at `address`, and says if there may be any.
    pub fn forget(&mut self, address: usize) -> bool {
        let covered = std::mem::take(&mut self.covered[address]);
        if covered {
            self.ops[address.saturating_sub(LONGEST - 1)..=address].fill(Op::UNDECODED);
        }
        covered
    }
}

/// Builds a large array on the heap, where `Box::new` might first build it on the stack.
pub(super) fn boxed<T: Clone, const N: usize>(value: T) -> Box<[T; N]> {
    vec![value; N].try_into().unwrap_or_else(|_| unreachable!("the vector has N elements"))
}
