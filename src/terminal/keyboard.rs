//! A player at a terminal: line editing, history, completion and Ctrl-C.

use std::io::{self, Write};

use rustyline::completion::Completer;
use rustyline::error::ReadlineError;
use rustyline::highlight::Highlighter;
use rustyline::hint::Hinter;
use rustyline::history::MemHistory;
use rustyline::validate::Validator;
use rustyline::{Behavior, CompletionType, Config, Context, Editor, Helper};

use super::message::{self, BOLD};
use crate::device::Device;
use crate::runtime::slash;
use crate::signals;

const LINES_OF_HISTORY: usize = 1000;

pub(super) struct Keyboard {
    /// Absent while it is lent to the wait for a line.
    editor: Option<Editor<Completions, MemHistory>>,
}

impl Keyboard {
    pub(super) fn open() -> io::Result<Self> {
        let open = || {
            let config = Config::builder()
                .max_history_size(LINES_OF_HISTORY)?
                .auto_add_history(true)
                .completion_type(CompletionType::List)
                // Standard output may be a file, which is for the program's bytes alone.
                .behavior(Behavior::PreferTerm)
                .build();
            let history = MemHistory::with_config(&config);
            Editor::with_history(config, history)
        };
        let editor = open().map_err(io::Error::other)?;
        signals::catch_interrupt()?;
        Ok(Self { editor: Some(editor) })
    }

    /// What the player typed or pasted, or `None` for Ctrl-D.
    pub(super) fn ask(&mut self, prompt: &str, device: &Device) -> io::Result<Option<String>> {
        loop {
            let Some(mut editor) = self.editor.take() else { return Ok(None) };
            editor.set_helper(Some(Completions(device.clone())));
            let prompts = if edits_lines() {
                (prompt.to_owned(), message::styled(BOLD, prompt))
            } else {
                _ = io::stderr().write_all(prompt.as_bytes());
                Default::default()
            };
            let restore = terminal_restorer();
            let read = move || (editor.readline(&(&*prompts.0, &*prompts.1)), editor);
            let (answer, editor) = signals::wait_for(read).inspect_err(|_| restore())?;
            self.editor = Some(editor);
            signals::take_interrupt();
            match answer {
                Ok(line) => return Ok(Some(line)),
                Err(ReadlineError::Eof) => return Ok(None),
                Err(ReadlineError::Interrupted) => message::notice("Ctrl-D or /quit leaves."),
                Err(ReadlineError::Io(error)) if error.kind() == io::ErrorKind::InvalidData => {
                    message::error("that line was not UTF-8");
                }
                Err(error) => return Err(io::Error::other(error)),
            }
        }
    }
}

/// On the terminals that rustyline cannot edit on, it would prompt on standard output.
fn edits_lines() -> bool {
    let terminal = std::env::var("TERM").unwrap_or_default().to_ascii_lowercase();
    !["dumb", "cons25", "emacs"].contains(&&*terminal)
}

/// rustyline leaves raw mode only when it returns, and a signal does not wait for that.
#[cfg(unix)]
fn terminal_restorer() -> impl FnOnce() {
    use rustix::termios::{OptionalActions, tcgetattr, tcsetattr};

    const END_BRACKETED_PASTE: &[u8] = b"\x1b[?2004l\n";
    let modes = tcgetattr(io::stdin()).ok().filter(|_| edits_lines());
    move || {
        let Some(modes) = modes else { return };
        _ = tcsetattr(io::stdin(), OptionalActions::Now, &modes);
        _ = rustix::io::write(io::stdin(), END_BRACKETED_PASTE);
    }
}

/// Nothing but a key ends the wait for a line there.
#[cfg(windows)]
fn terminal_restorer() -> impl FnOnce() {
    || {}
}

struct Completions(Device);

impl Completer for Completions {
    type Candidate = String;

    fn complete(
        &self,
        line: &str,
        cursor: usize,
        _: &Context,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        let start = &line[..cursor];
        let is_command = start.starts_with('/');
        let of_program =
            || self.0.typing_aid().map(|aid| aid.completions(start)).unwrap_or_default();
        Ok((0, if is_command { slash::completions(start) } else { of_program() }))
    }
}

impl Hinter for Completions {
    type Hint = String;
}

impl Highlighter for Completions {}
impl Validator for Completions {}
impl Helper for Completions {}
