use crate::device::{Device, DeviceKind};
use crate::scene::golden::{assert_scene, played};
use crate::scene::paint::{Canvas, Theme};
use crate::scene::{self, Viewer};

#[test]
fn it_matches_its_golden_pictures() {
    assert_scene("arcade", &played("bricks", true, &[], 400).view_of_device());
    assert_scene("arcade-canyon", &played("canyon", true, &[], 390).view_of_device());
}

#[test]
fn a_screen_that_is_still_being_drawn_has_tiles_of_the_usual_size() {
    let largest_sprite = |device: &Device| {
        let mut canvas = Canvas::new(800, 500, 1.0, Theme::USUAL);
        let area = canvas.area();
        scene::draw(device, &mut canvas, area, &mut Viewer::still());
        let walls = canvas.quads().iter().filter(|quad| quad.sprite.is_some());
        walls.map(|quad| quad.area.w).fold(0.0, f32::max)
    };
    let mut session = crate::testing::session_on(
        &crate::testing::intcode("104,0,104,0,104,1,104,1,104,1,104,1,1105,1,12"),
        DeviceKind::Arcade,
    );
    session.run(1, 10_000);
    assert_eq!(session.device().picture().matches('#').count(), 2);
    assert!(largest_sprite(session.device()) < 40.0);
}
