//! Snapshots plus a log of inputs: enough to rebuild any moment of a run.

use imbl::Vector;
use serde::{Deserialize, Serialize};

use super::moment::Moment;
use super::world::{RunContext, RunEnd, World};
use crate::device::{Device, Input};

/// Snapshots and log together stay within 256 MiB.
const MAX_SNAPSHOT_BYTES: usize = 192 << 20;
const MAX_LOG_BYTES: usize = 48 << 20;
const MAX_SNAPSHOTS: usize = 1024;
/// Snapshots are about a millisecond of replay apart.
const USUAL_WORK_BETWEEN_SNAPSHOTS: u64 = 250_000;
const SPARSE_WORK_BETWEEN_SNAPSHOTS: u64 = 50_000_000;
/// Keeps copying to a few percent of running, however large the world is.
const WORK_PER_SNAPSHOT_BYTE: u64 = 8;

/// An input, and the clock just before it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct LogEntry {
    pub(crate) clock: u64,
    pub(crate) input: Input,
}

pub(super) struct Timeline {
    /// The earliest moment that can still be reached.
    first: World,
    /// Later moments, in order. They are only a cache: any of them may go.
    snapshots: Vec<World>,
    snapshot_bytes: usize,
    log: Vector<LogEntry>,
    log_bytes: usize,
    /// The clocks of the entries that start turns.
    turns: Vector<u64>,
    end: Moment,
    work_since_snapshot: u64,
    least_work_between_snapshots: u64,
}

impl Timeline {
    pub(super) fn new(first: World) -> Self {
        Self {
            end: first.now,
            first,
            snapshots: Vec::new(),
            snapshot_bytes: 0,
            log: Vector::new(),
            log_bytes: 0,
            turns: Vector::new(),
            work_since_snapshot: 0,
            least_work_between_snapshots: USUAL_WORK_BETWEEN_SNAPSHOTS,
        }
    }

    /// The timeline that leads from `first` through `current` to `end`.
    pub(super) fn restore(
        first: World,
        log: Vector<LogEntry>,
        current: &World,
        end: Moment,
    ) -> Self {
        let mut timeline = Self::new(first);
        for entry in log {
            timeline.append(entry);
        }
        timeline.end = end;
        timeline.take_snapshot(current, current.now.clock);
        timeline
    }

    pub(super) fn keep_few_snapshots(&mut self, few: bool) {
        self.least_work_between_snapshots =
            if few { SPARSE_WORK_BETWEEN_SNAPSHOTS } else { USUAL_WORK_BETWEEN_SNAPSHOTS };
    }

    pub(super) fn first(&self) -> &World {
        &self.first
    }

    pub(super) fn worlds_mut(&mut self) -> impl Iterator<Item = &mut World> {
        self.snapshots.iter_mut().chain([&mut self.first])
    }

    pub(super) fn end(&self) -> Moment {
        self.end
    }

    pub(super) fn turns(&self) -> &Vector<u64> {
        &self.turns
    }

    /// How many turns began before `clock`.
    pub(super) fn turns_before(&self, clock: u64) -> usize {
        self.turns.binary_search(&clock).unwrap_or_else(|index| index)
    }

    /// The end of the timeline, if there is no such turn.
    pub(super) fn moment_before_turn(&self, index: usize) -> Moment {
        self.turns.get(index).copied().map_or(Moment::LAST_VALID, Moment::at_clock)
    }

    pub(super) fn last_turn(&self) -> Option<&Input> {
        self.log.get(self.entries_before(*self.turns.last()?)).map(|entry| &entry.input)
    }

    pub(super) fn input_at(&self, clock: u64) -> Option<&Input> {
        let entry = self.log.get(self.entries_before(clock))?;
        (entry.clock == clock).then_some(&entry.input)
    }

    pub(super) fn log_before(&self, clock: u64) -> Vector<LogEntry> {
        self.log.take(self.entries_before(clock))
    }

    pub(super) fn has_edit_between(&self, start: u64, end: u64) -> bool {
        let mut entries =
            (self.entries_before(start)..self.entries_before(end)).map(|at| &self.log[at]);
        entries.any(|entry| entry.input.is_edit())
    }

    /// The stored moment nearest before `goal`.
    pub(super) fn snapshot_before(&self, goal: Moment) -> &World {
        let usable = self.snapshots.partition_point(|snapshot| snapshot.now.leads_to(goal));
        self.snapshots[..usable].last().unwrap_or(&self.first)
    }

    /// Forgets everything after `now`.
    pub(super) fn cut(&mut self, now: Moment) {
        if now.clock >= self.end.clock {
            return;
        }
        let forgotten = self.log.split_off(self.entries_before(now.clock));
        self.log_bytes -= forgotten.iter().map(|entry| entry.input.footprint()).sum::<usize>();
        self.turns.truncate(self.turns_before(now.clock));
        self.snapshots.retain(|snapshot| snapshot.now.clock <= now.clock);
        self.recount_snapshot_bytes();
        self.end = now;
    }

    /// Logs an input that was applied at `before` and led to `world`.
    pub(super) fn record(&mut self, before: Moment, input: Input, world: &World) {
        self.cut(before);
        self.append(LogEntry { clock: before.clock, input });
        self.end = world.now;
        if self.log_bytes > MAX_LOG_BYTES {
            self.forget_oldest(world);
        }
    }

    /// Records that `work` was spent to reach `world`, and takes a snapshot when one is due.
    pub(super) fn record_work(&mut self, world: &World, work: u64, focus: u64) {
        if world.now.clock > self.end.clock {
            self.end = world.now;
        }
        self.work_since_snapshot += work;
        if self.work_since_snapshot >= self.least_work_between_snapshots
            && self.work_since_snapshot >= WORK_PER_SNAPSHOT_BYTE * self.snapshot_cost(world) as u64
        {
            self.take_snapshot(world, focus);
        }
    }

    /// Runs `world` toward `goal` with the logged inputs, never past the end.
    /// [`RunEnd::Stopped`] means that the log does not fit the program's behaviour.
    pub(super) fn replay(
        &self,
        world: &mut World,
        goal: Moment,
        work: &mut u64,
        context: &mut RunContext,
    ) -> RunEnd {
        let last_clock = goal.clock.min(self.end.clock);
        let mut index = self.entries_before(world.now.clock);
        loop {
            let next = self.log.get(index).filter(|entry| entry.clock < last_clock);
            let clock = next.map_or(last_clock, |entry| entry.clock);
            let end = world.run(Moment { clock, ..goal }, work, context);
            let due =
                end == RunEnd::Arrived && world.now.clock == clock && world.now.ticks < goal.ticks;
            let Some(entry) = next.filter(|_| due) else { return end };
            if world.apply(&entry.input, context).is_err() {
                return RunEnd::Stopped;
            }
            index += 1;
        }
    }

    /// Replaces the peripheral in a timeline in which it has had no input and at most one output.
    pub(super) fn replace_device(&mut self, unused: Device, present: &World) {
        (self.first.device, self.end) = (unused, present.now);
        self.drop_snapshots();
        self.take_snapshot(present, present.now.clock);
    }

    /// Frees the snapshots, for a game that is no longer the current one.
    pub(super) fn drop_snapshots(&mut self) {
        (self.snapshots, self.snapshot_bytes) = (Vec::new(), 0);
    }

    fn recount_snapshot_bytes(&mut self) {
        let earlier = [&self.first].into_iter().chain(&self.snapshots);
        self.snapshot_bytes =
            self.snapshots.iter().zip(earlier).map(|(a, b)| a.footprint_beyond(b)).sum();
    }

    fn entries_before(&self, clock: u64) -> usize {
        self.log.binary_search_by_key(&clock, |entry| entry.clock).unwrap_or_else(|index| index)
    }

    fn append(&mut self, entry: LogEntry) {
        self.log_bytes += entry.input.footprint();
        if entry.input.starts_turn() {
            self.turns.push_back(entry.clock);
        }
        self.log.push_back(entry);
    }

    fn snapshot_cost(&self, world: &World) -> usize {
        world.footprint_beyond(self.snapshot_before(Moment::at_clock(world.now.clock)))
    }

    /// Takes a snapshot. If there are too many, those nearest to the clock `focus` stay.
    pub(super) fn take_snapshot(&mut self, world: &World, focus: u64) {
        self.work_since_snapshot = 0;
        let place = self.snapshots.binary_search_by_key(&world.now.clock, |kept| kept.now.clock);
        if let Err(index) = place
            && world.footprint() <= MAX_SNAPSHOT_BYTES / 2
        {
            self.snapshot_bytes += self.snapshot_cost(world);
            self.snapshots.insert(index, world.clone());
        }
        if self.snapshots.len() > MAX_SNAPSHOTS || self.snapshot_bytes > MAX_SNAPSHOT_BYTES {
            self.thin_out(focus);
        }
    }

    /// Drops snapshots until each gap is proportional to its distance from `focus`. A short seek
    /// then stays quick however long the run is.
    fn thin_out(&mut self, focus: u64) {
        let mut share = 256;
        while self.snapshots.len() > MAX_SNAPSHOTS * 3 / 4
            || self.snapshot_bytes > MAX_SNAPSHOT_BYTES / 4 * 3
        {
            let mut previous = self.first.now.clock;
            self.snapshots.retain(|snapshot| {
                let clock = snapshot.now.clock;
                let wanted = share > 0 && clock - previous >= clock.abs_diff(focus) / share;
                previous = if wanted { clock } else { previous };
                wanted
            });
            self.recount_snapshot_bytes();
            share = share * 3 / 4;
        }
    }

    /// Moves the start of the timeline forward, which drops at least the older half of the log.
    fn forget_oldest(&mut self, current: &World) {
        let middle = self.log[self.log.len() / 2].clock;
        let later = self.snapshots.partition_point(|snapshot| snapshot.now.clock <= middle);
        self.first = self.snapshots.get(later).unwrap_or(current).clone();
        let start = self.first.now.clock;
        self.snapshots.retain(|snapshot| snapshot.now.clock > start);
        self.recount_snapshot_bytes();
        self.log = self.log.skip(self.entries_before(start));
        self.log_bytes = self.log.iter().map(|entry| entry.input.footprint()).sum();
        self.turns = self.turns.skip(self.turns_before(start));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::device::{DeviceKind, Options};
    use crate::vm::{Int, Kind, Machine};

    fn world(cells: usize) -> World {
        let machine = Machine::new(Kind::Intcode, &vec![Int::from(99); cells]).unwrap();
        World::new(&machine, DeviceKind::Numbers.build(&Options::default()))
    }

    #[test]
    fn a_long_run_keeps_recent_snapshots_dense_and_the_whole_within_bounds() {
        let mut world = world(40_000);
        let mut timeline = Timeline::new(world.clone());
        for _ in 0..3000 {
            world.now.clock += 1000;
            timeline.record_work(&world, u64::from(u32::MAX), world.now.clock);
            assert!(timeline.snapshot_bytes <= MAX_SNAPSHOT_BYTES);
        }
        let gap_before =
            |clock| clock - timeline.snapshot_before(Moment::at_clock(clock)).now.clock;
        assert_eq!(gap_before(2_990_000), 0);
        assert!(gap_before(1_500_000) < 100_000);
    }

    #[test]
    fn an_overlong_log_loses_its_oldest_entries() {
        let mut world = world(1);
        let mut timeline = Timeline::new(world.clone());
        for _ in 0..100 {
            let before = world.now;
            world.now.clock += 1;
            timeline.record(before, Input::Bytes(vec![0; 1 << 20]), &world);
            timeline.record_work(&world, u64::from(u32::MAX), world.now.clock);
            assert!(timeline.log_bytes <= MAX_LOG_BYTES);
        }
        assert_eq!(timeline.turns().front(), Some(&timeline.first().now.clock));
        assert!(timeline.turns().len() > 20);
    }
}
