use crate::scene::golden::{assert_scene, played};

#[test]
fn it_matches_its_golden_pictures() {
    assert_scene("arcade", &played("bricks", true, &[], 400).view_of_device());
    assert_scene("arcade-canyon", &played("canyon", true, &[], 390).view_of_device());
}
