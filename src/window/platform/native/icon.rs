//! The window's icon, at the three sizes that miniquad wants.

use image::imageops::{self, FilterType};
use macroquad::miniquad::conf::Icon;

use crate::scene::hardware::LOGO;

pub(super) fn icon() -> Icon {
    Icon { small: scaled(16), medium: scaled(32), big: scaled(64) }
}

fn scaled<const BYTES: usize>(side: u32) -> [u8; BYTES] {
    let pixels = imageops::resize(&LOGO.pixels, side, side, FilterType::Nearest);
    pixels.into_raw().try_into().unwrap_or([0; BYTES])
}
