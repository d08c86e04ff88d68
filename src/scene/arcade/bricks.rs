//! Draws the screen as a brick game. Every program but Canyon is drawn this way.

use super::particle_burst::ParticleBurst;
use super::sprites::{SPRITES, motion_offset, streak_colour};
use crate::device::arcade::cartridge::{BRICKS_LIVES, Cartridge, GAUGE_ROWS};
use crate::device::arcade::screen::{BALL, BLOCK, PADDLE, WALL};
use crate::device::arcade::{Arcade, BrokenBlock};
use crate::device::grid::Cell;
use crate::scene::hardware::scatter;
use crate::scene::paint::{Canvas, Colour, Point, Rect, point, rgb};
use crate::scene::viewport::Lens;
use crate::scene::{Toggle, Viewer};

/// These avoid the paddle's white and the marker's amber and green.
pub(super) const ROW_COLOURS: [Colour; 6] =
    [rgb(0xff6b9d), rgb(0xe070e8), rgb(0xa583ff), rgb(0x7391ff), rgb(0x4fb0f0), rgb(0x3cc4d4)];
const BURST_TICKS: f32 = 16.0;
/// The ball's tail grows by one spark with each return of a streak, up to this many.
const MAX_SPARKS: u32 = 30;
const BURST_SECONDS: f32 = 0.45;

pub(super) fn draw(game: &Arcade, canvas: &mut Canvas, lens: &Lens, viewer: &mut Viewer) {
    let (tiles, theme) = (&game.screen.tiles, canvas.theme);
    let mut playfield = game.screen.bounds();
    if game.cartridge() == Cartridge::Bricks {
        playfield.min.y = GAUGE_ROWS.min(playfield.max.y);
        draw_lives(game.lives_or_fuel(), canvas, lens);
    }
    let paddle_offset =
        motion_offset(game.pose_before.paddle, game.pose.paddle, viewer.phase) * lens.cell;
    let ball_offset =
        motion_offset(game.pose_before.ball, game.pose.ball, viewer.phase) * lens.cell;
    let mut balls = Vec::new();
    for (cell, tile) in tiles.cells_in(playfield) {
        let mut square = lens.square(cell);
        let is_paddle = |x: &i64| tiles.get(Cell::new(*x, cell.y)) == PADDLE;
        match tile {
            WALL => canvas.tile(&SPRITES["wall"], square, Colour::WHITE),
            BLOCK => canvas.tile(&SPRITES["block"], square, row_colour(cell)),
            // A row of paddle tiles is one long paddle.
            PADDLE if !is_paddle(&(cell.x - 1)) => {
                square.w *= (cell.x..).take_while(is_paddle).count() as f32;
                let paddle = square.shifted(canvas.snap(paddle_offset.x), 0.0);
                canvas.glow(paddle.centre(), paddle.w / 2.0 + lens.cell, Colour::WHITE.faded(0.35));
                canvas.tile(&SPRITES["paddle"], paddle, Colour::WHITE);
            }
            BALL if Some(cell) == game.pose.ball => balls.push(square.centre() + ball_offset),
            BALL => balls.push(square.centre()),
            _ => {}
        }
    }
    for &BrokenBlock { tick, cell } in &game.broken_blocks {
        let ticks_old = game.ticks.saturating_sub(tick) as f32 + viewer.phase;
        let age = (ticks_old / BURST_TICKS).max(viewer.since_tick / BURST_SECONDS);
        let (centre, seed) = (lens.square(cell).centre(), (cell.x * 4096 + cell.y) as u64);
        ParticleBurst {
            centre,
            radius: 1.8 * lens.cell,
            colour: row_colour(cell),
            particles: 10,
            seed,
        }
        .draw(canvas, age, viewer);
    }
    let streak = game.tally.map_or(0, |tally| tally.streak);
    for ball in balls {
        draw_tail(game, ball, streak, canvas, lens, viewer);
        canvas.glow(ball, 1.8 * lens.cell, streak_colour(streak, theme).faded(0.5));
        canvas.figure(&SPRITES["ball"], ball, 0.85 * lens.cell, 0.0, Colour::WHITE);
    }
}

fn draw_tail(
    game: &Arcade,
    ball: Point,
    streak: u32,
    canvas: &mut Canvas,
    lens: &Lens,
    viewer: &Viewer,
) {
    let back = motion_offset(game.pose_before.ball, game.pose.ball, 0.0) * lens.cell;
    let sparks = if viewer.is_on(Toggle::PARTICLES) { streak.min(MAX_SPARKS) } else { 0 };
    let colour = streak_colour(streak, canvas.theme);
    for spark in 0..sparks {
        let age = spark as f32 / sparks as f32;
        let seed = game.ticks.wrapping_mul(64).wrapping_add(spark.into());
        let aside = point(back.y, -back.x) * (0.7 * age * (scatter(seed) - 0.5));
        let (at, size) =
            (ball + back * (0.1 * spark as f32) + aside, (0.7 - 0.5 * age) * lens.cell);
        canvas.fill(Rect::around(at, size, size), colour.faded(0.8 * (1.0 - age)));
    }
}

fn draw_lives(lives: u64, canvas: &mut Canvas, lens: &Lens) {
    for life in 0..BRICKS_LIVES {
        let sprite = &SPRITES[if life < lives { "heart" } else { "lost-heart" }];
        let at = lens.place(point(1.2 + 1.9 * life as f32, 0.9));
        canvas.figure(sprite, at, 1.4 * lens.cell, 0.0, Colour::WHITE);
    }
}

fn row_colour(cell: Cell) -> Colour {
    ROW_COLOURS[(cell.y / 2).rem_euclid(ROW_COLOURS.len() as i64) as usize]
}
