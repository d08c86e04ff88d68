//! Where the ball will go and where the paddle must be, found by playing a copy of the machine.

use std::collections::VecDeque;
use std::ops::RangeInclusive;

use super::screen::{Paddle, Screen};
use crate::device::grid::Cell;
use crate::device::modulus::Modulus;
use crate::device::trial::trial_copy;
use crate::vm::{Budget, Machine, Stop};

/// A forecast's work limit. It is about a millisecond, since one may be made for every view.
const MAX_WORK: u64 = 600_000;
const WORK_PER_STOP: u64 = 30;
const LARGEST_MACHINE: usize = 1 << 20;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Forecast {
    /// The ball in this frame and in each later one of its flight. Each is one move of the paddle.
    pub(crate) path: VecDeque<Cell>,
    pub(crate) end: FlightEnd,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum FlightEnd {
    /// The flight ends before the ball comes down, as when it breaks the last block.
    Clear,
    /// The ball is returned if the paddle's middle is in one of these columns.
    Catch { columns: RangeInclusive<i64>, best: i64 },
    /// No move can save the ball.
    Miss,
}

impl Forecast {
    /// Predicts the ball's flight from a machine that is about to read the joystick. `None` if the
    /// ball is not in flight, or the game is not one of catching it.
    pub(super) fn new(
        screen: &Screen,
        ball_before: Option<Cell>,
        machine: &Machine,
    ) -> Option<Self> {
        let (ball, paddle) = (screen.ball?, screen.paddle()?);
        if machine.footprint() > LARGEST_MACHINE || 2 * paddle.row < screen.bounds().max.y {
            return None;
        } else if ball.y >= paddle.row {
            return Some(Self { path: [ball].into(), end: FlightEnd::Miss });
        } else if ball.y == paddle.row - 1 && ball_before.is_none_or(|before| before.y >= ball.y) {
            // The ball rides on the paddle before a serve, so it has no flight yet.
            return None;
        }
        let mut flight = FlightSimulation::new(screen, machine).fly(|ball| ball.x)?;
        let landing = *flight.path.back()?;
        if flight.contact.is_some_and(|contact| contact.paddle.middle().x != landing.x) {
            // Following the ball was too slow, but going straight to where it lands may not be.
            flight = FlightSimulation::new(screen, machine).fly(|_| landing.x)?;
        }
        let end = match flight.contact {
            Some(contact) => contact.end(flight.path.back()?.x)?,
            None => FlightEnd::Clear,
        };
        Some(Self { path: flight.path, end })
    }

    /// This forecast one frame later. `None` if the ball left the path or is now out of reach.
    pub(crate) fn advanced(mut self, ball: Cell, paddle: i64) -> Option<Self> {
        self.path.pop_front();
        let holds = self.path.front() == Some(&ball);
        (holds && self.spare_ticks(paddle).is_none_or(|spare| spare >= 0)).then_some(self)
    }

    /// The best catching column that a paddle in column `paddle` can still reach.
    pub(crate) fn marker(&self, paddle: i64) -> Option<i64> {
        let FlightEnd::Catch { columns, best } = &self.end else { return None };
        let moves = self.path.len() as i64;
        Some((*best).clamp(paddle - moves, paddle + moves).clamp(*columns.start(), *columns.end()))
    }

    /// How far a paddle in column `paddle` is from the nearest catching column.
    pub(crate) fn distance_to_catch(&self, paddle: i64) -> Option<i64> {
        let FlightEnd::Catch { columns, .. } = &self.end else { return None };
        Some((paddle.clamp(*columns.start(), *columns.end()) - paddle).abs())
    }

    /// How many ticks a paddle in column `paddle` can wait and still catch the ball.
    pub(crate) fn spare_ticks(&self, paddle: i64) -> Option<i64> {
        Some(self.path.len() as i64 - self.distance_to_catch(paddle)?)
    }
}

struct Flight {
    path: VecDeque<Cell>,
    /// Absent if the ball never came down.
    contact: Option<Contact>,
}

/// The state just after the ball reached the paddle's row.
#[derive(Clone, Copy)]
struct Contact {
    paddle: Paddle,
    is_ball_in_play: bool,
}

impl Contact {
    fn end(self, landing: i64) -> Option<FlightEnd> {
        let (Paddle { left, right, .. }, best) = (self.paddle, self.paddle.middle().x);
        let gap = (landing.clamp(left, right) - landing).abs();
        Some(match (gap, self.is_ball_in_play) {
            (0, true) => FlightEnd::Catch {
                columns: landing - (right - best)..=landing + (best - left),
                best,
            },
            (0, false) => return None,
            // The ball hit the paddle's corner. This is a last resort, since the rebound may be out
            // of reach.
            (1, true) => FlightEnd::Catch { columns: best..=best, best },
            _ => FlightEnd::Miss,
        })
    }
}

/// A copy of the machine and its screen, run ahead within a work limit to follow the ball.
struct FlightSimulation {
    screen: Screen,
    machine: Machine,
    work: u64,
    has_halted: bool,
}

impl FlightSimulation {
    fn new(screen: &Screen, machine: &Machine) -> Self {
        Self { screen: screen.clone(), machine: trial_copy(machine), work: 0, has_halted: false }
    }

    /// Plays to the end of the ball's flight, with the paddle heading for the column `goal` gives.
    fn fly(mut self, goal: impl Fn(Cell) -> i64) -> Option<Flight> {
        let mut path = VecDeque::new();
        loop {
            let (ball, paddle) = (self.screen.ball?, self.screen.paddle()?);
            path.push_back(ball);
            self.tick((goal(ball) - paddle.middle().x).signum())?;
            if ball.y >= paddle.row - 1 {
                let paddle = self.screen.paddle().unwrap_or(paddle);
                let is_ball_in_play = match self.has_halted {
                    true => self.screen.shows_a_win(),
                    false => self.screen.ball.is_none_or(|ball| ball.y < paddle.row),
                };
                return Some(Flight { path, contact: Some(Contact { paddle, is_ball_in_play }) });
            }
            let is_a_step = |next: Cell| (next.x - ball.x).abs().max((next.y - ball.y).abs()) <= 1;
            if self.has_halted || !self.screen.ball.is_some_and(is_a_step) {
                return Some(Flight { path, contact: None });
            }
        }
    }

    /// `None` if the program fails or the budget runs out.
    fn tick(&mut self, joystick: i64) -> Option<()> {
        let modulus = Modulus::of(&self.machine);
        self.machine.push_input(modulus.to_word(joystick.into()));
        while self.work < MAX_WORK {
            let budget = Budget { steps: MAX_WORK, work: MAX_WORK - self.work };
            let slice = self.machine.run_slice(budget, None);
            self.work += slice.work + WORK_PER_STOP;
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
