//! The vector fonts, and a cache of their glyphs as sprites.

use std::cell::RefCell;
use std::sync::{Arc, LazyLock};

use ab_glyph::{Font, FontRef};
use dejavu::{sans_mono, serif_condensed};
use image::{Rgba, RgbaImage};
use rustc_hash::FxHashMap;

use super::geometry::{Point, point};
use super::sprite::Sprite;

const MAX_CACHED_GLYPHS: usize = 8192;
/// The number of subpixel positions for proportional glyphs. With one, their spacing looks uneven.
pub(super) const SUBPIXEL_POSITIONS: u8 = 3;
/// Bold is synthesised by widening each glyph by this fraction of the size. Each bold font would
/// add a tenth to the browser's download.
const BOLDING: f32 = 0.055;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Face {
    Mono,
    /// Proportional, for prose.
    Book,
}

/// One character of one face.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Glyph {
    pub(crate) character: char,
    pub(crate) face: Face,
    pub(crate) bold: bool,
}

/// A glyph's sprite, and its offset from the start of the baseline.
type GlyphBitmap = Option<(Arc<Sprite>, Point)>;

impl Glyph {
    /// The advance width, as a fraction of the font size.
    pub(super) fn advance(self) -> f32 {
        thread_local! {
            static CACHE: RefCell<FxHashMap<Glyph, f32>> = RefCell::default();
        }
        let measure = || {
            let font = self.font()?;
            Some(font.h_advance_unscaled(font.glyph_id(self.character)) / font.units_per_em()?)
        };
        CACHE.with_borrow_mut(|cache| *cached(cache, self, || measure().unwrap_or(0.0)))
            + self.bolding()
    }

    fn bolding(self) -> f32 {
        if self.bold { BOLDING } else { 0.0 }
    }

    /// `subpixel` is the horizontal offset within a pixel, out of [`SUBPIXEL_POSITIONS`].
    pub(super) fn bitmap(self, pixels: u16, subpixel: u8) -> GlyphBitmap {
        thread_local! {
            static CACHE: RefCell<FxHashMap<(Glyph, u16, u8), GlyphBitmap>> = RefCell::default();
        }
        let draw = || self.rasterise(pixels, subpixel);
        CACHE.with_borrow_mut(|cache| cached(cache, (self, pixels, subpixel), draw).clone())
    }

    /// The monospaced font has the most characters, so it is the fallback for the other.
    fn font(self) -> Option<&'static FontRef<'static>> {
        static FONTS: LazyLock<[Option<FontRef>; 2]> = LazyLock::new(|| {
            [sans_mono::regular(), serif_condensed::regular()]
                .map(|file| FontRef::try_from_slice(file).ok())
        });
        let [mono, book] = FONTS.each_ref().map(Option::as_ref);
        book.filter(|font| self.face == Face::Book && font.glyph_id(self.character).0 != 0).or(mono)
    }

    fn rasterise(self, pixels: u16, subpixel: u8) -> GlyphBitmap {
        let font = self.font()?;
        let scale = f32::from(pixels) * font.height_unscaled() / font.units_per_em()?;
        let start = (f32::from(subpixel) / f32::from(SUBPIXEL_POSITIONS), 0.0);
        let glyph = font.glyph_id(self.character).with_scale_and_position(scale, start);
        let outline = font.outline_glyph(glyph)?;
        let bounds = outline.px_bounds();
        let spread = self.bolding() * f32::from(pixels);
        let extra = spread.ceil() as u32;
        let (width, height) = (bounds.width() as u32 + extra, bounds.height() as u32);
        let mut ink = vec![0.0; (width * height) as usize];
        outline.draw(|x, y, coverage| {
            let along = ink.iter_mut().skip((y * width + x) as usize);
            for (step, texel) in (0..=extra).zip(along) {
                *texel += coverage * (spread + 1.0 - step as f32).min(1.0);
            }
        });
        let picture = RgbaImage::from_fn(width, height, |x, y| {
            // Light text on a dark ground looks thin unless partial coverage is raised.
            Rgba([255, 255, 255, (255.0 * ink[(y * width + x) as usize].powf(0.8)) as u8])
        });
        Some((Sprite::new(picture), point(bounds.min.x, bounds.min.y)))
    }
}

fn cached<K: Eq + std::hash::Hash, V>(
    cache: &mut FxHashMap<K, V>,
    key: K,
    make: impl FnOnce() -> V,
) -> &V {
    if cache.len() > MAX_CACHED_GLYPHS {
        cache.clear();
    }
    cache.entry(key).or_insert_with(make)
}
