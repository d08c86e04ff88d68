//! A copy of the game that a hint search plays, with a record of the commands sent.
//!
//! Every function that plays a turn is `async`, so that a search can be suspended between turns.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::task::Poll;

use imbl::Vector;

use super::hint::{Hint, HintStep};
use crate::device::adventure::{Adventure, Room};
use crate::device::{Bus, DeviceOutput, Rack, Trial};
use crate::vm::Machine;

/// Several times what the hardest real puzzle takes.
pub(super) const MAX_WORK: u64 = 300_000_000;
/// Covers the longest reply, which is a book's text.
const TURN_WORK: u64 = 3_000_000;

/// What all the copies in one search share.
pub(super) struct SearchState {
    original: Machine,
    work: AtomicU64,
}

impl SearchState {
    pub(super) fn new(original: &Machine) -> Arc<Self> {
        Arc::new(Self { original: original.clone(), work: AtomicU64::new(0) })
    }

    pub(super) fn work(&self) -> u64 {
        self.work.load(Relaxed)
    }
}

#[derive(Clone)]
pub(super) struct GameCopy {
    pub(super) game: Adventure,
    /// The game's answer to the last command.
    pub(super) reply: String,
    pub(super) has_ended: bool,
    steps: Vector<Arc<HintStep>>,
    rack: Rack,
    state: Arc<SearchState>,
}

/// A room that was explored, and for each of its exits the index of the room that it led to.
pub(super) struct ExploredRoom {
    pub(super) copy: GameCopy,
    pub(super) exits: Vec<(String, usize)>,
}

impl GameCopy {
    /// `None` unless the game is waiting for a command.
    pub(super) async fn start(game: &Adventure, state: Arc<SearchState>) -> Option<Self> {
        let trial = Trial::from_start_within(&state.original, 1);
        let mut game = game.clone();
        game.stop_walking();
        let mut copy = trial.waits_silently().then(|| Self {
            game,
            reply: String::new(),
            has_ended: false,
            steps: Vector::new(),
            rack: Rack::new(trial.machine),
            state,
        })?;
        // The room's items may have changed since it was last described.
        if let Some(looked) = copy.after("look").await.filter(|looked| !looked.has_ended) {
            copy.game = looked.game;
        }
        Some(copy)
    }

    pub(super) fn machine(&self) -> &Machine {
        self.rack.machine()
    }

    pub(super) fn room(&self) -> Option<&Room> {
        self.game.map.room_here()
    }

    pub(super) fn is_in(&self, name: &str) -> bool {
        self.room().is_some_and(|room| room.name == name)
    }

    pub(super) fn carries(&self, item: &str) -> bool {
        self.game.inventory.iter().any(|held| held == item)
    }

    pub(super) fn sees(&self, item: &str) -> bool {
        self.room().is_some_and(|room| room.items.iter().any(|lying| lying == item))
    }

    pub(super) fn has_played(&self) -> bool {
        !self.steps.is_empty()
    }

    /// Adds a step to the solution without playing it.
    pub(super) fn add_step(&mut self, line: &str) {
        let room = self.room().map(Room::identity);
        self.steps.push_back(Arc::new(HintStep { line: line.to_owned(), room }));
    }

    /// The commands that this copy was sent.
    pub(super) fn solution(self) -> Hint {
        self.explained("")
    }

    pub(super) fn explained(self, text: impl Into<String>) -> Hint {
        Hint {
            steps: self.steps.into_iter().map(Arc::unwrap_or_clone).collect(),
            ..Hint::of_text(text)
        }
    }

    /// A copy that has played one more turn.
    pub(super) async fn after(&self, command: &str) -> Option<Self> {
        let turn =
            self.run_turn(self.machine().clone(), command).await.filter(|_| !self.has_ended)?;
        let mut next = self.clone();
        (next.reply, next.has_ended) = (turn.text(), !turn.waits());
        next.add_step(command);
        next.game.on_command(command);
        let (reply, goes_on) = (next.reply.clone(), turn.waits());
        *next.rack.machine_mut() = turn.machine;
        next.with_bus(|game, bus| {
            for line in reply.lines() {
                game.on_output_line(&line.replace(char::is_control, ""), bus);
            }
            if goes_on { game.end_turn(bus) } else { game.end_game(bus) }
        });
        Some(next)
    }

    pub(super) async fn after_all(&self, commands: &[&str]) -> Option<Self> {
        let mut copy = self.clone();
        for command in commands {
            copy = copy.after(command).await?;
        }
        Some(copy)
    }

    pub(super) async fn after_using(&self, things: &[String]) -> Option<Self> {
        let mut copy = self.clone();
        for thing in things {
            copy = copy.after(&format!("use {thing}")).await?;
        }
        Some(copy)
    }

    /// What the ship's autopilot would type now.
    pub(super) fn autopilot_command(&mut self) -> Option<String> {
        self.rack.autopilot = true;
        self.with_bus(|game, bus| game.next_command(bus))
    }

    /// A copy that has gone by the shortest way to where `is_there` holds.
    pub(super) async fn go(&self, is_there: impl Fn(&Self) -> bool) -> Option<Self> {
        self.explore(|_| true, &is_there).await.pop().map(|explored| explored.copy).filter(is_there)
    }

    pub(super) async fn go_to(&self, room: &str) -> Option<Self> {
        self.go(|copy| copy.is_in(room)).await
    }

    /// A copy that carries `item`.
    pub(super) async fn fetch(&self, item: &str) -> Option<Self> {
        if self.carries(item) {
            return Some(self.clone());
        }
        self.go(|copy| copy.sees(item)).await?.after(&format!("take {item}")).await
    }

    /// The rooms within reach, nearest first, through those that are `allowed`. The search
    /// stops at one that `is_last`.
    pub(super) async fn explore(
        &self,
        allowed: impl Fn(&Self) -> bool,
        is_last: impl Fn(&Self) -> bool,
    ) -> Vec<ExploredRoom> {
        let mut rooms = vec![ExploredRoom { copy: self.clone(), exits: Vec::new() }];
        let mut from = 0;
        while from < rooms.len() && !is_last(self) {
            let exits = rooms[from].copy.room().map(|room| room.exits.clone());
            for exit in exits.unwrap_or_default() {
                let moved = rooms[from].copy.after(&exit.name).await;
                let Some(copy) = moved.filter(|copy| !copy.has_ended && allowed(copy)) else {
                    continue;
                };
                let known = rooms.iter().position(|explored| explored.copy.is_in_room_of(&copy));
                let to = known.unwrap_or(rooms.len());
                rooms[from].exits.push((exit.name, to));
                if known.is_none() {
                    let is_done = is_last(&copy);
                    rooms.push(ExploredRoom { copy, exits: Vec::new() });
                    if is_done {
                        return rooms;
                    }
                }
            }
            from += 1;
        }
        rooms
    }

    /// An order in which to `use` all of `things`, so that `succeeded` holds of the last turn. The
    /// command `then`, if there is one, is that last turn.
    pub(super) async fn order_of_use(
        &self,
        things: &[String],
        then: Option<&str>,
        succeeded: fn(&Trial) -> bool,
    ) -> Option<Vec<String>> {
        let extend = |order: &[usize], machine: &Machine| {
            let unused = (0..things.len()).rev().filter(|next| !order.contains(next));
            Vec::from_iter(unused.map(|next| ([order, &[next]].concat(), machine.clone())))
        };
        // The search is depth first. Each entry has an order, and the machine before its last
        // `use`.
        let mut stack = extend(&[], self.machine());
        while let Some((order, machine)) = stack.pop() {
            let mut turn =
                self.run_turn(machine, &format!("use {}", things[*order.last()?])).await?;
            if order.len() < things.len() {
                stack.extend(extend(&order, &turn.machine));
                continue;
            } else if let Some(command) = then {
                turn = self.run_turn(turn.machine, command).await?;
            }
            if succeeded(&turn) {
                return Some(order.into_iter().map(|index| things[index].clone()).collect());
            }
        }
        None
    }

    /// Plays a turn on `machine` without updating the map. `None` once `MAX_WORK` is used up.
    async fn run_turn(&self, machine: Machine, command: &str) -> Option<Trial> {
        yield_now().await;
        let cost_of_copy = machine.footprint() as u64 / 8;
        let turn =
            (self.state.work() <= MAX_WORK).then(|| Trial::of_line(machine, command, TURN_WORK))?;
        self.state.work.fetch_add(turn.work + cost_of_copy, Relaxed);
        Some(turn)
    }

    fn is_in_room_of(&self, other: &Self) -> bool {
        match (self.room(), other.room()) {
            (Some(mine), Some(theirs)) => mine.is(theirs),
            (mine, theirs) => mine.is_none() && theirs.is_none(),
        }
    }

    fn with_bus<T>(&mut self, act: impl FnOnce(&mut Adventure, &mut Bus) -> T) -> T {
        let mut output = DeviceOutput::default();
        let bus =
            &mut Bus { rack: &mut self.rack, boot: &self.state.original, output: &mut output };
        let result = act(&mut self.game, bus);
        self.state.work.fetch_add(output.extra_work, Relaxed);
        result
    }
}

/// Returns to the caller of `poll` once. No waker is needed, since that caller polls again anyway.
async fn yield_now() {
    let mut is_resumed = false;
    let poll = |_: &mut std::task::Context| match std::mem::replace(&mut is_resumed, true) {
        true => Poll::Ready(()),
        false => Poll::Pending,
    };
    std::future::poll_fn(poll).await
}
