//! Draws a canvas with OpenGL. Small sprites share one texture, so a frame is a few draw calls.

use std::sync::Arc;

use macroquad::prelude::{
    Color, FilterMode, Image, Mesh, Texture2D, Vec2, Vec4, Vertex, clear_background, draw_mesh,
    screen_dpi_scale, vec2,
};
use rustc_hash::FxHashMap;

use crate::scene::paint::{Canvas, Quad, Rect, Sprite, rect};

const ATLAS_SIDE: u32 = 1024;
const LARGEST_IN_ATLAS: u32 = 100;
/// macroquad cuts a mesh off at 5,000 indices.
const QUADS_IN_A_MESH: usize = 800;
/// The atlas's top left corner is white, for quads with no sprite.
const WHITE_SIDE: u32 = 4;

pub(super) struct Gpu {
    atlas: Atlas,
    /// The sprites in the last frame that are not in the atlas.
    loose: FxHashMap<u64, Texture2D>,
    mesh: Mesh,
}

impl Gpu {
    pub(super) fn new() -> Self {
        let mesh = Mesh { vertices: Vec::new(), indices: Vec::new(), texture: None };
        Self { atlas: Atlas::new(), loose: FxHashMap::default(), mesh }
    }

    pub(super) fn draw(&mut self, canvas: &Canvas) {
        let [red, green, blue, alpha] = canvas.theme.space.0;
        clear_background(Color::from_rgba(red, green, blue, alpha));
        // Nothing may move in the atlas once a quad refers to it, so it is emptied between frames.
        if self.atlas.is_full {
            self.atlas.clear();
        }
        let mut earlier = std::mem::take(&mut self.loose);
        let (atlas, per_pixel) = (self.atlas.texture.clone(), 1.0 / screen_dpi_scale());
        for quad in canvas.quads() {
            let Some((sprite, part)) = &quad.sprite else {
                self.push(
                    quad,
                    &atlas,
                    shrunk(rect(2.0, 2.0, 0.0, 0.0), Vec2::splat(ATLAS_SIDE as f32)),
                    per_pixel,
                );
                continue;
            };
            if let Some(corner) = self.atlas.place(sprite) {
                let part = shrunk(part.shifted(corner.x, corner.y), Vec2::splat(ATLAS_SIDE as f32));
                self.push(quad, &atlas, part, per_pixel);
            } else {
                let made = || earlier.remove(&sprite.id).unwrap_or_else(|| upload(sprite));
                let texture = self.loose.entry(sprite.id).or_insert_with(made).clone();
                let is_photo = part.w > LARGEST_IN_ATLAS as f32 && quad.area.w < part.w;
                texture.set_filter(if is_photo { FilterMode::Linear } else { FilterMode::Nearest });
                self.push(
                    quad,
                    &texture,
                    shrunk(*part, vec2(sprite.width(), sprite.height())),
                    per_pixel,
                );
            }
        }
        self.flush();
    }

    fn push(&mut self, quad: &Quad, texture: &Texture2D, part: Rect, per_pixel: f32) {
        if self.mesh.texture.as_ref() != Some(texture)
            || self.mesh.vertices.len() >= 4 * QUADS_IN_A_MESH
        {
            self.flush();
            self.mesh.texture = Some(texture.clone());
        }
        let first = self.mesh.vertices.len() as u16;
        self.mesh.indices.extend([0, 1, 2, 0, 2, 3].map(|corner| first + corner));
        let (area, centre) = (quad.area, quad.area.centre());
        let turn = if quad.angle == 0.0 { Vec2::X } else { Vec2::from_angle(quad.angle) };
        self.mesh.vertices.extend([(0.0, 0.0), (1.0, 0.0), (1.0, 1.0), (0.0, 1.0)].map(
            |(across, down)| {
                let offset = turn.rotate(vec2((across - 0.5) * area.w, (down - 0.5) * area.h));
                Vertex {
                    position: ((vec2(centre.x, centre.y) + offset) * per_pixel).extend(0.0),
                    uv: vec2(part.x + across * part.w, part.y + down * part.h),
                    color: if down == 0.0 { quad.top.0 } else { quad.bottom.0 },
                    normal: Vec4::ZERO,
                }
            },
        ));
    }

    fn flush(&mut self) {
        if !self.mesh.indices.is_empty() {
            draw_mesh(&self.mesh);
        }
        self.mesh.vertices.clear();
        self.mesh.indices.clear();
    }
}

/// Part of a texture, in shares of its size.
fn shrunk(part: Rect, size: Vec2) -> Rect {
    rect(part.x / size.x, part.y / size.y, part.w / size.x, part.h / size.y)
}

fn upload(sprite: &Sprite) -> Texture2D {
    Texture2D::from_rgba8(sprite.width() as u16, sprite.height() as u16, &sprite.pixels)
}

/// Packs sprites in rows, with a dot between them.
struct Atlas {
    texture: Texture2D,
    corners: FxHashMap<u64, Vec2>,
    next: (u32, u32),
    row_height: u32,
    is_full: bool,
}

impl Atlas {
    fn new() -> Self {
        let side = ATLAS_SIDE as u16;
        let texture = Texture2D::from_rgba8(side, side, &vec![0; 4 * usize::from(side).pow(2)]);
        let mut atlas = Self {
            texture,
            corners: FxHashMap::default(),
            next: (0, 0),
            row_height: 0,
            is_full: false,
        };
        atlas.clear();
        atlas
    }

    fn clear(&mut self) {
        self.corners.clear();
        (self.next, self.row_height, self.is_full) = ((WHITE_SIDE + 1, 0), WHITE_SIDE, false);
        self.write((0, 0), (WHITE_SIDE, WHITE_SIDE), vec![u8::MAX; 4 * WHITE_SIDE.pow(2) as usize]);
    }

    /// The sprite's top left corner, unless it is too large or there is no room.
    fn place(&mut self, sprite: &Arc<Sprite>) -> Option<Vec2> {
        if let Some(&corner) = self.corners.get(&sprite.id) {
            return Some(corner);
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
        let corner = vec2(self.next.0 as f32, self.next.1 as f32);
        self.write(self.next, (width, height), sprite.pixels.to_vec());
        self.corners.insert(sprite.id, corner);
        (self.next.0, self.row_height) = (self.next.0 + width + 1, self.row_height.max(height));
        Some(corner)
    }

    fn write(&self, (x, y): (u32, u32), (width, height): (u32, u32), bytes: Vec<u8>) {
        let image = Image { bytes, width: width as u16, height: height as u16 };
        self.texture.update_part(&image, x as i32, y as i32, width as i32, height as i32);
    }
}
