//! The camera, played through the binary.

mod common;

use common::{Sandbox, printing};
use serde_json::json;

const ROUTINE: &str = "A,B,C,B,A,B,B,A,C\nL,8,R,8,R,4\nL,6,L,6,L,4,L,4\nL,6,R,4,R,4\n";
/// The sum of the numbers of the scaffold's places.
const DUST: u64 = 55226;

fn device_of(program: String) -> serde_json::Value {
    Sandbox::new().with("p", program).intcade("info p --json").report()["device"].take()
}

#[test]
fn a_rectangle_of_scaffold_marks_is_for_the_camera_and_other_text_is_not() {
    assert_eq!(device_of(printing("#.#\n.^.\n\n", "99")), "camera");
    assert_eq!(device_of(printing("#.#\n.^..\n\n", "99")), "console");
    assert_eq!(device_of(printing("####\n#Hi#\n####\n\n", "99")), "console");
}

#[test]
fn a_typed_routine_sweeps_the_scaffold() {
    let readouts = Sandbox::new().play("scaffold", &format!("{ROUTINE}n\n")).exits(0).readouts();
    assert_eq!(readouts, json!({ "alignment": 1635, "dust": DUST, "frames": 2 }));
}

#[test]
fn a_piped_routine_may_be_loosely_typed() {
    let ran = Sandbox::new()
        .pipe("run scaffold", "abcbabbac\r\nl8 r8 r4\r\nL6L6L4L4\nl,6, r,4, r,4\nNo\n");
    assert!(ran.exits(0).text().contains(&format!("dust: {DUST}")));
}

#[test]
fn the_feed_has_a_frame_for_each_turn_and_step() {
    let (turns, steps) = (3 * 3 + 4 * 4 + 2 * 3, 3 * 20 + 4 * 20 + 2 * 14);
    let readouts = Sandbox::new().play("scaffold", &format!("{ROUTINE}y\n")).readouts();
    assert_eq!(readouts["frames"], 2 + turns + steps);
}

#[test]
fn the_autopilot_takes_over_from_anywhere() {
    let beginnings = ["", "A,B,C,B,A,B,B,A,C\nL,8,R,8,R,4\n", "C,C\nR,1\n", "A\nR,9\nL\nL\nn\n"];
    for typed in beginnings {
        let ran = Sandbox::new().play("scaffold", &format!("{typed}/auto\n")).exits(0);
        assert_eq!(ran.readouts()["dust"], DUST, "after {typed:?}");
    }
}

#[test]
fn the_autopilot_gives_up_on_a_scaffold_in_two_parts() {
    let sandbox = Sandbox::new().with("p", printing(">#.#\n....\n\nMain:\n", "3,0,99"));
    sandbox.intcade("run p --auto").exits(3).says("found no way");
}

#[test]
fn a_robot_driven_off_the_edge_falls() {
    let ran = Sandbox::new().pipe("run scaffold", "A\nR,9\nL\nL\nn\n").exits(0);
    assert!(ran.text().contains('X') && !ran.text().contains("dust"));
}

#[test]
fn a_bad_line_is_not_sent() {
    let sandbox = Sandbox::new();
    sandbox.play("scaffold", "A,D\n").says("calls A, B and C");
    sandbox.play("scaffold", "A\nL,10,R,10,L,10,R,10,L\n").says("21 characters");
}

#[test]
fn the_coin_goes_in_only_where_it_is_needed() {
    // Cell 0 chooses between a sum and a product, and only the product leads to the question.
    let start = "ADD three, three, sum\nSEQ sum, #9, paid\n";
    let picture: String = "^#\n..\n\n".bytes().map(|byte| format!("OUT #{byte}\n")).collect();
    let cells = "end: HALT\nthree: DATA 3\nsum: DATA 0\npaid: DATA 0\n";
    let sandbox = Sandbox::new()
        .with("asks.ints", format!("{start}{picture}JZ paid, #end\nIN sum\n{cells}"))
        .with("adds.ints", format!("{start}{picture}MUL sum, #100, sum\nOUT sum\n{cells}"));
    sandbox.intcade("run asks.ints").exits(3);
    assert_eq!(sandbox.intcade("run adds.ints --json").exits(0).readouts()["dust"], 600);
}

#[test]
fn any_frames_are_shown_and_any_question_can_be_answered() {
    let program = printing(
        "o o\n \\_/\n\nName?\n",
        &format!("3,0,3,1,{}", printing("(:\n", "4,0,104,41,99")),
    );
    let ran = Sandbox::new().with("p", program).pipe("run p --device camera", "Z\n");
    assert_eq!(ran.exits(0).text(), "(:\nZ)\nalignment: 0\nframes: 2\n");
}

#[test]
fn life_plays_all_its_generations() {
    let report = Sandbox::new().intcade("run life --json").exits(0).report();
    assert_eq!((&report["device"], &report["readouts"]["frames"]), (&json!("camera"), &json!(400)));
}

#[test]
fn a_broken_protocol_is_named() {
    for (program, words) in [
        (printing("#", "1105,1,0"), "1024 characters in a line"),
        (printing("#\n", "1105,1,0"), "1024 lines"),
        (printing("###\n#", "99"), "middle of a picture"),
        ("104,-7,99".into(), "wrote -7"),
    ] {
        Sandbox::new().with("p", program).intcade("run p --device camera").exits(1).says(words);
    }
}

#[test]
fn a_game_saved_in_mid_picture_goes_on_to_the_same_end() {
    let sandbox = Sandbox::new();
    sandbox.intcade("run scaffold --auto --max-steps 100000 --save half").exits(4);
    let resumed = sandbox.intcade("run half --auto --json").exits(0).report();
    assert_eq!(resumed, sandbox.intcade("run scaffold --auto --json").report());
}
