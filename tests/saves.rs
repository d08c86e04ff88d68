//! Saves as files, through the binary.

mod common;

use std::io::{BufRead, BufReader};
use std::time::Duration;

use common::Sandbox;
use serde_json::json;

const ECHO: &str = "3,9,4,9,1105,1,0";
const REPLAY: &str = "/back 1000000000\n/step 1000000000\n/continue\n";

/// Has a file of `tests/saves` as `game`.
fn with_kept_save(name: &str) -> Sandbox {
    let path = format!("{}/tests/saves/v1-{name}.sav", env!("CARGO_MANIFEST_DIR"));
    Sandbox::new().with("game", std::fs::read(path).unwrap())
}

/// Saves one slot over and over, holding 5 and then 5 and 6 by turns.
fn busy_saver() -> Sandbox {
    let script = format!("5\n{}", "/save\n6\n/save\n/undo\n".repeat(20_000));
    Sandbox::new().with("echo", ECHO).with("script", script)
}

fn assert_slot_is_whole(sandbox: &Sandbox) {
    let outputs = sandbox.play("echo", "/load\n").says("Loaded").readouts()["outputs"].take();
    assert!([json!([5]), json!([5, 6])].contains(&outputs), "{outputs}");
}

/// Runs `meanwhile` once `count` processes have each saved, and then kills them.
fn while_saving(sandbox: &Sandbox, count: usize, meanwhile: impl FnOnce()) {
    std::thread::scope(|scope| {
        let start = |_| {
            let mut child = sandbox.command("run echo --script script --json").spawn().unwrap();
            let mut said =
                BufReader::new(child.stderr.take().unwrap()).lines().map_while(Result::ok);
            assert!(said.any(|line| line.contains("Saved")));
            scope.spawn(|| said.for_each(|line| assert!(!line.contains("error"), "{line}")));
            child
        };
        let children: Vec<_> = (0..count).map(start).collect();
        meanwhile();
        for mut child in children {
            child.kill().unwrap();
            child.wait().unwrap();
        }
    });
}

#[test]
fn a_process_killed_in_mid_save_leaves_the_old_save_or_the_new() {
    let sandbox = busy_saver();
    for round in 0..20 {
        while_saving(&sandbox, 1, || std::thread::sleep(Duration::from_micros(170 * round)));
        assert_slot_is_whole(&sandbox);
    }
}

#[test]
fn two_processes_saving_at_once_never_show_a_third_a_torn_file() {
    let sandbox = busy_saver();
    while_saving(&sandbox, 2, || (0..10).for_each(|_| assert_slot_is_whole(&sandbox)));
}

#[test]
fn a_save_opens_alone_in_another_folder_and_can_still_be_undone() {
    let here = Sandbox::new().with("echo", ECHO);
    here.play("echo --save game", "5\n6\n").exits(3);
    let elsewhere = Sandbox::new().with("game", here.read("game"));
    assert_eq!(elsewhere.play("game", "/undo\n7\n").readouts()["outputs"], json!([5, 7]));
}

#[test]
fn a_run_cut_in_two_by_a_save_ends_as_a_straight_run_does() {
    let sandbox = Sandbox::new();
    for (program, options) in
        [("beam", "--auto"), ("amplifiers", "--auto --feedback"), ("network", "")]
    {
        let straight = sandbox.play(&format!("{program} {options}"), "").exits(0).report();
        let half = straight["steps"].as_u64().unwrap() / 2;
        sandbox.play(&format!("{program} {options} --max-steps {half} --save half"), "").exits(4);
        assert_eq!(sandbox.play("half", "").exits(0).report(), straight);
    }
}

#[test]
fn a_damaged_save_is_named_and_left_as_it_is() {
    let sandbox = Sandbox::new();
    sandbox.intcade("run count --save game").exits(0);
    let cut = sandbox.read("game")[..100].to_vec();
    let sandbox = sandbox.with("game", &cut);
    sandbox.intcade("run game").exits(1).says("game: this saved game is damaged");
    sandbox.intcade("run count --save game").exits(1).says("left as it is");
    assert_eq!(sandbox.read("game"), cut);
}

#[test]
fn a_slot_name_that_would_leave_its_folder_writes_nothing() {
    let sandbox = Sandbox::new();
    let ran = sandbox.play("factorial", "/save ../../../out\n/load ../../../out\n5\n");
    assert_eq!(ran.says("cannot name a save").readouts()["outputs"], json!([120]));
    assert_eq!(std::fs::read_dir(sandbox.path(".")).unwrap().count(), 0);
}

/// These files stand for players' saves, so they are never made again. Each stops in mid-game.
#[test]
fn the_version_1_save_of_each_peripheral_plays_on_and_replays_from_its_start() {
    for (device, readout, value) in [
        ("numbers", "outputs", json!(["265252859812191058636308480000000"])),
        ("console", "rooms", json!(3)),
        ("hull", "letters", json!("INTCADE")),
        ("arcade", "score", json!(33590)),
        ("camera", "dust", json!(55226)),
        ("droid", "fill_minutes", json!(456)),
        ("beam", "square", json!(6750889)),
        ("spring", "damage", json!(77199)),
        ("amps", "signal", json!(199093630)),
        ("network", "repeated_y", json!(207183)),
    ] {
        let sandbox = with_kept_save(device);
        let played_on = sandbox.play("game", "").report();
        assert_eq!(played_on["device"], device);
        assert_eq!(played_on["readouts"][readout], value, "{device}");
        assert_eq!(sandbox.play("game --debug", "/back 1000000000\n").report()["steps"], 0);
        assert_eq!(sandbox.play("game --debug", REPLAY).readouts(), played_on["readouts"]);
    }
}

/// These too are never made again. Each holds an input or a field that the ten above lack.
#[test]
fn saves_with_the_optional_parts_of_version_1_open_whole_and_replay() {
    for (name, readout, value) in [
        ("lean", "paddle", 14),
        ("miss", "score", 240),
        ("put", "probes", 4103),
        ("walk", "rooms", 2),
        ("rooms", "rooms", 3),
        ("level", "fill_minutes", 184),
        ("dials", "cell0", 3190680),
        ("draft", "rooms", 2),
        ("assist", "fill_minutes", 56),
        ("fill", "frames", 1),
        ("show-room", "rooms", 3),
        ("bot-routine", "frames", 1),
        ("bot-script", "attempts", 2),
    ] {
        let sandbox = with_kept_save(name);
        let finish = if readout == "fill_minutes" { "/auto\n" } else { "" };
        assert_eq!(sandbox.play("game", finish).readouts()[readout], value, "{name}");
        let replayed = sandbox.play("game --debug", &format!("{REPLAY}{finish}"));
        assert_eq!(replayed.readouts()[readout], value, "{name}");
    }
    with_kept_save("walk").play("game", "/notes\n").says("Jetty: Mind the step");
    with_kept_save("show-room").play("game", "/map\n").says("4 Kitchen");
}

/// Its log has a negative input, which was a fault then, and a restart after it.
#[test]
fn a_save_from_before_synacor_had_negative_values_replays_its_fault() {
    let sandbox = with_kept_save("negative-fault");
    assert_eq!(sandbox.play("game", "").readouts()["outputs"], json!([105]));
    sandbox.play("game", "/undo 2\n").exits(1).says("-7 is outside");
}

#[test]
fn a_save_with_a_negative_value_on_a_console_that_takes_numbers_replays() {
    let replayed = with_kept_save("numbers-in").play("game --debug", &format!("{REPLAY}-34\n"));
    assert_eq!(replayed.readouts()["text"], "-35\nA-34\nB");
}
