//! The open game's goal and rules.

use super::Overlay;
use crate::scene::paint::Rect;
use crate::window::action::Action;
use crate::window::event::{Event, Key};
use crate::window::play::{Briefing, PlayScreen};
use crate::window::shell::Shell;
use crate::window::ui::{BUTTON_HEIGHT, Button, Ui};

const WIDTH: f32 = 720.0;
/// The width and height that the dialog needs besides its text.
const FRAME: (f32, f32) = (36.0, 84.0 + BUTTON_HEIGHT);

pub(in crate::window) struct Help;

impl Overlay for Help {
    fn draw(&mut self, ui: &mut Ui, play: Option<&PlayScreen>, _shell: &Shell) {
        let Some(play) = play else { return };
        let (briefing, window) = (Briefing::of(&play.view), ui.dialog_room());
        let width = WIDTH.min(window.w);
        let room = Rect::around(window.centre(), width - FRAME.0, window.h - FRAME.1);
        let height = briefing.height_within(&ui.canvas, room) + FRAME.1;
        let mut inside = ui.dialog(&briefing.title, ui.canvas.theme.warm, width, height);
        let all = Button::new("All actions and keys", "F1", Action::AllActions);
        ui.button_row(&mut inside.cut_bottom(BUTTON_HEIGHT), &[all], false);
        inside.cut_top(6.0);
        briefing.draw(&mut ui.canvas, inside);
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
