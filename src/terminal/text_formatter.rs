//! Formats a program's output for a terminal: drops unsafe escapes, and wraps lines at words.

use std::fmt::Write;

use textwrap::core::display_width;

use super::adventure_styler::AdventureStyler;
use super::message::RESET;
use crate::device::transcript::{Decoded, Decoder, Parameter};

/// In bytes. A longer line is sent unwrapped, so that the buffer is bounded.
const MAX_WRAPPED_BYTES: usize = 8192;

#[derive(Default)]
pub(super) struct TextFormatter {
    pub(super) width: Option<usize>,
    pub(super) is_adventure: bool,
    allows_styles: bool,
    styler: AdventureStyler,
    decoder: Decoder,
    /// Formatted text that is ready to be written.
    ready: String,
    /// The unfinished line, which is buffered so that it can be wrapped.
    partial_line: String,
    /// Part of the unfinished line has been sent, so it can no longer be wrapped.
    is_mid_line: bool,
    /// The program has moved the cursor, so wrapping would break its layout.
    moves_cursor: bool,
    /// The program has set a style, which may still be on.
    has_set_style: bool,
}

impl TextFormatter {
    pub(super) fn new(allows_styles: bool) -> Self {
        Self { allows_styles, ..Self::default() }
    }

    pub(super) fn write(&mut self, bytes: &[u8]) {
        let mut decoder = std::mem::take(&mut self.decoder);
        for &byte in bytes {
            decoder.push(byte, |event| self.handle(event));
            if self.partial_line.len() > MAX_WRAPPED_BYTES {
                self.flush_partial_line();
            }
        }
        self.decoder = decoder;
    }

    pub(super) fn take_ready(&mut self) -> String {
        std::mem::take(&mut self.ready)
    }

    pub(super) fn is_mid_line(&self) -> bool {
        self.is_mid_line
    }

    /// Moves the unfinished line to `ready` without wrapping it.
    pub(super) fn flush_partial_line(&mut self) {
        self.is_mid_line |= display_width(&self.partial_line) > 0;
        self.ready.extend(self.partial_line.drain(..));
    }

    /// Ends the unfinished line, and resets any style that the program set.
    pub(super) fn finish_line(&mut self) {
        if self.is_mid_line || display_width(&self.partial_line) > 0 {
            self.end_line();
        }
        self.flush_partial_line();
        if std::mem::take(&mut self.has_set_style) {
            self.ready += RESET;
        }
    }

    /// Takes the unfinished line, if it is plain and short enough for a line editor to show.
    pub(super) fn take_prompt(&mut self) -> Option<String> {
        let fits = display_width(&self.partial_line) < self.width.unwrap_or(usize::MAX) / 2;
        let usable = fits && !self.is_mid_line && !self.partial_line.contains(char::is_control);
        (usable && !self.partial_line.is_empty()).then(|| std::mem::take(&mut self.partial_line))
    }

    fn handle(&mut self, event: Decoded) {
        match event {
            Decoded::Print(character) => self.partial_line.push(character),
            Decoded::Control(b'\n') => self.end_line(),
            Decoded::Control(byte @ (b'\t' | b'\r' | 0x08)) => self.partial_line.push(byte.into()),
            Decoded::Sequence(numbers, b'm') if self.allows_styles => {
                self.has_set_style = true;
                self.push_sequence(&numbers, b'm');
            }
            // `3 J` would erase the player's scrollback.
            Decoded::Sequence(numbers, b'J') if numbers.iter().any(|it| it.number > 2) => {}
            Decoded::Sequence(numbers, action @ (b'A'..=b'H' | b'f' | b'J' | b'K')) => {
                self.moves_cursor = true;
                self.push_sequence(&numbers, action);
            }
            Decoded::Control(_) | Decoded::Sequence(..) => {}
        }
    }

    fn push_sequence(&mut self, numbers: &[Parameter], action: u8) {
        let numbers: Vec<String> = numbers.iter().map(Parameter::to_string).collect();
        _ = write!(self.partial_line, "\x1b[{}{}", numbers.join(";"), char::from(action));
    }

    fn end_line(&mut self) {
        let mut line = std::mem::take(&mut self.partial_line);
        if self.is_adventure && self.allows_styles && !self.has_set_style && !self.is_mid_line {
            line = self.styler.style_line(&line);
        }
        let too_long = |&width: &usize| display_width(&line) > width;
        match self.width.filter(too_long) {
            Some(width) if !self.is_mid_line && !self.moves_cursor => {
                self.ready += &textwrap::fill(&line, width)
            }
            _ => self.ready += &line,
        }
        self.ready.push('\n');
        self.is_mid_line = false;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn format(text: &str, allows_styles: bool) -> String {
        let mut formatter = TextFormatter { width: Some(12), ..TextFormatter::new(allows_styles) };
        formatter.write(text.as_bytes());
        formatter.finish_line();
        formatter.take_ready()
    }

    #[test]
    fn long_lines_are_wrapped_at_words() {
        assert_eq!(format("a dim and narrow hall\n  ok\n", true), "a dim and\nnarrow hall\n  ok\n");
    }

    #[test]
    fn colours_are_kept_if_allowed_and_reset_at_the_end() {
        assert_eq!(format("\x1b[1;31mred", true), "\x1b[1;31mred\n\x1b[0m");
        assert_eq!(format("\x1b[1;4:0mred", true), "\x1b[1;4:0mred\n\x1b[0m");
        assert_eq!(format("\x1b[1;31mred", false), "red\n");
    }

    #[test]
    fn escapes_that_affect_more_than_the_visible_text_are_dropped() {
        let text = "a\x1b]0;title\x07b\x1b[6nc\x1b[?1049hd\x1b[3Je\x1bcf\x07\u{9b}\x1b[2J";
        assert_eq!(format(text, true), "abcdef\x1b[2J\n");
    }

    #[test]
    fn an_unfinished_line_becomes_the_prompt() {
        let mut formatter = TextFormatter::new(true);
        formatter.write(b"Hello.\nName? ");
        assert_eq!(formatter.take_prompt().as_deref(), Some("Name? "));
        formatter.finish_line();
        assert_eq!(formatter.take_ready(), "Hello.\n");
    }
}
