//! The network, played through the binary.

mod common;

use common::{Ran, Sandbox};
use serde_json::json;

fn run(source: &str, options: &str) -> Ran {
    let source = format!("IN me\n{source}\nme: DATA 0\nx: DATA 0\ny: DATA 0\n");
    Sandbox::new()
        .with("own.ints", source)
        .play(&format!("own.ints --device network {options}"), "")
}

#[test]
fn the_bundled_network_settles_on_the_square_root() {
    let number: u64 = (1..=50).map(|share| (1000 * share) * (1000 * share)).sum();
    let first_guess = 10_000_000;
    let report = Sandbox::new().play("network", "").exits(0).report();
    assert_eq!((&report["device"], &report["status"]), (&json!("network"), &json!("finished")));
    assert_eq!(report["readouts"]["first_y"], (first_guess + number / first_guess) / 2);
    assert_eq!(report["readouts"]["repeated_y"], number.isqrt());
}

#[test]
fn the_nat_tells_its_first_packet_and_keeps_its_last() {
    let ran = run("ADD me, #100, y\nOUT #255\nOUT #0\nOUT y\nidle: IN x\nJZ #0, #idle", "");
    assert_eq!(
        ran.exits(0).readouts(),
        json!({ "first_y": 100, "repeated_y": 149, "packets": 50 })
    );
}

#[test]
fn packets_are_read_in_the_order_sent() {
    // Each sends its address to 0, which passes every y on to the NAT.
    let source = "OUT #0\nOUT #1\nOUT me
        listen: IN x\nSEQ x, #-1, y\nJNZ y, #listen\nIN y\nJZ x, #listen
        OUT #255\nOUT #0\nOUT y\nJZ #0, #listen";
    let readouts = run(source, "").exits(0).readouts();
    assert_eq!(readouts, json!({ "first_y": 0, "repeated_y": 49, "packets": 100 }));
}

#[test]
fn a_program_that_breaks_the_protocol_is_told_how() {
    for (source, complaint) in [
        ("OUT #50", "computer 0 sent a packet to 50"),
        ("OUT #1\nOUT #2\nHALT", "computer 0 halted in the middle of a packet"),
        ("SEQ me, #7, x\nJZ x, #idle\nHALT\nidle: IN x\nJZ #0, #idle", "computer 7 halted"),
        ("OUT #1\nOUT #100000000000000000000", "x and y are 64 bits"),
        ("idle: IN x\nJZ #0, #idle", "idle for 50 rounds, and the NAT has no packet"),
        ("more: OUT #3\nOUT #0\nOUT #0\nIN x\nJZ #0, #more", "65536 still unread"),
        ("more: OUT #255\nOUT #0\nOUT #0\nJZ #0, #more", "65536 still unread"),
        (
            "SEQ me, #3, x\nspin: JNZ x, #spin\nIN x",
            "machine 3: the program ran 50 million instructions without reading",
        ),
    ] {
        run(source, "").exits(1).says(complaint);
    }
}

#[test]
fn the_fifty_share_one_memory_limit() {
    let large = format!("DATA {}", "0,".repeat(9999) + "0");
    run(&large, "--max-memory 2")
        .exits(1)
        .says("50 copies of the program pass the memory limit of 2 MiB");
    // Each would take 2 MiB.
    let greedy =
        "more: ADD #1, #0, [at: 1000]\nADD at, #256, at\nSLT at, #262144, x\nJNZ x, #more\nIN x";
    run(greedy, "--max-memory 50").exits(1).says("the memory limit of 1 MiB is reached");
}
