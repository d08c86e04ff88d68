//! The arcade cabinet: a screen of sprites above a joystick.

mod bricks;
mod canyon;
mod overlay;
mod particle_burst;
mod sprites;
#[cfg(test)]
mod tests;

use std::f32::consts::TAU;

use super::paint::{Align, Canvas, Colour, Point, Rect, point};
use super::viewport::Lens;
use super::{Click, Controls, Ending, Gauge, Scene, Toggle, Viewer, grid_bitmap, hardware};
use crate::device::arcade::Arcade;
use crate::device::arcade::assist_overlay::WaitReason;
use crate::device::arcade::cartridge::{CANYON_TANK, CANYON_TICKS, Cartridge};
use crate::device::decimal::brief;
use bricks::ROW_COLOURS;
use sprites::SPRITES;

const MARKER: Toggle =
    Toggle { id: "landing", label: "Path and marker", key: Some('l'), default: true };
/// A screen with more tiles than this is drawn as one bitmap, without sprites.
const MAX_SPRITES: i64 = 6000;

impl Scene for Arcade {
    fn draw(&self, canvas: &mut Canvas, area: Rect, viewer: &mut Viewer) {
        let bounds = self.screen.bounds();
        let deck_height =
            if area.h > 300.0 { (area.h / 9.0).clamp(44.0, 80.0).floor() } else { 0.0 };
        let mut available = area.inset(16.0);
        available.cut_bottom(deck_height);
        let picture = Lens::fixed(canvas, available, bounds).cover(bounds);
        let mut cabinet =
            Rect::around(picture.centre(), picture.w.max(available.w.min(240.0)), picture.h)
                .inset(-16.0);
        cabinet.h += deck_height;

        hardware::casing(canvas, cabinet);
        let mut inside = cabinet.inset(10.0);
        let deck = inside.cut_bottom(deck_height).shifted(0.0, 4.0);
        let display = hardware::draw_display(canvas, inside);
        let lens = Lens::fixed(canvas, picture.inset(-0.01), bounds);
        viewer.hotspot(canvas, area, Click::Aim(lens));
        canvas.clipped(display, |canvas| {
            canvas.gradient(display, canvas.theme.display, canvas.theme.panel);
            hardware::stars(canvas, display);
            draw_screen(self, canvas, &lens, viewer);
            hardware::scanlines(canvas, display, viewer);
            overlay::draw_sign(self, viewer.is_on(MARKER), canvas, display);
        });
        if deck_height > 0.0 {
            draw_deck(self, canvas, deck);
        }
    }

    fn gauges(&self) -> Vec<Gauge> {
        let score = Gauge::new("Score", brief(&self.score()));
        if let Cartridge::Canyon(_) = self.cartridge() {
            let percent = |part: u64, whole: u64| format!("{}%", 100 * part.min(whole) / whole);
            let fuel = Gauge::new("Fuel", percent(self.lives_or_fuel(), CANYON_TANK));
            return vec![score, fuel, Gauge::new("Flown", percent(self.ticks, CANYON_TICKS))];
        }
        vec![score, Gauge::new("Blocks left", self.screen.blocks())]
    }

    fn controls(&self) -> Controls {
        Controls::Steer
    }

    fn keys(&self) -> &'static [(&'static str, &'static str)] {
        &[("← →", "move"), ("Mouse", "move")]
    }

    fn hint(&self) -> Option<String> {
        let goal = match self.cartridge() {
            Cartridge::Canyon(_) => "Catch beacons for fuel: rocks and walls drain it.",
            _ => "Bring the paddle to the marker.",
        };
        Some(format!("Press ← or →, or click the screen, to start. {goal}"))
    }

    fn ending(&self) -> Option<Ending> {
        let (title, cause) = match (self.won(), self.cartridge()) {
            (true, _) => ("You win", None),
            (false, Cartridge::Canyon(damage)) => {
                ("Out of fuel", Some(canyon::cause_of_death(self, damage)))
            }
            (false, _) => ("Game over", None),
        };
        let time = self.pacing.map(|pacing| {
            let (minutes, seconds) = (self.seconds / 60, self.seconds % 60);
            let has_changed = self.assist.pacing.is_some_and(|chosen| chosen != pacing);
            let reason = if has_changed { ", the easiest used" } else { "" };
            format!("Time   {minutes}:{seconds:02} at the {} pace{reason}", pacing.name())
        });
        let lines =
            [cause.map(String::from), Some(format!("Score  {}", brief(&self.score()))), time];
        let detail = lines.into_iter().flatten().collect::<Vec<_>>().join("\n");
        Some(Ending { lost: !self.won(), is_card: true, ..Ending::done(title, detail) })
    }

    fn toggles(&self) -> &'static [Toggle] {
        &[MARKER]
    }
}

fn draw_screen(game: &Arcade, canvas: &mut Canvas, lens: &Lens, viewer: &mut Viewer) {
    let (bounds, theme) = (game.screen.bounds(), canvas.theme);
    if let Some(aim) = game.assist.aim.filter(|_| !game.over) {
        overlay::draw_aim(aim, bounds, canvas, lens);
    }
    // The marker is forced on while the game waits for the paddle to reach it.
    let is_wanted = viewer.is_on(MARKER) || game.assist.wait_reason == Some(WaitReason::TimeWaits);
    let forecast = game.assist.forecast.as_ref().filter(|_| is_wanted);
    if let Some((forecast, paddle)) = forecast.zip(game.screen.paddle()) {
        overlay::draw_marker(forecast, paddle, canvas, lens);
    }
    match game.cartridge() {
        _ if bounds.width() * bounds.height() > MAX_SPRITES => {
            let colours =
                [theme.display.faded(0.0), theme.edge, ROW_COLOURS[2], Colour::WHITE, theme.cool];
            grid_bitmap::draw(canvas, lens, &game.screen.tiles, &colours);
        }
        Cartridge::Canyon(damage) => canyon::draw(game, damage, canvas, lens, viewer),
        _ => bricks::draw(game, canvas, lens, viewer),
    }
    if let Some(forecast) = forecast {
        overlay::draw_path(forecast, canvas, lens);
    }
    if game.won() {
        let colours = [theme.warm, ROW_COLOURS[0], theme.cool, theme.good, ROW_COLOURS[2]];
        particle_burst::fireworks(canvas, lens.cover(bounds), &colours, viewer);
    }
}

fn draw_deck(game: &Arcade, canvas: &mut Canvas, deck: Rect) {
    let (theme, lean) = (canvas.theme, f32::from(game.last_read.signum()));
    let foot = point(deck.centre().x, deck.bottom() - 8.0);
    let knob = foot + Point::heading(-TAU / 4.0 + 0.6 * lean) * (0.55 * deck.h);
    canvas.plate(Rect::around(foot, 0.9 * deck.h, 10.0), 3.0, theme.display);
    canvas.line(foot, knob, deck.h / 10.0, theme.dim);
    canvas.figure(&SPRITES["knob"], knob, 0.45 * deck.h, 0.0, Colour::WHITE);

    let mut sides = deck.pad(16.0, 0.0).shifted(0.0, 2.0);
    let width = sides.w / 2.0 - deck.h;
    if width >= 100.0 {
        let (badge, slot) = (sides.cut_left(width), sides.cut_right(width));
        let middle = |area: Rect| Rect::around(area.centre(), area.w, 14.0);
        canvas.heading("Intcade", middle(badge), theme.edge.toward(theme.dim, 0.5), Align::Left);
        for (stripe, colour) in (0..).zip(ROW_COLOURS) {
            let swatch = middle(slot).cut_right(10.0).shifted(-14.0 * stripe as f32, 0.0);
            canvas.fill(swatch, colour.toward(theme.casing, 0.35));
        }
    }
}
