//! The arcade cabinet: a screen of sprites above a joystick.

use std::f32::consts::TAU;
use std::sync::LazyLock;

use super::hardware::{self, scatter};
use super::paint::{Align, Canvas, Colour, Point, Rect, Sheet, point, rgb};
use super::viewport::Lens;
use super::{Click, Controls, Ending, Gauge, Look, Scene, Toggle, mosaic};
use crate::device::arcade::screen::{BALL, BLOCK, PADDLE, WALL};
use crate::device::arcade::{Arcade, Burst};
use crate::device::grid::{Cell, Direction};
use crate::device::numbers::brief;
use crate::runtime::Input;

static SPRITES: LazyLock<Sheet> =
    LazyLock::new(|| Sheet::parse(include_str!("../../assets/sprites/arcade.txt")));

const MARKER: Toggle =
    Toggle { id: "landing", label: "Landing marker", key: Some('l'), default: true };
const ROW_COLOURS: [Colour; 6] =
    [rgb(0xff6b73), rgb(0xff9a52), rgb(0xffd45e), rgb(0x7fe39a), rgb(0x4fd8e8), rgb(0x9b8cff)];
/// A screen with more tiles than this is drawn as plain dots.
const MOST_SPRITES: i64 = 6000;
const BURST_TICKS: f32 = 4.0;
const BURST_SECONDS: f32 = 0.6;

impl Scene for Arcade {
    fn draw(&self, canvas: &mut Canvas, area: Rect, look: &mut Look) {
        let bounds = self.screen.bounds();
        let deck_height =
            if area.h > 300.0 { (area.h / 9.0).clamp(44.0, 80.0).floor() } else { 0.0 };
        let mut room = area.inset(16.0);
        room.cut_bottom(deck_height);
        let picture = Lens::fixed(canvas, room, bounds).cover(bounds);
        let mut cabinet =
            Rect::around(picture.centre(), picture.w.max(room.w.min(240.0)), picture.h)
                .inset(-16.0);
        cabinet.h += deck_height;

        hardware::casing(canvas, cabinet);
        let mut inside = cabinet.inset(10.0);
        let deck = inside.cut_bottom(deck_height).shifted(0.0, 4.0);
        let glass = hardware::glass(canvas, inside);
        canvas.clipped(glass, |canvas| {
            canvas.gradient(glass, canvas.theme.glass, canvas.theme.panel);
            hardware::stars(canvas, glass);
            self.draw_screen(canvas, &Lens::fixed(canvas, picture.inset(-0.01), bounds), look);
            hardware::scanlines(canvas, glass, look);
        });
        if deck_height > 0.0 {
            self.draw_deck(canvas, deck, look);
        }
    }

    fn gauges(&self) -> Vec<Gauge> {
        vec![
            Gauge::new("Score", brief(&self.score())),
            Gauge::new("Blocks left", self.screen.blocks()),
        ]
    }

    fn controls(&self) -> Controls {
        Controls::Steer
    }

    fn keys(&self) -> &'static [(&'static str, &'static str)] {
        &[("← →", "move"), ("↓", "stay")]
    }

    fn hint(&self) -> Option<String> {
        Some("Press ← or → to play, or ↓ to go on without moving.".into())
    }

    fn ending(&self) -> Option<Ending> {
        let detail = format!("Score {}", brief(&self.score()));
        let title = if self.won() { "You win" } else { "Game over" };
        Some(Ending { title, detail, lost: !self.won(), is_card: true })
    }

    fn toggles(&self) -> &'static [Toggle] {
        &[MARKER]
    }
}

impl Arcade {
    fn draw_screen(&self, canvas: &mut Canvas, lens: &Lens, look: &mut Look) {
        let (bounds, theme) = (self.screen.bounds(), canvas.theme);
        if bounds.width() * bounds.height() > MOST_SPRITES {
            let colours =
                [theme.glass.faded(0.0), theme.edge, theme.good, theme.warm, Colour::WHITE];
            return mosaic::draw(canvas, lens, &self.screen.tiles, &colours);
        }
        let paddle_lag = lag(self.pose_before.paddle, self.pose.paddle, look.phase) * lens.cell;
        let ball_lag = lag(self.pose_before.ball, self.pose.ball, look.phase) * lens.cell;
        let mut balls = Vec::new();
        for (cell, tile) in self.screen.tiles.cells_in(bounds) {
            let mut square = lens.square(cell);
            let is_paddle = |x: &i64| self.screen.tiles.get(Cell::new(*x, cell.y)) == PADDLE;
            match tile {
                WALL => canvas.tile(&SPRITES["wall"], square, Colour::WHITE),
                BLOCK => canvas.tile(&SPRITES["block"], square, row_colour(cell)),
                // A row of paddle tiles is one long paddle.
                PADDLE if !is_paddle(&(cell.x - 1)) => {
                    square.w *= (cell.x..).take_while(is_paddle).count() as f32;
                    let paddle = square.shifted(canvas.snap(paddle_lag.x), 0.0);
                    canvas.glow(
                        paddle.centre(),
                        paddle.w / 2.0 + lens.cell,
                        theme.warm.faded(0.25),
                    );
                    canvas.tile(&SPRITES["paddle"], paddle, Colour::WHITE);
                }
                BALL if Some(cell) == self.pose.ball => balls.push(square.centre() + ball_lag),
                BALL => balls.push(square.centre()),
                _ => {}
            }
        }
        if let Some(landing) = self.landing.filter(|_| look.is_on(MARKER) && !self.over) {
            let at = lens.square(landing).centre();
            canvas.figure(&SPRITES["marker"], at, lens.cell, 0.0, theme.warm.faded(0.85));
        }
        if look.is_on(Toggle::PARTICLES) {
            self.draw_bursts(canvas, lens, look);
        }
        for ball in balls {
            canvas.glow(ball, 1.8 * lens.cell, theme.cool.faded(0.5));
            canvas.figure(&SPRITES["ball"], ball, 0.85 * lens.cell, 0.0, Colour::WHITE);
        }
    }

    fn draw_bursts(&self, canvas: &mut Canvas, lens: &Lens, look: &mut Look) {
        for &Burst { tick, cell } in &self.bursts {
            let ticks_old = self.ticks.saturating_sub(tick) as f32 + look.phase;
            let age = (ticks_old / BURST_TICKS).max(look.since_tick / BURST_SECONDS);
            if age >= 1.0 {
                continue;
            }
            look.moving = true;
            let (centre, colour) =
                (lens.square(cell).centre(), row_colour(cell).faded(1.0 - age * age));
            canvas.glow(centre, 2.0 * lens.cell, colour.faded(0.7 * (1.0 - age)));
            for shard in 0..10 {
                let chance = scatter((cell.x * 4096 + cell.y) as u64 * 16 + shard);
                let flight = Point::heading(TAU * (shard as f32 + chance) / 10.0)
                    * ((0.8 + chance) * age.sqrt());
                let at = centre + (flight + point(0.0, 1.2 * age * age)) * lens.cell;
                let size = lens.cell * (0.12 + 0.14 * chance);
                canvas.fill(Rect::around(at, size, size), colour);
            }
        }
    }

    fn draw_deck(&self, canvas: &mut Canvas, deck: Rect, look: &mut Look) {
        let (theme, lean) = (canvas.theme, f32::from(self.joystick().signum()));
        let foot = point(deck.centre().x, deck.bottom() - 8.0);
        let knob = foot + Point::heading(-TAU / 4.0 + 0.6 * lean) * (0.55 * deck.h);
        canvas.plate(Rect::around(foot, 0.9 * deck.h, 10.0), 3.0, theme.glass);
        canvas.line(foot, knob, deck.h / 10.0, theme.dim);
        canvas.figure(&SPRITES["knob"], knob, 0.45 * deck.h, 0.0, Colour::WHITE);

        for (side, arrow, direction) in [(-1.0, "<", Direction::Left), (1.0, ">", Direction::Right)]
        {
            let button =
                Rect::around(deck.centre() + point(side * 1.4 * deck.h, 2.0), deck.h, 0.6 * deck.h);
            let hovered = look.hotspot(canvas, button, Click::Input(Input::Steer(Some(direction))));
            let (fill, ink) =
                if lean == side { (theme.warm, theme.glass) } else { (theme.panel, theme.dim) };
            canvas.framed(button, fill, if hovered { theme.cool } else { theme.edge });
            canvas.heading(arrow, button.inset(6.0), ink, Align::Centre);
        }
        let mut wings = deck.pad(16.0, 0.0).shifted(0.0, 2.0);
        let width = wings.w / 2.0 - 2.3 * deck.h;
        if width >= 100.0 {
            let (badge, slot) = (wings.cut_left(width), wings.cut_right(width));
            let middle = |area: Rect| Rect::around(area.centre(), area.w, 14.0);
            canvas.heading(
                "Intcade",
                middle(badge),
                theme.edge.toward(theme.dim, 0.5),
                Align::Left,
            );
            for (stripe, colour) in (0..).zip(ROW_COLOURS) {
                let swatch = middle(slot).cut_right(10.0).shifted(-14.0 * stripe as f32, 0.0);
                canvas.fill(swatch, colour.toward(theme.casing, 0.35));
            }
        }
    }
}

fn row_colour(cell: Cell) -> Colour {
    ROW_COLOURS[(cell.y / 2).rem_euclid(ROW_COLOURS.len() as i64) as usize]
}

/// How far, in cells, a gliding thing still is from where it has arrived. A leap does not glide.
fn lag(from: Option<Cell>, to: Option<Cell>, phase: f32) -> Point {
    let back = from.zip(to).map(|(from, to)| Point::centre_of(from) - Point::centre_of(to));
    back.filter(|back| back.length() < 3.0).unwrap_or_default() * (1.0 - phase)
}

#[cfg(test)]
mod tests {
    use crate::scene::golden::{assert_scene, played};

    #[test]
    fn it_matches_its_golden_picture() {
        assert_scene("arcade", &played("bricks", true, &[], 400).view_of_device());
    }
}
