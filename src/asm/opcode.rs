//! The two instruction tables.

use crate::vm::Kind;
use OperandRole::{Load, Read, Store, Target, Write};

/// The Synacor word that means `r0`. Smaller words are literals.
pub(super) const FIRST_REGISTER: u16 = 32768;
pub(super) const REGISTERS: u8 = 8;

/// What an instruction does with an operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum OperandRole {
    Read,
    Write,
    /// Read, as the address to go to.
    Target,
    /// Read, as the address of a cell to read.
    Load,
    /// Read, as the address of a cell to write.
    Store,
}

/// Where the machine goes after an instruction. A condition is always the first operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum OpcodeFlow {
    Next,
    Stop,
    Jump,
    JumpIfZero,
    JumpUnlessZero,
    Call,
}

#[derive(Debug, PartialEq, Eq)]
pub(super) struct Opcode {
    pub code: i64,
    pub mnemonic: &'static str,
    pub roles: &'static [OperandRole],
    pub flow: OpcodeFlow,
}

const fn opcode(
    code: i64,
    mnemonic: &'static str,
    roles: &'static [OperandRole],
    flow: OpcodeFlow,
) -> Opcode {
    Opcode { code, mnemonic, roles, flow }
}

const INTCODE: &[Opcode] = &[
    opcode(1, "ADD", &[Read, Read, Write], OpcodeFlow::Next),
    opcode(2, "MUL", &[Read, Read, Write], OpcodeFlow::Next),
    opcode(3, "IN", &[Write], OpcodeFlow::Next),
    opcode(4, "OUT", &[Read], OpcodeFlow::Next),
    opcode(5, "JNZ", &[Read, Target], OpcodeFlow::JumpUnlessZero),
    opcode(6, "JZ", &[Read, Target], OpcodeFlow::JumpIfZero),
    opcode(7, "SLT", &[Read, Read, Write], OpcodeFlow::Next),
    opcode(8, "SEQ", &[Read, Read, Write], OpcodeFlow::Next),
    opcode(9, "INCB", &[Read], OpcodeFlow::Next),
    opcode(99, "HALT", &[], OpcodeFlow::Stop),
];

const SYNACOR: &[Opcode] = &[
    opcode(0, "halt", &[], OpcodeFlow::Stop),
    opcode(1, "set", &[Write, Read], OpcodeFlow::Next),
    opcode(2, "push", &[Read], OpcodeFlow::Next),
    opcode(3, "pop", &[Write], OpcodeFlow::Next),
    opcode(4, "eq", &[Write, Read, Read], OpcodeFlow::Next),
    opcode(5, "gt", &[Write, Read, Read], OpcodeFlow::Next),
    opcode(6, "jmp", &[Target], OpcodeFlow::Jump),
    opcode(7, "jt", &[Read, Target], OpcodeFlow::JumpUnlessZero),
    opcode(8, "jf", &[Read, Target], OpcodeFlow::JumpIfZero),
    opcode(9, "add", &[Write, Read, Read], OpcodeFlow::Next),
    opcode(10, "mult", &[Write, Read, Read], OpcodeFlow::Next),
    opcode(11, "mod", &[Write, Read, Read], OpcodeFlow::Next),
    opcode(12, "and", &[Write, Read, Read], OpcodeFlow::Next),
    opcode(13, "or", &[Write, Read, Read], OpcodeFlow::Next),
    opcode(14, "not", &[Write, Read], OpcodeFlow::Next),
    opcode(15, "rmem", &[Write, Load], OpcodeFlow::Next),
    opcode(16, "wmem", &[Store, Read], OpcodeFlow::Next),
    opcode(17, "call", &[Target], OpcodeFlow::Call),
    opcode(18, "ret", &[], OpcodeFlow::Stop),
    opcode(19, "out", &[Read], OpcodeFlow::Next),
    opcode(20, "in", &[Write], OpcodeFlow::Next),
    opcode(21, "noop", &[], OpcodeFlow::Next),
];

/// Each Intcode mnemonic or directive, with the names that other assemblers use for it.
const INTCODE_SYNONYMS: &[(&str, &[&str])] = &[
    ("MUL", &["MULT"]),
    ("IN", &["INP", "INPUT", "READ"]),
    ("OUT", &["OUTP", "OUTPUT", "WRITE"]),
    ("JNZ", &["JT", "JIT"]),
    ("JZ", &["JF", "JIF", "JEZ"]),
    ("SLT", &["LT", "LESS", "TLT"]),
    ("SEQ", &["EQ", "EQUALS", "TEQ"]),
    ("INCB", &["RBO", "ARB", "REL", "SRB"]),
    ("HALT", &["HLT", "STOP"]),
    ("DATA", &["DB", "DW"]),
];

const SYNACOR_SYNONYMS: &[(&str, &[&str])] = &[
    ("halt", &["HLT"]),
    ("set", &["MOV"]),
    ("mult", &["MUL"]),
    ("noop", &["NOP"]),
    ("DATA", &["DB", "DW"]),
];

/// This assembler's name for what other assemblers call `name`.
pub(super) fn canonical_name(kind: Kind, name: &str) -> Option<&'static str> {
    let synonyms = match kind {
        Kind::Intcode => INTCODE_SYNONYMS,
        Kind::Synacor => SYNACOR_SYNONYMS,
    };
    let is_name = |aliases: &&str| aliases.eq_ignore_ascii_case(name);
    synonyms
        .iter()
        .find(|(_, aliases)| aliases.iter().any(is_name))
        .map(|&(canonical, _)| canonical)
}

impl Opcode {
    pub fn all(kind: Kind) -> &'static [Opcode] {
        match kind {
            Kind::Intcode => INTCODE,
            Kind::Synacor => SYNACOR,
        }
    }

    pub fn named(kind: Kind, name: &str) -> Option<&'static Opcode> {
        Self::all(kind).iter().find(|opcode| opcode.mnemonic.eq_ignore_ascii_case(name))
    }

    pub fn numbered(kind: Kind, code: i64) -> Option<&'static Opcode> {
        Self::all(kind).iter().find(|opcode| opcode.code == code)
    }

    /// The instruction's first word. Synacor's operands all count as [`AddressMode::Plain`].
    pub fn with_modes(&self, modes: impl Iterator<Item = AddressMode>) -> i64 {
        self.code + modes.zip(MODE_PLACES).map(|(mode, place)| mode as i64 * place).sum::<i64>()
    }
}

/// An operand's prefix: none, `#` or `@`. The discriminant is Intcode's mode digit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum AddressMode {
    Plain = 0,
    Immediate = 1,
    Relative = 2,
}

/// The decimal place of each operand's mode digit.
pub(super) const MODE_PLACES: [i64; 3] = [100, 1000, 10_000];

impl AddressMode {
    pub fn sign(self) -> &'static str {
        match self {
            Self::Plain => "",
            Self::Immediate => "#",
            Self::Relative => "@",
        }
    }
}

/// The number of the Synacor register called `name`.
pub(super) fn register_named(name: &str) -> Option<u8> {
    match name.as_bytes() {
        [b'r' | b'R', digit @ b'0'..=b'7'] => Some(digit - b'0'),
        _ => None,
    }
}
