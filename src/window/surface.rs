//! The window's size, and how large the interface is drawn in it.

/// A browser has its own file picker and its own way to quit, and keeps some shortcuts for itself.
pub(super) const IS_BROWSER: bool = cfg!(target_family = "wasm");
/// In points.
const MIN_LAYOUT: (f32, f32) = (800.0, 500.0);

/// In pixels.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Surface {
    pub(super) width: u32,
    pub(super) height: u32,
    dpi_scale: f32,
}

impl Surface {
    pub(super) fn new(width: u32, height: u32, dpi_scale: f32) -> Self {
        Self { width, height, dpi_scale }
    }

    /// Pixels per point. It grows with `zoom` for as long as the layout fits.
    pub(super) fn scale(self, zoom: f32) -> f32 {
        let most = (self.width as f32 / MIN_LAYOUT.0).min(self.height as f32 / MIN_LAYOUT.1);
        // The scale rises on a large display, since the layout is too sparse much above 2000
        // points.
        let comfortable = (most / 1.35 * 2.0 - 0.5).floor() / 2.0;
        let usual = self.dpi_scale.max(comfortable).min(most);
        (usual * zoom).min(most).max(0.25)
    }
}
