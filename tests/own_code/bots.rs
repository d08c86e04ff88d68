//! `--bot`.

use std::fs::File;
use std::io::{BufRead, BufReader};
use std::time::Duration;

use libtest_mimic::Trial;
use serde_json::json;

use crate::common::{Ran, Sandbox};

/// Prints each number back, and halts after 0.
const ECHO: &str = "3,9,4,9,1005,9,0,99,0,0";

pub fn trials() -> Vec<Trial> {
    trials![
        a_bot_plays_the_arcade_and_its_save_needs_no_bot,
        a_bot_maps_the_maze_and_is_compared_with_par,
        a_bot_plays_an_adventure_and_its_lines_are_never_slash_commands,
        a_bot_hears_the_last_values_and_then_the_end_of_its_input,
        a_bot_on_the_camera_hears_each_prompt_before_it_is_asked,
        a_bot_on_the_beam_hears_only_its_own_probes,
        a_bot_on_the_springdroid_writes_each_script_afresh,
        a_bot_on_the_amplifiers_is_asked_after_each_run,
        a_bot_on_the_dials_hears_cell_0,
        a_bot_that_fails_unasked_is_an_error,
        a_bot_only_listens_where_there_is_no_player,
        a_bot_that_floods_and_never_reads_holds_nothing_up,
        a_line_that_the_peripheral_cannot_take_is_quoted,
        a_line_with_no_end_is_refused,
        a_crash_is_reported_after_the_bots_last_lines,
        a_missing_bot_is_named_and_no_shell_is_tried,
        the_rest_of_the_command_line_is_the_bots,
        what_a_bot_has_started_ends_when_we_do,
        a_silent_bot_is_reported_and_ends_even_if_we_are_killed,
    ]
}

#[track_caller]
fn saying(program: &str, lines: &[&str]) -> Ran {
    let sandbox = Sandbox::new().with("echo", ECHO);
    sandbox.with_player(&format!("run {program} --json --bot"), &[&["say"], lines].concat())
}

fn a_bot_plays_the_arcade_and_its_save_needs_no_bot() {
    let sandbox = Sandbox::new();
    let line = "run bricks --max-steps 300000 --json --save game --gif game.gif --bot";
    let played = sandbox.with_player(line, &["arcade"]).exits(4).readouts();
    assert!(played["score"].as_i64() > Some(0), "{played}");
    assert!(sandbox.read("game.gif").starts_with(b"GIF8"));
    let start = sandbox.play("game --debug", "/back 299000\n").exits(3).readouts();
    assert_ne!(start["score"], played["score"]);
    assert_eq!(sandbox.play("game --debug", "/back 299000\n/step 299000\n").readouts(), played);
}

fn a_bot_maps_the_maze_and_is_compared_with_par() {
    let sandbox = Sandbox::new();
    let played = sandbox.with_player("run maze --json --bot", &["maze"]).exits(0).says("Par  ");
    assert_eq!(played.readouts(), sandbox.intcade("run maze --auto --json").readouts());
}

fn a_bot_plays_an_adventure_and_its_lines_are_never_slash_commands() {
    let sandbox = Sandbox::new();
    let ran =
        sandbox.with_player("run lighthouse --json --bot", &["say", "north", "/transcript a"]);
    let readouts = ran.exits(3).says("The bot has ended").readouts();
    assert_eq!(readouts["rooms"], 2);
    assert!(readouts["text"].as_str().unwrap().contains("/transcript a"));
    assert!(!sandbox.path("a").exists());
}

fn a_bot_hears_the_last_values_and_then_the_end_of_its_input() {
    let ran = saying("echo --device numbers --input 4", &["-5", "0"]).exits(0);
    assert_eq!(ran.stderr, "heard [4]\nheard [-5]\nat the end [0]\n");
}

fn a_bot_on_the_camera_hears_each_prompt_before_it_is_asked() {
    let ran = saying("scaffold", &["A", "L", "L", "L", "n"]);
    let prompts = ["Main:", "Function A:", "Function B:", "Function C:", "Continuous video feed?"];
    // Our own messages may come between the bot's lines.
    let heard = Vec::from_iter(ran.stderr.lines().filter(|line| line.starts_with("heard")));
    assert_eq!(heard, prompts.map(|prompt| format!("heard Some({prompt:?})")));
    ran.exits(0).says("did not solve it");
}

fn a_bot_on_the_beam_hears_only_its_own_probes() {
    let ran = saying("beam", &["0 0", "5 0"]).exits(3);
    assert!(ran.stderr.starts_with("heard None\nheard [1]\nheard [0]\n"), "{}", ran.stderr);
}

fn a_bot_on_the_springdroid_writes_each_script_afresh() {
    let readouts = saying("springdroid", &["NOT J J", "WALK", "NOT A J", "WALK"]).readouts();
    assert_eq!((&readouts["attempts"], &readouts["script"]), (&json!(2), &json!(["NOT A J"])));
}

fn a_bot_on_the_amplifiers_is_asked_after_each_run() {
    let ran = saying("amplifiers", &["4 3 2 1 0", "1 0 2 3 4"]).exits(0);
    assert_eq!(ran.stderr.matches("heard").count(), 3);
    assert_eq!(ran.readouts()["phases"], json!([1, 0, 2, 3, 4]));
}

fn a_bot_on_the_dials_hears_cell_0() {
    let sandbox = Sandbox::new().with("day.ints", include_str!("../programs/dials.ints"));
    let ran = sandbox.with_player("run day.ints --json --bot", &["say", "12 2"]).exits(0);
    let cell0 = ran.readouts()["cell0"].take();
    assert_eq!(ran.says(&format!("heard [{cell0}]")).readouts()["noun"], 12);
}

fn a_bot_that_fails_unasked_is_an_error() {
    Sandbox::new().with_player("run count --bot", &["fail"]).exits(1).says("exit code 1");
}

fn a_bot_only_listens_where_there_is_no_player() {
    saying("banner", &[]).exits(0).says("only listened").says("at the end [");
}

fn a_bot_that_floods_and_never_reads_holds_nothing_up() {
    let line = "run bricks --json --bot";
    let readouts = Sandbox::new().with_player(line, &["repeat", "0\n"]).exits(0).readouts();
    assert!(readouts["ticks"].as_u64() > Some(0));
}

fn a_line_that_the_peripheral_cannot_take_is_quoted() {
    saying("bricks", &["0", "side\x1bways"]).exits(1).says(r"said `side\u{1b}ways` as answer 2");
    saying("bricks", &[""]).exits(1).says("waits for the joystick");
}

fn a_line_with_no_end_is_refused() {
    let text = "7".repeat(1000);
    Sandbox::new().with_player("run bricks --bot", &["repeat", &text]).exits(1).says("no newline");
}

fn a_crash_is_reported_after_the_bots_last_lines() {
    let ran = Sandbox::new().with_player("run bricks --json --bot", &["crash", "\x1b[2Jouch"]);
    ran.exits(1).says("line 49999\n\\u{1b}[2Jouch\nerror: the bot `").says("with exit code 7");
}

fn a_missing_bot_is_named_and_no_shell_is_tried() {
    let sandbox = Sandbox::new();
    sandbox.intcade("run bricks --bot no-such-bot").exits(1).says("cannot start `no-such-bot`");
    let quoted = sandbox.command("run bricks --bot").arg("echo 0 > made").output().unwrap();
    Ran::from(quoted).exits(1).says("no shell");
    assert!(!sandbox.path("made").exists());
}

fn the_rest_of_the_command_line_is_the_bots() {
    let text = saying("lighthouse", &["--auto", "--", "--help"]).exits(3).readouts()["text"].take();
    assert!(["--auto\n", "--\n", "--help\n"].iter().all(|it| text.as_str().unwrap().contains(it)));
}

#[track_caller]
fn assert_is_unlocked_soon(sandbox: &Sandbox) {
    let lock = File::open(sandbox.path("lock")).unwrap();
    let is_free =
        |_| lock.try_lock().inspect_err(|_| std::thread::sleep(Duration::from_millis(50))).is_ok();
    assert!((0..400).any(is_free), "the bot still runs");
}

fn what_a_bot_has_started_ends_when_we_do() {
    let sandbox = Sandbox::new().with("echo", ECHO);
    sandbox.with_player("run echo --bot", &["wrapper"]).exits(0).says("it was stopped");
    assert_is_unlocked_soon(&sandbox);
}

fn a_silent_bot_is_reported_and_ends_even_if_we_are_killed() {
    let sandbox = Sandbox::new();
    let mut child = sandbox.command_with("run bricks --bot", &["lock"]).spawn().unwrap();
    let mut said = BufReader::new(child.stderr.take().unwrap()).lines().map_while(Result::ok);
    assert!(said.any(|line| line.contains("flush")));
    child.kill().unwrap();
    child.wait().unwrap();
    // macOS cannot tie a child's life to its parent's.
    if cfg!(not(target_os = "macos")) {
        assert_is_unlocked_soon(&sandbox);
    }
}
