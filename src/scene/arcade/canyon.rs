//! Draws the screen as Canyon: a ship, rocks, beacons and a fuel gauge.

use std::sync::LazyLock;

use super::particle_burst::ParticleBurst;
use super::sprites::motion_offset;
use crate::device::arcade::Arcade;
use crate::device::arcade::cartridge::{CANYON_TANK, Damage, GAUGE_ROWS, Obstacle};
use crate::device::arcade::screen::{BALL, BLOCK, WALL};
use crate::device::grid::Cell;
use crate::scene::paint::{Align, Canvas, Colour, SpriteSheet, point};
use crate::scene::viewport::Lens;
use crate::scene::{Viewer, hardware};

static SPRITES: LazyLock<SpriteSheet> =
    LazyLock::new(|| SpriteSheet::parse(include_str!("../../../assets/sprites/canyon.txt")));

/// How many ticks a collision is shown for.
const HIT_TICKS: u64 = 8;
const LOW_FUEL: u64 = CANYON_TANK / 4;

pub(super) fn draw(
    game: &Arcade,
    damage: Damage,
    canvas: &mut Canvas,
    lens: &Lens,
    viewer: &mut Viewer,
) {
    let (tiles, theme) = (&game.screen.tiles, canvas.theme);
    let mut playfield = game.screen.bounds();
    playfield.min.y = GAUGE_ROWS.min(playfield.max.y);
    let is_wrecked = game.over && !game.won();
    let ship = game.pose.paddle;
    // The program draws its wreckage in blocks, just ahead of the ship.
    let is_wreckage = |cell: Cell| {
        is_wrecked && ship.is_some_and(|ship| cell.y == ship.y - 1 && (cell.x - ship.x).abs() <= 1)
    };
    let scroll = if game.ticks == 0 { 0.0 } else { canvas.snap((viewer.phase - 1.0) * lens.cell) };
    canvas.clipped(lens.cover(playfield), |canvas| {
        for (cell, tile) in tiles.cells_in(playfield).filter(|&(cell, _)| !is_wreckage(cell)) {
            let square = lens.square(cell).shifted(0.0, scroll);
            let beside = |dx: i64| Cell::new(cell.x + dx, cell.y);
            match tile {
                WALL => {
                    let is_open = |side: Cell| playfield.contains(side) && tiles.get(side) != WALL;
                    let is_face = is_open(beside(-1)) || is_open(beside(1));
                    let sprite = &SPRITES[if is_face { "face" } else { "ground" }];
                    canvas.tile(sprite, square, Colour::WHITE);
                    if cell.y == playfield.max.y {
                        // An extra row fills the gap that smooth scrolling leaves at the bottom.
                        canvas.tile(sprite, square.shifted(0.0, lens.cell), Colour::WHITE);
                    }
                }
                BLOCK if tiles.get(beside(-1)) != BLOCK => {
                    let centre = point(square.right(), square.centre().y);
                    canvas.figure(&SPRITES["rock"], centre, 2.0 * lens.cell, 0.0, Colour::WHITE);
                }
                BALL => {
                    let centre = square.centre();
                    canvas.glow(centre, 2.2 * lens.cell, theme.good.faded(0.6));
                    canvas.figure(&SPRITES["beacon"], centre, 1.2 * lens.cell, 0.0, Colour::WHITE);
                }
                _ => {}
            }
        }
    });
    draw_fuel(game.lives_or_fuel(), canvas, lens);
    draw_ship(game, damage, canvas, lens, viewer);
}

fn draw_ship(game: &Arcade, damage: Damage, canvas: &mut Canvas, lens: &Lens, viewer: &mut Viewer) {
    let (Some(ship), theme) = (game.pose.paddle, canvas.theme) else { return };
    let offset = motion_offset(game.pose_before.paddle, Some(ship), viewer.phase);
    let centre = lens.square(ship).centre() + offset * lens.cell;
    let burst = |cells: f32, particles| ParticleBurst {
        centre,
        radius: cells * lens.cell,
        colour: theme.warm,
        particles,
        seed: 0,
    };
    if game.over && !game.won() {
        canvas.figure(&SPRITES["ship"], centre, 3.0 * lens.cell, 0.35, theme.bad);
        return burst(7.0, 24).draw(canvas, viewer.since_tick / 1.2, viewer);
    }
    let flame = centre + point(0.0, (1.0 + 0.12 * (game.ticks % 2) as f32) * lens.cell);
    canvas.figure(&SPRITES["flame"], flame, lens.cell, 0.0, Colour::WHITE);
    let hit = damage.latest.map(|(obstacle, tick)| (obstacle, game.ticks.saturating_sub(tick)));
    let hit = hit.filter(|&(_, ticks_ago)| ticks_ago < HIT_TICKS);
    let tint = if hit.is_some() { theme.bad } else { Colour::WHITE };
    canvas.figure(&SPRITES["ship"], centre, 3.0 * lens.cell, 0.0, tint);
    if let Some((obstacle, ticks_ago)) = hit {
        let age = ((ticks_ago as f32 + viewer.phase) / HIT_TICKS as f32).max(viewer.since_tick);
        burst(3.0, 14).draw(canvas, age, viewer);
        let text = match obstacle {
            Obstacle::Rock => "Hit a rock: fuel lost",
            Obstacle::Wall => "Scraped the wall: fuel lost",
        };
        hardware::tag(canvas, centre - point(0.0, 2.0 * lens.cell), text);
    }
}

fn draw_fuel(notches: u64, canvas: &mut Canvas, lens: &Lens) {
    let theme = canvas.theme;
    let mut row = lens.square(Cell::default()).shifted(0.0, 0.4 * lens.cell);
    row.w *= CANYON_TANK as f32;
    let (label, colour) =
        if notches <= LOW_FUEL { ("Low", theme.bad) } else { ("Fuel", theme.good) };
    canvas.heading(label, row.cut_left(4.5 * lens.cell), colour, Align::Centre);
    canvas.framed(row, theme.display, theme.edge);
    let mut inside = row.inset(2.0);
    let width = inside.w / CANYON_TANK as f32;
    for _ in 0..notches.min(CANYON_TANK) {
        canvas.fill(inside.cut_left(width).pad(1.0, 1.0), colour);
    }
}

/// The sentence that explains a lost game.
pub(super) fn cause_of_death(game: &Arcade, damage: Damage) -> &'static str {
    match damage.latest.filter(|&(_, tick)| game.ticks.saturating_sub(tick) < HIT_TICKS) {
        Some((Obstacle::Rock, _)) => "You hit a rock, and it cost the last of your fuel.",
        Some((Obstacle::Wall, _)) => "You scraped the wall, and it cost the last of your fuel.",
        None => "You ran out of fuel. Beacons refill the tank; rocks and walls drain it.",
    }
}
