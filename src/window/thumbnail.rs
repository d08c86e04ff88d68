//! Thumbnails of games, for the launcher and the list of saves.

use std::sync::Arc;

use crate::device::Device;
use crate::scene::paint::{Canvas, Colour, Rect, Sprite, Theme, rasterise};
use crate::scene::{self, Viewer};

const WIDTH: u32 = 560;
const HEIGHT: u32 = 350;
pub(super) const ASPECT_RATIO: f32 = WIDTH as f32 / HEIGHT as f32;

pub(super) fn of(device: &Device) -> Arc<Sprite> {
    let mut canvas = Canvas::new(WIDTH, HEIGHT, 1.0, Theme::USUAL);
    let area = canvas.area();
    draw_scene(&mut canvas, area, device);
    Sprite::new(rasterise(&canvas))
}

/// Draws a device straight onto the canvas, laid out as its thumbnail is.
pub(super) fn draw_live(canvas: &mut Canvas, area: Rect, device: &Device) {
    let factor = area.w / WIDTH as f32;
    canvas.fill(area, canvas.theme.space);
    canvas.clipped(area, |canvas| {
        canvas.shrunk(factor, |canvas| draw_scene(canvas, area.scaled(1.0 / factor), device))
    });
}

fn draw_scene(canvas: &mut Canvas, area: Rect, device: &Device) {
    scene::draw(
        device,
        canvas,
        area.inset(4.0),
        &mut Viewer { text_size: 16.0, ..Viewer::still() },
    );
}

/// Draws a blank screen while the thumbnail is still being rendered.
pub(super) fn draw(canvas: &mut Canvas, area: Rect, thumbnail: Option<&Arc<Sprite>>) {
    match thumbnail {
        Some(thumbnail) => canvas.stretch(thumbnail, area, Colour::WHITE),
        None => canvas.fill(area, canvas.theme.space),
    }
}
