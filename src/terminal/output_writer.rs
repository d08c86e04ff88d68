//! Writes the program's output: unchanged to a pipe, or through a [`TextFormatter`] to a terminal.

use std::io::{self, BufWriter, IsTerminal, Write};
use std::time::{Duration, Instant};

use super::message::supports_styles;
use super::text_formatter::TextFormatter;
use crate::signals::Stream;

/// How long a running program's output may sit in a buffer.
const MAX_FLUSH_DELAY: Duration = Duration::from_millis(100);

pub(super) struct OutputWriter {
    sink: BufWriter<Box<dyn Write>>,
    formatter: Option<TextFormatter>,
    /// When the oldest unflushed bytes arrived. On a terminal, each newline resets it.
    buffered_since: Option<Instant>,
}

impl OutputWriter {
    pub(super) fn to<T: Write + IsTerminal + 'static>(open: fn() -> T) -> Self {
        let stream = open();
        let formatter = stream.is_terminal().then(|| TextFormatter::new(supports_styles(&stream)));
        Self { sink: BufWriter::new(Box::new(Stream(open))), formatter, buffered_since: None }
    }

    pub(super) fn discard() -> Self {
        Self { sink: BufWriter::new(Box::new(io::sink())), formatter: None, buffered_since: None }
    }

    pub(super) fn is_terminal(&self) -> bool {
        self.formatter.is_some()
    }

    /// Whether a progress line would overwrite some of the program's text.
    pub(super) fn is_mid_line(&self) -> bool {
        self.formatter.as_ref().is_some_and(TextFormatter::is_mid_line)
    }

    pub(super) fn write(&mut self, bytes: &[u8], is_adventure: bool) -> io::Result<()> {
        self.buffered_since.get_or_insert_with(Instant::now);
        let Some(formatter) = &mut self.formatter else { return self.sink.write_all(bytes) };
        formatter.width = terminal_size::terminal_size().map(|(width, _)| width.0.into());
        formatter.is_adventure = is_adventure;
        formatter.write(bytes);
        if bytes.contains(&b'\n') {
            self.buffered_since = Some(Instant::now());
        }
        self.send(|_| {})
    }

    /// Writes whole lines without wrapping them.
    pub(super) fn write_picture(&mut self, text: &str) -> io::Result<()> {
        self.finish_line()?;
        self.sink.write_all(text.as_bytes())?;
        self.sink.flush()
    }

    pub(super) fn is_overdue(&self) -> bool {
        self.buffered_since.is_some_and(|since| since.elapsed() >= MAX_FLUSH_DELAY)
    }

    pub(super) fn flush(&mut self) -> io::Result<()> {
        self.buffered_since = None;
        self.send(TextFormatter::flush_partial_line)
    }

    /// Flushes. On a terminal it also ends the line and resets the style, for a message or a
    /// prompt.
    pub(super) fn finish_line(&mut self) -> io::Result<()> {
        self.buffered_since = None;
        self.send(TextFormatter::finish_line)
    }

    /// The program's unfinished line, such as `Name? `, for the line editor to show.
    pub(super) fn take_prompt(&mut self) -> Option<String> {
        self.formatter.as_mut()?.take_prompt()
    }

    fn send(&mut self, prepare: impl FnOnce(&mut TextFormatter)) -> io::Result<()> {
        if let Some(formatter) = &mut self.formatter {
            prepare(formatter);
            self.sink.write_all(formatter.take_ready().as_bytes())?;
        }
        self.sink.flush()
    }
}
