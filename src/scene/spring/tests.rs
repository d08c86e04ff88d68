use crate::scene::golden::{assert_scene, played};
use crate::scene::of;

#[test]
fn a_fall_matches_its_golden_picture() {
    let lines = ["NOT A J", "NOT C T", "OR T J", "WALK", "AND D X"];
    assert_scene("spring", &played("springdroid", false, &lines, 99).view_of_device());
}

#[test]
fn a_win_at_the_first_try_shows_holes_and_matches_its_golden_picture() {
    let lines = ["OR A J", "AND B J", "AND C J", "NOT J J", "AND D J", "WALK"];
    assert_scene("spring-across", &played("springdroid", false, &lines, 99).view_of_device());
}

#[test]
fn a_bad_line_is_rejected_before_it_is_sent() {
    let device = played("springdroid", false, &["NOT E J"], 99).view_of_device();
    let why_invalid = |line| of(&device).why_invalid(line);
    assert_eq!(why_invalid("and d a").unwrap(), "the third word is T or J");
    assert!(why_invalid("walk").unwrap().contains("need RUN"));
    assert_eq!(
        ["run", "or i t", "1", "+1 not a t", "new", ""].map(why_invalid),
        [const { None }; 6]
    );
}
