//! What a session does for the user's own code.

use super::Session;
use crate::runtime::bot::{Bot, BotLauncher, BotView};
use crate::runtime::debug::{Debugger, TraceControl};
use crate::runtime::time::{Time, Wake};
use crate::runtime::transport::Activity;

/// Bots.
impl Session {
    /// The bot plays once the queued lines have been played.
    pub(crate) fn attach_bot(&mut self, launcher: Box<dyn BotLauncher>) {
        self.bot = Bot::new(launcher, &mut self.outbox);
        self.history.autosave_only_actions();
    }

    /// With a count that rises whenever it changes.
    pub(in crate::runtime) fn bot_view(&self) -> Option<(&BotView, u64)> {
        self.bot.as_ref().map(|bot| (&bot.view, bot.changes))
    }

    pub(super) fn awaits_bot(&self) -> bool {
        self.bot.as_ref().is_some_and(|bot| self.lines.is_empty() && bot.is_awaited(self.game()))
    }

    pub(super) fn wait_for_bot(&mut self, now: Time) -> Wake {
        let bot = self.bot.as_mut();
        bot.map_or(Wake::Now, |bot| bot.wait(&mut self.history, &mut self.outbox, now))
    }

    /// Called after each piece of work.
    pub(super) fn update_bot(&mut self, now: Time) -> Wake {
        let Some(bot) = &mut self.bot else { return Wake::OnCommand };
        let wake = bot.update(self.history.game(), &mut self.outbox, now);
        self.transport.bot_has_controls = bot.view.has_controls();
        wake
    }

    pub(super) fn hand_over(&mut self) {
        if let Some(bot) = &mut self.bot {
            bot.hand_over(&mut self.outbox);
        }
    }

    /// Called when another game has become the current one. Only a new game is the bot's.
    pub(super) fn restart_bot_or_hand_over(&mut self) {
        match &mut self.bot {
            Some(bot) if self.history.game().end().clock == 0 => bot.restart(&mut self.outbox),
            _ => self.hand_over(),
        }
    }
}

/// Bots and traces.
impl Session {
    /// Called when nothing more will be played. With `has_grace`, a bot may first end by itself.
    pub(crate) fn finish(&mut self, has_grace: bool) {
        TraceControl::finish(&mut self.debugger.monitor.tracer, &mut self.outbox);
        if let Some(bot) = &mut self.bot {
            bot.finish(has_grace, &mut self.outbox);
        }
    }

    /// Called when a command is about to go to another moment or another game.
    pub(super) fn before_jump(&mut self, restarts: bool) {
        if !restarts {
            self.hand_over();
        }
        self.restart_or_end_comparison(restarts);
    }

    pub(super) fn restart_or_end_comparison(&mut self, restarts: bool) {
        let Debugger { traces, monitor, .. } = &mut self.debugger;
        let (game, files) = (self.history.game(), &self.store.files);
        let effect = traces.restart_or_end_comparison(&mut monitor.tracer, game, files, restarts);
        self.apply_and_report(effect);
    }

    /// Called after each piece of work. Returns whether it has started a job.
    pub(super) fn update_traces(&mut self) -> bool {
        if self.job.is_some() {
            return false;
        } else if self.activity() != Activity::Running {
            self.debugger.monitor.tracer.flush();
        }
        let Debugger { traces, monitor, .. } = &mut self.debugger;
        let effect = traces.update(&mut monitor.tracer, self.history.game(), &mut self.outbox);
        self.apply_and_report(Ok(effect));
        self.job.is_some()
    }
}
