//! The playback controls: pause, hold, rewind, speed and pace, and when the next tick is due.

mod pacer;
mod speeds;

use std::time::Duration;

use self::pacer::Pacer;
use self::speeds::Speeds;
use super::game::{Game, World};
use super::time::Time;
use crate::device::{PaceSettings, Pacing, Speed};

const TURNS_REWOUND_A_SECOND: u32 = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum PausedBy {
    Player,
    /// A script's commands are still played, though its text waits.
    Debugger,
}

/// What a session does next. Each takes priority over those below it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Activity {
    /// A job is in progress.
    Busy,
    Rewinding,
    /// Stopped because a menu is open.
    Held,
    /// Running as far as the next tick, though paused.
    Ticking,
    Running,
    /// Paused, waiting or ended.
    Idle,
}

#[derive(Clone, Copy, Default)]
enum Rewind {
    #[default]
    Off,
    /// The key is held. The time is that of the first step back.
    On(Option<Time>),
    /// The key is up. The coach may rewind further, while the game is before this tick.
    Released(u64),
}

#[derive(Default)]
pub(super) struct Transport {
    pause: Option<PausedBy>,
    pub(super) is_held: bool,
    /// One tick is to be run in spite of the pause.
    pub(super) is_ticking: bool,
    rewind: Rewind,
    /// The player has gone back, perhaps to when the autopilot was on. Switching it off would cut
    /// off what lies ahead, so that is put off until the game runs again.
    pub(super) stops_autopilot: bool,
    speeds: Speeds,
    /// A bot plays at the autopilot's speed.
    pub(super) bot_has_controls: bool,
    /// The game runs flat out until it next stops.
    pub(super) is_skipping: bool,
    pub(super) pacing: Pacing,
    pub(super) hides_marker: bool,
    pub(super) pacer: Pacer,
    /// When the latest tick happened, and how long things take to glide to their new places.
    pub(super) last_tick: Option<(Time, Duration)>,
}

impl Transport {
    /// What the session does next if it has no job.
    pub(super) fn activity(&self, can_run: bool) -> Activity {
        match self {
            Self { rewind: Rewind::On(_), .. } => Activity::Rewinding,
            Self { is_held: true, .. } => Activity::Held,
            Self { is_ticking: true, .. } if can_run => Activity::Ticking,
            Self { pause: None, .. } if can_run => Activity::Running,
            _ => Activity::Idle,
        }
    }

    pub(super) fn paused_by(&self) -> Option<PausedBy> {
        self.pause
    }

    pub(super) fn is_paused(&self) -> bool {
        self.pause.is_some()
    }

    pub(super) fn pause(&mut self, by: PausedBy) {
        (self.pause, self.is_ticking) = (Some(by), false);
    }

    pub(super) fn resume(&mut self) {
        (self.pause, self.is_ticking) = (None, false);
    }

    pub(super) fn pause_after_tick(&mut self, can_run: bool) {
        (self.pause, self.is_ticking) = (self.pause.or(Some(PausedBy::Player)), can_run);
    }

    /// Forgets what was true only of the moment that the game is leaving.
    pub(super) fn prepare_for_jump(&mut self) {
        (self.stops_autopilot, self.is_skipping, self.last_tick) = (false, false, None);
        self.take_released_rewind();
    }

    pub(super) fn speed(&self, world: &World) -> Speed {
        if self.is_skipping {
            Speed::FlatOut
        } else {
            self.speeds.of(world, self.is_automatic(world))
        }
    }

    pub(super) fn change_speed(&mut self, world: &World, change: fn(Speed) -> Speed) {
        self.speeds.adjust_speed(world, self.is_automatic(world), change);
    }

    fn is_automatic(&self, world: &World) -> bool {
        self.bot_has_controls || world.rack.autopilot
    }

    pub(super) fn pace_settings(&self, world: &World) -> PaceSettings {
        let Self { pacing, hides_marker, .. } = *self;
        PaceSettings { pacing, speed: self.speed(world), hides_marker }
    }

    pub(super) fn is_rewinding(&self) -> bool {
        matches!(self.rewind, Rewind::On(_))
    }

    pub(super) fn start_rewinding(&mut self) {
        if !self.is_rewinding() {
            self.rewind = Rewind::On(None);
        }
    }

    /// Unless the game is paused, the coach may rewind further while it is before `tick`.
    pub(super) fn release_rewind(&mut self, tick: u64) {
        self.rewind = if self.is_paused() { Rewind::Off } else { Rewind::Released(tick) };
    }

    pub(super) fn stop_rewinding(&mut self) {
        self.rewind = Rewind::Off;
    }

    pub(super) fn take_released_rewind(&mut self) -> Option<u64> {
        let Rewind::Released(tick) = self.rewind else { return None };
        self.stop_rewinding();
        Some(tick)
    }

    /// The speed of play at first, and faster the longer the key is held.
    pub(super) fn rewind_speed(&mut self, game: &Game, now: Time) -> Speed {
        let since = if let Rewind::On(Some(since)) = self.rewind {
            since
        } else {
            (self.rewind, self.pacer) = (Rewind::On(Some(now)), Pacer::new(now));
            now
        };
        let span = game.span();
        let rate = match self.speed(game.world()) {
            _ if span.in_turns => TURNS_REWOUND_A_SECOND,
            Speed::PerSecond(rate) => rate,
            Speed::FlatOut => (span.length / 10).clamp(10, 100_000_000) as u32,
        };
        let factor = (1.0 + (now - since).as_secs_f32() / 2.0).min(8.0);
        Speed::PerSecond((rate as f32 * factor) as u32)
    }
}
