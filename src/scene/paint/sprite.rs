//! Sprites, and the parser for the sprite sheets in `assets/sprites`.

use std::collections::HashMap;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, LazyLock};

use image::{Rgba, RgbaImage};

use super::{Colour, rgb};

/// A picture that never changes, so that a renderer can cache it by its id.
#[derive(Debug)]
pub(crate) struct Sprite {
    pub(crate) id: u64,
    pub(crate) pixels: RgbaImage,
}

impl Sprite {
    pub(crate) fn new(pixels: RgbaImage) -> Arc<Self> {
        static NEXT_ID: AtomicU64 = AtomicU64::new(0);
        Arc::new(Self { id: NEXT_ID.fetch_add(1, Ordering::Relaxed), pixels })
    }

    pub(crate) fn width(&self) -> f32 {
        self.pixels.width() as f32
    }

    pub(crate) fn height(&self) -> f32 {
        self.pixels.height() as f32
    }
}

/// Named sprites, read from text:
///
/// ```text
/// ; a comment
/// : o ffb347        gives a character a colour; `.` is clear and `#` is white
/// = ball dot        names the sprites whose rows follow, side by side
/// .o. ...
/// ooo .#.
/// ```
pub(crate) struct SpriteSheet(HashMap<&'static str, Arc<Sprite>>);

impl SpriteSheet {
    pub(crate) fn parse(source: &'static str) -> Self {
        let mut colours = HashMap::from([('.', Colour([0; 4])), ('#', Colour::WHITE)]);
        let mut sprites = HashMap::new();
        let mut lines = source.lines().peekable();
        while let Some(line) = lines.next() {
            let mut words = line.split_whitespace();
            match words.next() {
                Some(":") => {
                    let symbol = words.next().and_then(|word| word.chars().next());
                    let hex = words.next().and_then(|hex| u32::from_str_radix(hex, 16).ok());
                    colours.extend(symbol.zip(hex.map(rgb)));
                }
                Some("=") => {
                    let rows: Vec<Vec<&str>> =
                        std::iter::from_fn(|| lines.next_if(|row| !row.is_empty()))
                            .map(|row| row.split_whitespace().collect())
                            .collect();
                    for (column, name) in words.enumerate() {
                        let own: Vec<&str> =
                            rows.iter().filter_map(|row| row.get(column).copied()).collect();
                        sprites.insert(name, from_rows(&own, &colours));
                    }
                }
                _ => {}
            }
        }
        Self(sprites)
    }

    pub(crate) fn find(&self, name: &str) -> Option<&Arc<Sprite>> {
        self.0.get(name)
    }
}

impl std::ops::Index<&str> for SpriteSheet {
    type Output = Arc<Sprite>;

    /// Panics on a name that is not in the sheet, so use it only with names from the source code.
    fn index(&self, name: &str) -> &Arc<Sprite> {
        &self.0[name]
    }
}

fn from_rows(rows: &[&str], colours: &HashMap<char, Colour>) -> Arc<Sprite> {
    const UNKNOWN_COLOUR: Colour = rgb(0xff00ff);
    let width = rows.iter().map(|row| row.len()).max().unwrap_or(0);
    Sprite::new(RgbaImage::from_fn(width as u32, rows.len() as u32, |x, y| {
        let symbol = rows[y as usize].chars().nth(x as usize);
        Rgba(symbol.and_then(|symbol| colours.get(&symbol)).unwrap_or(&UNKNOWN_COLOUR).0)
    }))
}

/// A white disc that fades toward its rim.
pub(super) static GLOW: LazyLock<Arc<Sprite>> = LazyLock::new(|| {
    const RADIUS: u32 = 48;
    Sprite::new(RgbaImage::from_fn(2 * RADIUS, 2 * RADIUS, |x, y| {
        let [dx, dy] = [x, y].map(|at| (at as f32 + 0.5) / RADIUS as f32 - 1.0);
        let nearness = (1.0 - dx.hypot(dy)).max(0.0);
        Rgba([255, 255, 255, (255.0 * nearness * nearness) as u8])
    }))
});

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_sheet_has_even_rows_and_known_colours() {
        let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/assets/sprites");
        for entry in std::fs::read_dir(folder).unwrap() {
            let sheet =
                SpriteSheet::parse(std::fs::read_to_string(entry.unwrap().path()).unwrap().leak());
            assert!(!sheet.0.is_empty());
            for (name, sprite) in sheet.0 {
                assert!(
                    sprite.pixels.pixels().all(|pixel| pixel.0 != [255, 0, 255, 255]),
                    "{name}"
                );
            }
        }
    }
}
