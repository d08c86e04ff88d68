//! Where the ball will land, found by running a copy of the machine ahead.

use super::screen::Screen;
use crate::device::grid::Cell;
use crate::device::trial::disposable;
use crate::vm::{Budget, Machine, Stop};

/// A millisecond or so, since every view pays for it.
const MOST_WORK: u64 = 400_000;
const WORK_PER_STOP: u64 = 30;
const LARGEST_MACHINE: usize = 1 << 20;

/// The cell just above the paddle's row that the ball next comes down to, if the joystick rests.
pub(super) fn landing(screen: &Screen, machine: &Machine) -> Option<Cell> {
    let row = screen.paddle()?.y - 1;
    if machine.footprint() > LARGEST_MACHINE {
        return None;
    }
    let (mut screen, mut machine) = (screen.clone(), disposable(machine));
    let mut was_above = false;
    let mut work = 0;
    while work < MOST_WORK {
        let slice = machine.run_slice(Budget { steps: MOST_WORK, work: MOST_WORK - work }, None);
        work += slice.work + WORK_PER_STOP;
        match slice.stop {
            Stop::Output(value) => drop(screen.write(value).ok()?),
            Stop::Input => {
                match screen.ball {
                    Some(ball) if ball.y >= row && was_above => {
                        return Some(Cell::new(ball.x, row));
                    }
                    Some(ball) if ball.y > row => return None,
                    Some(ball) => was_above = ball.y < row,
                    None => {}
                }
                machine.push_input(0.into());
            }
            _ => return None,
        }
    }
    None
}
