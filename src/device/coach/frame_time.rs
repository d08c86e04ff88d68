//! How long a frame lasts at the Gentle and Sporting paces.

use std::time::Duration;

use crate::device::arcade::USUAL_RATE;
use crate::device::arcade::forecast::{FlightEnd, Forecast};

pub(super) const NORMAL: Duration = Duration::from_millis(1000 / USUAL_RATE as u64);
/// Used while the ball is far away and the paddle is in place.
const FAST: Duration = Duration::from_millis(40);
/// Used while the paddle moves toward the marker, or the ball is about to reach it.
const MEDIUM: Duration = Duration::from_millis(65);
const APPROACH_TICKS: usize = 4;
/// Used for any other move, so that a short press is one step.
const SLOW: Duration = Duration::from_millis(100);
/// Used when no tick is spare. With n spare ticks, a frame lasts this divided by n + 1.
const SLOWEST: Duration = Duration::from_millis(500);

/// The frame's duration when the paddle is in column `paddle` and is about to move by `step`.
pub(super) fn adaptive(forecast: &Forecast, paddle: i64, step: i64) -> Duration {
    let Some((marker, spare)) = forecast.marker(paddle).zip(forecast.spare_ticks(paddle)) else {
        return if forecast.end == FlightEnd::Clear { MEDIUM } else { SLOW };
    };
    let slowed = SLOWEST / (spare.max(0) as u32 + 1);
    match step {
        0 if forecast.distance_to_catch(paddle) != Some(0) => slowed.max(FAST),
        0 if forecast.path.len() > APPROACH_TICKS => FAST,
        0 => MEDIUM,
        _ if step == (marker - paddle).signum() => MEDIUM,
        _ => slowed.max(SLOW),
    }
}
