//! The help: a page for the open game's goal and rules, and a page for the keys.

use super::Overlay;
use crate::runtime::Command;
use crate::scene::hardware;
use crate::scene::paint::{Rect, pen};
use crate::window::action::{Action, GameAction};
use crate::window::event::{Event, Key};
use crate::window::keys::{self, Binding};
use crate::window::play::{Briefing, PlayScreen};
use crate::window::shell::Shell;
use crate::window::surface::IS_BROWSER;
use crate::window::ui::{BUTTON_HEIGHT, Button, SMALL_TEXT, TEXT, Ui};

const ROW: f32 = 22.0;
const COLUMN_HEIGHT: f32 = 18.0 + 12.0 * ROW;
const RULES_WIDTH: f32 = 720.0;
/// The width and height that the rules page needs besides its text.
const RULES_FRAME: (f32, f32) = (36.0, 84.0 + BUTTON_HEIGHT);

pub(in crate::window) struct Help {
    shows_rules: bool,
}

impl Help {
    pub(in crate::window) fn new(is_in_a_game: bool) -> Self {
        Self { shows_rules: is_in_a_game }
    }
}

impl Overlay for Help {
    fn draw(&mut self, ui: &mut Ui, play: Option<&PlayScreen>, shell: &Shell) {
        match play.filter(|_| self.shows_rules) {
            Some(play) => draw_rules(ui, play),
            None => draw_keys(ui, play, shell),
        }
    }

    fn handle(
        &mut self,
        event: &Event,
        _play: Option<&PlayScreen>,
        _shell: &Shell,
    ) -> Option<Action> {
        match event.key()? {
            Key::F(1) if self.shows_rules => Some(Action::Choose(0)),
            Key::Enter | Key::F(1) => Some(Action::Close),
            _ => None,
        }
    }

    fn choose(
        &mut self,
        _index: usize,
        _play: Option<&PlayScreen>,
        _shell: &Shell,
    ) -> Option<Action> {
        self.shows_rules = false;
        None
    }
}

fn draw_rules(ui: &mut Ui, play: &PlayScreen) {
    let (briefing, window) = (Briefing::of(&play.view), ui.canvas.area().inset(12.0));
    let width = RULES_WIDTH.min(window.w);
    let room = Rect::around(window.centre(), width - RULES_FRAME.0, window.h - RULES_FRAME.1);
    let height = briefing.height_within(&ui.canvas, room) + RULES_FRAME.1;
    let mut inside = ui.dialog(&briefing.title, ui.canvas.theme.warm, width, height);
    let mut foot = inside.cut_bottom(BUTTON_HEIGHT);
    ui.buttons(&mut foot, &[Button::new("All the keys", "F1", Action::Choose(0))]);
    for action in (0..2).map(GameAction::Answer).filter(|action| play.is_available(action)) {
        let binding = keys::bindings().find(|binding| binding.action == action.clone().into());
        let label = binding.map_or(String::new(), |binding| binding.label.to_lowercase());
        ui.key_hint(&mut foot, &Button::bound(&label, action, true));
    }
    inside.cut_top(6.0);
    briefing.draw(&mut ui.canvas, inside);
}

fn draw_keys(ui: &mut Ui, play: Option<&PlayScreen>, shell: &Shell) {
    let theme = ui.canvas.theme;
    let mut inside =
        ui.dialog("Keys", theme.warm, 860.0, if play.is_some() { 476.0 } else { 400.0 });
    let note = "Where two keys are shown, the second works where nobody is typing. \
                    The menu lists every action, and /help lists the slash commands.";
    ui.canvas.paragraph(note, &mut inside.cut_bottom(36.0), pen(SMALL_TEXT, theme.dim));

    let (mut table, width) = (inside.cut_top(COLUMN_HEIGHT), (inside.w - 40.0) / 3.0);
    let mut columns = [(); 3].map(|()| table.cut_left(width + 20.0).cut_left(width));
    for (column, (heading, bindings)) in columns.iter_mut().zip(keys::GROUPS) {
        hardware::caption(&mut ui.canvas, column, heading);
        bindings.iter().for_each(|binding| draw_binding(ui, column, binding));
    }
    let [.., last] = &mut columns;
    last.cut_top(ROW + 4.0);
    hardware::caption(&mut ui.canvas, last, "Move about");
    keys::GESTURES.iter().for_each(|(key, label)| draw_row(ui, last, label, &[key.to_string()]));
    if let Some(play) = play {
        inside.cut_top(4.0);
        draw_peripheral_keys(ui, inside, play, shell);
    }
}

fn draw_binding(ui: &mut Ui, column: &mut Rect, binding: &Binding) {
    let keys: Vec<String> =
        [binding.key, binding.short_key].iter().flatten().map(ToString::to_string).collect();
    match binding.action {
        _ if keys.is_empty() => {}
        Action::Quit if IS_BROWSER => {}
        Action::Game(GameAction::Answer(_)) => {}
        Action::Game(GameAction::Debug(_) | GameAction::Send(Command::Debug(_))) => {}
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

/// Draws the peripheral's keys and switches, and the debugger's keys while it is open.
fn draw_peripheral_keys(ui: &mut Ui, mut area: Rect, play: &PlayScreen, shell: &Shell) {
    let for_debugger = keys::bindings().filter_map(|binding| match &binding.action {
        Action::Game(action @ (GameAction::Debug(_) | GameAction::Send(Command::Debug(_))))
            if play.is_available(action) =>
        {
            Some(Button::bound(binding.label, action.clone(), true))
        }
        _ => None,
    });
    let switches = play.switches(shell).into_iter().map(|(switch, _)| switch);
    let hints: Vec<Button> =
        play.peripheral_keys().into_iter().chain(switches).chain(for_debugger).collect();
    if !hints.is_empty() {
        hardware::caption(&mut ui.canvas, &mut area, play.view.device.kind().profile().title);
    }
    let mut row = Rect::default();
    for Button { label, key, .. } in hints.into_iter().filter(|hint| !hint.key.is_empty()) {
        let hint = Button::new(label.to_lowercase(), key, Action::Nothing);
        if !ui.key_hint(&mut row, &hint) && area.h >= ROW {
            row = area.cut_top(ROW);
            ui.key_hint(&mut row, &hint);
        }
    }
}
