//! Many people double-click. The second press is not meant for what the first put under the pointer.

use std::time::Duration;

use super::action::Action;
use crate::runtime::Time;
use crate::scene::paint::Point;

const LONGEST_GAP: Duration = Duration::from_millis(400);
/// In points.
const FARTHEST_SLIP: f32 = 4.0;

/// A press on a button or an entry.
pub(super) struct FirstPress {
    pub(super) at: Point,
    pub(super) when: Time,
    /// What a quick second press may do again.
    pub(super) repeatable: Option<Action>,
}

impl FirstPress {
    /// Whether the next press, which would do `action`, is to be ignored.
    pub(super) fn swallows(&self, at: Point, now: Time, action: Option<&Action>) -> bool {
        let is_double = now < self.when + LONGEST_GAP && (at - self.at).length() <= FARTHEST_SLIP;
        is_double && action.is_none_or(|action| self.repeatable.as_ref() != Some(action))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scene::paint::point;

    #[test]
    fn a_second_press_is_ignored_if_it_is_soon_and_near_and_would_do_something_else() {
        let (at, when) = (point(50.0, 50.0), Time::default());
        let first = FirstPress { at, when, repeatable: Some(Action::Volume(1)) };
        for (x, milliseconds, action, is_ignored) in [
            (52.0, 180, Some(Action::Help), true),
            (52.0, 180, None, true),
            (52.0, 180, Some(Action::Volume(1)), false),
            (60.0, 180, None, false),
            (52.0, 600, None, false),
        ] {
            let now = when + Duration::from_millis(milliseconds);
            assert_eq!(first.swallows(point(x, 50.0), now, action.as_ref()), is_ignored);
        }
    }
}
