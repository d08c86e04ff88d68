//! What the player's keys and pointer ask of the paddle.

use std::time::Duration;

use crate::device::arcade::MOST_TAPS;
use crate::device::grid::Direction;

/// Whoever taps toward the marker goes on for this long before they see that they are on it.
const OVERRUN: Duration = Duration::from_millis(400);

#[derive(Clone, Debug, Default)]
pub(super) struct Hands {
    /// The key that is down.
    key: Option<Direction>,
    /// That key started the game, so it is no wish to move.
    is_key_spent: bool,
    /// Presses not yet played, all one way: negative for left.
    taps: i64,
    /// The way that the paddle was going when the marker stopped it, and how long ago.
    stopped: Option<(i64, Duration)>,
    pub(super) aim: Option<i64>,
}

impl Hands {
    pub(super) fn steer(&mut self, key: Option<Direction>, starts_the_game: bool) {
        if std::mem::replace(&mut self.key, key) == key || key.is_none() {
            return;
        }
        (self.is_key_spent, self.aim) = (starts_the_game, None);
        let way = self.held_way();
        let earlier = if self.taps.signum() == way { self.taps.abs() } else { 0 };
        self.taps = way * (earlier + 1).min(MOST_TAPS as i64);
        self.stopped.take_if(|&mut (stopped, since)| stopped != way || since > OVERRUN);
    }

    pub(super) fn key(&self) -> Option<Direction> {
        self.key
    }

    pub(super) fn way_of_key(&self) -> i64 {
        self.key.map_or(0, |key| key.offset().0)
    }

    pub(super) fn forget_presses(&mut self) {
        (self.taps, self.stopped) = (0, None);
    }

    /// The way that the player wants a paddle in column `paddle` to go.
    pub(super) fn wish(&self, paddle: Option<i64>, marker: Option<i64>) -> i64 {
        if let Some((aim, paddle)) = self.aim.zip(paddle) {
            return aim.cmp(&paddle) as i64;
        }
        let way = if self.taps == 0 { self.held_way() } else { self.taps.signum() };
        let to_marker = marker.zip(paddle).map(|(marker, paddle)| (marker - paddle).signum());
        let stays = match self.stopped {
            // A key that is still down from the last ball must not run from the next.
            Some(_) => to_marker != Some(way) && (self.taps == 0 || to_marker == Some(0)),
            None => self.taps == 0 && to_marker == Some(0),
        };
        if stays { 0 } else { way }
    }

    /// Notes a tick that took `time`, moved the paddle by `step`, and may have left it on the marker.
    pub(super) fn played(&mut self, step: i64, is_on_marker: bool, time: Duration) {
        self.taps -= self.taps.signum();
        self.stopped = match self.stopped {
            _ if step != 0 => is_on_marker.then_some((step, Duration::ZERO)),
            Some((way, since)) => Some((way, since + time)),
            None => is_on_marker.then_some((self.held_way(), Duration::ZERO)),
        };
        if is_on_marker {
            self.taps = 0;
        }
    }

    fn held_way(&self) -> i64 {
        if self.is_key_spent { 0 } else { self.way_of_key() }
    }
}
