use crate::scene::golden::{assert_picture, assert_scene, played};
use crate::scene::{Viewer, export};

#[test]
fn it_matches_its_golden_picture() {
    assert_scene("hull", &played("ant", false, &[], 700).view_of_device());
}

#[test]
fn a_panel_half_painted_matches_its_golden_picture() {
    let device = played("ant", false, &[], 9).view_of_device();
    let viewer = &mut Viewer { phase: 0.3, ..Viewer::still() };
    assert_picture("hull-spray", &export::render(&device, "hull", (720, 450), viewer));
}

#[test]
fn finished_letters_match_their_golden_picture() {
    assert_scene("hull-letters", &played("banner", false, &[], 9999).view_of_device());
}
