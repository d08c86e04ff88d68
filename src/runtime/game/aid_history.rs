//! When a game was aided. Undo can cross a restart, so this is kept for the whole timeline.

use imbl::Vector;
use serde::{Deserialize, Serialize};

use super::timeline::LogEntry;
use super::{Game, Moment};
use crate::device::Input;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum Aid {
    #[default]
    None,
    RewindOrEdit,
    /// A bot has made every move.
    Bot,
    /// The autopilot has had a part, or a bot has had only a part.
    Autopilot,
}

/// Each change of the aid, with the clock after which it holds.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct AidHistory(Vector<(u64, Aid)>);

impl AidHistory {
    /// For a save that says only whether its present is aided. Play before its last restart is
    /// taken to be aided.
    pub(super) fn from_flag(is_aided: bool, log: &Vector<LogEntry>) -> Self {
        let last = |input: Input| log.iter().rev().find(|entry| entry.input == input);
        let aid = last(Input::Autopilot(true)).map_or(Aid::RewindOrEdit, |_| Aid::Autopilot);
        Self(match last(Input::Restart) {
            _ if is_aided => Vector::unit((0, aid)),
            Some(restart) => imbl::vector![(0, aid), (restart.clock, Aid::None)],
            None => Vector::new(),
        })
    }

    fn at(&self, clock: u64) -> Aid {
        self.0.iter().rev().find(|(after, _)| *after < clock).map_or(Aid::None, |&(_, aid)| aid)
    }

    fn set(&mut self, after: u64, aid: Aid) {
        if self.at(u64::MAX) != aid {
            self.0.push_back((after, aid));
        }
    }

    fn raise(&mut self, after: u64, aid: Aid) {
        self.set(after, aid.max(self.at(u64::MAX)));
    }
}

impl Game {
    /// Whether the autopilot, rewind, an edit or untimed play has had a part since the last restart.
    pub(crate) fn is_aided(&self) -> bool {
        self.is_aided_at(self.world.now) || self.world.rack.autopilot
    }

    pub(super) fn is_aided_at(&self, moment: Moment) -> bool {
        self.aid.at(moment.clock) != Aid::None
            || self.takes_back_play(moment)
            || !self.setup.patches.is_empty()
    }

    /// Whether a bot has made every move since the last restart.
    pub(crate) fn is_by_bot(&self) -> bool {
        self.aid.at(self.world.now.clock) == Aid::Bot
    }

    /// Whether a restart would leave the autopilot's or a bot's solution in the peripheral.
    pub(crate) fn holds_autopilot_solution(&self) -> bool {
        self.aid.at(self.world.now.clock) >= Aid::Bot
            && self.world.device.situation().restart_keeps_solution
    }

    /// The history of a timeline that is cut off at `end`.
    pub(super) fn aid_until(&self, end: Moment) -> AidHistory {
        let earlier = self.aid.0.iter().copied().filter(|(after, _)| *after < end.clock);
        let mut aid = AidHistory(earlier.collect());
        if self.takes_back_play(end) {
            aid.raise(end.clock.saturating_sub(1), Aid::RewindOrEdit);
        }
        aid
    }

    /// Called when the game has run on from `before` with the autopilot on.
    pub(super) fn record_autopilot(&mut self, before: Moment) {
        self.aid.raise(before.clock, Aid::Autopilot);
    }

    /// Called when the game has taken `input` at `before`.
    pub(super) fn record_aid(&mut self, before: Moment, input: &Input) {
        let aid = self.aid.at(u64::MAX);
        if *input == Input::Restart && !self.holds_autopilot_solution() {
            self.aid.set(before.clock, Aid::None);
        } else if let Input::BotLine(_) = input {
            let is_first = matches!(self.timeline.last_turn(), None | Some(Input::Restart));
            let is_alone = aid == Aid::Bot || aid == Aid::None && is_first;
            self.aid.raise(before.clock, if is_alone { Aid::Bot } else { Aid::Autopilot });
        } else if aid == Aid::Bot && input.starts_turn() && !matches!(input, Input::Flip(_)) {
            self.aid.raise(before.clock, Aid::Autopilot);
        } else if input.is_edit()
            || matches!(input, Input::Line(_) | Input::Numbers(_)) && self.is_timed()
        {
            self.aid.raise(before.clock, Aid::RewindOrEdit);
        }
    }

    /// Whether a person has played some of this game against the clock.
    pub(in crate::runtime) fn is_timed(&self) -> bool {
        self.world.device.situation().pacing.is_some()
    }

    /// Makes all further play aided, because the time played no longer covers the whole game.
    pub(in crate::runtime) fn record_untimed_play(&mut self) {
        self.aid.raise(self.end().clock, Aid::RewindOrEdit);
    }

    /// Going back to just before a restart takes back nothing of the play that it ended.
    fn takes_back_play(&self, moment: Moment) -> bool {
        moment.clock < self.end().clock
            && self.timeline.input_at(moment.clock) != Some(&Input::Restart)
    }
}
