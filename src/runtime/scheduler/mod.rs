//! Decides what a session does next. It is handed the time, does one bounded piece of work, and says
//! when to call it again.

mod coaching;
mod pacer;

use std::collections::VecDeque;
use std::time::Duration;

use super::command::Command;
use super::job::SLICE;
use super::lines::Origin;
use super::session::{Activity, Session};
use super::time::{Time, Wake};
use crate::device::{Device, Input, Pacing, Sign, Speed};
use coaching::{Coaching, Turn};
use pacer::Pacer;

const TURNS_REWOUND_A_SECOND: u32 = 4;

pub(crate) struct Scheduler {
    /// Commands wait here while the session is busy.
    inbox: VecDeque<Command>,
    origin: Origin,
    /// Ticks come as fast as they can, up to this count. With none, they come at the game's speed.
    pub(crate) flat_out_until: Option<u64>,
    pacer: Pacer,
    coaching: Coaching,
    rewinding_since: Option<Time>,
    last_tick: Option<(Time, Duration)>,
}

impl Scheduler {
    /// For the window.
    pub(crate) fn paced() -> Self {
        let (inbox, pacer) = (VecDeque::new(), Pacer::new(Time::default()));
        Self {
            inbox,
            origin: Origin::Window,
            flat_out_until: None,
            pacer,
            coaching: Coaching::default(),
            rewinding_since: None,
            last_tick: None,
        }
    }

    /// For a run that nobody watches.
    pub(crate) fn flat_out() -> Self {
        Self { origin: Origin::Terminal, flat_out_until: Some(u64::MAX), ..Self::paced() }
    }

    pub(crate) fn send(&mut self, command: Command) {
        // While the timeline is dragged, only the latest position matters.
        self.inbox
            .pop_back_if(|last| matches!((last, &command), (Command::Seek(_), Command::Seek(_))));
        self.inbox.push_back(command);
    }

    pub(crate) fn has_commands(&self) -> bool {
        !self.inbox.is_empty()
    }

    /// When the latest tick happened, and how long things take to glide to their new places.
    pub(super) fn last_tick(&self) -> Option<(Time, Duration)> {
        self.last_tick
    }

    /// `None` where there is no clock to play against.
    pub(super) fn pacing(&self, session: &Session) -> Option<Pacing> {
        self.coaching.pacing(session)
    }

    /// It can change while the game does not.
    pub(super) fn sign(&self, session: &Session) -> Option<Sign> {
        self.coaching.sign(session)
    }

    /// A copy of the device, with all that is drawn to help the player.
    pub(crate) fn view_of_device(&self, session: &Session) -> Device {
        self.coaching.view_of_device(session)
    }

    pub(crate) fn advance(&mut self, session: &mut Session, now: Time) -> Wake {
        let wake = self.play(session, now);
        self.coaching.note_any_break(session);
        wake.min(session.autosave_when_due(now))
    }

    fn play(&mut self, session: &mut Session, now: Time) -> Wake {
        self.rewinding_since.take_if(|_| !session.is_rewinding());
        match session.activity() {
            Activity::Busy
                if self
                    .inbox
                    .iter()
                    .any(|later| matches!(later, Command::Cancel | Command::Interrupt)) =>
            {
                session.cancel_job()
            }
            Activity::Busy => session.advance_job(),
            _ if let Some(command) = self.inbox.pop_front() => {
                self.last_tick.take_if(|_| command.leaves_the_present());
                if let Some(command) = self.coaching.hear(command, session) {
                    session.obey(command, self.origin);
                }
            }
            Activity::Rewinding => return self.rewind(session, now),
            Activity::Ticking | Activity::Running if session.hand_over_if_owed() => {}
            Activity::Ticking => self.run(session, 1, now),
            Activity::Running if let Some(until) = self.flat_out_until => {
                match until.saturating_sub(ticks(session)) {
                    0 => return Wake::OnCommand,
                    left => session.run(left, SLICE),
                }
            }
            Activity::Running if Coaching::has_say(session) => {
                match self.coaching.play(session, now) {
                    Turn::Ticked(glide) => self.last_tick = Some((now, glide)),
                    Turn::Wait(wake) => return wake,
                }
            }
            Activity::Running => {
                let due = self.pacer.due(session.speed(), now);
                self.run(session, due, now);
                return if session.activity() == Activity::Running {
                    self.pacer.wake(now)
                } else {
                    Wake::Now
                };
            }
            Activity::Resting if session.play_due_line() => {}
            Activity::Resting | Activity::Held
                if self.origin == Origin::Window && session.refill_snapshots() => {}
            Activity::Resting | Activity::Held => return Wake::OnCommand,
        }
        Wake::Now
    }

    fn run(&mut self, session: &mut Session, most_ticks: u64, now: Time) {
        let (speed, before) = (session.speed(), ticks(session));
        session.run(most_ticks, SLICE);
        if ticks(session) > before {
            self.pacer.spend(speed, ticks(session) - before);
            self.last_tick = Some((now, speed.interval()));
        }
    }

    /// Goes back at the speed of play, and faster the longer the key is held.
    fn rewind(&mut self, session: &mut Session, now: Time) -> Wake {
        let since = *self.rewinding_since.get_or_insert_with(|| {
            self.pacer = Pacer::new(now);
            now
        });
        let span = session.game().span();
        let rate = match session.speed() {
            _ if span.in_turns => TURNS_REWOUND_A_SECOND,
            Speed::PerSecond(rate) => rate,
            Speed::FlatOut => (span.length / 10).clamp(10, 100_000_000) as u32,
        };
        let haste = (1.0 + (now - since).as_secs_f32() / 2.0).min(8.0);
        let speed = Speed::PerSecond((rate as f32 * haste) as u32);
        match self.pacer.due(speed, now) {
            0 => return self.pacer.wake(now),
            due => {
                self.pacer.spend(speed, due);
                session.rewind(due);
            }
        }
        self.last_tick = (session.game().span() != span).then_some((now, speed.interval()));
        Wake::Now
    }
}

fn ticks(session: &Session) -> u64 {
    session.game().world().now.ticks
}

/// Plays `lines`, and runs until tick `ticks` or until nothing more happens.
pub(crate) fn play_through(session: &mut Session, autopilot: bool, lines: &[&str], ticks: u64) {
    _ = session.try_to_obey(Input::Autopilot(autopilot).into(), Origin::Terminal);
    let mut scheduler = Scheduler { flat_out_until: Some(ticks), ..Scheduler::flat_out() };
    scheduler.send(Command::Lines(lines.iter().map(|&line| line.to_owned()).collect()));
    while scheduler.advance(session, Time::default()) == Wake::Now {}
}
