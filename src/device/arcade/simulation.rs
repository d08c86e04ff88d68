//! Plays a copy of the machine ahead, within a work limit.

use super::screen::Screen;
use crate::device::modulus::Modulus;
use crate::device::trial::trial_copy;
use crate::vm::{Budget, Machine, Stop};

const WORK_PER_STOP: u64 = 30;
const LARGEST_MACHINE: usize = 1 << 20;

/// What a tick did to the ball.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum BallEvent {
    /// It was not yet just above the paddle's row, and it is still in flight.
    Flew,
    /// It was not yet just above the paddle's row, and it jumped or vanished, or the program halted.
    Ended,
    Returned,
    Lost,
}

pub(crate) struct Simulation {
    pub(crate) screen: Screen,
    machine: Machine,
    work_left: u64,
    pub(super) has_halted: bool,
}

impl Simulation {
    /// `None` if the machine is too large to copy often.
    pub(super) fn new(screen: &Screen, machine: &Machine, work: u64) -> Option<Self> {
        (machine.footprint() <= LARGEST_MACHINE).then(|| Self {
            screen: screen.clone(),
            machine: trial_copy(machine),
            work_left: work,
            has_halted: false,
        })
    }

    /// `None` if there is no ball or paddle, the program fails, or the work runs out.
    pub(crate) fn tick(&mut self, joystick: i64) -> Option<BallEvent> {
        let (ball, row) = (self.screen.ball?, self.screen.paddle()?.row);
        let blocks = self.screen.blocks();
        self.push_and_run(joystick)?;
        let next = self.screen.ball.filter(|next| {
            !self.has_halted && (next.x - ball.x).abs().max((next.y - ball.y).abs()) <= 1
        });
        // The ball is also safe if this tick has won the game, or has built the next wall.
        let is_cleared =
            self.has_halted && self.screen.shows_a_win() || self.screen.blocks() > blocks;
        Some(match next {
            Some(_) if ball.y < row - 1 => BallEvent::Flew,
            None if ball.y < row - 1 => BallEvent::Ended,
            _ if is_cleared || next.is_some_and(|next| next.y < row) => BallEvent::Returned,
            _ => BallEvent::Lost,
        })
    }

    pub(super) fn push_and_run(&mut self, joystick: i64) -> Option<()> {
        self.machine.push_input(Modulus::of(&self.machine).to_word(joystick.into()));
        self.run_to_read()
    }

    pub(super) fn run_to_read(&mut self) -> Option<()> {
        let modulus = Modulus::of(&self.machine);
        while self.work_left > 0 {
            let budget = Budget { steps: self.work_left, work: self.work_left };
            let slice = self.machine.run_slice(budget, None);
            self.work_left = self.work_left.saturating_sub(slice.work + WORK_PER_STOP);
            match slice.stop {
                Stop::Output(value) => drop(self.screen.write(value, modulus).ok()?),
                Stop::Input | Stop::Halted => {
                    self.has_halted = slice.stop == Stop::Halted;
                    return Some(());
                }
                _ => break,
            }
        }
        None
    }
}
