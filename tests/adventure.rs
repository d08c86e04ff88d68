//! Text adventures, played through the binary.

mod common;

use common::Sandbox;
use serde_json::json;

const WALKTHROUGH: &str = include_str!("scripts/lighthouse.txt");
const TO_THE_AIRLOCK: &str = "n\nn\nn\ne\ne\n";

fn with_ship() -> Sandbox {
    Sandbox::new().with("ship.syns", include_str!("programs/ship.syns"))
}

fn with_gate(source: impl Fn(&str) -> String) -> Sandbox {
    Sandbox::new().with("gate.syns", source(include_str!("programs/gate.syns")))
}

fn text(ran: &common::Ran) -> String {
    ran.readouts()["text"].as_str().unwrap().to_owned()
}

#[test]
fn the_lighthouse_can_be_played_to_its_end() {
    let ran = Sandbox::new().play("lighthouse", &format!("{WALKTHROUGH}/codes\n")).exits(0);
    assert!(text(&ran).ends_with("THE END. You found 7 of the 7 tallies.\n"));
    assert_eq!(ran.readouts()["codes"].as_array().unwrap().len(), 7);
    // Seven of them are ducts that share a name and a description.
    assert_eq!(ran.readouts()["rooms"], 31);
    ran.says("1. wFDpcYxA7mmG\n");
}

#[test]
fn the_self_test_passes_every_instruction() {
    let ran = Sandbox::new().pipe("run selftest", "\n").exits(0);
    assert_eq!(ran.text().matches(". ok\n").count(), 21);
    assert!(ran.text().ends_with("if all 22 are sound.\n"));
}

#[test]
fn piped_lines_are_mapped_but_not_tidied() {
    let ran = with_ship().pipe("run ship.syns --json", "n\nnorth\n").exits(3);
    assert!(text(&ran).contains("\nn\n\nNo.\n"));
    assert_eq!(ran.readouts()["rooms"], 2);
}

#[test]
fn the_map_follows_undo_and_items() {
    let script = "take torch\nn\ntake card\ndrop torch\nn\n/undo\n/map\n";
    let ran = Sandbox::new().play("lighthouse", script).says(concat!(
        "  1 Relief Tender\n      north to 2\n",
        "  2 Landing Stage (you are here)\n      north to 3, south untried\n      items: torch\n",
        "  3 Vestibule (seen before an undo)\n",
    ));
    assert_eq!(ran.readouts()["rooms"], 2);
}

#[test]
fn a_deadly_exit_stays_marked_after_undo_and_can_still_be_redone() {
    let script = format!("{TO_THE_AIRLOCK}e\n/undo\n/map\n/redo\n");
    let ran = Sandbox::new().play("lighthouse", &script).exits(0).says("east deadly");
    assert!(text(&ran).ends_with("You have died.\n"));
}

#[test]
fn a_deadly_exit_stays_marked_through_a_save_a_load_and_a_restart() {
    let sandbox = Sandbox::new();
    let script = format!("{TO_THE_AIRLOCK}/save\ne\n/load\n/map\n");
    sandbox.play("lighthouse --save game", &script).exits(3).says("east deadly");
    sandbox.play("game", &format!("/restart\n{TO_THE_AIRLOCK}/map\n")).says("east deadly");
}

#[test]
fn a_walk_goes_by_known_ways_and_is_one_turn() {
    let (sandbox, there_and_back) = (Sandbox::new(), "n\nn\nn\ns\ns\ns\n");
    let play = |more: &str| sandbox.play("lighthouse", &format!("{there_and_back}{more}"));
    assert_eq!(text(&play("/go rot\n")), text(&play("n\nn\nn\n")));
    assert_eq!(text(&play("/go postcard\n")), text(&play("n\n")));
    assert_eq!(text(&play("/go 4\n/undo\n")), text(&play("")));
    play("/go 1\n").says("there already");
    play("/go 5\n").says("numbered 1 to 4");
    play("/go lantern\n").says("no room or item");
    play("/go st\n").says("could be Landing Stage or Vestibule");
    assert_eq!(text(&sandbox.play("lighthouse", "n\nn\nn\n/go 1\n")), text(&play("")));
    assert_eq!(
        text(&sandbox.play("lighthouse", "n\nn\nn\n/undo 3\n/go 4\ns\ns\ns\n")),
        text(&play(""))
    );
}

#[test]
fn a_walk_that_goes_astray_stops() {
    let ran = with_ship().play("ship.syns", "n\nn\ns\nw\ne\nw\ntake glue\n/go gate\n");
    assert_eq!(text(&ran).matches("stuck fast").count(), 2);
    ran.says("did not lead to Hall");
}

#[test]
fn an_item_that_traps_the_player_brings_advice_and_a_safe_one_does_not() {
    with_ship().play("ship.syns", "n\nw\ntake glue\n").says("No door will let you through");
    let safe = with_ship().play("ship.syns", "take sock\nn\ntake nothing\n");
    assert!(!safe.stderr.contains("/undo"));
    let endless = with_ship().play("ship.syns --max-steps 400000", "n\ntake echo\n");
    assert_eq!(endless.stderr.matches("may never stop printing").count(), 1);
}

#[test]
fn the_map_is_written_as_its_extension_says() {
    let sandbox = Sandbox::new();
    sandbox.play("lighthouse", "n\n/map a.PNG\n/map a.dot\n").exits(3).says("Wrote a.dot.");
    assert!(sandbox.read("a.PNG").starts_with(b"\x89PNG"));
    assert!(
        String::from_utf8(sandbox.read("a.dot")).unwrap().contains("r1 -> r2 [label=\"north\"]")
    );
    sandbox.play("lighthouse", "/map a.txt\n").exits(1).says("must end in .png, .dot or .gv");
    sandbox.play("hello", "/map b.png\n").says("has not shown a room");
    assert!(!sandbox.path("a.txt").exists() && !sandbox.path("b.png").exists());
}

#[test]
fn the_autopilot_leaves_what_is_harmful_and_finds_the_weight() {
    let ran = with_ship().play("ship.syns --auto", "/map\n").exits(0);
    assert_eq!(ran.readouts()["codes"], json!(["31415"]));
    ran.says("bomb: a copy that took it ended the game")
        .says("echo: a copy that took it got no other turn")
        .says("glue: a copy that took it could no longer move")
        .says("items: bomb (deadly)");
}

#[test]
fn the_autopilot_takes_over_from_anywhere() {
    for opening in
        ["take sock\nn\nn\ne\n", "n\ne\ntake spanner\nw\nn\ntake kazoo\ns\ns\ndrop kazoo\n"]
    {
        let ran = with_ship().play("ship.syns", &format!("{opening}/auto\n")).exits(0);
        assert_eq!(ran.readouts()["codes"], json!(["31415"]));
    }
    with_ship().play("ship.syns", "n\nw\ntake glue\n/auto\n").exits(3).says("cannot move");
}

#[test]
fn the_autopilot_says_where_it_does_not_apply_and_the_run_goes_on() {
    let ran = Sandbox::new().play("lighthouse --auto", "n\n").exits(3).says("does not apply");
    assert_eq!(ran.readouts()["rooms"], 2);
}

#[test]
fn calibrating_reads_the_check_from_memory() {
    for (wanted, register) in [("109", "r7 to 21,"), ("504", "r7 to 100,")] {
        let sandbox = with_gate(|source| source.replace("109", wanted));
        assert!(text(&sandbox.play("gate.syns", "\n")).contains("stays shut"));
        let ran = sandbox.play("gate.syns", "/calibrate\n\n").says(register);
        assert!(text(&ran).contains("The gate opens."));
    }
}

const CALL: &str = "    call check\n    eq";

/// The gate, patched, in a game that passes for the Synacor Challenge and always gives a code.
fn with_patched_teleporter(old: &str, new: &str) -> Sandbox {
    let teleporter = "    PRINT \"== Foothills ==\\nThere is 1 exit:\\n- on\\n\"\n    call read_line\n\
                      PRINT \"In the sand: aBcDeFgHiJkL\\n\"\n    call read_line\n";
    with_gate(|source| {
        source.replace(old, new).replace("    in r0\n", teleporter) + "INCLUDE \"lib/words.syns\"\n"
    })
}

#[test]
fn calibrating_finds_the_routine_however_the_challenges_check_is_patched_out() {
    for (old, new) in [
        (CALL, "    noop\n    noop\n    eq"),
        (CALL, "    set r0, 109\n    eq"),
        ("set r0, 2", "set r0, 0"),
        ("eq r1, r0, 109", "eq r1, r0, r0"),
        ("\ncheck:\n", "\ncheck:\n    set r0, 109\n    ret\n"),
        ("\ncheck:\n", "\ncheck:\n    jmp .bottom\n"),
    ] {
        with_patched_teleporter(old, new).play("gate.syns", "/calibrate\n").says("r7 to 25734");
    }
    let other_game = with_gate(|source| source.replace(CALL, "    eq"));
    other_game.play("gate.syns", "/calibrate\n").says("no teleporter check");
}

#[test]
fn a_code_from_a_wrong_register_is_marked() {
    for (old, new, right) in [(CALL, "    eq", 25734), ("jt r1, .open", "jmp .open", 21)] {
        let patched = with_patched_teleporter(old, new);
        let play = |r7, command| {
            patched.play("gate.syns", &format!("/set r7 {r7}\nuse teleporter\n{command}\n"))
        };
        play(5, "/codes").says("That code is wrong").says("JkL is wrong: it was made with 5 in r7");
        play(5, "/hint").says("with 5 in r7, and is wrong").says(&format!("/set r7 {right}"));
        assert!(!play(right, "/codes").says("1. aBcDeFgHiJkL").stderr.contains("wrong"));
    }
}

#[test]
fn calibrating_refuses_what_it_cannot_solve() {
    let refuses = |old: &str, new: &str, reason: &str| {
        with_gate(|source| source.replace(old, new)).play("gate.syns", "/calibrate\n").says(reason);
    };
    refuses("add r0, r1, 1", "add r0, r1, 2", "not the one that /calibrate knows");
    refuses("set r0, 2", "set r0, 0", "no value of r7");
    refuses("set r1, r7", "set r1, r6", "no teleporter check");
}

#[test]
fn the_lighthouse_hints_only_at_what_has_been_seen_and_its_torch_does_as_it_is_told() {
    let script = "take torch\nturn on torch\nturn torch on\nhint\nn\nn\nn\nw\nw\ns\ns\nhint\n";
    let text = text(&Sandbox::new().play("lighthouse", script));
    let (before, after) = text.split_once("== Boiler Room ==").unwrap();
    assert!(!before.contains("six cups") && after.contains("wants six cups"));
    assert_eq!(text.matches("You switch the torch on.").count(), 2);
}
