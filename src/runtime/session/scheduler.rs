//! Holds the queue of commands, and decides what a session does next. It is handed the time, does one
//! bounded piece of work, and says when to call it again.

use std::collections::VecDeque;

use super::Session;
use crate::device::{Device, Input};
use crate::runtime::aids::{CoachAction, Coaching};
use crate::runtime::command::{EngineCommand, LinesCommand, TransportCommand};
use crate::runtime::job::{Effect, SLICE};
use crate::runtime::lines::Origin;
use crate::runtime::time::{Time, Wake};
use crate::runtime::transport::Activity;

pub(crate) struct Scheduler {
    /// Commands wait here while a job runs. The engine takes its own off the front.
    pub(in crate::runtime) queue: VecDeque<EngineCommand>,
    /// How many commands were in the queue when the last one was taken from it.
    queued_before_job: usize,
    origin: Origin,
    /// Ticks come as fast as they can, up to this count. With none, they come at the game's speed.
    pub(crate) flat_out_until: Option<u64>,
}

impl Scheduler {
    /// A scheduler for the window, which runs ticks at the game's speed.
    pub(crate) fn paced() -> Self {
        Self {
            queue: VecDeque::new(),
            queued_before_job: 0,
            origin: Origin::Window,
            flat_out_until: None,
        }
    }

    /// For `run` in a terminal, which is not paced.
    pub(crate) fn flat_out() -> Self {
        Self { origin: Origin::Terminal, flat_out_until: Some(u64::MAX), ..Self::paced() }
    }

    pub(crate) fn send(&mut self, command: impl Into<EngineCommand>) {
        let coalesces = |command: &EngineCommand| matches!(command, EngineCommand::Session(command) if command.properties().coalesces);
        let command = command.into();
        self.queue.pop_back_if(|last| coalesces(last) && coalesces(&command));
        self.queue.push_back(command);
    }

    pub(crate) fn has_commands(&self) -> bool {
        !self.queue.is_empty()
    }

    pub(crate) fn advance(&mut self, session: &mut Session, now: Time) -> Wake {
        let mut wake = self.do_next(session, now).min(session.update_bot(now));
        if session.update_traces() {
            wake = Wake::Now;
        }
        session.transport.is_skipping &= session.activity() != Activity::Idle;
        if session.activity() != Activity::Running || !Coaching::is_active(session.game().world()) {
            session.coaching.interrupt();
        }
        let is_paced = match session.activity() {
            Activity::Running => !session.awaits_bot(),
            activity => activity == Activity::Rewinding,
        };
        if !is_paced {
            session.transport.pacer.interrupt();
        }
        session.coaching.note_marker(session.history.game().world(), &session.transport);
        wake.min(session.history.autosave_when_due(now, &mut session.outbox))
    }

    fn do_next(&mut self, session: &mut Session, now: Time) -> Wake {
        let world = session.history.game().world();
        let is_for_session = |next: &mut EngineCommand| matches!(next, EngineCommand::Session(_));
        match session.activity() {
            Activity::Busy if self.is_job_cancelled(session) => session.cancel_job(),
            Activity::Busy => session.advance_job(),
            _ if let Some(EngineCommand::Session(command)) =
                self.queue.pop_front_if(is_for_session) =>
            {
                self.queued_before_job = self.queue.len();
                session.handle(command, self.origin);
            }
            Activity::Rewinding => return rewind(session, now),
            Activity::Ticking | Activity::Running
                if std::mem::take(&mut session.transport.stops_autopilot) =>
            {
                if world.rack.autopilot {
                    session.apply_and_report(Ok(Effect::Apply(Input::Autopilot(false), None)));
                }
            }
            Activity::Ticking | Activity::Running if session.awaits_bot() => {
                return session.wait_for_bot(now);
            }
            Activity::Ticking => {
                if Coaching::is_active(world) {
                    _ = session.history.apply(session.coaching.held_key(), &mut session.outbox);
                    session.history.game_mut().record_untimed_play();
                }
                run_paced(session, 1, now);
            }
            Activity::Running if let Some(until) = self.flat_out_until => {
                match until.saturating_sub(world.now.ticks) {
                    0 => return Wake::OnCommand,
                    left => _ = session.run(left, SLICE),
                }
            }
            Activity::Running if Coaching::is_active(world) => return run_coached(session, now),
            Activity::Running => {
                let due = session.transport.pacer.due(session.transport.speed(world), now);
                run_paced(session, due, now);
                if session.activity() == Activity::Running && !session.awaits_bot() {
                    return session.transport.pacer.wake(now);
                }
            }
            Activity::Idle if session.due_line().is_some() => session.play_due_line(),
            Activity::Idle | Activity::Held => {
                if self.origin != Origin::Window || !session.history.game_mut().rebuild_snapshots()
                {
                    return Wake::OnCommand;
                }
            }
        }
        Wake::Now
    }

    fn is_job_cancelled(&self, session: &Session) -> bool {
        let must_finish = session.job.as_ref().is_some_and(|running| running.job.must_finish());
        let mut later =
            self.queue.iter().skip(if must_finish { self.queued_before_job } else { 0 });
        later.any(|command| match command {
            EngineCommand::Session(command) => command.properties().cancels,
            EngineCommand::Open { .. } | EngineCommand::Close | EngineCommand::Flush => {
                !must_finish
            }
        })
    }
}

fn run_paced(session: &mut Session, most_ticks: u64, now: Time) {
    let speed = session.transport.speed(session.game().world());
    if let ticks @ 1.. = session.run(most_ticks, SLICE) {
        session.transport.pacer.record_ticks(speed, ticks);
        session.transport.last_tick = Some((now, speed.interval()));
    }
}

fn run_coached(session: &mut Session, now: Time) -> Wake {
    let world = session.history.game().world();
    let (inputs, runs) = match session.coaching.next_action(world, &mut session.transport, now) {
        CoachAction::Wait(wake) => return wake,
        CoachAction::Rewind => {
            session.seek_back(1);
            return Wake::Now;
        }
        CoachAction::Tick(inputs) => (inputs, true),
        CoachAction::GoBack(inputs) => (inputs, false),
    };
    if Coaching::has_untimed_start(world) {
        session.history.game_mut().record_untimed_play();
    }
    for input in inputs {
        session.apply_and_report(Ok(Effect::Apply(input, None)));
    }
    if !runs || session.run(1, SLICE) > 0 {
        let world = session.history.game().world();
        session.coaching.start_interpolation(world, &mut session.transport, now);
    }
    Wake::Now
}

fn rewind(session: &mut Session, now: Time) -> Wake {
    let before = session.game().span();
    let speed = session.transport.rewind_speed(session.history.game(), now);
    let due @ 1.. = session.transport.pacer.due(speed, now) else {
        return session.transport.pacer.wake(now);
    };
    session.transport.pacer.record_ticks(speed, due);
    session.seek_back(due);
    session.transport.last_tick =
        (session.game().span() != before).then_some((now, speed.interval()));
    Wake::Now
}

/// Plays `lines`, and runs until tick `ticks` or until nothing more happens.
pub(crate) fn play_through(session: &mut Session, autopilot: bool, lines: &[&str], ticks: u64) {
    _ = session.try_handle(Input::Autopilot(autopilot), Origin::Terminal);
    let mut scheduler = Scheduler { flat_out_until: Some(ticks), ..Scheduler::flat_out() };
    scheduler.send(LinesCommand::Queue(lines.iter().map(|&line| line.to_owned()).collect()));
    while scheduler.advance(session, Time::default()) == Wake::Now {}
}

/// At most `count` views of the game, evenly spaced from its start to its present.
pub(crate) fn views_so_far(mut session: Session, count: u64) -> Vec<Device> {
    let (mut scheduler, end) = (Scheduler::flat_out(), session.game().span().position);
    let count = count.min(end);
    scheduler.send(TransportCommand::Pause);
    let view = |index| {
        scheduler.send(TransportCommand::Seek(end * index / count));
        while scheduler.advance(&mut session, Time::default()) == Wake::Now {}
        session.game().view_of_device()
    };
    (1..=count).map(view).collect()
}
