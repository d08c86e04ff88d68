//! Writes to a pipe on a thread, so that the caller never waits for the reader.

use std::collections::VecDeque;
use std::io::Write;
use std::sync::mpsc::{self, SyncSender};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// The backlog falls by this much at a time, so that a slow reader is seen to make progress.
const WRITE_BYTES: usize = 4096;

/// Dropping it closes the pipe, once the backlog has been written.
pub(super) struct QueuedWriter {
    backlog: Arc<Mutex<VecDeque<u8>>>,
    /// Wakes the thread.
    signal: SyncSender<()>,
}

impl QueuedWriter {
    pub(super) fn new(mut pipe: impl Write + Send + 'static) -> Self {
        let backlog = Arc::default();
        let shared = Arc::clone(&backlog);
        let (signal, signals) = mpsc::sync_channel(1);
        std::thread::spawn(move || {
            for () in signals {
                while let Some(piece) = take_piece(&shared) {
                    // A reader may close its end early.
                    _ = pipe.write_all(&piece);
                }
            }
        });
        Self { backlog, signal }
    }

    pub(super) fn write(&self, bytes: &[u8]) {
        lock(&self.backlog).extend(bytes);
        // If the channel is full, the thread has yet to wake anyway.
        _ = self.signal.try_send(());
    }

    pub(super) fn backlog(&self) -> usize {
        lock(&self.backlog).len()
    }
}

fn take_piece(backlog: &Mutex<VecDeque<u8>>) -> Option<Vec<u8>> {
    let mut backlog = lock(backlog);
    let length = backlog.len().min(WRITE_BYTES);
    (length > 0).then(|| backlog.drain(..length).collect())
}

fn lock(backlog: &Mutex<VecDeque<u8>>) -> MutexGuard<'_, VecDeque<u8>> {
    backlog.lock().unwrap_or_else(PoisonError::into_inner)
}
