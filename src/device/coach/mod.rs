//! Stands between a person and a game that runs against the clock. It decides when each tick
//! comes, and turns keys and the pointer into positions of the joystick.
//!
//! It is outside the timeline, which logs only those positions. So it can change from one release
//! to the next, and a replay needs no forecast.

mod hands;
mod stretch;
#[cfg(test)]
mod tests;

use std::time::Duration;

use super::arcade::Arcade;
use super::arcade::cartridge::Cartridge;
use super::arcade::forecast::{Forecast, Outlook};
use super::arcade::guide::{Guide, Sign};
use super::arcade::screen::WALL;
use super::grid::Cell;
use super::{Device, Input, Pacing, Rack, Speed};
use hands::Hands;

const GET_READY: Duration = Duration::from_millis(1200);
/// Canyon's rocks must be seen coming, whatever the ball is doing.
const SHORTEST_CANYON_FRAME: Duration = Duration::from_millis(80);
/// A longer wait for one move is a break, and not time played.
const LONGEST_THOUGHT: Duration = Duration::from_secs(10);

/// The player's choices that decide how long a frame lasts.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tempo {
    pub(crate) pacing: Pacing,
    pub(crate) speed: Speed,
}

impl Tempo {
    /// Scales a time by the ratio of this speed to the usual one.
    fn scale(self, time: Duration) -> Duration {
        time.mul_f64(self.speed.interval().div_duration_f64(stretch::USUAL))
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Coach {
    hands: Hands,
    /// The game's count of ticks at the frame that `forecast` is for.
    frame: Option<u64>,
    forecast: Option<Forecast>,
    /// What is left of the moment to get ready.
    countdown: Duration,
    /// How long the present frame has lasted.
    waited: Duration,
    /// Time played that the game has not been told of.
    untold: Duration,
}

impl Coach {
    /// Whether this peripheral runs against the clock.
    pub(crate) fn suits(device: &Device) -> bool {
        Arcade::of(device).is_some()
    }

    /// Whether a person is in the middle of a game, so that [`Self::time_left`] sets its pace.
    pub(crate) fn is_active(device: &Device, rack: &Rack) -> bool {
        let is_theirs = |game: &Arcade| game.started && !game.over && !game.is_scripted();
        !rack.autopilot && Arcade::of(device).is_some_and(is_theirs)
    }

    /// Hears the player's keys and clicks, and returns whether `input` is one. One that comes while
    /// the game `stands_still` only sets it going.
    pub(crate) fn on_input(&mut self, input: &Input, stands_still: bool) -> bool {
        match *input {
            Input::Steer(key) => self.hands.steer(key, stands_still),
            Input::Point(cell) => self.aim_at(cell),
            _ => return false,
        }
        true
    }

    /// Puts the joystick where the keys are, for ticks that the player takes one by one.
    pub(crate) fn held_key(&self) -> Input {
        Input::Steer(self.hands.key())
    }

    pub(crate) fn aim_at(&mut self, cell: Cell) {
        self.hands.aim = Some(cell.x);
    }

    /// The game has stood still or jumped, so the player needs a moment before it goes on.
    pub(crate) fn get_ready(&mut self) {
        (self.frame, self.countdown, self.waited) = (None, GET_READY, Duration::ZERO);
        self.hands.forget_presses();
    }

    /// Looks at the game, which has been free to run for `elapsed` since the last look.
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

    /// Whether no move can save the ball, as of the last look.
    pub(crate) fn sees_a_miss(&self) -> bool {
        self.forecast.as_ref().is_some_and(|forecast| forecast.outlook == Outlook::Miss)
    }

    /// Until the next tick. `None` while time waits for the player.
    pub(crate) fn time_left(&self, device: &Device, tempo: Tempo) -> Option<Duration> {
        match self.countdown {
            _ if !Arcade::of(device)?.is_between_ticks() => Some(Duration::ZERO),
            Duration::ZERO => Some(self.frame_time(device, tempo)?.saturating_sub(self.waited)),
            countdown => Some(countdown),
        }
    }

    /// How long things take to glide to their places in the present frame. However long that lasts,
    /// the player must soon see where they are.
    pub(crate) fn glide(&self, device: &Device, tempo: Tempo) -> Duration {
        let longest = tempo.scale(stretch::USUAL);
        self.frame_time(device, tempo).map_or(longest, |time| time.min(longest))
    }

    /// How long the present frame lasts in all, if the player does nothing new.
    fn frame_time(&self, device: &Device, tempo: Tempo) -> Option<Duration> {
        let game = Arcade::of(device)?;
        let step = self.step(game, tempo.pacing)?;
        let stretched = self.forecast.as_ref().zip(column(game));
        let mut time = stretched
            .filter(|_| tempo.pacing != Pacing::Original)
            .map_or(stretch::USUAL, |(forecast, paddle)| {
                stretch::frame_time(forecast, paddle, step)
            });
        if let Cartridge::Canyon(_) = game.cartridge() {
            time = time.max(SHORTEST_CANYON_FRAME);
        }
        Some(tempo.scale(time))
    }

    /// Ends the frame. The game must take these inputs, and then run for one tick.
    pub(crate) fn end_frame(&mut self, device: &Device, tempo: Tempo) -> Vec<Input> {
        let Some(game) = Arcade::of(device).filter(|game| game.is_between_ticks()) else {
            return Vec::new();
        };
        let step = self.step(game, tempo.pacing).unwrap_or(0);
        // A little lateness is made up for, so that a fixed pace keeps its rate.
        let time = self.frame_time(device, tempo).unwrap_or_default();
        let late = self.waited.saturating_sub(time).min(time / 8);
        let lasted = (std::mem::replace(&mut self.waited, late) - late).min(LONGEST_THOUGHT);
        let is_on_marker = self.marker(game).is_some_and(|at| column(game) == Some(at - step));
        self.hands.played(step, is_on_marker, lasted);

        self.untold += lasted;
        let is_slowed = tempo.speed.interval() > stretch::USUAL;
        let pacing = if is_slowed { Pacing::Gentle } else { tempo.pacing };
        let seconds = self.untold.as_secs();
        self.untold -= Duration::from_secs(seconds);
        let is_news = seconds > 0 || game.pacing.is_none_or(|so_far| pacing < so_far);
        let played = is_news.then_some(Input::Played { pacing, seconds: seconds as u32 });
        played.into_iter().chain([Input::Lean(step as i8)]).collect()
    }

    /// Why the game stands still, where the coach is the cause or has something to say.
    pub(crate) fn sign(&self, device: &Device, pacing: Pacing, is_running: bool) -> Option<Sign> {
        match Arcade::of(device)? {
            game if !game.is_between_ticks() || game.is_scripted() => None,
            game if !game.started => Some(Sign::NotStarted),
            _ if !is_running => None,
            _ if !self.countdown.is_zero() => Some(Sign::GetReady),
            game => self.step(game, pacing).is_none().then_some(Sign::TimeWaits),
        }
    }

    /// A copy of the device as the player should see it. `None` where the coach has nothing to add.
    /// `is_running` says that the coach has watched the game up to now.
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
        let sign = self.sign(device, pacing, is_running);
        game.guide = Guide { forecast, sign, aim: self.hands.aim, pacing: Some(pacing) };
        Some(Device::Arcade(Box::new(game)))
    }

    fn marker(&self, game: &Arcade) -> Option<i64> {
        self.forecast.as_ref()?.marker(column(game)?)
    }

    /// The joystick's position for the next tick. `None` if that tick must wait.
    fn step(&self, game: &Arcade, pacing: Pacing) -> Option<i64> {
        let mut wish = self.hands.wish(column(game), self.marker(game));
        if self.hands.aim.is_some() && is_against_a_wall(game, wish) {
            wish = 0;
        }
        let guarded = self.forecast.as_ref().filter(|_| pacing == Pacing::Gentle);
        // The tick itself uses up one of those that are spare.
        let is_safe = |step: &i64| {
            let spare = guarded.zip(column(game)).and_then(|(it, at)| it.spare_ticks(at + step));
            // A paddle that is faster than we reckon may be short of ticks and still in time.
            spare.is_none_or(|spare| spare >= 1) || self.heads_for_marker(game, *step)
        };
        // Time must not wait for a key that is down already, even the one that started the game.
        [wish, 0, self.hands.way_of_key()].into_iter().find(is_safe)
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
