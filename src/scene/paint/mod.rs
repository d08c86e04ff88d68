//! Drawing primitives, which know nothing of peripherals.

mod canvas;
mod face;
mod geometry;
mod raster;
mod sprite;
mod text;
mod theme;

pub(crate) use canvas::{Canvas, MIN_TARGET, Quad};
pub(crate) use face::{Face, Glyph};
pub(crate) use geometry::{Point, Rect, point, rect};
pub(crate) use raster::rasterise;
pub(crate) use sprite::{Sprite, SpriteSheet};
pub(crate) use text::{Align, Pen, pen};
pub(crate) use theme::{Colour, Theme, rgb};
