//! The window's size, which layout it gets, and how large that is drawn.

use crate::scene::paint::{Canvas, Rect, Theme, rect};

/// The least width and height of each layout, in points.
const LARGE_LAYOUT: (f32, f32) = (800.0, 500.0);
const SIDEWAYS_LAYOUT: (f32, f32) = (600.0, 300.0);
const UPRIGHT_WIDTH: f32 = 320.0;
/// A narrower small window is laid out as upright, however low it is.
const MIN_SIDEWAYS_WIDTH: f32 = 540.0;
/// A smaller window gets the small layout. A laptop's window is often a little lower than the large
/// one, which is then shrunk.
pub(super) const MIN_LARGE_WINDOW: (f32, f32) = (800.0, 450.0);

/// In pixels.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Surface {
    pub(super) width: u32,
    pub(super) height: u32,
    dpi_scale: f32,
    /// The part that no notch and no phone's keyboard covers. It does not affect the scale.
    pub(super) safe_area: Rect,
}

impl Surface {
    pub(super) fn new(width: u32, height: u32, dpi_scale: f32) -> Self {
        Self { width, height, dpi_scale, safe_area: rect(0.0, 0.0, width as f32, height as f32) }
    }

    pub(super) fn is_small(self) -> bool {
        let points = |pixels: u32| (pixels as f32 / self.dpi_scale).round();
        points(self.width) < MIN_LARGE_WINDOW.0 || points(self.height) < MIN_LARGE_WINDOW.1
    }

    /// Which of its two forms the small layout has.
    pub(super) fn is_sideways(self) -> bool {
        self.width > self.height && self.width as f32 / self.dpi_scale >= MIN_SIDEWAYS_WIDTH
    }

    /// Pixels per point. It grows with `zoom` for as long as the layout fits.
    pub(super) fn scale(self, zoom: f32) -> f32 {
        let (width, height) = (self.width as f32, self.height as f32);
        let (usual, most) = if self.is_small() && self.is_sideways() {
            // Some browsers make the window lower for their keyboard, and the text must not shrink.
            let most = (width / SIDEWAYS_LAYOUT.0).min(height / SIDEWAYS_LAYOUT.1);
            (self.dpi_scale, most.max(self.dpi_scale))
        } else if self.is_small() {
            (self.dpi_scale, width / UPRIGHT_WIDTH)
        } else {
            let most = (width / LARGE_LAYOUT.0).min(height / LARGE_LAYOUT.1);
            // The scale rises on a large display, since the layout is too sparse much above 2000
            // points.
            (self.dpi_scale.max((most / 1.35 * 2.0 - 0.5).floor() / 2.0), most)
        };
        (usual.min(most) * zoom).min(most).max(0.25)
    }

    /// An empty canvas, whose area is the safe one.
    pub(super) fn canvas(self, scale: f32, theme: &'static Theme) -> Canvas {
        let mut canvas = Canvas::new(self.width, self.height, scale, theme);
        canvas.replace_clip(canvas.area().overlap(self.safe_area.scaled(1.0 / scale)));
        if self.is_small() {
            canvas.make_small();
        }
        canvas
    }
}
