//! Runs the program on a display of its own, and sends it keys.

use std::cell::RefCell;
use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use serde_json::Value;

use crate::common::Sandbox;

/// This only bounds a wait while the program is alive. A wait fails at once if it exits.
const TIMEOUT: Duration = Duration::from_secs(30);

/// Kills its process when dropped, so that a failing test leaves none behind.
struct ChildGuard(Child);

impl Drop for ChildGuard {
    fn drop(&mut self) {
        _ = self.0.kill();
        _ = self.0.wait();
    }
}

pub struct Window<'a> {
    game: RefCell<ChildGuard>,
    _server: ChildGuard,
    pub display: String,
    pub id: String,
    sandbox: &'a Sandbox,
}

impl<'a> Window<'a> {
    pub fn open(sandbox: &'a Sandbox, arguments: &str) -> Self {
        let mut server = Command::new("Xvfb");
        server.args("-displayfd 1 -nolisten tcp -noreset -screen 0 1280x800x24".split(' '));
        let mut server =
            ChildGuard(server.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap());
        let number =
            BufReader::new(server.0.stdout.take().unwrap()).lines().next().unwrap().unwrap();
        let display = format!(":{number}");
        let game = ChildGuard(sandbox.command(arguments).env("DISPLAY", &display).spawn().unwrap());
        let mut window =
            Self { game: game.into(), _server: server, display, id: String::new(), sandbox };
        window.id = window.wait_for("the window to open", || {
            Some(window.xdotool("search --onlyvisible --name Intcade || true"))
                .filter(|id| !id.is_empty())
        });
        window.xdotool("mousemove 400 300");
        window.screenshot();
        window
    }

    pub fn xdotool(&self, line: &str) -> String {
        self.tool(&format!("xdotool {line}"))
    }

    /// Holds each key or chord for 150 ms. xdotool's `key` holds it for less than a frame.
    pub fn press(&self, keys: &str) {
        for chord in keys.split(' ') {
            self.xdotool(&format!("keydown {chord} sleep 0.15 keyup {chord}"));
        }
    }

    /// Runs a line of shell on the window's display.
    pub fn tool(&self, line: &str) -> String {
        let mut command = Command::new("timeout");
        command
            .args([&TIMEOUT.as_secs().to_string(), "sh", "-c", line])
            .env("DISPLAY", &self.display);
        let output = command.output().unwrap();
        assert!(output.status.success(), "`{line}`: {}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8(output.stdout).unwrap().trim().to_owned()
    }

    /// Presses F12 and waits for the file. By then every earlier key has been handled.
    pub fn screenshot(&self) -> image::RgbImage {
        self.press("F12");
        let file = self.wait_for("F12 to save a picture", || {
            let mut files = std::fs::read_dir(self.sandbox.path("home/exports")).ok()?.flatten();
            files.find(|file| file.file_name().to_string_lossy().ends_with(".png"))
        });
        let picture = image::open(file.path()).unwrap().into_rgb8();
        std::fs::remove_file(file.path()).unwrap();
        picture
    }

    /// Captures the window from the X server.
    pub fn capture(&self) -> image::RgbImage {
        let mut command = Command::new("import");
        let png = command
            .args(["-window", &self.id, "png24:-"])
            .env("DISPLAY", &self.display)
            .output()
            .unwrap();
        image::load_from_memory(&png.stdout).unwrap().into_rgb8()
    }

    /// Quits with Ctrl+Q, and returns the program's standard output.
    pub fn quit(self) -> String {
        self.press("ctrl+q");
        let ChildGuard(game) = &mut *self.game.borrow_mut();
        let status = poll("Ctrl+Q to end the program", || game.try_wait().unwrap());
        assert_eq!((status.code(), &*standard_error(game)), (Some(0), ""));
        std::io::read_to_string(game.stdout.take().unwrap()).unwrap()
    }

    /// Repeats `attempt` until it succeeds. Fails at once if the program exits meanwhile.
    pub fn wait_for<T>(&self, expected: &str, mut attempt: impl FnMut() -> Option<T>) -> T {
        poll(expected, || {
            let ChildGuard(game) = &mut *self.game.borrow_mut();
            if let Some(status) = game.try_wait().unwrap() {
                panic!("expected {expected}, but got {status}:\n{}", standard_error(game));
            }
            attempt()
        })
    }

    pub fn report(self) -> Value {
        serde_json::from_str(&self.quit()).unwrap()
    }
}

fn standard_error(process: &mut Child) -> String {
    std::io::read_to_string(process.stderr.take().unwrap()).unwrap()
}

fn poll<T>(expected: &str, mut attempt: impl FnMut() -> Option<T>) -> T {
    let deadline = Instant::now() + TIMEOUT;
    loop {
        if let Some(result) = attempt() {
            return result;
        }
        assert!(Instant::now() < deadline, "expected {expected} within {TIMEOUT:?}");
        std::thread::sleep(Duration::from_millis(50));
    }
}
