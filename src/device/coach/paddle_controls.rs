//! Turns the player's keys and pointer into steps of the paddle.

use std::time::Duration;

use crate::device::arcade::forecast::Forecast;
use crate::device::arcade::joystick::MAX_TAPS;
use crate::device::grid::Direction;

/// Taps within this time of reaching the marker are ignored, since the player has not yet seen the
/// paddle arrive.
const REACTION_TIME: Duration = Duration::from_millis(400);
/// A pointer that is off by at most this many columns is taken to mean a place that works.
const POINTER_TOLERANCE: u64 = 2;

#[derive(Clone, Debug, Default)]
pub(super) struct PaddleControls {
    /// The key that is down.
    key: Option<Direction>,
    /// `key` was pressed to start the game, so it does not move the paddle.
    is_start_key: bool,
    /// Queued presses, all in one direction: negative for left.
    taps: i64,
    /// The paddle's direction when it stopped on the marker, and the time since then.
    stopped: Option<(i64, Duration)>,
    pub(super) aim: Option<i64>,
}

impl PaddleControls {
    pub(super) fn steer(&mut self, key: Option<Direction>, starts_the_game: bool) {
        // Up and down can start a game, but after that they must not disturb the paddle.
        let key = key.filter(|key| starts_the_game || key.offset().0 != 0);
        if std::mem::replace(&mut self.key, key) == key || key.is_none() {
            return;
        }
        (self.is_start_key, self.aim) = (starts_the_game, None);
        let way = self.held_step();
        let earlier = if self.taps.signum() == way { self.taps.abs() } else { 0 };
        self.taps = way * (earlier + 1).min(MAX_TAPS as i64);
        self.stopped.take_if(|&mut (stopped, since)| stopped != way || since > REACTION_TIME);
    }

    pub(super) fn key(&self) -> Option<Direction> {
        self.key
    }

    pub(super) fn key_step(&self) -> i64 {
        self.key.map_or(0, |key| key.offset().0)
    }

    pub(super) fn clear_presses(&mut self) {
        (self.taps, self.stopped) = (0, None);
    }

    /// The step that the player asks for: -1, 0 or 1.
    pub(super) fn wanted_step(&self, paddle: Option<i64>, forecast: Option<&Forecast>) -> i64 {
        if let Some((aim, paddle)) = self.aim.zip(paddle) {
            let catch = forecast.and_then(|forecast| forecast.nearest_catch(aim));
            let goal = catch.filter(|catch| catch.abs_diff(aim) <= POINTER_TOLERANCE);
            return goal.unwrap_or(aim).cmp(&paddle) as i64;
        }
        let marker = forecast.zip(paddle).and_then(|(forecast, paddle)| forecast.marker(paddle));
        let way = if self.taps == 0 { self.held_step() } else { self.taps.signum() };
        let to_marker = marker.zip(paddle).map(|(marker, paddle)| (marker - paddle).signum());
        let stays = match self.stopped {
            // A key held since the last ball must not move the paddle away from the new marker.
            Some(_) => to_marker != Some(way) && (self.taps == 0 || to_marker == Some(0)),
            None => self.taps == 0 && to_marker == Some(0),
        };
        if stays { 0 } else { way }
    }

    /// Records a tick that took `time` and moved the paddle by `step`.
    pub(super) fn on_tick(&mut self, step: i64, is_on_marker: bool, time: Duration) {
        self.taps -= self.taps.signum();
        self.stopped = match self.stopped {
            _ if step != 0 => is_on_marker.then_some((step, Duration::ZERO)),
            Some((way, since)) => Some((way, since + time)),
            None => is_on_marker.then_some((self.held_step(), Duration::ZERO)),
        };
        if is_on_marker {
            self.taps = 0;
        }
    }

    fn held_step(&self) -> i64 {
        if self.is_start_key { 0 } else { self.key_step() }
    }
}
