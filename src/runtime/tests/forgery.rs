//! Saves that were edited and given a valid checksum must be refused or be harmless.

use std::cell::Cell;
use std::sync::LazyLock;

use ciborium::Value;
use proptest::collection::vec;
use proptest::sample::{Index, select};
use proptest::test_runner::TestRunner;

use super::*;
use crate::device::grid::Direction;
use crate::runtime::game::{SaveError, wrap};
use crate::testing::present;

/// The body of a save of each bundled program, early and late in its play.
static BODIES: LazyLock<Vec<Value>> = LazyLock::new(|| {
    let mut bodies = Vec::new();
    for mut game in (0..BUNDLED.len()).map(game_of) {
        for (input, stretch) in [
            (Input::Steer(Some(Direction::Right)), 30_000),
            (Input::Line("north".into()), 3000),
            (Input::Steer(None), 0),
            (Input::Autopilot(true), 500_000),
        ] {
            play_step(&mut game, &(vec![input], stretch), u64::MAX, &mut DeviceOutput::default());
            bodies.extend((stretch > 10_000).then(|| Value::serialized(&game.to_save()).unwrap()));
        }
    }
    bodies
});

#[derive(Clone, Debug)]
enum Edit {
    Number(i128),
    Shift(i128),
    Text(&'static str),
    Erase,
    Shorten,
    Lengthen,
}

#[rustfmt::skip]
const NUMBERS: &[i128] = &[
    i64::MIN as i128, -(1 << 39), -128, -1, 0, 1, 5, 127, 255, 65_535, u32::MAX as i128,
    1 << 39, (1 << 62) - 2, 1 << 63, i64::MAX as i128, u64::MAX as i128,
];

fn any_edit() -> impl Strategy<Value = Edit> {
    prop_oneof![
        8 => select(NUMBERS).prop_map(Edit::Number),
        2 => (-3..4_i128).prop_map(Edit::Shift),
        1 => select(&["", "é", "\n\x1b[2J", "running"][..]).prop_map(Edit::Text),
        1 => Just(Edit::Erase),
        1 => Just(Edit::Shorten),
        1 => Just(Edit::Lengthen),
    ]
}

/// Follows `path` down from `value`, and makes the edit at the first place that suits it.
fn forge(value: &mut Value, path: &[Index], edit: &Edit) {
    let Some((turn, rest)) = path.split_first() else { return };
    let stops_here = turn.index(1 << 20) % 2 == 0;
    match (&mut *value, edit) {
        (Value::Array(items), Edit::Shorten) if stops_here => {
            items.truncate(turn.index(items.len() + 1))
        }
        (Value::Array(items), Edit::Lengthen) if stops_here => items.extend_from_within(..),
        (Value::Array(_) | Value::Map(_), Edit::Erase) if stops_here => *value = Value::Null,
        (Value::Array(items), _) if !items.is_empty() => forge(turn.get_mut(items), rest, edit),
        (Value::Map(fields), _) if !fields.is_empty() => match turn.get_mut(fields) {
            (key @ Value::Map(_), _) if stops_here => forge(key, rest, edit),
            (_, field) => forge(field, rest, edit),
        },
        (Value::Bool(flag), _) => *flag = !*flag,
        (Value::Integer(number), Edit::Shift(by)) => *value = (i128::from(*number) + by).into(),
        (_, Edit::Number(number)) => *value = (*number).into(),
        (_, Edit::Text(text)) => *value = (*text).into(),
        _ => *value = Value::Null,
    }
}

fn field<'a>(value: &'a mut Value, names: &[&str]) -> &'a mut Value {
    names.iter().fold(value, |value, &name| {
        let mut fields = value.as_map_mut().unwrap().iter_mut();
        &mut fields.find(|(key, _)| key.as_text() == Some(name)).unwrap().1
    })
}

fn to_bytes(body: &Value) -> Vec<u8> {
    let mut bytes = Vec::new();
    ciborium::into_writer(body, &mut bytes).unwrap();
    bytes
}

/// Does what a player would with a save, and returns whether it was accepted.
fn play_if_accepted(body: &[u8], inputs: &[Input]) -> bool {
    let Ok(save) = Save::decode(&wrap(1, body)) else { return false };
    let mut session = Session::new(Game::resume(save).unwrap(), Store::in_memory());
    present(&session);
    for input in inputs {
        session.run(20, 20_000);
        session.offer(input.clone());
    }
    present(&session);
    session.command_within(TransportCommand::SecondChance, MAX_JOB_SLICES);
    for command in
        ["/map", "/go 1", "/codes", "/regs", "/back", "/step", "/undo", "/redo", "/undo 9"]
    {
        session.play_within(command, MAX_JOB_SLICES);
    }
    present(&session);
    true
}

/// Plays forged saves. Some must be accepted and some refused, or one of the two paths is untested.
fn assert_refused_or_harmless(forgeries: impl Strategy<Value = (usize, Vec<u8>)>) {
    const CASES: u32 = 160;
    let forgeries =
        forgeries.prop_filter("unchanged", |(index, forged)| *forged != to_bytes(&BODIES[*index]));
    let accepted = Cell::new(0);
    let outcome = TestRunner::new(seeded(CASES)).run(
        &(forgeries, vec(any_input(), 3)),
        |((_, forged), inputs)| {
            accepted.update(|count| count + u32::from(play_if_accepted(&forged, &inputs)));
            Ok(())
        },
    );
    outcome.unwrap();
    assert!((CASES / 10..CASES * 9 / 10).contains(&accepted.get()), "{accepted:?} got in");
}

#[test]
fn a_forged_value_is_refused_or_harmless() {
    let edits = vec((any::<[Index; 10]>(), any_edit()), 1..3);
    assert_refused_or_harmless((0..BODIES.len(), 0..4_usize, edits).prop_map(
        |(index, depth, edits)| {
            let mut body = BODIES[index].clone();
            let part = field(&mut body, &["current", "device"][..depth.min(2)]);
            edits.iter().for_each(|(path, edit)| forge(part, path, edit));
            (index, to_bytes(&body))
        },
    ));
}

#[test]
fn a_forged_byte_is_refused_or_harmless() {
    assert_refused_or_harmless((0..BODIES.len(), any::<(Index, u8)>()).prop_map(
        |(index, (place, byte))| {
            let mut bytes = to_bytes(&BODIES[index]);
            *place.get_mut(&mut bytes) = byte;
            (index, bytes)
        },
    ));
}

proptest! {
    #![proptest_config(seeded(128))]

    #[test]
    fn arbitrary_bytes_are_no_save_in_an_envelope_or_out_of_one(bytes: Vec<u8>) {
        prop_assert!(Save::decode(&bytes).is_err());
        prop_assert!(Save::decode(&wrap(1, &bytes)).is_err());
    }
}

#[test]
fn a_list_that_claims_to_be_vast_is_refused_before_room_is_made_for_it() {
    const LIST_WITH_A_64_BIT_LENGTH: u8 = 0x9b;
    let start = to_bytes(&Value::Map(vec![("log".into(), Value::Null)]));
    for length in [1 << 36, u64::MAX >> 1] {
        let body = [&start[..start.len() - 1], &[LIST_WITH_A_64_BIT_LENGTH], &length.to_be_bytes()];
        assert!(matches!(Save::decode(&wrap(1, &body.concat())), Err(SaveError::Damaged(_))));
    }
}

#[test]
fn a_history_that_does_not_lead_to_the_present_is_not_replayed() {
    let mut session = bundled("factorial");
    play(&mut session, &["5", "/restart", "6"]);
    let mut save = session.game().to_save();
    save.log[0].input = Input::Line("five".into());
    let mut session = Session::new(Game::resume(save).unwrap(), Store::in_memory());
    assert!(play(&mut session, &["/undo"]).contains("cannot be replayed"));
    assert_eq!(session.summary().readouts["outputs"][0], 720);
}

#[test]
fn the_bodies_are_accepted_until_they_are_forged() {
    assert_eq!(BODIES.len(), 2 * BUNDLED.len());
    assert!(BODIES.iter().all(|body| Save::decode(&wrap(1, &to_bytes(body))).is_ok()));
}

/// The numbers in `value`; of a list, only those in its first and last items.
fn numbers_in(value: &mut Value) -> Vec<&mut Value> {
    match value {
        Value::Integer(_) => vec![value],
        Value::Array(items) => match &mut items[..] {
            [first, .., last] => [first, last].into_iter().flat_map(numbers_in).collect(),
            few => few.iter_mut().flat_map(numbers_in).collect(),
        },
        Value::Map(entries) => {
            let wanted =
                entries.iter_mut().enumerate().filter(|(at, (key, _))| *at == 0 || key.is_text());
            wanted.flat_map(|(_, (key, value))| [key, value]).flat_map(numbers_in).collect()
        }
        _ => Vec::new(),
    }
}

#[test]
#[ignore = "takes minutes: run it after changing what a peripheral keeps"]
fn each_number_in_a_peripheral_can_be_forged_to_each_edge() {
    const DEVICE: &[&str] = &["current", "device"];
    let inputs =
        [Input::Steer(Some(Direction::Left)), Input::Line("east".into()), Input::Autopilot(true)];
    let mut failures = Vec::new();
    for (index, body) in BODIES.iter().enumerate() {
        for place in 0..numbers_in(field(&mut body.clone(), DEVICE)).len() {
            for &number in NUMBERS {
                let mut body = body.clone();
                *numbers_in(field(&mut body, DEVICE))[place] = number.into();
                if std::panic::catch_unwind(|| play_if_accepted(&to_bytes(&body), &inputs)).is_err()
                {
                    failures.push((BUNDLED[index / 2].0.name(), place, number));
                }
            }
        }
    }
    assert_eq!(failures, []);
}
