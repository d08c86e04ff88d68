//! The panel on a small screen, where it takes the scene's place and scrolls.

use super::{PlayScreen, answers, levels, scores, side_panel};
use crate::scene::paint::{MIN_TARGET, Rect};
use crate::window::action::Action;
use crate::window::ui::{Button, GAP, Ui};

impl PlayScreen {
    pub(super) fn draw_small_panel(&mut self, ui: &mut Ui, area: Rect) {
        ui.canvas.framed(area, ui.canvas.theme.panel, ui.canvas.theme.casing);
        let switches = self.switches();
        let Self { view, scene_view, .. } = self;
        ui.scrolled("panel", area.pad(10.0, 6.0), |ui, rest| {
            if let Some(levels) = &view.levels {
                levels::draw_grid(ui, rest, view, levels);
            }
            if let Some(puzzle) = &view.puzzle {
                answers::draw(ui, rest, puzzle);
            }
            side_panel::draw_goal(ui, rest, view);
            side_panel::draw_gauge_rows(&mut ui.canvas, rest, &side_panel::gauges(view));
            for (button, is_on) in &switches {
                side_panel::draw_switch(ui, rest.cut_top(MIN_TARGET), button, *is_on);
            }
            scores::draw_table(&mut ui.canvas, rest, view);
            scene_view.draw_panel(ui, rest, view);
            rest.cut_top(2.0 * GAP);
            ui.button(rest.cut_top(MIN_TARGET), &Button::new("The rules", "", Action::Help), false);
        });
        scene_view.draw_context_menu(ui, area);
    }
}
