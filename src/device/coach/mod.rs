//! Paces a real-time game for a human player. The coach decides when each tick is due, turns
//! keys and the pointer into joystick positions, and applies the rules about balls.
//!
//! The timeline logs only the results, so the coach can change between releases, and a replay
//! needs no forecast.

mod attempt;
mod frame_time;
mod paddle_controls;
mod referee;
#[cfg(test)]
mod tests;

use std::time::Duration;

use super::arcade::Arcade;
use super::arcade::assist_overlay::{AssistOverlay, WaitReason};
use super::arcade::forecast::{FlightEnd, Forecast};
use super::arcade::screen::WALL;
use super::grid::Cell;
use super::{Device, Input, Pacing, Rack, Speed};
use attempt::Attempt;
use paddle_controls::PaddleControls;
use referee::{Referee, Ruling};

const COUNTDOWN: Duration = Duration::from_millis(1200);
/// How long a missed ball is shown before the countdown.
const MISS_TIME: Duration = Duration::from_millis(1100);
/// This much lateness is carried into the next frame, so that short frames keep their rate.
const MAX_LATENESS: Duration = Duration::from_millis(20);
/// A frame counts for at most this much time played, since a longer wait is a break, or is spent in
/// reading the sign.
const MAX_COUNTED_WAIT: Duration = Duration::from_secs(1);

/// The player's choices that decide how hard the game is.
#[derive(Clone, Copy, Debug)]
pub(crate) struct PaceSettings {
    pub(crate) pacing: Pacing,
    pub(crate) speed: Speed,
    pub(crate) hides_marker: bool,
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
    attempt: Option<Attempt>,
    pub(crate) is_hurrying: bool,
    /// The marker has been on screen since the game's first tick, if only during a pause.
    has_shown_marker: bool,
    /// The picture of the latest miss, which is shown at the start of its countdown.
    missed_frame: Option<Box<Arcade>>,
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

    pub(crate) fn has_untimed_start(device: &Device) -> bool {
        Arcade::of(device).is_some_and(|game| game.ticks > 0 && game.pacing.is_none())
    }

    /// Records whether the marker is on screen now.
    pub(crate) fn note_marker(&mut self, device: &Device, settings: PaceSettings) {
        self.has_shown_marker = Arcade::of(device).is_some_and(|game| game.ticks > 0)
            && (self.has_shown_marker
                || shows_marker(settings, self.wait_reason(device, settings)));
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
        (self.attempt, self.missed_frame) = (None, None);
        self.controls.clear_presses();
    }

    pub(crate) fn is_showing_a_miss(&self) -> bool {
        self.missed_frame.is_some()
    }

    /// Advances the timers by `elapsed`, and updates the forecast if the frame is new.
    pub(crate) fn update(&mut self, device: &Device, rack: &Rack, elapsed: Duration) {
        self.waited += elapsed.saturating_sub(self.countdown);
        // A countdown is time played, so that pausing to think is not free.
        if Arcade::of(device).is_some_and(|game| game.ticks > 0) {
            self.unlogged_time += elapsed.min(self.countdown);
        }
        self.countdown = self.countdown.saturating_sub(elapsed);
        self.missed_frame.take_if(|_| self.countdown <= COUNTDOWN);
        let is_new = |game: &&Arcade| game.is_between_ticks() && self.frame != Some(game.ticks);
        let Some(game) = Arcade::of(device).filter(is_new) else { return };
        let is_next = self.frame.replace(game.ticks) == game.ticks.checked_sub(1);
        let advanced = self
            .forecast
            .take()
            .filter(|_| is_next)
            .and_then(|forecast| forecast.advanced(game.pose.ball?, game.pose.paddle?.x));
        self.forecast = advanced.or_else(|| game.forecast(rack.machine()));
        let is_in_flight = game.pose.ball.zip(game.pose.paddle).is_some_and(|(a, b)| a.y < b.y);
        let flight = self.forecast.as_ref().zip(column(game)).filter(|_| is_in_flight);
        self.attempt = flight.map(|(it, paddle)| self.attempt.unwrap_or(Attempt::new(it, paddle)));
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
            countdown if self.missed_frame.is_some() => Some(countdown.saturating_sub(COUNTDOWN)),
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
        let step = self.step(game, settings)?;
        let time = match (self.forecast.as_ref().zip(column(game)), settings.pacing) {
            (None, _) | (_, Pacing::Original) => frame_time::steady(game, settings.pacing),
            (Some((forecast, paddle)), pacing) => {
                let tally = game.tally.filter(|_| pacing == Pacing::Sporting).unwrap_or_default();
                let first_spare = self.attempt.map_or(0, |attempt| attempt.first_spare);
                frame_time::adaptive(forecast, (paddle, step), first_spare, tally.returns)
            }
        };
        Some(settings.scale(if self.is_hurrying { time.mul_f64(frame_time::HURRY) } else { time }))
    }

    /// Ends the frame. The game must take these inputs. It then runs for one tick, unless the coach is
    /// showing a miss.
    pub(crate) fn end_frame(
        &mut self,
        device: &Device,
        rack: &Rack,
        settings: PaceSettings,
    ) -> Vec<Input> {
        let Some(game) = Arcade::of(device).filter(|game| game.is_between_ticks()) else {
            return Vec::new();
        };
        let step = self.step(game, settings).unwrap_or(0);
        let time = self.frame_time(device, settings).unwrap_or_default();
        let late = self.waited.saturating_sub(time).min(MAX_LATENESS);
        let lasted = (std::mem::replace(&mut self.waited, late) - late).min(MAX_COUNTED_WAIT);
        let is_on_marker = self.marker(game).is_some_and(|at| column(game) == Some(at - step));
        self.controls.on_tick(step, is_on_marker, lasted);

        let mut inputs = Vec::from_iter(self.log_time(game, lasted, settings));
        let Ruling { inputs: ruled, ends_flight, missed_frame } =
            self.referee(game, rack, step, settings);
        inputs.extend(ruled);
        self.attempt.take_if(|_| ends_flight);
        if missed_frame.is_some() {
            self.start_countdown();
            (self.countdown, self.missed_frame) = (MISS_TIME + COUNTDOWN, missed_frame);
        } else {
            inputs.push(Input::Joystick(step as i8));
        }
        inputs
    }

    fn log_time(&mut self, game: &Arcade, time: Duration, settings: PaceSettings) -> Option<Input> {
        self.unlogged_time += time;
        let is_slowed = settings.speed.interval() > frame_time::NORMAL;
        let pacing = if is_slowed { Pacing::Gentle } else { settings.pacing };
        let seconds = self.unlogged_time.as_secs();
        self.unlogged_time -= Duration::from_secs(seconds);
        let should_log = seconds > 0 || game.pacing.is_none_or(|so_far| pacing < so_far);
        should_log.then_some(Input::Played { pacing, seconds: seconds as u32 })
    }

    fn referee(&mut self, game: &Arcade, rack: &Rack, step: i64, settings: PaceSettings) -> Ruling {
        if !game.is_brick_game() {
            return Ruling::default();
        }
        let forecast = self.forecast.as_ref();
        if let Some((attempt, (forecast, paddle))) =
            self.attempt.as_mut().zip(forecast.zip(column(game)))
        {
            attempt.on_step(forecast, paddle, step);
        }
        let (attempt, is_hurrying) = (self.attempt, self.is_hurrying);
        let (machine, has_marker) =
            (rack.machine(), self.has_shown_marker || !settings.hides_marker);
        Referee { game, machine, forecast, attempt, step, has_marker, is_hurrying }.rule()
    }

    /// Why a game that a person has started is not advancing, if it is not.
    pub(crate) fn wait_reason(
        &self,
        device: &Device,
        settings: PaceSettings,
    ) -> Option<WaitReason> {
        match Arcade::of(device)? {
            game if !game.is_between_ticks() => None,
            _ if self.missed_frame.is_some() => Some(WaitReason::Missed),
            _ if !self.countdown.is_zero() => Some(WaitReason::GetReady),
            game => self.step(game, settings).is_none().then_some(WaitReason::TimeWaits),
        }
    }

    /// A copy of the device with its [`AssistOverlay`]. `None` for other peripherals. `is_running`
    /// means that the coach's forecast is up to date.
    pub(crate) fn view(
        &self,
        device: &Device,
        rack: &Rack,
        settings: PaceSettings,
        wait_reason: Option<WaitReason>,
        is_running: bool,
    ) -> Option<Device> {
        let PaceSettings { pacing, hides_marker, .. } = settings;
        let mut game = self.missed_frame.as_deref().or(Arcade::of(device))?.clone();
        let forecast = match wait_reason {
            Some(WaitReason::Missed) => None,
            reason if !shows_marker(settings, reason) => None,
            _ if is_running => self.forecast.clone(),
            _ => game.forecast(rack.machine()),
        };
        if wait_reason == Some(WaitReason::TimeWaits) {
            game.last_read = self.controls.key_step() as i8;
        }
        let aim = self.controls.aim.filter(|_| !rack.autopilot);
        let is_hurrying = self.is_hurrying && is_running;
        game.assist = AssistOverlay {
            forecast,
            wait_reason,
            aim,
            is_hurrying,
            pacing,
            hides_marker,
            is_bot: false,
        };
        Some(Device::Arcade(Box::new(game)))
    }

    pub(crate) fn view_for_bot(device: &Device) -> Option<Device> {
        let mut game = Arcade::of(device)?.clone();
        game.assist.is_bot = true;
        Some(Device::Arcade(Box::new(game)))
    }

    fn marker(&self, game: &Arcade) -> Option<i64> {
        self.forecast.as_ref()?.marker(column(game)?)
    }

    /// The joystick's position for the next tick. `None` if that tick must wait.
    fn step(&self, game: &Arcade, settings: PaceSettings) -> Option<i64> {
        let mut wanted = self.controls.wanted_step(column(game), self.forecast.as_ref());
        if self.controls.aim.is_some() && is_against_a_wall(game, wanted) {
            wanted = 0;
        }
        let is_learning = !settings.hides_marker && !game.tally.unwrap_or_default().has_steered;
        let waits =
            settings.pacing == Pacing::Gentle || settings.pacing == Pacing::Sporting && is_learning;
        let guarded = self.forecast.as_ref().filter(|_| waits);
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

/// The marker is forced on while the game waits for the paddle to reach it.
fn shows_marker(settings: PaceSettings, wait_reason: Option<WaitReason>) -> bool {
    !settings.hides_marker || wait_reason == Some(WaitReason::TimeWaits)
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
