//! Moving by instructions, forward and back.

use crate::runtime::game::SLICE;
use crate::runtime::tap::Tap;
use crate::runtime::world::{Moment, Pause, World};
use crate::runtime::{Problem, Session, Status};

/// How many single instructions pass between two chances to break off.
const BETWEEN_REPORTS: u64 = 4096;
/// The most instructions that are replayed at once in search of one machine's.
const WIDEST_WINDOW: u64 = 1 << 20;
/// How far before a step back a snapshot is left, for the next ones to start from.
const FOOTHOLD: u64 = 250_000;

impl Session {
    /// Pauses, and runs `count` instructions or as far as a breakpoint. Where the past was
    /// stepped back over, it is replayed with its inputs and edits.
    pub(in crate::runtime) fn step(&mut self, count: u64) -> Result<(), Problem> {
        let start = self.game.world.now;
        self.paused = true;
        match self.one_of_several() {
            Some(machine) => self.step_one_machine(machine, count)?,
            None => _ = self.advance_to(start.steps.saturating_add(count))?,
        }
        if self.game.world.now.steps == start.steps { self.check_can_run() } else { Ok(()) }
    }

    pub(in crate::runtime) fn resume(&mut self) -> Result<(), Problem> {
        if self.status().has_ended() {
            return self.check_can_run();
        }
        self.paused = false;
        Ok(())
    }

    /// Pauses `count` instructions earlier, or at the start.
    pub(in crate::runtime) fn step_back(&mut self, count: u64) -> Result<(), Problem> {
        let (earliest, now) = (self.earliest_step(), self.game.world.now.steps);
        let step = match self.one_of_several() {
            Some(machine) => self.earlier_step_of(machine, count)?,
            None => (now > earliest).then(|| now.saturating_sub(count).max(earliest)),
        };
        self.pause_at(step.ok_or("there is no earlier instruction to go back to")?)
    }

    /// Pauses on the instruction that last wrote a cell, before it runs.
    pub(in crate::runtime) fn run_back_to_write(&mut self, address: u64) -> Result<(), Problem> {
        let mut tap = Tap { machine: Some(self.inspected_index()), ..Tap::default() };
        tap.probe.watches.insert(address);
        let (earliest, present) = (self.earliest_step(), self.game.world.now);
        let mut end = present;
        while end.steps > earliest {
            let mut world = self.game.timeline.start_for(Moment::at_clock(end.clock - 1)).clone();
            let (start, mut last_write, mut writes) = (world.now, None, 0);
            let done = (present.steps - end.steps) as f32 / (present.steps - earliest) as f32;
            loop {
                if writes % BETWEEN_REPORTS == 0 {
                    self.progress("Searching", done)?;
                }
                if self.replay(&mut world, Moment::at_clock(end.clock), &mut tap)? == Pause::Arrived
                {
                    break;
                }
                (last_write, writes) = (Some(world.now.steps - 1), writes + 1);
            }
            if let Some(step) = last_write.filter(|&step| step >= earliest) {
                return self.pause_at(step);
            }
            end = start;
        }
        Err(format!("the program has not written to {}", self.vocabulary().name_of(address)).into())
    }

    /// A copy of the world as it was just before instruction `step + 1`.
    pub(super) fn world_at(&mut self, step: u64) -> Result<World, Problem> {
        let mut world = self.game.timeline.start_for(Moment::at_step(step)).clone();
        self.replay(&mut world, Moment::at_step(step), &mut Tap::default())?;
        Ok(world)
    }

    /// Instructions do not lead back past a restart; undo does.
    pub(super) fn earliest_step(&self) -> u64 {
        self.game.world.began.steps.max(self.game.timeline.first().now.steps)
    }

    fn one_of_several(&self) -> Option<usize> {
        self.tap.machine.filter(|_| self.game.world.rack.machines().len() > 1)
    }

    fn pause_at(&mut self, step: u64) -> Result<(), Problem> {
        // A large machine has few snapshots, and one step back is seldom the last.
        let foothold = step.saturating_sub(FOOTHOLD);
        if self.game.timeline.start_for(Moment::at_step(foothold)).now.steps + FOOTHOLD < foothold {
            let world = self.world_at(foothold)?;
            self.game.timeline.keep(&world);
        }
        self.seek(Moment::at_step(step))?;
        self.paused = true;
        Ok(())
    }

    fn check_can_run(&self) -> Result<(), Problem> {
        Err(match self.status() {
            Status::Fault(cause) => format!("the program cannot go on: {cause}"),
            Status::Halted | Status::Finished => {
                "the program has ended: /back goes back".to_owned()
            }
            _ if self.game.world.now.steps >= self.step_limit() => {
                "--max-steps is reached".to_owned()
            }
            _ => format!("the program is waiting for {}", self.device().awaited()),
        }
        .into())
    }

    /// Returns whether it got there with nothing in the way.
    fn advance_to(&mut self, step: u64) -> Result<bool, Problem> {
        let (start, goal) =
            (self.game.world.now.steps, Moment::at_step(step.min(self.step_limit())));
        if self.game.world.now.clock < self.game.timeline.end().clock {
            let (mut world, mut tap) = (self.game.world.clone(), std::mem::take(&mut self.tap));
            let replayed = self.replay(&mut world, goal, &mut tap);
            self.tap = tap;
            let pause = replayed?;
            self.game.world = world;
            self.game.set_memoise(self.memoise);
            if let Pause::Hit(hit) = pause {
                self.stop_for(hit);
                return Ok(false);
            }
        }
        while self.game.world.now.clock == self.game.timeline.end().clock {
            match self.run_toward(goal, SLICE) {
                Pause::Arrived => break,
                Pause::Stopped | Pause::Hit(_) => return Ok(false),
                Pause::OutOfWork => {
                    let done =
                        (self.game.world.now.steps - start) as f32 / (step - start).max(1) as f32;
                    self.progress("Stepping", done)?;
                }
            }
        }
        Ok(self.game.world.now.steps == step)
    }

    /// The others run too, for as long as it takes.
    fn step_one_machine(&mut self, machine: usize, count: u64) -> Result<(), Problem> {
        let mut left = count;
        let mut step = self.game.world.now.steps;
        while self.advance_to(step)? && left > 0 {
            left -= u64::from(self.game.world.rack.active() == machine);
            step += 1;
            if step.is_multiple_of(BETWEEN_REPORTS) {
                self.progress("Stepping", 1.0 - left as f32 / count as f32)?;
            }
        }
        Ok(())
    }

    /// The step at which a machine was `count` instructions earlier, or else at its first.
    fn earlier_step_of(&mut self, machine: usize, count: u64) -> Result<Option<u64>, Problem> {
        let (earliest, mut end) = (self.earliest_step(), self.game.world.now.steps);
        let (mut left, mut found, mut window) = (count, None, BETWEEN_REPORTS);
        while left > 0 && end > earliest {
            self.progress("Searching", 1.0 - left as f32 / count as f32)?;
            let start = end.saturating_sub(window).max(earliest);
            let mut world = self.world_at(start)?;
            let mut its_steps = Vec::new();
            for step in start..end {
                self.replay(&mut world, Moment::at_step(step), &mut Tap::default())?;
                its_steps.extend((world.rack.active() == machine).then_some(step));
            }
            let taken = left.min(its_steps.len() as u64);
            found = its_steps.get(its_steps.len() - taken as usize).copied().or(found);
            (left, end, window) = (left - taken, start, WIDEST_WINDOW.min(4 * window));
        }
        Ok(found)
    }
}
