//! The levels of the bundled games, played through the binary.

mod common;

use std::collections::HashSet;

use common::Sandbox;
use serde_json::{Value, json};

const LEVELS: u64 = 8;

/// The readouts and the cost of each level, which the autopilot must solve on par.
fn solved(game: &str) -> Vec<(Value, u64)> {
    let solve = |level| {
        let ran = Sandbox::new().intcade(&format!("run {game} --level {level} --auto --json"));
        let mut report = ran.exits(0).report();
        let par = report["level"]["par"].as_u64().unwrap();
        assert_eq!(report["level"], json!({ "number": level, "par": par, "cost": par }));
        (report["readouts"].take(), par)
    };
    (1..=LEVELS).map(solve).collect()
}

#[test]
fn the_autopilot_solves_each_maze_and_each_has_more_floor_than_the_last() {
    let mazes = solved("maze");
    assert!(mazes.is_sorted_by(|easier, harder| easier.1 < harder.1));
    assert_eq!(mazes[0].0, json!({ "distance": 384, "fill_minutes": 456 }));
    let floor = |level| {
        let ran = Sandbox::new().intcade(&format!("run maze --level {level} --auto"));
        ran.text().matches(['.', '*']).count()
    };
    assert!((1..=LEVELS).map(floor).is_sorted_by(|easier, harder| easier < harder));
}

#[test]
fn the_autopilot_solves_each_scaffold_and_each_needs_a_longer_routine() {
    let scaffolds = solved("scaffold");
    assert!(scaffolds.is_sorted_by(|easier, harder| easier.1 < harder.1));
    let dust: HashSet<_> = scaffolds.iter().map(|(readouts, _)| &readouts["dust"]).collect();
    assert_eq!(dust.len() as u64, LEVELS);
}

#[test]
fn the_autopilot_crosses_each_hull_and_its_script_falls_on_the_next() {
    let hulls = solved("springdroid");
    assert!(hulls.is_sorted_by(|easier, harder| easier.1 < harder.1));
    for ((readouts, _), next) in hulls.iter().zip(2..=LEVELS) {
        let lines =
            readouts["script"].as_array().unwrap().iter().map(|line| line.as_str().unwrap());
        let script: String = lines.chain(["RUN"]).flat_map(|line| [line, "\n"]).collect();
        Sandbox::new().play(&format!("springdroid --level {next}"), &script).exits(3);
    }
}

#[test]
fn a_level_is_chosen_by_a_command_kept_by_a_restart_and_a_save_and_undone() {
    let sandbox = Sandbox::new();
    let level = |target, script| sandbox.play(target, script).report()["level"]["number"].take();
    assert_eq!(level("scaffold --save game", "/level 3\n/restart\n"), 3);
    assert_eq!(level("game", ""), 3);
    assert_eq!(level("scaffold", "A\n/level 3\n/undo\n"), 1);
}

#[test]
fn a_level_that_is_not_there_is_refused() {
    let sandbox = Sandbox::new();
    sandbox.intcade("run maze --level 9").exits(2).says("from 1 to 8, not 9");
    sandbox.intcade("run count --level 1").exits(2).says("has no levels");
    sandbox.play("maze", "/level 0\n/level\n").says("not 0").says("needs a level's number");
    sandbox.intcade("run maze --level 2 --save game").exits(3);
    sandbox.intcade("run game --level 3").exits(2).says("keeps its level");
}
