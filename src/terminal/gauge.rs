//! A progress line on standard error, if that is a terminal and the work takes long.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use indicatif::{HumanCount, ProgressBar, ProgressStyle};

use crate::runtime::Progress;

/// Anything quicker needs no sign of life.
const PATIENCE: Duration = Duration::from_millis(700);
const NOTCHES: u64 = 1000;

/// Clones share one line.
#[derive(Clone, Default)]
pub(super) struct Gauge(Arc<Mutex<State>>);

#[derive(Default)]
struct State {
    busy_since: Option<Instant>,
    bar: Option<ProgressBar>,
}

impl Gauge {
    pub(super) fn show_steps(&self, steps: u64) {
        if let Some(bar) = self.bar("{spinner} {msg}") {
            bar.set_message(format!("Running: {} instructions", HumanCount(steps)));
        }
    }

    pub(super) fn show(&self, progress: Progress) {
        if let Some(bar) = self.bar("{msg} {bar:30} {percent}%") {
            bar.set_message(progress.doing);
            bar.set_position((progress.fraction * NOTCHES as f32) as u64);
        }
    }

    pub(super) fn clear(&self) {
        if let Some(bar) = std::mem::take(&mut *self.state()).bar {
            bar.finish_and_clear();
        }
    }

    fn bar(&self, template: &str) -> Option<ProgressBar> {
        let mut state = self.state();
        if state.bar.is_none()
            && state.busy_since.get_or_insert_with(Instant::now).elapsed() > PATIENCE
        {
            let style = ProgressStyle::with_template(template).ok()?;
            state.bar = Some(ProgressBar::new(NOTCHES).with_style(style));
        }
        state.bar.clone().inspect(ProgressBar::tick)
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
