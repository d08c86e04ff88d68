//! Plays a program from its start on autopilot, with no display and no timeline.

use super::world::{RunContext, RunEnd, World};
use super::{Game, Moment, Monitor};
use crate::device::{Device, DeviceOutput};
use crate::vm::Machine;

const SLICE: u64 = 1_000_000;
/// A run's limit, which is over ten times what the longest day takes.
const MAX_SLICES: u32 = 500;
const MAX_MEMORY: u64 = 256 << 20;

pub(crate) struct AutopilotRun {
    boot: Machine,
    world: World,
    slices: u32,
}

impl AutopilotRun {
    pub(super) fn new(mut boot: Machine, device: Device) -> Self {
        boot.set_memory_limit(MAX_MEMORY);
        let mut world = World::new(&boot, device);
        world.rack.autopilot = world.device.kind().profile().autopilot.is_some();
        Self { boot, world, slices: 0 }
    }

    /// With the same program, level and peripheral as `game`.
    pub(crate) fn like(game: &Game) -> Self {
        Self::new(game.boot.clone(), game.world.device.kind().build(&game.setup.options))
    }

    /// Does about a millisecond of work. Gives the world once it has stopped, or is at the limit.
    pub(crate) fn advance(&mut self) -> Option<&World> {
        let (output, monitor) = (&mut DeviceOutput::default(), &mut Monitor::default());
        let context = &mut RunContext { boot: &self.boot, output, monitor };
        self.slices += 1;
        let end = self.world.run(Moment::NEVER, &mut { SLICE }, context);
        (end != RunEnd::OutOfWork || self.slices >= MAX_SLICES).then_some(&self.world)
    }
}
