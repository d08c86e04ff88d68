//! What the player has learnt by dying.

use serde::{Deserialize, Serialize};

use super::map::Room;
use super::reply::is_name;
use crate::device::Device;

const MOST_HAZARDS: usize = 256;

/// An exit or an item that ended the game.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct Hazard {
    /// A likeness, since a room's place on the map depends on the order of play.
    pub(super) room: Room,
    pub(super) name: String,
}

impl Hazard {
    pub(super) fn is_sound(&self) -> bool {
        self.room.is_sound(0) && is_name(&self.name)
    }
}

/// This is kept beside the timeline, not in it, so that undoing a death does not forget its cause.
/// It changes only what is shown, never the run.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(transparent)]
pub(crate) struct Hindsight {
    hazards: Vec<Hazard>,
}

impl Hindsight {
    pub(crate) fn learn_from(&mut self, device: &Device) {
        if let Some(hazard) = device.adventure().and_then(|game| game.cause_of_death.as_ref()) {
            self.add(hazard);
        }
    }

    pub(crate) fn absorb(&mut self, other: &Self) {
        other.hazards.iter().for_each(|hazard| self.add(hazard));
    }

    /// Marks the hazards on a view's map.
    pub(crate) fn annotate(&self, view: &mut Device) {
        let Device::Console(console) = view else { return };
        for hazard in &self.hazards {
            if let Some(room) = console.adventure.map.find_mut(&hazard.room) {
                room.deadly.push(hazard.name.clone());
            }
        }
    }

    pub(crate) fn is_sound(&self) -> bool {
        self.hazards.len() <= MOST_HAZARDS && self.hazards.iter().all(Hazard::is_sound)
    }

    fn add(&mut self, hazard: &Hazard) {
        let known = |other: &Hazard| other.name == hazard.name && other.room.is(&hazard.room);
        if self.hazards.len() < MOST_HAZARDS && !self.hazards.iter().any(known) {
            self.hazards.push(hazard.clone());
        }
    }
}
