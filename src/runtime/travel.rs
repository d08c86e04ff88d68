//! Moving about in a session's history: seeking, rewinding, undo and redo.

use super::game::SLICE;
use super::tap::Tap;
use super::world::{Moment, Pause, State, Wiring, World};
use super::{Game, Input, Problem, Session};
use crate::device::Outbox;

/// A game that was put aside for another, so that the change can be undone and redone.
pub(super) enum Swap {
    /// The game before a load, and the clock at which the loaded one began.
    Undo(Box<Game>, u64),
    /// The loaded game, after the load was undone.
    Redo(Box<Game>),
}

impl Swap {
    pub(super) fn is_undo(&self) -> bool {
        matches!(self, Self::Undo(..))
    }
}

/// Where the present lies in the history, in ticks or in turns.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Span {
    pub(crate) position: u64,
    pub(crate) length: u64,
    pub(crate) in_turns: bool,
}

impl Session {
    /// Rebuilds the world as it was at `goal`. Changes nothing on `Err`.
    pub(super) fn seek(&mut self, goal: Moment) -> Result<(), Problem> {
        let (present, stored) = (&self.game.world, self.game.timeline.start_for(goal));
        let from_present = present.now.leads_to(goal) && present.now.clock >= stored.now.clock;
        let mut world = if from_present { present } else { stored }.clone();
        self.replay(&mut world, goal, &mut Tap::default())?;
        self.game.aided |= world.now.clock < self.game.world.now.clock;
        self.game.world = world;
        self.game.set_memoise(self.memoise);
        Ok(())
    }

    /// Runs a copy of a past world until it arrives at `goal` or the tap is hit.
    pub(super) fn replay(
        &mut self,
        world: &mut World,
        goal: Moment,
        tap: &mut Tap,
    ) -> Result<Pause, Problem> {
        let (start, end) = (world.now, self.game.timeline.end());
        loop {
            let Game { boot, timeline, .. } = &mut self.game;
            let mut work = SLICE;
            let wiring = &mut Wiring { boot, outbox: &mut Outbox::default(), tap };
            let pause = timeline.replay(world, goal, &mut work, wiring);
            match pause {
                Pause::OutOfWork => timeline.passed(world, SLICE),
                Pause::Stopped => return Err("that part of the history cannot be replayed".into()),
                Pause::Arrived | Pause::Hit(_) => return Ok(pause),
            }
            let share = |count: fn(Moment) -> u64| {
                let whole = count(goal).min(count(end)).saturating_sub(count(start));
                (count(world.now) - count(start)) as f32 / whole.max(1) as f32
            };
            let fraction = share(|at| at.steps).max(share(|at| at.clock)).max(share(|at| at.ticks));
            self.progress("Replaying", fraction)?;
        }
    }

    pub(crate) fn span(&self) -> Span {
        let Game { world, timeline, .. } = &self.game;
        let typed_last = timeline.last_turn().is_some_and(|turn| *turn != Input::Autopilot(true));
        if typed_last && world.device.transcript().is_some() {
            let position = timeline.turns_before(world.now.clock) as u64;
            return Span { position, length: timeline.turns().len() as u64, in_turns: true };
        }
        let first = timeline.first().now.ticks;
        Span {
            position: world.now.ticks.saturating_sub(first),
            length: timeline.end().ticks.saturating_sub(first),
            in_turns: false,
        }
    }

    /// Goes to a position in [`Self::span`].
    pub(crate) fn seek_position(&mut self, position: u64) -> Result<(), Problem> {
        let (span, timeline) = (self.span(), &self.game.timeline);
        self.seek(match position {
            _ if position >= span.length => Moment::NEVER,
            _ if span.in_turns => Moment::at_clock(timeline.turns()[position as usize]),
            // Tick 0 comes before anything has been drawn.
            _ => Moment::at_tick(timeline.first().now.ticks + position.max(1)),
        })
    }

    /// Goes back by `count` of the span's units, or as far as there is history.
    pub(crate) fn rewind(&mut self, count: u64) -> Result<(), Problem> {
        match self.span().position {
            0 => Ok(()),
            position => self.seek_position(position.saturating_sub(count.max(1))),
        }
    }

    /// Takes back up to `count` turns, or the latest load. Returns how many.
    pub(super) fn undo(&mut self, count: usize) -> Result<usize, Problem> {
        let played = self.game.timeline.turns_before(self.game.world.now.clock);
        let since_load = self.turns_since_load();
        if since_load == Some(0)
            && let Some(Swap::Undo(earlier, _)) = self.swap.take()
        {
            self.swap = Some(Swap::Redo(self.exchange(*earlier)));
            return Ok(1);
        }
        let count = count.min(since_load.unwrap_or(played));
        if count == 0 {
            return Err("there is nothing to undo".into());
        }
        self.go_to_turn(played - count)?;
        Ok(count)
    }

    pub(super) fn redo(&mut self) -> Result<(), Problem> {
        let Game { world, timeline, .. } = &self.game;
        if self.game.has_future() {
            return self.go_to_turn(timeline.turns_before(world.now.clock + 1));
        }
        match self.swap.take_if(|swap| !swap.is_undo()) {
            Some(Swap::Redo(loaded)) => self.replace(*loaded),
            _ => return Err("there is nothing to redo".into()),
        }
        Ok(())
    }

    /// Puts another game in, in a way that can be undone.
    pub(crate) fn replace(&mut self, game: Game) {
        let loaded_at = game.world.now.clock;
        let was_just_loaded = self.turns_since_load() == Some(0);
        let earlier = self.exchange(game);
        // A second load must not push out the only copy of the game before the first.
        if let Some(Swap::Undo(_, since)) = self.swap.as_mut().filter(|_| was_just_loaded) {
            *since = loaded_at;
            return;
        }
        // With nothing typed yet there is nothing to lose, and undo serves the loaded game.
        let untouched =
            earlier.timeline.turns().is_empty() && earlier.world.state == State::Waiting;
        self.swap = (!untouched).then_some(Swap::Undo(earlier, loaded_at));
    }

    /// Puts a saved game in place of one that has not begun.
    pub(crate) fn continue_from(&mut self, game: Game) {
        self.exchange(game);
        if self.game.has_future() { self.guard_future() } else { self.offer(Input::LetGo) }
    }

    /// Pauses a game that would otherwise run on, and so cut off what can be redone.
    pub(super) fn guard_future(&mut self) {
        self.paused |= self.game.has_future() && self.game.world.state == State::Running;
    }

    /// `None` if there is no load to undo, or the present lies before it.
    fn turns_since_load(&self) -> Option<usize> {
        let Some(Swap::Undo(_, loaded_at)) = self.swap else { return None };
        let Game { world, timeline, .. } = &self.game;
        timeline.turns_before(world.now.clock).checked_sub(timeline.turns_before(loaded_at))
    }

    fn exchange(&mut self, mut game: Game) -> Box<Game> {
        game.set_memoise(self.memoise);
        game.timeline.least_work_between_snapshots =
            self.game.timeline.least_work_between_snapshots;
        if game.program.words() == self.game.program.words() {
            game.hindsight.absorb(&self.game.hindsight);
        }
        (self.tap.machine, self.tap.trace) = (None, None);
        let mut earlier = std::mem::replace(&mut self.game, game);
        earlier.timeline.drop_snapshots();
        Box::new(earlier)
    }

    /// Goes to just before the turn with that index, or to the end if there is none.
    fn go_to_turn(&mut self, index: usize) -> Result<(), Problem> {
        let clock = self.game.timeline.turns().get(index).copied();
        self.seek(clock.map_or(Moment::NEVER, Moment::at_clock))
    }
}
