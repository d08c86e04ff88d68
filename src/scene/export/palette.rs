//! Quantises a frame to a GIF's 256 colours.
//!
//! The gif crate's quantiser shifts even the commonest colours, differently in each frame, which
//! makes pixel art flicker. This keeps those exact and rounds only the rare ones.

use std::cmp::Reverse;

use image::{Rgba, RgbaImage};
use rustc_hash::{FxHashMap, FxHashSet};

/// The 256th entry is for transparency.
const MAX_COLOURS: usize = 255;
const KEPT_EXACT: usize = 128;

pub(super) fn quantise(picture: &mut RgbaImage) {
    let mut counts: FxHashMap<Rgba<u8>, u32> = FxHashMap::default();
    picture
        .pixels()
        .filter(|pixel| pixel[3] > 0)
        .for_each(|&pixel| *counts.entry(pixel).or_default() += 1);
    if counts.len() <= MAX_COLOURS {
        return;
    }
    let mut colours: Vec<Rgba<u8>> = counts.keys().copied().collect();
    colours.sort_unstable_by_key(|colour| (Reverse(counts[colour]), colour.0));
    let (common, rare) = colours.split_at(KEPT_EXACT);
    // Colour space is cut into the smallest cubes that fit the palette. Each cube gets its
    // commonest colour.
    let representatives = |coarseness: u8| {
        let mut cubes = FxHashSet::default();
        let firsts = rare
            .iter()
            .filter(|colour| cubes.insert(colour.0.map(|channel| channel >> coarseness)));
        Some(firsts.collect::<Vec<_>>()).filter(|firsts| firsts.len() <= MAX_COLOURS - KEPT_EXACT)
    };
    let palette: Vec<&Rgba<u8>> =
        common.iter().chain((1..8).find_map(representatives).unwrap_or_default()).collect();
    let mut nearest: FxHashMap<Rgba<u8>, Rgba<u8>> = FxHashMap::default();
    for pixel in picture.pixels_mut().filter(|pixel| pixel[3] > 0) {
        *pixel = *nearest.entry(*pixel).or_insert_with_key(|colour| {
            let distance = |other: &&&Rgba<u8>| {
                (0..3).map(|at| u32::from(other[at].abs_diff(colour[at])).pow(2)).sum::<u32>()
            };
            palette.iter().min_by_key(distance).map_or(*colour, |&&nearest| nearest)
        });
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_common_colour_stays_exact_among_thousands_of_rare_ones() {
        let orange = Rgba([255, 179, 71, 255]);
        let mut picture = RgbaImage::from_fn(64, 64, |x, y| {
            if y == 0 { orange } else { Rgba([4 * x as u8, 4 * y as u8, 70, 255]) }
        });
        quantise(&mut picture);
        assert_eq!(picture[(9, 0)], orange);
        assert!(picture.pixels().collect::<FxHashSet<_>>().len() <= MAX_COLOURS);
    }
}
