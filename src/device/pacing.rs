//! The difficulty setting of a real-time game.

use serde::{Deserialize, Serialize};

/// An easier pace compares lower.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Pacing {
    #[default]
    Gentle,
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

    pub(crate) fn key(self) -> char {
        match self {
            Self::Gentle => '1',
            Self::Sporting => '2',
            Self::Original => '3',
        }
    }

    pub(crate) fn describe(self) -> String {
        let about = match self {
            Self::Gentle => "time waits at the last moment",
            Self::Sporting => "time slows, but does not wait",
            Self::Original => "time never slows down",
        };
        format!("{} pace: {about}.", self.name())
    }
}
