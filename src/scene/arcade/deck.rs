//! The panel under the screen, with the balls, the joystick and the streak, and the pad for a finger.

use std::f32::consts::TAU;

use super::sprites::{SPRITES, streak_colour};
use crate::device::arcade::Arcade;
use crate::device::arcade::tally::{MAX_BALLS, RETURNS_PER_BALL, Tally};
use crate::scene::paint::{Align, Canvas, Colour, Point, Rect, pen, point, rect};
use crate::scene::{Lens, Viewer};

const CAPTION: f32 = 16.0;

pub(super) fn draw(game: &Arcade, canvas: &mut Canvas, deck: Rect) {
    let (theme, lean) = (canvas.theme, f32::from(game.last_read.signum()));
    let foot = point(deck.centre().x, deck.bottom() - 8.0);
    let knob = foot + Point::heading(-TAU / 4.0 + 0.6 * lean) * (0.55 * deck.h);
    canvas.plate(Rect::around(foot, 0.9 * deck.h, 10.0), 3.0, theme.display);
    canvas.line(foot, knob, deck.h / 10.0, theme.dim);
    canvas.figure(&SPRITES["knob"], knob, 0.45 * deck.h, 0.0, Colour::WHITE);

    let mut sides = Rect::around(deck.centre(), deck.w - 24.0, (0.7 * deck.h).max(34.0));
    let width = sides.w / 2.0 - 0.8 * deck.h;
    let (mut left, right) = (sides.cut_left(width), sides.cut_right(width));
    if game.assist.is_bot {
        canvas.heading("Bot", Rect::around(left.centre(), left.w, 14.0), theme.dim, Align::Left);
        return;
    }
    let tally = game.tally.unwrap_or_default();
    if game.counts_balls() {
        draw_balls(tally, canvas, &mut left);
    }
    let (word, colour) = match game.assist.is_hurrying {
        true => ("Hurry", theme.warm),
        false => (game.assist.pacing.name(), theme.edge.toward(theme.dim, 0.5)),
    };
    if canvas.text_width(word, 12.0) <= left.w {
        canvas.heading(word, Rect::around(left.centre(), left.w, 14.0), colour, Align::Left);
    }
    if game.is_brick_game() {
        draw_streak(tally, game.counts_balls(), canvas, right);
    }
}

/// Draws the area for a finger to slide in, with a line under the paddle.
pub(super) fn draw_pad(
    game: &Arcade,
    canvas: &mut Canvas,
    area: Rect,
    lens: &Lens,
    viewer: &Viewer,
) {
    let theme = canvas.theme;
    canvas.framed(area, theme.panel, theme.casing);
    if let Some(paddle) = game.pose.paddle {
        let line = rect(lens.square(paddle).centre().x - 2.0, area.y, 4.0, area.h).overlap(area);
        canvas.gradient(line, theme.cool.faded(0.6), theme.cool.faded(0.0));
    }
    let prompt =
        if viewer.is_touch { "◀  Slide a finger here  ▶" } else { "◀  Point here  ▶" };
    canvas.text(prompt, { area }.cut_bottom(0.6 * area.h), pen(14.0, theme.dim).centred());
}

/// Draws in space cut from the left of `area`. A lost ball is a cross.
fn draw_balls(tally: Tally, canvas: &mut Canvas, area: &mut Rect) {
    let side = if area.h > 45.0 { 24.0 } else { 16.0 };
    for ball in 0..MAX_BALLS {
        let centre = area.cut_left(side + 5.0).centre();
        match ball < tally.balls {
            true => canvas.figure(&SPRITES["ball"], centre, side, 0.0, Colour::WHITE),
            false => canvas.figure(&SPRITES["cross"], centre, side, 0.0, canvas.theme.display),
        }
    }
    area.cut_left(12.0);
}

fn draw_streak(tally: Tally, counts_balls: bool, canvas: &mut Canvas, mut area: Rect) {
    let (theme, lit) = (canvas.theme, tally.streak % RETURNS_PER_BALL);
    let colour = streak_colour(tally.streak, theme);
    let mut caption = area.cut_top(CAPTION);
    if counts_balls && (1..MAX_BALLS).contains(&tally.balls) {
        let text = format!("+1 BALL IN {}", RETURNS_PER_BALL - lit);
        let width = canvas.text_width(&text, 11.0);
        if 1.8 * width <= caption.w {
            canvas.text(&text, caption.cut_right(width), pen(11.0, theme.text));
        }
    }
    canvas.text(&format!("STREAK {}", tally.streak), caption, pen(11.0, colour).bold());
    let (mut meter, width) = (area.pad(0.0, 2.0), area.w / RETURNS_PER_BALL as f32);
    for lamp in 0..RETURNS_PER_BALL {
        let place = meter.cut_left(width).pad(1.0, 0.0);
        canvas.fill(place, if lamp < lit { colour } else { theme.display });
    }
}
