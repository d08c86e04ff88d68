//! Lets an interpreter run at full speed between the instructions that a debugger must see.

use std::collections::BTreeSet;

const BITS: u64 = 4096;

/// An interpreter returns before any instruction that matches, so that it can be single-stepped.
#[derive(Clone, PartialEq, Eq)]
pub(super) struct StopFilter {
    /// Matches instructions at these addresses.
    pub executes: AddressBitmap,
    /// Matches writes to these cells.
    pub writes: AddressBitmap,
    /// Matches reads of these cells.
    pub reads: AddressBitmap,
    /// Matches these reads and writes of registers.
    pub registers: RegisterUse,
    /// Whether calls and returns match.
    pub calls: bool,
}

/// Bit masks of the registers that are read and written. Bit 0 is `rb` or `r0`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct RegisterUse {
    pub reads: u8,
    pub writes: u8,
}

impl RegisterUse {
    pub const NONE: Self = Self { reads: 0, writes: 0 };

    #[inline]
    pub fn overlaps(self, other: Self) -> bool {
        self.reads & other.reads | self.writes & other.writes != 0
    }
}

/// A set of addresses modulo [`BITS`]. It gives false positives, but no false negatives.
#[derive(Clone, PartialEq, Eq)]
pub(super) struct AddressBitmap([u64; BITS as usize / 64]);

impl AddressBitmap {
    pub const EMPTY: Self = Self([0; _]);

    pub fn of(addresses: &BTreeSet<u64>) -> Self {
        let mut bitmap = Self::EMPTY;
        for address in addresses {
            bitmap.0[(address % BITS / 64) as usize] |= 1 << (address % 64);
        }
        bitmap
    }

    #[inline(always)]
    pub fn has(&self, address: u64) -> bool {
        self.0[(address % BITS / 64) as usize] >> (address % 64) & 1 == 1
    }
}
