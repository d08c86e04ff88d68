//! The panel's layout, toolbar and footer.

use super::widgets::{ROW, small, width_of};
use super::{DebuggerPanel, heat_map, registers};
use crate::runtime::View;
use crate::runtime::debug::{DebugCommand, Inspection};
use crate::scene::paint::Rect;
use crate::window::action::{Action, GameAction};
use crate::window::debugger_action::{DebuggerAction, Pane};
use crate::window::ui::{Button, Ui};

const BAR: f32 = 26.0;
const FOOTER_ROW: f32 = 22.0;
const GAP: f32 = 4.0;

impl DebuggerPanel {
    /// The panel's width in a window of that width.
    pub(in crate::window) fn width_within(width: f32) -> f32 {
        (width * 0.58).clamp(480.0, 980.0).floor()
    }

    pub(in crate::window) fn draw(&mut self, ui: &mut Ui, mut area: Rect, view: &View) {
        self.area = area;
        ui.target(area, DebuggerAction::Focus(self.focus.or(Some(Pane::Code))));
        ui.canvas.fill(area.cut_left(1.0), ui.canvas.theme.casing);
        ui.canvas.fill(area, ui.canvas.theme.panel);
        let Some(inspection) = self.inspection.clone() else { return };
        let mut inside = area.pad(8.0, 6.0);
        self.draw_toolbar(ui, inside.cut_top(BAR), &inspection, view);
        self.draw_footer(ui, inside.cut_bottom(2.0 * FOOTER_ROW), &inspection);
        inside = inside.pad(0.0, GAP);

        let state_height = registers::height(ui, inside.w, &inspection);
        let code_rows = ((inside.h - state_height) * 0.64 / ROW).floor();
        let code = inside.cut_top(code_rows * ROW + GAP);
        self.code.draw(ui, code, &inspection, self.focus == Some(Pane::Code));
        inside.cut_top(GAP);
        let chosen = (self.focus == Some(Pane::Registers)).then_some(self.register);
        registers::draw(ui, inside.cut_top(state_height), &inspection, chosen);
        let map = inside.cut_right((inside.w * 0.27).floor());
        inside.cut_right(2.0 * GAP);
        self.memory.draw(ui, inside, &inspection, self.focus == Some(Pane::Memory));
        heat_map::draw(ui, map, &inspection, self.memory.cursor);
    }

    fn draw_toolbar(&self, ui: &mut Ui, mut area: Rect, inspection: &Inspection, view: &View) {
        let is_roomy = area.w > if inspection.machines == 1 { 440.0 } else { 680.0 };
        let key = |name| if is_roomy { name } else { "" };
        let buttons = [
            Button::new("Back", key("B"), DebugCommand::BackLine),
            Button::new("Step", key("S"), DebugCommand::StepLine),
            Button::new(if view.paused { "Continue" } else { "Pause   " }, "", GameAction::Pause),
            Button::new("Over", key("O"), DebugCommand::Next),
            Button::new("Out", key("U"), DebugCommand::Finish),
        ];
        // The machine selector may leave room for only three buttons.
        let count = if inspection.machines > 1 && area.w < 540.0 { 3 } else { buttons.len() };
        for button in buttons.into_iter().take(count) {
            let is_main = view.paused && button.action == GameAction::Pause.into();
            // A button keeps its width while its key is hidden, so that none moves with the focus.
            let place = area.cut_left(ui.button_width(&button));
            let key = if self.has_focus() { button.key } else { String::new() };
            ui.button(place, &Button { key, ..button }, is_main);
            area.cut_left(GAP);
        }
        let close = Button::new("×", "", GameAction::Debugger);
        ui.button(area.cut_right(ui.button_width(&close)), &close, false);
        area.cut_right(2.0 * GAP);
        if inspection.machines > 1 {
            draw_machine_selector(ui, area, inspection);
        }
    }

    fn draw_footer(&self, ui: &mut Ui, mut area: Rect, inspection: &Inspection) {
        let pane_actions =
            self.focus.map(|pane| self.pane_actions(pane, inspection)).unwrap_or_default();
        if let Some(field) = &self.field {
            ui.target(area, Action::Nothing);
            return field.draw(ui, area.cut_bottom(BAR), inspection);
        }
        let focus_hints = match self.focus {
            None => vec![
                Button::bound("give the keys to the debugger", DebuggerAction::SwapFocus),
                Button::bound("step", DebugCommand::StepLine),
                Button::bound("back", DebugCommand::BackLine),
            ],
            Some(_) => vec![
                Button::new("game", "Esc", DebuggerAction::Focus(None)),
                Button::new("pane", "Tab", Action::Nothing),
                Button::new("command", "/", GameAction::Command),
            ],
        };
        let mut rows = [area.cut_top(FOOTER_ROW), area];
        for hint in pane_actions.iter().chain(&focus_hints) {
            _ = rows.iter_mut().any(|row| ui.key_hint(row, hint));
        }
    }
}

fn draw_machine_selector(ui: &mut Ui, mut area: Rect, inspection: &Inspection) {
    let arrow = |ui: &mut Ui, area: &mut Rect, sign, forward| {
        let button = Button::new(sign, "", DebugCommand::OtherMachine { forward });
        ui.button(area.cut_right(ui.button_width(&button)), &button, false);
    };
    arrow(ui, &mut area, "]", true);
    let name = if inspection.is_chosen {
        format!("machine {}", inspection.machine)
    } else {
        format!("any, now {}", inspection.machine)
    };
    let place = area.cut_right(width_of(ui, 13));
    ui.canvas.text(&name, place, small(ui.canvas.theme.text).centred());
    arrow(ui, &mut area, "[", false);
}
