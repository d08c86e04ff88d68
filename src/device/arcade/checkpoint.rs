//! The moment that the cabinet goes back to after a miss. The rack keeps the machine's part of it.

use serde::{Deserialize, Serialize};

use super::screen::Screen;
use super::{Arcade, Pose};
use crate::device::{Bus, Outcome, Refusal};
use crate::vm::Int;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Checkpoint {
    screen: Screen,
    score_reached: Int,
}

impl Checkpoint {
    pub(super) fn is_valid(&self) -> bool {
        self.screen.is_valid()
    }
}

impl Arcade {
    pub(in crate::device) fn has_checkpoint(&self) -> bool {
        self.checkpoint.is_some()
    }

    pub(super) fn set_checkpoint(&mut self, bus: &mut Bus) -> Outcome {
        Refusal::unless(self.is_between_ticks())?;
        let (screen, score_reached) = (self.screen.clone(), self.score_reached.clone());
        self.checkpoint = Some(Checkpoint { screen, score_reached });
        bus.set_checkpoint();
        Ok(())
    }

    /// The ticks, the time and the tally do not go back.
    pub(super) fn restore_checkpoint(&mut self, bus: &mut Bus) -> Outcome {
        let checkpoint = self.checkpoint.clone().filter(|_| self.is_between_ticks());
        let Checkpoint { screen, score_reached } = checkpoint.ok_or(Refusal::Ignored)?;
        bus.restore_checkpoint()?;
        (self.pose, self.pose_before) = (Pose::of(&screen), Pose::of(&screen));
        (self.screen, self.score_reached, self.last_read) = (screen, score_reached, 0);
        self.broken_blocks.clear();
        Ok(())
    }
}
