//! Invariants of every peripheral, under random programs and inputs.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use super::*;
use crate::program::Program;
use crate::runtime::Save;
use crate::runtime::{Input, Session};
use crate::testing::{BUNDLED, any_input, any_number, intcode, present, seeded, session_on};

/// Pieces of the text protocols, so that a random stream gets past their first checks.
const PHRASES: &[&str] = &[
    "\n",
    "\n\n",
    "..#..\n",
    "#####\n",
    "..^..\n",
    ".X#\n",
    "#.@.#\n",
    "Main:\n",
    "Function A:\n",
    "Continuous video feed?\n",
    "Input instructions:\n",
    "Walking...\n",
    "Didn't make it across:\n",
    "== Hall ==\n",
    "== Attic ==\nDusty.\n",
    "Doors here lead:\n",
    "There are 2 exits:\n",
    "Items here:\n",
    "- north\n",
    "- east\n",
    "Command?\n",
    "What do you do?\n",
    "Your inventory:\n",
    "\x1b[2J",
    "\x1b[9;9H",
    "\x1b[38;5;",
    "é",
];

/// Intcode that reads and writes at random, and then halts or starts again.
fn any_program() -> impl Strategy<Value = Program> {
    let text = |phrase: &str| phrase.bytes().map(|byte| format!("104,{byte},")).collect::<String>();
    let pieces = move |(bits, numbers, phrases)| {
        let piece = prop_oneof![
            3 => Just("3,9000,".to_owned()),
            bits => (0..2).prop_map(|bit| format!("104,{bit},")),
            numbers => any_number().prop_map(|number| format!("104,{number},")),
            phrases => select(PHRASES).prop_map(text),
        ];
        prop_oneof![vec(piece.clone(), 0..5), vec(piece, 0..40)]
    };
    let start = select(&["", "3,9000,", "3,9000,3,9000,"][..]);
    let body = select(&[(9, 1, 0), (1, 9, 0), (0, 1, 20)][..]).prop_flat_map(pieces);
    (start, body, select(&["99", "1105,1,0"][..]))
        .prop_map(|(start, body, end)| intcode(&format!("{start}{}{end}", body.concat())))
}

fn assert_valid_and_drawable(session: &Session) {
    present(session);
    let loaded = Save::decode(&session.game().to_save().encode().unwrap()).unwrap();
    assert_eq!(loaded.device(), session.device());
}

proptest! {
    #![proptest_config(seeded(32))]

    #[test]
    fn any_output_and_any_input_leave_every_peripheral_valid_and_drawable(
        program in any_program(),
        inputs in vec(any_input(), 0..12),
    ) {
        for &kind in DeviceKind::ALL {
            let mut session = session_on(&program, kind);
            for input in &inputs {
                session.offer(input.clone());
                session.run(50, 5000);
            }
            assert_valid_and_drawable(&session);
        }
    }

}

proptest! {
    #![proptest_config(seeded(160))]

    #[test]
    fn a_refused_input_changes_nothing_and_a_taken_one_is_logged(
        index in 0..BUNDLED.len(),
        inputs in vec((any_input(), 0..60_000_u64), 0..30),
    ) {
        let (program, kind) = &BUNDLED[index];
        let mut session = session_on(program, *kind);
        for (input, work) in inputs {
            session.run(20, work);
            let before = session.game().to_save();
            session.offer(input.clone());
            let after = session.game().to_save();
            if after.log.len() == before.log.len() {
                prop_assert!(after.current == before.current, "{input:?}");
            } else {
                // Only what an adventure's shorthand expands to is logged.
                let is_expanded = session.device().typing_aid().is_some() && matches!(input, Input::Line(_));
                prop_assert!(is_expanded || after.log.last().unwrap().input == input, "{input:?}");
                prop_assert!(after.current.is_valid() && !session.said().contains("error:"));
            }
            session.said();
        }
    }
}

#[test]
fn every_bundled_program_is_recognised_by_its_behaviour() {
    for (program, kind) in BUNDLED.iter() {
        let verdict = Guess::new(&program.machine(), &Options::default()).finish();
        assert_eq!(verdict, (*kind).into(), "{}", program.name());
    }
}

#[test]
fn any_bundled_program_on_any_peripheral_stays_valid_and_drawable() {
    for (program, _) in BUNDLED.iter() {
        for &kind in DeviceKind::ALL {
            let mut session = session_on(program, kind);
            session.offer(Input::Autopilot(true));
            session.run(50, 30_000);
            assert_valid_and_drawable(&session);
        }
    }
}
