//! The list of peripherals, from which [`DeviceKind`] and [`Device`] are generated.

use std::ops::{Deref, DerefMut};

use serde::{Deserialize, Serialize};

use super::adventure::PlayerKnowledge;
use super::{Model, Options, Peripheral, Profile, Rack, Trial};
use super::{amps, arcade, beam, camera, console, droid, hull, network, numbers, spring};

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

            pub(super) fn recognises(self, trial: &Trial) -> bool {
                match self { $(Self::$variant => <$type>::recognises(trial),)* }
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

// Detection picks the first match, so specific peripherals come before general ones.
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

    /// Whether the program might read lines until the end of its input.
    pub(crate) fn may_read_until_eof(&self) -> bool {
        self.kind().profile().medium != super::Medium::Picture
            && !self.situation().is_text_adventure
    }

    /// A copy that is ready to be drawn.
    pub(crate) fn view(&self, rack: &Rack, knowledge: &PlayerKnowledge) -> Self {
        let mut view = self.clone();
        view.prepare_view(rack);
        view.apply_knowledge(knowledge);
        view
    }
}

impl DeviceKind {
    pub(crate) fn from_name(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|kind| kind.name() == name)
    }
}
