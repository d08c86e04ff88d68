//! Positions on the seek bar, which counts turns in a typed game and otherwise ticks.

use super::moment::Moment;
use super::timeline::Timeline;
use super::world::World;
use crate::device::Input;

/// The present position on the timeline and the timeline's length, in ticks or in turns.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Span {
    /// The position of the last restart before the present.
    pub(crate) start: u64,
    pub(crate) position: u64,
    pub(crate) length: u64,
    pub(crate) in_turns: bool,
}

/// Converts between moments and positions in a [`Span`].
pub(super) struct SpanScale<'a> {
    timeline: &'a Timeline,
    present: &'a World,
    in_turns: bool,
}

impl<'a> SpanScale<'a> {
    pub(super) fn new(timeline: &'a Timeline, present: &'a World) -> Self {
        let typed_last = timeline.last_turn().is_some_and(|turn| *turn != Input::Autopilot(true));
        Self { timeline, present, in_turns: typed_last && present.device.transcript().is_some() }
    }

    pub(super) fn span(&self) -> Span {
        let World { began, now, .. } = *self.present;
        // The restart's own turn or tick still belongs to the game before it.
        let after_restart = Moment { clock: began.clock + 1, ticks: began.ticks + 1, ..began };
        let start = if began.clock == 0 { began } else { after_restart };
        let [start, position, length] =
            [start, now, self.timeline.end()].map(|moment| self.position_of(moment));
        Span { start, position, length, in_turns: self.in_turns }
    }

    pub(super) fn position_of(&self, moment: Moment) -> u64 {
        match self.in_turns {
            true => self.timeline.turns_before(moment.clock) as u64,
            false => moment.ticks.saturating_sub(self.timeline.first().now.ticks),
        }
    }

    pub(super) fn moment_at(&self, position: u64) -> Moment {
        if position >= self.position_of(self.timeline.end()) {
            Moment::LAST_VALID
        } else if self.in_turns {
            self.timeline.moment_before_turn(position as usize)
        } else {
            // Tick 0 comes before anything has been drawn.
            Moment::at_tick(self.timeline.first().now.ticks + position.max(1))
        }
    }
}
