//! What a bot is doing, and what it has written on standard error.

use crate::runtime::{BotState, BotView, HistoryCommand, SILENT};
use crate::scene::paint::{Colour, Point, Rect, Theme, pen};
use crate::window::error_text::sentence;
use crate::window::ui::{Button, SMALL_TEXT, Ui};

const HEADER: f32 = 24.0;
const MIN_WIDTH: f32 = 220.0;
const MAX_WIDTH: f32 = 440.0;
const NO_LINES: &str = "What the bot writes on standard error shows here.";

#[derive(Default)]
pub(super) struct BotPane {
    /// Where it was last drawn.
    area: Rect,
    /// How many of the newest lines are scrolled out of sight.
    hidden: usize,
}

impl BotPane {
    /// `None` if the pane must go under the scene, since only `spare` is left beside it.
    pub(super) fn width_within(window: f32, spare: f32) -> Option<f32> {
        let width = (window / 3.5).clamp(MIN_WIDTH + 40.0, MAX_WIDTH).min(spare).floor();
        (width >= MIN_WIDTH).then_some(width)
    }

    /// Returns whether the pointer is over the pane.
    pub(super) fn scroll(&mut self, rows: isize, pointer: Option<Point>) -> bool {
        let is_over = pointer.is_some_and(|at| self.area.contains(at));
        if is_over {
            self.hidden = self.hidden.saturating_add_signed(-rows);
        }
        is_over
    }

    pub(super) fn draw(&mut self, ui: &mut Ui, area: Rect, bot: &BotView) {
        let theme = ui.canvas.theme;
        self.area = area;
        ui.canvas.framed(area, theme.panel, theme.casing);
        let mut inside = area.pad(10.0, 6.0);
        let mut header = inside.cut_top(ui.canvas.target_size(HEADER));
        ui.button_row(&mut header, &[Button::bound("Restart", HistoryCommand::Restart)], false);
        ui.canvas.text("BOT", header.cut_left(32.0), pen(11.0, theme.dim).bold());
        let is_column = area.h > area.w;
        let name = if is_column {
            inside.cut_top(ui.canvas.line_height(SMALL_TEXT) + 4.0)
        } else {
            header
        };
        ui.canvas.text(&bot.name, name, pen(SMALL_TEXT, theme.text));
        let (status, colour) = status(bot, theme);
        ui.canvas.paragraph(&status, &mut inside, pen(SMALL_TEXT, colour));
        inside.cut_top(6.0);
        if inside.h > ui.canvas.line_height(SMALL_TEXT) {
            ui.canvas.fill(inside, theme.display);
            self.draw_errors(ui, inside.pad(6.0, 3.0), bot);
        }
    }

    fn draw_errors(&mut self, ui: &mut Ui, mut area: Rect, bot: &BotView) {
        let theme = ui.canvas.theme;
        if bot.errors.is_empty() {
            ui.canvas.paragraph(NO_LINES, &mut area, pen(SMALL_TEXT, theme.dim));
            return;
        }
        let rows_of = |line: &String| ui.canvas.wrap(line, area.w, SMALL_TEXT);
        let room = (area.h / ui.canvas.line_height(SMALL_TEXT)) as usize;
        let newest_first = bot.errors.iter().rev().flat_map(|it| rows_of(it).into_iter().rev());
        let mut rows = Vec::from_iter(newest_first.take(self.hidden + room));
        self.hidden = self.hidden.min(rows.len().saturating_sub(room));
        for row in rows.drain(self.hidden..).rev() {
            let place = area.cut_top(ui.canvas.line_height(SMALL_TEXT));
            ui.canvas.text(&row, place, pen(SMALL_TEXT, theme.text));
        }
    }
}

fn status(bot: &BotView, theme: &Theme) -> (String, Colour) {
    let so_far = format!("{} answer{}", bot.answers, if bot.answers == 1 { "" } else { "s" });
    match &bot.state {
        BotState::Playing => (format!("Playing: {so_far}."), theme.good),
        BotState::Silent => (SILENT.into(), theme.warm),
        BotState::GameOver => {
            (format!("The game is over after {so_far}, so the bot's input is closed."), theme.cool)
        }
        BotState::Ended => (format!("It ended after {so_far}. You have the controls."), theme.cool),
        BotState::Failed(cause) => (format!("{}.", sentence(cause)), theme.bad),
        BotState::HandedOver => {
            (format!("Stopped after {so_far}. You have the controls."), theme.cool)
        }
    }
}
