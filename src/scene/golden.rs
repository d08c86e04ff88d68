//! Compares scenes with the pictures in `tests/golden`. `INTCADE_BLESS=1` writes them instead.

use std::path::Path;

use image::{Rgba, RgbaImage, imageops};

use super::{Viewer, export};
use crate::device::Device;
use crate::runtime::Session;
use crate::testing::bundled;

/// Platforms round sines and powers differently, which can move an edge by a pixel.
const MAX_DIFFERING_PIXELS: usize = 40;

/// A session of a bundled program that has been given `lines` and run for at most `ticks`.
pub(crate) fn played(name: &str, autopilot: bool, lines: &[&str], ticks: u64) -> Session {
    let mut session = bundled(name);
    session.play_through(autopilot, lines, ticks);
    session
}

pub(crate) fn assert_scene(name: &str, device: &Device) {
    assert_picture(name, &export::render(device, name, (720, 450), &mut Viewer::still()));
}

/// On a mismatch, writes expected, difference and actual side by side to the temporary folder.
pub(crate) fn assert_picture(name: &str, actual: &RgbaImage) {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("tests/golden/{name}.png"));
    if std::env::var_os("INTCADE_BLESS").is_some() {
        return actual.save(path).unwrap();
    }
    let expected = image::open(&path)
        .unwrap_or_else(|error| panic!("{}: {error}", path.display()))
        .into_rgba8();
    assert_eq!(expected.dimensions(), actual.dimensions());
    let difference = RgbaImage::from_fn(actual.width(), actual.height(), |x, y| {
        let differs =
            expected[(x, y)].0.iter().zip(actual[(x, y)].0).any(|(a, b)| a.abs_diff(b) > 2);
        Rgba([if differs { 255 } else { 0 }, 0, 0, 255])
    });
    let differing = difference.pixels().filter(|pixel| pixel[0] > 0).count();
    if differing > MAX_DIFFERING_PIXELS {
        let mut sheet = RgbaImage::new(3 * actual.width(), actual.height());
        for (place, picture) in (0..).zip([&expected, &difference, actual]) {
            imageops::replace(&mut sheet, picture, place * i64::from(actual.width()), 0);
        }
        let report =
            std::env::temp_dir().join(format!("intcade-golden-{}.png", name.replace('/', "-")));
        sheet.save(&report).unwrap();
        panic!("{differing} pixels of {name} differ: see {}", report.display());
    }
}
