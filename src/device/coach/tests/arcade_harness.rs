//! A game as the window runs it, on a simulated clock.

use std::time::Duration;

use crate::device::arcade::Arcade;
use crate::device::arcade::tally::Tally;
use crate::device::grid::{Cell, Direction};
use crate::device::{DeviceKind, Input, Pacing};
use crate::program::Program;
use crate::runtime::{Command, Scheduler, Session, Time, TransportCommand, Wake};
use crate::testing::session_on;

/// This is simulated time. It keeps a failing test from hanging.
const TIME_LIMIT: Duration = Duration::from_secs(1000);

pub(super) struct ArcadeHarness {
    pub(super) session: Session,
    scheduler: Scheduler,
    elapsed: Duration,
    wake: Wake,
}

impl ArcadeHarness {
    pub(super) fn new(program: &Program, pacing: Pacing) -> Self {
        let (session, scheduler) = (session_on(program, DeviceKind::Arcade), Scheduler::paced());
        let mut harness = Self { session, scheduler, elapsed: Duration::ZERO, wake: Wake::Now };
        harness.send(TransportCommand::Pace(pacing));
        harness.run_for(Duration::from_secs(1));
        harness
    }

    pub(super) fn elapsed(&self) -> Duration {
        self.elapsed
    }

    pub(super) fn view(&self) -> Arcade {
        Arcade::of(&self.session.coached_view()).unwrap().clone()
    }

    pub(super) fn paddle(&self) -> i64 {
        self.view().pose.paddle.unwrap().x
    }

    pub(super) fn marker(&self) -> i64 {
        self.view().assist.forecast.unwrap().marker(self.paddle()).unwrap()
    }

    pub(super) fn tally(&self) -> Tally {
        self.view().tally.unwrap()
    }

    /// Runs until the marker is some way from the paddle, and returns its direction.
    pub(super) fn run_to_a_far_ball(&mut self) -> Direction {
        self.run_until("a far marker", |game| way_to_marker(game, 2).is_some());
        way_to_marker(&self.view(), 2).unwrap()
    }

    /// Steers to the marker at once, until that many more balls are returned.
    pub(super) fn return_balls(&mut self, count: u32) {
        let goal = self.tally().returns + count;
        while self.tally().returns < goal {
            assert!(self.elapsed < TIME_LIMIT, "gave up at {:?}", self.tally());
            self.steer(way_to_marker(&self.view(), 1));
            self.run_to_next_event(TIME_LIMIT);
        }
        self.steer(None);
    }

    pub(super) fn send(&mut self, command: impl Into<Command>) {
        self.scheduler.send(command.into());
        self.work();
    }

    pub(super) fn steer(&mut self, key: Option<Direction>) {
        self.send(Input::Steer(key));
    }

    pub(super) fn tap(&mut self, key: Direction) {
        self.steer(Some(key));
        self.steer(None);
    }

    pub(super) fn click(&mut self, column: i64) {
        self.send(Input::Point(Cell::new(column, 0)));
    }

    /// Lets time pass until the game next does something, or until `limit` has elapsed in all.
    pub(super) fn run_to_next_event(&mut self, limit: Duration) {
        let next = if let Wake::At(time) = self.wake { time - Time::default() } else { limit };
        self.elapsed = next.min(limit).max(self.elapsed);
        self.work();
    }

    pub(super) fn run_for(&mut self, time: Duration) {
        let end = self.elapsed + time;
        while self.elapsed < end {
            self.run_to_next_event(end);
        }
    }

    #[track_caller]
    pub(super) fn run_until(&mut self, expected: &str, condition: impl Fn(&Arcade) -> bool) {
        while !condition(&self.view()) {
            let tick = self.view().ticks;
            assert!(self.elapsed < TIME_LIMIT, "expected {expected}, but gave up at tick {tick}");
            self.run_to_next_event(TIME_LIMIT);
        }
    }

    #[track_caller]
    pub(super) fn run_to_tick(&mut self, tick: u64) {
        self.run_until(&format!("tick {tick}"), |game| game.ticks == tick);
    }

    fn work(&mut self) {
        self.wake = Wake::Now;
        while self.wake == Wake::Now {
            self.wake = self.scheduler.advance(&mut self.session, Time::default() + self.elapsed);
        }
    }
}

fn way_to_marker(game: &Arcade, least_distance: i64) -> Option<Direction> {
    let paddle = game.pose.paddle?.x;
    let gap = game.assist.forecast.as_ref()?.marker(paddle)? - paddle;
    (gap.abs() >= least_distance).then_some(if gap < 0 {
        Direction::Left
    } else {
        Direction::Right
    })
}
