//! How the runtime reaches a bot. Only the command line can supply one, so no file or link can.

use std::time::Duration;

pub(crate) trait BotLauncher: Send {
    /// The command, for messages.
    fn name(&self) -> String;

    fn start(&self) -> Result<Box<dyn BotLink>, String>;
}

/// A running bot. No call waits for it unless it says so, and dropping this ends it.
pub(crate) trait BotLink: Send {
    fn send(&mut self, text: &str);

    /// How many bytes have been sent, and are not yet in the bot's pipe. 0 once that is closed.
    fn backlog(&self) -> usize;

    /// The bot's input ends after the backlog. Later text is dropped.
    fn close_input(&mut self);

    /// Waits at most `timeout` for the next line.
    fn receive(&mut self, timeout: Duration) -> BotReply;

    /// Waits at most `timeout` for the bot to end. An error completes "the bot ...".
    fn wait_for_end(&mut self, timeout: Duration) -> Option<Result<(), String>>;

    /// The printable lines of standard error since the last call. Of very many, only the newest.
    fn take_errors(&mut self) -> Vec<String>;
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum BotReply {
    NotYet,
    Line(String),
    /// It has ended with exit code 0, and has no more lines.
    Ended,
    /// Completes "the bot ...".
    Failed(String),
}
