//! The whole state of a run, and the only two ways in which it changes: running, and input.

use serde::{Deserialize, Serialize};

use super::Input;
use super::tap::Tap;
use crate::device::{Bus, Device, Flow, Outbox, Outcome, Rack, Refusal};
use crate::vm::{Budget, Hit, Machine, Stop};

/// What a peripheral's turn costs, in instructions' worth.
const TURN_WORK: u64 = 30;

/// A place in a run. No count ever goes back, not even on a restart.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(super) struct Moment {
    /// Instructions, peripheral turns and inputs together, so no two states share a value.
    pub(super) clock: u64,
    pub(super) steps: u64,
    pub(super) ticks: u64,
}

impl Moment {
    /// As a goal, no limit. Counts stay below this, so that sums of two cannot overflow.
    pub(super) const NEVER: Self = Self { clock: 1 << 62, steps: 1 << 62, ticks: 1 << 62 };

    pub(super) fn at_clock(clock: u64) -> Self {
        Self { clock, ..Self::NEVER }
    }

    /// As a goal, the last moment before instruction `steps + 1`.
    pub(super) fn at_step(steps: u64) -> Self {
        Self { steps, ..Self::NEVER }
    }

    /// As a goal, the first moment with that many ticks.
    pub(super) fn at_tick(ticks: u64) -> Self {
        Self { ticks, ..Self::NEVER }
    }

    pub(super) fn is_no_later_than(self, other: Self) -> bool {
        self.clock <= other.clock && self.steps <= other.steps && self.ticks <= other.ticks
    }

    /// Whether running on from here is sure to arrive at `goal`.
    pub(super) fn leads_to(self, goal: Self) -> bool {
        self.clock <= goal.clock && self.steps <= goal.steps && self.ticks < goal.ticks
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum State {
    Running,
    Waiting,
    Halted,
    Finished,
    /// The machine faulted. An edit may mend it.
    Fault(String),
    /// The protocol was broken. Only going back or restarting mends it.
    Broken(String),
}

/// Why [`World::run`] returned.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Pause {
    Arrived,
    OutOfWork,
    /// The state is no longer [`State::Running`].
    Stopped,
    Hit(Hit),
}

/// What a run needs besides the world itself.
pub(super) struct Wiring<'a> {
    pub(super) boot: &'a Machine,
    pub(super) outbox: &'a mut Outbox,
    pub(super) tap: &'a mut Tap,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct World {
    pub(super) rack: Rack,
    pub(super) device: Device,
    pub(super) state: State,
    pub(super) now: Moment,
    /// When it was last switched on.
    pub(super) began: Moment,
}

impl World {
    pub(super) fn new(boot: &Machine, mut device: Device) -> Self {
        let mut rack = Rack::new(boot.clone());
        device.power_on(&mut Bus { rack: &mut rack, boot, outbox: &mut Outbox::default() });
        Self {
            rack,
            device,
            state: State::Running,
            now: Moment::default(),
            began: Moment::default(),
        }
    }

    /// Instructions since it was last switched on.
    pub(super) fn steps(&self) -> u64 {
        self.now.steps - self.began.steps
    }

    /// Runs toward `goal`, taking the effort out of `work`.
    pub(super) fn run(&mut self, goal: Moment, work: &mut u64, wiring: &mut Wiring) -> Pause {
        loop {
            if self.now.clock >= goal.clock || self.now.ticks >= goal.ticks {
                return Pause::Arrived;
            } else if self.state != State::Running {
                return Pause::Stopped;
            } else if *work == 0 {
                return Pause::OutOfWork;
            }
            let steps =
                (goal.clock - self.now.clock).min(goal.steps.saturating_sub(self.now.steps));
            let probe = wiring.tap.probe_for(self.rack.active());
            let machine = self.rack.machine_mut();
            let before = machine.steps();
            let deadline = self.device.deadline();
            let allowed = deadline.map_or(u64::MAX, |due| due.steps.saturating_sub(before));
            let slice = machine.run_slice(Budget { steps: steps.min(allowed), work: *work }, probe);
            let ran = machine.steps() - before;
            self.now.steps += ran;
            self.now.clock += ran;
            wiring.tap.note(self.rack.active(), &slice.stop, ran, self.now.steps);

            let out_of_steps = slice.stop == Stop::Budget && self.now.steps >= goal.steps;
            // An output belongs to its instruction. Any other turn has a moment of its own.
            if matches!(slice.stop, Stop::Output(_)) {
                self.give_device_a_turn(slice.stop, wiring);
            } else if (slice.stop != Stop::Budget || ran == allowed)
                && self.now.clock < goal.clock
                && slice.hit.is_none()
            {
                self.now.clock += 1;
                self.give_device_a_turn(slice.stop, wiring);
            }
            *work = work
                .saturating_sub(slice.work + TURN_WORK + std::mem::take(&mut wiring.outbox.spent));
            if let Some(hit) = slice.hit {
                return Pause::Hit(hit);
            } else if out_of_steps {
                return Pause::Arrived;
            }
        }
    }

    fn give_device_a_turn(&mut self, stop: Stop, wiring: &mut Wiring) {
        let bus = &mut Bus { rack: &mut self.rack, boot: wiring.boot, outbox: wiring.outbox };
        let flow = match stop {
            Stop::Budget => match self.device.deadline() {
                Some(missed) => Flow::Broken(self.naming_the_machine(missed.complaint())),
                None => Flow::Go,
            },
            Stop::Output(value) => self.device.on_output(value, bus),
            Stop::Input => self.device.on_read(bus),
            Stop::Halted => self.device.on_halt(bus),
            Stop::Fault(fault) => {
                self.state = State::Fault(self.naming_the_machine(fault.to_string()));
                return;
            }
        };
        match flow {
            Flow::Go => {}
            Flow::Tick => self.now.ticks += 1,
            Flow::Wait => self.state = State::Waiting,
            Flow::Halted => self.state = State::Halted,
            Flow::Finished => self.state = State::Finished,
            Flow::Broken(reason) => self.state = State::Broken(reason),
        }
    }

    fn naming_the_machine(&self, reason: String) -> String {
        match self.rack.machines().len() {
            1 => reason,
            _ => format!("machine {}: {reason}", self.rack.active()),
        }
    }

    /// Changes nothing on `Err`.
    pub(super) fn apply(&mut self, input: &Input, wiring: &mut Wiring) -> Outcome {
        let broken = matches!(self.state, State::Broken(_));
        let ended = broken || matches!(self.state, State::Halted | State::Fault(_));
        if ended && input.is_for_the_program() || broken && *input != Input::Restart {
            return Err(match input {
                Input::Steer(_) | Input::LetGo => Refusal::Ignored,
                _ => "the program has ended: /undo goes back, /restart starts again"
                    .to_owned()
                    .into(),
            });
        }
        let bus = &mut Bus { rack: &mut self.rack, boot: wiring.boot, outbox: wiring.outbox };
        match input {
            Input::Line(line) => self.device.type_line(line, bus)?,
            Input::Bytes(bytes) => self.device.give_bytes(bytes, bus)?,
            Input::Numbers(numbers) => self.device.give_numbers(numbers, bus)?,
            Input::Steer(_) if ended => return Err(Refusal::Ignored),
            Input::Steer(direction) => self.device.steer(*direction, bus)?,
            Input::LetGo => self.device.let_go()?,
            Input::Point(cell) => self.device.point(*cell, bus)?,
            Input::Walk(route) => self.device.walk(route)?,
            Input::Flip(id) => self.device.flip(id, bus)?,
            Input::Autopilot(on) => self.set_autopilot(*on)?,
            Input::Restart => {
                bus.reboot(1);
                self.device.power_on(bus);
                self.began = self.now;
            }
            Input::SetCell { machine, address, value } => {
                let written = self.machine_mut(*machine)?.write(*address, value.clone());
                written.map_err(|error| error.to_string())?;
            }
            Input::SetRegister { machine, name, value } => {
                let written = self.machine_mut(*machine)?.set_register(name, value.clone());
                written.map_err(|error| error.to_string())?;
            }
        }
        self.now.clock += 1;
        self.state = State::Running;
        Ok(())
    }

    fn set_autopilot(&mut self, on: bool) -> Outcome {
        let profile = self.device.kind().profile();
        if on == self.rack.autopilot {
            return Err(Refusal::Ignored);
        } else if profile.autopilot.is_none() {
            return Err(format!("the {} has no autopilot", profile.title.to_lowercase()).into());
        }
        self.rack.autopilot = on;
        Ok(())
    }

    fn machine_mut(&mut self, index: usize) -> Result<&mut Machine, String> {
        self.rack
            .machines_mut()
            .get_mut(index)
            .ok_or_else(|| format!("there is no machine {index}"))
    }

    pub(super) fn footprint(&self) -> usize {
        let machines: usize = self.rack.machines().iter().map(Machine::footprint).sum();
        size_of::<Self>() + machines + self.device.footprint()
    }

    pub(super) fn is_sound(&self) -> bool {
        self.rack.is_sound()
            && self.device.is_sound(&self.rack)
            && self.now.leads_to(Moment::NEVER)
            && self.began.steps <= self.now.steps
    }
}
