//! Where the ball will go and where the paddle must be, found by playing a copy of the machine.

use std::collections::VecDeque;
use std::ops::RangeInclusive;

use super::screen::{Paddle, Screen};
use super::simulation::{BallEvent, Simulation};
use crate::device::grid::Cell;
use crate::vm::Machine;

/// A forecast's work limit. It is about a millisecond, since one may be made for every view.
pub(super) const MAX_WORK: u64 = 600_000;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Forecast {
    /// The ball in this frame and in each later one of its flight. Each is one move of the paddle.
    pub(crate) path: VecDeque<Cell>,
    pub(crate) end: FlightEnd,
    /// For each block that the ball will break, the length that `path` has then.
    hits: Vec<usize>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum FlightEnd {
    /// The flight needs no paddle, as when it breaks the last block.
    Clear,
    /// The ball is returned if the paddle's middle is in one of these columns.
    /// The paddle's corner is a last resort, since the rebound may be out of reach.
    Catch { columns: RangeInclusive<i64>, best: i64, is_corner: bool },
    /// No move can save the ball.
    Miss,
}

impl Forecast {
    /// Predicts the ball's flight from a machine that is about to read the joystick. `None` if the
    /// ball is not in flight.
    pub(super) fn new(
        screen: &Screen,
        ball_before: Option<Cell>,
        machine: &Machine,
    ) -> Option<Self> {
        let (ball, paddle) = (screen.ball?, screen.paddle()?);
        if ball.y >= paddle.row {
            return Some(Self { path: [ball].into(), end: FlightEnd::Miss, hits: Vec::new() });
        } else if ball.y == paddle.row - 1 && ball_before.is_none_or(|before| before.y >= ball.y) {
            // The ball rides on the paddle before a serve, so it has no flight yet.
            return None;
        }
        let mut flight = Flight::new(screen, machine, |ball| ball.x)?;
        let landing = *flight.path.back()?;
        if flight.contact.is_some_and(|contact| contact.paddle.middle().x != landing.x) {
            // Following the ball was too slow, but going straight to where it lands may not be.
            flight = Flight::new(screen, machine, |_| landing.x)?;
        }
        let Flight { path, hits, contact } = flight;
        let end = match contact {
            Some(contact) => contact.end(path.back()?.x)?,
            None => FlightEnd::Clear,
        };
        let hits = hits.into_iter().map(|index| path.len() - index).collect();
        Some(Self { path, end, hits })
    }

    /// How many ticks the ball is from the nearest broken block or the end of its flight.
    pub(crate) fn ticks_from_a_hit(&self) -> usize {
        let hits = self.hits.iter().map(|&at| at.abs_diff(self.path.len()));
        hits.fold(self.path.len(), usize::min)
    }

    /// This forecast one frame later. `None` if the ball left the path or is now out of reach.
    pub(crate) fn advanced(mut self, ball: Cell, paddle: i64) -> Option<Self> {
        self.path.pop_front();
        let holds = self.path.front() == Some(&ball);
        (holds && self.spare_ticks(paddle).is_none_or(|spare| spare >= 0)).then_some(self)
    }

    /// The best catching column that a paddle in column `paddle` can still reach.
    pub(crate) fn marker(&self, paddle: i64) -> Option<i64> {
        let FlightEnd::Catch { columns, best, .. } = &self.end else { return None };
        let moves = self.path.len() as i64;
        Some((*best).clamp(paddle - moves, paddle + moves).clamp(*columns.start(), *columns.end()))
    }

    /// The catching column that is nearest to `column`.
    pub(crate) fn nearest_catch(&self, column: i64) -> Option<i64> {
        let FlightEnd::Catch { columns, .. } = &self.end else { return None };
        Some(column.clamp(*columns.start(), *columns.end()))
    }

    /// How far a paddle in column `paddle` is from the nearest catching column.
    pub(crate) fn distance_to_catch(&self, paddle: i64) -> Option<i64> {
        Some((self.nearest_catch(paddle)? - paddle).abs())
    }

    /// How many ticks a paddle in column `paddle` can wait and still catch the ball.
    pub(crate) fn spare_ticks(&self, paddle: i64) -> Option<i64> {
        Some(self.path.len() as i64 - self.distance_to_catch(paddle)?)
    }
}

struct Flight {
    path: VecDeque<Cell>,
    /// The indices in `path` from which the ball breaks a block.
    hits: Vec<usize>,
    /// Absent if the ball never came down.
    contact: Option<Contact>,
}

impl Flight {
    /// Plays to the end of the ball's flight, with the paddle heading for the column `goal` gives.
    fn new(screen: &Screen, machine: &Machine, goal: impl Fn(Cell) -> i64) -> Option<Self> {
        let mut game = Simulation::new(screen, machine, MAX_WORK)?;
        let (mut path, mut hits) = (VecDeque::new(), Vec::new());
        let contact = loop {
            let (ball, paddle, blocks) =
                (game.screen.ball?, game.screen.paddle()?, game.screen.blocks());
            let event = game.tick((goal(ball) - paddle.middle().x).signum())?;
            if game.screen.blocks() < blocks {
                hits.push(path.len());
            }
            path.push_back(ball);
            match event {
                BallEvent::Flew => {}
                BallEvent::Ended => break None,
                BallEvent::Returned | BallEvent::Lost => {
                    let paddle = game.screen.paddle().unwrap_or(paddle);
                    break Some(Contact { paddle, is_returned: event == BallEvent::Returned });
                }
            }
        };
        Some(Self { path, hits, contact })
    }
}

/// The state just after the ball reached the paddle's row.
#[derive(Clone, Copy)]
struct Contact {
    paddle: Paddle,
    is_returned: bool,
}

impl Contact {
    fn end(self, landing: i64) -> Option<FlightEnd> {
        let (Paddle { left, right, .. }, best) = (self.paddle, self.paddle.middle().x);
        let gap = (landing.clamp(left, right) - landing).abs();
        Some(match (gap, self.is_returned) {
            (0, true) => {
                let columns = landing - (right - best)..=landing + (best - left);
                FlightEnd::Catch { columns, best, is_corner: false }
            }
            (0, false) => return None,
            (1, true) => FlightEnd::Catch { columns: best..=best, best, is_corner: true },
            (_, true) => FlightEnd::Clear,
            (_, false) => FlightEnd::Miss,
        })
    }
}
