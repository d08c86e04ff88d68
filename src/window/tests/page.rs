//! What a page is told of the screen, for its address, its text field and a screen reader.

use super::Player;
use crate::scene::Toggle;
use crate::window::action::Action;
use crate::window::event::Key;
use crate::window::platform::page_state::{PageState, SpokenText};

fn state(player: &mut Player) -> PageState {
    player.app.draw();
    PageState::of(&player.app)
}

fn activate(player: &mut Player, label: &str) {
    let index = state(player).controls.iter().position(|(name, _)| name == label).unwrap();
    player.app.activate(index, label);
}

#[test]
fn the_address_and_the_title_follow_the_screen_and_wait_while_a_game_opens() {
    let mut player = Player::new();
    let place = |player: &mut Player| {
        let PageState { target, title, .. } = state(player);
        (target.map(|it| it.display().to_string()), title)
    };
    player.app.act(Action::Launch { target: "canyon".into(), afresh: false });
    assert_eq!(place(&mut player), (None, "Intcade".into()));
    player.until_current();
    player.app.act(Action::Launch { target: "missing.txt".into(), afresh: false });
    player.frames(3);
    assert_eq!(place(&mut player), (Some("canyon".into()), "Canyon - Intcade".into()));
    player.app.act(Action::Launcher);
    assert_eq!(place(&mut player), (Some(String::new()), "Intcade".into()));
}

#[test]
fn each_line_of_a_story_is_said_once_and_an_undo_says_where_the_player_is() {
    let (mut player, mut spoken) = (Player::playing("lighthouse"), SpokenText::default());
    let mut after = |line: &str| {
        player.type_text(line);
        let mut said = String::new();
        for _ in 0..60 {
            player.frame();
            said.extend(spoken.take_new(&player.app));
        }
        said
    };
    assert!(after("").contains("== Relief Tender =="));
    let said = after("take torch, north\n");
    let counts =
        ["Relief Tender", "Taken.", "== Landing Stage =="].map(|it| said.matches(it).count());
    assert_eq!(counts, [0, 1, 1], "{said}");
    assert_eq!(after(""), "");
    assert!(after("/undo\n").starts_with("Taken."));
}

#[test]
fn a_reader_gets_the_chosen_entry_the_notice_and_only_the_top_controls() {
    let mut player = Player::new();
    player.press(Key::Right);
    assert!(state(&mut player).selection.starts_with("Farthing Light. A text adventure"));
    activate(&mut player, "Factorial");
    player.until_current();
    assert!(state(&mut player).messages.contains("reads and prints whole numbers"));
    activate(&mut player, "Menu");
    player.press(Key::Down);
    player.app.shell.toasts.notice("Saved.");
    let PageState { selection, notice, controls, .. } = state(&mut player);
    assert!(selection.starts_with("Restart") && notice == "Saved.", "{selection}");
    assert!(controls.iter().all(|(label, _)| label != "Menu"), "{controls:?}");
}

#[test]
fn the_field_has_the_text_before_the_cursor_and_tab_is_taken_only_to_complete() {
    let mut player = Player::playing("lighthouse");
    assert!(!state(&mut player).takes_tab);
    player.type_text("take");
    player.press(Key::Left);
    let PageState { field, takes_tab, .. } = state(&mut player);
    let field = field.unwrap();
    assert!(takes_tab && field.area[2] > 300);
    assert_eq!((&*field.label, &*field.text, field.layer), ("Input line", "tak", 0));
    player.app.act(Action::Help);
    assert_eq!(state(&mut player).field, None);
}

#[test]
fn a_wish_for_little_motion_holds_until_the_player_chooses() {
    let mut player = Player::playing("bricks");
    player.app.shell.reduces_motion = true;
    let effects = |player: &mut Player| {
        player.app.draw();
        [Toggle::MOTION, Toggle::PARTICLES]
            .map(|it| player.app.play.as_ref().unwrap().viewer().is_on(it))
    };
    assert_eq!(effects(&mut player), [false, false]);
    player.app.act(Action::Toggle(Toggle::MOTION));
    assert_eq!(effects(&mut player), [true, false]);
}
