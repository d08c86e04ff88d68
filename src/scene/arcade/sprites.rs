//! The cabinet's sprites, and how they glide.

use std::sync::LazyLock;

use crate::device::grid::Cell;
use crate::scene::paint::{Point, Sheet};

pub(super) static SPRITES: LazyLock<Sheet> =
    LazyLock::new(|| Sheet::parse(include_str!("../../../assets/sprites/arcade.txt")));

/// How far, in cells, a gliding thing still is from where it has arrived. A leap does not glide.
pub(super) fn lag(from: Option<Cell>, to: Option<Cell>, phase: f32) -> Point {
    let back = from.zip(to).map(|(from, to)| Point::centre_of(from) - Point::centre_of(to));
    back.filter(|back| back.length() < 3.0).unwrap_or_default() * (1.0 - phase)
}
