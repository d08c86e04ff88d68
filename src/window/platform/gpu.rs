//! Draws a canvas with OpenGL. Small sprites share one texture, so a frame is a few draw calls.

use macroquad::miniquad::{BlendFactor, BlendState, BlendValue, Equation, PipelineParams};
use macroquad::prelude::{
    Color, FilterMode, Material, MaterialParams, Mesh, ShaderSource, Texture2D, Vec2, Vec4, Vertex,
    clear_background, draw_mesh, gl_use_default_material, gl_use_material, load_material,
    screen_dpi_scale, vec2,
};
use rustc_hash::FxHashMap;

use super::texture_atlas::{ATLAS_SIDE, LARGEST_IN_ATLAS, TextureAtlas};
use crate::scene::paint::{Canvas, Quad, Rect, Sprite, rect};

/// macroquad cuts a mesh off at 5,000 indices.
const QUADS_IN_A_MESH: usize = 800;

/// In pixels. An opaque quad this large is worth a draw call with no texture and no blending,
/// which is several times quicker where OpenGL runs on the CPU.
const LARGE_AREA: f32 = 12_000.0;

/// macroquad's own shader has texture coordinates of low precision, which a phone's GPU takes at its word.
const VERTEX_SHADER: &str = "#version 100
attribute vec3 position;
attribute vec2 texcoord;
attribute vec4 color0;
varying highp vec2 uv;
varying lowp vec4 colour;
uniform mat4 Model;
uniform mat4 Projection;
void main() {
    gl_Position = Projection * Model * vec4(position, 1);
    colour = color0 / 255.0;
    uv = texcoord;
}";
const SPRITE_FRAGMENT_SHADER: &str = "#version 100
varying highp vec2 uv;
varying lowp vec4 colour;
uniform sampler2D Texture;
void main() {
    gl_FragColor = colour * texture2D(Texture, uv);
}";
const OPAQUE_FRAGMENT_SHADER: &str = "#version 100
varying lowp vec4 colour;
void main() {
    gl_FragColor = colour;
}";

pub(super) struct Gpu {
    /// `None` if a shader did not compile. macroquad's own is then used.
    sprite_material: Option<Material>,
    opaque_material: Option<Material>,
    atlas: TextureAtlas,
    /// The textures of the last frame's sprites that are not in the atlas.
    large_textures: FxHashMap<u64, Texture2D>,
    mesh: Mesh,
}

impl Gpu {
    pub(super) fn new() -> Self {
        let mesh = Mesh { vertices: Vec::new(), indices: Vec::new(), texture: None };
        let material = |fragment, color_blend| {
            let pipeline_params = PipelineParams { color_blend, ..PipelineParams::default() };
            let params = MaterialParams { pipeline_params, ..MaterialParams::default() };
            load_material(ShaderSource::Glsl { vertex: VERTEX_SHADER, fragment }, params).ok()
        };
        let (source, destination) = (
            BlendFactor::Value(BlendValue::SourceAlpha),
            BlendFactor::OneMinusValue(BlendValue::SourceAlpha),
        );
        let blend = BlendState::new(Equation::Add, source, destination);
        Self {
            sprite_material: material(SPRITE_FRAGMENT_SHADER, Some(blend)),
            opaque_material: material(OPAQUE_FRAGMENT_SHADER, None),
            atlas: TextureAtlas::new(),
            large_textures: FxHashMap::default(),
            mesh,
        }
    }

    pub(super) fn draw(&mut self, canvas: &Canvas) {
        let [red, green, blue, alpha] = canvas.theme.space.0;
        clear_background(Color::from_rgba(red, green, blue, alpha));
        self.use_sprite_material();
        // Nothing may move in the atlas once a quad refers to it, so it is emptied between frames.
        if self.atlas.is_full {
            self.atlas.clear();
        }
        let mut previous = std::mem::take(&mut self.large_textures);
        let (atlas, points_per_pixel) = (self.atlas.texture.clone(), 1.0 / screen_dpi_scale());
        for quad in canvas.quads() {
            let Some((sprite, part)) = &quad.sprite else {
                self.fill(quad, &atlas, points_per_pixel);
                continue;
            };
            if let Some(offset) = self.atlas.insert(sprite) {
                let part =
                    normalised(part.shifted(offset.x, offset.y), Vec2::splat(ATLAS_SIDE as f32));
                self.push(quad, &atlas, part, points_per_pixel);
            } else {
                let create = || previous.remove(&sprite.id).unwrap_or_else(|| upload(sprite));
                let texture = self.large_textures.entry(sprite.id).or_insert_with(create).clone();
                let is_scaled_down = part.w > LARGEST_IN_ATLAS as f32 && quad.area.w < part.w;
                texture.set_filter(if is_scaled_down {
                    FilterMode::Linear
                } else {
                    FilterMode::Nearest
                });
                self.push(
                    quad,
                    &texture,
                    normalised(*part, vec2(sprite.width(), sprite.height())),
                    points_per_pixel,
                );
            }
        }
        self.flush();
    }

    fn fill(&mut self, quad: &Quad, atlas: &Texture2D, points_per_pixel: f32) {
        let white = normalised(rect(2.0, 2.0, 0.0, 0.0), Vec2::splat(ATLAS_SIDE as f32));
        let is_opaque =
            quad.area.w * quad.area.h >= LARGE_AREA && quad.top.0[3] & quad.bottom.0[3] == u8::MAX;
        let Some(material) = self.opaque_material.as_ref().filter(|_| is_opaque).cloned() else {
            return self.push(quad, atlas, white, points_per_pixel);
        };
        self.flush();
        gl_use_material(&material);
        self.push(quad, atlas, white, points_per_pixel);
        self.flush();
        self.use_sprite_material();
    }

    fn use_sprite_material(&self) {
        self.sprite_material.as_ref().map_or_else(gl_use_default_material, gl_use_material);
    }

    fn push(&mut self, quad: &Quad, texture: &Texture2D, part: Rect, points_per_pixel: f32) {
        if self.mesh.texture.as_ref() != Some(texture)
            || self.mesh.vertices.len() >= 4 * QUADS_IN_A_MESH
        {
            self.flush();
            self.mesh.texture = Some(texture.clone());
        }
        let first = self.mesh.vertices.len() as u16;
        self.mesh.indices.extend([0, 1, 2, 0, 2, 3].map(|corner| first + corner));
        let (area, centre) = (quad.area, quad.area.centre());
        let rotation = if quad.angle == 0.0 { Vec2::X } else { Vec2::from_angle(quad.angle) };
        self.mesh.vertices.extend([(0.0, 0.0), (1.0, 0.0), (1.0, 1.0), (0.0, 1.0)].map(
            |(across, down)| {
                let offset = rotation.rotate(vec2((across - 0.5) * area.w, (down - 0.5) * area.h));
                Vertex {
                    position: ((vec2(centre.x, centre.y) + offset) * points_per_pixel).extend(0.0),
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

/// Converts a rectangle in pixels to texture coordinates from 0 to 1.
fn normalised(part: Rect, size: Vec2) -> Rect {
    rect(part.x / size.x, part.y / size.y, part.w / size.x, part.h / size.y)
}

fn upload(sprite: &Sprite) -> Texture2D {
    Texture2D::from_rgba8(sprite.width() as u16, sprite.height() as u16, &sprite.pixels)
}
