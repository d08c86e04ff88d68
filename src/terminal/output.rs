//! Where the program's output goes: unchanged into a pipe, and through a [`Page`] to a terminal.

use std::io::{self, BufWriter, IsTerminal, Write};
use std::time::{Duration, Instant};

use super::message::takes_styles;
use super::page::Page;
use crate::signals::Stream;

/// How long a running program's output may sit in a buffer.
const LONGEST_DELAY: Duration = Duration::from_millis(100);

pub(super) struct Output {
    sink: BufWriter<Box<dyn Write>>,
    page: Option<Page>,
    /// When the oldest bytes still in a buffer came, or the page's last line began.
    waiting_since: Option<Instant>,
}

impl Output {
    pub(super) fn to<T: Write + IsTerminal + 'static>(open: fn() -> T) -> Self {
        let stream = open();
        let page = stream.is_terminal().then(|| Page::new(takes_styles(&stream)));
        Self { sink: BufWriter::new(Box::new(Stream(open))), page, waiting_since: None }
    }

    pub(super) fn nowhere() -> Self {
        Self { sink: BufWriter::new(Box::new(io::sink())), page: None, waiting_since: None }
    }

    pub(super) fn is_terminal(&self) -> bool {
        self.page.is_some()
    }

    /// Whether a progress line would overwrite some of the program's text.
    pub(super) fn is_mid_line(&self) -> bool {
        self.page.as_ref().is_some_and(Page::is_mid_line)
    }

    /// Takes the program's bytes.
    pub(super) fn write(&mut self, bytes: &[u8], is_adventure: bool) -> io::Result<()> {
        self.waiting_since.get_or_insert_with(Instant::now);
        let Some(page) = &mut self.page else { return self.sink.write_all(bytes) };
        page.width = terminal_size::terminal_size().map(|(width, _)| width.0.into());
        page.is_adventure = is_adventure;
        page.write(bytes);
        if bytes.contains(&b'\n') {
            self.waiting_since = Some(Instant::now());
        }
        self.send(|_| {})
    }

    /// Takes whole lines of our own, which are not wrapped.
    pub(super) fn write_picture(&mut self, text: &str) -> io::Result<()> {
        self.settle()?;
        self.sink.write_all(text.as_bytes())?;
        self.sink.flush()
    }

    pub(super) fn is_overdue(&self) -> bool {
        self.waiting_since.is_some_and(|since| since.elapsed() >= LONGEST_DELAY)
    }

    pub(super) fn flush(&mut self) -> io::Result<()> {
        self.waiting_since = None;
        self.send(Page::release)
    }

    /// Flushes, and on a terminal makes way for a message or a prompt.
    pub(super) fn settle(&mut self) -> io::Result<()> {
        self.waiting_since = None;
        self.send(Page::settle)
    }

    /// The program's unfinished line, such as `Name? `, for the line editor to show.
    pub(super) fn take_prompt(&mut self) -> Option<String> {
        self.page.as_mut()?.take_prompt()
    }

    fn send(&mut self, prepare: impl FnOnce(&mut Page)) -> io::Result<()> {
        if let Some(page) = &mut self.page {
            prepare(page);
            self.sink.write_all(page.take_ready().as_bytes())?;
        }
        self.sink.flush()
    }
}
