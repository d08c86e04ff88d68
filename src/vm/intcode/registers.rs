//! The program counter and the relative base.

use crate::vm::int::Int;

#[derive(Clone, Default, PartialEq, Eq)]
pub(super) struct Registers {
    /// At most one past the last address.
    pub pc: u64,
    pub base: Int,
}
