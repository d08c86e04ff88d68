//! Prints Intcade's own messages to standard error. Unlike `eprintln!`, it ignores a closed stream.

use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::sync::LazyLock;

use crate::runtime::Game;

pub(super) const BOLD: &str = "\x1b[1m";
pub(super) const RESET: &str = "\x1b[0m";
const RED: &str = "\x1b[1;31m";
const CYAN: &str = "\x1b[36m";

/// An older Windows console prints escapes literally until ANSI support is enabled.
static CONSOLE_SUPPORTS_ANSI: LazyLock<bool> = LazyLock::new(|| {
    anstyle_query::windows::enable_ansi_colors().unwrap_or(true)
        || anstyle_query::term_supports_ansi_color()
});

/// Whether ANSI styles may be written to a stream. See <https://no-color.org>.
pub(super) fn supports_styles(stream: &impl IsTerminal) -> bool {
    stream.is_terminal()
        && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
        && std::env::var_os("TERM").is_none_or(|name| name != "dumb")
        && *CONSOLE_SUPPORTS_ANSI
}

pub(super) fn plain(text: impl Display) {
    _ = io::stderr().write_all(format!("{text}\n").as_bytes());
}

pub(crate) fn notice(text: impl Display) {
    plain(styled(CYAN, text));
}

/// Names the alternative peripheral, if the guess was uncertain.
pub(crate) fn warn_of_guess(game: &Game) {
    let Some(doubt) = game.doubt else { return };
    let (chosen, other) =
        (game.world().device.kind().name(), doubt.options(game.inputs_since_restart()));
    notice(format_args!("{} It is on `{chosen}`; the other choice is {other}.", doubt.sentence()));
}

pub(crate) fn error(text: impl Display) {
    plain(format_args!("{} {text}", styled(RED, "error:")));
}

pub(super) fn styled(style: &str, text: impl Display) -> String {
    if supports_styles(&io::stderr()) { format!("{style}{text}{RESET}") } else { text.to_string() }
}
