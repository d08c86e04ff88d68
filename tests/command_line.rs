//! The commands, options, exit codes and report, through the built binary.

mod common;

use std::io::{BufRead, BufReader, Read, Write};

use common::{Ran, Sandbox};
use serde_json::json;

/// Prints twice each number that it reads, until it reads 0.
const DOUBLER: &str = "
    next: IN n
          JZ n, #done
          MUL n, #2, n
          OUT n
          JZ #0, #next
    done: HALT
    n:    DATA 0";
/// Prints each value that it reads, until it reads a negative one.
const ECHO: &str = "
    next: IN c
          SLT c, #0, end
          JNZ end, #done
          OUT c
          JZ #0, #next
    done: HALT
    c:    DATA 0
    end:  DATA 0";
const CHATTER: &str = "again: OUT #7\nJZ #0, #again";

fn sandbox() -> Sandbox {
    Sandbox::new()
        .with("double.ints", DOUBLER)
        .with("echo.ints", ECHO)
        .with("chatter.ints", CHATTER)
}

#[test]
fn numbers_come_from_the_option_then_the_script_then_the_pipe() {
    let sandbox = sandbox().with("script", "3\n");
    let ran =
        sandbox.pipe("run double.ints --input -1,2 --script script", "4, 5\r\n\n6 0").exits(0);
    assert_eq!(ran.text(), "-2\n4\n6\n8\n10\n12\n");
    assert_eq!(ran.stderr, "");
}

#[test]
fn the_report_is_all_that_json_prints() {
    let ran = sandbox().intcade("run double.ints --input 4503599627370497,0 --json").exits(0);
    let readouts = json!({ "outputs": ["9007199254740994"], "cell0": 3 });
    assert_eq!(
        ran.report(),
        json!({ "vm": "intcode", "device": "numbers", "status": "halted", "steps": 7, "pc": 14, "readouts": readouts })
    );
}

#[test]
fn each_way_of_stopping_has_its_status_and_exit_code() {
    let sandbox = sandbox().with("bad", "42");
    for (arguments, status, code, words) in [
        ("bad", "fault", 1, "unknown opcode 42"),
        ("double.ints", "waiting", 3, "waited for a number"),
        ("double.ints --debug", "paused", 3, "debugger"),
        ("chatter.ints --max-steps 9", "limit", 4, "limit of 9"),
    ] {
        let ran = sandbox.intcade(&format!("run {arguments} --json")).exits(code).says(words);
        assert_eq!(ran.report()["status"], status);
    }
}

#[test]
fn a_wrong_command_line_exits_with_2() {
    let sandbox = sandbox().with("halt.syns", "halt");
    for (line, words) in [
        ("run", "PROGRAM"),
        ("run count --set 5", "ADDR=VALUE"),
        ("run count --input 1,x", "`x`"),
        ("run count --phases 1,2", "five"),
        ("run count --device arcde", "arcade"),
        ("run count --vm synacor", "intcode"),
        ("run bricks --input 5", "joystick"),
        ("run halt.syns --set 40000=1", "40000"),
        ("count --raw", "--raw"),
        ("run count --device \x1b[2J\x07", r"\u{1b}[2J\u{7}"),
        ("--auto", "PROGRAM"),
    ] {
        sandbox.intcade(line).exits(2).says(words);
    }
}

#[test]
fn piped_text_reaches_a_console_unchanged_but_for_line_ends() {
    let (sandbox, given) = (sandbox(), b"/quit\r\n  N \r\xff\x1b[6n");
    let run = "run echo.ints --device console --eof -1";
    assert_eq!(sandbox.pipe(run, given).exits(0).stdout, b"/quit\n  N \r\xff\x1b[6n");
    assert_eq!(sandbox.pipe(&format!("{run} --raw"), given).exits(0).stdout, given);
}

#[test]
fn a_line_of_megabytes_arrives_whole() {
    let given = "x".repeat(1_200_000);
    let ran = sandbox().pipe("run echo.ints --device console --eof -1", &given).exits(0);
    assert!(ran.text() == given);
}

#[test]
fn a_stray_word_in_piped_numbers_is_an_error() {
    let ran = sandbox().pipe("run double.ints", "1\ntwo\n3\n").exits(1).says("`two`");
    assert_eq!(ran.text(), "2\n");
}

#[test]
fn an_answer_is_flushed_before_the_next_question_is_read() {
    let sandbox = sandbox();
    let mut child = sandbox.command("run double.ints").spawn().unwrap();
    let mut answers = BufReader::new(child.stdout.take().unwrap()).lines();
    for (question, answer) in [("21", "42"), ("-4", "-8")] {
        writeln!(child.stdin.as_ref().unwrap(), "{question}").unwrap();
        assert_eq!(answers.next().unwrap().unwrap(), answer);
    }
    assert_eq!(child.wait().unwrap().code(), Some(3));
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let sandbox = sandbox();
    let mut child = sandbox.command("run chatter.ints --device numbers").spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 4]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), &output.stderr[..]), (Some(0), &b""[..]));
}

#[test]
fn no_command_minds_that_nobody_is_listening() {
    let sandbox = sandbox();
    for (line, code) in [
        ("--help", 0),
        ("list", 0),
        ("completions bash", 0),
        ("run absent", 1),
        ("run double.ints --json", 3),
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let mut command = sandbox.command(line);
        let status =
            command.stdout(writer.try_clone().unwrap()).stderr(writer).spawn().unwrap().wait();
        assert_eq!(status.unwrap().code(), Some(code), "{line}");
    }
}

#[test]
fn a_report_of_a_flood_keeps_the_newest_outputs_and_says_so() {
    let ran = sandbox().intcade("run chatter.ints --max-steps 300000 --json").exits(4);
    assert_eq!(ran.readouts()["outputs"].as_array().unwrap().len(), 100_000);
    ran.says("oldest 50000 lines");
}

#[test]
fn a_picture_is_printed_before_its_readouts() {
    let ran = sandbox().intcade("run bricks").exits(3);
    let (picture, readouts) = ran.text().split_once("score: ").unwrap();
    assert!(picture.contains("####") && readouts.contains("\nticks: 0\n"), "{}", ran.text());
}

#[test]
fn a_save_resumes_where_it_stopped_and_counts_steps_from_power_on() {
    let sandbox = sandbox();
    sandbox.intcade("run double.ints --input 1 --save game").exits(3);
    let resumed =
        sandbox.intcade("run game --input 2,3 --max-steps 10 --save game --json").exits(4);
    assert_eq!(resumed.readouts()["outputs"], json!([2, 4]));
    assert_eq!(sandbox.intcade("run game --set 7=10").exits(3).text(), "30\n");
    sandbox.intcade("run game --device hull").exits(2).says("saved game");
}

#[test]
fn a_file_that_cannot_be_written_is_refused_before_the_run() {
    let sandbox = sandbox();
    for (option, words) in [
        ("--save double.ints", "not a saved game"),
        ("--png double.ints", "it holds source"),
        ("--save a --gif a", "already uses"),
        ("--save absent/game", "folder"),
    ] {
        let ran =
            sandbox.intcade(&format!("run double.ints --input 1,0 {option}")).exits(1).says(words);
        assert_eq!(ran.text(), "");
    }
    assert_eq!(sandbox.read("double.ints"), DOUBLER.as_bytes());
}

#[test]
fn a_script_may_not_write_where_the_game_is_to_be_saved() {
    let sandbox = sandbox();
    sandbox.play("echo.ints --save game", "a\n/transcript game\n").exits(1).says("already uses");
    assert!(!sandbox.path("game").exists());
}

#[test]
fn a_script_may_not_write_into_a_hidden_folder_beside_this_one() {
    let sandbox = sandbox().with("script", "a\n/transcript ../.git/config\n");
    for folder in ["inner", ".git"] {
        std::fs::create_dir(sandbox.path(folder)).unwrap();
    }
    let mut command = sandbox.command("run ../echo.ints --script ../script");
    Ran::from(command.current_dir(sandbox.path("inner")).output().unwrap()).exits(1).says("hidden");
    assert!(!sandbox.path(".git/config").exists());
}

#[test]
fn a_scripts_undo_counts_both_the_text_that_waits_and_the_turns_before_it() {
    let ran = sandbox().play("double.ints", "1\n2\n/break 2\n3\n4\n/undo 3\n");
    assert_eq!(ran.readouts()["outputs"], json!([2]));
}

#[test]
fn text_given_by_a_step_is_evidence_of_the_peripheral_too() {
    let ran = sandbox().play("echo.ints --debug", "hello world\n/step 99\n");
    assert_eq!(ran.report()["device"], "console");
}

#[test]
fn a_script_goes_on_after_a_refusal_and_stops_at_a_file_error() {
    let ran = sandbox().play("double.ints", "/udno\n1\n/load absent\n2\n").exits(1);
    assert_eq!(ran.readouts()["outputs"], json!([2]));
    ran.says("did you mean /undo?").says("no save \"absent\"");
}

#[test]
fn text_that_still_waits_when_the_debugger_ends_a_run_is_in_its_save() {
    let sandbox = sandbox().with("lines", "4\n0\n");
    sandbox.intcade("run double.ints --debug --script lines --save game").exits(3);
    assert_eq!(sandbox.intcade("run game").exits(0).text(), "8\n");
}

#[test]
fn a_script_can_undo_the_end_and_quit() {
    let ran = sandbox().play("double.ints", "0\n/undo\n5\n/quit\n6\n").exits(0);
    assert_eq!(ran.readouts()["outputs"], json!([10]));
}

#[test]
fn an_option_with_nothing_to_do_gets_a_notice_and_no_file_is_written_unasked() {
    let sandbox = sandbox();
    sandbox
        .intcade("run double.ints --input 0 --auto --feedback --device numbers")
        .exits(0)
        .says("no autopilot")
        .says("amps");
    assert!(!sandbox.path("home").exists());
}

#[test]
fn a_file_wins_over_a_bundled_name_and_a_slip_gets_a_suggestion() {
    let sandbox = sandbox().with("bricks", "104,5,99");
    assert_eq!(sandbox.intcade("run bricks").exits(0).text(), "5\n");
    sandbox.intcade("run canyn").exits(1).says("did you mean `canyon`?");
}

#[test]
fn the_window_names_a_bad_file_before_it_misses_the_display() {
    let sandbox = sandbox().with("empty", "");
    sandbox.intcade("empty").exits(1).says("file is empty");
    #[cfg(target_os = "linux")]
    sandbox.intcade("double.ints").exits(1).says("display");
}

#[test]
fn info_and_list_describe_programs() {
    let sandbox = sandbox();
    let info = sandbox.intcade("info double.ints --json").exits(0).report();
    assert_eq!(info, json!({ "vm": "intcode", "device": "numbers", "words": 16 }));
    let list = sandbox.intcade("list --json").exits(0).report();
    let bricks = list.as_array().unwrap().iter().find(|entry| entry["name"] == "bricks").unwrap();
    assert_eq!((&bricks["vm"], &bricks["device"]), (&json!("intcode"), &json!("arcade")));
}

#[test]
fn assembling_a_disassembly_gives_the_same_file() {
    for (extension, source, built) in
        [("ints", "OUT #5\nHALT", &b"104,5,99\n"[..]), ("syns", "out r1", b"\x13\0\x01\x80")]
    {
        let name = format!("source.{extension}");
        let sandbox = Sandbox::new().with(&name, source);
        sandbox.intcade(&format!("asm {name} -o built")).exits(0);
        assert_eq!(sandbox.read("built"), built);
        sandbox.intcade(&format!("asm {name} -o {name}")).exits(1).says("already uses");
        let listing = sandbox.intcade("disasm built").exits(0).stdout;
        assert_eq!(
            sandbox.with(&name, listing).intcade(&format!("asm {name}")).exits(0).stdout,
            built
        );
    }
}

#[test]
fn pictures_are_written_even_when_input_runs_out() {
    let sandbox = sandbox();
    sandbox.intcade("run bricks --input 1,1,0 --png last.png --gif run.gif").exits(3);
    assert!(sandbox.read("last.png").starts_with(b"\x89PNG"));
    assert!(sandbox.read("run.gif").starts_with(b"GIF89a"));
}

#[test]
fn a_script_debugs_on_standard_error_and_its_edits_change_the_run() {
    let script = "/break 9\n/continue\n/regs\n/set n 99\n/delete all\n/continue\n";
    let ran = sandbox().pipe("run double.ints --input 4,0 --debug --script -", script).exits(0);
    assert_eq!(ran.says("pc=9 rb=0").text(), "99\n");
}
