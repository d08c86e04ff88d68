//! A user's program as the player. It stands outside the timeline, which logs only its lines.

#[cfg(test)]
mod fake_bot;
mod link;
mod verdict;

use std::fmt::Write;
use std::time::Duration;

use imbl::Vector;

#[cfg(test)]
pub(crate) use self::fake_bot::FakeBot;
pub(crate) use self::link::{BotLauncher, BotLink, BotReply};
use self::verdict::Verdict;
use super::game::Game;
use super::history::History;
use super::message::Message;
use super::on_desktop::OnDesktop;
use super::outbox::Outbox;
use super::time::{Time, Wake};
use crate::asm::quoted;
use crate::device::{Input, Refusal};

pub(crate) const MAX_ERROR_LINES: usize = 1000;
/// Past this, the game waits for the bot to read.
const MAX_BACKLOG_BYTES: usize = 16 << 20;
/// The longest wait for an answer, after which commands are handled again.
const ANSWER_WAIT: Duration = Duration::from_millis(10);
/// How often standard error is looked at while the game rests.
const POLL_INTERVAL: Duration = Duration::from_millis(100);
/// A bot that has neither answered nor read for this long is reported.
const SILENCE: Duration = Duration::from_secs(2);
/// How long a bot may take to end after its game, such as to print an answer.
const GRACE: Duration = Duration::from_secs(1);
/// The same for one that has never answered, and so may still be starting.
const GRACE_TO_START: Duration = Duration::from_secs(5);
pub(crate) const SILENT: &str = "Waiting for the bot's answer. Does it flush standard output after \
    each line, and answer each `?`?";
const NOT_READING: &str = "The bot does not read its input, so that is now closed.";
const HANDED_OVER: &str = "The bot has stopped playing. A restart runs it again.";
const KILLED: &str = "The bot did not end soon after its input did, so it was stopped.";
const ONLY_LISTENED: &str = "The program never waited for a player, so the bot only listened.";

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) enum BotState {
    #[default]
    Playing,
    /// Like `Playing`, but an answer is overdue.
    Silent,
    /// Its input is closed, and it may run on.
    GameOver,
    /// It ended with exit code 0 while the program waited.
    Ended,
    /// With the cause.
    Failed(String),
    HandedOver,
}

/// What the window shows of a bot.
#[derive(Clone, Debug, Default)]
pub(crate) struct BotView {
    pub(crate) name: String,
    pub(crate) state: BotState,
    pub(crate) answers: u64,
    /// The newest lines of its standard error.
    pub(crate) errors: Vector<String>,
    /// Its result beside par or the autopilot's, on two lines.
    pub(crate) verdict: Option<String>,
}

impl BotView {
    pub(crate) fn is_playing(&self) -> bool {
        matches!(self.state, BotState::Playing | BotState::Silent)
    }

    /// Whether the game is the bot's, or was until its end.
    pub(crate) fn has_controls(&self) -> bool {
        self.is_playing() || self.state == BotState::GameOver
    }
}

pub(super) struct Bot {
    launcher: Box<dyn BotLauncher>,
    pub(super) view: BotView,
    /// A count that rises whenever `view` changes.
    pub(super) changes: u64,
    exchange: Exchange,
    _desktop: OnDesktop,
}

/// All that a restart forgets.
#[derive(Default)]
struct Exchange {
    /// `None` before the bot has started, and after it has ended.
    link: Option<Box<dyn BotLink>>,
    /// A `?` has been sent, and not yet answered.
    is_asked: bool,
    /// Since when the bot has been waited for, with its backlog then.
    waiting: Option<(Time, usize)>,
    has_reported_silence: bool,
    verdict: Option<Verdict>,
}

impl Bot {
    pub(super) fn new(launcher: Box<dyn BotLauncher>, outbox: &mut Outbox) -> Option<Self> {
        let (view, changes, exchange) = Default::default();
        let mut bot = Self { launcher, view, changes, exchange, _desktop: OnDesktop::HERE? };
        bot.restart(outbox);
        Some(bot)
    }

    /// The process itself is started by [`Self::update`], on the thread that plays.
    pub(super) fn restart(&mut self, outbox: &mut Outbox) {
        self.view = BotView { name: self.launcher.name(), ..BotView::default() };
        (self.exchange, self.changes) = (Exchange::default(), self.changes + 1);
        outbox.device.values = Some(Vec::new());
    }

    pub(super) fn hand_over(&mut self, outbox: &mut Outbox) {
        if self.view.has_controls() {
            outbox.notice(HANDED_OVER);
            self.stop(BotState::HandedOver, outbox);
        }
    }

    /// Ends the bot. With `has_grace`, its input is closed first, and it may end by itself.
    pub(super) fn finish(&mut self, has_grace: bool, outbox: &mut Outbox) {
        if has_grace {
            self.close_input(outbox);
            self.wait_for_end(if self.view.answers == 0 { GRACE_TO_START } else { GRACE }, outbox);
            if self.exchange.link.is_some() {
                outbox.notice(KILLED);
            }
        }
        self.exchange.link = None;
    }

    /// Whether the game cannot go on before the bot has answered or read.
    pub(super) fn is_awaited(&self, game: &Game) -> bool {
        self.view.is_playing() && (game.world().awaits_line() || self.is_backlogged())
    }

    /// Waits a little for the bot, which [`is_awaited`](Self::is_awaited).
    pub(super) fn wait(&mut self, history: &mut History, outbox: &mut Outbox, now: Time) -> Wake {
        let backlog = self.exchange.link.as_ref().map_or(0, |link| link.backlog());
        self.exchange.waiting.take_if(|(_, before)| backlog < *before);
        let is_overdue = now - self.exchange.waiting.get_or_insert((now, backlog)).0 >= SILENCE;
        if self.is_backlogged() {
            if is_overdue {
                self.stop_sending(outbox);
            }
            return Wake::At(now + ANSWER_WAIT);
        }
        self.play(history, outbox);
        if is_overdue && self.exchange.is_asked && self.view.state == BotState::Playing {
            self.set_state(BotState::Silent);
            if !std::mem::replace(&mut self.exchange.has_reported_silence, true) {
                outbox.notice(SILENT);
            }
        }
        Wake::Now
    }

    /// Asks for a line if that has not been done, and plays it if it comes soon.
    pub(super) fn play(&mut self, history: &mut History, outbox: &mut Outbox) {
        let asks = self.exchange.link.is_some() && !self.exchange.is_asked;
        self.send_values(outbox, if asks { "?\n" } else { "" });
        let Some(link) = &mut self.exchange.link else { return };
        self.exchange.is_asked = true;
        let awaited = history.game().world().device.situation().awaited;
        let line = match link.receive(ANSWER_WAIT) {
            BotReply::NotYet => return,
            BotReply::Line(line) => line,
            BotReply::Ended => {
                outbox.notice("The bot has ended, though the program waits for more.");
                return self.stop(BotState::Ended, outbox);
            }
            BotReply::Failed(how) => return self.fail(&how, outbox),
        };
        (self.exchange.is_asked, self.exchange.waiting) = (false, None);
        history.guess_from_input(|| format!("{line}\n").into(), outbox);
        let why = match history.apply(Input::BotLine(line.clone()), outbox) {
            Ok(()) => {
                self.view.answers += 1;
                return self.set_state(BotState::Playing);
            }
            Err(Refusal::Because(why)) => why,
            Err(Refusal::Ignored) => format!("the program waits for {awaited}"),
        };
        let (line, number) = (quoted(&line), self.view.answers + 1);
        let advice = "If that is no move, print it on standard error";
        self.fail(&format!("said {line} as answer {number}, but {why}. {advice}"), outbox);
    }

    /// Called after each piece of the session's work.
    pub(super) fn update(&mut self, game: &Game, outbox: &mut Outbox, now: Time) -> Wake {
        if game.has_future() {
            self.hand_over(outbox);
        }
        if self.view.is_playing() && self.exchange.link.is_none() {
            match self.launcher.start() {
                Ok(link) => self.exchange.link = Some(link),
                Err(why) => self.stop_with_failure(format!("--bot: {why}"), outbox),
            }
        }
        let world = game.world();
        // At a wait, the values go with the `?`.
        if !world.awaits_line() {
            self.send_values(outbox, "");
            if self.view.is_playing() && world.state.has_ended() {
                self.end_game(game, outbox);
            }
        }
        if self.view.state == BotState::GameOver {
            self.wait_for_end(Duration::ZERO, outbox);
        }
        self.collect_errors();
        if self.advance_verdict(outbox) {
            return Wake::Now;
        }
        self.exchange.link.as_ref().map_or(Wake::OnCommand, |_| Wake::At(now + POLL_INTERVAL))
    }

    /// Many bots fail on the end of their input, so an error here counts only if it has never answered.
    fn wait_for_end(&mut self, timeout: Duration, outbox: &mut Outbox) {
        let Some(link) = &mut self.exchange.link else { return };
        match link.wait_for_end(timeout) {
            None => return,
            Some(Ok(())) => {}
            Some(Err(how)) if self.view.answers == 0 => return self.fail(&how, outbox),
            Some(Err(how)) => outbox.notice(format!("After the game, the bot {how}.")),
        }
        self.collect_errors();
        self.exchange.link = None;
    }

    fn is_backlogged(&self) -> bool {
        self.exchange.link.as_ref().is_some_and(|link| link.backlog() > MAX_BACKLOG_BYTES)
    }

    /// Sends what the program has written, and then `end`.
    fn send_values(&mut self, outbox: &mut Outbox, end: &str) {
        let (Some(link), Some(values)) = (&mut self.exchange.link, &mut outbox.device.values)
        else {
            return;
        };
        let mut text = String::new();
        values.drain(..).for_each(|value| _ = writeln!(text, "{value}"));
        if !text.is_empty() || !end.is_empty() {
            link.send(&(text + end));
        }
        // A debugger's long step does not wait for the backlog.
        if link.backlog() > 4 * MAX_BACKLOG_BYTES {
            self.stop_sending(outbox);
        }
    }

    fn stop_sending(&mut self, outbox: &mut Outbox) {
        outbox.notice(NOT_READING);
        self.close_input(outbox);
    }

    fn close_input(&mut self, outbox: &mut Outbox) {
        outbox.device.values = None;
        if let Some(link) = &mut self.exchange.link {
            link.close_input();
        }
    }

    fn end_game(&mut self, game: &Game, outbox: &mut Outbox) {
        self.close_input(outbox);
        self.set_state(BotState::GameOver);
        self.exchange.verdict = Verdict::of(game);
        if self.view.answers == 0 {
            outbox.notice(ONLY_LISTENED);
        }
    }

    /// Returns whether there is more to do.
    fn advance_verdict(&mut self, outbox: &mut Outbox) -> bool {
        let Some(verdict) = &mut self.exchange.verdict else { return false };
        verdict.advance();
        let Some(text) = verdict.text().map(str::to_owned) else { return true };
        outbox.push(Message::Verdict(text.clone()));
        (self.view.verdict, self.exchange.verdict) = (Some(text), None);
        self.changes += 1;
        false
    }

    fn collect_errors(&mut self) {
        for line in self.exchange.link.iter_mut().flat_map(|link| link.take_errors()) {
            if self.view.errors.len() == MAX_ERROR_LINES {
                self.view.errors.pop_front();
            }
            self.view.errors.push_back(line);
            self.changes += 1;
        }
    }

    /// `how` completes "the bot ...".
    fn fail(&mut self, how: &str, outbox: &mut Outbox) {
        // What it has just written on standard error may explain the failure.
        if let Some(link) = &mut self.exchange.link {
            link.wait_for_end(ANSWER_WAIT);
        }
        self.stop_with_failure(format!("the bot `{}` {how}", self.view.name), outbox);
    }

    fn stop_with_failure(&mut self, cause: String, outbox: &mut Outbox) {
        outbox.push(Message::BotFailure(cause.clone()));
        self.stop(BotState::Failed(cause), outbox);
    }

    fn stop(&mut self, state: BotState, outbox: &mut Outbox) {
        self.collect_errors();
        (self.exchange.link, outbox.device.values) = (None, None);
        self.set_state(state);
    }

    fn set_state(&mut self, state: BotState) {
        (self.view.state, self.changes) = (state, self.changes + 1);
    }
}
