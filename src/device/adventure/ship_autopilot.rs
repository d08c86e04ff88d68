//! The autopilot for the ship of day 25: explore, collect what is safe, and find the weight.
//!
//! Each move is chosen from the map alone, so the autopilot can take over at any point.

use std::sync::Arc;

use imbl::Vector;
use serde::{Deserialize, Serialize};

use super::game_reply::WeightVerdict;
use super::map::Map;
use super::room::{MAX_ITEMS, Room};
use super::route;
use super::text_limits::are_names;
use super::trial_turn::TrialTurn;
use crate::device::Bus;

/// A real ship needs a few hundred moves.
const MAX_MOVES: u32 = 5000;
const MAX_ITEMS_TO_WEIGH: usize = 10;
const MAX_WEIGHINGS: usize = 1 << MAX_ITEMS_TO_WEIGH;
const MAX_UNSAFE_ITEMS: usize = 64;
const STUCK: &str = "The autopilot cannot move from here. /undo takes back what caused it.";
const TOO_SLOW: &str = "The autopilot cannot play this program: it looks only 300,000 instructions \
                        ahead, and a turn here takes more.";

/// A load that the weighing floor rejected.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Weighing {
    load: Vec<String>,
    verdict: Option<WeightVerdict>,
}

impl Weighing {
    pub(crate) fn load(&self) -> String {
        if self.load.is_empty() { "nothing".to_owned() } else { self.load.join(", ") }
    }

    pub(crate) fn verdict(&self) -> &'static str {
        match self.verdict {
            Some(WeightVerdict::TooLight) => "too light",
            Some(WeightVerdict::TooHeavy) => "too heavy",
            None => "refused",
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct ShipAutopilot {
    /// Items that failed a trial `take`.
    #[serde(rename = "shunned")]
    unsafe_items: Vec<String>,
    weighings: Vector<Arc<Weighing>>,
    moves: u32,
}

impl ShipAutopilot {
    pub(super) fn unsafe_items(&self) -> &[String] {
        &self.unsafe_items
    }

    pub(super) fn weighings(&self) -> impl DoubleEndedIterator<Item = &Weighing> {
        self.weighings.iter().map(|weighing| &**weighing)
    }

    /// Records a rejected load, whether the player or the autopilot tried it.
    pub(super) fn record_weighing(&mut self, load: &[String], verdict: Option<WeightVerdict>) {
        let weighing = Arc::new(Weighing { load: load.to_vec(), verdict });
        if self.weighings.len() < MAX_WEIGHINGS && !self.weighings.contains(&weighing) {
            self.weighings.push_back(weighing);
        }
    }

    /// The next command, or the reason for giving up.
    pub(super) fn choose(
        &mut self,
        map: &Map,
        held: &[String],
        bus: &mut Bus,
    ) -> Result<String, &'static str> {
        self.moves = (self.moves + 1) % MAX_MOVES;
        let room = map.room_here().filter(|_| self.moves > 0).ok_or("The autopilot is lost.")?;
        self.test_items(room, bus)?;
        let command = match self.explore(map) {
            Some(command) => command,
            None => self.weigh(map, held, bus)?,
        };
        let turn = TrialTurn::of(&command, bus);
        let works = match room.exit(&command) {
            Some(_) => !turn.reply.rooms.is_empty(),
            None => turn.then("inv", bus).reply.inventory.is_some_and(|after| after != held),
        };
        match works {
            true => Ok(command),
            false if turn.ran_out_of_budget() => Err(TOO_SLOW),
            false => Err(failure_reason(room, bus)),
        }
    }

    fn test_items(&mut self, room: &Room, bus: &mut Bus) -> Result<(), &'static str> {
        for item in self.safe_items(room).cloned().collect::<Vec<_>>() {
            let taken = TrialTurn::of(&format!("take {item}"), bus);
            let harm = if taken.trial.halts() {
                "ended the game"
            } else if !taken.trial.waits() {
                "got no other turn in 300,000 instructions"
            } else if !taken.can_leave(room, bus) {
                "could no longer move"
            } else if !taken
                .then("inv", bus)
                .reply
                .inventory
                .is_some_and(|held| held.contains(&item))
            {
                "did not keep it"
            } else {
                continue;
            };
            // If a harmful item is already carried, every item would fail the trial.
            if !TrialTurn::of("inv", bus).can_leave(room, bus)
                || self.unsafe_items.len() >= MAX_UNSAFE_ITEMS
            {
                return Err(failure_reason(room, bus));
            }
            let is_unknown = taken.trial.waits() && taken.then("inv", bus).is_too_slow(room, bus);
            let harm = if is_unknown { "then took over 300,000 instructions a turn" } else { harm };
            bus.notice(format!("Leaving the {item}: a copy that took it {harm}."));
            self.unsafe_items.push(item);
        }
        Ok(())
    }

    fn safe_items<'a>(&self, room: &'a Room) -> impl Iterator<Item = &'a String> {
        room.items.iter().filter(|item| !self.unsafe_items.contains(item))
    }

    /// A step toward the nearest item or untried exit. Items at the checkpoint are left for
    /// `weigh`.
    fn explore(&self, map: &Map) -> Option<String> {
        let checkpoint = checkpoint(map).map(|(room, _)| room);
        let task_in = |index: usize| {
            let room = Some(&map.rooms()[index]).filter(|room| room.ejects_to.is_none())?;
            let item = self.safe_items(room).next().filter(|_| checkpoint != Some(index));
            let door = room.exits.iter().find(|exit| exit.to.is_none());
            item.map(|item| format!("take {item}")).or(door.map(|exit| exit.name.clone()))
        };
        let route = route::known_path(map, |index| task_in(index).is_some())?;
        route.into_iter().next().or_else(|| task_in(map.here()?))
    }

    /// The next command toward weighing the nearest load that has not been ruled out.
    fn weigh(&self, map: &Map, held: &[String], bus: &mut Bus) -> Result<String, &'static str> {
        const NO_FLOOR: &str = "The autopilot has been everywhere, and found no floor to weigh it.";
        let (checkpoint, door) = checkpoint(map).ok_or(NO_FLOOR)?;
        let way = route::known_path(map, |room| room == checkpoint).ok_or(NO_FLOOR)?;
        if let Some(step) = way.into_iter().next() {
            return Ok(step);
        }
        let mut pool: Vec<&String> =
            self.safe_items(&map.rooms()[checkpoint]).chain(held).collect();
        pool.sort_unstable();
        if pool.len() > MAX_ITEMS_TO_WEIGH {
            return Err("There are too many items for the autopilot to weigh.");
        }
        let bits_of = |load: &[String]| {
            let bit =
                |item| pool.iter().position(|&other| other == item).map(|place| 1_u32 << place);
            load.iter().try_fold(0, |bits, item| Some(bits | bit(item)?))
        };
        let refused: Vec<(u32, Option<WeightVerdict>)> = self
            .weighings
            .iter()
            .filter_map(|tried| Some((bits_of(&tried.load)?, tried.verdict)))
            .collect();
        let is_possible = |&load: &u32| {
            refused.iter().all(|&(tried, verdict)| match verdict {
                Some(WeightVerdict::TooLight) => load & !tried != 0,
                Some(WeightVerdict::TooHeavy) => tried & !load != 0,
                None => load != tried,
            })
        };
        bus.add_work((refused.len() as u64) << pool.len());
        let now = bits_of(held).unwrap_or(0);
        // A load of middling size rules out the most others.
        let cost = |load: &u32| {
            (load ^ now).count_ones() + load.count_ones().abs_diff(pool.len() as u32 / 2) / 2
        };
        let best = (0..1 << pool.len()).filter(is_possible).min_by_key(cost);
        let changes = best.ok_or("The autopilot has tried every load, and none passes.")? ^ now;
        Ok(match pool.get(changes.trailing_zeros() as usize) {
            Some(item) if held.contains(item) => format!("drop {item}"),
            Some(item) => format!("take {item}"),
            None => door.to_owned(),
        })
    }

    pub(super) fn footprint(&self) -> usize {
        const TYPICAL_WEIGHING_BYTES: usize = 200;
        self.weighings.len() * TYPICAL_WEIGHING_BYTES
    }

    pub(super) fn is_valid(&self) -> bool {
        self.moves < MAX_MOVES
            && are_names(&self.unsafe_items, MAX_UNSAFE_ITEMS)
            && self.weighings.len() <= MAX_WEIGHINGS
            && self.weighings.iter().all(|weighing| are_names(&weighing.load, MAX_ITEMS))
    }
}

fn failure_reason(room: &Room, bus: &mut Bus) -> &'static str {
    if TrialTurn::of("inv", bus).is_too_slow(room, bus) { TOO_SLOW } else { STUCK }
}

/// The index of the room before the weighing floor, and the exit that leads to the floor.
fn checkpoint(map: &Map) -> Option<(usize, &str)> {
    map.rooms().iter().enumerate().find_map(|(floor, room)| {
        let back = room.ejects_to?;
        let door = map.rooms()[back].exits.iter().find(|exit| exit.to == Some(floor))?;
        Some((back, &*door.name))
    })
}
