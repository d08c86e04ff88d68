//! Exports a scene as PNG or GIF, with no display or GPU.

mod palette;
mod reel;

use std::io::Cursor;

use image::{DynamicImage, ImageFormat, RgbaImage};
pub(crate) use reel::Reel;

use super::paint::{Align, Canvas, Theme, pen, rasterise};
use super::{Viewer, hardware};
use crate::device::Device;

const STILL_SIZE: (u32, u32) = (1120, 700);

/// Renders a peripheral with a title and its readouts, and none of the window's controls.
pub(super) fn render(
    device: &Device,
    title: &str,
    (width, height): (u32, u32),
    viewer: &mut Viewer,
) -> RgbaImage {
    let mut canvas = Canvas::new(width, height, 1.0, Theme::USUAL);
    let (scene, theme) = (super::of(device), canvas.theme);
    let mut area = canvas.area();
    let bar = area.cut_top(30.0);
    canvas.fill(bar, theme.panel);
    canvas.heading("Intcade", bar.pad(12.0, 8.0), theme.warm, Align::Left);
    canvas.text(title, bar.pad(12.0, 0.0).cut_right(bar.w - 130.0), pen(13.0, theme.dim).right());

    let side = area.cut_right((area.w / 5.0).max(140.0));
    canvas.fill(side, theme.panel);
    let mut side = side.pad(12.0, 6.0);
    hardware::gauges(&mut canvas, &mut side, &scene.gauges());
    canvas.clipped(side, |canvas| scene.panel(canvas, &mut side, viewer));
    canvas.clipped(area, |canvas| super::draw(device, canvas, area.inset(10.0), viewer));
    viewer.hotspots.clear();
    rasterise(&canvas)
}

/// Renders a peripheral as the bytes of a PNG file.
pub(crate) fn still(device: &Device, title: &str) -> Result<Vec<u8>, String> {
    png(render(device, title, STILL_SIZE, &mut Viewer::still()))
}

pub(crate) fn png(image: RgbaImage) -> Result<Vec<u8>, String> {
    let mut png = Cursor::new(Vec::new());
    let encoded = DynamicImage::from(image).into_rgb8().write_to(&mut png, ImageFormat::Png);
    encoded.map(|()| png.into_inner()).map_err(|error| error.to_string())
}
