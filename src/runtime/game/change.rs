//! What running a game, or giving it an input, has discarded or ended.

use super::{Game, Moment, Save};

/// Undone play is autosaved before it is discarded if it is at least this many turns and a quarter
/// of all turns, or likewise in ticks.
const MANY_TURNS: usize = 10;
const MANY_TICKS: u64 = 100;

#[derive(Default)]
#[must_use]
pub(in crate::runtime) struct Change {
    pub(in crate::runtime) cut: Option<Box<Cut>>,
    pub(in crate::runtime) before_restart: Option<Box<Save>>,
    /// The game has just ended with a score.
    pub(in crate::runtime) has_ended: bool,
}

/// The game has continued from a past moment, which discards the rest of its timeline.
pub(in crate::runtime) struct Cut {
    /// The clock at that moment.
    pub(in crate::runtime) at: u64,
    /// A save of the timeline before the cut. Its current world is the latest snapshot.
    pub(in crate::runtime) save: Save,
    pub(in crate::runtime) is_much_play: bool,
}

impl Game {
    /// Called whenever the world has moved on from `fork`.
    pub(super) fn cut_after(&mut self, fork: Moment, change: &mut Change) {
        self.changes += 1;
        if fork.clock >= self.end().clock {
            return;
        }
        let save = self.save_of(self.snapshot_before(Moment::NEVER), self.end());
        change.cut =
            Some(Cut { at: fork.clock, save, is_much_play: self.has_much_play_after(fork) }.into());
        self.rebuild.take_if(|rebuild| rebuild.world.now.clock > fork.clock);
        self.marks = self.marks.until(fork);
        self.aid = self.aid_until(fork);
        self.timeline.cut(fork);
    }

    fn has_much_play_after(&self, fork: Moment) -> bool {
        let (turns, ticks) = (self.timeline.turns().len(), self.end().ticks);
        let later_turns = turns - self.turns_before(fork.clock);
        let later_ticks = ticks.saturating_sub(fork.ticks);
        // A game with no turns was only watched, and would come out the same again.
        let counts_ticks = turns > 0 && !self.span().in_turns;
        later_turns >= MANY_TURNS.max(turns / 4)
            || counts_ticks && later_ticks >= MANY_TICKS.max(ticks / 4)
    }
}
