//! Draws any ASCII frame: as characters, as glowing cells, or as one bitmap if it is too large for
//! those.

use std::sync::LazyLock;

use image::{Rgba, RgbaImage};

use crate::device::camera::Camera;
use crate::device::film::AsciiFrame;
use crate::device::grid::{Bounds, Cell};
use crate::scene::paint::{Canvas, Colour, Sprite, SpriteSheet, pen, point};
use crate::scene::viewport::Lens;

pub(super) static SPRITES: LazyLock<SpriteSheet> =
    LazyLock::new(|| SpriteSheet::parse(include_str!("../../../assets/sprites/camera.txt")));

/// A cell smaller than this many points is drawn without a sprite.
const SMALLEST_SPRITE: f32 = 3.0;
const MAX_SPRITES: i64 = 8000;
const MAX_BITMAP_SIDE: i64 = 256;

/// Returns the cells in view. If they are too small or too many to draw singly, it draws them as
/// one bitmap and returns `None`.
pub(super) fn cells_or_bitmap(
    canvas: &mut Canvas,
    lens: &Lens,
    frame: &AsciiFrame,
) -> Option<Bounds> {
    let area = frame.bounds().overlap(lens.visible())?;
    if lens.cell >= SMALLEST_SPRITE && area.width() * area.height() <= MAX_SPRITES {
        return Some(area);
    }
    draw_bitmap(canvas, lens, frame, area);
    None
}

fn is_blank(byte: u8) -> bool {
    byte == b'.' || byte == b' '
}

/// Draws a downsampled bitmap. A pixel is lit if any of its cells is, so that thin lines stay
/// visible.
fn draw_bitmap(canvas: &mut Canvas, lens: &Lens, frame: &AsciiFrame, area: Bounds) {
    let stride = (area.width().max(area.height()) - 1) / MAX_BITMAP_SIDE + 1;
    let [across, down] = [area.width(), area.height()].map(|cells| (cells - 1) / stride + 1);
    let mut picture = RgbaImage::new(across as u32, down as u32);
    let rows = frame.rows().get(area.min.y as usize..=area.max.y as usize).unwrap_or_default();
    for (band, pixels) in rows.chunks(stride as usize).zip(picture.rows_mut()) {
        let mut lit = vec![false; area.width() as usize];
        for row in band {
            let bytes = row.as_bytes().get(area.min.x as usize..).unwrap_or_default();
            lit.iter_mut().zip(bytes).for_each(|(lit, &byte)| *lit |= !is_blank(byte));
        }
        for (pixel, _) in
            pixels.zip(lit.chunks(stride as usize)).filter(|(_, lit)| lit.contains(&true))
        {
            *pixel = Rgba(canvas.theme.cool.0);
        }
    }
    let max = Cell::new(area.min.x + across * stride - 1, area.min.y + down * stride - 1);
    canvas.stretch(&Sprite::new(picture), lens.cover(Bounds { max, ..area }), Colour::WHITE);
}

fn character(canvas: &mut Canvas, lens: &Lens, cell: Cell, byte: u8, colour: Colour) {
    let size = (lens.cell * 1.1).floor().min(96.0);
    let corner =
        lens.square(cell).centre() - point(canvas.advance(size), canvas.line_height(size)) * 0.5;
    canvas.character(byte.into(), corner, pen(size, colour).bold());
}

pub(super) fn characters(canvas: &mut Canvas, lens: &Lens, frame: &AsciiFrame) {
    let theme = canvas.theme;
    for cell in cells_or_bitmap(canvas, lens, frame).into_iter().flat_map(Bounds::cells) {
        match frame.at(cell) {
            b'.' => character(canvas, lens, cell, b'.', theme.edge),
            b'#' => character(canvas, lens, cell, b'#', theme.cool),
            byte => character(canvas, lens, cell, byte, theme.warm),
        }
    }
}

/// Draws each `#` as a glowing cell: warm if it is new, cool if it was there before, and faint if
/// it has just gone.
pub(super) fn cells(canvas: &mut Canvas, lens: &Lens, camera: &Camera, phase: f32) {
    let theme = canvas.theme;
    let Some(area) = cells_or_bitmap(canvas, lens, &camera.frame) else { return };
    canvas.fill(lens.cover(area), theme.panel);
    canvas.clipped(lens.cover(area), |canvas| {
        crate::scene::grid_bitmap::draw_grid_lines(canvas, lens, theme.display)
    });
    for cell in area.cells() {
        let tint = match (camera.frame_before.at(cell), camera.frame.at(cell)) {
            (b'#', b'#') => theme.cool,
            (_, b'#') => theme.warm.faded(0.5 + phase),
            (b'#', byte) if is_blank(byte) => theme.cool.faded(0.5 - 0.35 * phase),
            (_, byte) if is_blank(byte) => continue,
            (_, byte) => {
                character(canvas, lens, cell, byte, theme.text);
                continue;
            }
        };
        let square = lens.square(cell);
        if area.width() * area.height() > MAX_SPRITES / 4 {
            canvas.stretch(&SPRITES["cell"], square, tint);
        } else {
            canvas.glow(square.centre(), 1.5 * lens.cell, tint.faded(0.3));
            canvas.tile(&SPRITES["cell"], square, tint);
        }
    }
}
