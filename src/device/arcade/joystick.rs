//! Where each joystick position comes from: a script, the autopilot or the player.

use super::Arcade;
use crate::device::bus::Revision;
use crate::device::decimal::brief;
use crate::device::grid::Direction;
use crate::device::{Outcome, Rack, Refusal};
use crate::vm::Int;

/// Taps beyond this would play out long after the player made them.
pub(in crate::device) const MAX_TAPS: usize = 4;

impl Arcade {
    pub(super) fn next_position(&mut self, rack: &Rack) -> Option<i8> {
        // Nothing moves the checkpoint on while a script or the autopilot plays.
        self.checkpoint.take_if(|_| rack.autopilot || !self.scripted.is_empty());
        if let Some(position) = self.scripted.pop_front() {
            return Some(position);
        }
        if rack.autopilot {
            self.taps.clear();
            // Moving would leave a hole in a floor of paddles.
            let is_still = rack.revision != Revision::First && self.screen.has_floor_of_paddles();
            let chase = self.pose.ball.zip(self.pose.paddle).filter(|_| !is_still);
            return Some(chase.map_or(0, |(ball, paddle)| (ball.x - paddle.x).signum() as i8));
        }
        let resting = (self.started && !self.by_turns).then_some(0);
        self.taps.pop_front().or(self.held).or(resting)
    }

    pub(super) fn queue_positions(&mut self, numbers: &[Int]) -> Outcome {
        let position = |number: &Int| match number.to_i64() {
            Some(position @ -1..=1) => Ok(position as i8),
            _ => Err(format!("a joystick position is -1, 0 or 1, not {}", brief(number))),
        };
        self.scripted.extend(numbers.iter().map(position).collect::<Result<Vec<_>, _>>()?);
        Ok(())
    }

    /// Holds the joystick in a position, and discards queued taps.
    pub(super) fn set_joystick(&mut self, position: i8) -> Outcome {
        let held = Some(position.signum()).filter(|&position| position != 0);
        if self.started && !self.by_turns && self.taps.is_empty() && self.held == held {
            return Err(Refusal::Ignored);
        }
        (self.started, self.by_turns, self.held) = (true, false, held);
        self.taps.clear();
        Ok(())
    }

    pub(super) fn steer(&mut self, direction: Option<Direction>) -> Outcome {
        // Up and down hold the joystick upright, which passes a turn.
        let position = direction.map(|direction| direction.offset().0 as i8);
        if position == self.held {
            return Err(Refusal::Ignored);
        }
        self.held = position;
        if let Some(position) = position {
            self.started = true;
            if self.taps.len() < MAX_TAPS {
                self.taps.push_back(position);
            }
        }
        Ok(())
    }

    pub(super) fn release_controls(&mut self) -> Outcome {
        if !self.started {
            return Err(Refusal::Ignored);
        }
        (self.started, self.held) = (false, None);
        self.taps.clear();
        Ok(())
    }
}
