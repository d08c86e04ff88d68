//! Draws the launcher.

use std::ops::Range;

use super::card::Card;
use super::shelf::ShelfRow;
use super::{Launcher, Selection};
use crate::IS_BROWSER;
use crate::runtime::printable_path;
use crate::scene::Toggle;
use crate::scene::hardware::{self, LOGO};
use crate::scene::paint::{Align, Canvas, Colour, MIN_TARGET, Rect, pen, point, rect};
use crate::window::action::Action;
use crate::window::event::ScrollArea;
use crate::window::scroll_bar::ScrollBar;
use crate::window::shell::Shell;
use crate::window::thumbnail;
use crate::window::ui::{Button, SMALL_TEXT, STATUS_LINE, TEXT, Ui, draw_text_end};

const MARGIN: f32 = 20.0;
const GAP: f32 = 12.0;
const MIN_CARD_WIDTH: f32 = 175.0;
const TITLE_HEIGHT: f32 = 26.0;
const SUBTITLE_HEIGHT: f32 = 16.0;
const HEADING_HEIGHT: f32 = 24.0;
/// The side of the corner that removes a card. It is larger than its ✕, for a finger.
const REMOVE_BUTTON_SIDE: f32 = 36.0;
const INPUTS_NOTE: &str =
    "Open or drop your inputs from adventofcode.com/2019, or a Synacor challenge.bin.";
/// For a small screen.
const SHORT_NOTE: &str = "Your puzzle inputs, or a challenge.bin";
const SMALL_MARGIN: f32 = 8.0;
const SMALL_CARD_WIDTH: f32 = 140.0;
const MIN_WIDTH_FOR_OPEN: f32 = 320.0;

impl Launcher {
    pub(in crate::window) fn draw(&mut self, ui: &mut Ui, shell: &Shell) {
        let mut area = ui.canvas.area();
        hardware::stars(&mut ui.canvas, area);
        let footer = (!ui.is_small()).then(|| area.cut_bottom(64.0));
        if ui.is_small() {
            self.draw_small_header(ui, &mut area, shell);
        } else {
            let mut header =
                area.cut_top(if area.h > 520.0 { 88.0 } else { 52.0 }).pad(MARGIN, 0.0);
            draw_header(ui, &mut header, shell);
            ui.canvas.text(
                "An arcade for Intcode and Synacor",
                header,
                pen(TEXT, ui.canvas.theme.cool),
            );
            self.draw_open_button(ui, area.cut_top(34.0).pad(MARGIN, 2.0));
        }
        let [hovered_card, selected] = self.draw_shelf(ui, area, shell);
        let hovered = hovered_card.filter(|card| {
            !self.reveal_selection && selected.as_ref().is_none_or(|it| it.target != card.target)
        });
        let card = hovered.as_ref().or(selected.as_ref());
        self.preview.select(card.filter(|_| shell.is_on(Toggle::MOTION)));
        ui.summary.selection = selected
            .as_ref()
            .map_or("Open".into(), |card| format!("{}. {}", card.title, card.about));
        match footer {
            Some(footer) => draw_footer(ui, footer, card, hovered.is_none()),
            None => ui.notice_area = area,
        }
    }

    /// Draws in space cut from the top of `area`: on one row if it is wide enough.
    fn draw_small_header(&self, ui: &mut Ui, area: &mut Rect, shell: &Shell) {
        let mut row = area.cut_top(MIN_TARGET + 8.0).pad(SMALL_MARGIN, 4.0);
        draw_header(ui, &mut row, shell);
        if row.w < MIN_WIDTH_FOR_OPEN {
            row = area.cut_top(MIN_TARGET + 4.0).pad(SMALL_MARGIN, 2.0);
        }
        self.draw_open_button(ui, row);
    }

    fn draw_open_button(&self, ui: &mut Ui, mut row: Rect) {
        let label =
            if IS_BROWSER || ui.is_small() { "Open files…" } else { "Open a file or folder…" };
        let open = Button::bound(label, Action::Open);
        ui.button(row.cut_left(ui.button_width(&open)), &open, self.selected == Selection::Open);
        row.cut_left(GAP);
        let theme = ui.canvas.theme;
        if let Some(folder) = self.shelf.pending_folder() {
            ui.canvas.text(
                &format!("Searching {}…", printable_path(folder)),
                row,
                pen(SMALL_TEXT, theme.cool),
            );
        } else if ui.is_small() {
            ui.canvas.paragraph(SHORT_NOTE, &mut row.pad(0.0, 1.0), pen(TEXT, theme.dim));
        } else if ui.canvas.text_width(INPUTS_NOTE, SMALL_TEXT) <= row.w {
            ui.canvas.text(INPUTS_NOTE, row, pen(SMALL_TEXT, theme.dim));
        } else {
            ui.canvas.paragraph(INPUTS_NOTE, &mut row.pad(0.0, -1.0), pen(11.0, theme.dim));
        }
    }

    /// Returns the card that the pointer is over, and the one that is selected.
    fn draw_shelf(&mut self, ui: &mut Ui, area: Rect, shell: &Shell) -> [Option<Card>; 2] {
        let (margin, least) =
            if ui.is_small() { (SMALL_MARGIN, SMALL_CARD_WIDTH) } else { (MARGIN, MIN_CARD_WIDTH) };
        let inside = area.pad(margin, 4.0);
        self.columns = ((inside.w + GAP) / (least + GAP)).clamp(1.0, 6.0) as usize;
        let width = ((inside.w + GAP) / self.columns as f32 - GAP).floor();
        let picture_height = ((width - 8.0) / thumbnail::ASPECT_RATIO).floor() + 4.0;
        let rows = self.shelf.rows(self.columns);
        let (spans, selected) =
            (row_ranges(&rows, picture_height), self.selected.position_in(&rows));
        if self.reveal_selection {
            self.scroll.reveal(spans[selected.unwrap_or_default().0].clone(), inside.h);
        }
        let total = spans.last().map_or(0.0, |span| span.end);
        let scroll = self.scroll.advance(total - inside.h, shell.is_on(Toggle::MOTION));
        let track = rect(inside.right() + margin / 2.0 - 2.0, inside.y, 5.0, inside.h);
        ScrollBar::draw(ui, ScrollArea::Shelf, track, scroll, inside.h, total);
        let (mut shelf, centred) = (area.pad(0.0, 4.0), -inside.h / 2.0..total - inside.h / 2.0);
        ScrollBar::jump_on_press(ui, ScrollArea::Shelf, shelf.cut_right(margin), centred);
        ui.target(shelf, Action::PressShelf(Action::Nothing.into()));

        let mut hovered_card = None;
        for (index, (row, span)) in rows.iter().zip(spans).enumerate() {
            let top = ui.canvas.snap(inside.y + span.start - scroll);
            let mut strip = rect(inside.x, top, inside.w, span.end - span.start);
            if strip.overlap(area).is_empty() {
                // A screen reader lists the cards that are out of view too.
                for card in &row.cards {
                    ui.labelled_target(Rect::default(), &card.title, card.launch(false));
                }
                continue;
            }
            if let Some(heading) = &row.heading {
                let (place, ink) = (strip.cut_top(HEADING_HEIGHT), ui.canvas.theme.cool);
                ui.canvas
                    .clipped(area, |canvas| canvas.text(heading, place, pen(TEXT, ink).bold()));
            }
            for (column, &card) in row.cards.iter().enumerate() {
                let place = rect(strip.x + column as f32 * (width + GAP), strip.y, width, strip.h);
                let press = Action::PressShelf(card.launch(false).into());
                let hovered = ui.labelled_target(place.overlap(area), &card.title, press);
                hovered_card = hovered.then_some(card).or(hovered_card);
                let picture = self.thumbnail_cache.get(card, &shell.store);
                let frame = self.preview.frame_of(card);
                let state = (selected == Some((index, column)), hovered);
                ui.canvas.clipped(area, |canvas| {
                    draw_card(canvas, place, card, state, |canvas, screen| match frame {
                        Some(device) => thumbnail::draw_live(canvas, screen, device),
                        None => thumbnail::draw(canvas, screen, picture.as_ref()),
                    })
                });
                if let Some(removal) = card.removal() {
                    draw_remove_button(ui, place, area, &card.title, removal);
                }
            }
        }
        [hovered_card.cloned(), selected.map(|(row, column)| rows[row].cards[column].clone())]
    }
}

/// The vertical range of each row, including its heading.
fn row_ranges(rows: &[ShelfRow], picture_height: f32) -> Vec<Range<f32>> {
    let spans = rows.iter().scan(0.0, |top, row| {
        let heading = if row.heading.is_some() { HEADING_HEIGHT } else { 0.0 };
        let span = *top..*top + heading + picture_height + label_height(row.cards[0]);
        *top = span.end + GAP;
        Some(span)
    });
    spans.collect()
}

fn label_height(card: &Card) -> f32 {
    TITLE_HEIGHT + if card.group.is_none() { SUBTITLE_HEIGHT } else { 0.0 }
}

fn draw_card(
    canvas: &mut Canvas,
    mut area: Rect,
    card: &Card,
    (selected, hovered): (bool, bool),
    draw_picture: impl FnOnce(&mut Canvas, Rect),
) {
    let theme = canvas.theme;
    match (selected, hovered) {
        (true, _) => canvas.plate(area.inset(-2.0), 3.0, theme.warm),
        (_, true) => canvas.plate(area.inset(-1.0), 3.0, theme.cool),
        _ => canvas.plate(area, 3.0, theme.edge),
    }
    canvas.plate(area.inset(1.0), 3.0, if selected { theme.casing } else { theme.panel });
    let mut label =
        area.cut_bottom(label_height(card)).pad(if canvas.is_small() { 6.0 } else { 10.0 }, 3.0);
    let screen = rect(area.x + 4.0, area.y + 4.0, area.w - 8.0, area.h - 4.0);
    draw_picture(canvas, screen);
    let mut badge = |text: &str, centre, width, colour| {
        let place = Rect::around(centre, width, 18.0);
        canvas.plate(place, 2.0, colour);
        canvas.text(text, place, pen(11.0, Colour::BLACK).bold().centred());
    };
    if let Some(day) = card.day {
        badge(
            &format!("DAY {}", day.number),
            screen.corner() + point(31.0, 13.0),
            54.0,
            theme.cool,
        );
    }
    if card.is_in_progress {
        badge("CONTINUE", point(screen.right() - 44.0, screen.bottom() - 14.0), 78.0, theme.good);
    }
    let mut title = label.cut_top(20.0);
    draw_stars(canvas, &mut title, &card.stars);
    canvas.text(
        &card.title,
        title,
        pen(14.0, if selected { theme.warm } else { theme.text }).bold(),
    );
    draw_text_end(canvas, &card.subtitle, label, pen(11.0, theme.dim));
}

/// Draws a ✕ in the top right corner of a card, clipped to `shelf`.
fn draw_remove_button(ui: &mut Ui, mut card: Rect, shelf: Rect, title: &str, removal: Action) {
    let side = ui.canvas.target_size(REMOVE_BUTTON_SIDE);
    let (corner, press) = (card.cut_top(side).cut_right(side), Action::PressShelf(removal.into()));
    let hovered = ui.labelled_target(corner.overlap(shelf), &format!("Remove {title}"), press);
    let (place, theme) = (corner.inset(8.0), ui.canvas.theme);
    let (edge, ink) = if hovered { (theme.bad, theme.bad) } else { (theme.edge, theme.text) };
    ui.canvas.clipped(shelf, |canvas| {
        canvas.framed(place, theme.panel, edge);
        canvas.text("✕", place, pen(TEXT, ink).centred());
    });
}

/// Draws in space cut from the right of `area`.
fn draw_stars(canvas: &mut Canvas, area: &mut Rect, stars: &[bool]) {
    let theme = canvas.theme;
    let done = stars.iter().filter(|&&is_done| is_done).count();
    let is_any_done = [done > 0];
    // More than two stars would leave no room for the title, so they are shown as a count.
    let stars = if stars.len() > 2 {
        let (tally, style) = (format!("{done}/{}", stars.len()), pen(12.0, theme.text));
        canvas.text(&tally, area.cut_right(canvas.text_width(&tally, 12.0) + 3.0), style.right());
        // A narrow card has room for the count alone.
        &is_any_done[..usize::from(!canvas.is_small())]
    } else {
        stars
    };
    for &is_done in stars.iter().rev() {
        let (star, colour) = if is_done { ("★", theme.warm) } else { ("☆", theme.dim) };
        canvas.text(star, area.cut_right(14.0), pen(20.0, colour).centred());
    }
}

/// With no card, the footer describes the Open button.
fn draw_footer(ui: &mut Ui, area: Rect, card: Option<&Card>, is_selected: bool) {
    let theme = ui.canvas.theme;
    ui.canvas.fill(area, theme.panel);
    ui.canvas.fill({ area }.cut_top(1.0), theme.edge);
    let button =
        |label, key, action| Button::new(label, if is_selected { key } else { "" }, action);
    let mut buttons = match card {
        Some(card) if card.is_in_progress => vec![
            button("Continue", "Enter", card.launch(false)),
            button(
                if card.is_save { "As it was saved" } else { "New game" },
                "N",
                card.launch(true),
            ),
        ],
        Some(card) => vec![button("Play", "Enter", card.launch(false))],
        None => vec![button("Open", "Enter", Action::Open)],
    };
    buttons.extend(card.and_then(Card::removal).map(|removal| button("Remove", "Del", removal)));
    let (about, detail) = card.map_or(
        (
            "A folder of puzzle inputs, a program, assembly source or a saved game.",
            "Each is known by what it does, whatever its name",
        ),
        |card| (&card.about, &card.detail),
    );
    let mut inside = area.pad(MARGIN, 2.0);
    ui.canvas.text(about, inside.cut_top(26.0), pen(14.0, theme.text));
    ui.buttons(&mut inside, &buttons);
    // A bundled program's detail is its keys.
    if !ui.is_touch || card.is_none_or(|card| card.group.is_none()) {
        draw_text_end(&mut ui.canvas, detail, inside, pen(TEXT, theme.cool));
    }
    ui.notice_area =
        rect(area.x, area.bottom() - STATUS_LINE, inside.right() - area.x, STATUS_LINE);
}

/// Draws in space cut from both ends of `area`.
fn draw_header(ui: &mut Ui, area: &mut Rect, shell: &Shell) {
    let (theme, side) = (ui.canvas.theme, if area.h > 70.0 { 48.0 } else { 32.0 });
    let logo = area.cut_left(side).centre();
    ui.canvas.glow(logo, 1.6 * side, theme.warm.faded(0.25));
    ui.canvas.figure(&LOGO, logo, side, 0.0, Colour::WHITE);
    area.cut_left(if ui.is_small() { 8.0 } else { 16.0 });
    ui.button_row(area, &[Button::bound("Menu", Action::Menu)], false);
    if shell.write_failure.is_some() {
        ui.not_saved_sign(area);
    }
    let name = Rect::around(area.centre(), area.w, if ui.is_small() { 21.0 } else { 0.9 * side });
    ui.canvas.heading("Intcade", name.shifted(2.0, 2.0), theme.bad.faded(0.5), Align::Left);
    area.cut_left(ui.canvas.heading("Intcade", name, theme.warm, Align::Left) + 20.0);
}
