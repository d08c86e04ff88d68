//! An error that the player must see before going on.

use super::Overlay;
use crate::window::action::Action;
use crate::window::error_text::sentence;
use crate::window::event::{Event, Key};
use crate::window::play::PlayScreen;
use crate::window::shell::Shell;
use crate::window::ui::Ui;

pub(in crate::window) struct ErrorDialog {
    title: &'static str,
    message: String,
}

impl ErrorDialog {
    pub(in crate::window) fn new(title: &'static str, message: &str) -> Self {
        Self { title, message: sentence(message) }
    }
}

impl Overlay for ErrorDialog {
    fn draw(&mut self, ui: &mut Ui, _play: Option<&PlayScreen>, _shell: &Shell) {
        let theme = ui.canvas.theme;
        ui.text_dialog(self.title, theme.bad, &[(self.message.clone(), theme.text)], 0.0);
    }

    fn handle(
        &mut self,
        event: &Event,
        _play: Option<&PlayScreen>,
        _shell: &Shell,
    ) -> Option<Action> {
        (event.key() == Some(Key::Enter)).then_some(Action::Close)
    }
}
