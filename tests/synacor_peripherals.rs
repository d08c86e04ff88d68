//! Synacor programs on the peripherals that were made for Intcode.

mod common;

use common::Sandbox;
use serde_json::json;

/// Moves the paddle by the stick, and shows its column as the score.
const PADDLE: &str = "
    set r1, 5
    out 2
    out 1
    out 4
frame:
    out r1
    out 6
    out 3
    out 32767
    out 0
    out r1
    in r0
    out r1
    out 6
    out 0
    add r1, r1, r0
    jmp frame";

fn with_source(source: &str) -> Sandbox {
    Sandbox::new().with("it.syns", source)
}

fn printing(text: &str) -> String {
    text.bytes().map(|byte| format!("out {byte}\n")).collect()
}

#[test]
fn the_arcade_is_recognised_and_takes_32767_for_minus_one_both_ways() {
    let report = with_source(PADDLE).play("it.syns", "-1\n-1\n1\n-1\n").exits(3).report();
    assert_eq!(report["device"], "arcade");
    assert_eq!([&report["readouts"]["paddle"], &report["readouts"]["score"]], [3, 3]);
}

#[test]
fn the_arcades_autopilot_steers_left() {
    let ran = with_source(PADDLE).play("it.syns --auto --max-steps 200", "").exits(4);
    assert_eq!(ran.readouts()["paddle"], 2);
}

#[test]
fn the_hull_robot_paints() {
    // It inverts each panel and turns right, so its fifth panel is its first.
    let source = "in r0\neq r0, r0, 0\nout r0\nout 1\n".repeat(5) + "halt";
    let readouts = with_source(&source).play("it.syns --device hull", "").exits(0).readouts();
    assert_eq!([&readouts["moves"], &readouts["painted"], &readouts["white"]], [5, 4, 3]);
}

#[test]
fn the_camera_shows_a_picture_and_takes_a_large_word_for_dust() {
    let source = printing("..#..\n.###.\n..^..\n\n") + "out 32767\nhalt";
    let readouts = with_source(&source).play("it.syns --device camera", "").exits(0).readouts();
    assert_eq!([&readouts["alignment"], &readouts["dust"]], [2, 32767]);
}

#[test]
fn the_droid_maps_a_corridor() {
    // r1 counts cells to the east. The oxygen is in the third, which is the last.
    let source = "
    move: in r0
          eq r2, r0, 4
          gt r3, 3, r1
          and r2, r2, r3
          add r1, r1, r2
          jt r2, moved
          eq r2, r0, 3
          gt r3, r1, 0
          and r2, r2, r3
          jf r2, reply
          add r1, r1, 32767
    moved: eq r3, r1, 3
          add r2, r2, r3
    reply: out r2
          jmp move";
    let ran = with_source(source).play("it.syns --device droid --auto", "").exits(0);
    assert_eq!([&ran.readouts()["distance"], &ran.readouts()["fill_minutes"]], [3, 3]);
}

#[test]
fn any_negative_input_arrives_as_the_word_that_subtracts_it() {
    let sandbox = with_source("a: in r0\nadd r0, r0, 100\nout r0\njmp a");
    let ran = sandbox.play("it.syns --device numbers --input -7,-100", "").exits(3);
    assert_eq!(ran.readouts()["outputs"], json!([93, 0]));
    sandbox.play("it.syns --device numbers --input -32768", "").exits(1).says("-32768 is outside");
}
