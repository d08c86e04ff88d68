//! Slow tasks without a thread, for a browser and for tests. Each frame runs one.

use std::cell::RefCell;
use std::collections::VecDeque;

type Job<T> = Box<dyn FnOnce() -> T>;

pub(super) struct Background<T>(RefCell<VecDeque<Job<T>>>);

impl<T: 'static> Background<T> {
    pub(super) fn new() -> Self {
        Self(RefCell::default())
    }

    pub(super) fn start(&self, job: impl FnOnce() -> T + 'static) {
        self.0.borrow_mut().push_back(Box::new(job));
        request_frame();
    }

    pub(super) fn finished(&self) -> Vec<T> {
        let Some(job) = self.0.borrow_mut().pop_front() else { return Vec::new() };
        request_frame();
        vec![job()]
    }

    pub(super) fn finish(self) -> Vec<T> {
        self.0.into_inner().into_iter().map(|job| job()).collect()
    }
}

fn request_frame() {
    #[cfg(target_family = "wasm")]
    crate::browser::wake_after(std::time::Duration::ZERO);
}
