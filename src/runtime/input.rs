//! Everything from outside that can change a run. The timeline logs these, and saves hold them.

use serde::{Deserialize, Serialize};

use crate::device::grid::{Cell, Direction};
use crate::vm::Int;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Input {
    Line(String),
    Bytes(Vec<u8>),
    Numbers(Vec<Int>),
    Steer(Option<Direction>),
    LetGo,
    Point(Cell),
    Walk(Vec<String>),
    Flip(String),
    Autopilot(bool),
    Restart,
    SetCell { machine: usize, address: u64, value: Int },
    SetRegister { machine: usize, name: String, value: Int },
}

impl Input {
    /// Whether undo stops just before this.
    pub(super) fn starts_turn(&self) -> bool {
        !matches!(self, Self::Steer(None) | Self::LetGo | Self::Autopilot(false))
    }

    /// Whether a score made after this is marked as assisted.
    pub(super) fn is_aid(&self) -> bool {
        matches!(self, Self::Autopilot(true) | Self::SetCell { .. } | Self::SetRegister { .. })
    }

    /// Whether only a program that is still going can take this.
    pub(super) fn is_for_the_program(&self) -> bool {
        matches!(self, Self::Line(_) | Self::Bytes(_) | Self::Numbers(_) | Self::Walk(_))
    }

    pub(super) fn footprint(&self) -> usize {
        size_of::<Self>()
            + match self {
                Self::Line(text) => text.len(),
                Self::Bytes(bytes) => bytes.len(),
                Self::Numbers(numbers) => size_of_val(&numbers[..]),
                Self::Walk(route) => route.iter().map(|exit| size_of_val(exit) + exit.len()).sum(),
                _ => 0,
            }
    }
}
