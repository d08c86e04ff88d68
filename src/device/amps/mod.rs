//! Five amplifiers: each reads its phase, then turns each signal that it reads into one for the next.

mod target_signal;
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
use target_signal::TargetSignal;

pub(crate) const AMPS: usize = 5;
pub(crate) const NAMES: [char; AMPS] = ['A', 'B', 'C', 'D', 'E'];
/// The id of the feedback switch.
pub(crate) const FEEDBACK: &str = "feedback";
/// The number of permutations of five phases.
pub(crate) const ORDERS: usize = 120;
/// Phases from here up are meant for the feedback loop.
const FIRST_FEEDBACK_PHASE: u8 = 5;
const MAX_LAPS: u32 = 10_000;

/// The progress of the run with the current phases.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum AmpsStage {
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
    /// The phases of the previous run, from which the dials' animation starts.
    pub(crate) last_phases: Phases,
    /// The dial that the keys turn.
    pub(crate) chosen: usize,
    pub(crate) stage: AmpsStage,
    /// How often the signal has come out of the last amplifier in this run.
    pub(crate) laps: u32,
    /// What each amplifier wrote last in this run.
    pub(crate) outputs: [Option<Int>; AMPS],
    /// The signal of the last run that ended.
    pub(crate) thrust: Option<Int>,
    /// The signal of each order that has been run on this wiring, indexed as by [`Self::order`].
    pub(crate) tried: Vec<Option<Int>>,
    #[serde(default)]
    target: TargetSignal,
}

impl Amps {
    /// The lowest of the five phases that suit the wiring.
    pub(crate) fn lowest_phase(&self) -> u8 {
        if self.feedback { FIRST_FEEDBACK_PHASE } else { 0 }
    }

    /// The permutation of the wiring's phases that has this index in lexicographic order.
    pub(crate) fn order(&self, mut index: usize) -> Phases {
        let mut unused: Vec<u8> = (self.lowest_phase()..).take(AMPS).collect();
        let mut block = ORDERS;
        std::array::from_fn(|_| {
            index %= block;
            block /= unused.len();
            unused.remove(index / block)
        })
    }

    /// The index of the current phases, unless they are not a permutation.
    pub(crate) fn order_index(&self) -> Option<usize> {
        let index = (0..AMPS).fold(0, |index, amp| {
            let lower = self.phases[amp..].iter().filter(|&&later| later < self.phases[amp]);
            index * (AMPS - amp) + lower.count()
        });
        (self.order(index) == self.phases).then_some(index)
    }

    /// The index and signal of the strongest order so far. The first wins a tie.
    pub(crate) fn best(&self) -> Option<(usize, &Int)> {
        let tried = self.tried.iter().enumerate().rev();
        tried
            .filter_map(|(index, signal)| Some((index, signal.as_ref()?)))
            .max_by_key(|best| best.1)
    }

    /// What the last amplifier gave, once the run is over.
    pub(crate) fn signal(&self) -> Option<&Int> {
        self.thrust.as_ref().filter(|_| self.stage == AmpsStage::Done)
    }

    /// The strongest signal that any order gives on this wiring, tried or not.
    pub(crate) fn target(&self) -> Option<&Int> {
        match &self.target {
            TargetSignal::Signal(signal) => Some(signal),
            TargetSignal::NotSought | TargetSignal::Unknown => None,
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
            self.phases =
                self.phases.map(|phase| self.lowest_phase() + phase % FIRST_FEEDBACK_PHASE);
            self.forget_results();
        }
    }

    fn forget_results(&mut self) {
        self.tried.fill(None);
        (self.thrust, self.target) = (None, TargetSignal::NotSought);
    }

    fn set(&mut self, phases: Phases) {
        self.rewire(self.feedback || phases.iter().all(|&phase| phase >= FIRST_FEEDBACK_PHASE));
        self.phases = phases;
    }

    /// Sets the player's phases, and switches the autopilot off.
    fn set_manually(&mut self, phases: Phases, bus: &mut Bus) {
        self.reset(bus);
        self.set(phases);
        bus.rack.autopilot = false;
        bus.cue(Cue::Step);
    }

    /// Turns the chosen dial. If another dial has that phase, the two swap.
    fn turn_to(&mut self, notch: u8, bus: &mut Bus) {
        let (mut phases, phase) = (self.phases, self.lowest_phase() + notch % AMPS as u8);
        match phases.iter().position(|&other| other == phase) {
            Some(other) => phases.swap(self.chosen, other),
            None => phases[self.chosen] = phase,
        }
        self.set_manually(phases, bus);
    }

    fn reset(&mut self, bus: &mut Bus) {
        (self.stage, self.laps, self.outputs) = (AmpsStage::Ready, 0, Default::default());
        self.last_phases = self.phases;
        // If the copies pass the memory limit, the first read reports that.
        _ = bus.reboot_sharing_memory(AMPS);
    }

    fn start(&mut self, bus: &mut Bus) -> Flow {
        if bus.rack.machines().len() != AMPS {
            return bus.reboot_sharing_memory(AMPS).map_or_else(Flow::Broken, |()| Flow::Go);
        }
        if self.target == TargetSignal::NotSought {
            let orders = (0..ORDERS).map(|index| self.order(index));
            self.target = TargetSignal::search(orders, self.feedback, bus);
        }
        for (machine, phase) in bus.rack.machines_mut().iter_mut().zip(self.phases) {
            machine.push_input(i64::from(phase).into());
        }
        bus.activate(0);
        bus.feed(0);
        self.stage = AmpsStage::Passing(0);
        Flow::Tick
    }

    fn finish(&mut self, bus: &mut Bus) -> Flow {
        self.stage = AmpsStage::Done;
        self.thrust = self.outputs[AMPS - 1].clone();
        if let Some(index) = self.order_index() {
            let is_new = self.tried[index].is_none();
            self.tried[index] = self.thrust.clone();
            let is_best = self.best().is_some_and(|(best, _)| best == index);
            match (is_best, is_new) {
                (true, _) if self.has_reached_target() => bus.cue(Cue::Win),
                (true, true) => bus.cue(Cue::Code),
                _ => {}
            }
        }
        // The reboot leads to another call of `on_read`, which can start the next run.
        _ = bus.reboot_sharing_memory(AMPS);
        Flow::Tick
    }

    /// The autopilot's next order: an untried one, or the best again once all are tried.
    fn next_index(&self) -> Option<usize> {
        let best =
            self.best().map(|(index, _)| index).filter(|&best| Some(best) != self.order_index());
        self.tried.iter().position(Option::is_none).or(best)
    }

    fn steer(&mut self, direction: Option<Direction>, bus: &mut Bus) -> Outcome {
        let notch = self.phases[self.chosen] % FIRST_FEEDBACK_PHASE;
        match direction.ok_or(Refusal::Ignored)? {
            Direction::Left => self.chosen = (self.chosen + AMPS - 1) % AMPS,
            Direction::Right => self.chosen = (self.chosen + 1) % AMPS,
            Direction::Up => self.turn_to(notch + 1, bus),
            Direction::Down => self.turn_to(notch + AMPS as u8 - 1, bus),
        }
        Ok(())
    }

    /// Handles a click on a dial: x is the amplifier, and y the notch.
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

    fn recognises(trial: &Trial) -> bool {
        trial.reads_twice_first() && {
            let (chained, looped) = (trial.given(&[0, 0]), trial.given(&[5, 0]));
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
            stage: AmpsStage::Ready,
            laps: 0,
            outputs: Default::default(),
            thrust: None,
            tried: vec![None; ORDERS],
            target: TargetSignal::NotSought,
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
        let (AmpsStage::Passing(amp), true) = (self.stage, has_read) else {
            return broken(bus, &format!("wrote {} before it had read a signal", brief(&value)));
        };
        self.outputs[amp] = Some(value.clone());
        let next = (amp + 1) % AMPS;
        self.laps += u32::from(next == 0);
        if next == 0 && !self.feedback {
            return self.finish(bus);
        } else if self.laps > MAX_LAPS {
            return Flow::Broken(format!("the signal went round {MAX_LAPS} times with no halt"));
        }
        self.stage = AmpsStage::Passing(next);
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
            AmpsStage::Ready => self.start(bus),
            AmpsStage::Passing(_) => broken(bus, "read again without passing the signal on"),
            AmpsStage::Halting => broken(bus, "still waits for a signal after A has halted"),
            AmpsStage::Done => {
                let next = self.next_index().filter(|_| bus.autopilot());
                let Some(index) = next else { return Flow::Finished };
                self.reset(bus);
                self.phases = self.order(index);
                Flow::Go
            }
        }
    }

    fn on_halt(&mut self, bus: &mut Bus) -> Flow {
        match self.stage {
            AmpsStage::Halting if bus.rack.active() + 1 >= bus.rack.machines().len() => {
                self.finish(bus)
            }
            AmpsStage::Halting | AmpsStage::Passing(0) if self.laps > 0 => {
                self.stage = AmpsStage::Halting;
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
            _ => self.set_manually(phases_from(&input.numbers()?)?, bus),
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
            reruns: self.stage == AmpsStage::Done,
            has_more_to_do: !self.feedback || !self.has_reached_target(),
            ..Situation::awaiting("five phases")
        }
    }

    fn readouts(&self, rack: &Rack) -> Value {
        let (signal, phases) = match self.best().filter(|_| rack.autopilot) {
            Some((index, signal)) => (Some(signal), self.order(index)),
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
            && self.laps <= MAX_LAPS + 1
            && match self.stage {
                AmpsStage::Ready => true,
                AmpsStage::Passing(amp) => rack.machines().len() == AMPS && amp == rack.active(),
                AmpsStage::Halting | AmpsStage::Done => self.outputs[AMPS - 1].is_some(),
            }
    }
}
