//! One texture for all the small sprites and glyphs.

use macroquad::prelude::{Image, Texture2D, Vec2, vec2};
use rustc_hash::FxHashMap;

use crate::scene::paint::Sprite;

pub(super) const ATLAS_SIDE: u32 = 1024;
pub(super) const LARGEST_IN_ATLAS: u32 = 100;
/// The top left corner is white, for quads with no sprite.
const WHITE_SIDE: u32 = 4;

/// Packs sprites in rows, one pixel apart.
pub(super) struct TextureAtlas {
    pub(super) texture: Texture2D,
    positions: FxHashMap<u64, Vec2>,
    next: (u32, u32),
    row_height: u32,
    pub(super) is_full: bool,
}

impl TextureAtlas {
    pub(super) fn new() -> Self {
        let side = ATLAS_SIDE as u16;
        let texture = Texture2D::from_rgba8(side, side, &vec![0; 4 * usize::from(side).pow(2)]);
        let mut atlas = Self {
            texture,
            positions: FxHashMap::default(),
            next: (0, 0),
            row_height: 0,
            is_full: false,
        };
        atlas.clear();
        atlas
    }

    pub(super) fn clear(&mut self) {
        self.positions.clear();
        (self.next, self.row_height, self.is_full) = ((WHITE_SIDE + 1, 0), WHITE_SIDE, false);
        self.write((0, 0), (WHITE_SIDE, WHITE_SIDE), vec![u8::MAX; 4 * WHITE_SIDE.pow(2) as usize]);
    }

    /// Returns the sprite's position in the texture, or `None` if it is too large or does not fit.
    pub(super) fn insert(&mut self, sprite: &Sprite) -> Option<Vec2> {
        if let Some(&position) = self.positions.get(&sprite.id) {
            return Some(position);
        }
        let (width, height) = sprite.pixels.dimensions();
        if width.max(height) > LARGEST_IN_ATLAS {
            return None;
        }
        if self.next.0 + width > ATLAS_SIDE {
            (self.next, self.row_height) = ((0, self.next.1 + self.row_height + 1), 0);
        }
        self.is_full |= self.next.1 + height > ATLAS_SIDE;
        if self.is_full {
            return None;
        }
        let position = vec2(self.next.0 as f32, self.next.1 as f32);
        self.write(self.next, (width, height), sprite.pixels.to_vec());
        self.positions.insert(sprite.id, position);
        (self.next.0, self.row_height) = (self.next.0 + width + 1, self.row_height.max(height));
        Some(position)
    }

    fn write(&self, (x, y): (u32, u32), (width, height): (u32, u32), bytes: Vec<u8>) {
        let image = Image { bytes, width: width as u16, height: height as u16 };
        self.texture.update_part(&image, x as i32, y as i32, width as i32, height as i32);
    }
}
