//! The cabinet's sprites, and the interpolation of their movement between ticks.

use std::sync::LazyLock;

use crate::device::arcade::tally::RETURNS_PER_BALL;
use crate::device::grid::Cell;
use crate::scene::paint::{Colour, Point, SpriteSheet, Theme};

pub(super) static SPRITES: LazyLock<SpriteSheet> =
    LazyLock::new(|| SpriteSheet::parse(include_str!("../../../assets/sprites/arcade.txt")));

/// The offset from `to`, in cells, at which to draw a moving sprite. A jump of three cells or more
/// is not interpolated.
pub(super) fn motion_offset(from: Option<Cell>, to: Option<Cell>, phase: f32) -> Point {
    let back = from.zip(to).map(|(from, to)| Point::centre_of(from) - Point::centre_of(to));
    back.filter(|back| back.length() < 3.0).unwrap_or_default() * (1.0 - phase)
}

/// The ball goes from cool to hot as a streak grows.
pub(super) fn streak_colour(streak: u32, theme: &Theme) -> Colour {
    match streak {
        _ if streak >= 2 * RETURNS_PER_BALL => theme.bad,
        _ if streak >= RETURNS_PER_BALL => theme.warm,
        _ if streak >= RETURNS_PER_BALL / 3 => theme.good,
        _ => theme.cool,
    }
}
