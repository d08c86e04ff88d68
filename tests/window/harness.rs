//! Opens the program on a display of its own, and works its keys.

use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use serde_json::Value;

use crate::common::Sandbox;

/// Ends a process that a failing test would leave behind.
struct Running(Child);

impl Drop for Running {
    fn drop(&mut self) {
        _ = self.0.kill();
        _ = self.0.wait();
    }
}

pub struct Window<'a> {
    game: Running,
    _server: Running,
    pub display: String,
    pub id: String,
    sandbox: &'a Sandbox,
}

impl<'a> Window<'a> {
    pub fn open(sandbox: &'a Sandbox, arguments: &str) -> Self {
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

    pub fn xdotool(&self, line: &str) -> String {
        self.tool(&format!("xdotool {line}"))
    }

    /// Holds each key or chord as long as a finger does. xdotool's `key` is down for less than a frame.
    pub fn press(&self, keys: &str) {
        for chord in keys.split(' ') {
            self.xdotool(&format!("keydown {chord} sleep 0.15 keyup {chord}"));
        }
    }

    /// Runs a line of shell on the window's display.
    pub fn tool(&self, line: &str) -> String {
        let mut command = Command::new("timeout");
        command.args(["120", "sh", "-c", line]).env("DISPLAY", &self.display);
        let output = command.output().unwrap();
        assert!(output.status.success(), "{line}");
        String::from_utf8(output.stdout).unwrap().trim().to_owned()
    }

    /// Presses F12 and waits for the file, by when every earlier key has been handled.
    pub fn screenshot(&self) -> image::RgbImage {
        self.press("F12");
        let file = eventually(|| {
            let mut files = std::fs::read_dir(self.sandbox.path("home/exports")).ok()?.flatten();
            files.find(|file| file.file_name().to_string_lossy().ends_with(".png"))
        });
        let picture = image::open(file.path()).unwrap().into_rgb8();
        std::fs::remove_file(file.path()).unwrap();
        picture
    }

    /// What the display really shows.
    pub fn photograph(&self) -> image::RgbImage {
        let mut command = Command::new("import");
        let png = command
            .args(["-window", &self.id, "png24:-"])
            .env("DISPLAY", &self.display)
            .output()
            .unwrap();
        image::load_from_memory(&png.stdout).unwrap().into_rgb8()
    }

    /// Returns what it printed.
    pub fn quit(mut self) -> String {
        self.press("ctrl+q");
        let status = eventually(|| self.game.0.try_wait().unwrap());
        let complaints = std::io::read_to_string(self.game.0.stderr.take().unwrap()).unwrap();
        assert_eq!((status.code(), &*complaints), (Some(0), ""));
        std::io::read_to_string(self.game.0.stdout.take().unwrap()).unwrap()
    }

    pub fn report(self) -> Value {
        serde_json::from_str(&self.quit()).unwrap()
    }
}

/// The deadline only keeps a failing test from hanging.
#[track_caller]
pub fn eventually<T>(mut attempt: impl FnMut() -> Option<T>) -> T {
    let deadline = Instant::now() + Duration::from_secs(120);
    loop {
        if let Some(result) = attempt() {
            return result;
        }
        assert!(Instant::now() < deadline, "it never happened");
        std::thread::sleep(Duration::from_millis(50));
    }
}
