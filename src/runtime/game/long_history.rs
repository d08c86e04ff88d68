//! Keeps going back quick in a long history that came from a save, which holds no snapshots.

use super::timeline::Timeline;
use super::world::World;

/// A shorter history is replayed from its start before anyone notices.
const MOST_TURNS_TO_REPLAY: usize = 1000;
/// How many turns can be undone at once after a save is opened.
const TURNS_AFTER_CHECKPOINT: usize = 100;
const LARGEST_CHECKPOINT: usize = 32 << 20;
const MOST_REFILLING: u64 = 10_000_000_000;

/// The one snapshot that a save of `current` should hold, if any.
pub(super) fn checkpoint<'a>(timeline: &'a Timeline, current: &World) -> Option<&'a World> {
    let turns = timeline.turns_before(current.now.clock);
    (turns > MOST_TURNS_TO_REPLAY)
        .then(|| timeline.start_for(timeline.moment_before_turn(turns - TURNS_AFTER_CHECKPOINT)))
        .filter(|world| {
            world.now != timeline.first().now && world.footprint() <= LARGEST_CHECKPOINT
        })
}

/// A replay from the start, done in idle time, that makes the other snapshots again.
pub(super) struct Refill {
    pub(super) world: World,
    work_left: u64,
}

impl Refill {
    pub(super) fn if_needed(timeline: &Timeline) -> Option<Self> {
        (timeline.turns().len() > MOST_TURNS_TO_REPLAY)
            .then(|| Self { world: timeline.first().clone(), work_left: MOST_REFILLING })
    }

    /// `None` once its allowance is spent, or the timeline has forgotten where it has got to.
    pub(super) fn spend(self, work: u64, timeline: &Timeline) -> Option<Self> {
        let work_left = self.work_left.checked_sub(work)?;
        (self.world.now.clock >= timeline.first().now.clock).then_some(Self { work_left, ..self })
    }
}
