use super::*;
use crate::scene::golden::{assert_scene, played};

#[test]
fn it_matches_its_golden_picture() {
    assert_scene("amps", &played("amplifiers", true, &[], 508).view_of_device());
}

#[test]
fn signals_past_64_bits_keep_their_proportions() {
    let [quarter, whole] = ["25", "100"].map(|lead| format!("{lead}{:040}", 0).parse().unwrap());
    assert_eq!(ratio(&quarter, &whole), 0.25);
}
