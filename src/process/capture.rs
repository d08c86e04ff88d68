//! Runs a command to its end, within limits on its time and its output.

use std::io::{Read, Write};
use std::path::Path;
use std::sync::{Arc, Mutex, PoisonError};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use super::UserCommand;
use crate::signals;
use crate::vm_check::{VmEnd, VmRun};

/// The limit on what is kept of each stream.
const MAX_BYTES: usize = 64 << 10;
const POLL_INTERVAL: Duration = Duration::from_millis(1);

impl UserCommand {
    /// Runs the command with `file` as its last argument. `input` must fit in a pipe's buffer.
    pub(crate) fn capture(
        &self,
        file: &Path,
        input: &[u8],
        time_limit: Duration,
    ) -> Result<VmRun, String> {
        let (mut child, mut pipes) = self.spawn(Some(file))?;
        let started = Instant::now();
        // The process need not read it.
        _ = pipes.input.write_all(input);
        drop(pipes.input);
        let output = PipeCapture::start(pipes.output, OnOverflow::Stop);
        let errors = PipeCapture::start(pipes.errors, OnOverflow::DropOldest);
        let end = loop {
            let exit = child.exit(output.reader.is_finished() && errors.reader.is_finished());
            match exit {
                _ if signals::is_ending() => return Err("a signal ended the check".into()),
                _ if output.bytes().len() > MAX_BYTES => break VmEnd::TooMuchOutput,
                Some(Ok(())) => break VmEnd::Success,
                Some(Err(how)) => break VmEnd::Failure(how),
                None if started.elapsed() > time_limit => break VmEnd::TimedOut(time_limit),
                None => thread::sleep(POLL_INTERVAL),
            }
        };
        Ok(VmRun { output: output.bytes(), errors: errors.bytes(), end })
    }
}

#[derive(PartialEq)]
enum OnOverflow {
    Stop,
    DropOldest,
}

struct PipeCapture {
    bytes: Arc<Mutex<Vec<u8>>>,
    reader: JoinHandle<()>,
}

impl PipeCapture {
    fn start(mut pipe: impl Read + Send + 'static, on_overflow: OnOverflow) -> Self {
        let bytes = Arc::<Mutex<Vec<u8>>>::default();
        let shared = Arc::clone(&bytes);
        let reader = thread::spawn(move || {
            let mut buffer = [0; 8192];
            while let Ok(length @ 1..) = pipe.read(&mut buffer) {
                let mut bytes = shared.lock().unwrap_or_else(PoisonError::into_inner);
                bytes.extend_from_slice(&buffer[..length]);
                match bytes.len().saturating_sub(MAX_BYTES) {
                    1.. if on_overflow == OnOverflow::Stop => break,
                    excess => drop(bytes.drain(..excess)),
                }
            }
        });
        Self { bytes, reader }
    }

    fn bytes(&self) -> Vec<u8> {
        self.bytes.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }
}
