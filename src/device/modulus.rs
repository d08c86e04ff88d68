//! Encodes a protocol's negative values for a machine whose words are unsigned.

use crate::vm::{Int, Kind, Machine};

const FIFTEEN_BITS: i64 = 1 << 15;

/// What a machine's arithmetic wraps at.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Modulus {
    None,
    /// -n is the word 32768 - n, since adding that subtracts n.
    FifteenBits,
}

impl Modulus {
    pub(super) fn of(machine: &Machine) -> Self {
        match machine.kind() {
            Kind::Intcode => Self::None,
            Kind::Synacor => Self::FifteenBits,
        }
    }

    /// The word that represents `value` on the machine, in input and in output.
    pub(super) fn to_word(self, value: Int) -> Int {
        match (self, value.to_i64()) {
            (Self::FifteenBits, Some(negative)) if (1 - FIFTEEN_BITS..0).contains(&negative) => {
                (FIFTEEN_BITS + negative).into()
            }
            _ => value,
        }
    }
}
