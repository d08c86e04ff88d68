//! The repair droid, played through the binary.

mod common;

use common::Sandbox;
use serde_json::json;

/// Source for a maze drawn with `#`, `.`, the start `S` and the oxygen `O`.
fn maze(rows: &[&str]) -> Sandbox {
    let (width, cells) = (rows[0].len(), rows.concat());
    let replies: Vec<&str> = cells
        .chars()
        .map(|mark| {
            if mark == '#' {
                "0"
            } else if mark == 'O' {
                "2"
            } else {
                "1"
            }
        })
        .collect();
    let source = format!(
        "again: IN way
        JZ way, #off
        ADD #strides - 1, way, stride
        ADD [stride: 0], here, ahead
        ADD #map, ahead, cell
        ADD [cell: 0], #0, reply
        OUT reply
        JZ reply, #again
        ADD ahead, #0, here
        JZ #0, #again
        off: HALT
        way: DATA 0
        ahead: DATA 0
        reply: DATA 0
        here: DATA {start}
        strides: DATA -{width}, {width}, -1, 1
        map: DATA {map}",
        start = cells.find('S').unwrap(),
        map = replies.join(", "),
    );
    Sandbox::new().with("maze.ints", source)
}

const RING: [&str; 5] = ["#######", "#S..O.#", "#.###.#", "#.....#", "#######"];

#[test]
fn the_autopilot_maps_a_maze_and_the_oxygen_fills_it() {
    let report = maze(&RING).intcade("run maze.ints --auto --json").exits(0).report();
    assert_eq!((&report["device"], &report["status"]), (&json!("droid"), &json!("finished")));
    assert_eq!(report["readouts"], json!({ "distance": 3, "fill_minutes": 6 }));
}

#[test]
fn a_player_moves_by_letter_or_number_and_sees_only_what_was_touched() {
    let ran = maze(&RING).pipe("run maze.ints", "n E\n4, 2\n").exits(3);
    assert_eq!(ran.text(), "#\nS.D\n  #\n");
}

#[test]
fn the_distance_shrinks_when_a_short_cut_is_found() {
    let distance = |moves| maze(&RING).play("maze.ints", moves).readouts()["distance"].take();
    assert_eq!(distance("ss\n"), json!(null));
    assert_eq!(distance("sseeeennw\n"), 9);
    assert_eq!(distance("sseeeennwww\n"), 3);
}

#[test]
fn the_autopilot_takes_over_from_wherever_the_player_is() {
    let ran = maze(&RING).play("maze.ints", "sseeeennw\n/auto\n").exits(0);
    assert_eq!(ran.readouts(), json!({ "distance": 3, "fill_minutes": 6 }));
}

#[test]
fn a_move_that_would_halt_the_program_is_not_sent() {
    maze(&RING).play("maze.ints", "0\n").says("1, 2, 3 or 4, not 0");
    maze(&RING).play("maze.ints", "nx\n").says("not 'x'");
}

#[test]
fn a_program_that_echoes_until_zero_is_not_a_droid() {
    let sandbox = Sandbox::new().with("p", "3,20,1006,20,10,4,20,1105,1,0,99");
    assert_eq!(sandbox.intcade("info p --json").report()["device"], "numbers");
}

#[test]
fn a_maze_must_have_one_oxygen_system() {
    maze(&["####", "#S.#", "####"]).intcade("run maze.ints --auto").exits(1).says("no oxygen");
    maze(&["#####", "#OSO#", "#####"])
        .intcade("run maze.ints --auto")
        .exits(1)
        .says("second oxygen");
}

#[test]
fn a_broken_protocol_or_a_maze_with_no_end_is_named() {
    for (program, words) in [
        ("3,9,104,1,1105,1,0", "limit of"),
        ("3,13,107,2,13,13,4,13,1105,1,0", "1024 by 1024"),
        ("3,9,104,3,99", "wrote 3"),
        ("104,1,99", "no move to answer"),
        ("3,9,99", "halted without answering"),
        ("3,9,3,9,99", "another move"),
    ] {
        Sandbox::new()
            .with("p", program)
            .intcade("run p --device droid --auto")
            .exits(1)
            .says(words);
    }
}

#[test]
fn a_wall_that_opens_is_named() {
    let sandbox = Sandbox::new().with("p", "3,9,104,0,3,9,104,1,99");
    sandbox.play("p --device droid", "nn\n").exits(1).says("the maze changed");
}

#[test]
fn the_bundled_maze_saved_half_explored_goes_on_to_the_same_end() {
    let sandbox = Sandbox::new();
    sandbox.intcade("run maze --auto --max-steps 150000 --save half").exits(4);
    let resumed = sandbox.intcade("run half --auto --json").exits(0).report();
    assert_eq!(resumed, sandbox.intcade("run maze --auto --json").report());
    assert_eq!(resumed["readouts"], json!({ "distance": 384, "fill_minutes": 456 }));
}
