//! All that a session has for its front end, kept in order until it is taken.

use crate::device::{Cue, Outbox};
use crate::runtime::message::{Message, Problem};
use crate::runtime::storage::records::Score;

#[derive(Default)]
pub(crate) struct Post {
    pub(super) outbox: Outbox,
    messages: Vec<Message>,
    pub(super) final_score: Option<Score>,
}

impl Post {
    pub(crate) fn notice(&mut self, text: String) {
        self.say(Message::Notice(text));
    }

    pub(crate) fn problem(&mut self, problem: Problem) {
        self.say(Message::Problem(problem));
    }

    pub(super) fn say(&mut self, message: Message) {
        self.collect_notices();
        self.messages.push(message);
    }

    pub(crate) fn take_messages(&mut self) -> Vec<Message> {
        self.collect_notices();
        std::mem::take(&mut self.messages)
    }

    pub(crate) fn take_printed(&mut self) -> Vec<u8> {
        std::mem::take(&mut self.outbox.printed)
    }

    pub(in crate::runtime) fn take_cues(&mut self) -> Vec<Cue> {
        std::mem::take(&mut self.outbox.cues)
    }

    /// Of a game that has just been played to its end.
    pub(in crate::runtime) fn take_final_score(&mut self) -> Option<Score> {
        self.final_score.take()
    }

    fn collect_notices(&mut self) {
        self.messages.extend(self.outbox.notices.drain(..).map(Message::Notice));
    }
}
