//! Splits an instruction into its form, which selects a handler, and the operands that the handler
//! loads.

use crate::vm::synacor::instruction::*;

/// The operand is a literal, or is not used.
pub(super) const L: u8 = 0;
/// The operand is a register.
pub(super) const R: u8 = 1;
/// The operand is the register that the previous instruction wrote, so it need not be loaded again.
pub(super) const P: u8 = 2;

/// An opcode and the kinds of its two operands, packed so that it can be a const parameter.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct OpForm(pub u32);

#[derive(Clone, Copy, Default)]
#[repr(align(8))]
pub(super) struct Operands {
    pub destination: Register,
    registers: [Register; 2],
    literals: [u16; 2],
}

impl OpForm {
    /// No instruction. It is also the form of `halt`, which needs no handler.
    pub const NONE: Self = Self::new(HALT, L, L);

    pub const fn new(opcode: u16, a: u8, b: u8) -> Self {
        Self(u32::from_le_bytes([opcode as u8, a, b, 0]))
    }

    pub fn of(instruction: Instruction) -> Self {
        Self::with(instruction, None)
    }

    /// The form of `second` in a handler that has just run `first`.
    pub fn after(first: Instruction, second: Instruction) -> Self {
        Self::with(second, (shape(first.opcode).0 > 0).then_some(first.destination))
    }

    fn with(instruction: Instruction, last_written: Option<Register>) -> Self {
        let kind = |operand| match operand {
            Operand::Literal(_) => L,
            Operand::Register(register) if Some(register) == last_written => P,
            Operand::Register(_) => R,
        };
        Self::new(instruction.opcode, kind(instruction.a), kind(instruction.b))
    }

    #[inline(always)]
    pub const fn opcode(self) -> u16 {
        self.0.to_le_bytes()[0] as u16
    }

    /// Rebuilds the instruction. `previous` is the register that [`P`] stands for.
    #[inline(always)]
    pub fn instruction(self, operands: &Operands, previous: Register) -> Instruction {
        let [_, a, b, _] = self.0.to_le_bytes();
        let operand = |kind, index: usize| match kind {
            L => Operand::Literal(operands.literals[index]),
            R => Operand::Register(operands.registers[index]),
            _ => Operand::Register(previous),
        };
        let destination = operands.destination;
        Instruction { opcode: self.opcode(), destination, a: operand(a, 0), b: operand(b, 1) }
    }
}

impl Operands {
    pub fn of(Instruction { destination, a, b, .. }: Instruction) -> Self {
        let mut operands = Self { destination, ..Self::default() };
        for (index, operand) in [a, b].into_iter().enumerate() {
            match operand {
                Operand::Literal(word) => operands.literals[index] = word,
                Operand::Register(register) => operands.registers[index] = register,
            }
        }
        operands
    }
}
