//! Draws a grid as one bitmap, for when its cells are too many or too small for sprites.

use image::{Rgba, RgbaImage};

use super::paint::{Canvas, Colour, Sprite};
use super::viewport::Lens;
use crate::device::grid::{Bounds, Cell, Grid, PATCH};

/// The most texels along either side of the bitmap.
const MAX_SIDE: i64 = 512;

/// Colours each cell by its value. Where several cells map to one texel, the highest value is used.
pub(crate) fn draw(canvas: &mut Canvas, lens: &Lens, grid: &Grid, colours: &[Colour]) {
    let Some(area) = grid.bounds().and_then(|bounds| bounds.overlap(lens.visible())) else {
        return;
    };
    let longest = area.width().max(area.height());
    let cells_per_pixel = (1.0 / (lens.cell * canvas.scale())).ceil() as i64;
    let stride =
        ((longest / MAX_SIDE + 1).max(cells_per_pixel) as u64).min(1 << 42).next_power_of_two();
    let shift = stride.trailing_zeros();
    let texel_of = |cell: Cell| Cell::new(cell.x >> shift, cell.y >> shift);
    let texels = Bounds { min: texel_of(area.min), max: texel_of(area.max) };

    let mut values = vec![0_u8; (texels.width() * texels.height()) as usize];
    let mut raise = |texel: Cell, value: u8| {
        if value > 0 && texels.contains(texel) {
            let held = &mut values
                [((texel.y - texels.min.y) * texels.width() + texel.x - texels.min.x) as usize];
            *held = value.max(*held);
        }
    };
    let side = (stride as usize).min(PATCH as usize);
    for (corner, patch) in grid.patches_in(area) {
        let first = texel_of(corner);
        for (y, band) in (first.y..).zip(patch.chunks(side)) {
            let highest =
                band.iter().fold(band[0], |high, row| std::array::from_fn(|x| high[x].max(row[x])));
            for (x, block) in (first.x..).zip(highest.chunks(side)) {
                raise(Cell::new(x, y), block.iter().copied().max().unwrap_or(0));
            }
        }
    }

    let mut picture = RgbaImage::new(texels.width() as u32, texels.height() as u32);
    for (pixel, &value) in picture.pixels_mut().zip(&values) {
        *pixel = Rgba(colours.get(usize::from(value)).map_or([0; 4], |colour| colour.0));
    }
    let min = Cell::new(texels.min.x << shift, texels.min.y << shift);
    let max = Cell::new(((texels.max.x + 1) << shift) - 1, ((texels.max.y + 1) << shift) - 1);
    canvas.stretch(&Sprite::new(picture), lens.cover(Bounds { min, max }), Colour::WHITE);
}

/// Draws grid lines between the visible cells, if they are large enough.
pub(crate) fn draw_grid_lines(canvas: &mut Canvas, lens: &Lens, colour: Colour) {
    if lens.cell < 5.0 {
        return;
    }
    let visible = lens.visible();
    let (whole, pixel_width) = (lens.cover(visible), 1.0 / canvas.scale());
    for x in 0..visible.width() {
        canvas.fill(whole.shifted(x as f32 * lens.cell, 0.0).cut_left(pixel_width), colour);
    }
    for y in 0..visible.height() {
        canvas.fill(whole.shifted(0.0, y as f32 * lens.cell).cut_top(pixel_width), colour);
    }
}
