//! A bot for tests, with no process.

use std::sync::{Arc, Mutex, MutexGuard};
use std::time::Duration;

use super::{BotLauncher, BotLink, BotReply};

/// Gives its lines in order, and then its last reply for ever. Clones share one record.
#[derive(Clone)]
pub(crate) struct FakeBot {
    lines: Vec<String>,
    last: BotReply,
    record: Arc<Mutex<FakeBotRecord>>,
}

#[derive(Default)]
pub(crate) struct FakeBotRecord {
    pub(crate) starts: u32,
    pub(crate) is_running: bool,
    /// Since its last start.
    pub(crate) heard: String,
    pub(crate) is_input_closed: bool,
    pub(crate) backlog: usize,
    pub(crate) errors: Vec<String>,
}

struct FakeLink(FakeBot, usize);

impl FakeBot {
    pub(crate) fn new(lines: &[&str], last: BotReply) -> Self {
        Self {
            lines: lines.iter().map(|&line| line.into()).collect(),
            last,
            record: Arc::default(),
        }
    }

    pub(crate) fn record(&self) -> MutexGuard<'_, FakeBotRecord> {
        self.record.lock().unwrap()
    }
}

impl BotLauncher for FakeBot {
    fn name(&self) -> String {
        "python3 bot.py".into()
    }

    fn start(&self) -> Result<Box<dyn BotLink>, String> {
        let mut record = self.record();
        (record.starts, record.is_running) = (record.starts + 1, true);
        record.heard.clear();
        Ok(Box::new(FakeLink(self.clone(), 0)))
    }
}

impl BotLink for FakeLink {
    fn send(&mut self, text: &str) {
        self.0.record().heard += text;
    }

    fn backlog(&self) -> usize {
        self.0.record().backlog
    }

    fn close_input(&mut self) {
        let mut record = self.0.record();
        (record.is_input_closed, record.backlog) = (true, 0);
    }

    fn receive(&mut self, _: Duration) -> BotReply {
        let line = self.0.lines.get(self.1).cloned().inspect(|_| self.1 += 1);
        line.map_or_else(|| self.0.last.clone(), BotReply::Line)
    }

    fn wait_for_end(&mut self, _: Duration) -> Option<Result<(), String>> {
        Some(Ok(()))
    }

    fn take_errors(&mut self) -> Vec<String> {
        std::mem::take(&mut self.0.record().errors)
    }
}

impl Drop for FakeLink {
    fn drop(&mut self) {
        self.0.record().is_running = false;
    }
}
