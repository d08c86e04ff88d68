//! Errors from running a program and from editing a machine.

use super::int::{Int, MAX_BITS};

/// An instruction that cannot run. The machine is left as it was before that instruction.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{}, at address {} (instruction {})", .0.cause, .0.address, .0.instruction)]
pub struct Fault(Box<FaultDetails>);

/// Boxed, so that the rare fault does not enlarge every [`Stop`](super::Stop).
#[derive(Clone, Debug, PartialEq, Eq)]
struct FaultDetails {
    cause: Cause,
    address: u64,
    instruction: String,
}

impl Fault {
    pub(super) fn new(cause: Cause, address: u64, words: impl Iterator<Item = Int>) -> Self {
        let words: Vec<String> = words.map(|word| word.abbreviated()).collect();
        let instruction = if words.is_empty() { "missing".into() } else { words.join(",") };
        Self(Box::new(FaultDetails { cause, address, instruction }))
    }

    /// The address of the instruction.
    pub fn address(&self) -> u64 {
        self.0.address
    }
}

/// A program, address or value that a machine cannot hold.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error(transparent)]
pub struct ValueError(pub(super) Cause);

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub(super) enum Cause {
    #[error("unknown opcode {}", .0.abbreviated())]
    Opcode(Int),
    #[error("unknown parameter mode {0}")]
    Mode(u8),
    #[error("a write in immediate mode")]
    ImmediateWrite,
    #[error("address {} is out of range", .0.abbreviated())]
    Address(Int),
    #[error("a number is too large: the limit is {MAX_BITS} bits")]
    TooLarge,
    #[error("the memory limit of {} is reached", size(*.0))]
    MemoryLimit(u64),
    #[error("the stack has reached the memory limit of {}", size(*.0))]
    StackLimit(u64),
    #[error("pop from an empty stack")]
    EmptyStack,
    #[error("mod by zero")]
    ZeroDivisor,
    #[error("operand {0} is neither a number nor a register")]
    Operand(u16),
    #[error("the destination {0} is a literal, not a register")]
    LiteralDestination(u16),
    #[error("the input {} is outside 0 to 32767", .0.abbreviated())]
    Input(Int),
    #[error("{} does not fit a Synacor word, which holds 0 to 65535", .0.abbreviated())]
    Word(Int),
    #[error("the program has {0} words, and Synacor's memory holds 32768")]
    ProgramLength(usize),
    #[error("there is no register {name:?}; this machine has {known}")]
    Register { name: String, known: &'static str },
    #[error("the saved machine is damaged: {0}")]
    Damaged(&'static str),
}

fn size(bytes: u64) -> String {
    const MIB: u64 = 1 << 20;
    if bytes.is_multiple_of(MIB) {
        format!("{} MiB", bytes / MIB)
    } else {
        format!("{bytes} bytes")
    }
}
