//! The springdroid, played through the binary.

mod common;

use common::{Sandbox, printing};
use serde_json::json;

const PROMPT: &str = "Input instructions:\n";
/// Jump if there is a hole within three tiles, and hull to land on.
const HOP: &str = "NOT A J\nNOT B T\nOR T J\nNOT C T\nOR T J\nAND D J\n";
const WALKING_DAMAGE: u64 = 77199;
const RUNNING_DAMAGE: u64 = 604_232;

/// A program that reads `WALK` and then does as `rest` says.
fn after_walk(rest: &str) -> Sandbox {
    Sandbox::new().with("p", printing(PROMPT, &("3,999,".repeat(5) + rest)))
}

#[test]
fn a_good_script_gives_the_damage_whether_typed_or_piped() {
    let (sandbox, script) = (Sandbox::new(), format!("{HOP}WALK\n"));
    let typed = sandbox.play("springdroid", &script).exits(0).report();
    assert_eq!(
        (&typed["device"], &typed["readouts"]["damage"]),
        (&json!("spring"), &json!(WALKING_DAMAGE))
    );
    assert_eq!(
        sandbox.pipe("run springdroid --json", script.replace('\n', "\r\n")).report(),
        typed
    );
}

#[test]
fn a_fall_is_shown_and_waits_for_another_try() {
    let ran = Sandbox::new().pipe("run springdroid", "WALK\n").exits(3).says("the droid fell");
    assert!(ran.text().contains("######@##########\n") && !ran.text().contains("damage"));
}

#[test]
fn the_script_stays_to_be_mended_for_the_next_try() {
    let script =
        "not a j\nnot b t\nor t j\nand a j\nwalk\n4 AND D J\n+4 OR T J\n+4 NOT C T\nWALK\n";
    let readouts = Sandbox::new().play("springdroid", script).exits(0).readouts();
    let mended: Vec<&str> = HOP.lines().collect();
    assert_eq!(readouts, json!({ "damage": WALKING_DAMAGE, "attempts": 2, "script": mended }));
}

#[test]
fn a_script_with_a_bad_line_is_not_sent() {
    for (script, words) in [
        ("NOT A J\nXOR A J\nWALK\n".to_owned(), "line 2, `XOR A J`"),
        ("NOT E J\nWALK\n".to_owned(), "need RUN"),
        ("NOT A J\n".repeat(16), "only 15 lines"),
    ] {
        Sandbox::new().play("springdroid", &script).says(words);
    }
}

#[test]
fn the_autopilot_learns_to_walk_and_then_to_run() {
    let sandbox = Sandbox::new();
    let ran = sandbox.intcade("run springdroid --auto --json").exits(0);
    let readouts = ran.says(&WALKING_DAMAGE.to_string()).readouts();
    assert_eq!(readouts["damage"], RUNNING_DAMAGE);

    let lines = readouts["script"].as_array().unwrap().iter().map(|line| line.as_str().unwrap());
    let script: String = lines.chain(["RUN"]).flat_map(|line| [line, "\n"]).collect();
    assert_eq!(sandbox.play("springdroid", &script).readouts()["damage"], RUNNING_DAMAGE);
}

#[test]
fn the_autopilot_takes_over_after_a_fall_or_from_a_bad_script() {
    for typed in ["NOT A J\nRUN\n", "NONSENSE\n"] {
        let ran = Sandbox::new().play("springdroid", &format!("{typed}/auto\n")).exits(0);
        assert_eq!(ran.readouts()["damage"], RUNNING_DAMAGE);
    }
}

#[test]
fn the_autopilot_gives_up_where_it_cannot_win_or_learn() {
    for (reply, words) in [
        ("\n@.......\n#.....##\n\n", "found no script"),
        ("\n@...\n####\n\n", "learn nothing"),
        ("\nNo.\n", "learn nothing"),
    ] {
        after_walk(&printing(reply, "99")).intcade("run p --auto").exits(3).says(words);
    }
}

#[test]
fn the_programs_own_complaint_is_shown() {
    let ran = after_walk(&printing("Too slow.\n", "99")).pipe("run p", "WALK\n").exits(3);
    assert!(ran.says("refused").text().contains("Too slow."));
}

#[test]
fn a_broken_protocol_is_named() {
    let first_after_walk = 2 * PROMPT.len() + 10;
    let for_ever = |text| printing(text, &format!("1105,1,{first_after_walk}"));
    for (rest, words) in [
        (for_ever("@.\n##\n\n"), "10000 pictures"),
        (for_ever("and on\n"), "1024 lines"),
        ("104,-1,99".into(), "wrote -1"),
        ("104,300,104,400,99".into(), "wrote 400"),
        ("3,999,99".into(), "more after WALK"),
    ] {
        after_walk(&rest).play("p", "WALK\n").exits(1).says(words);
    }
}

#[test]
fn a_game_saved_in_mid_attempt_goes_on_to_the_same_end() {
    let sandbox = Sandbox::new();
    sandbox.intcade("run springdroid --auto --max-steps 60000 --save half").exits(4);
    let resumed = sandbox.intcade("run half --auto --json").exits(0).report();
    assert_eq!(resumed, sandbox.intcade("run springdroid --auto --json").report());
}
