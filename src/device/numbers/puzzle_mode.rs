//! The extra controls that the teletype has for the puzzles of days 2, 5 and 9.

use serde::{Deserialize, Serialize};

use super::buttons::Buttons;
use super::dials::Dials;
use crate::vm::{Int, Kind, Machine};

/// The size in cells above which a program is not tried as a puzzle. It is several times the
/// largest real input.
pub(crate) const MAX_PUZZLE_CELLS: u64 = 1 << 14;

/// An older save without this field stays in `None`, so that its log replays as it did.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum PuzzleMode {
    #[default]
    None,
    /// The mode is chosen at power on.
    Undecided,
    Dials(Dials),
    Buttons(Buttons),
}

impl PuzzleMode {
    pub(crate) fn for_program(boot: &Machine) -> Self {
        if boot.kind() != Kind::Intcode || boot.extent() > MAX_PUZZLE_CELLS {
            return Self::None;
        }
        let buttons = || Buttons::detect(boot).map(Self::Buttons);
        Dials::detect(boot).map(Self::Dials).or_else(buttons).unwrap_or_default()
    }

    pub(crate) fn answers(&self) -> [Option<Int>; 2] {
        match self {
            Self::None | Self::Undecided => [None, None],
            Self::Dials(dials) => dials.answers(),
            Self::Buttons(buttons) => buttons.results.clone(),
        }
    }
}
