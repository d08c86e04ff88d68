//! Random keys, clicks and sizes on every screen. A seed always gives the same run, and
//! `PROPTEST_RNG_SEED` chooses another seed.

use std::path::Path;

use proptest::prelude::*;
use proptest::sample::select;
use proptest::strategy::ValueTree;
use proptest::test_runner::{Config, RngSeed, TestRunner};

use super::Player;
use super::levels::ROUTINE;
use crate::program::bundled;
use crate::runtime::{Command, Status};
use crate::scene::paint::point;
use crate::testing::seeded;
use crate::window::action::Action;
use crate::window::app::TouchPhase;
use crate::window::event::{Chord, Event, Key};
use crate::window::overlay::FileChooser;
use crate::window::surface::Surface;

const EVENTS_PER_PROGRAM: usize = 300;
const VISITS_PER_SCREEN: usize = 3;
const EVENTS_PER_VISIT: usize = 40;

fn event() -> impl Strategy<Value = Event> {
    use Key::*;
    let named =
        [Up, Down, Left, Right, Home, End, PageUp, PageDown, Enter, Escape, Tab, Backspace, Delete];
    let letter = || select("wasdtlcfzyrpbgijnouv0=-. /129,:;[]é".chars().collect::<Vec<_>>());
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

struct Monkey(TestRunner);

impl Monkey {
    fn new() -> Self {
        let mut config = seeded(1);
        if let seed @ RngSeed::Fixed(_) = Config::default().rng_seed {
            config.rng_seed = seed;
        }
        println!("PROPTEST_RNG_SEED={}", config.rng_seed);
        Self(TestRunner::new(config))
    }

    fn pick<S: Strategy>(&mut self, strategy: S) -> S::Value {
        strategy.new_tree(&mut self.0).unwrap().current()
    }

    fn resize(&mut self, player: &mut Player) {
        let (width, height) = self.pick(
            prop_oneof![3 => Just((800, 500)), 3 => Just((1280, 800)), 2 => Just((360, 640)), 2 => Just((640, 320)), 1 => (1..3000_u32, 1..2000_u32)],
        );
        player.app.shell.surface = Surface::new(width, height, 1.0);
    }

    fn send_event(&mut self, player: &mut Player) {
        self.touch(player);
        match self.pick(event()) {
            event if !is_choosing_a_file(player) => player.app.handle(event),
            // Other events could browse the real disk and open any file on it.
            event @ (Event::Text { character: 'a'..='z', .. } | Event::Wheel(_)) => {
                player.app.handle(event)
            }
            _ => player.app.act(Action::Close),
        }
    }

    /// Fingers come and go in any order, since a browser may lose an event.
    fn touch(&mut self, player: &mut Player) {
        let phases = [TouchPhase::Down, TouchPhase::Move, TouchPhase::Up, TouchPhase::Cancel];
        let (finger, phase) = (self.pick(0..3_u32), self.pick(select(phases.to_vec())));
        let at = point(self.pick(-20.0..660.0_f32), self.pick(-20.0..660.0_f32));
        player.app.shell.is_touch = finger > 0;
        if !is_choosing_a_file(player) {
            player.app.touch(finger, phase, at);
        }
    }

    /// A click at random would seldom hit anything small.
    fn click_something(&mut self, player: &mut Player) {
        if !is_choosing_a_file(player) {
            player.app.draw();
            let places = player.app.targets.top_down().map(|(area, _)| area.centre());
            let at = self.pick(select(Vec::from_iter(places)));
            player.click_at(at);
        }
    }
}

fn is_choosing_a_file(player: &Player) -> bool {
    player.app.overlays.last().is_some_and(|top| top.is::<FileChooser>())
}

fn assert_quads_are_finite(player: &mut Player, name: &str) {
    let canvas = player.app.draw();
    let sizes =
        canvas.quads().iter().map(|quad| quad.area.right() + quad.area.bottom() + quad.angle);
    assert!(sizes.sum::<f32>().is_finite() && canvas.quads().len() < 100_000, "in {name}");
}

fn check_absurd_sizes(player: &mut Player, name: &str) {
    for (width, height) in [(0, 0), (1, 1), (3, 700), (1200, 2), (40, 700), (700, 40), (150, 150)] {
        player.app.shell.surface = Surface::new(width, height, 1.0);
        assert_quads_are_finite(player, name);
    }
}

#[test]
fn every_game_survives_random_events_and_draws_finite_quads() {
    let (mut monkey, mut player) = (Monkey::new(), Player::playing("hello"));
    for program in bundled::ALL {
        player.app.act(Action::Launch { target: program.name.into(), afresh: true });
        player.until_current();
        for count in 0..EVENTS_PER_PROGRAM {
            if count % 30 == 0 {
                monkey.resize(&mut player);
            }
            monkey.send_event(&mut player);
            player.frame();
            if count % 4 == 0 {
                assert_quads_are_finite(&mut player, program.name);
            }
        }
    }
}

#[test]
fn the_same_seed_draws_the_same_frames() {
    let run = |target| {
        let (mut monkey, mut player) = (Monkey::new(), Player::playing(target));
        player.press(Key::F(2));
        let frame = |_| {
            monkey.send_event(&mut player);
            player.frame();
            let canvas = player.app.draw();
            Vec::from_iter(canvas.quads().iter().map(|quad| (quad.area, quad.top)))
        };
        Vec::from_iter((0..100).map(frame))
    };
    for target in ["bricks", "lighthouse"] {
        let first_difference = run(target).into_iter().zip(run(target)).position(|(a, b)| a != b);
        assert_eq!(first_difference, None, "in {target}");
    }
}

#[test]
#[should_panic(expected = "the engine panicked")]
fn a_panic_in_the_engine_fails_the_test() {
    let mut player = Player::playing("factorial");
    player.app.shell.send(Command::Panic);
    player.frame();
}

#[test]
#[should_panic(expected = "expected: |view| view.paused")]
fn a_wait_that_fails_quotes_its_condition() {
    until!(Player::playing("factorial"), |view| view.paused);
}

type OpenScreen = fn() -> Player;

/// The screens that random keys seldom reach, or leave at once.
const SCREENS: [(&str, OpenScreen); 10] = [
    ("the shelf", || {
        let mut player = Player::new();
        let [input, _] = ["diagnostics", "dials"].map(|name| player.add_input(name));
        player.app.act(Action::OpenFolder(Path::new(&input).parent().unwrap().into()));
        until_app!(player, |app| app.launcher.contents().is_some());
        player
    }),
    ("a briefing", || {
        let mut player = Player::new();
        player.app.act(Action::Launch { target: "maze".into(), afresh: true });
        until!(player, |view| view.status == Status::Waiting);
        player
    }),
    ("a solved level", || {
        let mut player = Player::playing("scaffold");
        player.app.handle(Event::Pasted(ROUTINE.into()));
        until!(player, |view| view.status == Status::Halted);
        player
    }),
    ("the dials' answers", || Player::with_input("dials").0),
    ("a puzzle's help", || {
        let (mut player, _) = Player::with_input("diagnostics");
        player.press(Key::F(1));
        player
    }),
    ("the saves", || {
        let mut player = Player::playing("factorial");
        player.type_text("/save one\n5\n/save two\n");
        player.until_current();
        player.app.act(Action::Saves);
        player.press(Key::Down);
        player
    }),
    ("the debugger on source", Player::debugging),
    ("the debugger on Synacor", || debugging("lighthouse")),
    ("the debugger on many machines", || debugging("amplifiers")),
    ("a hint", || {
        let mut player = Player::playing("lighthouse");
        player.type_text("take all\n/hint\n");
        player.until_current();
        player
    }),
];

fn debugging(target: &str) -> Player {
    let mut player = Player::playing(target);
    player.press(Key::F(4));
    until_inspection!(player, |inspection| !inspection.code.is_empty()
        && !inspection.cells.is_empty());
    player
}

#[test]
fn every_other_screen_survives_random_events() {
    let mut monkey = Monkey::new();
    for (name, open) in SCREENS {
        for visit in 0..VISITS_PER_SCREEN {
            let mut player = open();
            if visit == 0 {
                check_absurd_sizes(&mut player, name);
            }
            for count in 0..EVENTS_PER_VISIT {
                if count % 10 == 0 {
                    monkey.resize(&mut player);
                }
                assert_quads_are_finite(&mut player, name);
                if count % 4 == 1 {
                    monkey.click_something(&mut player);
                } else {
                    monkey.send_event(&mut player);
                }
                player.frame();
            }
        }
    }
}

#[test]
fn every_game_is_drawn_in_a_window_of_any_absurd_size_with_the_debugger_or_without() {
    let mut player = Player::playing("hello");
    for program in bundled::ALL {
        player.app.act(Action::Launch { target: program.name.into(), afresh: true });
        player.until_current();
        until!(player, |view| view.steps > 0);
        for _ in 0..2 {
            check_absurd_sizes(&mut player, program.name);
            player.press(Key::F(4));
        }
    }
}
