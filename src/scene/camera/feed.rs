//! Any ASCII frame: as its characters, as glowing cells, or as dots when it is too large for either.

use std::sync::LazyLock;

use image::{Rgba, RgbaImage};

use crate::device::camera::Camera;
use crate::device::film::Frame;
use crate::device::grid::{Bounds, Cell};
use crate::scene::paint::{Canvas, Colour, Sheet, Sprite, pen, point};
use crate::scene::viewport::Lens;

pub(super) static SPRITES: LazyLock<Sheet> =
    LazyLock::new(|| Sheet::parse(include_str!("../../../assets/sprites/camera.txt")));

/// In points.
const SMALLEST_SPRITE: f32 = 3.0;
const MOST_SPRITES: i64 = 8000;
const MOST_DOTS_ACROSS: i64 = 256;

/// The cells in view, unless they are too small or too many to draw singly, in which case this
/// draws them as dots.
pub(super) fn cells_or_dots(canvas: &mut Canvas, lens: &Lens, frame: &Frame) -> Option<Bounds> {
    let area = frame.bounds().overlap(lens.visible())?;
    if lens.cell >= SMALLEST_SPRITE && area.width() * area.height() <= MOST_SPRITES {
        return Some(area);
    }
    dots(canvas, lens, frame, area);
    None
}

fn is_blank(mark: u8) -> bool {
    mark == b'.' || mark == b' '
}

/// A dot is lit if any of its cells is, so that a thin line does not vanish.
fn dots(canvas: &mut Canvas, lens: &Lens, frame: &Frame, area: Bounds) {
    let stride = (area.width().max(area.height()) - 1) / MOST_DOTS_ACROSS + 1;
    let [across, down] = [area.width(), area.height()].map(|cells| (cells - 1) / stride + 1);
    let mut picture = RgbaImage::new(across as u32, down as u32);
    let rows = frame.rows().get(area.min.y as usize..=area.max.y as usize).unwrap_or_default();
    for (band, pixels) in rows.chunks(stride as usize).zip(picture.rows_mut()) {
        let mut lit = vec![false; area.width() as usize];
        for row in band {
            let marks = row.as_bytes().get(area.min.x as usize..).unwrap_or_default();
            lit.iter_mut().zip(marks).for_each(|(lit, &mark)| *lit |= !is_blank(mark));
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

fn character(canvas: &mut Canvas, lens: &Lens, cell: Cell, mark: u8, colour: Colour) {
    let size = (lens.cell * 1.1).floor().min(96.0);
    let corner =
        lens.square(cell).centre() - point(canvas.advance(size), canvas.line_height(size)) * 0.5;
    canvas.character(mark.into(), corner, pen(size, colour).bold());
}

pub(super) fn characters(canvas: &mut Canvas, lens: &Lens, frame: &Frame) {
    let theme = canvas.theme;
    for cell in cells_or_dots(canvas, lens, frame).into_iter().flat_map(Bounds::cells) {
        match frame.at(cell) {
            b'.' => character(canvas, lens, cell, b'.', theme.edge),
            b'#' => character(canvas, lens, cell, b'#', theme.cool),
            mark => character(canvas, lens, cell, mark, theme.warm),
        }
    }
}

/// Each `#` is a cell that comes up warm, cools if it stays, and leaves an afterglow.
pub(super) fn cells(canvas: &mut Canvas, lens: &Lens, camera: &Camera, phase: f32) {
    let theme = canvas.theme;
    let Some(area) = cells_or_dots(canvas, lens, &camera.frame) else { return };
    canvas.fill(lens.cover(area), theme.panel);
    canvas
        .clipped(lens.cover(area), |canvas| crate::scene::mosaic::seams(canvas, lens, theme.glass));
    for cell in area.cells() {
        let tint = match (camera.frame_before.at(cell), camera.frame.at(cell)) {
            (b'#', b'#') => theme.cool,
            (_, b'#') => theme.warm.faded(0.5 + phase),
            (b'#', mark) if is_blank(mark) => theme.cool.faded(0.5 - 0.35 * phase),
            (_, mark) if is_blank(mark) => continue,
            (_, mark) => {
                character(canvas, lens, cell, mark, theme.text);
                continue;
            }
        };
        let square = lens.square(cell);
        if area.width() * area.height() > MOST_SPRITES / 4 {
            canvas.stretch(&SPRITES["cell"], square, tint);
        } else {
            canvas.glow(square.centre(), 1.5 * lens.cell, tint.faded(0.3));
            canvas.tile(&SPRITES["cell"], square, tint);
        }
    }
}
