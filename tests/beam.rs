//! The tractor beam, played through the binary.

mod common;

use common::Sandbox;
use serde_json::json;

/// The wedge that `programs/beam.ints` describes.
fn pulls(x: i64, y: i64) -> bool {
    (683 * y..=871 * y).contains(&(1000 * x))
}

fn beam_of(source: &str) -> Sandbox {
    Sandbox::new().with("own.ints", format!("{source}\nx: DATA 0\ny: DATA 0\n"))
}

#[test]
fn the_nearest_cells_are_surveyed_unasked_and_printed() {
    let row = |y| (0..50).map(move |x| if pulls(x, y) { '#' } else { '.' }).chain(['\n']);
    let picture: String = (0..50).flat_map(row).collect();
    let ran = Sandbox::new().intcade("run beam").exits(3).says("a place to probe");
    let lit = picture.matches('#').count();
    assert!(ran.text().starts_with(&format!("{picture}lit: {lit}\n")), "{}", ran.text());
}

#[test]
fn the_autopilot_finds_the_nearest_square_that_fits() {
    let mut corners = (0..).flat_map(|y| (0..=y).map(move |x| (x, y)));
    let (x, y) = corners.find(|&(x, y)| pulls(x + 99, y) && pulls(x, y + 99)).unwrap();
    let report = Sandbox::new().intcade("run beam --auto --json").exits(0).report();
    assert_eq!((&report["device"], &report["status"]), (&json!("beam"), &json!("finished")));
    assert_eq!(report["readouts"]["square"], 10_000 * x + y);
}

#[test]
fn the_autopilot_can_stop_and_go_on_after_a_probe_by_hand() {
    let sandbox = Sandbox::new();
    let whole = sandbox.intcade("run beam --auto --json").readouts();
    let script = "/step 40000\n/auto\n/continue\n9000 20\n/auto\n";
    let broken_off = sandbox.play("beam --auto --debug", script).exits(0).readouts();
    assert_eq!(broken_off["square"], whole["square"]);
    assert_eq!(broken_off["probes"], whole["probes"].as_u64().unwrap() + 1);
}

#[test]
fn a_typed_place_is_probed() {
    for (x, y) in [(800, 1000), (900, 1000)] {
        let readouts = Sandbox::new().play("beam", &format!("{x},{y}\n")).readouts();
        assert_eq!(readouts["drone"], json!([x, y]));
        assert_eq!(readouts["pulled"], pulls(x, y));
    }
}

#[test]
fn the_ship_is_moored_by_hand_only_at_the_nearest_berth() {
    let square =
        |script, code| Sandbox::new().play("beam", script).exits(code).readouts()["square"].take();
    assert_eq!(square("ship 755 1000\n", 3), json!(null));
    assert_eq!(square("ship 755 1000\nship 675,889\n", 0), 6_750_889);
    assert_eq!(square("ship 755 1000\n/auto\n", 0), 6_750_889);
    Sandbox::new().play("beam", "ship 5\n").says("an x and a y");
}

#[test]
fn a_place_out_of_reach_or_half_given_is_refused() {
    let ran = Sandbox::new().play("beam", "-1 5\n5 10000\n1 2 3\n");
    let readouts = ran.says("not -1").says("not 10000").says("two numbers").readouts();
    assert_eq!(readouts["probes"], 2500);
}

#[test]
fn a_beam_that_never_widens_is_given_up_at_a_stated_row() {
    let thread = beam_of("IN x\nIN y\nSEQ x, y, x\nOUT x\nHALT");
    let ran = thread.intcade("run own.ints --auto --json").exits(3).says("the first 10000 rows");
    assert_eq!((&ran.readouts()["lit"], &ran.readouts()["square"]), (&json!(50), &json!(null)));
}

#[test]
fn a_program_that_breaks_the_protocol_is_told_how() {
    for (source, complaint) in [
        ("OUT #1\nHALT", "before it had read x and y"),
        ("IN x\nOUT #1\nHALT", "before it had read x and y"),
        ("IN x\nIN y\nOUT #2\nHALT", "wrote 2 for 0,0"),
        ("IN x\nIN y\nOUT #1\nOUT #1\nHALT", "a second answer"),
        ("IN x\nIN y\nIN y\nHALT", "a third value"),
        ("IN x\nIN y\nHALT", "without answering"),
        ("IN x\nIN y\nspin: JZ #0, #spin", "50 million instructions without finishing one probe"),
    ] {
        beam_of(source).intcade("run own.ints --device beam").exits(1).says(complaint);
    }
}
