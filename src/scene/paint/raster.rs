//! Draws a canvas into an image, with no GPU.

use image::{Rgba, RgbaImage};

use super::{Canvas, Colour, Point, Quad, Rect, point, rect};

pub(crate) fn rasterise(canvas: &Canvas) -> RgbaImage {
    let (width, height) = canvas.size_in_pixels();
    let mut image = RgbaImage::from_pixel(width, height, Rgba(canvas.theme.space.0));
    for quad in canvas.quads() {
        if quad.angle == 0.0 {
            draw_axis_aligned(&mut image, quad)
        } else {
            draw_rotated(&mut image, quad)
        }
    }
    image
}

fn draw_axis_aligned(image: &mut RgbaImage, quad: &Quad) {
    let (area, width) = (quad.area, image.width() as usize);
    let pixels = image.as_chunks_mut::<4>().0;
    let columns = (area.x as usize).min(width)..(area.right() as usize).min(width);
    let rows = pixels.chunks_exact_mut(width).skip(area.y as usize).take(area.h as usize);
    for (y, row) in rows.enumerate() {
        let down = (y as f32 + 0.5) / area.h;
        let tint = quad.top.toward(quad.bottom, down);
        let row = &mut row[columns.clone()];
        if quad.sprite.is_none() && tint.0[3] == u8::MAX {
            row.fill(tint.0);
            continue;
        }
        for (x, pixel) in row.iter_mut().enumerate() {
            blend(pixel, sample(quad, point((x as f32 + 0.5) / area.w, down), tint));
        }
    }
}

fn draw_rotated(image: &mut RgbaImage, quad: &Quad) {
    let (area, along) = (quad.area, Point::heading(quad.angle));
    let (cos, sin) = (along.x.abs(), along.y.abs());
    let reach =
        Rect::around(area.centre(), area.w * cos + area.h * sin, area.w * sin + area.h * cos)
            .inset(-1.0)
            .overlap(rect(0.0, 0.0, image.width() as f32, image.height() as f32));
    for y in reach.y as u32..(reach.bottom() as u32).min(image.height()) {
        for x in reach.x as u32..(reach.right() as u32).min(image.width()) {
            let from = point(x as f32 + 0.5, y as f32 + 0.5) - area.centre();
            let within = point(
                (from.x * along.x + from.y * along.y) / area.w + 0.5,
                (from.y * along.x - from.x * along.y) / area.h + 0.5,
            );
            if rect(0.0, 0.0, 1.0, 1.0).contains(within) {
                blend(&mut image.get_pixel_mut(x, y).0, sample(quad, within, quad.top));
            }
        }
    }
}

/// The quad's colour at a position given as fractions of its width and height.
fn sample(quad: &Quad, within: Point, tint: Colour) -> [u8; 4] {
    let Some((sprite, part)) = &quad.sprite else { return tint.0 };
    let (x, y) = (part.x + within.x * part.w, part.y + within.y * part.h);
    let texel = sprite.pixels.get_pixel_checked(x as u32, y as u32).map_or([0; 4], |texel| texel.0);
    std::array::from_fn(|channel| scaled(texel[channel], tint.0[channel]))
}

fn blend(below: &mut [u8; 4], above: [u8; 4]) {
    let opacity = above[3];
    for channel in 0..3 {
        below[channel] =
            scaled(above[channel], opacity).saturating_add(scaled(below[channel], !opacity));
    }
}

fn scaled(value: u8, fraction: u8) -> u8 {
    ((u16::from(value) * u16::from(fraction) + 127) / 255) as u8
}
