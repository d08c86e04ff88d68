//! The sounds, and what plays them.

mod mixer;
#[cfg_attr(target_family = "wasm", path = "page.rs")]
#[cfg_attr(not(target_family = "wasm"), path = "native/mod.rs")]
mod speaker;

pub(super) use speaker::Speaker;

use super::shell::MAX_VOLUME;

/// The gain is quadratic, so that the volume steps sound even.
fn gain(volume: u8) -> f32 {
    (f32::from(volume) / f32::from(MAX_VOLUME)).powi(2)
}
