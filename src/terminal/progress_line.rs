//! A progress line on standard error, if that is a terminal and the work takes long.

use std::time::{Duration, Instant};

use indicatif::{HumanCount, ProgressBar, ProgressStyle};

use crate::runtime::JobProgress;

/// Work that ends sooner shows no progress line.
const SHOW_AFTER: Duration = Duration::from_millis(700);
const BAR_LENGTH: u64 = 1000;

#[derive(Default)]
pub(crate) struct ProgressLine {
    busy_since: Option<Instant>,
    bar: Option<ProgressBar>,
    template: &'static str,
}

impl ProgressLine {
    pub(super) fn show_steps(&mut self, steps: u64) {
        if let Some(bar) = self.bar("{spinner} {msg}") {
            bar.set_message(format!("Running: {} instructions", HumanCount(steps)));
        }
    }

    pub(crate) fn show(&mut self, progress: JobProgress) {
        if let Some(bar) = self.bar("{msg} {bar:30} {percent}%") {
            bar.set_message(progress.label);
            bar.set_position((progress.fraction * BAR_LENGTH as f32) as u64);
        }
    }

    pub(crate) fn clear(&mut self) {
        if let Some(bar) = std::mem::take(self).bar {
            bar.finish_and_clear();
        }
    }

    fn bar(&mut self, template: &'static str) -> Option<ProgressBar> {
        if self.bar.is_none()
            && self.busy_since.get_or_insert_with(Instant::now).elapsed() > SHOW_AFTER
        {
            self.bar = Some(ProgressBar::new(BAR_LENGTH));
        }
        let bar = self.bar.clone()?;
        if std::mem::replace(&mut self.template, template) != template {
            bar.set_style(ProgressStyle::with_template(template).ok()?);
        }
        bar.tick();
        Some(bar)
    }
}
