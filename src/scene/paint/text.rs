//! Draws text: in vector fonts for reading, and in a pixel font for titles and readouts.

use std::sync::LazyLock;

use super::face::{Face, Glyph, SUBPIXEL_POSITIONS};
use super::{Canvas, Colour, Point, Rect, SpriteSheet, point, rect};

/// A character's advance and a line's height, as fractions of the font size.
const ADVANCE: f32 = 0.602;
const LINE_HEIGHT: f32 = 1.4;
/// The pixel font's advance and height, in texels.
const PIXEL_FONT_ADVANCE: f32 = 6.0;
const PIXEL_FONT_HEIGHT: f32 = 7.0;

static PIXEL_FONT: LazyLock<SpriteSheet> =
    LazyLock::new(|| SpriteSheet::parse(include_str!("../../../assets/sprites/font.txt")));

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Align {
    Left,
    Centre,
    Right,
}

impl Align {
    fn start(self, area: Rect, width: f32) -> f32 {
        match self {
            Self::Left => area.x,
            Self::Centre => area.x + (area.w - width) / 2.0,
            Self::Right => area.right() - width,
        }
    }
}

/// The style of monospaced text.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Pen {
    pub(crate) size: f32,
    pub(crate) colour: Colour,
    pub(crate) bold: bool,
    pub(crate) align: Align,
}

pub(crate) const fn pen(size: f32, colour: Colour) -> Pen {
    Pen { size, colour, bold: false, align: Align::Left }
}

impl Pen {
    pub(crate) const fn bold(self) -> Self {
        Self { bold: true, ..self }
    }

    pub(crate) const fn centred(self) -> Self {
        Self { align: Align::Centre, ..self }
    }

    pub(crate) const fn right(self) -> Self {
        Self { align: Align::Right, ..self }
    }
}

impl Canvas {
    /// The width of one character: a whole number of pixels, so that text stays crisp.
    pub(crate) fn advance(&self, size: f32) -> f32 {
        (self.text_size(size) * ADVANCE * self.scale()).round().max(1.0) / self.scale()
    }

    pub(crate) fn line_height(&self, size: f32) -> f32 {
        (self.text_size(size) * LINE_HEIGHT * self.scale()).round().max(1.0) / self.scale()
    }

    pub(crate) fn text_width(&self, text: &str, size: f32) -> f32 {
        text.chars().count() as f32 * self.advance(size)
    }

    /// How many characters fit in a width.
    pub(crate) fn columns(&self, width: f32, size: f32) -> usize {
        (width / self.advance(size) + 0.01) as usize
    }

    pub(crate) fn width_of(&self, glyph: Glyph, size: f32) -> f32 {
        match glyph.face {
            Face::Mono => self.advance(size),
            Face::Book => glyph.advance() * self.snap(self.text_size(size)),
        }
    }

    /// The average width of a character of English prose.
    pub(crate) fn column_width(&self, face: Face, size: f32) -> f32 {
        const SAMPLE: &str =
            "The passage narrows here, and a cold wind blows from the stairs below. ";
        let width = |character| self.width_of(Glyph { character, face, bold: false }, size);
        SAMPLE.chars().map(width).sum::<f32>() / SAMPLE.len() as f32
    }

    /// Draws one character in the line whose top left corner is `at`.
    pub(crate) fn character(&mut self, character: char, at: Point, pen: Pen) {
        self.glyph(Glyph { character, face: Face::Mono, bold: pen.bold }, at, pen.size, pen.colour);
    }

    /// Like [`Self::character`], in any face.
    pub(crate) fn glyph(&mut self, glyph: Glyph, at: Point, size: f32, colour: Colour) {
        let (scale, pixels) = (self.scale(), (self.text_size(size) * self.scale()).round());
        let positions = if glyph.face == Face::Book { f32::from(SUBPIXEL_POSITIONS) } else { 1.0 };
        let steps = (at.x * scale * positions).round();
        let subpixel = steps.rem_euclid(positions) as u8;
        let Some((sprite, offset)) = glyph.bitmap(pixels as u16, subpixel) else { return };
        let baseline = (at.y * scale + pixels * (LINE_HEIGHT / 2.0 + 0.35)).round();
        let corner = point(steps.div_euclid(positions), baseline) + offset;
        let area = rect(
            corner.x / scale,
            corner.y / scale,
            sprite.width() / scale,
            sprite.height() / scale,
        );
        self.stretch(&sprite, area, colour);
    }

    /// Draws one line in the middle of `area`'s height, ending in an ellipsis if it does not fit.
    pub(crate) fn text(&mut self, text: &str, area: Rect, pen: Pen) {
        let (max_columns, advance) = (self.columns(area.w, pen.size), self.advance(pen.size));
        let length = text.chars().take(max_columns + 1).count();
        #[cfg(test)]
        if self.text_size(0.0) > 0.0 {
            self.texts.push((text.to_owned(), length > max_columns || text.ends_with(" …")));
        }
        let left = self.snap(pen.align.start(area, length.min(max_columns) as f32 * advance));
        let top = area.y + (area.h - self.line_height(pen.size)) / 2.0;
        for (column, character) in text.chars().take(max_columns).enumerate() {
            let shown =
                if length > max_columns && column + 1 == max_columns { '…' } else { character };
            self.character(shown, point(left + column as f32 * advance, top), pen);
        }
    }

    /// Wraps at words, and takes the lines that fit off the top of `area`. An ellipsis marks a cut.
    pub(crate) fn paragraph(&mut self, text: &str, area: &mut Rect, pen: Pen) {
        let height = self.line_height(pen.size);
        let mut lines = self.wrap(text, area.w, pen.size);
        let cut = lines.split_off(lines.len().min(((area.h + 0.5) / height) as usize));
        if let Some(last) = lines.last_mut().filter(|_| !cut.is_empty()) {
            *last += " …";
        }
        lines.iter().for_each(|line| self.text(line, area.cut_top(height), pen));
    }

    pub(crate) fn wrap(&self, text: &str, width: f32, size: f32) -> Vec<String> {
        textwrap::wrap(text, self.columns(width, size).max(1)).into_iter().map(Into::into).collect()
    }

    /// Draws capitals in the pixel font, at the largest whole-number scale that fits `area`. Text
    /// that it cannot show falls back on the vector font. Returns the width used.
    pub(crate) fn heading(&mut self, text: &str, area: Rect, colour: Colour, align: Align) -> f32 {
        let capitals = text.to_ascii_uppercase();
        let letters: Vec<_> = capitals.split_inclusive(|_| true).collect();
        let texels = letters.len() as f32 * PIXEL_FONT_ADVANCE - 1.0;
        let texel = ((area.h / PIXEL_FONT_HEIGHT).min(area.w / texels) * self.scale() + 0.01)
            .floor()
            / self.scale();
        let known =
            letters.iter().all(|&letter| letter == " " || PIXEL_FONT.find(letter).is_some());
        if !known || texel < 1.5 && area.h >= 1.5 * PIXEL_FONT_HEIGHT || texel <= 0.0 {
            let size = (area.w / (ADVANCE * letters.len() as f32) - 1.0).floor().clamp(10.0, 14.0);
            self.text(text, area, Pen { align, ..pen(size, colour).bold() });
            return self.text_width(text, size).min(area.w);
        }
        let left = self.snap(align.start(area, texels * texel));
        let top = self.snap(area.centre().y - PIXEL_FONT_HEIGHT * texel / 2.0);
        for (column, letter) in letters.into_iter().enumerate() {
            if let Some(sprite) = PIXEL_FONT.find(letter) {
                let x = left + column as f32 * PIXEL_FONT_ADVANCE * texel;
                self.stretch(
                    sprite,
                    rect(x, top, sprite.width() * texel, PIXEL_FONT_HEIGHT * texel),
                    colour,
                );
            }
        }
        texels * texel
    }
}
