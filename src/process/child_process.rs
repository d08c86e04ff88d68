//! A child process that ends when we do, with all that it has started.

use std::ffi::OsString;
use std::fmt;
use std::io::{self, ErrorKind};
use std::path::Path;
use std::process::{ChildStderr, ChildStdin, ChildStdout, ExitStatus, Stdio};
use std::time::{Duration, Instant};

use process_wrap::std::{ChildWrapper, CommandWrap};

use crate::asm::printable;

/// How long a process's pipes are still read after it has ended. One that it started may keep them
/// open.
const DRAIN_TIME: Duration = Duration::from_millis(300);

/// A program and its arguments.
#[derive(Clone, Debug)]
pub(crate) struct UserCommand {
    program: OsString,
    arguments: Vec<OsString>,
}

pub(super) struct Pipes {
    pub(super) input: ChildStdin,
    pub(super) output: ChildStdout,
    pub(super) errors: ChildStderr,
}

impl UserCommand {
    /// `None` if there are no words.
    pub(crate) fn new(words: &[OsString]) -> Option<Self> {
        let (program, arguments) = words.split_first()?;
        Some(Self { program: program.clone(), arguments: arguments.to_vec() })
    }

    /// On Linux, the process is also killed when the calling thread ends.
    pub(super) fn spawn(&self, last: Option<&Path>) -> Result<(ChildProcess, Pipes), String> {
        let mut command = CommandWrap::with_new(&self.program, |command| {
            command.args(&self.arguments).args(last);
            command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        });
        #[cfg(unix)]
        command.wrap(process_wrap::std::ProcessGroup::leader());
        #[cfg(target_os = "linux")]
        command.wrap(process_wrap::std::PropagateThreadDeath::default());
        #[cfg(windows)]
        command.wrap(process_wrap::std::JobObject).wrap(process_wrap::std::KillOnDrop);
        let mut child = command.spawn().map_err(|error| self.why_not_started(&error))?;
        let pipes = (child.stdin().take(), child.stdout().take(), child.stderr().take());
        let (Some(input), Some(output), Some(errors)) = pipes else {
            unreachable!("all three streams were piped");
        };
        Ok((ChildProcess { child, exit: None }, Pipes { input, output, errors }))
    }

    fn why_not_started(&self, error: &io::Error) -> String {
        let name = printable(&self.program.to_string_lossy());
        let cause = match error.kind() {
            _ if Path::new(&self.program).is_file() => format!(
                "{error}. A script needs its interpreter before it, as in `python3 code.py`, and a \
                 program in this folder needs its path, as in `./code`"
            ),
            ErrorKind::NotFound if name.contains(' ') => "there is no such program. The command \
                goes through no shell, so do not put it all in quotes"
                .into(),
            ErrorKind::NotFound => "there is no such program".into(),
            _ => error.to_string(),
        };
        format!("cannot start `{name}`: {cause}")
    }
}

impl fmt::Display for UserCommand {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let words = [&self.program].into_iter().chain(&self.arguments);
        let words: Vec<_> = words.map(|word| word.to_string_lossy()).collect();
        formatter.write_str(&printable(&words.join(" ")))
    }
}

/// Dropping it kills the process.
pub(super) struct ChildProcess {
    child: Box<dyn ChildWrapper>,
    /// With the time at which it was first seen.
    exit: Option<(io::Result<ExitStatus>, Instant)>,
}

impl ChildProcess {
    /// How the process ended, once all that it wrote has had time to arrive. An error completes
    /// "it ended with ...".
    pub(super) fn exit(&mut self, are_pipes_closed: bool) -> Option<Result<(), String>> {
        if self.exit.is_none() {
            self.exit = Some((self.child.try_wait().transpose()?, Instant::now()));
        }
        let (status, seen) = self.exit.as_ref()?;
        (are_pipes_closed || seen.elapsed() > DRAIN_TIME).then(|| match status {
            Ok(status) if status.success() => Ok(()),
            Ok(status) => {
                Err(status.code().map_or(status.to_string(), |n| format!("exit code {n}")))
            }
            Err(error) => Err(format!("an unknown exit code ({error})")),
        })
    }
}

impl Drop for ChildProcess {
    fn drop(&mut self) {
        // A process that cannot be killed would make the wait endless.
        if self.child.start_kill().is_ok() && self.exit.is_none() {
            _ = self.child.wait();
        }
    }
}
