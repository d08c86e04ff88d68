//! The peripherals, as plain data that can be cloned and saved: protocol, readouts and autopilot.

pub(crate) mod adventure;
pub(crate) mod amps;
pub(crate) mod arcade;
pub(crate) mod beam;
mod bus;
pub(crate) mod camera;
pub(crate) mod console;
pub(crate) mod droid;
pub(crate) mod film;
pub(crate) mod grid;
pub(crate) mod hull;
mod letters;
pub(crate) mod network;
pub(crate) mod numbers;
mod peripheral;
pub(crate) mod spring;
#[cfg(test)]
mod tests;
pub(crate) mod transcript;
mod trial;

use std::ops::{Deref, DerefMut};

use serde::{Deserialize, Serialize};

pub(crate) use bus::{Bus, Cue, Outbox, Rack};
pub(crate) use peripheral::{
    Deadline, Flow, Options, Outcome, PICTURE_LIMIT, Peripheral, Profile, Refusal, Speed, Switch,
    json_integer,
};
use trial::Trial;

use crate::vm::{Kind, Machine};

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
                match self { $(Self::$variant => <$type>::profile(),)* }
            }

            fn recognises(self, opening: &Trial) -> bool {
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
        self.kind().profile().autopilot.is_some() && self.suits_autopilot()
    }
}

impl DeviceKind {
    pub(crate) fn from_name(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|kind| kind.name() == name)
    }

    /// Finds the peripheral that a program speaks to by running throw-away copies of it.
    pub(crate) fn guess(machine: &Machine) -> Self {
        if machine.kind() == Kind::Synacor {
            return Self::Console;
        }
        let opening = Trial::open(machine);
        Self::ALL.iter().copied().find(|kind| kind.recognises(&opening)).unwrap_or(Self::Numbers)
    }
}
