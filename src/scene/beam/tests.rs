use crate::scene::golden::{assert_scene, played};

#[test]
fn the_survey_matches_its_golden_picture() {
    assert_scene("beam", &played("beam", false, &[], 140).view_of_device());
}

#[test]
fn the_ship_placed_by_the_player_matches_its_golden_picture() {
    let session = played("beam", false, &["ship 440 600"], 10_000);
    assert_scene("beam-in-hand", &session.view_of_device());
}

#[test]
fn the_fitted_ship_matches_its_golden_picture() {
    assert_scene("beam-ship", &played("beam", true, &[], 10_000).view_of_device());
}
