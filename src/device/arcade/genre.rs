//! What kind of game a program is, found by playing a copy of it.

use serde::{Deserialize, Serialize};

use super::screen::Screen;
use super::simulation::{BallEvent, Simulation};
use crate::device::trial::with_coin;
use crate::vm::Machine;

const MAX_WORK: u64 = 5_000_000;
/// The ball must come down within this many ticks.
const MAX_FLIGHT: usize = 1000;
/// A program with its own lives serves again within this many ticks of a miss.
const MAX_SERVE_DELAY: usize = 100;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Genre {
    /// A ball bounces between blocks and a paddle below them, and the first miss ends the program.
    BricksWithOneBall,
    BricksWithLives,
    Other,
}

impl Genre {
    pub(super) fn of(boot: &Machine) -> Self {
        let machine = with_coin(boot);
        let game = Simulation::new(&Screen::default(), machine.as_ref().unwrap_or(boot), MAX_WORK);
        match game.and_then(play_to_first_return).map(serves_again) {
            None => Self::Other,
            Some(Some(true)) => Self::BricksWithLives,
            Some(_) => Self::BricksWithOneBall,
        }
    }
}

/// `None` unless there are blocks, and a falling ball bounces off a paddle that follows it.
fn play_to_first_return(mut game: Simulation) -> Option<Simulation> {
    game.run_to_read()?;
    let (start, mut has_blocks) = (game.screen.ball?, false);
    let mut has_fallen = false;
    for _ in 0..MAX_FLIGHT {
        let (ball, paddle) = (game.screen.ball?, game.screen.paddle()?);
        has_blocks |= game.screen.blocks() > 0;
        let joystick = match (ball.x - paddle.middle().x).signum() {
            _ if game.screen.has_floor_of_paddles() => 0,
            // Some games serve only when the stick moves.
            0 if ball == start && ball.y == paddle.row - 1 => 1,
            toward_ball => toward_ball,
        };
        let (event, next) = (game.tick(joystick)?, game.screen.ball?);
        if event == BallEvent::Returned && has_fallen && next.y == ball.y - 1 {
            return (has_blocks && 2 * paddle.row >= game.screen.bounds().max.y).then_some(game);
        }
        has_fallen |= event == BallEvent::Flew && next.y > ball.y;
    }
    None
}

/// Misses the ball, and returns whether another comes. `None` if the trial fails.
fn serves_again(mut game: Simulation) -> Option<bool> {
    let row = game.screen.paddle()?.row;
    for _ in 0..MAX_FLIGHT {
        let is_ball_left = game.screen.ball?.x < game.screen.paddle()?.middle().x;
        if game.tick(if is_ball_left { 1 } else { -1 })? == BallEvent::Lost {
            break;
        }
    }
    for _ in 0..MAX_SERVE_DELAY {
        if game.has_halted || game.screen.ball.is_some_and(|ball| ball.y < row) {
            break;
        }
        game.push_and_run(0)?;
    }
    Some(!game.has_halted)
}
