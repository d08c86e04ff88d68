//! Judges whether what a program wrote is text or numbers.

use super::trial::Trial;
use crate::vm::Int;

/// Whether the output is text, and long enough to be sure of that.
pub(super) fn is_text(trial: &Trial) -> bool {
    // A lone 42 is an answer, not an asterisk.
    is_mostly_visible(trial, if trial.outputs.contains(&NEWLINE) || trial.waits() { 2 } else { 4 })
}

/// Like [`is_text`], for the reply to some text, where a line as short as `7` counts.
pub(super) fn is_text_reply(trial: &Trial) -> bool {
    is_text(trial)
        || is_word(trial)
        || trial.outputs.last() == Some(&NEWLINE) && is_mostly_visible(trial, 1)
}

/// Whether the output starts with two letters, as `hi` and `OK!` do. Those are too short for
/// [`is_text`].
pub(super) fn is_word(trial: &Trial) -> bool {
    let is_letter = |&value: &i64| u8::try_from(value).is_ok_and(|byte| byte.is_ascii_alphabetic());
    trial.outputs.get(..2).is_some_and(|start| start.iter().all(is_letter)) && could_be_text(trial)
}

/// Whether every output, if there is any, is printable ASCII or a newline.
pub(super) fn could_be_text(trial: &Trial) -> bool {
    trial.outputs.iter().all(|value| matches!(*value, NEWLINE | 0x20..0x7f))
}

/// Whether `bytes` are text, and too many to be one or two numeric answers.
pub(super) fn reads_as_text(bytes: &[u8]) -> bool {
    let Ok(text) = str::from_utf8(bytes) else { return false };
    let is_word = text.len() >= 2 && text.chars().all(char::is_alphabetic);
    text.chars().all(|c| !c.is_control() || "\n\r\t\x1b".contains(c))
        && !text.trim().is_empty()
        && (text.contains('\n') || text.len() >= 4 || is_word)
}

/// Whether `value` is a visible character, white space, an escape or a UTF-8 lead byte.
pub(super) fn could_start_text(value: &Int) -> bool {
    matches!(value.to_u8(), Some(b'\t' | b'\n' | b'\r' | 0x0c | 0x1b | 0x20..0x7f | 0xc2..0xf5))
}

const NEWLINE: i64 = b'\n' as i64;

fn is_mostly_visible(trial: &Trial, min_visible: usize) -> bool {
    let text = trial.text();
    let is_noise =
        |c: char| c == '\u{fffd}' || c.is_control() && !"\n\r\t\x1b\x07\x08\x0c".contains(c);
    let noise = text.chars().filter(|&c| is_noise(c)).count();
    let others = trial.outputs.iter().filter(|&&value| !(0..256).contains(&value)).count();
    let visible = text.chars().filter(|&c| !c.is_control() && !is_noise(c)).count();
    visible >= min_visible && visible >= 20 * noise && visible >= 3 * others
}
