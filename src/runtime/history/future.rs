//! Tracks the part of the timeline that the player has undone or rewound.

use crate::runtime::game::{Cut, Game, Moment, Save, World};

#[derive(Default)]
pub(super) struct Future {
    /// The world at the end of the timeline.
    end: Option<World>,
    /// Where the player was before they went back past an edit.
    left_at: Option<Moment>,
}

impl Future {
    /// Called just before the game jumps to another moment.
    pub(super) fn record_jump(&mut self, game: &Game) {
        self.left_at = self.moment_with_edit(game).or(Some(game.world().now));
        if !game.has_future() {
            self.end = Some(game.world().clone());
        }
    }

    /// Where the player was, if an edit lies between the present and there.
    pub(super) fn moment_with_edit(&self, game: &Game) -> Option<Moment> {
        self.left_at.filter(|left| game.has_edit_before(*left))
    }

    pub(super) fn forget_edit(&mut self) {
        self.left_at = None;
    }

    /// Whether `cut` has removed an edit that the player did not undo.
    pub(super) fn lost_edit_in(&self, cut: &Cut) -> bool {
        let clocks = cut.at..self.left_at.map_or(0, |left| left.clock);
        !clocks.is_empty()
            && cut
                .save
                .log
                .iter()
                .any(|entry| clocks.contains(&entry.clock) && entry.input.is_edit())
    }

    /// Moves a save of the whole timeline to its end, if the world there is known.
    pub(super) fn at_end(self, mut save: Save) -> Save {
        if let Some(world) = self.end {
            (save.current, save.end) = (world, None);
        }
        save
    }
}
