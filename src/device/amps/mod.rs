//! Five amplifiers: each reads its phase, then turns each signal that it reads into one for the next.

mod target;
#[cfg(test)]
mod tests;

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::decimal::brief;
use super::grid::{Cell, Direction};
use super::options::{LAST_PHASE, Phases, phases_from};
use super::{
    Bus, Cue, Deadline, Flow, Input, Medium, Model, Options, Outcome, Peripheral, Profile, Rack,
    Refusal, Report, Situation, Speed, Switch, Trial, json_integer,
};
use crate::vm::Int;
use target::Target;

pub(crate) const AMPS: usize = 5;
pub(crate) const NAMES: [char; AMPS] = ['A', 'B', 'C', 'D', 'E'];
/// The id of the one switch.
pub(crate) const FEEDBACK: &str = "feedback";
/// The orders of five phases.
pub(crate) const ORDERS: usize = 120;
/// Phases from here up are meant for the feedback loop.
const FIRST_LOOPED: u8 = 5;
const MOST_LAPS: u32 = 10_000;

/// How far the run of the phases now set has come.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Stage {
    #[default]
    Ready,
    /// The signal is on its way to this amplifier, or inside it.
    Passing(usize),
    /// The first amplifier has halted, and the others should follow.
    Halting,
    Done,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Amps {
    pub(crate) feedback: bool,
    pub(crate) phases: Phases,
    /// The phases of the run before, from which the dials turn.
    pub(crate) last_phases: Phases,
    /// The dial that the keys turn.
    pub(crate) chosen: usize,
    pub(crate) stage: Stage,
    /// How often the signal has come out of the last amplifier in this run.
    pub(crate) laps: u32,
    /// What each amplifier wrote last in this run.
    pub(crate) outputs: [Option<Int>; AMPS],
    /// The signal of the last run that ended.
    pub(crate) thrust: Option<Int>,
    /// The signal of each order that has been run on this wiring, by its place in sorted order.
    pub(crate) tried: Vec<Option<Int>>,
    #[serde(default)]
    target: Target,
}

impl Amps {
    /// The lowest of the five phases that suit the wiring.
    pub(crate) fn lowest_phase(&self) -> u8 {
        if self.feedback { FIRST_LOOPED } else { 0 }
    }

    /// The order of the wiring's phases that stands at `place` when they are sorted.
    pub(crate) fn order(&self, mut place: usize) -> Phases {
        let mut unused: Vec<u8> = (self.lowest_phase()..).take(AMPS).collect();
        let mut block = ORDERS;
        std::array::from_fn(|_| {
            place %= block;
            block /= unused.len();
            unused.remove(place / block)
        })
    }

    /// Where the phases now set stand among the orders, if they are one.
    pub(crate) fn place(&self) -> Option<usize> {
        let place = (0..AMPS).fold(0, |place, amp| {
            let lower = self.phases[amp..].iter().filter(|&&later| later < self.phases[amp]);
            place * (AMPS - amp) + lower.count()
        });
        (self.order(place) == self.phases).then_some(place)
    }

    /// The place and signal of the strongest order so far; of equals, the first.
    pub(crate) fn best(&self) -> Option<(usize, &Int)> {
        let tried = self.tried.iter().enumerate().rev();
        tried
            .filter_map(|(place, signal)| Some((place, signal.as_ref()?)))
            .max_by_key(|best| best.1)
    }

    /// What the last amplifier gave, once the run is over.
    pub(crate) fn signal(&self) -> Option<&Int> {
        self.thrust.as_ref().filter(|_| self.stage == Stage::Done)
    }

    /// The strongest signal that any order gives on this wiring, tried or not.
    pub(crate) fn target(&self) -> Option<&Int> {
        match &self.target {
            Target::Signal(signal) => Some(signal),
            Target::NotSought | Target::Unknown => None,
        }
    }

    /// Whether some order that has been tried is known to be the strongest.
    pub(crate) fn has_reached_target(&self) -> bool {
        !self.tried.contains(&None)
            || self.best().is_some_and(|(_, signal)| Some(signal) == self.target())
    }

    fn rewire(&mut self, feedback: bool) {
        if feedback != self.feedback {
            self.feedback = feedback;
            self.phases = self.phases.map(|phase| self.lowest_phase() + phase % FIRST_LOOPED);
            self.forget_results();
        }
    }

    fn forget_results(&mut self) {
        self.tried.fill(None);
        (self.thrust, self.target) = (None, Target::NotSought);
    }

    fn set(&mut self, phases: Phases) {
        self.rewire(self.feedback || phases.iter().all(|&phase| phase >= FIRST_LOOPED));
        self.phases = phases;
    }

    /// Sets phases for the player, who thereby takes over from the autopilot.
    fn set_by_hand(&mut self, phases: Phases, bus: &mut Bus) {
        self.reset(bus);
        self.set(phases);
        bus.rack.autopilot = false;
        bus.cue(Cue::Step);
    }

    /// Turns the chosen dial. One that had that phase takes the old one, so each is used once.
    fn turn_to(&mut self, notch: u8, bus: &mut Bus) {
        let (mut phases, phase) = (self.phases, self.lowest_phase() + notch % AMPS as u8);
        match phases.iter().position(|&other| other == phase) {
            Some(other) => phases.swap(self.chosen, other),
            None => phases[self.chosen] = phase,
        }
        self.set_by_hand(phases, bus);
    }

    fn reset(&mut self, bus: &mut Bus) {
        (self.stage, self.laps, self.outputs) = (Stage::Ready, 0, Default::default());
        self.last_phases = self.phases;
        // If they do not fit, the first read says so.
        _ = bus.reboot_sharing_memory(AMPS);
    }

    fn start(&mut self, bus: &mut Bus) -> Flow {
        if bus.rack.machines().len() != AMPS {
            return bus.reboot_sharing_memory(AMPS).map_or_else(Flow::Broken, |()| Flow::Go);
        }
        if self.target == Target::NotSought {
            let orders = (0..ORDERS).map(|place| self.order(place));
            self.target = Target::seek(orders, self.feedback, bus);
        }
        for (machine, phase) in bus.rack.machines_mut().iter_mut().zip(self.phases) {
            machine.push_input(i64::from(phase).into());
        }
        bus.activate(0);
        bus.feed(0);
        self.stage = Stage::Passing(0);
        Flow::Tick
    }

    fn finish(&mut self, bus: &mut Bus) -> Flow {
        self.stage = Stage::Done;
        self.thrust = self.outputs[AMPS - 1].clone();
        if let Some(place) = self.place() {
            let is_new = self.tried[place].is_none();
            self.tried[place] = self.thrust.clone();
            let is_best = self.best().is_some_and(|(best, _)| best == place);
            match (is_best, is_new) {
                (true, _) if self.has_reached_target() => bus.cue(Cue::Win),
                (true, true) => bus.cue(Cue::Code),
                _ => {}
            }
        }
        // A fresh copy's first read is the device's chance to start another run.
        _ = bus.reboot_sharing_memory(AMPS);
        Flow::Tick
    }

    /// The autopilot's next order: one not yet tried, and at last the best once more.
    fn next_place(&self) -> Option<usize> {
        let best = self.best().map(|(place, _)| place).filter(|&best| Some(best) != self.place());
        self.tried.iter().position(Option::is_none).or(best)
    }

    fn steer(&mut self, direction: Option<Direction>, bus: &mut Bus) -> Outcome {
        let notch = self.phases[self.chosen] % FIRST_LOOPED;
        match direction.ok_or(Refusal::Ignored)? {
            Direction::Left => self.chosen = (self.chosen + AMPS - 1) % AMPS,
            Direction::Right => self.chosen = (self.chosen + 1) % AMPS,
            Direction::Up => self.turn_to(notch + 1, bus),
            Direction::Down => self.turn_to(notch + AMPS as u8 - 1, bus),
        }
        Ok(())
    }

    /// x is an amplifier, and y a notch of its dial.
    fn point(&mut self, cell: Cell, bus: &mut Bus) -> Outcome {
        if ![cell.x, cell.y].iter().all(|index| (0..AMPS as i64).contains(index)) {
            return Err(Refusal::Ignored);
        }
        self.chosen = cell.x as usize;
        self.turn_to(cell.y as u8, bus);
        Ok(())
    }
}

fn broken(bus: &Bus, how: &str) -> Flow {
    Flow::Broken(format!("amplifier {} {how}", NAMES[bus.rack.active() % AMPS]))
}

impl Model for Amps {
    const PROFILE: Profile = Profile {
        title: "Amplifiers",
        medium: Medium::Picture,
        speed: Speed::PerSecond(4),
        autopilot: Some(Speed::PerSecond(30)),
    };

    fn recognises(opening: &Trial) -> bool {
        opening.reads_twice_first() && {
            let (chained, looped) = (opening.given(&[0, 0]), opening.given(&[5, 0]));
            chained.halts()
                && chained.outputs.len() == 1
                && looped.waits()
                && looped.outputs.len() == 1
        }
    }

    fn new(options: &Options) -> Self {
        let mut amps = Self {
            feedback: false,
            phases: [0, 1, 2, 3, 4],
            last_phases: [0, 1, 2, 3, 4],
            chosen: 0,
            stage: Stage::Ready,
            laps: 0,
            outputs: Default::default(),
            thrust: None,
            tried: vec![None; ORDERS],
            target: Target::NotSought,
        };
        amps.rewire(options.feedback);
        if let Some(phases) = options.phases {
            amps.set(phases.map(|phase| phase.min(LAST_PHASE)));
        }
        amps
    }
}

impl Peripheral for Amps {
    fn power_on(&mut self, bus: &mut Bus) {
        self.forget_results();
        self.reset(bus);
    }

    fn on_output(&mut self, value: Int, bus: &mut Bus) -> Flow {
        let has_read = bus.rack.machine().pending_input().is_empty();
        let (Stage::Passing(amp), true) = (self.stage, has_read) else {
            return broken(bus, &format!("wrote {} before it had read a signal", brief(&value)));
        };
        self.outputs[amp] = Some(value.clone());
        let next = (amp + 1) % AMPS;
        self.laps += u32::from(next == 0);
        if next == 0 && !self.feedback {
            return self.finish(bus);
        } else if self.laps > MOST_LAPS {
            return Flow::Broken(format!("the signal went round {MOST_LAPS} times with no halt"));
        }
        self.stage = Stage::Passing(next);
        bus.activate(next);
        bus.feed(value);
        // With 120 orders to get through, the autopilot shows only the first lap of each.
        if bus.autopilot() && self.laps > 0 && self.tried.contains(&None) {
            Flow::Go
        } else {
            Flow::Tick
        }
    }

    fn on_read(&mut self, bus: &mut Bus) -> Flow {
        match self.stage {
            Stage::Ready => self.start(bus),
            Stage::Passing(_) => broken(bus, "read again without passing the signal on"),
            Stage::Halting => broken(bus, "still waits for a signal after A has halted"),
            Stage::Done => {
                let next = self.next_place().filter(|_| bus.autopilot());
                let Some(place) = next else { return Flow::Finished };
                self.reset(bus);
                self.phases = self.order(place);
                Flow::Go
            }
        }
    }

    fn on_halt(&mut self, bus: &mut Bus) -> Flow {
        match self.stage {
            Stage::Halting if bus.rack.active() + 1 >= bus.rack.machines().len() => {
                self.finish(bus)
            }
            Stage::Halting | Stage::Passing(0) if self.laps > 0 => {
                self.stage = Stage::Halting;
                bus.activate(bus.rack.active() + 1);
                Flow::Go
            }
            _ => broken(bus, "halted without passing the signal on"),
        }
    }

    fn on_input(&mut self, input: &Input, bus: &mut Bus) -> Outcome {
        match input {
            Input::Steer(direction) => self.steer(*direction, bus)?,
            Input::Point(cell) => self.point(*cell, bus)?,
            Input::Flip(_) => {
                self.rewire(!self.feedback);
                self.reset(bus);
            }
            _ => self.set_by_hand(phases_from(&input.numbers()?)?, bus),
        }
        Ok(())
    }

    fn deadline(&self) -> Option<Deadline> {
        Some(Deadline::after(0, "finishing one order of phases"))
    }
}

impl Report for Amps {
    fn situation(&self) -> Situation {
        let feedback = Switch { id: FEEDBACK, label: "Feedback loop", key: 'f', on: self.feedback };
        Situation {
            switches: vec![feedback],
            has_more_to_do: !self.feedback || !self.has_reached_target(),
            ..Situation::awaiting("five phases")
        }
    }

    fn readouts(&self, rack: &Rack) -> Value {
        let (signal, phases) = match self.best().filter(|_| rack.autopilot) {
            Some((place, signal)) => (Some(signal), self.order(place)),
            None => (self.signal(), self.phases),
        };
        json!({ "signal": signal.map(json_integer), "phases": phases })
    }

    fn picture(&self) -> String {
        let rows = (0..AMPS).map(|amp| {
            let output = self.outputs[amp].as_ref().map_or("nothing yet".into(), brief);
            let back = if self.feedback && amp == AMPS - 1 { " -> A" } else { "" };
            format!("{} (phase {}) -> {output}{back}\n", NAMES[amp], self.phases[amp])
        });
        rows.collect()
    }

    fn footprint(&self) -> usize {
        self.tried.iter().chain(&self.outputs).flatten().map(Int::footprint).sum()
    }

    fn is_valid(&self, rack: &Rack) -> bool {
        self.phases.iter().chain(&self.last_phases).all(|&phase| phase <= LAST_PHASE)
            && self.chosen < AMPS
            && self.tried.len() == ORDERS
            && self.laps <= MOST_LAPS + 1
            && match self.stage {
                Stage::Ready => true,
                Stage::Passing(amp) => rack.machines().len() == AMPS && amp == rack.active(),
                Stage::Halting | Stage::Done => self.outputs[AMPS - 1].is_some(),
            }
    }
}
