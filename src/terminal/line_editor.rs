//! Reads lines from a terminal, with editing, history, completion and Ctrl-C.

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

const MAX_HISTORY_LINES: usize = 1000;

pub(super) struct LineEditor {
    /// `None` while the thread that reads a line owns it.
    editor: Option<Editor<CompletionHelper, MemHistory>>,
}

impl LineEditor {
    pub(super) fn open() -> io::Result<Self> {
        let open = || {
            let config = Config::builder()
                .max_history_size(MAX_HISTORY_LINES)?
                .auto_add_history(true)
                .completion_type(CompletionType::List)
                // The prompt goes to the terminal, since standard output may be redirected.
                .behavior(Behavior::PreferTerm)
                .build();
            let history = MemHistory::with_config(&config);
            Editor::with_history(config, history)
        };
        let editor = open().map_err(io::Error::other)?;
        signals::catch_interrupt()?;
        Ok(Self { editor: Some(editor) })
    }

    /// Returns what was typed or pasted, or `None` for Ctrl-D.
    pub(super) fn read(&mut self, prompt: &str, device: &Device) -> io::Result<Option<String>> {
        loop {
            let Some(mut editor) = self.editor.take() else { return Ok(None) };
            editor.set_helper(Some(CompletionHelper(device.clone())));
            let prompts = if supports_editing() {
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

/// False on the terminals that rustyline does not support, where it would prompt on standard
/// output.
fn supports_editing() -> bool {
    let terminal = std::env::var("TERM").unwrap_or_default().to_ascii_lowercase();
    !["dumb", "cons25", "emacs"].contains(&&*terminal)
}

/// Returns a function that leaves raw mode, since rustyline does not when a signal ends the wait.
#[cfg(unix)]
fn terminal_restorer() -> impl FnOnce() {
    use rustix::termios::{OptionalActions, tcgetattr, tcsetattr};

    const END_BRACKETED_PASTE: &[u8] = b"\x1b[?2004l\n";
    let modes = tcgetattr(io::stdin()).ok().filter(|_| supports_editing());
    move || {
        let Some(modes) = modes else { return };
        _ = tcsetattr(io::stdin(), OptionalActions::Now, &modes);
        _ = rustix::io::write(io::stdin(), END_BRACKETED_PASTE);
    }
}

/// On Windows no signal interrupts `readline`, so there is nothing to restore.
#[cfg(windows)]
fn terminal_restorer() -> impl FnOnce() {
    || {}
}

struct CompletionHelper(Device);

impl Completer for CompletionHelper {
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

impl Hinter for CompletionHelper {
    type Hint = String;
}

impl Highlighter for CompletionHelper {}
impl Validator for CompletionHelper {}
impl Helper for CompletionHelper {}
