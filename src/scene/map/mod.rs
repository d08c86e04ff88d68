//! An adventure's map: beside the text, in a file, and in words.

mod captions;
mod chart;
mod drawing;
mod framing;
mod heading;
mod labels;
mod pane;
mod placing;
pub(super) mod room_card;
#[cfg(test)]
mod tests;
mod text;
mod wiring;

use std::path::Path;

use image::RgbaImage;
pub(super) use pane::draw;

use self::chart::Chart;
use self::drawing::Drawing;
use super::export::png;
use super::paint::{Canvas, Theme, rasterise};
use crate::device::Device;
use crate::device::adventure::Adventure;
use crate::device::adventure::Map;
use crate::runtime::{FileError, FileKind, Files};

const NO_MAP: &str = "there is no map: this program has not shown a room";

/// Writes the map as a PNG or as Graphviz source. Returns a message for the player.
pub(crate) fn write(
    device: &Device,
    files: &Files,
    path: &Path,
    kind: FileKind,
) -> Result<String, FileError> {
    let map = &Adventure::of(device).ok_or_else(|| FileError::writing(path, NO_MAP))?.map;
    let bytes =
        if kind == FileKind::Png { png(picture(map)) } else { Ok(text::graphviz(map).into()) };
    files.write(path, kind, &bytes.map_err(|cause| FileError::writing(path, cause))?)
}

/// Every room with its exits and items, as lines of text.
pub(crate) fn listing(device: &Device) -> String {
    Adventure::of(device).map_or(NO_MAP.to_owned(), |adventure| text::listing(&adventure.map))
}

fn picture(map: &Map) -> RgbaImage {
    const COLUMN_WIDTH: f32 = 146.0;
    const LONGEST_SIDE: f32 = 4096.0;
    const NARROWEST: f32 = 440.0;
    const LEGEND_HEIGHT: f32 = 24.0;
    let chart = Chart::of(map);
    let extent = chart.extent().inset(-0.15);
    let scale = COLUMN_WIDTH.min(LONGEST_SIDE / extent.w.max(extent.h));
    let (width, height) = ((extent.w * scale).max(NARROWEST), extent.h * scale + LEGEND_HEIGHT);
    let mut canvas = Canvas::new(width as u32, height as u32, 1.0, Theme::USUAL);
    let mut area = canvas.area();
    canvas.fill(area, Theme::USUAL.display);
    pane::draw_legend(&mut canvas, area.cut_bottom(LEGEND_HEIGHT));
    let origin = area.centre() - extent.centre() * scale;
    Drawing { map, chart: &chart, origin, scale }.draw(&mut canvas, None);
    rasterise(&canvas)
}
