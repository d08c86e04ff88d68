//! Filters out the second press of a double click, which would hit whatever the first press put
//! under the pointer.

use std::time::Duration;

use super::action::Action;
use crate::runtime::Time;
use crate::scene::paint::Point;

const MAX_INTERVAL: Duration = Duration::from_millis(400);
/// In points. It allows for a finger.
const MAX_DISTANCE: f32 = 16.0;

#[derive(Default)]
pub(super) struct DoubleClickFilter(Option<FirstPress>);

/// A press on a button, an entry or a link.
struct FirstPress {
    at: Point,
    when: Time,
    /// The action that a quick second press is allowed to repeat.
    repeatable: Option<Action>,
}

impl DoubleClickFilter {
    /// Returns whether a press is a stray second one. Any other is recorded as a first press.
    pub(super) fn is_stray(
        &mut self,
        at: Point,
        when: Time,
        action: Option<&Action>,
        may_repeat: bool,
    ) -> bool {
        let is_stray = self.0.take().is_some_and(|first| {
            let is_repeat = action.is_some() && action == first.repeatable.as_ref();
            !is_repeat
                && when < first.when + MAX_INTERVAL
                && (at - first.at).length() <= MAX_DISTANCE
        });
        if !is_stray && action.is_some() {
            self.0 =
                Some(FirstPress { at, when, repeatable: action.filter(|_| may_repeat).cloned() });
        }
        is_stray
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scene::paint::point;

    #[test]
    fn a_second_press_is_ignored_if_it_is_soon_and_near_and_would_do_something_else() {
        for (may_repeat, x, milliseconds, action, is_ignored) in [
            (true, 52.0, 180, Some(Action::Help), true),
            (true, 52.0, 180, None, true),
            (true, 52.0, 180, Some(Action::Volume(1)), false),
            (false, 52.0, 180, Some(Action::Volume(1)), true),
            (true, 70.0, 180, None, false),
            (true, 52.0, 600, None, false),
        ] {
            let (mut clicks, start) = (DoubleClickFilter::default(), Time::default());
            assert!(!clicks.is_stray(
                point(50.0, 50.0),
                start,
                Some(&Action::Volume(1)),
                may_repeat
            ));
            let now = start + Duration::from_millis(milliseconds);
            assert_eq!(clicks.is_stray(point(x, 50.0), now, action.as_ref(), true), is_ignored);
        }
    }
}
