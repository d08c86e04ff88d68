//! A player's lines, and the queue in which they wait to be played.

use std::collections::VecDeque;

/// Who sent a command or a line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Origin {
    /// A player in the window. A move from there also unpauses the game.
    Window,
    /// A player at a terminal, or the command line.
    Terminal,
    /// A file, which somebody else may have written.
    Script,
}

#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Typed<'a> {
    /// What follows the slash.
    Command(&'a str),
    Text(&'a str),
}

/// Tells a command from a line for the program. `//` stands for a real slash.
pub(crate) fn split(line: &str) -> Typed<'_> {
    match line.trim_start().strip_prefix('/') {
        Some(rest) if rest.starts_with('/') => Typed::Text(rest),
        Some(command) => Typed::Command(command.trim()),
        None => Typed::Text(line),
    }
}

/// A line that [`split`] reads as `text`.
pub(super) fn escape(text: String) -> String {
    if text.trim_start().starts_with('/') { format!("/{}", text.trim_start()) } else { text }
}

/// Lines from a script, from a paste, or typed ahead.
#[derive(Default)]
pub(super) struct LineQueue {
    /// Text that waits for the program to read, and that later commands need not wait for.
    deferred: VecDeque<String>,
    rest: VecDeque<(String, Origin)>,
}

impl LineQueue {
    pub(super) fn is_empty(&self) -> bool {
        self.deferred.is_empty() && self.rest.is_empty()
    }

    pub(super) fn clear(&mut self) {
        *self = Self::default();
    }

    pub(super) fn extend(&mut self, lines: Vec<String>, origin: Origin) {
        self.rest.extend(lines.into_iter().map(|line| (line, origin)));
    }

    /// Text, whatever it begins with.
    pub(super) fn push_text(&mut self, text: String, origin: Origin) {
        match self.rest.is_empty() {
            true => self.deferred.push_back(text),
            false => self.rest.push_back((escape(text), origin)),
        }
    }

    /// Lines that are to be played before all that waits.
    pub(super) fn put_first(&mut self, lines: Vec<String>, origin: Origin) {
        let mut later = std::mem::take(self);
        self.extend(lines, origin);
        for text in later.deferred {
            self.push_text(text, origin);
        }
        self.rest.append(&mut later.rest);
    }

    /// `first` and the text that waits behind it, up to the next command, each line with its newline.
    pub(super) fn text_after(&self, first: &str) -> String {
        let rest = self.rest.iter().map_while(|(line, _)| match split(line) {
            Typed::Text(text) => Some(text),
            Typed::Command(_) => None,
        });
        let waiting = self.deferred.iter().map(String::as_str).chain(rest);
        [first].into_iter().chain(waiting).flat_map(|line| [line, "\n"]).collect()
    }

    pub(super) fn peek(&self) -> Option<&str> {
        self.deferred.front().map(String::as_str).or_else(|| self.first_of_rest())
    }

    pub(super) fn peek_command(&self) -> Option<&str> {
        self.rest
            .iter()
            .map(|(line, _)| &**line)
            .find(|line| matches!(split(line), Typed::Command(_)))
    }

    /// Defers the text before the next command, so that the command can be played. Text counts as a
    /// command if `is_command` says so.
    pub(super) fn defer_text(&mut self, is_command: impl Fn(&str) -> bool) {
        while let Some(Typed::Text(text)) = self.first_of_rest().map(split)
            && !is_command(text)
        {
            self.deferred.push_back(text.to_owned());
            self.rest.pop_front();
        }
    }

    /// Puts text before all the other deferred text.
    pub(super) fn defer_first(&mut self, text: Option<String>) {
        text.into_iter().for_each(|text| self.deferred.push_front(text));
    }

    pub(super) fn take_deferred(&mut self) -> Option<String> {
        self.deferred.pop_front()
    }

    /// The first line that has not been deferred.
    pub(super) fn take_next(&mut self) -> Option<(String, Origin)> {
        self.rest.pop_front()
    }

    /// Removes and returns the last `count` deferred lines.
    pub(super) fn drop_deferred(&mut self, count: usize) -> VecDeque<String> {
        self.deferred.split_off(self.deferred.len().saturating_sub(count))
    }

    fn first_of_rest(&self) -> Option<&str> {
        self.rest.front().map(|(line, _)| &**line)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn two_slashes_send_one() {
        assert_eq!(split("//etc"), Typed::Text("/etc"));
        assert_eq!(split("  /undo 2 "), Typed::Command("undo 2"));
        assert_eq!(split(" a/b "), Typed::Text(" a/b "));
    }

    #[test]
    fn text_that_begins_with_a_slash_stays_text_in_the_queue() {
        let mut lines = LineQueue::default();
        lines.extend(vec!["first".into()], Origin::Script);
        lines.push_text("/quit".into(), Origin::Window);
        lines.defer_text(|_| false);
        assert_eq!(lines.drop_deferred(9), ["first", "/quit"]);
    }
}
