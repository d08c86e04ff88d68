//! What a session has for its front end, kept in order until it is taken.

use super::message::{Message, Problem};
use crate::device::DeviceOutput;

#[derive(Default)]
pub(crate) struct Outbox {
    pub(crate) device: DeviceOutput,
    messages: Vec<Message>,
}

impl Outbox {
    pub(crate) fn notice(&mut self, text: impl Into<String>) {
        self.push(Message::Notice(text.into()));
    }

    pub(crate) fn problem(&mut self, problem: impl Into<Problem>) {
        self.push(Message::Problem(problem.into()));
    }

    pub(super) fn push(&mut self, message: Message) {
        self.collect_notices();
        self.messages.push(message);
    }

    pub(crate) fn take_messages(&mut self) -> Vec<Message> {
        self.collect_notices();
        std::mem::take(&mut self.messages)
    }

    pub(crate) fn take_printed(&mut self) -> Vec<u8> {
        std::mem::take(&mut self.device.printed)
    }

    fn collect_notices(&mut self) {
        self.messages.extend(self.device.notices.drain(..).map(Message::Notice));
    }
}
