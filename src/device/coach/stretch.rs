//! How long a frame lasts when time stretches.

use std::time::Duration;

use crate::device::arcade::USUAL_RATE;
use crate::device::arcade::forecast::{Forecast, Outlook};

pub(super) const USUAL: Duration = Duration::from_millis(1000 / USUAL_RATE as u64);
/// The ball is away, and the paddle is in place.
const BRISK: Duration = Duration::from_millis(40);
/// The paddle is on its way to the marker, or the ball is about to meet it.
const STEADY: Duration = Duration::from_millis(65);
const TICKS_OF_APPROACH: usize = 4;
/// The paddle moves anywhere else. A short press is then one step.
const CAREFUL: Duration = Duration::from_millis(100);
/// There is no tick to spare. With one to spare a frame lasts half of this, and so on.
const LAST_MOMENT: Duration = Duration::from_millis(500);

/// For a paddle in column `paddle` that is about to move by `step`.
pub(super) fn frame_time(forecast: &Forecast, paddle: i64, step: i64) -> Duration {
    let Some((marker, spare)) = forecast.marker(paddle).zip(forecast.spare_ticks(paddle)) else {
        return if forecast.outlook == Outlook::Clear { STEADY } else { CAREFUL };
    };
    let hesitation = LAST_MOMENT / (spare.max(0) as u32 + 1);
    match step {
        0 if forecast.shortfall(paddle) != Some(0) => hesitation.max(BRISK),
        0 if forecast.path.len() > TICKS_OF_APPROACH => BRISK,
        0 => STEADY,
        _ if step == (marker - paddle).signum() => STEADY,
        _ => hesitation.max(CAREFUL),
    }
}
