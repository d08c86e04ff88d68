//! The program in a real window, on a display of its own.
//!
//! These need Xvfb, xdotool, xclip, setxkbmap and OpenGL, so they run only with
//! `cargo test --test window -- --ignored`.
#![cfg(target_os = "linux")]

mod common;

use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use common::Sandbox;
use serde_json::Value;

/// Ends a process that a failing test would leave behind.
struct Running(Child);

impl Drop for Running {
    fn drop(&mut self) {
        _ = self.0.kill();
        _ = self.0.wait();
    }
}

struct Window<'a> {
    game: Running,
    _server: Running,
    display: String,
    id: String,
    sandbox: &'a Sandbox,
}

impl<'a> Window<'a> {
    fn open(sandbox: &'a Sandbox, arguments: &str) -> Self {
        let mut server = Command::new("Xvfb");
        server.args("-displayfd 1 -nolisten tcp -noreset -screen 0 1280x800x24".split(' '));
        let mut server =
            Running(server.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap());
        let number =
            BufReader::new(server.0.stdout.take().unwrap()).lines().next().unwrap().unwrap();
        let display = format!(":{number}");
        let game = Running(sandbox.command(arguments).env("DISPLAY", &display).spawn().unwrap());
        let mut window = Self { game, _server: server, display, id: String::new(), sandbox };
        window.id = window.xdotool("search --sync --onlyvisible --name Intcade");
        window.xdotool("mousemove 400 300");
        window.screenshot();
        window
    }

    fn xdotool(&self, line: &str) -> String {
        self.tool(&format!("xdotool {line}"))
    }

    /// Runs a line of shell on the window's display.
    fn tool(&self, line: &str) -> String {
        let mut command = Command::new("timeout");
        command.args(["120", "sh", "-c", line]).env("DISPLAY", &self.display);
        let output = command.output().unwrap();
        assert!(output.status.success(), "{line}");
        String::from_utf8(output.stdout).unwrap().trim().to_owned()
    }

    /// Presses F12 and waits for the file, by when every earlier key has been handled.
    fn screenshot(&self) -> image::RgbImage {
        self.xdotool("key F12");
        let file = eventually(|| {
            let mut files = std::fs::read_dir(self.sandbox.path("home/exports")).ok()?.flatten();
            files.find(|file| file.file_name().to_string_lossy().ends_with(".png"))
        });
        let picture = image::open(file.path()).unwrap().into_rgb8();
        std::fs::remove_file(file.path()).unwrap();
        picture
    }

    /// What the display really shows.
    fn photograph(&self) -> image::RgbImage {
        let mut command = Command::new("import");
        let png = command
            .args(["-window", &self.id, "png24:-"])
            .env("DISPLAY", &self.display)
            .output()
            .unwrap();
        image::load_from_memory(&png.stdout).unwrap().into_rgb8()
    }

    /// Returns what it printed.
    fn quit(mut self) -> String {
        self.xdotool("key ctrl+q");
        let status = eventually(|| self.game.0.try_wait().unwrap());
        let complaints = std::io::read_to_string(self.game.0.stderr.take().unwrap()).unwrap();
        assert_eq!((status.code(), &*complaints), (Some(0), ""));
        std::io::read_to_string(self.game.0.stdout.take().unwrap()).unwrap()
    }

    fn report(self) -> Value {
        serde_json::from_str(&self.quit()).unwrap()
    }
}

/// The deadline only keeps a failing test from hanging.
#[track_caller]
fn eventually<T>(mut attempt: impl FnMut() -> Option<T>) -> T {
    let deadline = Instant::now() + Duration::from_secs(120);
    loop {
        if let Some(result) = attempt() {
            return result;
        }
        assert!(Instant::now() < deadline, "it never happened");
        std::thread::sleep(Duration::from_millis(50));
    }
}

/// Waits until the autosave has the paddle in that column.
#[track_caller]
fn until_autosaved(sandbox: &Sandbox, paddle: i64) {
    eventually(|| {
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
    eventually(|| {
        let shown = window.photograph();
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
    until_autosaved(&sandbox, untouched["readouts"]["paddle"].as_i64().unwrap() - 3);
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
    window.xdotool("key Escape Escape ctrl+p");
    window.screenshot();
    window.quit();
    assert!(sandbox.read("last.png").starts_with(b"\x89PNG"));
}

#[test]
#[ignore = "needs Xvfb"]
fn what_another_program_copied_is_pasted() {
    let sandbox = Sandbox::new();
    let window = Window::open(&sandbox, "factorial --json");
    window.tool("printf 12 | xclip -selection clipboard >/dev/null 2>&1");
    window.xdotool("key ctrl+v Return");
    window.screenshot();
    assert_eq!(window.report()["readouts"]["outputs"][0], 479_001_600);
}

#[test]
#[ignore = "needs Xvfb"]
fn a_copy_can_be_pasted_into_any_program() {
    let sandbox = Sandbox::new();
    let window = Window::open(&sandbox, "bricks");
    // A person holds the keys for several frames.
    window.xdotool("keydown ctrl keydown c sleep 0.5 keyup c keyup ctrl");
    window.screenshot();
    assert!(window.tool("xclip -selection clipboard -out").lines().count() > 10);
    // Qt asks this first, and pastes nothing if it is refused.
    assert!(window.tool("xclip -selection clipboard -out -target TARGETS").contains("UTF8_STRING"));
    window.quit();
}

#[test]
#[ignore = "needs Xvfb"]
fn a_french_keyboard_steers_by_place_and_quits_by_letter() {
    let sandbox = Sandbox::new();
    let before = Window::open(&sandbox, "bricks --json").report()["readouts"]["paddle"].as_i64();
    let window = Window::open(&sandbox, "bricks --json");
    window.tool("setxkbmap fr");
    window.xdotool("key ctrl+a Down q");
    until_autosaved(&sandbox, before.unwrap() - 1);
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
    assert_eq!(Window::open(&sandbox, "hello").photograph().dimensions(), (900, 610));
}

#[test]
fn a_display_that_is_not_there_is_named_without_a_panic() {
    let sandbox = Sandbox::new();
    sandbox.intcade("bricks").exits(1).says("no display").says("intcade run");
    let output = sandbox.command("bricks").env("DISPLAY", "not-a-display").output().unwrap();
    let complaint = String::from_utf8(output.stderr).unwrap();
    assert_eq!(output.status.code(), Some(1), "{complaint}");
    assert!(
        complaint.contains("cannot open a window") && !complaint.contains("panicked"),
        "{complaint}"
    );
}
