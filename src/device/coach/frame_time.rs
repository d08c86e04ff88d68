//! How long a frame lasts.

use std::time::Duration;

use crate::device::Pacing;
use crate::device::arcade::cartridge::{CANYON_TICKS, Cartridge};
use crate::device::arcade::forecast::Forecast;
use crate::device::arcade::{Arcade, USUAL_RATE};

pub(super) const NORMAL: Duration = Duration::from_millis(1000 / USUAL_RATE as u64);
/// At the Sporting pace, Canyon speeds up evenly from the first of these to the last.
const FIRST_CANYON_FRAME: Duration = Duration::from_millis(80);
const LAST_CANYON_FRAME: Duration = Duration::from_millis(34);
/// Used while the ball is far from anything that it will hit.
const FAST: Duration = Duration::from_millis(8);
/// Used while the paddle moves toward the marker, or the ball is within `NEAR_TICKS` of a hit.
const MEDIUM: Duration = Duration::from_millis(44);
const NEAR_TICKS: usize = 3;
/// Used for a move away from a place that works, so that a short press is one step.
const SLOW: Duration = Duration::from_millis(100);
/// The time to set off after a ball shrinks from the first of these to the last, over
/// `RETURNS_TO_FULL_SPEED` returns.
const FIRST_ALLOWANCE: Duration = Duration::from_millis(850);
const LAST_ALLOWANCE: Duration = Duration::from_millis(500);
const RETURNS_TO_FULL_SPEED: u32 = 30;
/// The share of the allowance that is added for a ball with no tick to spare.
const HARD_BALL_BONUS: f64 = 0.4;
/// The share of its usual time that a frame lasts while the player hurries.
pub(super) const HURRY: f64 = 0.6;

/// The frame's duration where nothing is forecast.
pub(super) fn steady(game: &Arcade, pacing: Pacing) -> Duration {
    match (game.cartridge(), pacing) {
        (Cartridge::Canyon(_), Pacing::Sporting) => {
            let flown = game.ticks.min(CANYON_TICKS) as f64 / CANYON_TICKS as f64;
            FIRST_CANYON_FRAME - (FIRST_CANYON_FRAME - LAST_CANYON_FRAME).mul_f64(flown)
        }
        _ => NORMAL,
    }
}

/// The frame's duration when the paddle is in column `paddle` and is about to move by `step`. The
/// flight began with `first_spare` ticks to spare, after that many `returns`.
pub(super) fn adaptive(
    forecast: &Forecast,
    (paddle, step): (i64, i64),
    first_spare: i64,
    returns: u32,
) -> Duration {
    let watching = if forecast.ticks_from_a_hit() > NEAR_TICKS { FAST } else { MEDIUM };
    let Some((marker, spare)) = forecast.marker(paddle).zip(forecast.spare_ticks(paddle)) else {
        return watching;
    };
    let waiting = spare_tick(spare.max(0), first_spare.max(spare).max(0), returns);
    match (step, forecast.distance_to_catch(paddle) == Some(0)) {
        (0, true) => watching,
        (0, false) => waiting.max(FAST),
        _ if step == (marker - paddle).signum() => MEDIUM,
        (_, true) => SLOW,
        (_, false) => waiting.max(2 * FAST),
    }
}

/// The spare ticks of a flight share the allowance. The last get the most, so that time slows as it
/// runs out.
fn spare_tick(spare: i64, first_spare: i64, returns: u32) -> Duration {
    let returns_to_go = RETURNS_TO_FULL_SPEED.saturating_sub(returns);
    let allowance =
        LAST_ALLOWANCE + (FIRST_ALLOWANCE - LAST_ALLOWANCE) * returns_to_go / RETURNS_TO_FULL_SPEED;
    let weight = |spare: i64| 2.0 / (spare + 2) as f64;
    let total: f64 = (0..=first_spare).map(weight).sum();
    allowance.mul_f64((1.0 + HARD_BALL_BONUS * weight(first_spare)) * weight(spare) / total)
}
