//! The list of peripherals.

use std::ops::{Deref, DerefMut};

use serde::{Deserialize, Serialize};

use super::adventure::{Adventure, Hindsight};
use super::{Input, Model, Options, Peripheral, Profile, Rack, Trial};
use super::{amps, arcade, beam, camera, console, droid, guide, hull, network, numbers, spring};

macro_rules! peripherals {
    ($($name:literal => $variant:ident($type:ty),)*) => {
        /// Which peripheral, without its state.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
        pub(crate) enum DeviceKind {
            $(#[serde(rename = $name)] $variant,)*
        }

        /// One peripheral, with its state.
        #[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
        pub(crate) enum Device {
            $(#[serde(rename = $name)] $variant(Box<$type>),)*
        }

        impl DeviceKind {
            pub(crate) const ALL: &[Self] = &[$(Self::$variant),*];

            pub(crate) fn name(self) -> &'static str {
                match self { $(Self::$variant => $name,)* }
            }

            pub(crate) fn profile(self) -> Profile {
                match self { $(Self::$variant => <$type>::PROFILE,)* }
            }

            pub(super) fn recognises(self, opening: &Trial) -> bool {
                match self { $(Self::$variant => <$type>::recognises(opening),)* }
            }

            pub(crate) fn build(self, options: &Options) -> Device {
                match self { $(Self::$variant => Device::$variant(Box::new(<$type>::new(options))),)* }
            }
        }

        impl Device {
            pub(crate) fn kind(&self) -> DeviceKind {
                match self { $(Self::$variant(_) => DeviceKind::$variant,)* }
            }
        }

        impl Deref for Device {
            type Target = dyn Peripheral;

            fn deref(&self) -> &Self::Target {
                match self { $(Self::$variant(device) => &**device,)* }
            }
        }

        impl DerefMut for Device {
            fn deref_mut(&mut self) -> &mut Self::Target {
                match self { $(Self::$variant(device) => &mut **device,)* }
            }
        }
    };
}

// The first that recognises a program gets it, so the particular stand before the general.
peripherals! {
    "arcade" => Arcade(arcade::Arcade),
    "camera" => Camera(camera::Camera),
    "spring" => Spring(spring::Spring),
    "console" => Console(console::Console),
    "hull" => Hull(hull::Hull),
    "droid" => Droid(droid::Droid),
    "network" => Network(network::Network),
    "amps" => Amps(amps::Amps),
    "beam" => Beam(beam::Beam),
    "numbers" => Numbers(numbers::Numbers),
}

impl Device {
    pub(crate) fn has_autopilot(&self) -> bool {
        self.kind().profile().autopilot.is_some() && self.situation().suits_autopilot
    }

    /// Whether its program could be one that reads typed lines until they end.
    pub(crate) fn may_read_to_the_end(&self) -> bool {
        self.kind().profile().medium != super::Medium::Picture && self.adventure().is_none()
    }

    /// `None` until the program has shown itself to be one.
    pub(crate) fn adventure(&self) -> Option<&Adventure> {
        match self {
            Self::Console(console) => console.adventure(),
            _ => None,
        }
    }

    pub(super) fn arcade(&self) -> Option<&arcade::Arcade> {
        match self {
            Self::Arcade(arcade) => Some(arcade),
            _ => None,
        }
    }

    /// Whole lines that `start` could become.
    pub(crate) fn completions(&self, start: &str) -> Vec<String> {
        self.adventure().map(|game| game.vocabulary().completions(start)).unwrap_or_default()
    }

    /// How many turns a player's line asks to undo, if it is not for the program.
    pub(crate) fn undo_count(&self, line: &str) -> Option<u64> {
        self.adventure()?.undo_count(line)
    }

    /// The input that a player's line stands for. It is asked of a view, which knows what is deadly.
    pub(crate) fn expand(&self, line: String, rack: &Rack) -> Result<Input, String> {
        match self {
            Self::Console(console) => console.expand(line, rack.machine()),
            _ => Ok(Input::Line(line)),
        }
    }

    pub(crate) fn has_hints(&self) -> bool {
        self.adventure().is_some_and(guide::knows)
    }

    /// Whether a hint that was of use `before` is of none now.
    pub(crate) fn has_outgrown(&self, hint: &str, before: &Self) -> bool {
        let games = before.adventure().zip(self.adventure());
        games.is_some_and(|(before, now)| guide::has_moved_on(hint, before, now))
    }

    /// Notes what undo must not make the player forget.
    pub(crate) fn teach(&self, hindsight: &mut Hindsight) {
        self.adventure().into_iter().for_each(|game| game.teach(hindsight));
    }

    /// A copy that is ready to be drawn.
    pub(crate) fn view(&self, rack: &Rack, hindsight: &Hindsight) -> Self {
        let mut view = self.clone();
        view.prepare_view(rack);
        if let Self::Console(console) = &mut view {
            console.adventure.recall(hindsight);
        }
        view
    }
}

impl DeviceKind {
    pub(crate) fn from_name(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|kind| kind.name() == name)
    }
}
