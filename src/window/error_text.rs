//! Formats error messages, which were written for a terminal, for the window.

use std::path::PathBuf;

use crate::runtime::printable_path;

/// Capitalises an error, unless it begins with a file name.
pub(super) fn sentence(message: &str) -> String {
    let mut text: String = message.chars().take(2000).collect();
    let first_word = text.split(' ').next().unwrap_or_default();
    if first_word.chars().all(|character| character.is_ascii_lowercase())
        && let Some(initial) = text.get_mut(..1)
    {
        initial.make_ascii_uppercase();
    }
    text
}

/// The first few paths, and a count of the rest.
pub(super) fn list_of_paths(paths: &[PathBuf]) -> String {
    const MAX_NAMED: usize = 24;
    let names = Vec::from_iter(paths.iter().take(MAX_NAMED).map(|path| printable_path(path)));
    match paths.len().saturating_sub(MAX_NAMED) {
        0 => names.join(", "),
        more => format!("{} and {more} more", names.join(", ")),
    }
}

/// Wraps at words. A quoted line of source is cut instead, so that its caret stays aligned.
pub(super) fn lines(message: &str, columns: usize) -> Vec<String> {
    let (lines, columns): (Vec<&str>, _) = (message.lines().collect(), columns.max(1));
    let caret_in = |index: usize| {
        lines.get(index).filter(|line| line.trim_start().starts_with('^'))?.find('^')
    };
    let fit = |(index, line): (usize, &&str)| match caret_in(index).or(caret_in(index + 1)) {
        Some(caret) => {
            vec![line.chars().skip(caret.saturating_sub(columns * 2 / 3)).take(columns).collect()]
        }
        None => textwrap::wrap(line, columns).into_iter().map(Into::into).collect(),
    };
    lines.iter().enumerate().flat_map(fit).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_caret_stays_aligned_in_a_narrow_card() {
        let message = "`y` is not defined\n  ADD #1, #2, y ; a long comment\n              ^";
        assert_eq!(lines(message, 12), ["`y` is not", "defined", "#1, #2, y ; ", "        ^"]);
    }
}
