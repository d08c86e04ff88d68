//! Holds events back while the clipboard is read, so that a paste lands between the keys around it.

use std::collections::VecDeque;
use std::sync::mpsc::Receiver;
use std::time::{Duration, Instant};

use super::clipboard::ClipboardText;
use crate::window::event::Event;

const PASTE_TIMEOUT: Duration = Duration::from_secs(2);
const NO_ANSWER: &str = "the program that holds the clipboard does not answer";

#[derive(Debug, PartialEq)]
pub(super) enum QueuedEvent {
    Event(Event),
    Paste(ClipboardText),
}

#[derive(Default)]
pub(super) struct EventQueue {
    events: VecDeque<Event>,
    paste: Option<Receiver<ClipboardText>>,
    /// The deadline is kept after a timeout, so that the pastes queued behind do not each wait
    /// again.
    deadline: Option<Instant>,
}

impl EventQueue {
    pub(super) fn extend(&mut self, events: Vec<Event>) {
        self.events.extend(events);
    }

    pub(super) fn wait_for(&mut self, paste: Receiver<ClipboardText>) {
        self.paste = Some(paste);
    }

    pub(super) fn is_waiting(&self) -> bool {
        self.paste.is_some()
    }

    pub(super) fn pop(&mut self, now: Instant) -> Option<QueuedEvent> {
        let Some(paste) = &self.paste else {
            self.deadline.take_if(|_| self.events.is_empty());
            return self.events.pop_front().map(QueuedEvent::Event);
        };
        let contents = match paste.try_recv() {
            Ok(contents) => {
                self.deadline = None;
                contents
            }
            Err(_) if now < *self.deadline.get_or_insert(now + PASTE_TIMEOUT) => return None,
            Err(_) => Err(NO_ANSWER.into()),
        };
        self.paste = None;
        Some(QueuedEvent::Paste(contents))
    }
}

#[cfg(test)]
mod tests {
    use std::sync::mpsc::channel;

    use super::*;

    #[test]
    fn events_wait_behind_a_paste() {
        let (mut queue, now, (owner, paste)) = (EventQueue::default(), Instant::now(), channel());
        queue.wait_for(paste);
        queue.extend(vec![Event::Release]);
        assert_eq!(queue.pop(now), None);
        owner.send(Ok(Some("12".into()))).unwrap();
        assert_eq!(queue.pop(now), Some(QueuedEvent::Paste(Ok(Some("12".into())))));
        assert_eq!(queue.pop(now), Some(QueuedEvent::Event(Event::Release)));
    }

    #[test]
    fn queued_pastes_share_one_timeout() {
        let (mut queue, start) = (EventQueue::default(), Instant::now());
        let (late, timed_out) =
            (start + PASTE_TIMEOUT, Some(QueuedEvent::Paste(Err(NO_ANSWER.into()))));
        queue.wait_for(channel().1);
        queue.extend(vec![Event::MiddleClick]);
        assert_eq!(queue.pop(start), None);
        assert_eq!(queue.pop(late), timed_out);
        assert_eq!(queue.pop(late), Some(QueuedEvent::Event(Event::MiddleClick)));
        queue.wait_for(channel().1);
        assert_eq!(queue.pop(late), timed_out);
        assert_eq!(queue.pop(late), None);

        queue.wait_for(channel().1);
        assert_eq!(queue.pop(late), None, "a later paste has its own time");
    }
}
