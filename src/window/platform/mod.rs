//! The real window, through macroquad: on a desktop, or in a browser's page.

mod atlas;
mod gpu;
#[cfg(not(target_family = "wasm"))]
mod native;
#[cfg(target_family = "wasm")]
mod page;
#[cfg(test)]
#[path = "page/keys.rs"]
mod page_keys;

#[cfg(not(target_family = "wasm"))]
pub(crate) use native::Error;
#[cfg(not(target_family = "wasm"))]
pub(super) use native::run;
#[cfg(target_family = "wasm")]
pub(crate) use page::Error;
#[cfg(target_family = "wasm")]
pub(super) use page::run;
