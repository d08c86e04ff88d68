//! What the launcher looks like.

use std::path::Path;
use std::time::Instant;

use super::{Launcher, Spot};
use crate::device::DeviceKind;
use crate::program::bundled::{self, Bundled};
use crate::runtime::files::shown;
use crate::scene::Toggle;
use crate::scene::hardware::{self, LOGO};
use crate::scene::paint::{Align, Colour, Rect, pen, point, rect};
use crate::window::action::Action;
use crate::window::cover;
use crate::window::shell::Shell;
use crate::window::ui::{Button, SMALL_TEXT, TEXT, Ui};

const MARGIN: f32 = 20.0;
const GAP: f32 = 12.0;
const NARROWEST_CARD: f32 = 175.0;
const LABEL_HEIGHT: f32 = 42.0;
const WHERE_TO_GET: &str = "Real programs: your inputs from adventofcode.com/2019, or a Synacor challenge.bin. Drop one here.";

impl Launcher {
    pub(in crate::window) fn draw(&mut self, ui: &mut Ui, shell: &Shell) {
        let mut area = ui.canvas.area();
        hardware::stars(&mut ui.canvas, area);
        let footer = area.cut_bottom(64.0);
        draw_header(ui, area.cut_top(if area.h > 520.0 { 88.0 } else { 58.0 }).pad(MARGIN, 0.0));
        let mut pointed_at = self.draw_files(ui, area.cut_top(30.0).pad(MARGIN, 0.0));
        ui.canvas.text(
            WHERE_TO_GET,
            area.cut_top(28.0).pad(MARGIN, 0.0),
            pen(SMALL_TEXT, ui.canvas.theme.dim),
        );
        pointed_at = self.draw_shelf(ui, area, shell).or(pointed_at);
        self.draw_footer(
            ui,
            footer,
            pointed_at.filter(|_| !self.reveal_selection).unwrap_or(self.selected),
        );
    }

    /// Returns what the pointer is over, as [`Self::draw_shelf`] does.
    fn draw_files(&mut self, ui: &mut Ui, mut row: Rect) -> Option<Spot> {
        let open = Button::bound("Open a file…", Action::Open, false);
        ui.button(row.cut_left(ui.button_width(&open)), &open, self.selected == Spot::Open);
        if !self.recent.is_empty() {
            ui.canvas.text(
                "RECENT",
                row.cut_left(76.0),
                pen(11.0, ui.canvas.theme.dim).bold().centred(),
            );
        }
        self.recent_shown = 0;
        let mut pointed_at = None;
        for (index, path) in self.recent.iter().enumerate() {
            let (spot, name) =
                (Spot::Recent(index), file_name(path).chars().take(24).collect::<String>());
            let button = Button::new(name, "", Action::Choose(spot.index()));
            if ui.button_width(&button) > row.w {
                break;
            }
            let place = row.cut_left(ui.button_width(&button));
            ui.button(place, &button, self.selected == spot);
            pointed_at = ui.pointer.filter(|&at| place.contains(at)).map(|_| spot).or(pointed_at);
            row.cut_left(6.0);
            self.recent_shown += 1;
        }
        pointed_at
    }

    fn draw_shelf(&mut self, ui: &mut Ui, area: Rect, shell: &Shell) -> Option<Spot> {
        let inside = area.pad(MARGIN, 6.0);
        self.columns = (((inside.w + GAP) / (NARROWEST_CARD + GAP)) as usize).clamp(1, 6);
        let width = ((inside.w + GAP) / self.columns as f32 - GAP).floor();
        let height = ((width - 8.0) / cover::SHAPE).floor() + 4.0 + LABEL_HEIGHT;
        let rows = bundled::ALL.len().div_ceil(self.columns) as f32;
        let rows_shown = (inside.h + GAP) / (height + GAP);
        self.settle_scroll(rows, rows_shown, shell.is_on(Toggle::MOTION));
        ui.scroll_mark(
            rect(area.right() - 12.0, inside.y, 5.0, inside.h),
            self.scroll,
            rows_shown,
            rows,
        );

        let mut pointed_at = None;
        for (index, program) in bundled::ALL.iter().enumerate() {
            let (spot, column, row) =
                (Spot::Shelf(index), (index % self.columns) as f32, (index / self.columns) as f32);
            let top = ui.canvas.snap(inside.y + (row - self.scroll) * (height + GAP));
            let card = rect(inside.x + column * (width + GAP), top, width, height);
            let hovered = ui.target(card.overlap(area), Action::Choose(index));
            pointed_at = hovered.then_some(spot).or(pointed_at);
            self.draw_card(ui, (card, area), (index, program), hovered);
        }
        pointed_at
    }

    fn settle_scroll(&mut self, rows: f32, rows_shown: f32, eased: bool) {
        if let (true, Spot::Shelf(index)) = (self.reveal_selection, self.selected) {
            let row = (index / self.columns) as f32;
            self.scroll_goal = self.scroll_goal.max(row + 1.0 - rows_shown).min(row);
        }
        self.scroll_goal = self.scroll_goal.min(rows - rows_shown).max(0.0);
        let elapsed =
            std::mem::replace(&mut self.last_drawn, Instant::now()).elapsed().as_secs_f32();
        let left = (self.scroll - self.scroll_goal) * (-14.0 * elapsed).exp();
        self.scroll = self.scroll_goal + if eased && left.abs() > 0.005 { left } else { 0.0 };
    }

    fn draw_card(
        &self,
        ui: &mut Ui,
        (card, clip): (Rect, Rect),
        (index, program): (usize, &Bundled),
        hovered: bool,
    ) {
        let (theme, selected) = (ui.canvas.theme, self.selected == Spot::Shelf(index));
        ui.canvas.clipped(clip, |canvas| {
            match (selected, hovered) {
                (true, _) => canvas.plate(card.inset(-2.0), 3.0, theme.warm),
                (_, true) => canvas.plate(card.inset(-1.0), 3.0, theme.cool),
                _ => canvas.plate(card, 3.0, theme.edge),
            }
            canvas.plate(card.inset(1.0), 3.0, if selected { theme.casing } else { theme.panel });
            let mut picture = card;
            let mut label = picture.cut_bottom(LABEL_HEIGHT).pad(10.0, 3.0);
            picture = rect(picture.x + 4.0, picture.y + 4.0, picture.w - 8.0, picture.h - 4.0);
            cover::draw(canvas, picture, self.covers.get(index).and_then(Option::as_ref));
            let ink = if selected { theme.warm } else { theme.text };
            canvas.text(program.title, label.cut_top(20.0), pen(14.0, ink).bold());
            if self.is_in_progress(Spot::Shelf(index)) {
                let badge = Rect::around(
                    point(picture.right() - 44.0, picture.bottom() - 14.0),
                    78.0,
                    18.0,
                );
                canvas.plate(badge, 2.0, theme.good);
                canvas.text("CONTINUE", badge, pen(11.0, Colour::BLACK).bold().centred());
            }
            let device =
                DeviceKind::from_name(program.device).map_or("", |kind| kind.profile().title);
            canvas.text(
                &format!("{device} · {}", program.kind().name()),
                label,
                pen(11.0, theme.dim),
            );
        });
    }

    fn draw_footer(&self, ui: &mut Ui, area: Rect, spot: Spot) {
        let theme = ui.canvas.theme;
        ui.canvas.fill(area, theme.panel);
        ui.canvas.fill({ area }.cut_top(1.0), theme.edge);
        let mut inside = area.pad(MARGIN, 8.0);
        let (about, controls) = match (spot, self.target(spot)) {
            (Spot::Shelf(index), _) => {
                (bundled::ALL[index].about.to_owned(), bundled::ALL[index].controls)
            }
            (_, Some(path)) => (shown(&path), "One of your own files"),
            _ => (
                "An Intcode program, a Synacor binary, assembly source or a saved game.".into(),
                "Its peripheral is found for you",
            ),
        };
        ui.canvas.text(&about, inside.cut_top(22.0), pen(14.0, theme.text));
        let key = |name| if spot == self.selected { name } else { "" };
        let main = |label| Button::new(label, key("Enter"), Action::Choose(spot.index()));
        match self.target(spot) {
            Some(target) if self.is_in_progress(spot) => {
                let afresh =
                    Button::new("New game", key("N"), Action::Launch { target, afresh: true });
                ui.buttons(&mut inside, &[main("Continue"), afresh]);
            }
            Some(_) => ui.buttons(&mut inside, &[main("Play")]),
            None => ui.buttons(&mut inside, &[main("Open")]),
        }
        ui.canvas.text(controls, inside, pen(TEXT, theme.cool));
    }
}

fn draw_header(ui: &mut Ui, mut area: Rect) {
    let (theme, side) = (ui.canvas.theme, if area.h > 70.0 { 48.0 } else { 32.0 });
    let logo = area.cut_left(side).centre();
    ui.canvas.glow(logo, 1.6 * side, theme.warm.faded(0.25));
    ui.canvas.figure(&LOGO, logo, side, 0.0, Colour::WHITE);
    area.cut_left(16.0);
    let name = Rect::around(area.centre(), area.w, 0.9 * side);
    ui.canvas.heading("Intcade", name.shifted(2.0, 2.0), theme.bad.faded(0.5), Align::Left);
    area.cut_left(ui.canvas.heading("Intcade", name, theme.warm, Align::Left) + 20.0);
    for (label, action) in [("Menu", Action::Menu), ("Help", Action::Help)] {
        let button = Button::bound(label, action, false);
        let place = area.cut_right(ui.button_width(&button));
        ui.button(Rect::around(place.centre(), place.w, 28.0), &button, false);
        area.cut_right(8.0);
    }
    ui.canvas.text("An arcade for Intcode and Synacor", area, pen(TEXT, theme.cool));
}

fn file_name(path: &Path) -> String {
    shown(path.file_name().map_or(path, Path::new))
}
