//! The sign over the screen, which says why play has stopped. Before a game it offers the paces.

use super::ending::describe_miss;
use crate::device::Pacing;
use crate::device::arcade::Arcade;
use crate::device::arcade::assist_overlay::WaitReason;
use crate::device::arcade::cartridge::Cartridge;
use crate::device::arcade::forecast::FlightEnd;
use crate::scene::paint::{Align, Canvas, Rect, pen, point};
use crate::scene::{Click, GameOption, Scene, Viewer};

const TEXT: f32 = 13.0;
const OPTION_HEIGHT: f32 = 28.0;
const OPTIONS_WIDTH: f32 = 410.0;

pub(super) fn draw(game: &Arcade, canvas: &mut Canvas, picture: Rect, viewer: &mut Viewer) {
    let (theme, tally) = (canvas.theme, game.tally.unwrap_or_default());
    let forecast = game.assist.forecast.as_ref();
    let to_marker =
        forecast.zip(game.pose.paddle).and_then(|(it, at)| Some(it.marker(at.x)? - at.x));
    let miss = tally.miss.map_or("", describe_miss);
    let (title, detail, colour) = match game.assist.wait_reason {
        Some(WaitReason::NotStarted) => (
            if viewer.is_touch { "Tap to start" } else { "Press an arrow or click" },
            describe_pace(game),
            theme.cool,
        ),
        Some(WaitReason::Missed) => ("Missed", miss, theme.bad),
        Some(WaitReason::GetReady) if game.counts_balls() && tally.balls == 1 => {
            ("Last ball", miss, theme.warm)
        }
        Some(WaitReason::GetReady) => ("Get ready", miss, theme.warm),
        Some(WaitReason::TimeWaits) => {
            ("", waiting_text(game, to_marker < Some(0), viewer.is_touch), theme.warm)
        }
        None if game.over => return,
        None if is_ball_out_of_play(game) && tally.miss.is_some() => ("Missed", miss, theme.bad),
        None if forecast.is_some_and(|it| it.end == FlightEnd::Miss) => {
            ("", "Out of reach", theme.bad)
        }
        None => return,
    };
    let is_start = game.assist.wait_reason == Some(WaitReason::NotStarted);
    let options = if is_start { game.options() } else { Vec::new() };
    let option_rows = options.chunks(Pacing::ALL.len());
    let option_height = canvas.target_size(OPTION_HEIGHT);

    let title_height = if title.is_empty() { 0.0 } else { (picture.h / 16.0).clamp(14.0, 28.0) };
    let title_width = title.len() as f32 * 6.0 * (title_height / 7.0).floor();
    // The options keep their places whatever the text under them says.
    let text_width = if is_start { OPTIONS_WIDTH } else { canvas.text_width(detail, TEXT) };
    let width = (title_width.max(text_width) + 28.0).min(picture.w);
    let lines = canvas.wrap(detail, width - 16.0, TEXT);
    let line_count =
        if is_start { lines.len().max(2) } else { lines.len() * usize::from(!detail.is_empty()) };
    let height = title_height
        + option_rows.len() as f32 * (option_height + 6.0)
        + line_count as f32 * canvas.line_height(TEXT);
    // The sign goes over the bricks, where it hides nothing that the next move depends on.
    let centre = picture.corner() + point(picture.w / 2.0, 0.38 * picture.h);
    let mut plate = Rect::around(centre, width, height + 24.0);
    plate.y = plate.y.max(picture.y);
    canvas.framed(plate, theme.display.faded(0.94), colour);
    let mut inside = plate.pad(8.0, 9.0);
    if !title.is_empty() {
        canvas.heading(title, inside.cut_top(title_height), colour, Align::Centre);
    }
    inside.cut_top(if title.is_empty() { 3.0 } else { 6.0 });
    for row in option_rows {
        let (row_area, each) = (inside.cut_top(option_height + 6.0), inside.w / 3.0);
        let mut places = Rect::around(row_area.centre(), each * row.len() as f32, option_height);
        for option in row {
            draw_option(option, canvas, places.cut_left(each).pad(3.0, 0.0), viewer);
        }
    }
    canvas.paragraph(detail, &mut inside, pen(TEXT, theme.text).centred());
}

/// Whether the ball is past the paddle, or rests on it to be served.
fn is_ball_out_of_play(game: &Arcade) -> bool {
    let Some((ball, paddle)) = game.pose.ball.zip(game.pose.paddle) else { return false };
    let has_fallen = game.pose_before.ball.is_some_and(|before| before.y < ball.y);
    ball.y >= paddle.y || ball.y == paddle.y - 1 && !has_fallen
}

fn draw_option(option: &GameOption, canvas: &mut Canvas, area: Rect, viewer: &mut Viewer) {
    let (theme, click) = (canvas.theme, Click::Command(option.command.clone()));
    let fill =
        if viewer.key(canvas, area, option.label, click) { theme.casing } else { theme.panel };
    let ink = if option.is_on { theme.warm } else { theme.dim };
    canvas.framed(area, fill, if option.is_on { ink } else { theme.edge });
    let padding = if canvas.is_small() { 4.0 } else { 8.0 };
    let (mut inside, key) = (area.pad(padding, 0.0), option.key.to_ascii_uppercase().to_string());
    if !viewer.is_touch && !canvas.is_small() {
        canvas.text(&key, inside.cut_right(8.0), pen(11.0, theme.cool));
    }
    let (sign, name) =
        (if option.is_on { '●' } else { '○' }, option.label.trim_end_matches(" pace"));
    canvas.text(&format!("{sign} {name}"), inside, pen(TEXT, ink));
}

fn waiting_text(game: &Arcade, is_left: bool, is_touch: bool) -> &'static str {
    match (game.assist.pacing, is_left) {
        (Pacing::Gentle, true) => "◀ Move left: time is waiting",
        (Pacing::Gentle, false) => "Move right: time is waiting ▶",
        _ if is_touch => "Slide to the marker. Time waits this once.",
        (_, true) => "Hold ← to the marker. Time waits this once.",
        (_, false) => "Hold → to the marker. Time waits this once.",
    }
}

fn describe_pace(game: &Arcade) -> &'static str {
    match (game.assist.pacing, game.cartridge()) {
        (Pacing::Sporting, Cartridge::Canyon(_)) => "The ship gathers speed all the way.",
        (_, Cartridge::Canyon(_)) => "The ship flies slowly all the way.",
        _ if !game.is_brick_game() => "This program runs at one speed at every pace.",
        (Pacing::Gentle, _) => "Practice: time waits for you at the last moment.",
        _ if game.assist.hides_marker => "A win with no marker ranks above all that had it.",
        (Pacing::Sporting, _) => "Time slows for a hard ball, but does not wait.",
        (Pacing::Original, _) => "Time never slows down.",
    }
}
