//! The adventures that Intcade knows by name.

use super::{challenge, lighthouse};
use crate::device::adventure::{Adventure, Code};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum KnownGame {
    Challenge,
    Lighthouse,
    Ship,
}

impl KnownGame {
    pub(crate) fn of(game: &Adventure) -> Option<Self> {
        match game {
            _ if game.is_day_25() => Some(Self::Ship),
            _ if challenge::recognises(game) => Some(Self::Challenge),
            _ => lighthouse::recognises(game).then_some(Self::Lighthouse),
        }
    }

    pub(crate) fn title(self) -> &'static str {
        match self {
            Self::Challenge => "The Synacor Challenge",
            Self::Lighthouse => "Farthing Light",
            Self::Ship => "The ship of day 25",
        }
    }

    /// How many codes the game prints in all.
    pub(crate) fn codes(self) -> usize {
        match self {
            Self::Challenge | Self::Lighthouse => 7,
            Self::Ship => 1,
        }
    }
}

/// Whether a line says that the game is won.
pub(in crate::device) fn is_finale(line: &str) -> bool {
    challenge::is_finale(line) || line.starts_with("THE END") || Code::is_password_in(line)
}
