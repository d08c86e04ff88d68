use proptest::prelude::*;
use serde_json::{Value, json};

use super::*;
use crate::device::Peripheral;
use crate::device::console::Console;
use crate::testing::{Rig, intcode, seeded};

const SHED: &str = "== Shed ==\nDamp.\n\nThings of interest here:\n- old Rake\n- oil\n\n\
                    There are 2 exits:\n- north\n- d\n\nWhat do you do?\n";

/// A console after turns in each of which the player types a line and the program answers.
fn after(turns: &[(&str, &str)]) -> Console {
    let mut rig = Rig::new(&intcode("99"));
    let (bus, mut console) = (&mut rig.bus(), Console::default());
    for (line, answer) in turns {
        console.type_line(line, bus).unwrap();
        answer.bytes().for_each(|byte| _ = console.on_output(i64::from(byte).into(), bus));
        console.on_read(bus);
    }
    console
}

#[test]
fn careless_typing_is_tidied() {
    let shed = after(&[("", SHED)]).adventure;
    for (typed, sent) in [
        ("  N \r", "north"),
        ("Go  n", "north"),
        ("s", "south"),
        ("d", "d"),
        ("I", "inv"),
        ("l", "look"),
        ("x OLD  rake", "look old Rake"),
        ("take e", "take e"),
        ("", ""),
    ] {
        assert_eq!(shed.tidy(typed), sent);
    }
}

#[test]
fn typing_is_left_alone_until_a_room_is_shown() {
    let console = after(&[("", "== Name? ==\n"), (" N  x", "")]);
    assert!(console.transcript.text().ends_with("\n N  x\n"));
}

#[test]
fn completion_offers_verbs_exits_and_things_seen() {
    let yard = "== Yard ==\n\nThere is 1 exit:\n- door\n";
    let (shed, yard) = (after(&[("", SHED)]), after(&[("", SHED), ("n", yard)]));
    assert_eq!(shed.completions("d"), ["d", "drop "]);
    assert_eq!(shed.completions("take o"), ["take oil", "take old Rake"]);
    assert_eq!(shed.completions("use ra"), ["use old Rake"]);
    assert_eq!(yard.completions("take "), [""; 0]);
    assert_eq!(yard.completions("look oi"), ["look oil"]);
    assert_eq!(yard.completions("/go s"), ["/go Shed"]);
}

#[test]
fn a_link_is_one_way_until_it_is_walked_back() {
    let yard = "\x1b[1m== Yard ==\x1b[0m\n\nThere is 1 exit:\n- door\n";
    let there = after(&[("", SHED), ("n", yard)]).adventure.map;
    assert_eq!((there.rooms().len(), there.route(|room| room == 0)), (2, None));
    let back = after(&[("", SHED), ("n", yard), ("door", SHED)]).adventure.map;
    assert_eq!((back.rooms().len(), back.route(|room| room == 1)), (2, Some(vec!["north".into()])));
}

#[test]
fn a_walk_is_dropped_if_the_player_has_moved_since_it_was_planned() {
    let mut rig = Rig::new(&intcode("99"));
    let bus = &mut rig.bus();
    let mut game = after(&[("", SHED)]).adventure;
    game.start_walking(&["north".into()]).unwrap();
    assert_eq!(game.clone().next_command(bus).as_deref(), Some("north"));
    ["== Yard ==", "There is 1 exit:", "- north"].iter().for_each(|line| game.hear(line, bus));
    game.end_turn(bus);
    assert_eq!(game.next_command(bus), None);
}

#[test]
fn endless_rooms_and_codes_fill_the_map_and_no_more() {
    let room = |number| format!("== {number} ==\ncOde{number:08}\nThere is 1 exit:\n- on\n");
    let rooms: Vec<String> = (0..MOST_ROOMS + 9).map(room).collect();
    let game = after(&rooms.iter().map(|room| ("on", &**room)).collect::<Vec<_>>()).adventure;
    assert_eq!((game.map.rooms().len(), game.codes.len()), (MOST_ROOMS, MOST_CODES));
    assert!(game.is_sound() && game.map.here().is_none());
}

#[test]
fn a_state_that_names_a_room_off_the_map_is_unsound() {
    let is_sound = |state: Value| serde_json::from_value::<Adventure>(state).unwrap().is_sound();
    for (index, sound) in [(0, true), (1, false)] {
        let way = json!([{ "name": "up", "to": index }]);
        for state in [
            json!({ "map": { "rooms": [{ "name": "A" }], "here": index } }),
            json!({ "map": { "rooms": [{ "name": "A" }] }, "walking_to": index }),
            json!({ "map": { "rooms": [{ "name": "A", "exits": way }] } }),
            json!({ "map": { "rooms": [{ "name": "A", "leaps": way }] } }),
            json!({ "map": { "rooms": [{ "name": "A", "ejects_to": index }] } }),
        ] {
            assert_eq!(is_sound(state.clone()), sound, "{state}");
        }
    }
    assert!(!is_sound(json!({ "reply": { "rooms": [{ "name": "A", "ejects_to": 0 }] } })));
    assert!(!is_sound(json!({ "inventory": ["\u{1b}[2J"] })));
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn any_conversation_leaves_a_state_that_a_save_accepts(
        turns in prop::collection::vec((
            "[ab]|go a|take b|\\PC{0,99}",
            "((== [AB] ==|- [ab]|- \\PC{0,50}|Items here:|Doors here lead:|Your inventory:|é{0,150}|.{0,9})\n){0,40}",
        ), 0..12),
    ) {
        let turns: Vec<_> = turns.iter().map(|(line, answer)| (&**line, &**answer)).collect();
        prop_assert!(after(&turns).adventure.is_sound());
    }
}
