//! The panel's layout, its toolbar and its foot, and what the panes draw with.

use super::{Debugger, Intent, Pane, heat, registers};
use crate::runtime::debug::Inspection;
use crate::runtime::worker::{Request, View};
use crate::scene::paint::{Colour, Pen, Rect, pen};
use crate::window::action::{Action, GameAction};
use crate::window::keys;
use crate::window::ui::{Button, SMALL_TEXT, Ui};

pub(super) const ROW: f32 = 17.0;
const BAR: f32 = 26.0;
const GAP: f32 = 4.0;

impl Debugger {
    /// The width that it takes out of a window's.
    pub(in crate::window) fn width_within(width: f32) -> f32 {
        (width * 0.58).clamp(480.0, 980.0).floor()
    }

    pub(in crate::window) fn draw(&mut self, ui: &mut Ui, mut area: Rect, view: &View) {
        self.area = area;
        ui.target(area, Intent::Focus(self.focus.or(Some(Pane::Code))));
        ui.canvas.fill(area.cut_left(1.0), ui.canvas.theme.casing);
        ui.canvas.fill(area, ui.canvas.theme.panel);
        let Some(seen) = self.inspection.clone() else { return };
        let mut inside = area.pad(8.0, 6.0);
        self.draw_toolbar(ui, inside.cut_top(BAR), &seen, view);
        self.draw_foot(ui, inside.cut_bottom(BAR), &seen);
        inside = inside.pad(0.0, GAP);

        let state_height = registers::height(ui, inside.w, &seen);
        let code_rows = ((inside.h - state_height) * 0.56 / ROW).floor();
        let code = inside.cut_top(code_rows * ROW + GAP);
        self.code.draw(ui, code, &seen, self.focus == Some(Pane::Code));
        inside.cut_top(GAP);
        let chosen = (self.focus == Some(Pane::Registers)).then_some(self.register);
        registers::draw(ui, inside.cut_top(state_height), &seen, chosen);
        let map = inside.cut_right((inside.w * 0.27).floor());
        inside.cut_right(2.0 * GAP);
        self.memory.draw(ui, inside, &seen, view, self.focus == Some(Pane::Memory));
        heat::draw(ui, map, &seen, self.memory.cursor);
    }

    fn draw_toolbar(&self, ui: &mut Ui, mut area: Rect, seen: &Inspection, view: &View) {
        let is_roomy = seen.machines == 1 || area.w > 640.0;
        let key = |focused: &str, anywhere: String| match self.has_focus() {
            _ if !is_roomy => String::new(),
            true => focused.to_owned(),
            false => anywhere,
        };
        let pause = keys::name_for(&GameAction::Pause.into(), true);
        for button in [
            Button::new(
                "Back",
                key("B", keys::name_for(&Request::Back.into(), true)),
                Request::Back,
            ),
            Button::new(
                "Step",
                key("S", keys::name_for(&Request::Step.into(), true)),
                Request::Step,
            ),
            Button::new(
                if view.paused { "Continue" } else { "Pause" },
                key("Space", pause),
                GameAction::Pause,
            ),
        ] {
            let is_main = view.paused && button.action == GameAction::Pause.into();
            ui.button(area.cut_left(ui.button_width(&button)), &button, is_main);
            area.cut_left(GAP);
        }
        let close = Button::new("×", "", GameAction::Debugger);
        ui.button(area.cut_right(ui.button_width(&close)), &close, false);
        area.cut_right(2.0 * GAP);
        if seen.machines > 1 {
            draw_machine_choice(ui, area, seen);
        }
    }

    fn draw_foot(&self, ui: &mut Ui, mut area: Rect, seen: &Inspection) {
        let offers = self.focus.map(|pane| self.offers(pane, seen)).unwrap_or_default();
        if let Some(field) = &self.field {
            ui.target(area, Action::Nothing);
            return field.draw(&mut ui.canvas, area, seen);
        }
        let turns = match self.focus {
            None => vec![Button::bound("give the keys to the debugger", Intent::SwapFocus, true)],
            Some(_) => vec![
                Button::new("game", "Esc", Intent::Focus(None)),
                Button::new("pane", "Tab", Action::Nothing),
                Button::new("command", "/", GameAction::Command),
            ],
        };
        offers.iter().chain(&turns).for_each(|hint| _ = ui.key_hint(&mut area, hint));
    }
}

fn draw_machine_choice(ui: &mut Ui, mut area: Rect, seen: &Inspection) {
    let arrow = |ui: &mut Ui, area: &mut Rect, sign, forward| {
        let button = Button::new(sign, "", Request::OtherMachine { forward });
        ui.button(area.cut_right(ui.button_width(&button)), &button, false);
    };
    arrow(ui, &mut area, "]", true);
    let name = if seen.is_chosen {
        format!("machine {}", seen.machine)
    } else {
        format!("any, now {}", seen.machine)
    };
    let place = area.cut_right(width_of(ui, 13));
    ui.canvas.text(&name, place, small(ui.canvas.theme.text).centred());
    arrow(ui, &mut area, "[", false);
}

pub(super) const fn small(colour: Colour) -> Pen {
    pen(SMALL_TEXT, colour)
}

pub(super) fn width_of(ui: &Ui, characters: usize) -> f32 {
    characters as f32 * ui.canvas.advance(SMALL_TEXT)
}

/// Writes in a column that it takes off the left of `row`, with a space after it.
pub(super) fn column(ui: &mut Ui, row: &mut Rect, characters: usize, text: &str, pen: Pen) {
    let place = row.cut_left(width_of(ui, characters));
    ui.canvas.text(text, place, pen);
    row.cut_left(width_of(ui, 1));
}

/// Takes a pane's name off the left of `row`. An arrow marks the one that has the keyboard.
pub(super) fn caption(ui: &mut Ui, row: &mut Rect, name: &str, focused: bool) {
    let theme = ui.canvas.theme;
    let (name, colour) =
        if focused { (format!("▸{name}"), theme.warm) } else { (name.to_owned(), theme.dim) };
    column(ui, row, 7, &name, pen(11.0, colour).bold());
}

/// Takes a word that can be clicked off the right of `row`, if there is room.
pub(super) fn link(ui: &mut Ui, row: &mut Rect, word: &str, action: impl Into<Action>) {
    let (theme, width) = (ui.canvas.theme, ui.canvas.text_width(word, 11.0) + 8.0);
    if width <= row.w {
        let place = row.cut_right(width).pad(0.0, 1.0);
        let hovered = ui.target(place, action);
        ui.canvas.plate(place, 1.0, if hovered { theme.edge } else { theme.casing });
        ui.canvas.text(word, place, pen(11.0, theme.text).centred());
        row.cut_right(3.0);
    }
}

/// Sinks a dark screen into the panel, and returns the room on it.
pub(super) fn screen(ui: &mut Ui, area: Rect, focused: bool) -> Rect {
    let theme = ui.canvas.theme;
    ui.canvas.framed(
        area,
        theme.glass,
        if focused { theme.edge.toward(theme.warm, 0.6) } else { theme.edge },
    );
    area.inset(2.0)
}

/// Lights and underlines a value that has just changed, and gives the pen to write it with.
pub(super) fn mark_change(ui: &mut Ui, area: Rect, freshness: f32, usual: Colour) -> Pen {
    if freshness <= 0.0 {
        return small(usual);
    }
    let warm = ui.canvas.theme.warm;
    ui.canvas.fill(area, warm.faded(0.28 * freshness));
    ui.canvas.fill({ area }.cut_bottom(1.0), warm.faded(freshness));
    small(usual.toward(warm, 0.4 + freshness))
}
