//! The peripherals, as plain data that can be cloned and saved: protocol, readouts and autopilot.

pub(crate) mod adventure;
pub(crate) mod amps;
pub(crate) mod arcade;
pub(crate) mod beam;
mod bus;
pub(crate) mod camera;
mod coach;
pub(crate) mod console;
pub(crate) mod decimal;
pub(crate) mod droid;
pub(crate) mod film;
pub(crate) mod grid;
mod guess;
pub(crate) mod guide;
pub(crate) mod hull;
mod input;
mod kinds;
mod letters;
mod modulus;
pub(crate) mod network;
pub(crate) mod numbers;
pub(crate) mod options;
mod pacing;
mod peripheral;
pub(crate) mod puzzle;
mod report;
pub(crate) mod spring;
#[cfg(test)]
mod tests;
mod text;
pub(crate) mod transcript;
mod trial;

pub(crate) use arcade::assist_overlay::WaitReason;
pub(crate) use bus::{Bus, Cue, DeviceOutput, Rack};
pub(crate) use coach::{Coach, PaceSettings};
pub(crate) use decimal::json_integer;
pub(crate) use guess::{Doubt, Guess, Verdict, end_of_input};
pub(crate) use input::{Input, Outcome, Refusal, WalkStep};
pub(crate) use kinds::{Device, DeviceKind};
pub(crate) use options::Options;
pub(crate) use pacing::Pacing;
use peripheral::{Deadline, Model};
pub(crate) use peripheral::{Flow, Medium, PICTURE_LIMIT, Peripheral, Profile};
pub(crate) use report::{Report, Situation, Speed, Switch, TypingAid};
pub(crate) use trial::Trial;
