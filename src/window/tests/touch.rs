//! Fingers on a phone's screen, held for as long as real ones are.

use super::Player;
use super::small_screens::{SIDEWAYS, UPRIGHT};
use crate::device::Device;
use crate::runtime::{HistoryCommand, Status, TransportCommand};
use crate::scene::paint::{Point, point};
use crate::scene::{Click, Toggle};
use crate::window::action::{Action, GameAction};
use crate::window::app::TouchPhase::{Cancel, Down, Move, Up};
use crate::window::shell::Request;

impl Player {
    /// Moves a finger through `path`, with a few frames at each point, and lifts it.
    fn stroke(&mut self, path: &[Point]) {
        for (index, &at) in path.iter().enumerate() {
            self.app.touch(1, if index == 0 { Down } else { Move }, at);
            self.frames(5);
        }
        self.app.touch(1, Up, path[path.len() - 1]);
        self.frames(30);
    }

    #[track_caller]
    pub(super) fn place_of_label(&mut self, label: &str) -> Point {
        self.app.draw();
        let found = self.app.targets.labelled().rfind(|(name, _)| *name == label);
        found.unwrap_or_else(|| panic!("nothing is called {label}\n{}", self.state())).1.0.centre()
    }

    #[track_caller]
    fn tap(&mut self, label: &str) {
        let at = self.place_of_label(label);
        self.stroke(&[at]);
    }

    fn copied(&self) -> Option<&str> {
        self.app.shell.requests.iter().rev().find_map(|request| match request {
            Request::Copy(text) => Some(&**text),
            _ => None,
        })
    }
}

fn playing(size: (u32, u32), target: &str) -> Player {
    let mut player = Player::on_a_phone(size);
    player.begin(target);
    player
}

fn in_the_story() -> Player {
    let mut player = playing(UPRIGHT, "lighthouse");
    player.type_text("take torch\nnorth\n");
    player.until_text("postcard");
    player.frames(2);
    player
}

#[test]
fn a_tap_survives_a_slip_and_a_swipe_scrolls_the_shelf_and_opens_nothing() {
    let mut player = Player::on_a_phone(UPRIGHT);
    let card = player.place_of_label("Maze");
    player.stroke(&[card, card - point(0.0, 40.0), card - point(0.0, 100.0)]);
    assert!(player.app.play.is_none());
    let moved = player.place_of_label("Maze");
    assert!(moved.y <= card.y - 100.0, "{moved:?}");
    player.stroke(&[moved, moved + point(6.0, 8.0)]);
    assert_eq!(player.view().program.name(), "maze");
}

#[test]
fn a_quick_swipe_glides_on_unless_motion_is_off() {
    let distance = |has_motion: bool| {
        let mut player = Player::on_a_phone(UPRIGHT);
        player.app.shell.reduces_motion = !has_motion;
        let before = player.place_of_label("Scaffold");
        player.app.touch(1, Down, before);
        for step in 1..=4_u8 {
            player.app.touch(1, Move, before - point(0.0, 15.0 * f32::from(step)));
            player.frames(1);
        }
        player.app.touch(1, Up, before);
        player.frames(90);
        before.y - player.place_of_label("Scaffold").y
    };
    assert_eq!(distance(false), 60.0);
    assert!(distance(true) > 150.0);
}

#[test]
fn a_cancelled_touch_is_no_tap() {
    let mut player = Player::on_a_phone(UPRIGHT);
    let menu = player.place_of_label("Menu");
    player.app.touch(1, Down, menu);
    player.app.touch(1, Cancel, menu);
    assert!(player.app.overlays.is_empty());
}

#[test]
fn a_tap_just_beside_a_word_follows_it() {
    let mut player = in_the_story();
    let south = player.place_of_label("south");
    player.stroke(&[south + point(0.0, 19.0)]);
    until!(player, |view| view.span.position == 3);
}

#[test]
fn a_swipe_scrolls_the_story_and_a_long_press_selects_from_a_word_on() {
    let mut player = in_the_story();
    let word = player.place_of_label("chair");
    player.stroke(&[word, word + point(0.0, 70.0)]);
    let moved = player.place_of_label("chair");
    assert!(moved.y > word.y + 40.0 && player.app.play.as_ref().unwrap().viewer().offer.is_none());

    player.stroke(&[moved; 8]);
    player.tap("Copy");
    assert_eq!(player.copied(), Some("chair"));
    player.stroke(&[[moved; 8].as_slice(), &[moved + point(-30.0, 22.0); 2]].concat());
    player.tap("Copy");
    assert!(player.copied().unwrap().starts_with("chair facing the dock"), "{:?}", player.copied());
}

#[test]
fn a_pinch_zooms_a_picture_by_as_much_as_the_fingers_spread() {
    let mut player = playing(UPRIGHT, "beam");
    player.app.act(Action::Toggle(Toggle::MOTION));
    let cell = |player: &mut Player| {
        player.app.draw();
        player.app.targets.top_down().find_map(|(_, action)| match action {
            Action::Game(GameAction::PressScene(Some(Click::Cell(lens)))) => Some(lens.cell),
            _ => None,
        })
    };
    let before = cell(&mut player).unwrap();
    player.app.touch(1, Down, point(150.0, 300.0));
    player.app.touch(2, Down, point(200.0, 300.0));
    player.app.touch(2, Move, point(250.0, 300.0));
    player.app.touch(1, Up, point(150.0, 300.0));
    player.app.touch(2, Up, point(250.0, 300.0));
    assert_eq!(cell(&mut player), Some(2.0 * before));
    player.tap("Fit");
    assert!(player.app.play.as_ref().unwrap().viewer().viewport.is_fitted());
}

#[test]
fn one_finger_steers_from_under_the_screen_while_another_hurries() {
    for (size, under) in [(UPRIGHT, point(70.0, 480.0)), (SIDEWAYS, point(110.0, 300.0))] {
        let mut player = playing(size, "bricks");
        until!(player, |view| view.status == Status::Waiting);
        let state = |player: &Player| match &player.view().device {
            Device::Arcade(game) => (game.pose.paddle.unwrap().x, game.assist.is_hurrying),
            _ => unreachable!(),
        };
        let (start, _) = state(&player);
        player.app.touch(1, Down, under);
        let hurry = player.place_of_label("Hurry");
        player.app.touch(2, Down, hurry);
        player.frames(150);
        assert!(matches!(state(&player), (x, true) if x < start - 3), "{:?}", state(&player));
        player.app.touch(2, Up, hurry);
        player.frames(5);
        assert!(!state(&player).1);
    }
}

#[test]
fn taps_alone_solve_the_first_lessons() {
    let (spring, scaffold) = (["NOT", "A", "J", "RUN"], ["A", "Go"]);
    for (name, labels) in
        [("springdroid", &spring[..]), ("scaffold", &scaffold), ("maze", &["Right"])]
    {
        let mut player = Player::on_a_phone(UPRIGHT);
        player.open(name);
        player.frames(60);
        let stretches = player.app.targets.top_down().filter(|(area, action)| {
            name == "scaffold"
                && area.bottom() < 360.0
                && matches!(action, Action::Game(GameAction::PressScene(Some(_))))
        });
        for at in Vec::from_iter(stretches.map(|(area, _)| area.centre())) {
            player.stroke(&[at]);
        }
        labels.iter().for_each(|label| player.tap(label));
        until!(player, |view| view.device.situation().cost.is_some());
    }
}

#[test]
fn restart_does_not_stand_beside_the_arrows() {
    let mut player = playing(UPRIGHT, "amplifiers");
    until!(player, |view| view.status.has_ended());
    player.place_of_label("Right");
    assert_eq!(player.place_of(&HistoryCommand::Restart.into()), None);
}

#[test]
fn the_letters_are_copied_and_the_game_waits_behind_its_panel() {
    let mut player = playing(UPRIGHT, "banner");
    player.tap("Panel");
    let ticks = player.view().ticks;
    player.frames(60);
    assert_eq!(player.view().ticks, ticks);
    player.tap("Game");
    player.app.act(TransportCommand::SkipToEnd.into());
    until!(player, |view| view.status.has_ended());
    player.tap("Copy");
    assert_eq!(player.copied(), Some("INTCADE"));
}

#[test]
fn a_swipe_scrolls_a_menu_and_the_rules_without_choosing_or_closing() {
    let mut player = Player::on_a_phone(SIDEWAYS);
    player.app.act(Action::Launch { target: "springdroid".into(), afresh: false });
    player.until_current();
    let first_line =
        |player: &mut Player| player.app.draw().quads().iter().map(|it| it.area.y).sum::<f32>();
    player.frames(30);
    let before = first_line(&mut player);
    player.stroke(&[point(300.0, 200.0), point(300.0, 120.0)]);
    assert_ne!(first_line(&mut player), before);
    player.tap("Begin");
    player.tap("Menu");
    player.stroke(&[point(300.0, 290.0), point(300.0, 200.0), point(300.0, 60.0)]);
    player.tap("Launcher");
    assert!(player.app.play.is_none());
}
