//! Slow tasks without a thread, for a browser and for tests. Each frame runs one.

use std::cell::RefCell;
use std::collections::VecDeque;

type QueuedTask<T> = Box<dyn FnOnce() -> T>;

pub(super) struct TaskQueue<T>(RefCell<VecDeque<QueuedTask<T>>>);

impl<T: 'static> TaskQueue<T> {
    pub(super) fn new() -> Self {
        Self(RefCell::default())
    }

    pub(super) fn push(&self, task: impl FnOnce() -> T + 'static) {
        self.0.borrow_mut().push_back(Box::new(task));
        request_frame();
    }

    pub(super) fn take_results(&self) -> Vec<T> {
        let Some(task) = self.0.borrow_mut().pop_front() else { return Vec::new() };
        request_frame();
        vec![task()]
    }

    pub(super) fn finish(self) -> Vec<T> {
        self.0.into_inner().into_iter().map(|task| task()).collect()
    }
}

fn request_frame() {
    #[cfg(target_family = "wasm")]
    crate::browser::wake_after(std::time::Duration::ZERO);
}
