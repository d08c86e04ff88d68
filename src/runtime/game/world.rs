//! The whole state of a run. A replay changes it only through `run` and `apply`.

use serde::{Deserialize, Serialize};

use super::moment::Moment;
use super::monitor::Monitor;
use crate::device::{Bus, Device, DeviceOutput, Flow, Input, Outcome, Rack, Refusal};
use crate::runtime::trace::{LINE_WORK, StepOrigin};
use crate::vm::{Budget, Hit, Int, Machine, Slice, Stop};

/// The cost of a call of the peripheral, counted in instructions.
const CALL_WORK: u64 = 30;
/// The number of newest lines that a program might overwrite. They are not counted as shared
/// between snapshots.
const REWRITABLE_LINES: u64 = 64;

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum RunState {
    Running,
    Waiting,
    Halted,
    Finished,
    /// The machine faulted. An edit may let it continue.
    Fault(String),
    /// The program broke the peripheral's protocol. It runs again only after undo or a restart.
    Broken(String),
}

impl RunState {
    pub(crate) fn has_ended(&self) -> bool {
        !matches!(self, Self::Running | Self::Waiting)
    }
}

/// Why [`World::run`] returned.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum RunEnd {
    Arrived,
    OutOfWork,
    /// The state is no longer [`RunState::Running`].
    Stopped,
    Hit(Hit),
}

/// What a run needs besides the world itself.
pub(crate) struct RunContext<'a> {
    pub(crate) boot: &'a Machine,
    pub(crate) output: &'a mut DeviceOutput,
    pub(crate) monitor: &'a mut Monitor,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct World {
    pub(crate) rack: Rack,
    pub(crate) device: Device,
    pub(crate) state: RunState,
    pub(crate) now: Moment,
    /// The moment of the last restart.
    pub(crate) began: Moment,
}

impl World {
    pub(crate) fn new(boot: &Machine, mut device: Device) -> Self {
        let mut rack = Rack::new(boot.clone());
        device.power_on(&mut Bus { rack: &mut rack, boot, output: &mut DeviceOutput::default() });
        Self {
            rack,
            device,
            state: RunState::Running,
            now: Moment::default(),
            began: Moment::default(),
        }
    }

    /// Instructions since the last restart.
    pub(crate) fn steps(&self) -> u64 {
        self.now.steps - self.began.steps
    }

    /// Ticks since the last restart.
    pub(crate) fn ticks(&self) -> u64 {
        self.now.ticks.saturating_sub(self.began.ticks)
    }

    /// Whether nothing more happens until the player gives a line.
    pub(crate) fn awaits_line(&self) -> bool {
        match self.state {
            RunState::Waiting => true,
            RunState::Halted | RunState::Finished => self.device.situation().reruns,
            RunState::Running | RunState::Fault(_) | RunState::Broken(_) => false,
        }
    }

    /// Runs toward `goal`, and subtracts the cost from `work`.
    pub(crate) fn run(&mut self, goal: Moment, work: &mut u64, context: &mut RunContext) -> RunEnd {
        loop {
            if self.now.clock >= goal.clock || self.now.ticks >= goal.ticks {
                return RunEnd::Arrived;
            } else if self.state != RunState::Running {
                return RunEnd::Stopped;
            } else if *work == 0 {
                return RunEnd::OutOfWork;
            }
            let steps =
                (goal.clock - self.now.clock).min(goal.steps.saturating_sub(self.now.steps));
            let before = self.rack.machine().steps();
            let deadline = self.device.deadline();
            let allowed = deadline.map_or(u64::MAX, |due| due.steps.saturating_sub(before));
            let budget = Budget { steps: steps.min(allowed), work: *work };
            let slice = match context.monitor.traces(self.rack.active()) {
                true => self.run_traced_step(budget, context.monitor),
                false => self.run_slice(budget, context.monitor),
            };
            let ran = self.rack.machine().steps() - before;
            self.now.steps += ran;
            self.now.clock += ran;
            context.monitor.record_slice(self.rack.active(), &slice.stop, ran, self.now.steps);

            let out_of_steps = slice.stop == Stop::Budget && self.now.steps >= goal.steps;
            // An output shares the clock value of its instruction. Any other call advances the
            // clock.
            if let Stop::Output(value) = &slice.stop {
                if context.output.values.is_some() && self.device.is_answering_player() {
                    context.output.tell_player(value);
                }
                self.call_device(slice.stop, context);
            } else if (slice.stop != Stop::Budget || ran == allowed)
                && self.now.clock < goal.clock
                && slice.hit.is_none()
            {
                self.now.clock += 1;
                self.call_device(slice.stop, context);
            }
            *work = work.saturating_sub(
                slice.work + CALL_WORK + std::mem::take(&mut context.output.extra_work),
            );
            if let Some(hit) = slice.hit {
                return RunEnd::Hit(hit);
            } else if out_of_steps {
                return RunEnd::Arrived;
            }
        }
    }

    #[inline(always)]
    fn run_slice(&mut self, budget: Budget, monitor: &mut Monitor) -> Slice {
        let probe = monitor.probe_for(self.rack.active());
        let machine = self.rack.machine_mut();
        let mut slice = machine.run_slice(budget, probe);
        slice.hit.take_if(|hit| !monitor.accepts(*hit, machine));
        slice
    }

    #[inline(never)]
    fn run_traced_step(&mut self, budget: Budget, monitor: &mut Monitor) -> Slice {
        let (machine, machine_count) = (self.rack.active(), self.rack.machines().len());
        let origin = StepOrigin { machine, machine_count, step: self.now.steps };
        let before = self.rack.machine().steps();
        monitor.tracer.before(self.rack.machine(), origin);
        let Slice { stop, work, hit } =
            self.run_slice(Budget { steps: budget.steps.min(1), ..budget }, monitor);
        let ran = self.rack.machine().steps() - before;
        let must_stop = monitor.tracer.after(self.rack.machine(), &stop, ran, origin);
        Slice { stop, work: work + LINE_WORK, hit: must_stop.then_some(Hit::Comparison).or(hit) }
    }

    /// Replaces the peripheral, and gives the new one the first output if there has been one.
    pub(super) fn replace_device(
        &mut self,
        device: Device,
        output: Option<Int>,
        context: &mut RunContext,
    ) {
        (self.device, self.now.ticks) = (device, 0);
        if let Some(value) = output {
            self.call_device(Stop::Output(value), context);
        }
    }

    fn call_device(&mut self, stop: Stop, context: &mut RunContext) {
        let bus = &mut Bus { rack: &mut self.rack, boot: context.boot, output: context.output };
        let flow = match stop {
            Stop::Budget => match self.device.deadline() {
                Some(missed) => Flow::Broken(self.with_machine_index(missed.message())),
                None => Flow::Go,
            },
            Stop::Output(value) => self.device.on_output(value, bus),
            Stop::Input => self.device.on_read(bus),
            Stop::Halted => self.device.on_halt(bus),
            Stop::Fault(fault) => {
                self.state = RunState::Fault(self.with_machine_index(fault.to_string()));
                return;
            }
        };
        match flow {
            Flow::Go => {}
            Flow::Tick => self.now.ticks += 1,
            Flow::Wait => self.state = RunState::Waiting,
            Flow::Halted => self.state = RunState::Halted,
            Flow::Finished => self.state = RunState::Finished,
            Flow::Broken(reason) => self.state = RunState::Broken(reason),
        }
    }

    fn with_machine_index(&self, reason: String) -> String {
        match self.rack.machines().len() {
            1 => reason,
            _ => format!("machine {}: {reason}", self.rack.active()),
        }
    }

    /// Changes nothing on `Err`.
    pub(crate) fn apply(&mut self, input: &Input, context: &mut RunContext) -> Outcome {
        if let Input::MemoryLimit(bytes) = *input {
            return self.set_memory_limit(bytes, context.boot);
        }
        let broken = matches!(self.state, RunState::Broken(_));
        let has_stopped = matches!(self.state, RunState::Halted | RunState::Fault(_));
        let ended = broken || has_stopped && !self.device.situation().reruns;
        if ended && input.is_program_input() || broken && *input != Input::Restart {
            return Err(match input {
                Input::Steer(_) | Input::ReleaseControls => Refusal::Ignored,
                _ => "the program has ended: /undo goes back, /restart starts again"
                    .to_owned()
                    .into(),
            });
        }
        let bus = &mut Bus { rack: &mut self.rack, boot: context.boot, output: context.output };
        match input {
            Input::Steer(_) if ended => return Err(Refusal::Ignored),
            Input::Autopilot(on) => self.set_autopilot(*on)?,
            Input::Restart => {
                bus.restart();
                self.device.power_on(bus);
            }
            Input::SetCell { machine, address, value } => {
                let written = self.machine_mut(*machine)?.write(*address, value.clone());
                written.map_err(|error| error.to_string())?;
            }
            Input::SetRegister { machine, name, value } => {
                let written = self.machine_mut(*machine)?.set_register(name, value.clone());
                written.map_err(|error| error.to_string())?;
            }
            _ => self.device.on_input(input, bus)?,
        }
        if std::mem::take(&mut context.output.restarted) {
            self.began = self.now;
        }
        self.now.clock += 1;
        self.state = RunState::Running;
        Ok(())
    }

    /// Unlike other inputs, this leaves the state alone, except that a higher limit retries a fault.
    fn set_memory_limit(&mut self, bytes: u64, boot: &Machine) -> Outcome {
        let old = self.rack.memory_limit(boot);
        if bytes == old {
            return Err(Refusal::Ignored);
        } else if bytes > old && matches!(self.state, RunState::Fault(_)) {
            self.state = RunState::Running;
        }
        self.rack.set_memory_limit(bytes);
        self.now.clock += 1;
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

    pub(crate) fn footprint(&self) -> usize {
        size_of::<Self>() + self.rack.footprint() + self.device.footprint()
    }

    /// The extra bytes that this takes when `earlier` is kept too, since the two share their older
    /// text.
    pub(super) fn footprint_beyond(&self, earlier: &Self) -> usize {
        let texts = self.device.transcript().zip(earlier.device.transcript());
        let shared = texts.filter(|_| self.began == earlier.began).map_or(0, |(text, older)| {
            let lines = text.numbers();
            let in_both =
                older.numbers().end.min(lines.end).saturating_sub(lines.start + REWRITABLE_LINES);
            text.footprint() as u64 * in_both / (lines.end - lines.start)
        });
        self.footprint().saturating_sub(shared as usize)
    }

    pub(crate) fn is_valid(&self) -> bool {
        self.rack.is_valid()
            && self.device.is_valid(&self.rack)
            && self.now.leads_to(Moment::LAST_VALID)
            && self.began.is_no_later_than(self.now)
    }
}
