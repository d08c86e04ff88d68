//! High scores, and how a finished game compares with them.

use crate::device::win::{SECONDS_PER_BALL, minutes_and_seconds};
use crate::program::editions::title_of;
use crate::runtime::{Score, View};
use crate::scene::hardware;
use crate::scene::paint::{Canvas, Rect, pen};
use crate::window::ui::{SMALL_TEXT, TEXT};

const ROW: f32 = 20.0;

/// Draws the table for the chosen pace or for bots, in space cut from the top of `area`.
pub(super) fn draw_table(canvas: &mut Canvas, area: &mut Rect, view: &View) {
    let is_shown = |score: &&Score| view.is_by_bot || Some(score.pacing) == view.pacing;
    let scores = Vec::from_iter(view.scores.iter().filter(is_shown));
    let Some(first) = scores.first().filter(|_| area.h >= 2.0 * ROW) else { return };
    let theme = canvas.theme;
    let table = if view.is_by_bot { "bots" } else { first.pacing.name() };
    hardware::caption(canvas, area, &format!("Best, {table}"));
    for (rank, score) in (1..).zip(scores).take((area.h / ROW) as usize) {
        let (mut row, colour) =
            (area.cut_top(ROW), if score.aided { theme.dim } else { theme.text });
        let result =
            score.win.map_or(score.points.to_string(), |it| minutes_and_seconds(it.seconds));
        let note = match score.win.map(|win| (win.is_without_marker, win.balls_lost)) {
            _ if score.aided => "aided".into(),
            Some((true, _)) => "no marker".into(),
            Some((_, Some(1))) => "1 ball lost".into(),
            Some((_, Some(lost @ 2..))) => format!("{lost} balls lost"),
            Some(_) => "won".into(),
            None => "points".into(),
        };
        let place = row.cut_right(canvas.text_width(&result, TEXT));
        canvas.text(&result, place, pen(TEXT, colour).bold());
        canvas.text(&format!("{rank}. {note}"), row, pen(SMALL_TEXT, theme.dim));
    }
}

/// The lines that the last card adds. They are empty unless a person's game has ended with a score.
pub(super) fn card_lines(view: &View) -> String {
    let Some(score) = final_score(view) else { return String::new() };
    let is_rival = |other: &&Score| other.pacing == score.pacing && (score.aided || !other.aided);
    let best = match view.scores.iter().filter(is_rival).min_by_key(|other| other.rank()) {
        Some(best) if best.rank() < score.rank() => {
            best.win.map_or(best.points.to_string(), |win| win.describe())
        }
        _ => "this game".into(),
    };
    let line = line_to_share(view).unwrap_or_default();
    let penalty = score.win.filter(|win| win.ranked_seconds() > win.seconds).map(|win| {
        let time = minutes_and_seconds(win.ranked_seconds());
        format!("\nRanks   as {time}, with {SECONDS_PER_BALL} s for each ball")
    });
    format!("{}\nBest    {best}\n\n{line}", penalty.unwrap_or_default())
}

/// The result as one line for a friend. A win has no score in it, since that is the puzzle's answer.
pub(super) fn line_to_share(view: &View) -> Option<String> {
    let Score { points, aided, pacing, win, .. } = final_score(view)?;
    let game = view.puzzle.as_ref().map(|puzzle| format!("day {}", puzzle.day.number));
    let game = game.unwrap_or_else(|| title_of(&view.program).into());
    let result = win.map_or(format!("{points} points"), |win| format!("won in {}", win.describe()));
    let aid = if aided { ", with aid" } else { "" };
    Some(format!("Intcade, {game}, {} pace: {result}{aid}.", pacing.name()))
}

fn final_score(view: &View) -> Option<Score> {
    let situation = view.device.situation();
    situation.pacing.and(Score::of(&situation, view.aided))
}
