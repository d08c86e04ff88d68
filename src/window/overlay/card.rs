//! An error that the player must see before going on.

use super::Overlay;
use crate::scene::paint::pen;
use crate::window::action::Action;
use crate::window::event::{Event, Key};
use crate::window::play::Play;
use crate::window::shell::Shell;
use crate::window::toasts::sentence;
use crate::window::ui::{TEXT, Ui};

const WIDTH: f32 = 720.0;

pub(in crate::window) struct Card {
    title: &'static str,
    message: String,
}

impl Card {
    pub(in crate::window) fn new(title: &'static str, message: &str) -> Self {
        Self { title, message: sentence(message) }
    }
}

impl Overlay for Card {
    fn draw(&mut self, ui: &mut Ui, _play: Option<&Play>, _shell: &Shell) {
        let (theme, lines) =
            (ui.canvas.theme, ui.canvas.wrap(&self.message, WIDTH - 36.0, TEXT).len());
        let mut inside = ui.dialog(
            self.title,
            theme.bad,
            WIDTH,
            78.0 + lines as f32 * ui.canvas.line_height(TEXT),
        );
        inside.cut_top(6.0);
        ui.canvas.paragraph(&self.message, &mut inside, pen(TEXT, theme.text));
    }

    fn handle(&mut self, event: &Event, _play: Option<&Play>, _shell: &Shell) -> Option<Action> {
        (event.key() == Some(Key::Enter)).then_some(Action::Close)
    }

    fn is_card(&self) -> bool {
        true
    }
}
