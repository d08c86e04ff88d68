//! Shorthand, notes and hints, played through the binary.

mod common;

use common::{Ran, Sandbox};

const WALKTHROUGH: &str = include_str!("scripts/lighthouse.txt");
const SHIP: &str = include_str!("programs/ship.syns");
const VAULT: &str = include_str!("programs/vault.syns");
const TO_THE_MESS: &str = "n\nn\nn\nw\n";

fn lighthouse(script: &str) -> Ran {
    Sandbox::new().play("lighthouse", script)
}

fn ship(source: &str, options: &str, script: &str) -> Ran {
    Sandbox::new().with("ship.syns", source).play(&format!("ship.syns {options}"), script)
}

fn third_hint_near_the_vault(script: &str) -> Ran {
    Sandbox::new()
        .with("vault.syns", VAULT)
        .play("vault.syns", &format!("{script}/hint\n/hint\n/hint\n"))
}

/// Asks three times for a hint in the save `game`, and types the solution there.
fn play_solution(sandbox: &Sandbox, request: &str) -> Ran {
    let hints = sandbox.play("game", &request.repeat(3)).stderr;
    let (_, solution) = hints.split_once("From here, type:\n").expect(&hints);
    sandbox.play("game --save game", solution.lines().next().unwrap())
}

fn text(ran: &Ran) -> String {
    ran.readouts()["text"].as_str().unwrap().to_owned()
}

#[test]
fn shorthand_plays_as_the_long_way_does() {
    let play = |lines: &str| text(&lighthouse(&format!("{TO_THE_MESS}{lines}")));
    for (short, long) in [
        ("take tea\nx APO\n", "take teapot\nlook teapot\n"),
        ("take all\ndrop all\n", "take teapot\ntake cosy\ndrop teapot\ndrop cosy\n"),
        ("take all\nundo\n", ""),
        ("take the tea then x it; n. s, e\n", "take teapot\nlook teapot\nn\ns\ne\n"),
        ("take cosy, turn it over\n", "take cosy\nturn cosy over\n"),
        ("look, /quit\ninv\n", "look\n//quit\ninv\n"),
        ("take cosy, n, w\nundo\n", "take cosy\nn\n"),
        ("read cosy\npick up the cosy\n", "read cosy\npick up the cosy\n"),
        ("look\ninv\nlook\nundo 2\n", "look\n"),
        ("look\nagain\ng\n", "look\nlook\nlook\n"),
        ("e\ne\ne\nUndo\nw\n", "e\ne\nw\n"),
    ] {
        assert_eq!(play(short), play(long), "{short}");
    }
}

#[test]
fn shorthand_that_is_unclear_says_why_and_plays_nothing() {
    for (line, reason) in [("take o", "could be cosy or teapot"), ("drop all", "carrying nothing")]
    {
        let ran = lighthouse(&format!("{TO_THE_MESS}{line}\n")).says(reason);
        assert_eq!(text(&ran), text(&lighthouse(TO_THE_MESS)));
    }
}

#[test]
fn other_games_verbs_become_the_games_own() {
    let play = |lines: &str| text(&ship(SHIP, "", lines));
    for line in ["get sock", "pick the sock up", "grab it", "take the sock"] {
        assert_eq!(play(&format!("{line}\nwalk north\n")), play("take sock\nnorth\n"), "{line}");
    }
    assert_eq!(play("get sock. n. put it down\n"), play("take sock\nn\ndrop sock\n"));
}

#[test]
fn the_rest_of_a_line_is_dropped_after_a_refusal_a_death_or_a_surprise() {
    for (played, reason) in [
        ("w", "`west` was refused"),
        ("take gull", "was refused"),
        ("dance", "was refused"),
        ("n, n, n, w, fill teapot", "was refused"),
        ("n, n, n, n, n", "was refused"),
        ("n, n, n, e, e, e", "ended the game"),
    ] {
        let ran =
            lighthouse(&format!("{played}, inv. s\n")).says(reason).says("not played: inv. s");
        assert_eq!(text(&ran), text(&lighthouse(&played.replace(", ", "\n"))), "{played}");
    }
    ship(SHIP, "", "n, n, e, s\n").says("`east` led somewhere unexpected");
    lighthouse("drop all, n\n").says("carrying nothing, so the rest was not played: n");
}

#[test]
fn a_line_that_the_game_knows_whole_is_not_parted() {
    let source = SHIP.replace("\"inv\"", "\"open;sesame\"");
    let ran = ship(&source, "", "open;sesame\n");
    assert!(text(&ran).contains("open;sesame\n") && !ran.stderr.contains("not played"));
    ship(&source, "", "open;barley\n").says("not played: barley");
    lighthouse("take gull, torch\n").says("not played: torch");
}

#[test]
fn the_whole_walkthrough_can_be_one_line() {
    let line = WALKTHROUGH.lines().collect::<Vec<_>>().join(". ");
    assert_eq!(text(&lighthouse(&line).exits(0)), text(&lighthouse(WALKTHROUGH)));
}

#[test]
fn look_shows_a_room_of_the_ship_as_it_now_is() {
    let source = SHIP.replace("\"look\"", "\"peer\"");
    let sandbox = Sandbox::new().with("ship.syns", source);
    let ran = sandbox.play("ship.syns --save game", "take sock\nn\ndrop sock\nlook\n");
    let whole = text(&ran);
    let (_, shown) = whole.split_once("look\n").unwrap();
    assert!(shown.contains("== Hall ==\nGrey walls.") && shown.contains("- sock\n"), "{shown}");
    assert_eq!(text(&sandbox.play("game", "/undo 2\n/redo\n/redo\n")), whole);
}

#[test]
fn a_word_that_the_game_refuses_points_to_our_command() {
    for (word, command) in
        [("save", "/save"), ("RESTORE", "/load"), ("quit", "/quit"), ("map", "/map")]
    {
        lighthouse(word).says(command);
    }
    assert!(!lighthouse("hint").stderr.contains("/hint"));
    ship(SHIP, "", "hint").says("/hint");
    ship(SHIP, "", "undo, n").says("/undo");
    ship(SHIP, "", "/hint tallies").says("only Farthing Light");
}

#[test]
fn a_refusal_is_no_description() {
    let sandbox =
        Sandbox::new().with("ship.syns", SHIP.replace("Doors here lead:", "There are 2 exits:"));
    sandbox.pipe("run ship.syns --save game", "examine sock\nlook at sock\n");
    sandbox.play("game", "/notes\n").says("Nothing yet");
}

#[test]
fn a_rooms_number_outlasts_undo_a_restart_and_a_load() {
    let script = "n, n\n/save\ne\nundo\nn\n/note #4 tools\n/restart\nn\n/load\nn, e\n/go 4\n/map\n";
    let ran =
        lighthouse(script).says("Noted on room 4, Workshop").says("4 Workshop (you are here)");
    ran.says("north to 5, south untried, east to 4").says("6 Suit Room");
}

#[test]
fn the_lighthouse_has_hints_for_the_tallies_that_were_missed() {
    let skipped = ["read book", "look milestone", "read letter", "use receiver"];
    let lines = WALKTHROUGH.lines().filter(|line| !skipped.contains(line));
    let lines: Vec<&str> = lines.take_while(|&line| line != "use green").collect();
    let sandbox = Sandbox::new();
    sandbox.play("lighthouse --save game", &(lines.join("\n") + "\n/hint")).says("/hint tallies");
    for _tally in skipped {
        play_solution(&sandbox, "/hint tallies\n");
    }
    let ran = sandbox.play("game", "/hint tallies\n/hint\n").says("You have every tally");
    assert!(!ran.stderr.contains("missed a tally"));
    assert!(text(&play_solution(&sandbox, "/hint\n")).contains("7 of the 7 tallies"));
}

#[test]
fn shorthand_is_not_for_pipes_or_for_other_programs() {
    let piped = Sandbox::new().pipe("run lighthouse --json", "take all\nundo\n");
    assert!(text(&piped).contains("take all\n") && text(&piped).contains("undo\n"));
    let echo = Sandbox::new().with("echo", "3,9,4,9,1105,1,0");
    assert_eq!(text(&echo.play("echo --device console", "undo\n")), "undo\nundo\n");
}

#[test]
fn a_save_replays_its_shorthand() {
    let (sandbox, script) = (Sandbox::new(), format!("{TO_THE_MESS}take all\nx tea\n/go 1\n"));
    let played = text(&sandbox.play("lighthouse --save game", &script));
    assert_eq!(text(&sandbox.play("game", "/undo 3\n/redo\n/redo\n/redo\n")), played);
}

#[test]
fn notes_and_names_outlast_undo_and_are_saved() {
    let sandbox = Sandbox::new();
    let script = "x torch\nn\n/note  mind the gap\n/rename Quay\n/note #1 home\n/note #1\nundo\n";
    sandbox.play("lighthouse --save game", script).says("It used to say: home");
    let ran = sandbox.play("game", "/notes\n/go quay\n/map\n/note #3 x\n");
    ran.says("Your notes\n- 2 Quay: mind the gap\n\nThings you have looked at\n- torch: ")
        .says("2 Quay (you are here)")
        .says("numbered 1 to 2");
    lighthouse(&format!("/rename {}\n", "x".repeat(81))).says("too long for a name");
}

#[test]
fn every_trap_on_the_ship_is_marked_and_take_all_leaves_it() {
    ship(SHIP, "", "n\nw\ntake glue\nundo\ntake all\n/map\n").says("items: glue (deadly)\n");
    ship(SHIP, "", "n\ne\ntake bomb\nundo\ntake all\n/map\n")
        .exits(3)
        .says("items: bomb (deadly)\n");
    ship(SHIP, "--max-steps 400000", "n\ntake echo\nundo\n/map\n").says("items: echo (deadly)\n");
}

#[test]
fn the_last_door_keeps_a_log() {
    ship(SHIP, "", "n\nn\ne\ntake kazoo\n/go brick\ns\nw\ntake brick\n/go gate\ne\n/notes\n")
        .says("Loads tried\n- too light: nothing\n- too heavy: brick, kazoo");
}

#[test]
fn the_autopilot_says_when_a_turn_is_too_long_for_it() {
    let delay = "call read_line\nset r4, 0\n.slow:\n".to_owned()
        + &"call pause\n".repeat(4)
        + "add r4, r4, 1\njt r4, .slow\n";
    let slow = SHIP.replacen("call read_line\n", &delay, 1) + "pause:\nrmem r0, 0\nret\n";
    let ran = ship(&slow, "--auto", "").says("only 300,000 instructions ahead");
    assert!(!ran.stderr.contains("/undo"), "{}", ran.stderr);
}

#[test]
fn each_hint_says_more_and_none_is_a_turn() {
    let ran = ship(SHIP, "", "/hint\n/hint\n/hint\n");
    let (before, solution) = ran.stderr.split_once("hint 3 of 3").unwrap();
    assert!(before.contains("hint 2 of 3") && !before.contains("kazoo"));
    assert!(
        solution.contains("east from Gate carrying exactly: spanner (in Store), kazoo (in Gate)")
    );
    let steps = solution.split_once("type:\n").unwrap().1.lines().next().unwrap();
    assert_eq!(ship(SHIP, "", steps).exits(0).readouts()["codes"][0], "31415");
    assert_eq!(text(&ran), text(&ship(SHIP, "", "")));
    ship(SHIP, "", "n\nw\ntake glue\n/hint\n").says("Taking the glue was a mistake");
    ship(&SHIP.replace("Doors here lead:", "There are 2 exits:"), "", "/hint\n")
        .says("hints only for");
}

#[test]
fn a_hint_tells_a_player_to_undo_only_where_no_way_leads_out_of_the_dark() {
    let advice = "No way leads out of this darkness";
    third_hint_near_the_vault("w\nw\n").says(advice);
    assert!(!third_hint_near_the_vault("w\n").says("hint 3 of 3").stderr.contains(advice));
}

#[test]
fn the_vaults_solution_starts_again_only_if_the_orb_is_spoilt() {
    let whole = "Carry the orb east, east, west, east, east, east.\nFrom here, type:";
    let route = "take orb, east, east, west, east (3 times), vault";
    third_hint_near_the_vault("e\n").says(&format!("3 of 3\n{whole}\n{route}"));
    third_hint_near_the_vault("e\ntake orb\ne\ne\n").says("type:\nwest, east (3 times), vault");
    third_hint_near_the_vault("e\ntake orb\ne\ne\ne\ne\n")
        .says(&format!("start again in the antechamber. {whole}\nwest (4 times), {route}"));
}

#[test]
fn the_lighthouse_can_be_finished_by_hints_alone_from_anywhere() {
    let lines: Vec<&str> = WALKTHROUGH.lines().collect();
    for start in [0, 27, 47, 72, lines.len() - 1] {
        let sandbox = Sandbox::new();
        let mut ran = sandbox.play("lighthouse --save game", &lines[..start].join("\n"));
        for _puzzle in 0..6 {
            if ran.code == 3 {
                ran = play_solution(&sandbox, "/hint\n");
            }
        }
        assert!(text(&ran).contains("THE END"), "from line {start}");
    }
}
