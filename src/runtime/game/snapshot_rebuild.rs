//! Keeps undo quick after a long game is loaded, since a save holds almost no snapshots.

use super::timeline::Timeline;
use super::world::World;

/// A shorter timeline replays from its start quickly enough.
const MAX_TURNS_TO_REPLAY: usize = 1000;
/// How many turns can be undone at once after a save is opened.
const TURNS_AFTER_CHECKPOINT: usize = 100;
const LARGEST_CHECKPOINT: usize = 32 << 20;
const MAX_REBUILD_WORK: u64 = 10_000_000_000;

/// The one snapshot that a save of `current` should hold, if any.
pub(super) fn checkpoint<'a>(timeline: &'a Timeline, current: &World) -> Option<&'a World> {
    let turns = timeline.turns_before(current.now.clock);
    (turns > MAX_TURNS_TO_REPLAY)
        .then(|| {
            timeline.snapshot_before(timeline.moment_before_turn(turns - TURNS_AFTER_CHECKPOINT))
        })
        .filter(|world| {
            world.now != timeline.first().now && world.footprint() <= LARGEST_CHECKPOINT
        })
}

/// A replay from the start, run in idle time, that rebuilds the snapshots.
pub(super) struct SnapshotRebuild {
    pub(super) world: World,
    work_left: u64,
}

impl SnapshotRebuild {
    pub(super) fn if_needed(timeline: &Timeline) -> Option<Self> {
        (timeline.turns().len() > MAX_TURNS_TO_REPLAY)
            .then(|| Self { world: timeline.first().clone(), work_left: MAX_REBUILD_WORK })
    }

    /// `None` once its work limit is used up, or its world is older than the start of the timeline.
    pub(super) fn after_work(self, work: u64, timeline: &Timeline) -> Option<Self> {
        let work_left = self.work_left.checked_sub(work)?;
        (self.world.now.clock >= timeline.first().now.clock).then_some(Self { work_left, ..self })
    }
}
