//! A picture as a list of quads, which the window's GPU and the software renderer both draw.

use std::sync::Arc;

use super::sprite::GLOW;
use super::{Colour, Point, Rect, Sprite, Theme, rect};

/// On a small screen, the least size of text and the least side of a button, in points.
pub(crate) const MIN_TEXT_SIZE: f32 = 14.0;
pub(crate) const MIN_TARGET: f32 = 44.0;

/// One rectangle, in pixels.
#[derive(Clone, Debug)]
pub(crate) struct Quad {
    pub(crate) area: Rect,
    /// The rotation, in radians clockwise about the centre.
    pub(crate) angle: f32,
    /// A sprite and its source rectangle. The colours tint it.
    pub(crate) sprite: Option<(Arc<Sprite>, Rect)>,
    pub(crate) top: Colour,
    pub(crate) bottom: Colour,
}

/// Takes positions in points, and rounds edges to whole pixels.
#[derive(Clone, Debug)]
pub(crate) struct Canvas {
    pub(crate) theme: &'static Theme,
    quads: Vec<Quad>,
    /// In pixels.
    size: (u32, u32),
    scale: f32,
    /// In points.
    clip: Rect,
    is_small: bool,
    /// Text of any smaller size is measured and drawn at this one.
    min_text_size: f32,
    /// Each line of text that is not fine print, and whether it was cut short.
    #[cfg(test)]
    pub(crate) texts: Vec<(String, bool)>,
}

impl Canvas {
    /// `scale` is the number of pixels in a point.
    pub(crate) fn new(width: u32, height: u32, scale: f32, theme: &'static Theme) -> Self {
        let clip = rect(0.0, 0.0, width as f32 / scale, height as f32 / scale);
        Self {
            theme,
            quads: Vec::new(),
            size: (width, height),
            scale,
            clip,
            is_small: false,
            min_text_size: 0.0,
            #[cfg(test)]
            texts: Vec::new(),
        }
    }

    /// Makes this the canvas of a phone or a narrow window, for which screens have another layout.
    pub(crate) fn make_small(&mut self) {
        (self.is_small, self.min_text_size) = (true, MIN_TEXT_SIZE);
    }

    pub(crate) fn is_small(&self) -> bool {
        self.is_small
    }

    /// The width or height of something to press, given the usual one.
    pub(crate) fn target_size(&self, usual: f32) -> f32 {
        if self.is_small { usual.max(MIN_TARGET) } else { usual }
    }

    /// The size at which text is drawn, given the one that is asked for.
    pub(crate) fn text_size(&self, size: f32) -> f32 {
        size.max(self.min_text_size)
    }

    /// Draws with no least size of text, for the labels in a picture.
    pub(crate) fn with_fine_print<T>(&mut self, draw: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::take(&mut self.min_text_size);
        let result = draw(self);
        self.min_text_size = outer;
        result
    }

    pub(crate) fn quads(&self) -> &[Quad] {
        &self.quads
    }

    pub(crate) fn size_in_pixels(&self) -> (u32, u32) {
        self.size
    }

    pub(crate) fn scale(&self) -> f32 {
        self.scale
    }

    /// The current clip rectangle.
    pub(crate) fn area(&self) -> Rect {
        self.clip
    }

    /// Rounds to a whole number of pixels.
    pub(crate) fn snap(&self, length: f32) -> f32 {
        (length * self.scale).round() / self.scale
    }

    /// Like [`Self::snap`], but never less than a pixel, so that it is safe to step or divide by.
    pub(crate) fn pitch(&self, length: f32) -> f32 {
        self.snap(length).max(1.0 / self.scale)
    }

    /// The side of the largest square cells, in whole pixels where possible, that fit `area`.
    pub(crate) fn cell_size(&self, area: Rect, columns: f32, rows: f32) -> f32 {
        let pixels = (area.w / columns).min(area.h / rows) * self.scale;
        (if pixels >= 1.0 { pixels.floor() } else { pixels.max(0.001) }) / self.scale
    }

    /// Draws with everything outside `area` cut off.
    pub(crate) fn clipped<T>(&mut self, area: Rect, draw: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.replace_clip(self.clip.overlap(area));
        let result = draw(self);
        self.clip = outer;
        result
    }

    pub(crate) fn replace_clip(&mut self, area: Rect) -> Rect {
        std::mem::replace(&mut self.clip, area)
    }

    /// Draws in the large layout, with every position and length multiplied by `factor`.
    pub(crate) fn shrunk(&mut self, factor: f32, draw: impl FnOnce(&mut Self)) {
        let outer = (self.scale, self.clip, std::mem::take(&mut self.is_small));
        (self.scale, self.clip) = (self.scale * factor, self.clip.scaled(1.0 / factor));
        self.with_fine_print(draw);
        (self.scale, self.clip, self.is_small) = outer;
    }

    pub(crate) fn fill(&mut self, area: Rect, colour: Colour) {
        self.push(area, None, colour, colour);
    }

    pub(crate) fn gradient(&mut self, area: Rect, top: Colour, bottom: Colour) {
        self.push(area, None, top, bottom);
    }

    /// Draws a border just inside `area`.
    pub(crate) fn outline(&mut self, mut area: Rect, thickness: f32, colour: Colour) {
        let thickness = self.pitch(thickness);
        for cut in [Rect::cut_top, Rect::cut_bottom, Rect::cut_left, Rect::cut_right] {
            self.fill(cut(&mut area, thickness), colour);
        }
    }

    /// Fills a rectangle with a square notch out of each corner, as pixel art rounds corners.
    pub(crate) fn plate(&mut self, mut area: Rect, notch: f32, colour: Colour) {
        let notch = self.snap(notch);
        self.fill(area.cut_top(notch).pad(notch, 0.0), colour);
        self.fill(area.cut_bottom(notch).pad(notch, 0.0), colour);
        self.fill(area, colour);
    }

    /// Draws only the border of a [`Self::plate`]. That saves overdraw, which is slow without a
    /// GPU.
    pub(crate) fn rim(&mut self, area: Rect, notch: f32, thickness: f32, colour: Colour) {
        let mut rest = area;
        for cut in [Rect::cut_top, Rect::cut_bottom, Rect::cut_left, Rect::cut_right] {
            self.clipped(cut(&mut rest, thickness), |canvas| canvas.plate(area, notch, colour));
        }
    }

    /// Draws a [`Self::plate`] with a thin border.
    pub(crate) fn framed(&mut self, area: Rect, fill: Colour, border: Colour) {
        self.plate(area, 2.0, border);
        self.plate(area.inset(self.snap(1.0)), 2.0, fill);
    }

    pub(crate) fn line(&mut self, from: Point, to: Point, thickness: f32, colour: Colour) {
        let Some((from, to)) = clip_segment(from, to, self.clip.inset(thickness / 2.0)) else {
            return;
        };
        let (middle, along) = (from.toward(to, 0.5), to - from);
        if along.x == 0.0 || along.y == 0.0 {
            let [w, h] = [along.x, along.y].map(|length| self.snap(length.abs() + thickness));
            return self.fill(Rect::around(middle, w, h), colour);
        }
        let area =
            Rect::around(middle * self.scale, along.length() * self.scale, thickness * self.scale);
        self.quads.push(Quad {
            area,
            angle: along.y.atan2(along.x),
            sprite: None,
            top: colour,
            bottom: colour,
        });
    }

    pub(crate) fn glow(&mut self, centre: Point, radius: f32, colour: Colour) {
        self.stretch(&GLOW, Rect::around(centre, 2.0 * radius, 2.0 * radius), colour);
    }

    /// Fills `area` with a sprite, at whatever scale that takes.
    pub(crate) fn stretch(&mut self, sprite: &Arc<Sprite>, area: Rect, tint: Colour) {
        self.push(
            area,
            Some((sprite, rect(0.0, 0.0, sprite.width(), sprite.height()))),
            tint,
            tint,
        );
    }

    /// Draws a nine-slice sprite: at a whole-number scale, with its middle row and column stretched
    /// to fill `area`.
    pub(crate) fn tile(&mut self, sprite: &Arc<Sprite>, area: Rect, tint: Colour) {
        let texel = self.cell_size(area.inset(-0.01), sprite.width(), sprite.height());
        if texel * self.scale < 1.0 {
            return self.stretch(sprite, area, tint);
        }
        // Each band is a start and a length on the canvas, then the same in the sprite.
        let bands = |start: f32, length: f32, texels: f32| {
            let (before, after) = ((texels / 2.0).floor(), texels - (texels / 2.0).floor() - 1.0);
            if length - texels * texel < 0.01 {
                return [Some((start, length, 0.0, texels)), None, None];
            }
            [
                (start, before * texel, 0.0, before),
                (start + before * texel, length - (texels - 1.0) * texel, before, 1.0),
                (start + length - after * texel, after * texel, before + 1.0, after),
            ]
            .map(Some)
        };
        for (y, h, source_y, source_h) in
            bands(area.y, area.h, sprite.height()).into_iter().flatten()
        {
            for (x, w, source_x, source_w) in
                bands(area.x, area.w, sprite.width()).into_iter().flatten()
            {
                let part = rect(source_x, source_y, source_w, source_h);
                self.push(rect(x, y, w, h), Some((sprite, part)), tint, tint);
            }
        }
    }

    /// Draws a sprite about `width` wide, at the nearest whole-number scale, turned by `angle`.
    pub(crate) fn figure(
        &mut self,
        sprite: &Arc<Sprite>,
        centre: Point,
        width: f32,
        angle: f32,
        tint: Colour,
    ) {
        let exact = width * self.scale / sprite.width();
        let texel = if exact >= 0.75 { exact.round() } else { exact } / self.scale;
        let mut area = Rect::around(centre, sprite.width() * texel, sprite.height() * texel);
        (area.x, area.y) = (self.snap(area.x), self.snap(area.y));
        if angle == 0.0 {
            self.stretch(sprite, area, tint);
        } else if self.clip.inset(area.w / 3.0).contains(centre) {
            // A rotated quad cannot be clipped, so it is left out near the edge.
            let whole = rect(0.0, 0.0, sprite.width(), sprite.height());
            let sprite = Some((Arc::clone(sprite), whole));
            self.quads.push(Quad {
                area: self.to_pixels(area),
                angle,
                sprite,
                top: tint,
                bottom: tint,
            });
        }
    }

    fn to_pixels(&self, area: Rect) -> Rect {
        // Adding 0.51 instead of 0.5 makes an edge that is halfway between two pixels always round
        // the same way.
        let [left, top, right, bottom] = [area.x, area.y, area.right(), area.bottom()]
            .map(|edge| (edge * self.scale + 0.51).floor());
        rect(left, top, right - left, bottom - top)
    }

    fn push(
        &mut self,
        area: Rect,
        sprite: Option<(&Arc<Sprite>, Rect)>,
        top: Colour,
        bottom: Colour,
    ) {
        let whole = self.to_pixels(area);
        let area = whole.overlap(self.to_pixels(self.clip));
        if area.is_empty() || whole.is_empty() {
            return;
        }
        let sprite = sprite.map(|(sprite, part)| {
            let (across, down) = (part.w / whole.w, part.h / whole.h);
            let (x, y) = (part.x + (area.x - whole.x) * across, part.y + (area.y - whole.y) * down);
            (Arc::clone(sprite), rect(x, y, area.w * across, area.h * down))
        });
        let shade =
            |y: f32| if top == bottom { top } else { top.toward(bottom, (y - whole.y) / whole.h) };
        self.quads.push(Quad {
            area,
            angle: 0.0,
            sprite,
            top: shade(area.y),
            bottom: shade(area.bottom()),
        });
    }
}

/// The part of a segment inside `area`, by Liang and Barsky's method.
fn clip_segment(from: Point, to: Point, area: Rect) -> Option<(Point, Point)> {
    let along = to - from;
    let (mut enter, mut leave) = (0.0_f32, 1.0_f32);
    for (toward_edge, distance) in [
        (-along.x, from.x - area.x),
        (along.x, area.right() - from.x),
        (-along.y, from.y - area.y),
        (along.y, area.bottom() - from.y),
    ] {
        if toward_edge < 0.0 {
            enter = enter.max(distance / toward_edge);
        } else if toward_edge > 0.0 {
            leave = leave.min(distance / toward_edge);
        } else if distance < 0.0 {
            return None;
        }
    }
    (enter <= leave).then(|| (from.toward(to, enter), from.toward(to, leave)))
}
