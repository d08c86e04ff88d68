//! Prints the program's output, its picture, the progress line and status messages.

use std::io::{self, IsTerminal};

use super::output_writer::OutputWriter;
use super::progress_line::ProgressLine;
use super::{message, picture};
use crate::device::{Medium, end_of_input};
use crate::program::printable;
use crate::runtime::{Session, Status};

pub(super) struct Presenter {
    output: OutputWriter,
    progress_line: ProgressLine,
    last_picture: String,
    /// The last status that was announced, so that none is announced twice.
    announced: Status,
    has_warned_of_guess: bool,
}

impl Presenter {
    pub(super) fn new(output: OutputWriter) -> Self {
        Self {
            output,
            progress_line: ProgressLine::default(),
            last_picture: String::new(),
            announced: Status::Running,
            has_warned_of_guess: false,
        }
    }

    pub(super) fn show_printed(&mut self, session: &mut Session) -> io::Result<()> {
        let printed = session.outbox.take_printed();
        if printed.is_empty() {
            return Ok(());
        }
        self.warn_of_guess(session)?;
        if self.output.is_terminal() {
            self.progress_line.clear();
        }
        self.output.write(&printed, session.device().situation().is_text_adventure)
    }

    /// Updates the progress line, or echoes `line`, which is the script's next.
    pub(super) fn show_progress(
        &mut self,
        session: &Session,
        line: Option<&str>,
    ) -> io::Result<()> {
        let status = session.status();
        if let Some(progress) = session.job_progress() {
            self.progress_line.show(progress);
        } else if status == Status::Running {
            self.announced = status;
            if self.output.is_overdue() {
                self.output.flush()?;
            }
            if !self.output.is_mid_line() {
                self.progress_line.show_steps(session.game().world().steps());
            }
        } else if let Some(line) = line {
            self.progress_line.clear();
            // The prompt is echoed too, since a script's lines are hard to follow without it.
            if self.output.is_terminal() && io::stderr().is_terminal() && !status.has_ended() {
                let prompt = message::styled(message::BOLD, self.prompt(session)?);
                message::plain(prompt + &printable(line));
            }
        }
        Ok(())
    }

    /// Flushes before a blocking read, since the pipe's writer may be waiting for the output.
    pub(super) fn prepare_to_wait(&mut self) -> io::Result<()> {
        self.progress_line.clear();
        self.output.flush()
    }

    /// Prints the pending output, picture and status, and returns the prompt.
    pub(super) fn prepare_prompt(
        &mut self,
        session: &Session,
        is_first_line: bool,
    ) -> io::Result<String> {
        self.progress_line.clear();
        let prompt = self.prompt(session)?;
        self.show_picture(session)?;
        self.warn_of_guess(session)?;
        self.announce_status(session, is_first_line);
        Ok(prompt)
    }

    /// Prints the last picture. It is called after an error too.
    pub(super) fn finish(&mut self, session: &Session) -> io::Result<()> {
        self.progress_line.clear();
        self.show_picture(session)?;
        self.warn_of_guess(session)
    }

    /// Prints why the run stopped, unless that was announced already.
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
            Status::Paused if session.has_difference() => {}
            Status::Paused => message::notice("Input ran out while the debugger held the program."),
            Status::Limit => {
                let steps = session.game().world().steps();
                message::notice(format_args!("Stopped at the limit of {steps} instructions."));
            }
            Status::Halted => {
                if let Some(text) = session.game().view_of_device().halt_message() {
                    message::notice(text);
                }
            }
            Status::Running | Status::Finished => {}
        }
        if let Some(warning) = session.truncation() {
            message::notice(warning);
        }
    }

    /// Flushes the program's output, and returns the prompt for the line editor.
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
        self.output.finish_line()?;
        Ok(prompt)
    }

    /// Clears the progress line and ends the output's last line, so that a message has its own
    /// line.
    pub(super) fn prepare_message(&mut self) -> io::Result<()> {
        self.progress_line.clear();
        self.output.finish_line()
    }

    fn show_picture(&mut self, session: &Session) -> io::Result<()> {
        let picture = picture::describe(session);
        self.output.write_picture(if picture == self.last_picture { "" } else { &picture })?;
        self.last_picture = picture;
        Ok(())
    }

    /// Warns once that the peripheral is a guess. This is called late, since input may confirm it.
    fn warn_of_guess(&mut self, session: &Session) -> io::Result<()> {
        if session.game().doubt.is_some() && !self.has_warned_of_guess {
            self.has_warned_of_guess = true;
            self.prepare_message()?;
            message::warn_of_guess(session.game());
        }
        Ok(())
    }

    /// Lists the useful commands when the status has changed.
    fn announce_status(&mut self, session: &Session, is_first_line: bool) {
        let status = session.status();
        let before = std::mem::replace(&mut self.announced, status.clone());
        if before == status {
            return;
        }
        let awaited = session.device().situation().awaited;
        if let Some(warning) = session.truncation() {
            message::notice(warning);
        }
        match status {
            Status::Waiting if is_first_line => {
                let may_end = session.device().may_read_until_eof();
                let eof = if may_end { " /eof ends the input;" } else { "" };
                message::notice(format_args!(
                    "Waiting for {awaited}. /help lists commands;{eof} Ctrl-D leaves."
                ));
            }
            Status::Paused if before == Status::Running => {
                message::plain(session.next_instruction());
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
