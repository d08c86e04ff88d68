//! What lets a machine run fast between the places where a debugger stops it.

use std::collections::BTreeSet;

const BITS: u64 = 4096;

/// The instructions that an interpreter must hand back, so that a debugger sees them.
#[derive(Clone, PartialEq, Eq)]
pub(super) struct StopFilter {
    /// Those at these addresses.
    pub executes: AddressBitmap,
    /// Those that write these cells.
    pub writes: AddressBitmap,
    /// Those that read these cells.
    pub reads: AddressBitmap,
    /// Those that use a register in one of these ways.
    pub registers: RegisterUse,
    /// Calls and returns.
    pub calls: bool,
}

/// Which registers are read and which are written: a bit for each, from the one after `pc`.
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

/// A set of addresses that is quick to ask, and holds a few more than it was given.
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
