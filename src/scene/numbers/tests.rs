use crate::scene::golden::{assert_scene, played};

#[test]
fn it_matches_its_golden_picture() {
    assert_scene("numbers", &played("factorial", false, &["30"], 99).view_of_device());
}
