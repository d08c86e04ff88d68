//! Every screen on a phone, upright and sideways.

use super::Player;
use crate::program::bundled;
use crate::runtime::{Status, TransportCommand};
use crate::scene::golden::assert_picture;
use crate::scene::paint::{Canvas, MIN_TARGET, Rect, rasterise, rect};
use crate::scene::{Click, Toggle};
use crate::window::action::{Action, GameAction};
use crate::window::event::{Chord, Event, Key};
use crate::window::surface::Surface;

pub(super) const UPRIGHT: (u32, u32) = (360, 640);
pub(super) const SIDEWAYS: (u32, u32) = (640, 320);

impl Player {
    pub(super) fn on_a_phone((width, height): (u32, u32)) -> Self {
        let mut player = Self::new();
        player.app.shell.surface = Surface::new(width, height, 1.0);
        player.app.shell.is_touch = true;
        player
    }

    pub(super) fn frames(&mut self, count: u32) {
        for _ in 0..count {
            self.frame();
            self.app.draw();
        }
    }

    /// Opens a program and closes its rules, without waiting for it to stop.
    pub(super) fn begin(&mut self, target: &str) {
        self.app.act(Action::Launch { target: target.into(), afresh: true });
        self.until_current();
        self.app.play.as_mut().unwrap().dismiss_rules(&mut self.app.shell);
        self.frames(20);
    }
}

/// Calls `check` on each screen, with its name.
fn visit_every_screen(size: (u32, u32), mut check: impl FnMut(&str, &mut Player)) {
    let mut player = Player::on_a_phone(size);
    player.app.act(Action::Toggle(Toggle::MOTION));
    let mut show = |name: &str, player: &mut Player| {
        player.frames(2);
        if !["notice", "debugger"].contains(&name) {
            player.app.shell.toasts.hide();
        }
        check(name, player);
    };
    player.app.draw();
    until_app!(player, |app| !app.launcher.is_animating());
    show("launcher", &mut player);

    player.app.act(Action::Launch { target: "springdroid".into(), afresh: false });
    player.until_current();
    player.frames(20);
    show("rules", &mut player);
    player.type_text("NOT A J\nNOT ");
    show("springdroid", &mut player);
    player.app.act(GameAction::Panel.into());
    show("panel", &mut player);

    for name in ["bricks", "maze", "scaffold", "amplifiers", "beam", "network", "factorial"] {
        player.begin(name);
        show(name, &mut player);
    }
    player.app.act(GameAction::Debugger.into());
    show("debugger", &mut player);
    player.begin("ant");
    player.app.act(GameAction::Pause.into());
    show("paused", &mut player);
    player.begin("banner");
    player.app.act(TransportCommand::SkipToEnd.into());
    until!(player, |view| view.status.has_ended());
    show("letters", &mut player);

    player.begin("lighthouse");
    player.type_text("take torch\nnorth\n");
    player.until_text("postcard");
    show("adventure", &mut player);
    player.app.act(GameAction::Map.into());
    show("map", &mut player);
    player.app.act(GameAction::Map.into());
    player.click_on(|click| matches!(click, Click::Offer(_)));
    show("thing", &mut player);
    player.type_text("/hint\n/hint\n/hint\n");
    player.frames(60);
    show("hint", &mut player);
    player.press(Key::Escape);
    player.type_text("/help\n");
    player.until_current();
    show("reply", &mut player);
    player.type_text("/save before the climb\n");
    player.until_toast("Saved");
    show("notice", &mut player);
    for (name, action) in [("menu", Action::Menu), ("help", Action::Help), ("saves", Action::Saves)]
    {
        player.app.act(action);
        player.frames(6);
        show(name, &mut player);
    }
    player.app.act(Action::Launch { target: "brikcs".into(), afresh: false });
    player.frames(6);
    show("error", &mut player);

    player.begin("lighthouse");
    player.app.handle(Event::Pasted(include_str!("../../../tests/scripts/lighthouse.txt").into()));
    until!(player, |view| view.status.has_ended());
    show("won", &mut player);
    player.begin("canyon");
    player.press(Key::Up);
    player.frames(200);
    show("canyon", &mut player);
    player.down(Chord::bare(Key::Left));
    until!(player, |view| view.status.has_ended());
    show("game-over", &mut player);

    player.open(&player.write_file("fault.txt", b"1101,1,1,0,77"));
    until!(player, |view| matches!(view.status, Status::Fault(_)));
    show("fault", &mut player);
    for name in ["dials", "diagnostics"] {
        let (mut player, _) = Player::with_input(name);
        player.app.shell.surface = Surface::new(size.0, size.1, 1.0);
        player.app.shell.is_touch = true;
        player.app.act(Action::Toggle(Toggle::MOTION));
        show(name, &mut player);
        if name == "dials" {
            player.app.act(GameAction::Panel.into());
            show("answers", &mut player);
        }
    }
}

#[test]
fn each_screen_matches_its_golden_picture() {
    for (way, size) in [("upright", UPRIGHT), ("sideways", SIDEWAYS)] {
        visit_every_screen(size, |name, player| {
            assert_picture(&format!("{way}/{name}"), &rasterise(&player.app.draw()));
        });
    }
}

/// The buttons of the top layer. Words of a story, cells of a picture, lines of a script or of codes,
/// and scroll bars are left out.
fn buttons(player: &Player, canvas: &Canvas) -> Vec<(Rect, Action)> {
    let is_in_picture = |area: Rect| {
        player.app.play.as_ref().map(|play| play.viewer()).is_some_and(|viewer| {
            let pictures = [viewer.reader.area, viewer.viewport.area];
            pictures.iter().any(|picture| picture.inset(-8.0).contains(area.centre()))
        })
    };
    let is_button = |(area, action): &&(Rect, Action)| match action {
        Action::DragScrollBar(_) | Action::Key(Key::PageUp | Key::PageDown) | Action::Nothing => {
            false
        }
        Action::Game(GameAction::PressScene(Some(Click::Copy(_)))) => false,
        Action::Game(GameAction::PressScene(Some(Click::Input(_)))) => {
            player.app.targets.labelled().any(|(_, (key, _))| key == area)
        }
        Action::Game(GameAction::PressScene(_)) => !is_in_picture(*area),
        _ => true,
    };
    let targets = player.app.targets.top_down().take_while(|(area, _)| *area != canvas.area());
    targets.filter(is_button).filter(|(area, _)| !area.is_empty()).cloned().collect()
}

#[test]
fn each_button_is_large_enough_for_a_finger_and_no_text_is_cut_short() {
    let mut faults = Vec::new();
    for size in [UPRIGHT, SIDEWAYS] {
        visit_every_screen(size, |name, player| {
            let canvas = player.app.draw();
            // A list that scrolls may show only the top of its last button.
            let is_cut = |area: Rect| {
                ["launcher", "panel", "answers"].contains(&name)
                    && area.bottom() > canvas.area().bottom() - 12.0
            };
            for (area, action) in buttons(player, &canvas) {
                if area.w < MIN_TARGET - 0.1 || area.h < MIN_TARGET - 0.1 && !is_cut(area) {
                    faults.push(format!("{name} at {size:?}: {action:?} has {area:?}"));
                }
            }
            // A save's row has more readouts than any screen has room for.
            for (text, _) in canvas.texts.iter().filter(|(_, is_cut)| *is_cut && name != "saves") {
                faults.push(format!("{name} at {size:?}: {text:?} is cut short"));
            }
        });
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn nothing_speaks_of_keys_or_clicks_to_a_finger() {
    let words =
        ["ctrl+", "alt+", "esc ", "enter", "click", "wheel", "mouse", "arrow key", "←", "↑"];
    let mut faults = std::collections::BTreeSet::new();
    let mut check = |name: &str, player: &mut Player| {
        let texts = player.app.draw().texts.into_iter().map(|(text, _)| text);
        for text in texts.chain(player.app.summary.messages.clone()) {
            let has_f_key = (1..=12).any(|number| text.contains(&format!("F{number}")));
            if has_f_key || words.iter().any(|word| text.to_lowercase().contains(word)) {
                faults.insert(format!("{name}: {text}"));
            }
        }
    };
    visit_every_screen(UPRIGHT, &mut check);
    let mut player = Player::on_a_phone(UPRIGHT);
    for program in bundled::ALL {
        player.begin(program.name);
        let levels =
            player.view().levels.as_ref().map(|it| Vec::from_iter(it.levels.all().take(4)));
        for level in levels.unwrap_or(vec![0]) {
            if level > 0 {
                player.app.act(crate::runtime::HistoryCommand::Level(level).into());
                player.frames(10);
            }
            for action in [
                GameAction::Panel.into(),
                Action::Help,
                Action::AllActions,
                GameAction::Panel.into(),
            ] {
                player.app.act(action);
                check(program.name, &mut player);
            }
        }
    }
    assert!(faults.is_empty(), "{}", Vec::from_iter(faults).join("\n"));
}

#[test]
fn above_a_keyboard_the_line_and_the_newest_text_are_in_view() {
    for ((width, height), visible) in [(UPRIGHT, 330.0), (SIDEWAYS, 140.0)] {
        let mut player = Player::on_a_phone((width, height));
        player.begin("lighthouse");
        player.app.shell.surface.safe_area.h = visible;
        player.type_text("take torch\n");
        player.until_text("Taken");
        player.frames(2);
        let line = player.app.summary.field.as_ref().unwrap().area;
        let text = player.app.play.as_ref().unwrap().viewer().reader.area;
        assert!(line.bottom() <= visible && text.bottom() <= line.y && text.h >= 66.0, "{text:?}");
        assert_eq!(player.hotspot(|click| *click == Click::NextPage), None);
    }
}

#[test]
fn the_debugger_gives_way_to_a_notice_and_the_keys_stay_with_the_game() {
    let mut player = Player::playing("factorial");
    player.press(Key::F(4));
    player.app.shell.surface = Surface::new(UPRIGHT.0, UPRIGHT.1, 1.0);
    player.until_toast("The debugger needs a window of 800 by 450");
    player.type_text("5\n");
    player.until_text("120");
}

#[test]
fn all_is_drawn_inside_the_safe_area() {
    let safe = rect(40.0, 10.0, 640.0, 320.0);
    let mut player = Player::on_a_phone((720, 350));
    player.app.shell.surface.safe_area = safe;
    player.begin("lighthouse");
    for action in [Action::Nothing, Action::Menu, Action::Launcher] {
        player.app.act(action);
        assert!(player.app.draw().quads().iter().all(|quad| quad.area.overlap(safe) == quad.area));
    }
}

#[test]
fn the_layout_goes_by_the_size_in_points_and_its_text_is_never_shrunk() {
    for (width, height, density, is_small) in [
        (1080, 1920, 3.0, true),
        (945, 400, 2.625, true),
        (932, 430, 1.0, true),
        (790, 900, 1.0, true),
        (880, 550, 1.1, false),
        (1366, 700, 1.5, false),
    ] {
        let surface = Surface::new(width, height, density);
        assert_eq!(surface.is_small(), is_small, "{surface:?}");
        assert!(!is_small || surface.scale(1.0) == density, "{surface:?}");
    }
}

#[test]
fn larger_text_enlarges_the_story_and_says_how_far_the_rest_has_grown() {
    let mut player = Player::on_a_phone(UPRIGHT);
    (0..8).for_each(|_| player.app.act(Action::TextSize(1)));
    let shell = &player.app.shell;
    assert_eq!((f32::from(shell.text_size()) * shell.scale()).round(), 32.0);
    assert_eq!(
        shell.toasts.text(),
        "Text size 200% in a game's text. Buttons and menus stop at 113%."
    );
}
