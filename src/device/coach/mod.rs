//! Paces a real-time game for a human player. The coach decides when each tick is due, and turns
//! keys and the pointer into joystick positions.
//!
//! The timeline logs only those positions, so the coach can change between releases, and a replay
//! needs no forecast.

mod frame_time;
mod paddle_controls;
#[cfg(test)]
mod tests;

use std::time::Duration;

use super::arcade::Arcade;
use super::arcade::assist_overlay::{AssistOverlay, WaitReason};
use super::arcade::cartridge::Cartridge;
use super::arcade::forecast::{FlightEnd, Forecast};
use super::arcade::screen::WALL;
use super::grid::Cell;
use super::{Device, Input, Pacing, Rack, Speed};
use paddle_controls::PaddleControls;

const COUNTDOWN: Duration = Duration::from_millis(1200);
/// Canyon never runs faster than this, so that the player can see the rocks coming.
const MIN_CANYON_FRAME: Duration = Duration::from_millis(80);
/// A frame counts for at most this much time played, since a longer wait is a break.
const MAX_COUNTED_WAIT: Duration = Duration::from_secs(10);

/// The player's choices that decide how long a frame lasts.
#[derive(Clone, Copy, Debug)]
pub(crate) struct PaceSettings {
    pub(crate) pacing: Pacing,
    pub(crate) speed: Speed,
}

impl PaceSettings {
    /// Scales a time by the ratio of this speed to the usual one.
    fn scale(self, time: Duration) -> Duration {
        time.mul_f64(self.speed.interval().div_duration_f64(frame_time::NORMAL))
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Coach {
    controls: PaddleControls,
    /// The game's count of ticks at the frame that `forecast` is for.
    frame: Option<u64>,
    forecast: Option<Forecast>,
    /// The time left of the "Get ready" countdown.
    countdown: Duration,
    /// How long the present frame has lasted.
    waited: Duration,
    /// Time played that has not yet been logged as an `Input::Played`.
    unlogged_time: Duration,
}

impl Coach {
    /// Whether this peripheral is a real-time game.
    pub(crate) fn supports(device: &Device) -> bool {
        Arcade::of(device).is_some()
    }

    /// Whether a person is in the middle of a game, so that [`Self::time_left`] sets its pace.
    pub(crate) fn is_active(device: &Device, rack: &Rack) -> bool {
        let is_played_by_hand = |game: &Arcade| game.started && !game.over && !game.is_scripted();
        !rack.autopilot && Arcade::of(device).is_some_and(is_played_by_hand)
    }

    /// Records a key or a click, and returns whether `input` is one. A key that is pressed while
    /// the game `is_stopped` starts it, and does not move the paddle.
    pub(crate) fn on_input(&mut self, input: &Input, is_stopped: bool) -> bool {
        match *input {
            Input::Steer(key) => self.controls.steer(key, is_stopped),
            Input::Point(cell) => self.aim_at(cell),
            _ => return false,
        }
        true
    }

    /// The input for the key that is down, for single-stepping.
    pub(crate) fn held_key(&self) -> Input {
        Input::Steer(self.controls.key())
    }

    pub(crate) fn aim_at(&mut self, cell: Cell) {
        self.controls.aim = Some(cell.x);
    }

    /// Gives the player time to get ready after a pause or a seek.
    pub(crate) fn start_countdown(&mut self) {
        (self.frame, self.countdown, self.waited) = (None, COUNTDOWN, Duration::ZERO);
        self.controls.clear_presses();
    }

    /// Advances the timers by `elapsed`, and updates the forecast if the frame is new.
    pub(crate) fn update(&mut self, device: &Device, rack: &Rack, elapsed: Duration) {
        self.waited += elapsed.saturating_sub(self.countdown);
        self.countdown = self.countdown.saturating_sub(elapsed);
        let is_new = |game: &&Arcade| game.is_between_ticks() && self.frame != Some(game.ticks);
        let Some(game) = Arcade::of(device).filter(is_new) else { return };
        let is_next = self.frame.replace(game.ticks) == game.ticks.checked_sub(1);
        let advanced = self
            .forecast
            .take()
            .filter(|_| is_next)
            .and_then(|forecast| forecast.advanced(game.pose.ball?, game.pose.paddle?.x));
        self.forecast = advanced.or_else(|| game.forecast(rack.machine()));
    }

    /// Whether no move can save the ball, as of the last update.
    pub(crate) fn predicts_miss(&self) -> bool {
        self.forecast.as_ref().is_some_and(|forecast| forecast.end == FlightEnd::Miss)
    }

    /// The time until the next tick. `None` while the game waits for the player.
    pub(crate) fn time_left(&self, device: &Device, settings: PaceSettings) -> Option<Duration> {
        match self.countdown {
            _ if !Arcade::of(device)?.is_between_ticks() => Some(Duration::ZERO),
            Duration::ZERO => Some(self.frame_time(device, settings)?.saturating_sub(self.waited)),
            countdown => Some(countdown),
        }
    }

    /// How long sprites take to move to this frame's positions. It is at most one normal frame, so
    /// that a slow frame soon shows the true positions.
    pub(crate) fn interpolation_time(&self, device: &Device, settings: PaceSettings) -> Duration {
        let longest = settings.scale(frame_time::NORMAL);
        self.frame_time(device, settings).map_or(longest, |time| time.min(longest))
    }

    /// How long the present frame lasts in all, if the player does nothing new.
    fn frame_time(&self, device: &Device, settings: PaceSettings) -> Option<Duration> {
        let game = Arcade::of(device)?;
        let step = self.step(game, settings.pacing)?;
        let position = self.forecast.as_ref().zip(column(game));
        let mut time = position
            .filter(|_| settings.pacing != Pacing::Original)
            .map_or(frame_time::NORMAL, |(forecast, paddle)| {
                frame_time::adaptive(forecast, paddle, step)
            });
        if let Cartridge::Canyon(_) = game.cartridge() {
            time = time.max(MIN_CANYON_FRAME);
        }
        Some(settings.scale(time))
    }

    /// Ends the frame. The game must take these inputs, and then run for one tick.
    pub(crate) fn end_frame(&mut self, device: &Device, settings: PaceSettings) -> Vec<Input> {
        let Some(game) = Arcade::of(device).filter(|game| game.is_between_ticks()) else {
            return Vec::new();
        };
        let step = self.step(game, settings.pacing).unwrap_or(0);
        // A little lateness is carried into the next frame, so that a fixed pace keeps its rate.
        let time = self.frame_time(device, settings).unwrap_or_default();
        let late = self.waited.saturating_sub(time).min(time / 8);
        let lasted = (std::mem::replace(&mut self.waited, late) - late).min(MAX_COUNTED_WAIT);
        let is_on_marker = self.marker(game).is_some_and(|at| column(game) == Some(at - step));
        self.controls.on_tick(step, is_on_marker, lasted);

        self.unlogged_time += lasted;
        let is_slowed = settings.speed.interval() > frame_time::NORMAL;
        let pacing = if is_slowed { Pacing::Gentle } else { settings.pacing };
        let seconds = self.unlogged_time.as_secs();
        self.unlogged_time -= Duration::from_secs(seconds);
        let should_log = seconds > 0 || game.pacing.is_none_or(|so_far| pacing < so_far);
        let played = should_log.then_some(Input::Played { pacing, seconds: seconds as u32 });
        played.into_iter().chain([Input::Joystick(step as i8)]).collect()
    }

    /// The reason to display for a game that is not advancing, if there is one.
    pub(crate) fn wait_reason(
        &self,
        device: &Device,
        pacing: Pacing,
        is_running: bool,
    ) -> Option<WaitReason> {
        match Arcade::of(device)? {
            game if !game.is_between_ticks() || game.is_scripted() => None,
            game if !game.started => Some(WaitReason::NotStarted),
            _ if !is_running => None,
            _ if !self.countdown.is_zero() => Some(WaitReason::GetReady),
            game => self.step(game, pacing).is_none().then_some(WaitReason::TimeWaits),
        }
    }

    /// A copy of the device with its [`AssistOverlay`]. `None` for other peripherals and under the
    /// autopilot. `is_running` means that the coach's forecast is up to date.
    pub(crate) fn view(
        &self,
        device: &Device,
        rack: &Rack,
        pacing: Pacing,
        is_running: bool,
    ) -> Option<Device> {
        let mut game = Arcade::of(device).filter(|_| !rack.autopilot)?.clone();
        let forecast =
            if is_running { self.forecast.clone() } else { game.forecast(rack.machine()) };
        let wait_reason = self.wait_reason(device, pacing, is_running);
        game.assist =
            AssistOverlay { forecast, wait_reason, aim: self.controls.aim, pacing: Some(pacing) };
        Some(Device::Arcade(Box::new(game)))
    }

    fn marker(&self, game: &Arcade) -> Option<i64> {
        self.forecast.as_ref()?.marker(column(game)?)
    }

    /// The joystick's position for the next tick. `None` if that tick must wait.
    fn step(&self, game: &Arcade, pacing: Pacing) -> Option<i64> {
        let mut wanted = self.controls.wanted_step(column(game), self.marker(game));
        if self.controls.aim.is_some() && is_against_a_wall(game, wanted) {
            wanted = 0;
        }
        let guarded = self.forecast.as_ref().filter(|_| pacing == Pacing::Gentle);
        // This tick uses one of the spare ticks.
        let is_safe = |step: &i64| {
            let spare = guarded.zip(column(game)).and_then(|(it, at)| it.spare_ticks(at + step));
            // The paddle may be faster than the forecast assumes, so a step toward the marker is
            // safe.
            spare.is_none_or(|spare| spare >= 1) || self.heads_for_marker(game, *step)
        };
        // The game must not wait for a key that is already down, even the start key.
        [wanted, 0, self.controls.key_step()].into_iter().find(is_safe)
    }

    fn heads_for_marker(&self, game: &Arcade, step: i64) -> bool {
        let gap = self.marker(game).zip(column(game)).map(|(marker, paddle)| marker - paddle);
        gap.is_some_and(|gap| gap.signum() == step)
    }
}

fn column(game: &Arcade) -> Option<i64> {
    game.pose.paddle.map(|middle| middle.x)
}

fn is_against_a_wall(game: &Arcade, way: i64) -> bool {
    game.screen.paddle().is_some_and(|paddle| {
        let beside = if way < 0 { paddle.left - 1 } else { paddle.right + 1 };
        game.screen.tiles.get(Cell::new(beside, paddle.row)) == WALL
    })
}
