//! Lets a [`Coach`] set the pace while a person plays against the clock.

use std::time::Duration;

use crate::device::{Coach, Device, Input, Pacing, Sign};
use crate::runtime::command::Command;
use crate::runtime::job::SLICE;
use crate::runtime::lines::Origin;
use crate::runtime::session::{Activity, Session};
use crate::runtime::time::{Time, Wake};

#[derive(Default)]
pub(super) struct Coaching {
    coach: Coach,
    /// Absent if the game has stood still or jumped since the coach last looked at it.
    last_look: Option<Time>,
    /// A rewind that ends too late to save the ball goes on. It has come back to before this tick.
    rewound_below: Option<u64>,
}

/// What came of a turn of the coach's.
pub(super) enum Turn {
    /// With the time in which things glide to their new places.
    Ticked(Duration),
    Wait(Wake),
}

impl Coaching {
    pub(super) fn has_say(session: &Session) -> bool {
        let world = session.game().world();
        Coach::has_say(&world.device, &world.rack)
    }

    /// `None` where there is no clock to play against.
    pub(super) fn pacing(&self, session: &Session) -> Option<Pacing> {
        Coach::suits(session.device()).then_some(self.coach.pacing)
    }

    pub(super) fn sign(&self, session: &Session) -> Option<Sign> {
        self.coach.sign(session.device(), self.last_look.is_some())
    }

    pub(super) fn view_of_device(&self, session: &Session) -> Device {
        let world = session.game().world();
        let coached = self.coach.view(&world.device, &world.rack, self.last_look.is_some());
        coached.unwrap_or_else(|| session.game().view_of_device())
    }

    /// Comes after each piece of work, so that no break in the game goes unnoticed.
    pub(super) fn note_any_break(&mut self, session: &Session) {
        if session.activity() != Activity::Running || !Self::has_say(session) {
            self.break_off();
        }
    }

    /// Returns the command, unless it was for the coach alone.
    pub(super) fn hear(&mut self, command: Command, session: &mut Session) -> Option<Command> {
        match &command {
            _ if command.leaves_the_present() => {
                self.rewound_below = None;
                self.break_off();
            }
            Command::Rewind(false) if !session.is_paused() => self.rewound_below = Some(u64::MAX),
            Command::Pace(pacing) => self.coach.pacing = *pacing,
            Command::Aim(cell) => self.coach.aim_at(*cell),
            Command::Input(input) => {
                let stands_still = session.is_paused() || !Self::has_say(session);
                if self.coach.hear(input, stands_still) && !stands_still {
                    return None;
                }
            }
            Command::Tick if Self::has_say(session) => give(self.coach.keys_down(), session),
            _ => {}
        }
        Some(command)
    }

    /// Runs toward the next tick, if it is due.
    pub(super) fn play(&mut self, session: &mut Session, now: Time) -> Turn {
        self.look(session, now);
        let before = session.game().world().now.ticks;
        if self.rewound_below.take().is_some_and(|last| before < last) && self.coach.sees_a_miss() {
            self.rewound_below = Some(before);
            session.rewind(1);
            self.break_off();
            return Turn::Wait(Wake::Now);
        }
        match self.coach.time_left(session.device()) {
            None => return Turn::Wait(Wake::OnCommand),
            Some(Duration::ZERO) => {}
            Some(left) => return Turn::Wait(Wake::At(now + left)),
        }
        self.coach.end_frame(session.device()).into_iter().for_each(|input| give(input, session));
        session.run(1, SLICE);
        if session.game().world().now.ticks == before {
            return Turn::Wait(Wake::Now);
        }
        self.look(session, now);
        Turn::Ticked(self.coach.glide(session.device()))
    }

    fn break_off(&mut self) {
        self.last_look = None;
        self.coach.get_ready();
    }

    fn look(&mut self, session: &Session, now: Time) {
        let last_look = self.last_look.replace(now).unwrap_or(now);
        let world = session.game().world();
        self.coach.speed = Some(session.speed());
        self.coach.watch(&world.device, &world.rack, now - last_look);
    }
}

fn give(input: Input, session: &mut Session) {
    session.obey(input.into(), Origin::Window);
}
