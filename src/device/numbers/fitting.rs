//! What the teletype is fitted with for a puzzle that uses only numbers.

use serde::{Deserialize, Serialize};

use super::buttons::Buttons;
use super::dials::Dials;
use crate::vm::{Int, Kind, Machine};

/// In cells: several times the largest puzzle input. Nothing larger is copied to be tried.
pub(crate) const LARGEST_PUZZLE: u64 = 1 << 14;

/// A save from before there were fittings has none for good, so that its log replays as it did.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Fitting {
    #[default]
    None,
    /// Until it is first switched on.
    Undecided,
    Dials(Dials),
    Buttons(Buttons),
}

impl Fitting {
    pub(crate) fn for_program(boot: &Machine) -> Self {
        if boot.kind() != Kind::Intcode || boot.extent() > LARGEST_PUZZLE {
            return Self::None;
        }
        let buttons = || Buttons::fitted_to(boot).map(Self::Buttons);
        Dials::fitted_to(boot).map(Self::Dials).or_else(buttons).unwrap_or_default()
    }

    pub(crate) fn answers(&self) -> [Option<Int>; 2] {
        match self {
            Self::None | Self::Undecided => [None, None],
            Self::Dials(dials) => dials.answers(),
            Self::Buttons(buttons) => buttons.results.clone(),
        }
    }
}
