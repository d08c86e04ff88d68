//! The open game's goal and rules.

use super::Overlay;
use crate::window::action::Action;
use crate::window::event::{Event, Key};
use crate::window::play::{Briefing, PlayScreen};
use crate::window::shell::Shell;
use crate::window::ui::{Button, Ui};

pub(in crate::window) struct Help;

impl Overlay for Help {
    fn draw(&mut self, ui: &mut Ui, play: Option<&PlayScreen>, _shell: &Shell) {
        let Some(play) = play else { return };
        let (briefing, height) = (Briefing::of(&play.view), ui.button_height());
        let paragraphs = briefing.paragraphs(ui);
        let mut footer = ui.text_dialog(&briefing.title, ui.canvas.theme.warm, &paragraphs, height);
        let label = if ui.is_touch { "All actions" } else { "All actions and keys" };
        ui.button_rows(&mut footer, &[Button::new(label, "F1", Action::AllActions)], false);
    }

    fn handle(
        &mut self,
        event: &Event,
        _play: Option<&PlayScreen>,
        _shell: &Shell,
    ) -> Option<Action> {
        match event.key()? {
            Key::F(1) => Some(Action::AllActions),
            Key::Enter => Some(Action::Close),
            _ => None,
        }
    }
}
