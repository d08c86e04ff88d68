//! The layout of a game: bars above and below, the stage, and the side panel.

use std::time::Instant;

use super::Play;
use super::debugging::READOUT_LINE;
use crate::program::bundled;
use crate::runtime::records::Score;
use crate::scene::paint::{Canvas, Rect, pen};
use crate::scene::{self, hardware};
use crate::window::action::GameAction;
use crate::window::debugger::Debugger;
use crate::window::shell::Shell;
use crate::window::ui::{Button, SMALL_TEXT, TEXT, Ui};

const TITLE_BAR: f32 = 36.0;
const BOTTOM_BAR: f32 = 62.0;
const NARROWEST_WITH_MAP: f32 = 1000.0;
const SWITCH_HEIGHT: f32 = 24.0;

impl Play {
    pub(in crate::window) fn draw(&mut self, ui: &mut Ui, shell: &Shell) {
        self.prepare_look(ui, shell);
        let mut area = ui.canvas.area();
        let (title_bar, bottom_bar) = (area.cut_top(TITLE_BAR), area.cut_bottom(BOTTOM_BAR));
        if let Some(debugger) = &mut self.debugger {
            debugger.draw(ui, area.cut_right(Debugger::width_within(area.w)), &self.view);
            self.draw_readout_line(ui, area.cut_top(READOUT_LINE).pad(12.0, 0.0).shifted(0.0, 6.0));
        } else {
            let side = area.cut_right((area.w / 5.0).clamp(204.0, 280.0).floor());
            self.draw_side_panel(ui, side, shell);
        }

        let mut stage = area.inset(10.0);
        self.draw_under_stage(ui, &mut stage);
        let (device, look) = (&self.view.device, &mut self.look);
        ui.canvas.clipped(stage.inset(-4.0), |canvas| scene::draw(device, canvas, stage, look));
        self.draw_over_stage(ui, stage);
        self.draw_title_bar(ui, title_bar);
        self.draw_bottom_bar(ui, bottom_bar);
    }

    fn prepare_look(&mut self, ui: &Ui, shell: &Shell) {
        self.has_room_for_map = ui.canvas.area().w >= NARROWEST_WITH_MAP;
        let map = self.map_toggle().map(|map| (map.id.to_owned(), shell.is_on(map)));
        let look = &mut self.look;
        look.elapsed = std::mem::replace(&mut self.last_drawn, Instant::now())
            .elapsed()
            .as_secs_f32()
            .min(0.1);
        look.text_size = shell.text_size().into();
        look.choices.clone_from(&shell.settings.toggles);
        look.choices.extend(map);
        look.typed = self.line.text();
        look.pointer = ui.pointer;
        look.moving = look.phase < 1.0 || self.recording.is_some();
        look.hotspots.clear();
        (look.viewport.area, look.reader.area, look.reader.bar) = Default::default();
    }

    fn draw_side_panel(&mut self, ui: &mut Ui, mut area: Rect, shell: &Shell) {
        ui.canvas.fill(area.cut_left(1.0), ui.canvas.theme.casing);
        ui.canvas.fill(area, ui.canvas.theme.panel);
        let mut inside = area.pad(4.0, 6.0);
        let switchable = [("Autopilot", GameAction::Autopilot), ("Map", GameAction::Map)];
        let common = switchable.into_iter().filter(|(_, action)| self.offers(action)).filter_map(
            |(label, action)| {
                let on = self.state_of(&action, shell)?;
                Some((Button::bound(label, action, self.is_typing()), on))
            },
        );
        for (button, on) in common.chain(self.switches(shell)).collect::<Vec<_>>().iter().rev() {
            ui.item(inside.cut_bottom(SWITCH_HEIGHT), button, Some(*on), false);
        }

        let (scene, mut inside) = (scene::of(&self.view.device), inside.pad(8.0, 2.0));
        hardware::gauges(&mut ui.canvas, &mut inside, &scene.gauges());
        draw_scores(&mut ui.canvas, &mut inside, &self.view.scores);
        let drawn = ui.canvas.quads().len();
        ui.canvas.clipped(inside, |canvas| scene.panel(canvas, inside, &mut self.look));
        if let Some(program) =
            bundled::find(self.view.program.name()).filter(|_| ui.canvas.quads().len() == drawn)
        {
            inside.cut_top(6.0);
            ui.canvas.paragraph(
                program.controls,
                &mut inside,
                pen(SMALL_TEXT, ui.canvas.theme.cool),
            );
            inside.cut_top(6.0);
            ui.canvas.paragraph(program.about, &mut inside, pen(SMALL_TEXT, ui.canvas.theme.dim));
        }
    }
}

fn draw_scores(canvas: &mut Canvas, area: &mut Rect, scores: &[Score]) {
    const ROW: f32 = 20.0;
    if scores.is_empty() || area.h < 2.0 * ROW {
        return;
    }
    let theme = canvas.theme;
    hardware::caption(canvas, area, "High scores");
    for (rank, score) in (1..).zip(scores).take((area.h / ROW) as usize) {
        let (row, colour) = (area.cut_top(ROW), if score.aided { theme.dim } else { theme.text });
        canvas.text(
            &format!("{rank:>2} {}", if score.aided { "aided" } else { "" }),
            row,
            pen(TEXT, theme.dim),
        );
        canvas.text(&score.points.to_string(), row, pen(TEXT, colour).bold().right());
    }
}
