//! Plays the arcade games, the hull painters, the small programs and the manual's examples.

mod common;

use std::collections::{HashMap, HashSet};

use common::Sandbox;
use serde_json::{Value, json};

/// The report of a run that ends in a halt, on the peripheral that the program was taken for.
#[track_caller]
fn halted(sandbox: &Sandbox, arguments: &str, device: &str) -> Value {
    let report = sandbox.intcade(&format!("run {arguments} --json")).exits(0).report();
    assert_eq!((&report["status"], &report["device"]), (&json!("halted"), &json!(device)));
    report
}

#[track_caller]
fn readouts(arguments: &str, device: &str) -> Value {
    halted(&Sandbox::new(), arguments, device)["readouts"].take()
}

#[track_caller]
fn number(value: &Value) -> i64 {
    value.as_i64().unwrap()
}

/// The option that holds the joystick in each position for that many ticks.
fn joystick(moves: &[(i8, usize)]) -> String {
    let positions = moves.iter().flat_map(|&(position, ticks)| vec![position.to_string(); ticks]);
    format!("--input={}", positions.collect::<Vec<_>>().join(","))
}

/// The rows of the picture that a run prints when its input ends.
fn picture(arguments: &str) -> Vec<String> {
    let ran = Sandbox::new().intcade(&format!("run {arguments}"));
    ran.text().lines().map(str::to_owned).collect()
}

/// The column and row of the ball in Bricks after these moves.
fn ball(moves: &[(i8, usize)]) -> (usize, usize) {
    let rows = picture(&format!("bricks {}", joystick(moves)));
    rows.iter().zip(0..24).find_map(|(row, y)| Some((row.find('o')?, y))).unwrap()
}

#[test]
fn the_autopilot_clears_every_wall_of_bricks() {
    let report = halted(&Sandbox::new(), "bricks --auto --max-steps 20000000", "arcade");
    let game = &report["readouts"];
    assert_eq!((number(&game["blocks_at_start"]), number(&game["blocks"])), (160, 0));
    assert!(number(&game["score"]) > 5 * 1000, "each wall is worth 1000: {game}");
    assert!(number(&game["ticks"]) < 15_000, "{game}");
}

#[test]
fn bricks_fills_forty_by_twenty_four_and_shows_three_lives() {
    let rows = picture("bricks");
    assert_eq!(rows[0].trim_end(), " # # #");
    assert_eq!(rows[2], "#".repeat(40));
    assert_eq!(rows[22], format!("#{:17}_____{:16}#", "", ""));
    assert_eq!(rows[23], format!("#{:38}#", ""));
}

#[test]
fn a_miss_costs_a_life_and_the_third_ends_bricks_with_the_score_kept() {
    assert_eq!(picture(&format!("bricks {}", joystick(&[(-1, 60)])))[0].trim_end(), " # #");
    let game = readouts(&format!("bricks {}", joystick(&[(-1, 500)])), "arcade");
    assert!(number(&game["blocks"]) > 0 && number(&game["score"]) > 0, "{game}");
}

#[test]
fn the_place_where_the_ball_meets_the_paddle_steers_it() {
    // The paddle starts at column 20, and the first serve comes down rightward to column 16.
    assert_eq!([ball(&[(0, 34)]), ball(&[(0, 35)])], [(15, 20), (16, 21)]);
    let rebound = |paddle: usize| ball(&[(0, 20), (-1, 20 - paddle), (0, paddle - 4)]);
    assert_eq!([16, 17, 18].map(rebound), [(17, 20), (16, 20), (15, 20)]);
}

#[test]
fn the_autopilot_catches_every_beacon_in_the_canyon() {
    let game = readouts("canyon --auto", "arcade");
    let unbroken_run: i64 = (1..=56).map(|beacon| 50 * beacon.min(10)).sum();
    let full_tank = 160 * 10;
    assert_eq!((number(&game["score"]), number(&game["blocks"])), (unbroken_run + full_tank, 0));
}

#[test]
fn a_ship_that_nobody_steers_runs_out_of_fuel() {
    let game = readouts(&format!("canyon {}", joystick(&[(0, 500)])), "arcade");
    assert!(number(&game["blocks"]) > 0, "{game}");
}

#[test]
fn the_ant_paints_what_langtons_rules_say() {
    let mut panels = HashMap::new();
    let (mut at, mut heading) = ((0, 0), (0, -1));
    for _ in 0..12_000 {
        let white: &mut bool = panels.entry(at).or_default();
        heading = if *white { (-heading.1, heading.0) } else { (heading.1, -heading.0) };
        *white = !*white;
        at = (at.0 + heading.0, at.1 + heading.1);
    }
    let white = panels.values().filter(|&&white| white).count();
    let wanted = json!({"painted": panels.len(), "white": white, "moves": 12_000, "letters": null});
    assert_eq!(readouts("ant", "hull"), wanted);
}

#[test]
fn the_banner_reads_intcade_from_either_starting_colour() {
    for arguments in ["banner", "banner --start-white"] {
        assert_eq!(readouts(arguments, "hull")["letters"], "INTCADE");
    }
}

#[test]
fn the_dragon_paints_a_strip_of_paper_folded_ten_times() {
    let mut bends: Vec<i32> = Vec::new();
    for _ in 0..10 {
        let other_half: Vec<i32> = bends.iter().rev().map(|bend| -bend).collect();
        bends = [bends, vec![-1], other_half].concat();
    }
    let mut panels = HashSet::new();
    let (mut x, mut y, mut dx, mut dy) = (0, 0, 1, -1);
    for bend in bends.into_iter().chain([1]) {
        for _ in 0..3 {
            panels.extend([(x, y), (x + dx, y)]);
            (x, y) = (x + dx, y + dy);
        }
        (dx, dy) = (-dy * bend, dx * bend);
    }
    let hull = readouts("dragon", "hull");
    assert_eq!((&hull["white"], &hull["moves"]), (&json!(panels.len()), &json!(6 * 1024)));
}

#[test]
fn hello_greets() {
    assert_eq!(readouts("hello", "console")["text"], "Hello from Intcade!\n");
}

#[test]
fn count_counts_to_twenty() {
    assert_eq!(readouts("count", "numbers")["outputs"], json!(Vec::from_iter(1..=20)));
}

#[test]
fn factorial_is_exact_past_64_bits() {
    for (n, wanted) in [(0, json!(1)), (5, json!(120)), (25, json!("15511210043330985984000000"))] {
        assert_eq!(readouts(&format!("factorial --input {n}"), "numbers")["outputs"][0], wanted);
    }
}

/// The manual's fenced blocks in this language.
fn examples(language: &str) -> Vec<&'static str> {
    let blocks = include_str!("../docs/assembly.md").split("```");
    blocks
        .filter_map(|block| Some(block.strip_prefix(language)?.trim_start_matches(['\r', '\n'])))
        .collect()
}

#[test]
fn the_manuals_first_game_can_be_won_and_lost() {
    let sandbox = Sandbox::new().with("catch.ints", examples("ints")[0]);
    let won = halted(&sandbox, "catch.ints --auto", "arcade")["readouts"].take();
    assert_eq!((number(&won["score"]), number(&won["blocks"])), (16, 0));
    let lost = halted(&sandbox, &format!("catch.ints {}", joystick(&[(0, 99)])), "arcade");
    assert!(number(&lost["readouts"]["blocks"]) > 0, "{lost}");
}

#[test]
fn the_manuals_other_examples_print_what_they_say() {
    let run =
        |source| Sandbox::new().with("a.ints", source).intcade("run a.ints").text().to_owned();
    assert_eq!(examples("ints")[1..].iter().map(run).collect::<Vec<_>>(), ["5\n", "7\n7\n8\n"]);
}

#[test]
fn the_manual_shows_a_real_error() {
    let slip = examples("ints")[0].replace("#WIDTH, ball_x", "#WIDTH, ball_z");
    let sandbox = Sandbox::new().with("catch.ints", slip);
    sandbox.intcade("asm catch.ints").exits(1).says(examples("text")[0]);
}
