//! All that a run shows: the program's output, its picture, signs of life, and how it stands.

use std::io::{self, IsTerminal};

use super::gauge::Gauge;
use super::output::Output;
use super::{message, picture};
use crate::device::{Medium, end_of_input};
use crate::program::printable;
use crate::runtime::{Session, Status};

pub(super) struct Presenter {
    output: Output,
    gauge: Gauge,
    last_picture: String,
    /// The status that the player was last told of.
    announced: Status,
    has_told_doubt: bool,
}

impl Presenter {
    pub(super) fn new(output: Output) -> Self {
        Self {
            output,
            gauge: Gauge::default(),
            last_picture: String::new(),
            announced: Status::Running,
            has_told_doubt: false,
        }
    }

    pub(super) fn show_printed(&mut self, session: &mut Session) -> io::Result<()> {
        let printed = session.outbox.take_printed();
        if printed.is_empty() {
            return Ok(());
        }
        self.tell_doubt(session)?;
        if self.output.is_terminal() {
            self.gauge.clear();
        }
        self.output.write(&printed, session.device().situation().is_story)
    }

    /// Shows a sign of life, or the script's line that is about to be played.
    pub(super) fn show_what_comes(
        &mut self,
        session: &Session,
        line: Option<&str>,
    ) -> io::Result<()> {
        let status = session.status();
        if let Some(progress) = session.job_progress() {
            self.gauge.show(progress);
        } else if status == Status::Running {
            self.announced = status;
            if self.output.is_overdue() {
                self.output.flush()?;
            }
            if !self.output.is_mid_line() {
                self.gauge.show_steps(session.game().world().steps());
            }
        } else if let Some(line) = line {
            self.gauge.clear();
            // Without its questions, a script's answers are hard to follow.
            if self.output.is_terminal() && io::stderr().is_terminal() && !status.has_ended() {
                let prompt = message::styled(message::BOLD, self.prompt(session)?);
                message::plain(prompt + &printable(line));
            }
        }
        Ok(())
    }

    /// Whoever is at the other end of a pipe may be waiting for the output.
    pub(super) fn prepare_to_wait(&mut self) -> io::Result<()> {
        self.gauge.clear();
        self.output.flush()
    }

    /// Shows all that a player needs before they type, and gives the prompt.
    pub(super) fn prepare_to_ask(
        &mut self,
        session: &Session,
        is_first_line: bool,
    ) -> io::Result<String> {
        self.gauge.clear();
        let prompt = self.prompt(session)?;
        self.show_picture(session)?;
        self.tell_doubt(session)?;
        self.announce_wait(session, is_first_line);
        Ok(prompt)
    }

    /// Shows what is left to show, however the run has ended.
    pub(super) fn finish(&mut self, session: &Session) -> io::Result<()> {
        self.gauge.clear();
        self.show_picture(session)?;
        self.tell_doubt(session)
    }

    /// Says why the run has stopped, unless the player knows.
    pub(super) fn announce_end(&self, session: &Session) {
        match session.status() {
            status if status == self.announced => return,
            Status::Fault(cause) => message::error(cause),
            Status::Waiting => {
                let awaited = session.device().situation().awaited;
                let end = match session.device().kind().profile().medium {
                    Medium::Picture => "VALUE".to_owned(),
                    _ => end_of_input(session.game().world().rack.machine()).to_string(),
                };
                message::notice(format_args!(
                    "Input ran out while the program waited for {awaited}. If it reads to an end, \
                     --eof {end} gives it one."
                ));
            }
            Status::Paused => message::notice("Input ran out while the debugger held the program."),
            Status::Limit => {
                let steps = session.game().world().steps();
                message::notice(format_args!("Stopped at the limit of {steps} instructions."));
            }
            Status::Halted => {
                let device = session.game().view_of_device();
                device.epilogue().into_iter().for_each(message::notice);
            }
            Status::Running | Status::Finished => {}
        }
        session.truncation().into_iter().for_each(message::notice);
    }

    /// Ends the program's output, and gives the text to put before the player's.
    fn prompt(&mut self, session: &Session) -> io::Result<String> {
        let prompt = match session.status() {
            Status::Waiting => self.output.take_prompt().unwrap_or_else(|| {
                match session.device().kind().profile().medium {
                    Medium::Numbers => "number> ".to_owned(),
                    _ => "> ".to_owned(),
                }
            }),
            status => format!("({}) ", status.name()),
        };
        self.output.settle()?;
        Ok(prompt)
    }

    /// Comes before any words of ours.
    pub(super) fn make_way(&mut self) -> io::Result<()> {
        self.gauge.clear();
        self.output.settle()
    }

    fn show_picture(&mut self, session: &Session) -> io::Result<()> {
        let picture = picture::describe(session);
        self.output.write_picture(if picture == self.last_picture { "" } else { &picture })?;
        self.last_picture = picture;
        Ok(())
    }

    /// Once, and as late as it is of use, since input may yet settle it.
    fn tell_doubt(&mut self, session: &Session) -> io::Result<()> {
        if session.game().doubt.is_some() && !self.has_told_doubt {
            self.has_told_doubt = true;
            self.make_way()?;
            message::doubt(session.game());
        }
        Ok(())
    }

    /// Tells the player, once, what can be done at this prompt.
    fn announce_wait(&mut self, session: &Session, is_first_line: bool) {
        let status = session.status();
        let before = std::mem::replace(&mut self.announced, status.clone());
        if before == status {
            return;
        }
        let awaited = session.device().situation().awaited;
        session.truncation().into_iter().for_each(message::notice);
        match status {
            Status::Waiting if is_first_line => {
                let may_end = session.device().may_read_to_the_end();
                let eof = if may_end { " /eof ends the input;" } else { "" };
                message::notice(format_args!(
                    "Waiting for {awaited}. /help lists commands;{eof} Ctrl-D leaves."
                ));
            }
            Status::Paused if before == Status::Running => {
                message::plain(session.here());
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
}
