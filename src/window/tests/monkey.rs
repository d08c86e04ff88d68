//! Random keys, clicks and sizes on every screen.

use proptest::prelude::*;
use proptest::sample::select;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;

use super::Player;
use crate::program::bundled;
use crate::scene::paint::point;
use crate::testing::seeded;
use crate::window::action::Action;
use crate::window::app::Surface;
use crate::window::event::{Chord, Event, Key};

const EVENTS_A_PROGRAM: usize = 300;

fn event() -> impl Strategy<Value = Event> {
    use Key::*;
    let named =
        [Up, Down, Left, Right, Home, End, PageUp, PageDown, Enter, Escape, Tab, Backspace, Delete];
    let letter = || select("wasdtlcfzyrp0=-. /19,é".chars().collect::<Vec<_>>());
    // F10 and F12 are left out only because drawing their pictures is slow.
    let key = prop_oneof![4 => select(named.to_vec()), 2 => (1..10_u8).prop_map(F), 2 => letter().prop_map(Char)];
    let place = || (-20.0..1300.0_f32, -20.0..820.0_f32).prop_map(|(x, y)| point(x, y));
    let rarely = || proptest::bool::weighted(0.15);
    let chord = (key.clone(), rarely(), rarely()).prop_map(|(key, ctrl, alt)| Chord {
        key,
        ctrl,
        alt,
        shift: false,
    });
    prop_oneof![
        8 => (chord, rarely()).prop_map(|(chord, repeat)| Event::Key { chord, repeat }),
        3 => key.prop_map(Event::KeyUp),
        4 => letter().prop_map(|character| Event::Text { character, repeat: false }),
        3 => place().prop_map(Event::Press),
        3 => place().prop_map(Event::Move),
        3 => Just(Event::Release),
        2 => (-40.0..40.0_f32).prop_map(Event::Wheel),
        1 => "[a-z0-9 \n\u{1b}]{0,12}".prop_map(Event::Pasted),
    ]
}

#[test]
fn every_screen_survives_and_draws_only_real_numbers() {
    let mut runner = TestRunner::new(seeded(1));
    let size =
        prop_oneof![3 => Just((800, 500)), 3 => Just((1280, 800)), 1 => (1..3000_u32, 1..2000_u32)];
    let mut player = Player::playing("hello");
    for program in bundled::ALL {
        player.app.act(Action::Launch { target: program.name.into(), afresh: true });
        for count in 0..EVENTS_A_PROGRAM {
            if count % 30 == 0 {
                let (width, height) = size.new_tree(&mut runner).unwrap().current();
                player.app.surface = Surface::new(width, height, 1.0);
            }
            match event().new_tree(&mut runner).unwrap().current() {
                // In the file browser this would go wandering from the root of the disk.
                Event::Text { character: '/', .. } if !player.app.overlays.is_empty() => {}
                event => player.app.handle(event),
            }
            player.app.update();
            if count % 4 == 0 {
                let canvas = player.app.draw();
                let sizes = canvas
                    .quads()
                    .iter()
                    .map(|quad| quad.area.right() + quad.area.bottom() + quad.angle);
                assert!(sizes.sum::<f32>().is_finite(), "in {}", program.name);
            }
            let fault = player.app.play.as_ref().map(|play| format!("{:?}", play.view.status));
            assert!(
                !fault.is_some_and(|fault| fault.contains("a bug in Intcade")),
                "in {}",
                program.name
            );
        }
    }
}

#[test]
fn every_game_is_drawn_in_a_window_of_any_absurd_size_with_the_debugger_or_without() {
    let mut player = Player::playing("hello");
    for program in bundled::ALL {
        player.app.act(Action::Launch { target: program.name.into(), afresh: true });
        player.until(|view| view.steps > 0);
        for _ in 0..2 {
            for (width, height) in
                [(0, 0), (1, 1), (3, 700), (1200, 2), (40, 700), (700, 40), (150, 150)]
            {
                player.app.surface = Surface::new(width, height, 1.0);
                assert!(player.app.draw().quads().len() < 100_000, "in {}", program.name);
            }
            player.press(Key::F(4));
        }
    }
}
