//! The real window, through macroquad: on a desktop, or in a browser's page.

mod gpu;
#[cfg(not(target_family = "wasm"))]
mod native;
#[cfg(target_family = "wasm")]
mod page;
mod texture_atlas;
// These are compiled here too, so that their tests run on a desktop.
#[cfg(test)]
#[path = "page/browser_keyboard.rs"]
mod browser_keyboard;
#[cfg(test)]
#[path = "page/page_state.rs"]
pub(super) mod page_state;

#[cfg(not(target_family = "wasm"))]
pub(crate) use native::WindowError;
#[cfg(not(target_family = "wasm"))]
pub(super) use native::run;
#[cfg(target_family = "wasm")]
pub(crate) use page::WindowError;
#[cfg(target_family = "wasm")]
pub(super) use page::run;
