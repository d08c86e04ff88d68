//! What the player has left ahead by going back, and how much playing on would lose of it.

use super::moment::Moment;
use super::ruler::Ruler;
use super::timeline::Timeline;
use super::world::World;

/// A stretch is much play if it has this many turns or ticks, and a quarter of all.
const MANY_TURNS: usize = 10;
const MANY_TICKS: u64 = 100;

#[derive(Default)]
pub(super) struct Future {
    /// The end of the history, while the player has gone back from there.
    pub(super) furthest: Option<World>,
    /// Where the player was before they went back past an edit.
    left_at: Option<Moment>,
}

impl Future {
    pub(super) fn note_leaving(&mut self, world: &World, timeline: &Timeline) {
        self.left_at = self.moment_with_edit(world.now, timeline).or(Some(world.now));
        if world.now == timeline.end() {
            self.furthest = Some(world.clone());
        }
    }

    /// Where the player was, if an edit lies between `now` and there.
    pub(super) fn moment_with_edit(&self, now: Moment, timeline: &Timeline) -> Option<Moment> {
        self.left_at.filter(|left| timeline.has_edit_between(now.clock, left.clock))
    }

    pub(super) fn forget_edit(&mut self) {
        self.left_at = None;
    }
}

pub(super) fn has_much_play_after(fork: Moment, timeline: &Timeline, present: &World) -> bool {
    let (turns, ticks) = (timeline.turns().len(), timeline.end().ticks);
    let later_turns = turns - timeline.turns_before(fork.clock);
    let later_ticks = ticks.saturating_sub(fork.ticks);
    // What had no turns was only watched, and comes out the same again.
    let counts_ticks = turns > 0 && !Ruler::new(timeline, present).span().in_turns;
    later_turns >= MANY_TURNS.max(turns / 4)
        || counts_ticks && later_ticks >= MANY_TICKS.max(ticks / 4)
}
