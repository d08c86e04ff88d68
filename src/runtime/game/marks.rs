//! The markers drawn on the seek bar. They do not affect a run.

use imbl::Vector;
use serde::{Deserialize, Serialize};

use super::moment::Moment;

/// The seek bar has no room for more, so the oldest are dropped.
const MAX_MARKS: usize = 200;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Mark {
    Restart,
    Save,
    Death,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Marks(Vector<(Mark, Moment)>);

impl Marks {
    pub(super) fn add(&mut self, mark: Mark, at: Moment) {
        if !self.0.contains(&(mark, at)) {
            self.0.push_back((mark, at));
        }
        if self.0.len() > MAX_MARKS {
            self.0.pop_front();
        }
    }

    pub(super) fn until(&self, end: Moment) -> Self {
        Self(self.iter().filter(|(_, at)| at.clock <= end.clock).collect())
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = (Mark, Moment)> {
        self.0.iter().copied()
    }

    pub(super) fn is_valid(&self) -> bool {
        self.0.len() <= MAX_MARKS
    }
}
