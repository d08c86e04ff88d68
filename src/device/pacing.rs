//! The difficulty setting of a real-time game.

use serde::{Deserialize, Serialize};

/// An easier pace compares lower.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Pacing {
    Gentle,
    #[default]
    Sporting,
    Original,
}

impl Pacing {
    pub(crate) const ALL: [Self; 3] = [Self::Gentle, Self::Sporting, Self::Original];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Gentle => "Gentle",
            Self::Sporting => "Sporting",
            Self::Original => "Original",
        }
    }
}
