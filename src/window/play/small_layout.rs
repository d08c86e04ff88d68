//! Lays out the play screen for a phone or a narrow window. Upright, the bars are above and under the
//! scene. Sideways, they are one column at its right.

use super::banner::Banner;
use super::{PlayScreen, side_panel, title_bar, transport_bar};
use crate::program::Levels;
use crate::program::editions::title_of;
use crate::scene::paint::{Colour, MIN_TARGET, Rect, pen};
use crate::scene::{Controls, Gauge};
use crate::window::action::GameAction;
use crate::window::shell::Shell;
use crate::window::ui::{GAP, TEXT, TextBlock, Ui};

const COLUMN_WIDTH: f32 = 156.0;
const ARROWS_WIDTH: f32 = 212.0;
/// In a wide scene a notice leaves the right side free, where a form may be.
const NOTICE_WIDTH: f32 = 296.0;
const READOUT_LINE: f32 = 22.0;
/// In a lower upright window, as above a phone's keyboard, the input line is all that is under the scene.
const MIN_HEIGHT_FOR_BARS: f32 = 420.0;
const MAX_STATUS_LINES: f32 = 5.0;
/// The space that is kept for a status that changes at each move.
const RESERVED_STATUS_LINES: f32 = 2.0;

impl PlayScreen {
    pub(super) fn draw_small(&mut self, ui: &mut Ui, shell: &Shell) {
        let whole = ui.canvas.area().inset(GAP);
        let (mut area, banner) = (whole, self.banner(ui.canvas.theme));
        let strip = banner.as_ref().filter(|banner| !banner.is_card);
        let under_title = match shell.surface.is_sideways() {
            true => self.draw_column(ui, &mut area, strip, shell),
            false => self.draw_bars(ui, &mut area, strip, shell),
        };
        ui.notice_area =
            { area }.cut_left(if area.w > 1.4 * NOTICE_WIDTH { NOTICE_WIDTH } else { area.w });
        // This comes after the buttons, which depend on where the scene was last drawn.
        self.scene_view.prepare(ui, whole.w, &self.view, self.line.text(), shell);
        if self.shows_panel {
            return self.draw_small_panel(ui, under_title);
        }
        if self.view.paused || self.view.rewinding {
            let track = area.cut_bottom(MIN_TARGET).pad(16.0, 0.0);
            transport_bar::draw_timeline(ui, track, &self.view);
        }
        if let Some(bot) = &self.view.bot {
            self.bot_pane.draw(ui, area.cut_bottom((area.h / 3.0).floor()), bot);
        }
        self.draw_scene(ui, area, banner.as_ref());
        if let Some(briefing) = self.visible_briefing(shell) {
            // Typing closes the rules too, but a tap on their button must not raise a keyboard.
            let field = ui.summary.field.take().filter(|_| !ui.is_touch);
            ui.cover(GameAction::Dismiss);
            ui.summary.field = field;
            briefing.draw_card(ui, whole);
        }
    }

    /// Draws in space cut from the top and the bottom of `area`. Returns all that is under the top bar.
    fn draw_bars(
        &self,
        ui: &mut Ui,
        area: &mut Rect,
        banner: Option<&Banner>,
        shell: &Shell,
    ) -> Rect {
        let (has_room, mut bar) = (area.h >= MIN_HEIGHT_FOR_BARS, area.cut_top(MIN_TARGET));
        area.cut_top(GAP);
        let under_title = *area;
        let [back, panel, menu] = self.top_buttons();
        ui.button(bar.cut_left(MIN_TARGET), &back, false);
        ui.button_row(&mut bar, &[panel, menu], false);
        self.draw_title(ui, bar.pad(GAP, 0.0).shifted(GAP, 0.0), shell);
        if self.shows_panel {
            return under_title;
        }
        let has_bars = has_room || !self.is_typing();
        if has_bars {
            side_panel::draw_compact(ui, area.cut_top(READOUT_LINE).pad(GAP, 0.0), &self.view);
            let (buttons, has_main) = self.small_buttons(ui, banner);
            let mut beside = *area;
            if let Some(arrows) = self.arrow_buttons() {
                let pad = beside.cut_left(ARROWS_WIDTH).cut_bottom(MIN_TARGET);
                beside.cut_left(GAP);
                arrows
                    .iter()
                    .zip(pad.grid(4, 1, GAP))
                    .for_each(|(it, at)| ui.button(at, it, false));
            }
            ui.button_rows(&mut beside, &buttons, has_main);
            area.cut_bottom((area.h - beside.h).max(MIN_TARGET));
            area.cut_bottom(GAP);
        }
        let status = self.small_status(ui, banner, has_bars);
        let (line, width) = (ui.canvas.line_height(TEXT), area.w - 4.0 * GAP);
        let needed = status.as_ref().map_or(0.0, |(text, _)| ui.text_height(text, width, TEXT));
        // The scene must not change size at each move.
        let is_changing = self.has_prompted && self.view.device.transcript().is_none()
            || self.scene().controls() == Controls::Steer && !self.is_real_time();
        let least = if is_changing && has_bars { RESERVED_STATUS_LINES * line } else { 0.0 };
        let place = area.cut_bottom(needed.clamp(least, MAX_STATUS_LINES * line));
        area.cut_bottom(if place.is_empty() { 0.0 } else { GAP });
        draw_status(ui, place, status);
        under_title
    }

    /// Draws in space cut from the right of `area`, and returns the rest.
    fn draw_column(
        &self,
        ui: &mut Ui,
        area: &mut Rect,
        banner: Option<&Banner>,
        shell: &Shell,
    ) -> Rect {
        let mut column = area.cut_right(COLUMN_WIDTH);
        area.cut_right(GAP);
        ui.button_rows(&mut column.cut_top(MIN_TARGET), &self.top_buttons(), false);
        column.cut_top(GAP);
        if let Some([left, up, down, right]) = self.arrow_buttons().filter(|_| !self.shows_panel) {
            let places = column.cut_bottom(2.0 * MIN_TARGET + GAP).grid(3, 2, GAP);
            for (button, place) in
                [None, Some(up), None, Some(left), Some(down), Some(right)].iter().zip(places)
            {
                button.iter().for_each(|button| ui.button(place, button, false));
            }
            column.cut_bottom(GAP);
        }
        let (mut buttons, has_main) = self.small_buttons(ui, banner);
        buttons.retain(|_| !self.shows_panel);
        while ui.button_rows_height(column.w, &buttons) > column.h {
            buttons.pop();
        }
        ui.button_rows(&mut column, &buttons, has_main);
        column.cut_bottom(GAP);
        let status = self.small_status(ui, banner, true).filter(|_| !self.shows_panel);
        let needed =
            status.as_ref().map_or(0.0, |it| ui.text_height(&it.0, column.w - 4.0 * GAP, TEXT));
        draw_status(ui, column.cut_bottom(needed), status);
        if column.h >= MIN_TARGET {
            self.draw_title(ui, column.cut_top(MIN_TARGET).pad(2.0, 0.0), shell);
        }
        let fits = |gauge: &Gauge| {
            let length = gauge.label.len() + gauge.value.as_ref().map_or(2, String::len);
            length < ui.canvas.columns(column.w - 4.0, TEXT)
        };
        let gauges = Vec::from_iter(side_panel::gauges(&self.view).into_iter().filter(fits));
        side_panel::draw_gauge_rows(&mut ui.canvas, &mut column.pad(2.0, 0.0), &gauges);
        *area
    }

    /// Draws the title, and under it the state, the level or the speed.
    fn draw_title(&self, ui: &mut Ui, mut area: Rect, shell: &Shell) {
        if shell.write_failure.is_some() {
            return ui.not_saved_sign(&mut area);
        }
        let (view, theme) = (&self.view, ui.canvas.theme);
        let recording =
            self.recorder.elapsed().map(|it| (title_bar::recording(it, true), theme.bad));
        let state = title_bar::state(view, theme).map(|(state, colour)| (state.to_owned(), colour));
        let level = view.levels.as_ref().map(|levels| Levels::title(levels.level));
        let speed = self.has_speed_buttons().then(|| transport_bar::describe_speed(view.speed));
        let stars = view.puzzle.as_ref().map(|puzzle| {
            String::from_iter(puzzle.stars().map(|is_done| if is_done { '★' } else { '☆' }))
        });
        let plain = level.or(speed).or(stars).map(|text| (text, theme.dim));
        if let Some((text, colour)) = recording.or(state).or(plain) {
            ui.canvas.text(&text, area.cut_bottom(area.h / 2.0), pen(TEXT, colour));
        }
        ui.canvas.text(title_of(&view.program), area, pen(15.0, theme.warm).bold());
    }
}

fn draw_status(ui: &mut Ui, mut area: Rect, status: Option<(String, Colour)>) {
    let Some((text, colour)) = status else { return };
    ui.canvas.fill(area.cut_left(2.0), colour);
    area = area.pad(2.0 * GAP - 1.0, 0.0);
    let paragraphs = [(text, ui.canvas.theme.text)];
    TextBlock::fitting(&ui.canvas, &paragraphs, TEXT, (area.w, area.h)).draw(ui, "status", area);
}
