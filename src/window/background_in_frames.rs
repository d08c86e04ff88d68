//! Slow chores in a browser, where there are no threads: one is done in each frame.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::time::Duration;

use crate::browser;

type Job<T> = Box<dyn FnOnce() -> T>;

pub(super) struct Background<T>(RefCell<VecDeque<Job<T>>>);

impl<T: 'static> Background<T> {
    pub(super) fn new() -> Self {
        Self(RefCell::default())
    }

    pub(super) fn start(&self, job: impl FnOnce() -> T + 'static) {
        self.0.borrow_mut().push_back(Box::new(job));
        browser::wake_after(Duration::ZERO);
    }

    pub(super) fn finished(&self) -> Vec<T> {
        let job = self.0.borrow_mut().pop_front();
        job.iter().for_each(|_| browser::wake_after(Duration::ZERO));
        job.into_iter().map(|job| job()).collect()
    }

    pub(super) fn finish(self) -> Vec<T> {
        self.0.into_inner().into_iter().map(|job| job()).collect()
    }
}
