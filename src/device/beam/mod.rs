//! The tractor beam: each fresh copy of the program reads x and y, and says whether it pulls there.
//!
//! The 50 by 50 cells nearest the emitter are probed automatically: this is the survey. Further
//! out, the player flies a drone or moves the ship, or the autopilot traces both edges until the
//! ship fits between them.

pub(crate) mod edges;
mod field;
pub(crate) mod ship_placement;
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
use edges::{Edges, TraceStep};
use field::pulls_at;
pub(crate) use field::{DARK, FIELD, LIT, REACH, SURVEY};
use ship_placement::ShipPlacement;

/// The survey spreads by one cell in this many ticks.
pub(crate) const TICKS_PER_CELL: i64 = 3;
/// The autopilot traces one more row per tick after each this many rows, so that its speed on
/// screen is steady as the view zooms out.
const ROWS_PER_SPEEDUP: usize = 100;
/// How many ticks a key is held before the drone flies on.
const REPEAT_DELAY: u8 = 8;

/// The cells of the survey, nearest first.
static SURVEY_ORDER: LazyLock<Vec<Cell>> = LazyLock::new(|| {
    let mut cells: Vec<Cell> = SURVEY.cells().collect();
    cells.sort_by_key(|cell| cell.x * cell.x + cell.y * cell.y);
    cells
});

/// A probe that the running copy has been given.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
struct PendingProbe {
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
    /// The cells that the player has asked to probe, next first.
    #[serde(rename = "errands")]
    probe_queue: Vector<Cell>,
    held: Option<HeldKey>,
    probe: Option<PendingProbe>,
    #[serde(default, rename = "mooring")]
    pub(crate) placement: ShipPlacement,
}

impl Beam {
    /// Whether the beam pulls at `cell`. `None` if it has not been probed.
    pub(crate) fn pulls_at(&self, cell: Cell) -> Option<bool> {
        pulls_at(&self.scan, cell)
    }

    /// How many cells the survey has found the beam in.
    pub(crate) fn lit(&self) -> usize {
        SURVEY_ORDER[..self.surveyed].iter().filter(|&&cell| self.scan.get(cell) == LIT).count()
    }

    /// How far from the emitter the survey has spread, until it is done.
    pub(crate) fn survey_radius(&self) -> Option<f32> {
        self.survey_ring().map(|ring| ring as f32 / TICKS_PER_CELL as f32)
    }

    /// The solution, as `10000x + y` of the ship's corner.
    pub(crate) fn square(&self) -> Option<i64> {
        self.edges.ship.map(|corner| corner.x * REACH + corner.y)
    }

    /// Whether the player, and not the survey or the autopilot, is in control of the ship.
    pub(crate) fn is_ship_manual(&self) -> bool {
        self.survey_ring().is_none()
            && self.edges.ship.is_none()
            && (self.placement.is_steered || self.edges.rows.is_empty())
    }

    fn survey_ring(&self) -> Option<i64> {
        let Cell { x, y } = SURVEY_ORDER.get(self.surveyed)?;
        Some(((x * x + y * y) * TICKS_PER_CELL * TICKS_PER_CELL).isqrt())
    }

    fn start_probe(&mut self, cell: Cell, by_hand: bool, bus: &mut Bus) -> Flow {
        bus.feed(cell.x);
        bus.feed(cell.y);
        self.probe = Some(PendingProbe { cell, by_hand, answered: false });
        Flow::Go
    }

    fn survey(&mut self, cell: Cell, bus: &mut Bus) -> Flow {
        if self.pulls_at(cell).is_none() {
            return self.start_probe(cell, false, bus);
        }
        let ring = self.survey_ring();
        self.surveyed += 1;
        if self.survey_ring() == ring { Flow::Go } else { self.idle_tick() }
    }

    /// A tick in which the drone stays where it is.
    fn idle_tick(&mut self) -> Flow {
        self.flown_from = None;
        if let Some(HeldKey { delay, .. }) = &mut self.held {
            *delay = delay.saturating_sub(1);
        }
        Flow::Tick
    }

    fn move_drone(&mut self, to: Cell) {
        self.flown_from = Some(std::mem::replace(&mut self.drone, to));
    }

    /// Traces the beam as far as the player's ship needs, and ends the search if the ship is at the
    /// solution.
    fn check_placement(&mut self, bus: &mut Bus) -> Option<Flow> {
        if !self.is_ship_manual() {
            return None;
        }
        Some(match self.placement.extend_chart(&self.scan) {
            Some(TraceStep::Probe(cell)) => self.start_probe(cell, false, bus),
            Some(TraceStep::Moved | TraceStep::RowDone) => Flow::Go,
            Some(TraceStep::GaveUp(reason)) => {
                bus.notice(format!("The chart ends here: {reason}."));
                Flow::Go
            }
            None if self.placement.is_at_solution() => {
                (self.edges, self.held) = (self.placement.chart.clone(), None);
                self.placement.is_steered = false;
                bus.cue(Cue::Win);
                self.idle_tick()
            }
            None => return None,
        })
    }

    /// Moves the ship for the player, and switches the autopilot off.
    fn put_ship(&mut self, corner: Cell, bus: &mut Bus) -> Outcome {
        if self.edges.ship.is_some() || !self.placement.put(corner) {
            return Err(Refusal::Ignored);
        }
        bus.rack.autopilot = false;
        Ok(())
    }

    fn follow_edges(&mut self, bus: &mut Bus) -> Flow {
        self.placement.is_steered = false;
        match self.edges.step(&self.scan) {
            TraceStep::Moved => Flow::Go,
            TraceStep::Probe(cell) => self.start_probe(cell, false, bus),
            TraceStep::RowDone => {
                let rows = self.edges.rows.len();
                if self.edges.ship.is_some() {
                    bus.cue(Cue::Win);
                } else if !rows.is_multiple_of(1 + rows / ROWS_PER_SPEEDUP) {
                    return Flow::Go;
                }
                self.move_drone(self.edges.front());
                Flow::Tick
            }
            TraceStep::GaveUp(reason) => {
                bus.give_up(format!("The autopilot gave up: {reason}."));
                Flow::Go
            }
        }
    }

    /// Moves the ship or the drone by one cell. Returns `false` at the edge of the field.
    fn fly(&mut self, direction: Direction) -> bool {
        if self.placement.is_steered {
            return self.placement.put(self.placement.corner().step(direction));
        }
        let next = self.probe_queue.back().unwrap_or(&self.drone).step(direction);
        if FIELD.contains(next) {
            self.probe_queue.push_back(next);
        }
        FIELD.contains(next)
    }

    /// Takes coordinates to probe, or `ship X Y`.
    fn give_coordinates(&mut self, input: &Input, bus: &mut Bus) -> Outcome {
        let line = input.line().unwrap_or_default();
        let Some(place) = line.trim_start().strip_prefix("ship") else {
            self.probe_queue.extend(Self::parse_cells(&input.numbers()?)?);
            return Ok(());
        };
        match Self::parse_cells(&decimal::parse(place)?).as_deref() {
            Ok(&[corner]) => self.put_ship(corner, bus),
            _ => Err(format!("the ship takes an x and a y, from 0 to {}", REACH - 1).into()),
        }
    }

    fn parse_cells(numbers: &[Int]) -> Result<Vec<Cell>, String> {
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
        if let Some(direction) = direction {
            self.fly(direction);
        }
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

    fn recognises(trial: &Trial) -> bool {
        let answers = |x, pulls| {
            let reply = trial.given(&[x, 0]);
            reply.halts() && reply.outputs == [pulls]
        };
        trial.reads_twice_first() && answers(0, 1) && answers(5, 0)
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

    fn is_answering_player(&self) -> bool {
        self.probe.is_some_and(|probe| probe.by_hand)
    }

    fn on_read(&mut self, bus: &mut Bus) -> Flow {
        match self.probe {
            // A program that loops to read another probe is rebooted, like one that halts.
            Some(PendingProbe { answered: true, .. }) => return self.on_halt(bus),
            Some(_) => return Flow::Broken("the program read a third value after x and y".into()),
            None => {}
        }
        if let Some(cell) = self.probe_queue.pop_front() {
            return self.start_probe(cell, true, bus);
        }
        if let Some(flow) = self.check_placement(bus) {
            return flow;
        }
        if let Some(HeldKey { direction, delay: 0 }) = self.held {
            if self.fly(direction) {
                return if self.placement.is_steered { self.idle_tick() } else { Flow::Go };
            }
            self.held = None;
        }
        match SURVEY_ORDER.get(self.surveyed) {
            Some(&cell) => self.survey(cell, bus),
            None if self.held.is_some() => self.idle_tick(),
            None if self.edges.ship.is_some() => Flow::Finished,
            None if bus.autopilot() => self.follow_edges(bus),
            None => Flow::Wait,
        }
    }

    fn on_halt(&mut self, bus: &mut Bus) -> Flow {
        let Some(PendingProbe { by_hand, answered: true, .. }) = self.probe.take() else {
            return Flow::Broken("the program halted without answering the probe".into());
        };
        bus.reboot(1);
        if by_hand { Flow::Tick } else { Flow::Go }
    }

    fn on_input(&mut self, input: &Input, bus: &mut Bus) -> Outcome {
        match input {
            Input::Steer(direction) => self.steer(*direction),
            Input::ReleaseControls => self.held.take().map(drop).ok_or(Refusal::Ignored),
            Input::Point(cell) if FIELD.contains(*cell) => {
                self.probe_queue.push_back(*cell);
                Ok(())
            }
            Input::Put(corner) => self.put_ship(*corner, bus),
            Input::Flip(_) if self.placement.is_steered => {
                self.placement.is_steered = false;
                Ok(())
            }
            Input::Flip(_) => self.put_ship(self.placement.corner(), bus),
            _ => self.give_coordinates(input, bus),
        }
    }

    fn deadline(&self) -> Option<Deadline> {
        Some(Deadline::after(0, "finishing one probe"))
    }
}

impl Report for Beam {
    fn situation(&self) -> Situation {
        let on = self.placement.is_steered;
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
            + self.placement.chart.footprint()
            + self.probe_queue.len() * size_of::<Cell>()
    }

    fn is_valid(&self, _rack: &Rack) -> bool {
        let asked = self.probe_queue.iter().copied().chain(self.probe.map(|probe| probe.cell));
        let drone = self.flown_from.into_iter().chain([self.drone]);
        self.scan.lies_within(FIELD)
            && asked.chain(drone).all(|cell| FIELD.contains(cell))
            && self.surveyed <= SURVEY_ORDER.len()
            && self.edges.is_valid()
            && self.placement.is_valid()
    }
}
