//! The tractor beam: each fresh copy of the program reads x and y, and says whether it pulls there.
//!
//! The cells nearest the emitter are surveyed unasked. Further out, the player flies a drone, or
//! the autopilot follows both edges until the ship fits between them.

pub(crate) mod edges;
#[cfg(test)]
mod tests;

use std::sync::LazyLock;

use imbl::Vector;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::grid::{Bounds, Cell, Direction, Grid};
use super::numbers::brief;
use super::{
    Bus, Cue, Deadline, Flow, Options, Outcome, Peripheral, Profile, Rack, Refusal, Speed, Trial,
};
use crate::vm::Int;
use edges::{Edges, Step};

pub(crate) const DARK: u8 = 1;
pub(crate) const LIT: u8 = 2;
/// Probes have x and y below this, which keeps `10000x + y` unambiguous.
pub(crate) const REACH: i64 = 10_000;
pub(crate) const FIELD: Bounds = square(REACH);
pub(crate) const SURVEY: Bounds = square(50);
/// The survey spreads by one cell in this many ticks.
pub(crate) const TICKS_A_CELL: i64 = 3;
/// The autopilot covers one more row a tick for each of these, so that it seems to hold its speed
/// as the view widens.
const ROWS_A_GEAR: usize = 100;
/// How many ticks a key is held before the drone flies on.
const REPEAT_DELAY: u8 = 8;

const fn square(side: i64) -> Bounds {
    Bounds { min: Cell::new(0, 0), max: Cell::new(side - 1, side - 1) }
}

/// The cells of the survey, nearest first.
static SURVEY_ORDER: LazyLock<Vec<Cell>> = LazyLock::new(|| {
    let mut cells: Vec<Cell> = SURVEY.cells().collect();
    cells.sort_by_key(|cell| cell.x * cell.x + cell.y * cell.y);
    cells
});

/// A question that the running copy has been asked.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
struct Probe {
    cell: Cell,
    by_hand: bool,
    answered: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
struct HeldKey {
    direction: Direction,
    /// The ticks left before it repeats.
    delay: u8,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Beam {
    /// [`DARK`] or [`LIT`] where it has been probed.
    pub(crate) scan: Grid,
    pub(crate) probes: u64,
    /// How many cells of the survey are done.
    surveyed: usize,
    pub(crate) edges: Edges,
    pub(crate) drone: Cell,
    /// Where the drone was before the last tick, if that tick moved it.
    pub(crate) flown_from: Option<Cell>,
    /// Where the player has sent the drone, next first.
    errands: Vector<Cell>,
    held: Option<HeldKey>,
    probe: Option<Probe>,
}

impl Beam {
    /// `None` where nobody has probed.
    pub(crate) fn pulls_at(&self, cell: Cell) -> Option<bool> {
        pulls_at(&self.scan, cell)
    }

    /// How many cells the survey has found the beam in.
    pub(crate) fn lit(&self) -> usize {
        SURVEY_ORDER[..self.surveyed].iter().filter(|&&cell| self.scan.get(cell) == LIT).count()
    }

    /// How far from the emitter the survey has spread, until it is done.
    pub(crate) fn survey_radius(&self) -> Option<f32> {
        self.survey_ring().map(|ring| ring as f32 / TICKS_A_CELL as f32)
    }

    /// The ship's place as `10000x + y`.
    pub(crate) fn square(&self) -> Option<i64> {
        self.edges.ship.map(|corner| corner.x * REACH + corner.y)
    }

    fn survey_ring(&self) -> Option<i64> {
        let Cell { x, y } = SURVEY_ORDER.get(self.surveyed)?;
        Some(((x * x + y * y) * TICKS_A_CELL * TICKS_A_CELL).isqrt())
    }

    fn ask(&mut self, cell: Cell, by_hand: bool, bus: &mut Bus) -> Flow {
        bus.feed(cell.x);
        bus.feed(cell.y);
        self.probe = Some(Probe { cell, by_hand, answered: false });
        Flow::Go
    }

    fn survey(&mut self, cell: Cell, bus: &mut Bus) -> Flow {
        if self.pulls_at(cell).is_none() {
            return self.ask(cell, false, bus);
        }
        let ring = self.survey_ring();
        self.surveyed += 1;
        if self.survey_ring() == ring { Flow::Go } else { self.hover() }
    }

    /// A tick in which the drone stays where it is.
    fn hover(&mut self) -> Flow {
        self.flown_from = None;
        if let Some(HeldKey { delay, .. }) = &mut self.held {
            *delay = delay.saturating_sub(1);
        }
        Flow::Tick
    }

    fn move_drone(&mut self, to: Cell) {
        self.flown_from = Some(std::mem::replace(&mut self.drone, to));
    }

    fn follow_edges(&mut self, bus: &mut Bus) -> Flow {
        match self.edges.step(&self.scan) {
            Step::Moved => Flow::Go,
            Step::Probe(cell) => self.ask(cell, false, bus),
            Step::RowDone => {
                let rows = self.edges.rows.len();
                if self.edges.ship.is_some() {
                    bus.cue(Cue::Win);
                } else if !rows.is_multiple_of(1 + rows / ROWS_A_GEAR) {
                    return Flow::Go;
                }
                self.move_drone(self.edges.front());
                Flow::Tick
            }
            Step::GaveUp(reason) => {
                bus.give_up(format!("The autopilot gave up: {reason}."));
                Flow::Go
            }
        }
    }

    fn fly(&mut self, direction: Direction) {
        let next = self.errands.back().unwrap_or(&self.drone).step(direction);
        if FIELD.contains(next) {
            self.errands.push_back(next);
        }
    }
}

fn pulls_at(scan: &Grid, cell: Cell) -> Option<bool> {
    Some(scan.get(cell)).filter(|&known| known != 0).map(|known| known == LIT)
}

impl Peripheral for Beam {
    fn profile() -> Profile {
        let speed = Speed::PerSecond(30);
        Profile { title: "Tractor beam", speed, autopilot: Some(speed) }
    }

    fn recognises(opening: &Trial) -> bool {
        let answers = |x, pulls| {
            let reply = opening.given(&[x, 0]);
            reply.halts() && reply.outputs == [pulls]
        };
        opening.reads_twice_first() && answers(0, 1) && answers(5, 0)
    }

    fn new(_options: &Options) -> Self {
        Self::default()
    }

    fn power_on(&mut self, _bus: &mut Bus) {
        *self = Self::default();
    }

    fn on_output(&mut self, value: Int, bus: &mut Bus) -> Flow {
        let unasked = !bus.rack.machine().pending_input().is_empty();
        let Some(probe) = self.probe.as_mut().filter(|_| !unasked) else {
            return Flow::Broken("the program answered before it had read x and y".into());
        };
        let Cell { x, y } = probe.cell;
        if probe.answered {
            return Flow::Broken(format!("the program gave a second answer for {x},{y}"));
        }
        let Some(pulls @ (0 | 1)) = value.to_i64() else {
            let value = brief(&value);
            return Flow::Broken(format!(
                "a probe needs 0 or 1, but the program wrote {value} for {x},{y}"
            ));
        };
        probe.answered = true;
        self.scan.set(probe.cell, if pulls == 1 { LIT } else { DARK });
        self.probes = self.probes.saturating_add(1);
        if probe.by_hand {
            self.move_drone(Cell::new(x, y));
            bus.cue(if pulls == 1 { Cue::Paint } else { Cue::Step });
        }
        Flow::Go
    }

    fn on_read(&mut self, bus: &mut Bus) -> Flow {
        match self.probe {
            // A program that loops for another probe gets a fresh copy all the same.
            Some(Probe { answered: true, .. }) => return self.on_halt(bus),
            Some(_) => return Flow::Broken("the program read a third value after x and y".into()),
            None => {}
        }
        if let Some(cell) = self.errands.pop_front() {
            return self.ask(cell, true, bus);
        }
        if let Some(HeldKey { direction, delay: 0 }) = self.held {
            self.fly(direction);
            if !self.errands.is_empty() {
                return Flow::Go;
            }
            self.held = None;
        }
        match SURVEY_ORDER.get(self.surveyed) {
            Some(&cell) => self.survey(cell, bus),
            None if self.held.is_some() => self.hover(),
            None if self.edges.ship.is_some() => Flow::Finished,
            None if bus.autopilot() => self.follow_edges(bus),
            None => Flow::Wait,
        }
    }

    fn on_halt(&mut self, bus: &mut Bus) -> Flow {
        let Some(Probe { by_hand, answered: true, .. }) = self.probe.take() else {
            return Flow::Broken("the program halted without answering the probe".into());
        };
        bus.reboot(1);
        if by_hand { Flow::Tick } else { Flow::Go }
    }

    fn deadline(&self) -> Option<Deadline> {
        Some(Deadline::after(0, "finishing one probe"))
    }

    fn give_numbers(&mut self, numbers: &[Int], _bus: &mut Bus) -> Outcome {
        let coordinate = |number: &Int| match number.to_i64() {
            Some(within @ 0..REACH) => Ok(within),
            _ => Err(format!("x and y go from 0 to {}, not {}", REACH - 1, brief(number))),
        };
        let (pairs, []) = numbers.as_chunks() else {
            return Err("a probe takes two numbers, x and y".into());
        };
        let cells = pairs.iter().map(|[x, y]| Ok(Cell::new(coordinate(x)?, coordinate(y)?)));
        self.errands.extend(cells.collect::<Result<Vec<_>, String>>()?);
        Ok(())
    }

    fn steer(&mut self, direction: Option<Direction>, _bus: &mut Bus) -> Outcome {
        if direction == self.held.map(|held| held.direction) {
            return Err(Refusal::Ignored);
        }
        self.held = direction.map(|direction| HeldKey { direction, delay: REPEAT_DELAY });
        direction.into_iter().for_each(|direction| self.fly(direction));
        Ok(())
    }

    fn let_go(&mut self) -> Outcome {
        self.held.take().map(drop).ok_or(Refusal::Ignored)
    }

    fn point(&mut self, cell: Cell, _bus: &mut Bus) -> Outcome {
        if !FIELD.contains(cell) {
            return Err(Refusal::Ignored);
        }
        self.errands.push_back(cell);
        Ok(())
    }

    fn awaited(&self) -> &'static str {
        "a place to probe (x and y), or the autopilot"
    }

    fn readouts(&self, _rack: &Rack) -> Value {
        json!({
            "lit": self.survey_ring().is_none().then(|| self.lit()),
            "square": self.square(),
            "probes": self.probes,
            "drone": [self.drone.x, self.drone.y],
            "pulled": self.pulls_at(self.drone),
        })
    }

    fn picture(&self) -> String {
        SURVEY.picture(|cell| self.pulls_at(cell).map_or(' ', |lit| if lit { '#' } else { '.' }))
    }

    fn footprint(&self) -> usize {
        self.scan.footprint() + self.edges.footprint() + self.errands.len() * size_of::<Cell>()
    }

    fn is_sound(&self, _rack: &Rack) -> bool {
        let scanned = self.scan.bounds().into_iter().flat_map(|bounds| [bounds.min, bounds.max]);
        let asked = self.errands.iter().copied().chain(self.probe.map(|probe| probe.cell));
        let drone = self.flown_from.into_iter().chain([self.drone]);
        scanned.chain(asked).chain(drone).all(|cell| FIELD.contains(cell))
            && self.surveyed <= SURVEY_ORDER.len()
            && self.edges.is_sound()
    }
}
