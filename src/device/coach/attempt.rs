//! What the player has done about one flight of the ball.

use crate::device::arcade::forecast::{FlightEnd, Forecast};
use crate::device::arcade::tally::MissCause;

#[derive(Clone, Copy, Debug)]
pub(super) struct Attempt {
    /// The ticks that were spare when the attempt began.
    pub(super) first_spare: i64,
    /// The paddle has moved toward the marker.
    pub(super) has_steered: bool,
    /// The first mistake, which is the cause if the ball is missed.
    mistake: Option<MissCause>,
}

impl Attempt {
    pub(super) fn new(forecast: &Forecast, paddle: i64) -> Self {
        Self {
            first_spare: forecast.spare_ticks(paddle).unwrap_or(0),
            has_steered: false,
            mistake: (forecast.end == FlightEnd::Miss).then_some(MissCause::Corner),
        }
    }

    /// Records that the paddle is about to move by `step` from column `paddle`.
    pub(super) fn on_step(&mut self, forecast: &Forecast, paddle: i64, step: i64) {
        let distances = [paddle, paddle + step].map(|column| forecast.distance_to_catch(column));
        let [Some(before), Some(after)] = distances else { return };
        self.has_steered |= after < before;
        self.mistake = match before {
            _ if after == 0 => None,
            0 => Some(MissCause::LeftThePlace),
            _ if after > before => self.mistake.or(Some(MissCause::WrongWay)),
            _ if step == 0 && self.has_steered => self.mistake.or(Some(MissCause::StoppedShort)),
            _ => self.mistake,
        };
    }

    pub(super) fn cause_of_miss(self, is_hurrying: bool) -> MissCause {
        self.mistake.unwrap_or(if is_hurrying { MissCause::LateInAHurry } else { MissCause::Late })
    }
}
