//! An error that the player must see before going on.

use super::Overlay;
use crate::window::action::Action;
use crate::window::error_text::{self, sentence};
use crate::window::event::{Event, Key};
use crate::window::play::PlayScreen;
use crate::window::shell::Shell;
use crate::window::ui::{TEXT, Ui};

const WIDTH: f32 = 720.0;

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
        let lines = error_text::lines(&self.message, ui.canvas.columns(WIDTH - 36.0, TEXT));
        let height = 78.0 + lines.len() as f32 * ui.canvas.line_height(TEXT);
        let mut inside = ui.dialog(self.title, ui.canvas.theme.bad, WIDTH, height);
        inside.cut_top(6.0);
        ui.lines(&lines, inside, TEXT);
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
