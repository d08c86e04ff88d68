//! Runs slow tasks in order on one thread, so that no frame waits for them.

use std::sync::mpsc::{self, Receiver, Sender};
use std::thread::JoinHandle;

type QueuedTask<T> = Box<dyn FnOnce() -> T + Send>;

/// Dropping the queue abandons the tasks that have not started.
pub(super) struct TaskQueue<T> {
    tasks: Sender<QueuedTask<T>>,
    results: Receiver<T>,
    thread: JoinHandle<()>,
}

impl<T: Send + 'static> TaskQueue<T> {
    pub(super) fn new() -> Self {
        let (tasks, inbox) = mpsc::channel::<QueuedTask<T>>();
        let (outbox, results) = mpsc::channel();
        let thread =
            std::thread::spawn(move || _ = inbox.iter().try_for_each(|task| outbox.send(task())));
        Self { tasks, results, thread }
    }

    pub(super) fn push(&self, task: impl FnOnce() -> T + Send + 'static) {
        _ = self.tasks.send(Box::new(task));
    }

    pub(super) fn take_results(&self) -> Vec<T> {
        self.results.try_iter().collect()
    }

    /// Waits for every task.
    pub(super) fn finish(self) -> Vec<T> {
        drop(self.tasks);
        _ = self.thread.join();
        self.results.try_iter().collect()
    }
}
