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

#[test]
fn each_lesson_is_solved_on_par_by_what_it_teaches() {
    for (game, solutions) in [
        (
            "scaffold",
            ["a\nr6l4r4", "aaaa\nr4l2", "aabab\nr4l2\nr2r6l2l2", "abacbc\nr8l4\nl4l8l6l2\nr2l2"],
        ),
        (
            "springdroid",
            ["NOT A J", "NOT B J", "NOT C J\nAND D J", "NOT C J\nAND D J\nNOT A T\nOR T J"],
        ),
    ] {
        for (index, lesson) in ["a", "b", "c", "d"].into_iter().enumerate() {
            let play = |solution: &str| {
                // A script has to fill the functions that it never calls.
                let unused = 4 - solution.lines().count();
                let start =
                    if game == "scaffold" { "l\n".repeat(unused) + "n" } else { "RUN".into() };
                let ran = Sandbox::new()
                    .play(&format!("{game} --level {lesson}"), &format!("{solution}\n{start}"));
                let level = ran.report()["level"].take();
                let extra = if game == "scaffold" { unused as u64 } else { 0 };
                (level["cost"].as_u64().map(|cost| cost - extra), level["par"].as_u64())
            };
            let (cost, par) = play(solutions[index]);
            assert_eq!(cost, par, "{game} {lesson}");
            assert!(index == 0 || play(solutions[index - 1]).0.is_none(), "{game} {lesson}");
        }
    }
}

#[test]
fn the_lessons_mazes_grow_and_the_default_level_is_still_the_first() {
    let level = |options: &str| {
        Sandbox::new().intcade(&format!("run maze --auto --json {options}")).exits(0).report()["level"].take()
    };
    let pars = ["--level A", "--level b", "--level c", "--level d", ""]
        .map(|it| level(it)["par"].as_u64());
    assert_eq!(pars, [16, 56, 136, 178, 1468].map(Some));
    Sandbox::new().intcade("run maze --level e").exits(2).says("not E; the lessons are A to D");
}
