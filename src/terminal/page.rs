//! A program's output made fit for a terminal: safe escapes only, and lines wrapped at words.

use std::fmt::Write;

use super::message::RESET;
use super::prose::Prose;
use crate::device::transcript::{Decoded, Decoder, Parameter};

/// A longer line is left for the terminal to fold.
const LONGEST_WRAPPED: usize = 8192;

#[derive(Default)]
pub(super) struct Page {
    pub(super) width: Option<usize>,
    pub(super) is_adventure: bool,
    styles: bool,
    prose: Prose,
    decoder: Decoder,
    /// Text for the terminal.
    ready: String,
    /// The last line, held back so that it can be wrapped.
    held: String,
    /// Some of the last line has already gone out.
    begun: bool,
    /// The program places the cursor itself, and wrapping would spoil its picture.
    draws: bool,
    /// The program has set a style, which may still be on.
    styled: bool,
}

impl Page {
    pub(super) fn new(styles: bool) -> Self {
        Self { styles, ..Self::default() }
    }

    pub(super) fn write(&mut self, bytes: &[u8]) {
        let mut decoder = std::mem::take(&mut self.decoder);
        for &byte in bytes {
            decoder.push(byte, |event| self.obey(event));
            if self.held.len() > LONGEST_WRAPPED {
                self.release();
            }
        }
        self.decoder = decoder;
    }

    pub(super) fn take_ready(&mut self) -> String {
        std::mem::take(&mut self.ready)
    }

    pub(super) fn is_mid_line(&self) -> bool {
        self.begun
    }

    /// Lets an unfinished line go out.
    pub(super) fn release(&mut self) {
        self.begun |= textwrap::core::display_width(&self.held) > 0;
        self.ready.extend(self.held.drain(..));
    }

    /// Leaves the cursor at the start of a line, in the terminal's own style.
    pub(super) fn settle(&mut self) {
        if self.begun || textwrap::core::display_width(&self.held) > 0 {
            self.end_line();
        }
        self.release();
        if std::mem::take(&mut self.styled) {
            self.ready += RESET;
        }
    }

    /// Takes the unfinished line, if it is plain and short enough for a line editor to show.
    pub(super) fn take_prompt(&mut self) -> Option<String> {
        let fits = textwrap::core::display_width(&self.held) < self.width.unwrap_or(usize::MAX) / 2;
        let usable = fits && !self.begun && !self.held.contains(char::is_control);
        Some(&mut self.held).filter(|held| usable && !held.is_empty()).map(std::mem::take)
    }

    fn obey(&mut self, event: Decoded) {
        match event {
            Decoded::Print(character) => self.held.push(character),
            Decoded::Control(b'\n') => self.end_line(),
            Decoded::Control(byte @ (b'\t' | b'\r' | 0x08)) => self.held.push(byte.into()),
            Decoded::Sequence(numbers, b'm') if self.styles => {
                self.styled = true;
                self.sequence(&numbers, b'm');
            }
            // `3 J` would erase the player's scrollback.
            Decoded::Sequence(numbers, b'J') if numbers.iter().any(|it| it.number > 2) => {}
            Decoded::Sequence(numbers, action @ (b'A'..=b'H' | b'f' | b'J' | b'K')) => {
                self.draws = true;
                self.sequence(&numbers, action);
            }
            Decoded::Control(_) | Decoded::Sequence(..) => {}
        }
    }

    fn sequence(&mut self, numbers: &[Parameter], action: u8) {
        let numbers: Vec<String> = numbers.iter().map(Parameter::to_string).collect();
        _ = write!(self.held, "\x1b[{}{}", numbers.join(";"), char::from(action));
    }

    fn end_line(&mut self) {
        let mut line = std::mem::take(&mut self.held);
        if self.is_adventure && self.styles && !self.styled && !self.begun {
            line = self.prose.dress(&line);
        }
        let too_long = |&width: &usize| textwrap::core::display_width(&line) > width;
        match self.width.filter(too_long) {
            Some(width) if !self.begun && !self.draws => {
                self.ready += &textwrap::fill(&line, width)
            }
            _ => self.ready += &line,
        }
        self.ready.push('\n');
        self.begun = false;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn shown(text: &str, styles: bool) -> String {
        let mut page = Page { width: Some(12), ..Page::new(styles) };
        page.write(text.as_bytes());
        page.settle();
        page.take_ready()
    }

    #[test]
    fn long_lines_are_wrapped_at_words() {
        assert_eq!(shown("a dim and narrow hall\n  ok\n", true), "a dim and\nnarrow hall\n  ok\n");
    }

    #[test]
    fn colours_are_kept_where_welcome_and_switched_off_at_the_end() {
        assert_eq!(shown("\x1b[1;31mred", true), "\x1b[1;31mred\n\x1b[0m");
        assert_eq!(shown("\x1b[1;4:0mred", true), "\x1b[1;4:0mred\n\x1b[0m");
        assert_eq!(shown("\x1b[1;31mred", false), "red\n");
    }

    #[test]
    fn escapes_that_reach_beyond_the_picture_are_dropped() {
        let text = "a\x1b]0;title\x07b\x1b[6nc\x1b[?1049hd\x1b[3Je\x1bcf\x07\u{9b}\x1b[2J";
        assert_eq!(shown(text, true), "abcdef\x1b[2J\n");
    }

    #[test]
    fn an_unfinished_line_becomes_the_prompt() {
        let mut page = Page::new(true);
        page.write(b"Hello.\nName? ");
        assert_eq!(page.take_prompt().as_deref(), Some("Name? "));
        page.settle();
        assert_eq!(page.take_ready(), "Hello.\n");
    }
}
