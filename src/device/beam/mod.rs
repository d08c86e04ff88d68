//! The tractor beam: each fresh copy of the program reads x and y, and says whether it pulls there.
//!
//! The cells nearest the emitter are surveyed unasked. Further out, the player flies a drone or
//! moves the ship, or the autopilot follows both edges until the ship fits between them.

pub(crate) mod edges;
mod field;
pub(crate) mod mooring;
#[cfg(test)]
mod tests;

use std::sync::LazyLock;

use imbl::Vector;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::decimal::{self, brief};
use super::grid::{Cell, Direction, Grid};
use super::{
    Bus, Cue, Deadline, Flow, Input, Medium, Model, Options, Outcome, Peripheral, Profile, Rack,
    Refusal, Report, Situation, Speed, Switch, Trial,
};
use crate::vm::Int;
use edges::{Edges, Step};
use field::pulls_at;
pub(crate) use field::{DARK, FIELD, LIT, REACH, SURVEY};
use mooring::Mooring;

/// The survey spreads by one cell in this many ticks.
pub(crate) const TICKS_A_CELL: i64 = 3;
/// The autopilot covers one more row a tick for each of these, so that it seems to hold its speed
/// as the view widens.
const ROWS_A_GEAR: usize = 100;
/// How many ticks a key is held before the drone flies on.
const REPEAT_DELAY: u8 = 8;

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
    #[serde(default)]
    pub(crate) mooring: Mooring,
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

    /// Whether the ship waits for the player, and not for the survey or the autopilot.
    pub(crate) fn is_ship_in_hand(&self) -> bool {
        self.survey_ring().is_none()
            && self.edges.ship.is_none()
            && (self.mooring.is_steered || self.edges.rows.is_empty())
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

    /// Charts the beam as far as the ship needs, and ends the search if it is at the nearest berth.
    fn moor(&mut self, bus: &mut Bus) -> Option<Flow> {
        if !self.is_ship_in_hand() {
            return None;
        }
        Some(match self.mooring.extend_chart(&self.scan) {
            Some(Step::Probe(cell)) => self.ask(cell, false, bus),
            Some(Step::Moved | Step::RowDone) => Flow::Go,
            Some(Step::GaveUp(reason)) => {
                bus.notice(format!("The chart ends here: {reason}."));
                Flow::Go
            }
            None if self.mooring.is_berthed() => {
                (self.edges, self.held) = (self.mooring.chart.clone(), None);
                self.mooring.is_steered = false;
                bus.cue(Cue::Win);
                self.hover()
            }
            None => return None,
        })
    }

    /// The player thereby takes over from the autopilot.
    fn put_ship(&mut self, corner: Cell, bus: &mut Bus) -> Outcome {
        if self.edges.ship.is_some() || !self.mooring.put(corner) {
            return Err(Refusal::Ignored);
        }
        bus.rack.autopilot = false;
        Ok(())
    }

    fn follow_edges(&mut self, bus: &mut Bus) -> Flow {
        self.mooring.is_steered = false;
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

    /// Returns whether there was room to.
    fn fly(&mut self, direction: Direction) -> bool {
        if self.mooring.is_steered {
            return self.mooring.put(self.mooring.corner().step(direction));
        }
        let next = self.errands.back().unwrap_or(&self.drone).step(direction);
        if FIELD.contains(next) {
            self.errands.push_back(next);
        }
        FIELD.contains(next)
    }

    /// Places to probe, or `ship X Y`.
    fn give_places(&mut self, input: &Input, bus: &mut Bus) -> Outcome {
        let line = input.line().unwrap_or_default();
        let Some(place) = line.trim_start().strip_prefix("ship") else {
            self.errands.extend(Self::places(&input.numbers()?)?);
            return Ok(());
        };
        match Self::places(&decimal::parse(place)?).as_deref() {
            Ok(&[corner]) => self.put_ship(corner, bus),
            _ => Err(format!("the ship takes an x and a y, from 0 to {}", REACH - 1).into()),
        }
    }

    fn places(numbers: &[Int]) -> Result<Vec<Cell>, String> {
        let coordinate = |number: &Int| match number.to_i64() {
            Some(within @ 0..REACH) => Ok(within),
            _ => Err(format!("x and y go from 0 to {}, not {}", REACH - 1, brief(number))),
        };
        let (pairs, []) = numbers.as_chunks() else {
            return Err("a probe takes two numbers, x and y".into());
        };
        pairs.iter().map(|[x, y]| Ok(Cell::new(coordinate(x)?, coordinate(y)?))).collect()
    }

    fn steer(&mut self, direction: Option<Direction>) -> Outcome {
        if direction == self.held.map(|held| held.direction) {
            return Err(Refusal::Ignored);
        }
        self.held = direction.map(|direction| HeldKey { direction, delay: REPEAT_DELAY });
        direction.into_iter().for_each(|direction| _ = self.fly(direction));
        Ok(())
    }
}

impl Model for Beam {
    const PROFILE: Profile = Profile {
        title: "Tractor beam",
        medium: Medium::Picture,
        speed: Speed::PerSecond(30),
        autopilot: Some(Speed::PerSecond(30)),
    };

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
}

impl Peripheral for Beam {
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
        if let Some(flow) = self.moor(bus) {
            return flow;
        }
        if let Some(HeldKey { direction, delay: 0 }) = self.held {
            if self.fly(direction) {
                return if self.mooring.is_steered { self.hover() } else { Flow::Go };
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

    fn on_input(&mut self, input: &Input, bus: &mut Bus) -> Outcome {
        match input {
            Input::Steer(direction) => self.steer(*direction),
            Input::LetGo => self.held.take().map(drop).ok_or(Refusal::Ignored),
            Input::Point(cell) if FIELD.contains(*cell) => {
                self.errands.push_back(*cell);
                Ok(())
            }
            Input::Put(corner) => self.put_ship(*corner, bus),
            Input::Flip(_) if self.mooring.is_steered => {
                self.mooring.is_steered = false;
                Ok(())
            }
            Input::Flip(_) => self.put_ship(self.mooring.corner(), bus),
            _ => self.give_places(input, bus),
        }
    }

    fn deadline(&self) -> Option<Deadline> {
        Some(Deadline::after(0, "finishing one probe"))
    }
}

impl Report for Beam {
    fn situation(&self) -> Situation {
        let on = self.mooring.is_steered;
        Situation {
            switches: vec![Switch { id: "ship", label: "Steer the ship", key: 'f', on }],
            ..Situation::awaiting("a place to probe (x and y), `ship X Y`, or the autopilot")
        }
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
        self.scan.footprint()
            + self.edges.footprint()
            + self.mooring.chart.footprint()
            + self.errands.len() * size_of::<Cell>()
    }

    fn is_valid(&self, _rack: &Rack) -> bool {
        let asked = self.errands.iter().copied().chain(self.probe.map(|probe| probe.cell));
        let drone = self.flown_from.into_iter().chain([self.drone]);
        self.scan.lies_within(FIELD)
            && asked.chain(drone).all(|cell| FIELD.contains(cell))
            && self.surveyed <= SURVEY_ORDER.len()
            && self.edges.is_valid()
            && self.mooring.is_valid()
    }
}
