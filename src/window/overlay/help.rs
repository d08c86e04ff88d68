//! Every key on one screen.

use super::Overlay;
use crate::scene::paint::{Rect, pen};
use crate::scene::{self, hardware};
use crate::window::action::{Action, GameAction};
use crate::window::event::{Event, Key};
use crate::window::keys::{self, Binding};
use crate::window::play::Play;
use crate::window::shell::Shell;
use crate::window::ui::{SMALL_TEXT, TEXT, Ui};

const ROW: f32 = 22.0;

pub(in crate::window) struct Help;

impl Overlay for Help {
    fn draw(&mut self, ui: &mut Ui, play: Option<&Play>, _shell: &Shell) {
        let theme = ui.canvas.theme;
        let mut inside = ui.dialog("Keys", theme.warm, 860.0, 470.0);
        let note = "Where two keys are shown, the second works where nobody is typing. \
                    The menu lists every action, and /help lists the slash commands.";
        ui.canvas.paragraph(note, &mut inside.cut_bottom(36.0), pen(SMALL_TEXT, theme.dim));

        let width = (inside.w - 40.0) / 3.0;
        let mut columns = [(); 3].map(|()| inside.cut_left(width + 20.0).cut_left(width));
        for (column, (heading, bindings)) in columns.iter_mut().zip(keys::GROUPS) {
            hardware::caption(&mut ui.canvas, column, heading);
            bindings.iter().for_each(|binding| draw_binding(ui, column, binding));
        }
        let [_, second, third] = &mut columns;
        third.cut_top(10.0);
        hardware::caption(&mut ui.canvas, third, "Move about");
        keys::GESTURES
            .iter()
            .for_each(|(key, label)| draw_row(ui, third, label, &[key.to_string()]));
        if let Some(device) = play.map(|play| &play.view.device)
            && let own @ [_, ..] = scene::of(device).keys()
        {
            second.cut_top(4.0);
            hardware::caption(&mut ui.canvas, second, device.kind().profile().title);
            own.iter().for_each(|(key, label)| draw_row(ui, second, label, &[key.to_string()]));
        }
    }

    fn handle(&mut self, event: &Event, _play: Option<&Play>, _shell: &Shell) -> Option<Action> {
        matches!(event.key(), Some(Key::Enter | Key::F(1))).then_some(Action::Close)
    }
}

fn draw_binding(ui: &mut Ui, column: &mut Rect, binding: &Binding) {
    let keys: Vec<String> =
        [binding.key, binding.short_key].iter().flatten().map(ToString::to_string).collect();
    match binding.action {
        _ if keys.is_empty() => {}
        Action::Game(GameAction::Rewind) => draw_row(ui, column, "Rewind (hold)", &keys),
        _ => draw_row(ui, column, binding.label, &keys),
    }
}

fn draw_row(ui: &mut Ui, column: &mut Rect, label: &str, keys: &[String]) {
    if column.h < ROW {
        return;
    }
    let mut row = column.cut_top(ROW);
    for key in keys.iter().rev() {
        ui.keycap(row.cut_right(ui.keycap_width(key)), key);
        row.cut_right(4.0);
    }
    ui.canvas.text(label, row, pen(TEXT, ui.canvas.theme.text));
}
