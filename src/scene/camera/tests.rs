use crate::scene::golden::{assert_scene, played};

#[test]
fn the_scaffold_matches_its_golden_picture() {
    assert_scene("camera", &played("scaffold", true, &[], 130).view_of_device());
}

#[test]
fn a_partly_written_routine_matches_its_golden_picture() {
    let session = played("scaffold", false, &["A,B", "L,8,R,8,R,4", "L,6,L,6,L,4,L,4"], 99);
    assert_scene("camera-route", &session.view_of_device());
}

#[test]
fn other_frames_match_their_golden_picture() {
    assert_scene("camera-life", &played("life", false, &[], 12).view_of_device());
}
