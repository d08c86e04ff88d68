//! The background of stars and a planet.

use std::sync::{Arc, LazyLock};

use image::{Rgba, RgbaImage};

use super::hardware;
use super::paint::{Canvas, Colour, Point, Rect, Sprite, rgb};

const DUSK: Colour = rgb(0x31426b);

/// A banded planet, lit from the upper left and dithered.
static PLANET: LazyLock<Arc<Sprite>> = LazyLock::new(|| {
    const RADIUS: u32 = 28;
    const SHADES: [u32; 5] = [0x0d1430, 0x1a2a58, 0x27518a, 0x3a8ab0, 0x74cfd8];
    Sprite::new(RgbaImage::from_fn(2 * RADIUS, 2 * RADIUS, |x, y| {
        let [dx, dy] = [x, y].map(|at| (at as f32 + 0.5) / RADIUS as f32 - 1.0);
        let depth = 1.0 - dx * dx - dy * dy;
        if depth < 0.0 {
            return Rgba([0; 4]);
        }
        let band = [0.0, 0.5, 0.2, -0.3, 0.3][((y + x / 5) / 4 % 5) as usize];
        let light =
            1.1 - 1.7 * dx - 1.2 * dy + 1.4 * depth.sqrt() + band + ((x + y) % 2) as f32 * 0.4;
        Rgba(rgb(SHADES[(light as usize).min(SHADES.len() - 1)]).0)
    }))
});

/// Draws stars, and a planet about `width` wide. A `brightness` under 1 dims the planet.
pub(super) fn draw(canvas: &mut Canvas, display: Rect, planet: Point, width: f32, brightness: f32) {
    let theme = canvas.theme;
    canvas.gradient(display, theme.display, theme.panel);
    hardware::stars(canvas, display);
    canvas.glow(planet, width, theme.cool.faded(0.25 * brightness));
    canvas.figure(&PLANET, planet, width, 0.0, DUSK.toward(Colour::WHITE, brightness));
}
