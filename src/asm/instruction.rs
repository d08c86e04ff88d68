//! Reads one instruction out of memory.

use std::fmt;

use num_bigint::Sign;

use super::opcode::{AddressMode, FIRST_REGISTER, MODE_PLACES, Opcode, OperandRole, REGISTERS};
use crate::vm::{Int, Kind};

/// One decoded instruction. It displays as source.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Instruction {
    pub mnemonic: &'static str,
    pub operands: Vec<Operand>,
    pub(super) opcode: &'static Opcode,
}

/// One decoded operand. The first three are Intcode's, the others Synacor's.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Operand {
    Position(Int),
    Immediate(Int),
    Relative(Int),
    Register(u8),
    Literal(u16),
}

/// The instruction at `address`, or `None` if the machine could not decode the words there.
pub(crate) fn decode(kind: Kind, address: u64, read: impl Fn(u64) -> Int) -> Option<Instruction> {
    let head = read(address);
    let head = match kind {
        Kind::Intcode => low_digits(&head)?,
        Kind::Synacor => head.to_i64().filter(|code| (0..100).contains(code))?,
    };
    let opcode = Opcode::numbered(kind, head % 100)?;
    let last = address.checked_add(opcode.roles.len() as u64)?;
    if kind == Kind::Synacor && last >= u64::from(FIRST_REGISTER) {
        return None;
    }
    let operand = |(index, &role): (usize, &OperandRole)| {
        let word = read(address + 1 + index as u64);
        let operand = match kind {
            Kind::Intcode => Operand::intcode(head / MODE_PLACES[index] % 10, word)?,
            Kind::Synacor => Operand::synacor(&word)?,
        };
        (role != OperandRole::Write || !operand.is_constant()).then_some(operand)
    };
    let operands = opcode.roles.iter().enumerate().map(operand).collect::<Option<_>>()?;
    Some(Instruction { mnemonic: opcode.mnemonic, operands, opcode })
}

/// The digits of an Intcode word that matter: the machine ignores those past the third mode.
fn low_digits(head: &Int) -> Option<i64> {
    const MODULUS: i64 = 100_000;
    if let Some(small) = head.to_i64() {
        return (small >= 0).then_some(small % MODULUS);
    }
    let big = head.to_big();
    if big.sign() == Sign::Minus { None } else { i64::try_from(big % MODULUS).ok() }
}

impl Instruction {
    /// How many words the instruction takes up.
    pub(crate) fn size(&self) -> u64 {
        1 + self.operands.len() as u64
    }

    /// The index of the operand whose value is the address of a jump or call.
    pub(crate) fn target(&self) -> Option<usize> {
        self.opcode.roles.iter().position(|&role| role == OperandRole::Target)
    }

    /// Whether an operand's value is used as an address.
    pub(crate) fn is_address(&self, index: usize) -> bool {
        matches!(
            self.opcode.roles[index],
            OperandRole::Target | OperandRole::Load | OperandRole::Store
        )
    }

    /// The address just past the instruction, if it starts at `address`.
    pub(super) fn end(&self, address: usize) -> usize {
        address + self.size() as usize
    }

    /// Whether assembling the instruction gives `head` as its first word.
    pub(super) fn is_encoded_as(&self, head: &Int) -> bool {
        head.to_i64() == Some(self.opcode.with_modes(self.operands.iter().map(Operand::mode)))
    }

    /// The address of the cell that an operand reads or writes, if the instruction itself holds it.
    pub(super) fn cell(&self, index: usize) -> Option<Int> {
        match (&self.operands[index], self.opcode.roles[index]) {
            (Operand::Position(address), _) => Some(address.clone()),
            (operand, OperandRole::Load | OperandRole::Store) => operand.constant(),
            _ => None,
        }
    }

    pub(super) fn written_cell(&self) -> Option<Int> {
        let roles = self.opcode.roles;
        self.cell(
            roles
                .iter()
                .position(|role| matches!(role, OperandRole::Write | OperandRole::Store))?,
        )
    }

    /// The constant that an Intcode instruction copies, by adding 0 or multiplying by 1, and the
    /// index of its operand.
    pub(super) fn stored_constant(&self) -> Option<(usize, &Int)> {
        let neutral = match self.mnemonic {
            "ADD" => Int::from(0),
            "MUL" => Int::from(1),
            _ => return None,
        };
        match &self.operands[..] {
            [Operand::Immediate(a), Operand::Immediate(b), _] if *b == neutral => Some((0, a)),
            [Operand::Immediate(a), Operand::Immediate(b), _] if *a == neutral => Some((1, b)),
            _ => None,
        }
    }
}

impl Operand {
    fn intcode(mode: i64, word: Int) -> Option<Self> {
        match mode {
            0 => Some(Self::Position(word)),
            1 => Some(Self::Immediate(word)),
            2 => Some(Self::Relative(word)),
            _ => None,
        }
    }

    fn synacor(word: &Int) -> Option<Self> {
        let word = u16::try_from(word.to_i64()?).ok()?;
        match word.checked_sub(FIRST_REGISTER) {
            None => Some(Self::Literal(word)),
            Some(index) => u8::try_from(index).ok().filter(|&r| r < REGISTERS).map(Self::Register),
        }
    }

    /// The operand's value, if the instruction itself holds it.
    pub(super) fn constant(&self) -> Option<Int> {
        match self {
            Self::Immediate(value) => Some(value.clone()),
            Self::Literal(value) => Some(i64::from(*value).into()),
            Self::Position(_) | Self::Relative(_) | Self::Register(_) => None,
        }
    }

    pub(super) fn is_constant(&self) -> bool {
        matches!(self, Self::Immediate(_) | Self::Literal(_))
    }

    /// The operand as source, without its `#` or `@`.
    pub(super) fn bare(&self) -> String {
        fmt::from_fn(|formatter| self.write_bare(formatter)).to_string()
    }

    fn write_bare(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Position(word) | Self::Immediate(word) | Self::Relative(word) => {
                write!(formatter, "{word}")
            }
            Self::Register(index) => write!(formatter, "r{index}"),
            Self::Literal(value) => write!(formatter, "{value}"),
        }
    }

    pub(super) fn mode(&self) -> AddressMode {
        match self {
            Self::Immediate(_) => AddressMode::Immediate,
            Self::Relative(_) => AddressMode::Relative,
            Self::Position(_) | Self::Register(_) | Self::Literal(_) => AddressMode::Plain,
        }
    }
}

impl fmt::Display for Instruction {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.mnemonic)?;
        for (index, operand) in self.operands.iter().enumerate() {
            formatter.write_str(if index == 0 { " " } else { ", " })?;
            operand.fmt(formatter)?;
        }
        Ok(())
    }
}

impl fmt::Display for Operand {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.mode().sign())?;
        self.write_bare(formatter)
    }
}
