use proptest::prelude::*;
use serde_json::{Value, json};

use super::*;
use crate::device::console::Console;
use crate::device::{Input, Peripheral};
use crate::testing::{TestBus, intcode, seeded};

const SHED: &str = "== Shed ==\nDamp.\n\nThings of interest here:\n- old Rake\n- oil\n\n\
                    There are 2 exits:\n- north\n- d\n\nWhat do you do?\n";

/// A console after turns in each of which the player types a line and the program answers.
fn after(turns: &[(&str, &str)]) -> Console {
    let mut rig = TestBus::new(&intcode("99"));
    let (bus, mut console) = (&mut rig.bus(), Console::default());
    for (line, answer) in turns {
        console.on_input(&Input::Line(line.to_string()), bus).unwrap();
        for byte in answer.bytes() {
            console.on_output(i64::from(byte).into(), bus);
        }
        console.on_read(bus);
    }
    console
}

#[test]
fn case_spacing_and_abbreviations_are_normalised() {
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
        assert_eq!(shed.vocabulary().normalise(typed), sent);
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
    assert_eq!(shed.adventure.vocabulary().completions("d"), ["d", "drop "]);
    assert_eq!(shed.adventure.vocabulary().completions("take o"), ["take oil", "take old Rake"]);
    assert_eq!(shed.adventure.vocabulary().completions("use ra"), ["use old Rake"]);
    assert_eq!(yard.adventure.vocabulary().completions("take "), [""; 0]);
    assert_eq!(yard.adventure.vocabulary().completions("look oi"), ["look oil"]);
    assert_eq!(yard.adventure.vocabulary().completions("/go s"), ["/go Shed"]);
}

#[test]
fn a_link_is_one_way_until_it_is_walked_back() {
    let yard = "\x1b[1m== Yard ==\x1b[0m\n\nThere is 1 exit:\n- door\n";
    let there = after(&[("", SHED), ("n", yard)]).adventure.map;
    assert_eq!((there.rooms().len(), route::known_path(&there, |room| room == 0)), (2, None));
    let back = after(&[("", SHED), ("n", yard), ("door", SHED)]).adventure.map;
    assert_eq!(
        (back.rooms().len(), route::known_path(&back, |room| room == 1)),
        (2, Some(vec!["north".into()]))
    );
}

#[test]
fn a_walk_is_dropped_if_the_player_has_moved_since_it_was_planned() {
    let mut rig = TestBus::new(&intcode("99"));
    let bus = &mut rig.bus();
    let mut game = after(&[("", SHED)]).adventure;
    game.start_walking(&[WalkStep::Command("north".into())]).unwrap();
    assert_eq!(game.clone().next_command(bus).as_deref(), Some("north"));
    for line in ["== Yard ==", "There is 1 exit:", "- north"] {
        game.on_output_line(line, bus);
    }
    game.end_turn(bus);
    assert_eq!(game.next_command(bus), None);
}

#[test]
fn rooms_and_codes_stop_at_their_limits() {
    let room = |number| format!("== {number} ==\ncOde{number:08}\nThere is 1 exit:\n- on\n");
    let rooms: Vec<String> = (0..MAX_ROOMS + 9).map(room).collect();
    let game = after(&rooms.iter().map(|room| ("on", &**room)).collect::<Vec<_>>()).adventure;
    assert_eq!((game.map.rooms().len(), game.codes.len()), (MAX_ROOMS, MAX_CODES));
    assert!(game.is_valid() && game.map.here().is_none());
}

#[test]
fn a_state_that_names_a_room_off_the_map_is_invalid() {
    let is_valid = |state: Value| serde_json::from_value::<Adventure>(state).unwrap().is_valid();
    for (index, valid) in [(0, true), (1, false)] {
        let way = json!([{ "name": "up", "to": index }]);
        for state in [
            json!({ "map": { "rooms": [{ "name": "A" }], "here": index } }),
            json!({ "map": { "rooms": [{ "name": "A", "exits": way }] } }),
            json!({ "map": { "rooms": [{ "name": "A", "leaps": way }] } }),
            json!({ "map": { "rooms": [{ "name": "A", "ejects_to": index }] } }),
        ] {
            assert_eq!(is_valid(state.clone()), valid, "{state}");
        }
    }
    assert!(!is_valid(json!({ "reply": { "rooms": [{ "name": "A", "ejects_to": 0 }] } })));
    assert!(!is_valid(json!({ "walking_to": MAX_ROOMS })));
    assert!(!is_valid(json!({ "inventory": ["\u{1b}[2J"] })));
}

#[test]
fn a_line_in_a_saves_log_is_never_taken_for_shorthand() {
    let lines = ["undo", "take all", "again", "look rake"];
    let turns: Vec<_> = [("", SHED)].into_iter().chain(lines.map(|line| (line, "No.\n"))).collect();
    let text = after(&turns).transcript.text();
    assert!(text.ends_with("undo\nNo.\ntake all\nNo.\nagain\nNo.\nlook rake\nNo.\n"), "{text}");
}

#[test]
fn a_guessed_way_back_that_leads_elsewhere_ends_the_walk() {
    let room = |name: &str| format!("== {name} ==\n\nThere are 2 exits:\n- north\n- south\n");
    let mut game = after(&[("", &room("A")), ("n", &room("B")), ("n", &room("C"))]).adventure;
    let steps = Destination::Numbered(1).route(&game.map).unwrap();
    assert_eq!(steps, [1, 0].map(|to| WalkStep::Move { exit: "south".into(), to }));
    let mut rig = TestBus::new(&intcode("99"));
    let bus = &mut rig.bus();
    game.start_walking(&steps).unwrap();
    assert_eq!(game.next_command(bus).as_deref(), Some("south"));
    for line in room("Pit").lines() {
        game.on_output_line(line, bus);
    }
    game.end_turn(bus);
    assert_eq!(game.next_command(bus), None);
    assert_eq!(bus.output.notices, ["Stopped: that way did not lead to B."]);
}

#[test]
fn the_way_back_is_guessed_up_a_ladder_and_out_of_a_door() {
    let room = |name: &str, exit: &str| format!("== {name} ==\n\nThere is 1 exit:\n- {exit}\n");
    for (there, back) in [("ladder", "ladder"), ("down", "ladder"), ("vault", "leave")] {
        let map = after(&[("", &room("A", there)), (there, &room("B", back))]).adventure.map;
        let steps = Destination::Numbered(1).route(&map);
        assert_eq!(steps, Ok(vec![WalkStep::Move { exit: back.into(), to: 0 }]));
    }
}

#[test]
fn a_view_drops_a_refusal_that_a_save_holds_as_a_description() {
    // It answers every line with "No", once it has read to the end of it.
    let machine = intcode("3,99,1008,99,10,98,1006,98,0,104,78,104,111,104,10,1105,1,0").machine();
    let state = json!({ "appearances": { "rake": "No", "oil": "Thick." } });
    let mut game: Adventure = serde_json::from_value(state).unwrap();
    game.drop_stored_refusals(&machine);
    assert!(game.item_descriptions.keys().eq(["oil"]));
}

#[test]
fn a_mirrored_code_is_revealed_only_after_its_last_hint() {
    let mut game = after(&[("", SHED), ("look", "The mirror shows pbAAxxOOTTqd.\n")]).adventure;
    let mut knowledge = PlayerKnowledge::default();
    game.apply_knowledge(&knowledge);
    assert_eq!(game.list_codes(), "1. pbAAxxOOTTqd");
    knowledge.has_explained_codes = true;
    game.apply_knowledge(&knowledge);
    assert!(game.list_codes().contains("bpTTOOxxAAdq"));
}

#[test]
fn notes_and_hints_are_counted_and_compared() {
    let map = after(&[("", SHED)]).adventure.map;
    let (empty, mut full) = (PlayerKnowledge::default(), PlayerKnowledge::default());
    full.annotate_room(&map, RoomAnnotation::Note, "rake").unwrap();
    full.annotate_room(&map, RoomAnnotation::Nickname, "Hut").unwrap();
    full.raise_hints("coins", 2);
    assert_eq!((empty.count_notes_and_hints(), full.count_notes_and_hints()), (0, 4));
    assert!(full.has_notes_and_hints_of(&empty) && !empty.has_notes_and_hints_of(&full));

    let (mut reworded, mut hinted) = (full.clone(), full.clone());
    reworded.annotate_room(&map, RoomAnnotation::Note, "oil").unwrap();
    hinted.raise_hints("coins", 3);
    assert!(!reworded.has_notes_and_hints_of(&full));
    assert!(hinted.has_notes_and_hints_of(&full) && !full.has_notes_and_hints_of(&hinted));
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
        prop_assert!(after(&turns).adventure.is_valid());
    }
}
