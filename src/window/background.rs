//! Slow chores, done in order on a thread of their own so that no frame waits for them.

use std::sync::mpsc::{self, Receiver, Sender};
use std::thread::JoinHandle;

type Job<T> = Box<dyn FnOnce() -> T + Send>;

/// Dropping it abandons the jobs that have not begun.
pub(super) struct Background<T> {
    jobs: Sender<Job<T>>,
    results: Receiver<T>,
    thread: JoinHandle<()>,
}

impl<T: Send + 'static> Background<T> {
    pub(super) fn new() -> Self {
        let (jobs, inbox) = mpsc::channel::<Job<T>>();
        let (outbox, results) = mpsc::channel();
        let thread =
            std::thread::spawn(move || _ = inbox.iter().try_for_each(|job| outbox.send(job())));
        Self { jobs, results, thread }
    }

    pub(super) fn start(&self, job: impl FnOnce() -> T + Send + 'static) {
        _ = self.jobs.send(Box::new(job));
    }

    pub(super) fn finished(&self) -> Vec<T> {
        self.results.try_iter().collect()
    }

    /// Waits for every job.
    pub(super) fn finish(self) -> Vec<T> {
        drop(self.jobs);
        _ = self.thread.join();
        self.results.try_iter().collect()
    }
}
