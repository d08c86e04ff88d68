//! `--trace`, `--compare` and `/dump`.

use libtest_mimic::Trial;
use serde_json::json;

use crate::common::Sandbox;
use crate::plain_vms::{self, Written};

/// Reads n, and prints 1 if it is less than 5, or else 0.
const SMALL: &str = "3,15,109,2,1007,15,5,16,1006,16,11,204,14,99,0,0,0";
/// The same, but with a jump that depends on the comparison.
const BRANCH: &str = "3,15,1007,15,5,16,1005,16,12,104,0,99,104,1,99,0,0";

pub fn trials() -> Vec<Trial> {
    trials![
        a_trace_has_a_line_for_each_instruction_and_the_halt,
        a_trace_changes_no_result_and_agrees_with_itself_on_every_kind_of_rack,
        a_trace_replaces_only_an_earlier_trace,
        a_script_traces_a_stretch_and_dumps_memory,
        a_dump_says_that_it_lacks_far_cells,
        a_log_that_agrees_or_ends_early_is_no_difference,
        the_machine_stands_before_the_suspect,
        a_difference_is_found_at_the_start_at_a_read_and_after_the_halt,
        a_synacor_register_is_compared,
        a_log_that_cannot_be_read_is_an_error_with_its_line,
        a_restart_compares_the_log_again,
    ]
}

fn log_of(program: &[u8], is_synacor: bool, slip: &str) -> String {
    let mut written = Written::default();
    _ = plain_vms::run(is_synacor, &[slip], program, "5\n", &mut written);
    written.log.join("\n") + "\n"
}

fn with_log(log: impl AsRef<[u8]>) -> Sandbox {
    Sandbox::new().with("game", BRANCH).with("log", log)
}

fn a_trace_has_a_line_for_each_instruction_and_the_halt() {
    let sandbox = Sandbox::new().with("game", SMALL);
    sandbox.intcade("run game --input 4 --trace out").exits(0);
    let trace = "\
0 rb=0 ; 3 = IN 15 -> [15]=4
2 rb=0 ; 109 = INCB #2 -> rb=2
4 rb=2 ; 1007 = SLT 15, #5, 16 -> [16]=1
8 rb=2 ; 1006 = JZ 16, #11
11 rb=2 ; 204 = OUT @14 -> output 1
13 rb=2 ; 99 = HALT
";
    assert_eq!(String::from_utf8(sandbox.read("out")).unwrap(), trace);
}

fn a_trace_changes_no_result_and_agrees_with_itself_on_every_kind_of_rack() {
    for game in ["selftest", "lighthouse", "amplifiers --feedback", "beam", "network", "bricks"] {
        let (sandbox, line) =
            (Sandbox::new(), format!("run {game} --auto --max-steps 9000 --json"));
        let plain = sandbox.intcade(&line).report();
        assert_eq!(sandbox.intcade(&format!("{line} --trace out")).report(), plain);
        let lines = sandbox.read("out").iter().filter(|&&byte| byte == b'\n').count();
        assert!(lines as u64 >= plain["steps"].as_u64().unwrap());
        let compared = sandbox.intcade(&format!("{line} --compare out"));
        assert_eq!(compared.says(&format!("{lines} lines of out agree")).report(), plain);
    }
}

fn a_trace_replaces_only_an_earlier_trace() {
    let sandbox = with_log("0 rb=0 ; op = 3\n");
    for _ in 0..2 {
        sandbox.intcade("run game --input 4 --trace out").exits(0);
    }
    for (name, cause) in [("game", "holds a program"), ("log", "holds other text")] {
        sandbox.intcade(&format!("run game --trace {name}")).exits(1).says(cause);
    }
    sandbox.intcade("run game --trace out --compare out").exits(1).says("already uses");
    assert_eq!(sandbox.read("log"), b"0 rb=0 ; op = 3\n");
    sandbox.play("game", "/compare out\n/trace out\n").exits(1).says("log that is compared");
    assert!(!sandbox.read("out").is_empty());
}

fn a_script_traces_a_stretch_and_dumps_memory() {
    let sandbox = Sandbox::new().with("game", SMALL);
    let script = "/step\n/trace out\n/step 2\n/trace\n/step\n/dump memory\n/dump game\n";
    sandbox.play("game --input 4 --debug", script).exits(3);
    assert_eq!(String::from_utf8(sandbox.read("out")).unwrap().lines().count(), 2);
    assert_eq!(sandbox.read("memory"), SMALL.replace("99,0,0,0", "99,0,4,1\n").as_bytes());
    assert_eq!(sandbox.read("game~"), SMALL.as_bytes());
}

fn a_dump_says_that_it_lacks_far_cells() {
    let sandbox = Sandbox::new().with("game", "1101,1,1,9000000000,99");
    sandbox.play("game", "/dump memory\n").says("lacks the far ones from 9000000000");
}

fn a_log_that_agrees_or_ends_early_is_no_difference() {
    let whole = log_of(BRANCH.as_bytes(), false, "none");
    let utf16 = "\u{feff}0\r\n2\r\n".encode_utf16().flat_map(u16::to_le_bytes).collect();
    for (log, words) in [
        (whole.into_bytes(), "the whole run"),
        (utf16, "2 lines"),
        (b"0\n2\n6\n9\n1".to_vec(), "4 lines"),
        (Vec::new(), "empty"),
    ] {
        let ran = with_log(log).intcade("run game --input 5 --compare log --json");
        assert_eq!(ran.exits(0).says(words).report().get("difference"), None);
    }
}

fn the_machine_stands_before_the_suspect() {
    let sandbox = with_log(log_of(BRANCH.as_bytes(), false, "less than or equal"));
    let ran = sandbox.intcade("run game --input 5 --compare log --json").exits(1);
    let report = ran.says("pc should be 9, and is 12").says("SLT 15, #5, 16 -> [16]=0").report();
    assert_eq!((&report["difference"]["line"], &report["pc"]), (&json!(4), &json!(6)));
}

fn a_difference_is_found_at_the_start_at_a_read_and_after_the_halt() {
    let waits = "1101,1,1,7,3,7,99,0";
    for (program, log, line, pc) in
        [(waits, "4\n", 1, 0), (waits, "0\n5\n", 2, 0), ("104,1,99", "0\n2\n3\n", 3, 2)]
    {
        let sandbox = Sandbox::new().with("game", program).with("log", log);
        let report = sandbox.intcade("run game --compare log --json").exits(1).report();
        assert_eq!((&report["difference"]["line"], &report["pc"]), (&json!(line), &json!(pc)));
    }
}

fn a_synacor_register_is_compared() {
    let words = [21, 9, 32768, 32767, 2, 21, 0_u16].map(u16::to_le_bytes).concat();
    let log = log_of(&words, true, "add does not wrap");
    let sandbox = Sandbox::new().with("game.bin", words).with("log", log);
    let ran = sandbox.intcade("run game.bin --compare log --json").exits(1);
    assert_eq!(ran.says("r0 should be 1, and is 32769").report()["pc"], 1);
}

fn a_log_that_cannot_be_read_is_an_error_with_its_line() {
    let sandbox = with_log("0\n2\nTraceback\n");
    let ran = sandbox.intcade("run game --input 5 --compare log --json").exits(1);
    assert_eq!(ran.says("line 3 of log").says("SLT").report().get("difference"), None);
    sandbox.intcade("run game --compare missing").exits(1).says("missing");
}

fn a_restart_compares_the_log_again() {
    let sandbox = with_log(log_of(BRANCH.as_bytes(), false, "none"));
    let ran = sandbox.play("game --compare log", "5\n/restart\n4\n").exits(1);
    assert_eq!(ran.says("the whole run").report()["difference"]["line"], 4);
}
