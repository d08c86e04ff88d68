//! The settings that a program starts with.

use serde::{Deserialize, Serialize};

use crate::device::{DeviceKind, Options};
use crate::program::{Levels, Program};
use crate::vm::{Int, Machine, ValueError};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Setup {
    /// Guessed from the program's behaviour if absent.
    pub(crate) device: Option<DeviceKind>,
    pub(crate) options: Options,
    /// The starting level of a program that has [`Levels`]. `None` leaves the program's own
    /// default.
    pub(crate) level: Option<u32>,
    /// Cells written before the start.
    pub(crate) patches: Vec<(u64, Int)>,
    /// In bytes.
    pub(crate) memory_limit: Option<u64>,
    /// The limit for playing on, if a save was opened with one. Replays still need `memory_limit`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) later_memory_limit: Option<u64>,
}

impl Setup {
    /// A new game has no past, so it starts with the later limit.
    pub(super) fn for_new_game(mut self) -> Self {
        self.memory_limit = self.later_memory_limit.take().or(self.memory_limit);
        self
    }

    pub(crate) fn boot(&self, program: &Program) -> Result<Machine, ValueError> {
        let mut machine = program.machine();
        if let Some(bytes) = self.memory_limit {
            machine.set_memory_limit(bytes);
        }
        if let Some((levels, level)) = Levels::of(program).zip(self.level) {
            machine.write(levels.cell, i64::from(level).into())?;
        }
        for (address, value) in &self.patches {
            machine.write(*address, value.clone())?;
        }
        Ok(machine)
    }
}

/// `None` unless the program has levels, and `boot` starts at one of them.
pub(super) fn level_of(program: &Program, boot: &Machine) -> Option<u32> {
    let levels = Levels::of(program)?;
    let level = u32::try_from(boot.read(levels.cell).to_i64()?).ok()?;
    levels.par(level).and(Some(level))
}
