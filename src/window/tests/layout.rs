//! What the screens draw round a game, at the smallest size of the layout.

use super::Player;
use crate::program::bundled;
use crate::runtime::{Status, TransportCommand};
use crate::scene::paint::Rect;
use crate::scene::{self, briefing};
use crate::window::action::{Action, GameAction};
use crate::window::event::Key;
use crate::window::keys;

fn controls(player: &mut Player) -> Vec<(Rect, Action)> {
    player.app.draw();
    let is_control = |action: &Action| {
        !matches!(action, Action::Nothing | Action::Game(GameAction::PressScene(None)))
    };
    let whole = |area: &Rect| area.w == 800.0 && area.h == 500.0;
    let targets = player.app.targets.top_down().take_while(|(area, _)| !whole(area));
    targets.filter(|(_, action)| is_control(action)).cloned().collect()
}

#[track_caller]
fn assert_notice_covers_no_control(player: &mut Player, screen: &str) {
    player.app.shell.toasts = Default::default();
    let before = player.app.draw().quads().len();
    let controls = controls(player);
    player.app.shell.toasts.notice("Saved.");
    let area = player.app.draw().quads()[before].area;
    assert!(area.w > 300.0 && area.h > 30.0, "{screen}: {area:?}");
    for (control, action) in controls {
        assert!(control.overlap(area).is_empty(), "{screen}: {action:?}");
    }
}

#[test]
fn a_notice_covers_no_control_on_any_screen() {
    let mut player = Player::new();
    (0..20).for_each(|_| player.frame());
    assert_notice_covers_no_control(&mut player, "the launcher");
    for program in bundled::ALL {
        player.app.act(Action::Launch { target: program.name.into(), afresh: true });
        player.until_current();
        (0..20).for_each(|_| player.frame());
        assert_notice_covers_no_control(&mut player, program.name);
    }
    for action in [Action::Menu, Action::AllActions, Action::Saves, Action::Help] {
        player.app.act(action.clone());
        assert_notice_covers_no_control(&mut player, &format!("{action:?}"));
    }
}

#[test]
fn a_long_notice_can_be_read_whole() {
    let mut player = Player::playing("hello");
    player.app.shell.toasts.problem("word ".repeat(100));
    player.click(Action::ShowLastNotice);
    assert_eq!(player.app.overlays.len(), 1);
}

#[test]
fn the_teletypes_buttons_stay_where_they_are_when_one_is_pressed() {
    let (mut player, _) = Player::with_input("diagnostics");
    let is_button = |click: &scene::Click| matches!(click, scene::Click::Input(_));
    let before = player.hotspot(is_button).unwrap();
    player.click_on(is_button);
    until!(player, |view| view.status == Status::Halted);
    assert_eq!(player.hotspot(is_button), Some(before));
}

#[test]
fn only_the_debugger_gives_an_adventure_playback_buttons() {
    let mut player = Player::playing("lighthouse");
    let buttons =
        [GameAction::Pause.into(), TransportCommand::Tick.into(), TransportCommand::Faster.into()];
    assert_eq!(buttons.each_ref().map(|it| player.place_of(it).is_some()), [false; 3]);
    player.press(Key::F(4));
    assert_eq!(buttons.each_ref().map(|it| player.place_of(it).is_some()), [true; 3]);
}

#[test]
fn no_text_names_the_second_key_of_an_action() {
    let second_keys = keys::bindings().filter_map(|it| it.key.and(it.short_key));
    let names: Vec<_> = second_keys.map(|key| key.to_string()).filter(|it| it.len() > 1).collect();
    for program in bundled::ALL {
        let device = scene::golden::played(program.name, false, &[], 50).view_of_device();
        let hint = scene::of(&device).hint().unwrap_or_default();
        // Completion is not an action, and Tab is its only key.
        let text = format!("{} {} {hint}", briefing::rules(&device).text, program.controls)
            .replace("Tab completes", "");
        assert!(!names.iter().any(|name| text.contains(name)), "{text}");
    }
}
