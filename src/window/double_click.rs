//! People open things with a double click. Its second press is not meant for what has opened.

use std::time::Duration;

use crate::runtime::Time;
use crate::scene::paint::Point;

const LONGEST_GAP: Duration = Duration::from_millis(400);
/// In points.
const FARTHEST_SLIP: f32 = 4.0;

/// A press that opened something.
#[derive(Clone, Copy)]
pub(super) struct FirstPress {
    pub(super) at: Point,
    pub(super) when: Time,
}

impl FirstPress {
    pub(super) fn is_doubled_by(self, at: Point, now: Time) -> bool {
        now < self.when + LONGEST_GAP && (at - self.at).length() <= FARTHEST_SLIP
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scene::paint::point;

    #[test]
    fn a_second_press_must_be_both_soon_and_near() {
        let first = FirstPress { at: point(50.0, 50.0), when: Time::default() };
        let doubles = |x, milliseconds| {
            first.is_doubled_by(point(x, 50.0), first.when + Duration::from_millis(milliseconds))
        };
        assert_eq!(
            [doubles(52.0, 180), doubles(60.0, 180), doubles(52.0, 600)],
            [true, false, false]
        );
    }
}
