//! The loop: run a slice, show what came of it, and find input when the program waits.

use std::io::{self, IsTerminal, Stdin};
use std::ops::ControlFlow::{self, Break, Continue};

use super::gauge::Gauge;
use super::keyboard::{self, Keyboard};
use super::output::Output;
use super::pipe::{Cut, Pipe};
use super::{Ending, Error, Options, message, picture};
use crate::device::{Device, DeviceKind};
use crate::program::printable;
use crate::runtime::{Event, Input, Problem, Session, Status};
use crate::scene::export::Reel;
use crate::scene::map;
use crate::vm::Int;

/// Some milliseconds, after which output and Ctrl-C are seen to.
const SLICE_WORK: u64 = 4_000_000;

type Next = Result<ControlFlow<Ending>, Error>;

enum Source {
    Keyboard(Box<Keyboard>),
    Pipe(Pipe<Stdin>),
    Exhausted,
}

pub(super) struct Runner<'a> {
    session: &'a mut Session,
    reel: Option<&'a mut Reel>,
    source: Source,
    output: Output,
    gauge: Gauge,
    eof: Option<Int>,
    /// The count of steps when the program was last given `eof`.
    eof_given_at: Option<u64>,
    /// The player has typed a line, so the script is over.
    player_joined: bool,
    /// The player is likely to want a prompt even after the program's end.
    lingers: bool,
    last_picture: String,
    /// The status that the player was last told of.
    announced: Status,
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
            false => Source::Pipe(Pipe::new(io::stdin(), options.raw)),
        };
        let output = match (options.quiet, attended && io::stderr().is_terminal()) {
            (false, _) => Output::to(io::stdout()),
            (true, true) => Output::to(io::stderr()),
            (true, false) => Output::nowhere(),
        };
        let gauge = Gauge::default();
        let shared = gauge.clone();
        session.watcher = Box::new(move |progress| {
            shared.show(progress);
            if keyboard::take_interrupt() { Break(()) } else { Continue(()) }
        });
        Ok(Self {
            // A save of a death is opened in order to undo it.
            lingers: session.status().has_ended() && session.device().kind() == DeviceKind::Console,
            session,
            reel,
            source,
            output,
            gauge,
            eof: options.eof,
            eof_given_at: None,
            player_joined: false,
            last_picture: String::new(),
            announced: Status::Running,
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
        self.gauge.clear();
        self.show_picture()?;
        if matches!(ending, Ok(Ending::Stopped)) {
            self.announce_end();
        }
        ending
    }

    fn advance(&mut self) -> Next {
        if let Break(ending) = self.show_news()? {
            return Ok(Break(ending));
        }
        if keyboard::take_interrupt() {
            self.session.interrupt();
        }
        if self.session.status() == Status::Running {
            self.run_slice()?;
            return Ok(Continue(()));
        }
        if self.session.next_queued().is_some() {
            self.play_queued()?;
            return Ok(Continue(()));
        }
        match self.source {
            Source::Keyboard(_) => self.ask_player(),
            _ if self.session.status() != Status::Waiting => Ok(Break(Ending::Stopped)),
            Source::Pipe(_) => self.read_pipe(),
            Source::Exhausted => Ok(self.give_eof(Ending::Stopped)),
        }
    }

    fn run_slice(&mut self) -> io::Result<()> {
        self.announced = Status::Running;
        if self.output.is_overdue() {
            self.output.flush()?;
        }
        if !self.output.is_mid_line() {
            self.gauge.show_steps(self.session.steps());
        }
        let until_shot = self.reel.as_ref().map(|reel| reel.ticks_until_next(self.session.ticks()));
        self.session.run(until_shot.unwrap_or(u64::MAX), SLICE_WORK);
        if let Some(reel) = &mut self.reel {
            reel.offer(self.session.ticks(), || self.session.view_of_device());
        }
        Ok(())
    }

    /// Passes on what the program printed and what the session has to say.
    fn show_news(&mut self) -> Next {
        let printed = self.session.take_printed();
        if !printed.is_empty() {
            if self.output.is_terminal() {
                self.gauge.clear();
            }
            self.output.write(&printed, self.session.device().adventure().is_some())?;
        }
        for event in self.session.take_events() {
            self.make_way()?;
            match map::carry_out(event) {
                Event::Notice(text) => message::notice(text),
                Event::Reply(text) => message::plain(text),
                // The rest of a script would be played on the wrong game.
                Event::Problem(Problem::File(cause)) if !self.player_joined => {
                    return Err(Error::Script(cause));
                }
                Event::Problem(problem) => message::error(problem),
                Event::Map(device, _) => message::plain(map::listing(&device)),
                Event::Quit if matches!(self.session.status(), Status::Fault(_)) => {
                    return Ok(Break(Ending::Stopped));
                }
                Event::Quit => return Ok(Break(Ending::Left)),
            }
        }
        Ok(Continue(()))
    }

    fn play_queued(&mut self) -> io::Result<()> {
        self.gauge.clear();
        // Without its questions, a script's answers are hard to follow.
        if self.output.is_terminal()
            && io::stderr().is_terminal()
            && !self.session.status().has_ended()
        {
            let prompt = self.prompt()?;
            let line = printable(self.session.next_queued().unwrap_or_default());
            message::plain(message::styled(message::BOLD, prompt) + &line);
        }
        self.session.play_queued();
        Ok(())
    }

    fn read_pipe(&mut self) -> Next {
        let Source::Pipe(pipe) = &mut self.source else { return Ok(Continue(())) };
        if !pipe.is_ready() {
            self.gauge.clear();
            self.output.flush()?;
        }
        let is_text = self.session.device().kind() == DeviceKind::Console;
        let cut = if is_text { Cut::Anywhere } else { Cut::BetweenNumbers };
        match pipe.next_piece(cut).map_err(Error::Input)? {
            Some(piece) => {
                let given = self.session.input(Input::Bytes(piece));
                given.map_err(|problem| Error::Piped(problem.to_string()))?;
            }
            None => self.source = Source::Exhausted,
        }
        Ok(Continue(()))
    }

    /// Gives the program `--eof`, unless there is none or the peripheral has no use for it.
    fn give_eof(&mut self, otherwise: Ending) -> ControlFlow<Ending> {
        let steps = Some(self.session.steps());
        let had_no_effect = std::mem::replace(&mut self.eof_given_at, steps) == steps;
        match self.eof.clone() {
            Some(value) if !had_no_effect => {
                self.session.offer(Input::Numbers(vec![value]));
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
        self.gauge.clear();
        let prompt = self.prompt()?;
        self.show_picture()?;
        self.announce_wait();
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
        // Whoever gives a calculation its numbers wants the answer, and the shell back.
        self.lingers |=
            typed.starts_with('/') || self.session.device().kind() != DeviceKind::Numbers;
        let mut lines = typed.lines().map(str::to_owned);
        self.session.play(&lines.next().unwrap_or_default());
        self.session.enqueue(lines);
        Ok(Continue(()))
    }

    /// Ends the program's output, and gives the text to put before the player's.
    fn prompt(&mut self) -> io::Result<String> {
        let prompt = match self.session.status() {
            Status::Waiting => {
                self.output.take_prompt().unwrap_or_else(|| match self.session.device().kind() {
                    DeviceKind::Numbers => "number> ".to_owned(),
                    _ => "> ".to_owned(),
                })
            }
            status => format!("({}) ", status.name()),
        };
        self.output.settle()?;
        Ok(prompt)
    }

    fn make_way(&mut self) -> io::Result<()> {
        self.gauge.clear();
        self.output.settle()
    }

    fn show_picture(&mut self) -> io::Result<()> {
        let picture = picture::describe(self.session);
        self.output.write_picture(if picture == self.last_picture { "" } else { &picture })?;
        self.last_picture = picture;
        Ok(())
    }

    /// Tells the player, once, what can be done at this prompt.
    fn announce_wait(&mut self) {
        let status = self.session.status();
        let before = std::mem::replace(&mut self.announced, status.clone());
        if before == status {
            return;
        }
        let awaited = self.session.device().awaited();
        match status {
            Status::Waiting if !self.player_joined => {
                message::notice(format_args!(
                    "Waiting for {awaited}. /help lists commands; Ctrl-D leaves."
                ));
            }
            Status::Paused if before == Status::Running => {
                message::plain(self.session.here());
                message::notice("Paused. /continue runs on, /help lists commands, Ctrl-D leaves.");
            }
            Status::Running | Status::Waiting | Status::Paused => {}
            Status::Fault(cause) => {
                message::error(cause);
                message::notice("/list shows the place; /back and /undo go back; Enter leaves.");
            }
            Status::Halted | Status::Finished | Status::Limit => {
                message::notice(
                    "The program has stopped. /undo goes back, /restart starts again, Enter leaves.",
                );
            }
        }
    }

    fn announce_end(&self) {
        let (status, device) = (self.session.status(), self.session.device());
        let steps = self.session.steps();
        match (&status, device) {
            _ if status == self.announced => {}
            (Status::Fault(cause), _) => message::error(cause),
            (Status::Waiting, _) => {
                message::notice(format_args!(
                    "Input ran out while the program waited for {}.",
                    device.awaited()
                ));
            }
            (Status::Paused, _) => {
                message::notice("Input ran out while the debugger held the program.")
            }
            (Status::Limit, _) => {
                message::notice(format_args!("Stopped at the limit of {steps} instructions."))
            }
            (Status::Halted, Device::Numbers(numbers)) if numbers.printed == 0 => {
                let cell = &self.session.report().readouts["cell0"];
                message::notice(format_args!(
                    "The program halted with no output. Cell 0 holds {cell}."
                ));
            }
            (Status::Running | Status::Halted | Status::Finished, _) => {}
        }
    }
}
