//! One program on one peripheral, with its history.

use serde::{Deserialize, Serialize};

use super::Input;
use super::save::Save;
use super::tap::Tap;
use super::timeline::Timeline;
use super::world::{Moment, Pause, Wiring, World};
use crate::device::adventure::Hindsight;
use crate::device::{DeviceKind, Options, Outbox, Outcome};
use crate::program::Program;
use crate::vm::{Int, Machine, ValueError};

/// The most work between two chances of a snapshot.
pub(super) const SLICE: u64 = 250_000;

/// How a program is wired up before its first instruction.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Setup {
    /// Guessed from the program's behaviour if absent.
    pub(crate) device: Option<DeviceKind>,
    pub(crate) options: Options,
    /// Cells written before the start.
    pub(crate) patches: Vec<(u64, Int)>,
    /// In bytes.
    pub(crate) memory_limit: Option<u64>,
}

impl Setup {
    pub(super) fn boot(&self, program: &Program) -> Result<Machine, ValueError> {
        let mut machine = program.machine();
        if let Some(bytes) = self.memory_limit {
            machine.set_memory_limit(bytes);
        }
        for (address, value) in &self.patches {
            machine.write(*address, value.clone())?;
        }
        Ok(machine)
    }
}

pub(crate) struct Game {
    pub(crate) program: Program,
    pub(crate) setup: Setup,
    pub(super) boot: Machine,
    pub(super) world: World,
    pub(super) timeline: Timeline,
    /// The autopilot, rewind or an edit has been used since the last restart.
    pub(super) aided: bool,
    pub(super) hindsight: Hindsight,
}

impl Game {
    pub(crate) fn new(program: Program, setup: Setup) -> Result<Self, ValueError> {
        let boot = setup.boot(&program)?;
        let kind = setup.device.unwrap_or_else(|| DeviceKind::guess(&boot));
        let world = World::new(&boot, kind.build(&setup.options));
        let timeline = Timeline::new(world.clone());
        let (aided, hindsight) = (!setup.patches.is_empty(), Hindsight::default());
        Ok(Self { program, setup, boot, world, timeline, aided, hindsight })
    }

    pub(crate) fn resume(save: Save) -> Result<Self, ValueError> {
        let Save { program, setup, first, log, current, end, aided, hindsight } = save;
        let boot = setup.boot(&program)?;
        let timeline = Timeline::restore(first, log, &current, end.unwrap_or(current.now));
        Ok(Self { program, setup, boot, world: current, timeline, aided, hindsight })
    }

    pub(crate) fn to_save(&self) -> Save {
        Save {
            program: self.program.clone(),
            setup: self.setup.clone(),
            first: self.timeline.first().clone(),
            log: self.timeline.log_before(self.world.now.clock),
            current: self.world.clone(),
            end: None,
            aided: self.aided,
            hindsight: self.hindsight.clone(),
        }
    }

    /// Also holds what could be redone, so that looking back and leaving loses nothing.
    pub(super) fn to_autosave(&self) -> Save {
        let end = self.timeline.end();
        Save { log: self.timeline.log_before(end.clock), end: Some(end), ..self.to_save() }
    }

    /// Whether the present is a moment that the player has gone back to.
    pub(super) fn has_future(&self) -> bool {
        self.world.now.clock < self.timeline.end().clock
    }

    pub(crate) fn device_kind(&self) -> DeviceKind {
        self.world.device.kind()
    }

    /// Runs on from the present, which cuts off any future that had been undone.
    pub(super) fn run(
        &mut self,
        goal: Moment,
        work: u64,
        outbox: &mut Outbox,
        tap: &mut Tap,
    ) -> Pause {
        let wiring = &mut Wiring { boot: &self.boot, outbox, tap };
        let mut left = work;
        loop {
            let (before, granted) = (self.world.now, left.min(SLICE));
            let mut unspent = granted;
            let pause = self.world.run(goal, &mut unspent, wiring);
            if self.world.now != before {
                self.timeline.cut(before);
            }
            self.timeline.passed(&self.world, granted - unspent);
            self.hindsight.learn_from(&self.world.device);
            left -= granted;
            if pause != Pause::OutOfWork || left == 0 {
                return pause;
            }
        }
    }

    pub(super) fn apply(&mut self, input: Input, outbox: &mut Outbox) -> Outcome {
        let before = self.world.now;
        let wiring = &mut Wiring { boot: &self.boot, outbox, tap: &mut Tap::default() };
        self.world.apply(&input, wiring)?;
        if input == Input::Restart {
            self.aided = self.world.rack.autopilot || !self.setup.patches.is_empty();
        }
        self.aided |= input.is_aid();
        self.timeline.record(before, input, &self.world);
        Ok(())
    }

    /// Switches the memoiser for every machine that exists or will be made.
    pub(super) fn set_memoise(&mut self, on: bool) {
        self.boot.set_memoise(on);
        self.world.rack.machines_mut().iter_mut().for_each(|machine| machine.set_memoise(on));
    }
}
