//! The real window, through macroquad: on a desktop, or in a browser's page.

mod gpu;
#[cfg(not(target_family = "wasm"))]
mod native;
#[cfg(target_family = "wasm")]
mod page;
mod texture_atlas;
// This is compiled here too, so that its tests run on a desktop.
#[cfg(test)]
#[path = "page/browser_keyboard.rs"]
mod browser_keyboard;

#[cfg(not(target_family = "wasm"))]
pub(crate) use native::WindowError;
#[cfg(not(target_family = "wasm"))]
pub(super) use native::run;
#[cfg(target_family = "wasm")]
pub(crate) use page::WindowError;
#[cfg(target_family = "wasm")]
pub(super) use page::run;
