//! The main loop: advances the scheduler, prints its output, and reads input when it is idle.

use std::io::{self, IsTerminal, Stdin};
use std::ops::ControlFlow::{self, Break, Continue};

use super::line_editor::LineEditor;
use super::output_writer::OutputWriter;
use super::pipe_reader::{PipeReader, SplitRule};
use super::presenter::Presenter;
use super::{RunOptions, RunOutcome, TerminalError, message};
use crate::device::Medium;
use crate::runtime::{
    Input, LinesCommand, Message, Origin, Problem, Scheduler, Session, Status, Time,
    TransportCommand, Wake, slash,
};
use crate::scene::export::Reel;
use crate::scene::map;
use crate::signals::{self, CtrlC, Stream};
use crate::vm::Int;

type LoopResult = Result<ControlFlow<RunOutcome>, TerminalError>;

enum StdinSource {
    Terminal(Box<LineEditor>),
    Pipe(PipeReader<Stream<Stdin>>),
    Exhausted,
}

pub(super) struct Runner<'a> {
    session: &'a mut Session,
    scheduler: Scheduler,
    reel: Option<&'a mut Reel>,
    source: StdinSource,
    presenter: Presenter,
    eof: Option<Int>,
    /// The step count when `eof` was last sent. It is not sent again until the count changes.
    eof_sent_at: Option<u64>,
    /// The player has typed a line, so a script error no longer ends the run.
    has_typed: bool,
    /// The prompt stays open after the program ends, so that the player can undo or restart.
    stays_open: bool,
}

impl<'a> Runner<'a> {
    pub(super) fn new(
        session: &'a mut Session,
        options: RunOptions,
        reel: Option<&'a mut Reel>,
    ) -> Result<Self, TerminalError> {
        let is_interactive = io::stdin().is_terminal() && !options.has_bot;
        let source = match is_interactive {
            _ if options.has_bot => StdinSource::Exhausted,
            true => {
                StdinSource::Terminal(Box::new(LineEditor::open().map_err(TerminalError::Input)?))
            }
            false => StdinSource::Pipe(PipeReader::new(Stream(io::stdin), options.raw)),
        };
        let output = match (options.quiet, is_interactive && io::stderr().is_terminal()) {
            (false, _) => OutputWriter::to(io::stdout),
            (true, true) => OutputWriter::to(io::stderr),
            (true, false) => OutputWriter::discard(),
        };
        // Signals are deferred so that files can be written, raw mode left and a bot ended first.
        if options.writes_files || options.has_bot || is_interactive {
            signals::catch_endings(if is_interactive { CtrlC::Pauses } else { CtrlC::Ends });
        }
        Ok(Self {
            // A save of an ended text game is usually opened to undo its last move.
            stays_open: session.status().has_ended()
                && session.device().kind().profile().medium == Medium::Text,
            session,
            scheduler: Scheduler::flat_out(),
            reel,
            source,
            presenter: Presenter::new(output),
            eof: options.eof,
            eof_sent_at: None,
            has_typed: false,
        })
    }

    pub(super) fn run(mut self) -> Result<RunOutcome, TerminalError> {
        let outcome = loop {
            match self.advance() {
                Ok(Continue(())) => {}
                Ok(Break(outcome)) => break Ok(outcome),
                Err(error) => break Err(error),
            }
        };
        let has_stopped = matches!(outcome, Ok(RunOutcome::Stopped));
        self.session.finish(has_stopped);
        let outcome = outcome.and_then(|outcome| self.show_messages().map(|_| outcome));
        self.presenter.finish(self.session)?;
        if matches!(outcome, Ok(RunOutcome::Stopped)) {
            self.presenter.announce_end(self.session);
        }
        outcome
    }

    fn advance(&mut self) -> LoopResult {
        if let Break(outcome) = self.show_messages()? {
            return Ok(Break(outcome));
        }
        if signals::is_ending() {
            return Ok(Break(RunOutcome::Quit));
        } else if signals::take_interrupt() {
            self.scheduler.send(TransportCommand::Interrupt);
        }
        let line = self.session.due_line().filter(|_| !self.scheduler.has_commands());
        self.presenter.show_progress(self.session, line)?;
        if let Some(reel) = &mut self.reel {
            let (game, ticks) = (self.session.game(), self.session.game().world().now.ticks);
            reel.offer(ticks, || game.view_of_device());
            self.scheduler.flat_out_until =
                Some(ticks.saturating_add(reel.ticks_until_next(ticks)));
        }
        match self.scheduler.advance(self.session, Time::now()) {
            Wake::Now => return Ok(Continue(())),
            Wake::At(time) if self.session.status() == Status::Running => {
                std::thread::sleep(time - Time::now());
                return Ok(Continue(()));
            }
            Wake::At(_) | Wake::OnCommand => {}
        }
        if let Break(outcome) = self.show_messages()? {
            return Ok(Break(outcome));
        }
        match self.source {
            StdinSource::Terminal(_) => self.read_terminal(),
            _ if self.session.status() == Status::Paused => {
                self.session.flush_queued_text();
                Ok(Break(RunOutcome::Stopped))
            }
            _ if self.session.status() != Status::Waiting => Ok(Break(RunOutcome::Stopped)),
            StdinSource::Pipe(_) => self.read_pipe(),
            StdinSource::Exhausted => Ok(self.send_eof(RunOutcome::Stopped)),
        }
    }

    /// Prints the program's output and the session's messages.
    fn show_messages(&mut self) -> LoopResult {
        self.presenter.show_printed(self.session)?;
        for message in self.session.outbox.take_messages() {
            self.presenter.prepare_message()?;
            match message {
                Message::Draft(_) | Message::Suggestion(_) => {}
                Message::Notice(text) => message::notice(text),
                Message::Reply(text) | Message::Difference(text) | Message::Verdict(text) => {
                    message::plain(text)
                }
                Message::Guidance(hint) => message::plain(hint),
                Message::Problem(problem @ Problem::Script(_)) if !self.has_typed => {
                    return Err(TerminalError::Script(problem));
                }
                Message::Failure(cause) if self.has_typed => message::error(cause),
                Message::Failure(cause) | Message::BotFailure(cause) => {
                    return Err(TerminalError::Failure(cause));
                }
                Message::Problem(problem) => message::error(problem),
                Message::Map(device, None) => message::plain(map::listing(&device)),
                Message::Map(device, Some((path, kind))) => {
                    match map::write(&device, &self.session.store().files, &path, kind) {
                        Ok(done) => message::notice(done),
                        Err(error) if self.has_typed => message::error(error),
                        Err(error) => {
                            return Err(TerminalError::Script(Problem::Script(error.to_string())));
                        }
                    }
                }
                Message::Quit if matches!(self.session.status(), Status::Fault(_)) => {
                    return Ok(Break(RunOutcome::Stopped));
                }
                Message::Quit => return Ok(Break(RunOutcome::Quit)),
            }
        }
        Ok(Continue(()))
    }

    fn read_pipe(&mut self) -> LoopResult {
        let StdinSource::Pipe(pipe) = &mut self.source else { return Ok(Continue(())) };
        if !pipe.is_ready() {
            self.presenter.prepare_to_wait()?;
        }
        let is_text = self.session.device().kind().profile().medium == Medium::Text;
        let rule = if is_text { SplitRule::Anywhere } else { SplitRule::BetweenNumbers };
        match pipe.next_chunk(rule).map_err(TerminalError::Input)? {
            Some(chunk) => {
                self.session.guess_from_input(|| [&chunk[..], &pipe.buffered_lines()].concat());
                let given = self.session.try_handle(Input::Bytes(chunk), Origin::Terminal);
                given.map_err(|problem| TerminalError::Piped(problem.to_string()))?;
            }
            None => self.source = StdinSource::Exhausted,
        }
        Ok(Continue(()))
    }

    /// Sends the `--eof` value. Ends the run if there is none, or if the last one had no effect.
    fn send_eof(&mut self, otherwise: RunOutcome) -> ControlFlow<RunOutcome> {
        let steps = Some(self.session.game().world().steps());
        let had_no_effect = std::mem::replace(&mut self.eof_sent_at, steps) == steps;
        match self.eof.clone() {
            Some(value) if !had_no_effect => {
                self.scheduler.send(Input::Numbers(vec![value]));
                Continue(())
            }
            _ => Break(otherwise),
        }
    }

    fn read_terminal(&mut self) -> LoopResult {
        let status = self.session.status();
        let is_over = status.has_ended() || status == Status::Limit;
        if is_over && !self.stays_open {
            return Ok(Break(RunOutcome::Stopped));
        }
        let prompt = self.presenter.prepare_prompt(self.session, !self.has_typed)?;
        let StdinSource::Terminal(editor) = &mut self.source else { return Ok(Continue(())) };
        let Some(typed) =
            editor.read(&prompt, self.session.device()).map_err(TerminalError::Input)?
        else {
            return Ok(match status {
                Status::Waiting => self.send_eof(RunOutcome::Quit),
                _ => Break(RunOutcome::Quit),
            });
        };
        if typed.trim().is_empty() && status != Status::Waiting {
            return Ok(if is_over { Break(RunOutcome::Stopped) } else { Continue(()) });
        }
        self.has_typed = true;
        self.eof_sent_at = None;
        // A program that was given only numbers exits when it ends, as a calculator would.
        self.stays_open |= typed.starts_with('/')
            || self.session.device().kind().profile().medium != Medium::Numbers;
        let mut lines = typed.lines().map(str::to_owned);
        match slash::parse(&lines.next().unwrap_or_default()) {
            Ok(command) => self.scheduler.send(command),
            Err(problem) => message::error(problem),
        }
        self.scheduler.send(LinesCommand::Queue(lines.collect()));
        Ok(Continue(()))
    }
}
