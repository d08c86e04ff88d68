//! A memory limit that is given to a game under way. It is logged, so the past replays as it did.

use super::world::RunContext;
use super::{Change, Game, Moment, Monitor};
use crate::device::{DeviceOutput, Input};

impl Game {
    /// Sets the limit for all play from now on, even from an earlier moment.
    pub(in crate::runtime) fn set_memory_limit(&mut self, bytes: u64) {
        self.setup.later_memory_limit = Some(bytes);
        // Logging it now would cut off what can be redone.
        if !self.has_future() {
            self.log_memory_limit(&mut Change::default());
        }
    }

    /// Called before playing on, since the present may lie before the limit was logged.
    pub(super) fn log_memory_limit(&mut self, change: &mut Change) {
        let Some(bytes) = self.setup.later_memory_limit else { return };
        let (before, input) = (self.world.now, Input::MemoryLimit(bytes));
        let (output, monitor) = (&mut DeviceOutput::default(), &mut Monitor::default());
        let context = &mut RunContext { boot: &self.boot, output, monitor };
        if before.clock < Moment::NEVER.clock && self.world.apply(&input, context).is_ok() {
            self.cut_after(before, change);
            self.timeline.record(before, input, &self.world);
        }
    }
}
