//! A bot as a child process. Each of its pipes has a thread, so that none can block the game.

use std::collections::VecDeque;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, SyncSender};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use super::child_process::{ChildProcess, UserCommand};
use super::queued_writer::QueuedWriter;
use crate::asm::printable;
use crate::runtime::{BotLauncher, BotLink, BotReply, MAX_ERROR_LINES};

/// The longest integer that a cell can hold fits in one line.
const MAX_LINE_BYTES: u64 = 512 << 10;
/// A bot that is further ahead than this is held up by its pipe.
const MAX_LINES_AHEAD: usize = 16;
/// A longer line of standard error is shown as several.
const MAX_ERROR_LINE_BYTES: u64 = 2000;
const POLL_INTERVAL: Duration = Duration::from_millis(1);

pub(crate) struct BotCommand {
    pub(crate) command: UserCommand,
    pub(crate) errors: BotErrors,
}

/// Where a bot's standard error goes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum BotErrors {
    /// To ours, as it comes.
    Printed,
    /// To [`BotLink::take_errors`].
    Kept,
}

type ErrorLines = Arc<Mutex<VecDeque<String>>>;

struct BotProcess {
    child: ChildProcess,
    input: Option<QueuedWriter>,
    answers: Receiver<BotReply>,
    errors: ErrorLines,
    error_reader: JoinHandle<()>,
}

impl BotLauncher for BotCommand {
    fn name(&self) -> String {
        self.command.to_string()
    }

    fn start(&self) -> Result<Box<dyn BotLink>, String> {
        let (child, pipes) = self.command.spawn(None)?;
        let input = Some(QueuedWriter::new(pipes.input));

        let (replies, answers) = mpsc::sync_channel(MAX_LINES_AHEAD);
        thread::spawn(move || read_answers(pipes.output, &replies));

        let errors = Arc::default();
        let (shared, destination) = (Arc::clone(&errors), self.errors);
        let error_reader = thread::spawn(move || read_errors(pipes.errors, destination, &shared));

        Ok(Box::new(BotProcess { child, input, answers, errors, error_reader }))
    }
}

impl BotLink for BotProcess {
    fn send(&mut self, text: &str) {
        if let Some(input) = &self.input {
            input.write(text.as_bytes());
        }
    }

    fn backlog(&self) -> usize {
        self.input.as_ref().map_or(0, QueuedWriter::backlog)
    }

    fn close_input(&mut self) {
        self.input = None;
    }

    fn receive(&mut self, timeout: Duration) -> BotReply {
        let is_closed = match self.answers.recv_timeout(timeout) {
            Ok(reply) => return reply,
            Err(error) => error == RecvTimeoutError::Disconnected,
        };
        if is_closed {
            thread::sleep(POLL_INTERVAL);
        }
        match self.child.exit(is_closed && self.error_reader.is_finished()) {
            None => BotReply::NotYet,
            Some(Ok(())) => BotReply::Ended,
            Some(Err(how)) => BotReply::Failed(format!("ended with {how}")),
        }
    }

    fn wait_for_end(&mut self, timeout: Duration) -> Option<Result<(), String>> {
        let started = Instant::now();
        loop {
            let exit = self.child.exit(self.error_reader.is_finished());
            if exit.is_some() || started.elapsed() >= timeout {
                return exit.map(|exit| exit.map_err(|how| format!("ended with {how}")));
            }
            thread::sleep(POLL_INTERVAL);
        }
    }

    fn take_errors(&mut self) -> Vec<String> {
        self.errors.lock().unwrap_or_else(PoisonError::into_inner).drain(..).collect()
    }
}

fn read_answers(pipe: impl Read, replies: &SyncSender<BotReply>) {
    for (line, is_whole) in lines(pipe, MAX_LINE_BYTES) {
        let reply = match is_whole {
            true => BotReply::Line(line),
            false => {
                BotReply::Failed(format!("wrote {} KiB with no newline", MAX_LINE_BYTES >> 10))
            }
        };
        if replies.send(reply).is_err() {
            break;
        }
    }
}

fn read_errors(pipe: impl Read, destination: BotErrors, kept: &ErrorLines) {
    for (line, _) in lines(pipe, MAX_ERROR_LINE_BYTES) {
        let line = printable(&line.replace('\t', "    "));
        if destination == BotErrors::Printed {
            _ = io::stderr().write_all((line + "\n").as_bytes());
            continue;
        }
        let mut kept = kept.lock().unwrap_or_else(PoisonError::into_inner);
        if kept.len() == MAX_ERROR_LINES {
            kept.pop_front();
        }
        kept.push_back(line);
    }
}

/// Each line without its end, and whether it is whole and not just `most` bytes of a longer one.
fn lines(pipe: impl Read, most: u64) -> impl Iterator<Item = (String, bool)> {
    let mut reader = BufReader::new(pipe);
    std::iter::from_fn(move || {
        let mut bytes = Vec::new();
        let length = reader.by_ref().take(most).read_until(b'\n', &mut bytes).ok()?;
        let line = String::from_utf8_lossy(&bytes).lines().next()?.to_owned();
        Some((line, bytes.ends_with(b"\n") || (length as u64) < most))
    })
}
