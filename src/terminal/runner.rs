//! The loop: advance the scheduler, show what came of it, and find input when it has nothing to do.

use std::io::{self, IsTerminal, Stdin};
use std::ops::ControlFlow::{self, Break, Continue};

use super::keyboard::Keyboard;
use super::output::Output;
use super::pipe::{Cut, Pipe};
use super::presenter::Presenter;
use super::{Ending, Error, Options, message};
use crate::device::Medium;
use crate::runtime::{
    Input, LinesCommand, Message, Origin, Problem, Scheduler, Session, Status, Time,
    TransportCommand, Wake, slash,
};
use crate::scene::export::Reel;
use crate::scene::map;
use crate::signals::{self, CtrlC, Stream};
use crate::vm::Int;

type Next = Result<ControlFlow<Ending>, Error>;

enum Source {
    Keyboard(Box<Keyboard>),
    Pipe(Pipe<Stream<Stdin>>),
    Exhausted,
}

pub(super) struct Runner<'a> {
    session: &'a mut Session,
    scheduler: Scheduler,
    reel: Option<&'a mut Reel>,
    source: Source,
    presenter: Presenter,
    eof: Option<Int>,
    /// The count of steps when the program was last given `eof`.
    eof_given_at: Option<u64>,
    /// The player has typed a line, so the script is over.
    player_joined: bool,
    /// The player is likely to want a prompt even after the program's end.
    lingers: bool,
}

impl<'a> Runner<'a> {
    pub(super) fn new(
        session: &'a mut Session,
        options: Options,
        reel: Option<&'a mut Reel>,
    ) -> Result<Self, Error> {
        let attended = io::stdin().is_terminal();
        let source = match attended {
            true => Source::Keyboard(Box::new(Keyboard::open().map_err(Error::Input)?)),
            false => Source::Pipe(Pipe::new(Stream(io::stdin), options.raw)),
        };
        let output = match (options.quiet, attended && io::stderr().is_terminal()) {
            (false, _) => Output::to(io::stdout),
            (true, true) => Output::to(io::stderr),
            (true, false) => Output::nowhere(),
        };
        // The terminal has to be taken out of raw mode first.
        if options.writes_files || attended {
            signals::catch_endings(if attended { CtrlC::Pauses } else { CtrlC::Ends });
        }
        Ok(Self {
            // A save of a death is opened in order to undo it.
            lingers: session.status().has_ended()
                && session.device().kind().profile().medium == Medium::Text,
            session,
            scheduler: Scheduler::flat_out(),
            reel,
            source,
            presenter: Presenter::new(output),
            eof: options.eof,
            eof_given_at: None,
            player_joined: false,
        })
    }

    pub(super) fn run(mut self) -> Result<Ending, Error> {
        let ending = loop {
            match self.advance() {
                Ok(Continue(())) => {}
                Ok(Break(ending)) => break Ok(ending),
                Err(error) => break Err(error),
            }
        };
        self.presenter.finish(self.session)?;
        if matches!(ending, Ok(Ending::Stopped)) {
            self.presenter.announce_end(self.session);
        }
        ending
    }

    fn advance(&mut self) -> Next {
        if let Break(ending) = self.show_news()? {
            return Ok(Break(ending));
        }
        if signals::is_ending() {
            return Ok(Break(Ending::Left));
        } else if signals::take_interrupt() {
            self.scheduler.send(TransportCommand::Interrupt);
        }
        let line = self.session.due_line().filter(|_| !self.scheduler.has_commands());
        self.presenter.show_what_comes(self.session, line)?;
        if let Some(reel) = &mut self.reel {
            let (game, ticks) = (self.session.game(), self.session.game().world().now.ticks);
            reel.offer(ticks, || game.view_of_device());
            self.scheduler.flat_out_until =
                Some(ticks.saturating_add(reel.ticks_until_next(ticks)));
        }
        if self.scheduler.advance(self.session, Time::now()) == Wake::Now {
            return Ok(Continue(()));
        }
        match self.source {
            Source::Keyboard(_) => self.ask_player(),
            _ if self.session.status() == Status::Paused => {
                self.session.flush_queued_text();
                Ok(Break(Ending::Stopped))
            }
            _ if self.session.status() != Status::Waiting => Ok(Break(Ending::Stopped)),
            Source::Pipe(_) => self.read_pipe(),
            Source::Exhausted => Ok(self.give_eof(Ending::Stopped)),
        }
    }

    /// Passes on what the program printed and what the session has to say.
    fn show_news(&mut self) -> Next {
        self.presenter.show_printed(self.session)?;
        for news in self.session.outbox.take_messages() {
            self.presenter.make_way()?;
            match news {
                Message::Notice(text) => message::notice(text),
                Message::Reply(text) | Message::Guidance(text) => message::plain(text),
                Message::Problem(problem @ Problem::Script(_)) if !self.player_joined => {
                    return Err(Error::Script(problem));
                }
                Message::Problem(problem) => message::error(problem),
                Message::Map(device, None) => message::plain(map::listing(&device)),
                Message::Map(device, Some((path, kind))) => {
                    match map::write(&device, &self.session.store().files, &path, kind) {
                        Ok(done) => message::notice(done),
                        Err(error) if self.player_joined => message::error(error),
                        Err(error) => {
                            return Err(Error::Script(Problem::Script(error.to_string())));
                        }
                    }
                }
                Message::Quit if matches!(self.session.status(), Status::Fault(_)) => {
                    return Ok(Break(Ending::Stopped));
                }
                Message::Quit => return Ok(Break(Ending::Left)),
            }
        }
        Ok(Continue(()))
    }

    fn read_pipe(&mut self) -> Next {
        let Source::Pipe(pipe) = &mut self.source else { return Ok(Continue(())) };
        if !pipe.is_ready() {
            self.presenter.prepare_to_wait()?;
        }
        let is_text = self.session.device().kind().profile().medium == Medium::Text;
        let cut = if is_text { Cut::Anywhere } else { Cut::BetweenNumbers };
        match pipe.next_piece(cut).map_err(Error::Input)? {
            Some(piece) => {
                self.session.guess_from_input(|| [&piece[..], &pipe.lines_ahead()].concat());
                let given = self.session.try_handle(Input::Bytes(piece), Origin::Terminal);
                given.map_err(|problem| Error::Piped(problem.to_string()))?;
            }
            None => self.source = Source::Exhausted,
        }
        Ok(Continue(()))
    }

    /// Gives the program `--eof`, unless there is none or the peripheral has no use for it.
    fn give_eof(&mut self, otherwise: Ending) -> ControlFlow<Ending> {
        let steps = Some(self.session.game().world().steps());
        let had_no_effect = std::mem::replace(&mut self.eof_given_at, steps) == steps;
        match self.eof.clone() {
            Some(value) if !had_no_effect => {
                self.scheduler.send(Input::Numbers(vec![value]));
                Continue(())
            }
            _ => Break(otherwise),
        }
    }

    fn ask_player(&mut self) -> Next {
        let status = self.session.status();
        let is_over = status.has_ended() || status == Status::Limit;
        if is_over && !self.lingers {
            return Ok(Break(Ending::Stopped));
        }
        let prompt = self.presenter.prepare_to_ask(self.session, !self.player_joined)?;
        let Source::Keyboard(keyboard) = &mut self.source else { return Ok(Continue(())) };
        let Some(typed) = keyboard.ask(&prompt, self.session.device()).map_err(Error::Input)?
        else {
            return Ok(match status {
                Status::Waiting => self.give_eof(Ending::Left),
                _ => Break(Ending::Left),
            });
        };
        if typed.trim().is_empty() && status != Status::Waiting {
            return Ok(if is_over { Break(Ending::Stopped) } else { Continue(()) });
        }
        self.player_joined = true;
        self.eof_given_at = None;
        // Whoever gives a calculation its numbers wants the answer, and the shell back.
        self.lingers |= typed.starts_with('/')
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
