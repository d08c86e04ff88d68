//! The repair droid: reads a compass point, and writes whether it hit a wall, moved or found oxygen.

mod assist;
pub(crate) mod maze;
mod move_input;

use std::sync::Arc;

use imbl::Vector;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::decimal::brief;
use super::grid::{Cell, Direction};
use super::{
    Bus, Cue, Flow, Input, Medium, Model, Options, Outcome, Peripheral, Profile, Rack, Refusal,
    Report, Situation, Speed, Trial,
};
use crate::vm::{Int, Machine};
use maze::{AIR, FOG, MAX_FLOOR, Maze, WALL};
use move_input::{MoveInput, NextMove};

pub(crate) const START: Cell = Cell::new(0, 0);
/// Each direction with its letter, in the order of the commands 1 to 4.
const COMPASS: [(Direction, char); 4] =
    [(Direction::Up, 'n'), (Direction::Down, 's'), (Direction::Left, 'w'), (Direction::Right, 'e')];

/// The lowest and highest of the program's replies. The one between them is a plain move.
const HIT_WALL: i64 = 0;
const FOUND_OXYGEN: i64 = 2;

/// What the droid did in the last tick.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Motion {
    #[default]
    Rested,
    Moved,
    Bumped,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum DroidStage {
    #[default]
    Exploring,
    /// The map is complete, and this many cells of the shortest way are lit.
    Lighting(usize),
    /// The cells that the oxygen reached last. None are left when the maze is full.
    Flooding { minutes: u64, front: Arc<Vec<Cell>> },
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Droid {
    pub(crate) map: Maze,
    pub(crate) cell: Cell,
    pub(crate) facing: Direction,
    pub(crate) motion: Motion,
    pub(crate) moves: u64,
    /// A command is sent and not yet answered.
    reply_due: bool,
    controls: MoveInput,
    /// The remaining moves to a cell that the autopilot or a click chose.
    #[serde(rename = "errand")]
    route: Vector<Direction>,
    pub(crate) oxygen: Option<Cell>,
    /// The shortest known way from the start to the oxygen, both included.
    pub(crate) way: Arc<Vec<Cell>>,
    pub(crate) stage: DroidStage,
    /// See [`Input::Assist`].
    #[serde(default)]
    is_assisted: bool,
    /// The droid goes on along a corridor with no further key.
    #[serde(default)]
    is_running: bool,
}

fn command_for(way: Direction) -> i64 {
    COMPASS.iter().take_while(|&&(other, _)| other != way).count() as i64 + 1
}

impl Droid {
    pub(crate) fn distance(&self) -> Option<usize> {
        self.way.len().checked_sub(1)
    }

    pub(crate) fn fill_minutes(&self) -> Option<u64> {
        match &self.stage {
            DroidStage::Flooding { minutes, front } if front.is_empty() => Some(*minutes),
            _ => None,
        }
    }

    fn find_shortest_path(&mut self, bus: &mut Bus) {
        let Some(oxygen) = self.oxygen else { return };
        let Some(moves) = self.map.search(START, Direction::Up, |cell| cell == oxygen, bus) else {
            return;
        };
        let cells = moves.into_iter().scan(START, |cell, way| {
            *cell = cell.step(way);
            Some(*cell)
        });
        self.way = Arc::new([START].into_iter().chain(cells).collect());
    }

    fn take_reply(&mut self, reply: i64, bus: &mut Bus) -> Result<(), String> {
        let ahead = self.cell.step(self.facing);
        let is_new = self.map.learn(ahead, reply != HIT_WALL)?;
        if reply == HIT_WALL {
            self.motion = Motion::Bumped;
            if !bus.autopilot() {
                bus.cue(Cue::Bounce);
            }
            return Ok(());
        }
        (self.cell, self.motion, self.moves) = (ahead, Motion::Moved, self.moves.saturating_add(1));
        if is_new {
            bus.cue(Cue::Step);
        }
        if reply == FOUND_OXYGEN && self.oxygen.is_none() {
            self.oxygen = Some(ahead);
            self.find_shortest_path(bus);
            self.is_running = false;
            bus.cue(Cue::Code);
        } else if reply == FOUND_OXYGEN && self.oxygen != Some(ahead) {
            return Err(format!(
                "the maze has a second oxygen system, at {}, {}",
                ahead.x, ahead.y
            ));
        } else if is_new && !bus.autopilot() && self.map.open_sides(ahead) > 1 {
            // A loop has closed, which may shorten the path. The autopilot searches only once, at
            // the end.
            self.find_shortest_path(bus);
        }
        Ok(())
    }

    fn explore(&mut self, bus: &mut Bus) -> Flow {
        if self.is_assisted && !bus.autopilot() {
            return self.next_assisted_move().map_or(Flow::Wait, |way| self.send_move(way, bus));
        }
        let next = self.controls.next(|way| self.map.cells.get(self.cell.step(way)) == WALL);
        self.is_running = false;
        if next != NextMove::Nothing {
            self.route.clear();
        } else if bus.autopilot() && self.route.is_empty() {
            let is_fog = |cell| self.map.cells.get(cell) == FOG;
            self.route =
                self.map.search(self.cell, self.facing, is_fog, bus).unwrap_or_default().into();
        }
        match (next, self.route.pop_front()) {
            (NextMove::Move(way), _) | (_, Some(way)) => self.send_move(way, bus),
            (NextMove::Pause, None) => {
                self.motion = Motion::Rested;
                Flow::Tick
            }
            (NextMove::Nothing, None) => Flow::Wait,
        }
    }

    fn send_move(&mut self, way: Direction, bus: &mut Bus) -> Flow {
        bus.feed(command_for(way));
        (self.facing, self.reply_due) = (way, true);
        Flow::Go
    }

    /// Runs one tick after the maze is fully explored: lighting the shortest path, and then
    /// flooding.
    fn animate_ending(&mut self, bus: &mut Bus) -> Flow {
        let Some(oxygen) = self.oxygen else {
            return Flow::Broken("the whole maze is mapped, and it has no oxygen system".into());
        };
        self.motion = Motion::Rested;
        match &mut self.stage {
            DroidStage::Exploring => {
                self.find_shortest_path(bus);
                self.stage = DroidStage::Lighting(0);
            }
            DroidStage::Lighting(lit) if *lit < self.way.len() => *lit += 1,
            DroidStage::Lighting(_) => {
                self.map.cells.set(oxygen, AIR);
                self.stage = DroidStage::Flooding { minutes: 0, front: Arc::new(vec![oxygen]) };
                bus.cue(Cue::Code);
            }
            DroidStage::Flooding { front, .. } if front.is_empty() => return Flow::Finished,
            DroidStage::Flooding { minutes, front } => {
                *front = Arc::new(self.map.spread(front, bus));
                *minutes = minutes.saturating_add((!front.is_empty()).into());
                if front.is_empty() {
                    bus.cue(Cue::Win);
                }
            }
        }
        Flow::Tick
    }

    fn enqueue(&mut self, moves: Vec<Direction>) -> Outcome {
        if self.map.is_complete() {
            return Err(Refusal::Ignored);
        }
        // Written moves are single steps.
        self.is_assisted = false;
        self.controls.queue.extend(moves);
        Ok(())
    }

    fn type_line(&mut self, line: &str) -> Outcome {
        let letters = line.chars().filter(|&c| c != ',' && !c.is_whitespace());
        let moves = letters.map(|letter| {
            let named = COMPASS.iter().find(|(_, name)| name.eq_ignore_ascii_case(&letter));
            named
                .map(|&(way, _)| way)
                .ok_or_else(|| format!("a move is n, s, w or e, or 1 to 4, not {letter:?}"))
        });
        self.enqueue(moves.collect::<Result<_, _>>()?)
    }

    fn give_numbers(&mut self, numbers: &[Int]) -> Outcome {
        let moves = numbers.iter().map(|number| match number.to_i64() {
            Some(command @ 1..=4) => Ok(COMPASS[command as usize - 1].0),
            _ => Err(format!("a move is 1, 2, 3 or 4, not {}", brief(number))),
        });
        self.enqueue(moves.collect::<Result<_, _>>()?)
    }

    fn walk_to(&mut self, cell: Cell, bus: &mut Bus) -> Outcome {
        if self.map.is_complete() || self.reply_due || self.map.cells.get(cell) == WALL {
            return Err(Refusal::Ignored);
        }
        let moves = self.map.search(self.cell, self.facing, |other| other == cell, bus);
        self.route = moves.ok_or(Refusal::Ignored)?.into();
        Ok(())
    }
}

impl Model for Droid {
    const PROFILE: Profile = Profile {
        title: "Repair droid",
        medium: Medium::Picture,
        speed: Speed::PerSecond(20),
        autopilot: Some(Speed::PerSecond(120)),
    };

    fn recognises(trial: &Trial) -> bool {
        let answers = |command| {
            let reply = trial.given(&[command]);
            reply.waits() && matches!(reply.outputs[..], [HIT_WALL..=FOUND_OXYGEN])
        };
        trial.waits_silently() && (1..=4).all(answers) && trial.given(&[0]).halts()
    }

    fn new(_options: &Options) -> Self {
        Self::default()
    }
}

impl Peripheral for Droid {
    fn power_on(&mut self, _bus: &mut Bus) {
        *self = Self { facing: Direction::Down, ..Self::default() };
    }

    fn on_output(&mut self, value: Int, bus: &mut Bus) -> Flow {
        let written = brief(&value);
        match (std::mem::take(&mut self.reply_due), value.to_i64()) {
            (true, Some(reply @ HIT_WALL..=FOUND_OXYGEN)) => {
                self.take_reply(reply, bus).map_or_else(Flow::Broken, |()| Flow::Tick)
            }
            (true, _) => {
                Flow::Broken(format!("the droid needs 0, 1 or 2, but the program wrote {written}"))
            }
            (false, _) => {
                Flow::Broken(format!("the program wrote {written} with no move to answer"))
            }
        }
    }

    fn on_read(&mut self, bus: &mut Bus) -> Flow {
        if self.reply_due {
            let reason = "the program asked for another move without answering the last";
            return Flow::Broken(reason.into());
        } else if self.is_assisted && !bus.autopilot() {
            let work = self.feel_walls(bus.rack.machine());
            bus.add_work(work);
        }
        if self.map.is_complete() { self.animate_ending(bus) } else { self.explore(bus) }
    }

    fn on_halt(&mut self, _bus: &mut Bus) -> Flow {
        if self.reply_due {
            return Flow::Broken("the program halted without answering the droid's move".into());
        }
        Flow::Halted
    }

    fn on_input(&mut self, input: &Input, bus: &mut Bus) -> Outcome {
        match (input, input.line()) {
            (Input::Steer(way), _) => {
                Refusal::unless(!self.map.is_complete() && self.controls.steer(*way))
            }
            (Input::ReleaseControls, _) => Refusal::unless(self.controls.steer(None)),
            (Input::Assist, _) => Refusal::unless(!std::mem::replace(&mut self.is_assisted, true)),
            (Input::Point(cell), _) => self.walk_to(*cell, bus),
            (_, Ok(line)) if line.contains(char::is_alphabetic) => self.type_line(&line),
            _ => self.give_numbers(&input.numbers()?),
        }
    }
}

impl Report for Droid {
    fn situation(&self) -> Situation {
        Situation {
            cost: self.fill_minutes().and(Some(self.moves)),
            cost_unit: "moves",
            can_assist: !self.is_assisted && !self.map.is_complete(),
            ..Situation::awaiting("a move (n, s, w or e)")
        }
    }

    fn readouts(&self, _rack: &Rack) -> Value {
        json!({ "distance": self.distance(), "fill_minutes": self.fill_minutes() })
    }

    fn prepare_for_player(&mut self, machine: &Machine) {
        let before = self.map.clone();
        self.feel_walls(machine);
        // A view with a complete map takes no key, and the game itself needs one more to end.
        if self.map.is_complete() {
            self.map = before;
        }
    }

    fn picture(&self) -> String {
        let way: rustc_hash::FxHashSet<Cell> = self.way.iter().copied().collect();
        self.map.bounds().picture(|cell| match self.map.cells.get(cell) {
            _ if self.oxygen == Some(cell) => 'O',
            _ if cell == self.cell => 'D',
            _ if cell == START => 'S',
            _ if way.contains(&cell) => '*',
            FOG => ' ',
            WALL => '#',
            _ => '.',
        })
    }

    fn footprint(&self) -> usize {
        self.map.cells.footprint()
            + size_of_val(&self.way[..])
            + self.route.len()
            + self.controls.queue.len()
    }

    fn is_valid(&self, _rack: &Rack) -> bool {
        let is_floor = |&cell: &Cell| self.map.is_open(cell);
        let are_floor =
            |cells: &[Cell]| cells.len() as u64 <= MAX_FLOOR && cells.iter().all(is_floor);
        is_floor(&self.cell)
            && self.oxygen.iter().all(is_floor)
            && are_floor(&self.way)
            && match &self.stage {
                DroidStage::Exploring => true,
                DroidStage::Lighting(lit) => *lit <= self.way.len(),
                DroidStage::Flooding { front, .. } => are_floor(front),
            }
    }
}
