//! Gives the form's lines to the program: a person's when all are written, and a bot's one by one.

use super::Camera;
use crate::device::{Bus, Outcome};

impl Camera {
    /// Returns whether the form had another line for the program.
    pub(super) fn send_next_line(&mut self, bus: &mut Bus) -> bool {
        let Some(sent) = &mut self.sent else { return false };
        let Some(line) = self.form.line_to_send(*sent) else { return false };
        bus.feed_line(line);
        *sent += 1;
        self.prompt = None;
        true
    }

    /// The line is sent at once, so that the bot hears the next prompt before it is asked again.
    pub(super) fn take_bot_line(&mut self, line: &str, bus: &mut Bus) -> Outcome {
        let is_next = self.question().is_some() && self.sent == Some(self.form.cursor);
        self.type_line(line, bus)?;
        if is_next {
            self.send_next_line(bus);
        }
        Ok(())
    }

    /// Refuses an `edit` of a line that the program has had from a bot.
    pub(super) fn keeping_sent_lines(
        &mut self,
        edit: impl FnOnce(&mut Self) -> Outcome,
    ) -> Outcome {
        let (form, sent) = (self.form.clone(), self.sent.unwrap_or(0));
        edit(self)?;
        if form.lines.iter().zip(&self.form.lines).take(sent).any(|(old, new)| old != new) {
            self.form = form;
            return Err("the program has read that line already: undo takes it back".into());
        }
        Ok(())
    }
}
