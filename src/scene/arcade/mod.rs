//! The arcade cabinet: a screen of sprites above a joystick.

mod bricks;
mod canyon;
mod deck;
mod ending;
mod overlay;
mod particle_burst;
mod sign;
mod sprites;
#[cfg(test)]
mod tests;

use super::paint::{Canvas, Colour, MIN_TARGET, Rect, rect};
use super::viewport::Lens;
use super::{Click, Controls, Ending, GameOption, Gauge, Scene, Viewer, grid_bitmap, hardware};
use crate::device::Pacing;
use crate::device::arcade::Arcade;
use crate::device::arcade::assist_overlay::WaitReason;
use crate::device::arcade::cartridge::{CANYON_TICKS, Cartridge};
use crate::device::decimal::brief;
use crate::device::grid::Cell;
use crate::device::win::minutes_and_seconds;
use crate::runtime::TransportCommand;
use bricks::ROW_COLOURS;

/// A screen with more tiles than this is drawn as one bitmap, without sprites.
const MAX_SPRITES: i64 = 6000;
/// The screen is taken to reach this far until its first frame is complete.
const USUAL_CORNER: Cell = Cell::new(39, 23);
const MIN_PAD_HEIGHT: f32 = 60.0;
const MIN_PAD_FOR_SIGN: f32 = 110.0;
const MAX_PAD_HEIGHT: f32 = 260.0;

impl Scene for Arcade {
    fn draw(&self, canvas: &mut Canvas, area: Rect, viewer: &mut Viewer) {
        let bounds = match self.blocks_at_start {
            Some(_) => self.screen.bounds(),
            None => self.screen.bounds().including(USUAL_CORNER),
        };
        let (margin, deck_height) = match canvas.is_small() {
            true => (3.0, MIN_TARGET),
            false if area.h > 200.0 => (16.0, (area.h / 9.0).clamp(44.0, 80.0).floor()),
            false => (16.0, 0.0),
        };
        let mut available = area.inset(margin);
        available.cut_bottom(deck_height);
        let mut picture = Lens::fixed(canvas, available, bounds).cover(bounds);
        let spare = available.h - picture.h;
        // An upright phone has room under the cabinet for a finger, where it hides nothing.
        let has_pad = canvas.is_small() && spare >= MIN_PAD_HEIGHT;
        if has_pad {
            picture.y = canvas.snap(available.y + (spare - MAX_PAD_HEIGHT).max(0.0) / 2.0);
        }
        let mut cabinet =
            Rect::around(picture.centre(), picture.w.max(available.w.min(420.0)), picture.h)
                .inset(-margin);
        cabinet.h += deck_height;

        hardware::casing(canvas, cabinet);
        let mut inside = cabinet.inset((margin - 6.0).max(1.0));
        let deck = inside.cut_bottom(deck_height).shifted(0.0, (margin / 4.0).floor());
        let display = hardware::draw_display(canvas, inside);
        let lens = Lens::fixed(canvas, picture.inset(-0.01), bounds);
        viewer.hotspot(canvas, area, Click::Aim(lens));
        canvas.clipped(display, |canvas| {
            canvas.gradient(display, canvas.theme.display, canvas.theme.panel);
            hardware::stars(canvas, display);
            draw_screen(self, canvas, &lens, viewer);
            hardware::scanlines(canvas, display, viewer);
            if self.assist.is_hurrying {
                canvas.outline(display, 2.0, canvas.theme.warm);
            }
        });
        if deck_height > 0.0 {
            canvas.with_fine_print(|canvas| deck::draw(self, canvas, deck));
        }
        let mut for_sign = display;
        if has_pad {
            let pad =
                rect(cabinet.x, cabinet.bottom() + 4.0, cabinet.w, MAX_PAD_HEIGHT).overlap(area);
            deck::draw_pad(self, canvas, pad, &lens, viewer);
            // The choices before a game would lie under the finger.
            if pad.h >= MIN_PAD_FOR_SIGN && self.assist.wait_reason != Some(WaitReason::NotStarted)
            {
                for_sign = { pad }.cut_top(MIN_PAD_FOR_SIGN);
            }
        }
        canvas.clipped(area, |canvas| sign::draw(self, canvas, for_sign, viewer));
    }

    fn gauges(&self) -> Vec<Gauge> {
        let mut gauges = vec![Gauge::new("Score", brief(&self.score()))];
        if self.has_known_goal() {
            // Only a person's game is timed.
            let time = self.pacing.map(|_| minutes_and_seconds(self.seconds));
            gauges.push(Gauge::maybe("Time", time));
        }
        // A count would give away day 13's first answer.
        if let Some(all @ 1..) = self.blocks_at_start.filter(|_| self.counts_balls()) {
            let percent = 100 * all.saturating_sub(self.screen.blocks()) / all;
            gauges.push(Gauge::new("Cleared", format!("{percent}%")));
        }
        if let Cartridge::Canyon(_) = self.cartridge() {
            let percent = 100 * self.ticks.min(CANYON_TICKS) / CANYON_TICKS;
            gauges.push(Gauge::new("Flown", format!("{percent}%")));
        }
        gauges
    }

    fn controls(&self) -> Controls {
        Controls::Steer
    }

    fn keys(&self) -> &'static [(&'static str, &'static str)] {
        &[("← →", "move"), ("↑", "hold to hurry")]
    }

    fn ending(&self) -> Option<Ending> {
        Some(ending::of(self))
    }

    fn options(&self) -> Vec<GameOption> {
        let marker = self.is_brick_game().then(|| GameOption {
            label: "Marker",
            key: 'l',
            command: TransportCommand::ToggleMarker.into(),
            is_on: !self.assist.hides_marker,
        });
        Pacing::ALL.into_iter().map(|pacing| pace_option(self, pacing)).chain(marker).collect()
    }
}

fn pace_option(game: &Arcade, pacing: Pacing) -> GameOption {
    let (label, key) = match pacing {
        Pacing::Gentle => ("Gentle pace", '1'),
        Pacing::Sporting => ("Sporting pace", '2'),
        Pacing::Original => ("Original pace", '3'),
    };
    let command = TransportCommand::Pace(pacing).into();
    GameOption { label, key, command, is_on: game.assist.pacing == pacing }
}

fn draw_screen(game: &Arcade, canvas: &mut Canvas, lens: &Lens, viewer: &mut Viewer) {
    let (bounds, theme) = (game.screen.bounds(), canvas.theme);
    if let Some(aim) = game.assist.aim.filter(|_| !game.over) {
        overlay::draw_aim(aim, bounds, canvas, lens);
    }
    let forecast = game.assist.forecast.as_ref();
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
    if game.won() && game.has_known_goal() {
        let colours = [theme.warm, ROW_COLOURS[0], theme.cool, theme.good, ROW_COLOURS[2]];
        particle_burst::fireworks(canvas, lens.cover(bounds), &colours, viewer);
    }
}
