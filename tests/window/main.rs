//! The program in a real window, on a display of its own.
//!
//! These need Xvfb, xdotool, xclip, setxkbmap and OpenGL, so they run only with
//! `cargo test --test window -- --ignored`.
#![cfg(target_os = "linux")]

mod clipboard;
#[path = "../common/mod.rs"]
mod common;
mod drops;
mod harness;
mod other_program;

use common::Sandbox;
use harness::Window;

/// Waits until the autosave has the paddle in that column.
fn until_autosaved(window: &Window, sandbox: &Sandbox, paddle: i64) {
    window.wait_for(&format!("an autosave with the paddle at {paddle}"), || {
        let saves = std::fs::read_dir(sandbox.path("home/saves")).ok()?.flatten().next()?;
        let ran =
            sandbox.intcade(&format!("run {} --json", saves.path().join("auto-1.sav").display()));
        (ran.code == 3 && ran.readouts()["paddle"] == paddle).then_some(())
    });
}

#[test]
#[ignore = "needs Xvfb"]
fn the_gpu_draws_what_the_software_renderer_does() {
    let sandbox = Sandbox::new();
    let window = Window::open(&sandbox, "bricks");
    let expected = window.screenshot();
    window.wait_for("the display to match the screenshot", || {
        let shown = window.capture();
        let differs = |(a, b): &(&u8, &u8)| a.abs_diff(**b) > 8;
        let differing = shown.iter().zip(expected.iter()).filter(differs).count();
        (shown.dimensions() == expected.dimensions() && differing < expected.len() / 200)
            .then_some(())
    });
    window.quit();
}

#[test]
#[ignore = "needs Xvfb"]
fn a_game_waits_for_a_key_and_is_there_again_after_closing() {
    let sandbox = Sandbox::new();
    let untouched = Window::open(&sandbox, "bricks --json").report();
    assert_eq!(untouched["readouts"]["ticks"], 0);

    let window = Window::open(&sandbox, "bricks --json");
    window.xdotool("key Down Left Left Left");
    until_autosaved(&window, &sandbox, untouched["readouts"]["paddle"].as_i64().unwrap() - 3);
    let left = window.report();
    assert_eq!(Window::open(&sandbox, "bricks --json").report()["readouts"], left["readouts"]);
}

#[test]
#[ignore = "needs Xvfb"]
fn fast_typing_arrives_in_order_and_shortcuts_type_nothing() {
    let sandbox = Sandbox::new();
    let window = Window::open(&sandbox, "factorial --json");
    window.xdotool("key --delay 1 1 ctrl+m 2 9 BackSpace Return");
    window.screenshot();
    assert_eq!(window.report()["readouts"]["outputs"][0], 479_001_600);
}

#[test]
#[ignore = "needs Xvfb"]
fn a_program_that_prints_for_ever_leaves_the_window_responsive() {
    let sandbox = Sandbox::new().with("flood.txt", "104,65,1105,1,0");
    let window = Window::open(&sandbox, "flood.txt --device console --png last.png");
    window.press("Escape Escape ctrl+p");
    window.screenshot();
    window.quit();
    assert!(sandbox.read("last.png").starts_with(b"\x89PNG"));
}

#[test]
#[ignore = "needs Xvfb"]
fn a_french_keyboard_steers_by_physical_key_and_quits_by_letter() {
    let sandbox = Sandbox::new();
    let before = Window::open(&sandbox, "bricks --json").report()["readouts"]["paddle"].as_i64();
    let window = Window::open(&sandbox, "bricks --json");
    window.tool("setxkbmap fr");
    window.press("ctrl+a Down");
    window.xdotool("key q");
    until_autosaved(&window, &sandbox, before.unwrap() - 1);
    window.quit();
}

#[test]
#[ignore = "needs Xvfb"]
fn the_window_opens_at_the_size_that_it_was_left() {
    let sandbox = Sandbox::new();
    let window = Window::open(&sandbox, "hello");
    window.xdotool(&format!("windowsize --sync {} 900 610", window.id));
    window.screenshot();
    window.quit();
    assert_eq!(Window::open(&sandbox, "hello").capture().dimensions(), (900, 610));
}

#[test]
fn a_missing_display_is_reported_without_a_panic() {
    let sandbox = Sandbox::new();
    sandbox.intcade("bricks").exits(1).says("no display").says("intcade run");
    let output = sandbox.command("bricks").env("DISPLAY", "not-a-display").output().unwrap();
    let stderr = String::from_utf8(output.stderr).unwrap();
    assert_eq!(output.status.code(), Some(1), "{stderr}");
    assert!(stderr.contains("cannot open a window") && !stderr.contains("panicked"), "{stderr}");
}
