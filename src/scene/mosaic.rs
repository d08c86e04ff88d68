//! A grid drawn as one picture, for when its cells are too many or too small for sprites.

use image::{Rgba, RgbaImage};

use super::paint::{Canvas, Colour, Sprite};
use super::viewport::Lens;
use crate::device::grid::{Bounds, Cell, Grid, PATCH};

/// The most dots along either side.
const LONGEST_SIDE: i64 = 512;

/// Colours each cell by its value. Where cells must share a dot, the highest value shows.
pub(crate) fn draw(canvas: &mut Canvas, lens: &Lens, grid: &Grid, colours: &[Colour]) {
    let Some(area) = grid.bounds().and_then(|bounds| bounds.overlap(lens.visible())) else {
        return;
    };
    let longest = area.width().max(area.height());
    let cells_to_a_pixel = (1.0 / (lens.cell * canvas.scale())).ceil() as i64;
    let stride = ((longest / LONGEST_SIDE + 1).max(cells_to_a_pixel) as u64)
        .min(1 << 42)
        .next_power_of_two();
    let shift = stride.trailing_zeros();
    let dot_of = |cell: Cell| Cell::new(cell.x >> shift, cell.y >> shift);
    let dots = Bounds { min: dot_of(area.min), max: dot_of(area.max) };

    let mut values = vec![0_u8; (dots.width() * dots.height()) as usize];
    let mut raise = |dot: Cell, value: u8| {
        if value > 0 && dots.contains(dot) {
            let held =
                &mut values[((dot.y - dots.min.y) * dots.width() + dot.x - dots.min.x) as usize];
            *held = value.max(*held);
        }
    };
    let side = (stride as usize).min(PATCH as usize);
    for (corner, patch) in grid.patches_in(area) {
        let first = dot_of(corner);
        for (y, band) in (first.y..).zip(patch.chunks(side)) {
            let highest =
                band.iter().fold(band[0], |high, row| std::array::from_fn(|x| high[x].max(row[x])));
            for (x, block) in (first.x..).zip(highest.chunks(side)) {
                raise(Cell::new(x, y), block.iter().copied().max().unwrap_or(0));
            }
        }
    }

    let mut picture = RgbaImage::new(dots.width() as u32, dots.height() as u32);
    for (pixel, &value) in picture.pixels_mut().zip(&values) {
        *pixel = Rgba(colours.get(usize::from(value)).map_or([0; 4], |colour| colour.0));
    }
    let min = Cell::new(dots.min.x << shift, dots.min.y << shift);
    let max = Cell::new(((dots.max.x + 1) << shift) - 1, ((dots.max.y + 1) << shift) - 1);
    canvas.stretch(&Sprite::new(picture), lens.cover(Bounds { min, max }), Colour::WHITE);
}

/// Rules a line between every two visible cells, if they are large enough for it.
pub(crate) fn seams(canvas: &mut Canvas, lens: &Lens, colour: Colour) {
    if lens.cell < 5.0 {
        return;
    }
    let visible = lens.visible();
    let (whole, hair) = (lens.cover(visible), 1.0 / canvas.scale());
    for x in 0..visible.width() {
        canvas.fill(whole.shifted(x as f32 * lens.cell, 0.0).cut_left(hair), colour);
    }
    for y in 0..visible.height() {
        canvas.fill(whole.shifted(0.0, y as f32 * lens.cell).cut_top(hair), colour);
    }
}
