//! Runs the built `intcade` in a folder of its own, with no display.

// Each test file is a crate of its own, and none uses all of this.
#![allow(dead_code)]

use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Output, Stdio};

use serde_json::Value;
use tempfile::TempDir;

/// A temporary working folder, with `INTCADE_HOME` at `home` inside it.
pub struct Sandbox(TempDir);

impl Sandbox {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    /// Adds a file, which a command can then call `name`.
    pub fn with(self, name: &str, contents: impl AsRef<[u8]>) -> Self {
        std::fs::write(self.path(name), contents).unwrap();
        self
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.path(name)).unwrap()
    }

    /// The command, with all three streams piped. `line` is split at white space.
    pub fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_intcade"));
        command.args(line.split_whitespace()).current_dir(self.0.path());
        command
            .env("INTCADE_HOME", self.path("home"))
            .env_remove("DISPLAY")
            .env_remove("WAYLAND_DISPLAY");
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    /// Runs `intcade LINE` with empty standard input.
    pub fn intcade(&self, line: &str) -> Ran {
        self.pipe(line, "")
    }

    /// Runs `intcade LINE` with `input` on standard input.
    pub fn pipe(&self, line: &str, input: impl AsRef<[u8]>) -> Ran {
        let mut child = self.command(line).spawn().unwrap();
        let (mut stdin, input) = (child.stdin.take().unwrap(), input.as_ref());
        std::thread::scope(|scope| {
            // The program need not read it all.
            scope.spawn(move || _ = stdin.write_all(input));
            child.wait_with_output().unwrap().into()
        })
    }

    /// Runs `intcade run ARGUMENTS --json`, with `script` played as if typed.
    pub fn play(&self, arguments: &str, script: &str) -> Ran {
        self.pipe(&format!("run {arguments} --json --script -"), script)
    }
}

#[derive(Debug)]
pub struct Ran {
    pub code: i32,
    pub stdout: Vec<u8>,
    pub stderr: String,
}

impl From<Output> for Ran {
    fn from(Output { status, stdout, stderr }: Output) -> Self {
        let stderr = String::from_utf8(stderr).unwrap();
        assert!(!stderr.contains("panicked"), "{stderr}");
        Self { code: status.code().expect("a signal ended it"), stdout, stderr }
    }
}

impl Ran {
    #[track_caller]
    pub fn exits(self, code: i32) -> Self {
        assert_eq!(self.code, code, "{}", self.stderr);
        self
    }

    /// Checks that standard error holds `words`.
    #[track_caller]
    pub fn says(self, words: &str) -> Self {
        assert!(self.stderr.contains(words), "{words:?} is not in {:?}", self.stderr);
        self
    }

    pub fn text(&self) -> &str {
        str::from_utf8(&self.stdout).unwrap()
    }

    /// Standard output as JSON.
    #[track_caller]
    pub fn report(&self) -> Value {
        serde_json::from_slice(&self.stdout).expect(&self.stderr)
    }

    #[track_caller]
    pub fn readouts(&self) -> Value {
        self.report()["readouts"].take()
    }
}

/// Intcode that writes `text`, and goes on with `rest`.
pub fn printing(text: &str, rest: &str) -> String {
    text.bytes().map(|byte| format!("104,{byte},")).collect::<String>() + rest
}
