//! One machine of either kind.

use std::collections::VecDeque;
use std::{fmt, iter};

use serde::{Deserialize, Serialize};

use super::intcode::Intcode;
use super::slice::{self, Meter, Processor};
use super::synacor::Synacor;
use super::{Budget, Int, Probe, Slice, Stop, ValueError};

const DEFAULT_MEMORY_LIMIT: u64 = 1 << 30;

/// An instruction set.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Kind {
    /// The machine of Advent of Code 2019.
    Intcode,
    /// The machine of the Synacor Challenge.
    Synacor,
}

impl Kind {
    /// `"intcode"` or `"synacor"`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Intcode => "intcode",
            Self::Synacor => "synacor",
        }
    }
}

/// A machine with its memory, registers and queued input.
///
/// It is deterministic: the same inputs give the same state however the run is cut into calls of
/// [`run`](Self::run), and across a clone or a trip through serde. Two machines are equal when
/// their cells, registers, stacks, queued inputs and step counts are.
///
/// A program that comes to need more than 1 GiB of memory faults.
#[derive(Clone, PartialEq, Eq)]
pub struct Machine {
    pub(super) core: Core,
    pub(super) steps: u64,
    pub(super) input: VecDeque<Int>,
}

#[derive(Clone, PartialEq, Eq)]
pub(super) enum Core {
    Intcode(Intcode),
    Synacor(Box<Synacor>),
}

/// Evaluates the same expression on whichever processor a [`Core`] holds.
macro_rules! on_core {
    ($core:expr, $processor:ident => $body:expr) => {
        match $core {
            Core::Intcode($processor) => $body,
            Core::Synacor($processor) => $body,
        }
    };
}

impl Machine {
    /// Loads `words` at address 0.
    ///
    /// # Errors
    ///
    /// A Synacor program must be at most 32,768 words, each from 0 to 65,535.
    pub fn new(kind: Kind, words: &[Int]) -> Result<Self, ValueError> {
        let core = match kind {
            Kind::Intcode => Core::Intcode(Intcode::new(words, DEFAULT_MEMORY_LIMIT)),
            Kind::Synacor => Core::Synacor(Box::new(
                Synacor::new(words, DEFAULT_MEMORY_LIMIT).map_err(ValueError)?,
            )),
        };
        Ok(Self { core, steps: 0, input: VecDeque::new() })
    }

    /// The instruction set.
    pub fn kind(&self) -> Kind {
        match self.core {
            Core::Intcode(_) => Kind::Intcode,
            Core::Synacor(_) => Kind::Synacor,
        }
    }

    /// The address of the next instruction.
    pub fn pc(&self) -> u64 {
        on_core!(&self.core, core => core.pc())
    }

    /// The instructions run so far.
    ///
    /// A Synacor machine remembers the results of pure calls and does not repeat them. Such a call
    /// still counts every instruction that it stands for, so the count can reach `u64::MAX`. It
    /// stays there, and the machine runs on.
    pub fn steps(&self) -> u64 {
        self.steps
    }

    /// Runs at most `max_steps` instructions, stopping early after an output. `u64::MAX` means no
    /// limit.
    ///
    /// [`Stop::Input`] and [`Stop::Halted`] are reported even with no step left, so `run(0)` asks
    /// what the machine is waiting for. A fault is only found by trying a step.
    pub fn run(&mut self, max_steps: u64) -> Stop {
        self.run_slice(Budget { steps: max_steps, work: u64::MAX }, None).stop
    }

    /// Queues an input. A Synacor machine faults when it comes to read one outside 0 to 32,767.
    pub fn push_input(&mut self, value: Int) {
        self.input.push_back(value);
    }

    /// The cell at `address`, or 0 outside memory.
    pub fn read(&self, address: u64) -> Int {
        on_core!(&self.core, core => core.read(address))
    }

    /// Changes the cell at `address`.
    ///
    /// # Errors
    ///
    /// Nothing changes if the address is out of range, the value does not fit a cell, or the write
    /// would pass the memory limit.
    pub fn write(&mut self, address: u64, value: Int) -> Result<(), ValueError> {
        on_core!(&mut self.core, core => core.write(address, value)).map_err(ValueError)
    }

    /// Like [`run`](Self::run), but also bounded in real effort, and open to a debugger.
    pub(crate) fn run_slice(&mut self, budget: Budget, probe: Option<&mut Probe>) -> Slice {
        let mut meter = Meter::new(budget);
        let (stop, hit) = match &mut self.core {
            Core::Intcode(core) => slice::run(core, &mut meter, &mut self.input, probe),
            Core::Synacor(core) => slice::run(&mut **core, &mut meter, &mut self.input, probe),
        };
        self.steps = self.steps.saturating_add(meter.steps);
        Slice { stop, work: meter.work, hit }
    }

    pub(crate) fn pending_input(&self) -> &VecDeque<Int> {
        &self.input
    }

    /// `pc` and `rb` for Intcode; `pc` and `r0` to `r7` for Synacor.
    pub(crate) fn registers(&self) -> Vec<(&'static str, Int)> {
        let others = on_core!(&self.core, core => core.registers());
        iter::once(("pc", Int::from_u64(self.pc()))).chain(others).collect()
    }

    /// Changes nothing on error.
    pub(crate) fn set_register(&mut self, name: &str, value: Int) -> Result<(), ValueError> {
        on_core!(&mut self.core, core => core.set_register(name, value)).map_err(ValueError)
    }

    /// Bottom first; empty for Intcode.
    pub(crate) fn stack(&self) -> &[u16] {
        match &self.core {
            Core::Intcode(_) => &[],
            Core::Synacor(core) => core.stack(),
        }
    }

    /// All 32,768 words.
    pub(crate) fn synacor_memory(&self) -> Option<&[u16]> {
        match &self.core {
            Core::Intcode(_) => None,
            Core::Synacor(core) => Some(core.memory()),
        }
    }

    /// One past the last cell of the dense low memory, which grows in whole pages.
    pub(crate) fn extent(&self) -> u64 {
        on_core!(&self.core, core => core.extent())
    }

    /// In ascending order of address, far pages included.
    pub(crate) fn nonzero_cells(&self) -> impl Iterator<Item = (u64, Int)> {
        on_core!(&self.core, core => Box::new(core.nonzero_cells()) as Box<dyn Iterator<Item = _>>)
    }

    /// About how many bytes a clone takes.
    pub(crate) fn footprint(&self) -> usize {
        let core = on_core!(&self.core, core => core.footprint());
        size_of::<Self>() + core + self.input.len() * size_of::<Int>()
    }

    /// In bytes.
    pub(crate) fn memory_limit(&self) -> u64 {
        on_core!(&self.core, core => core.memory_limit())
    }

    /// Past this, an instruction that needs more memory faults. What is in use already stays.
    pub(crate) fn set_memory_limit(&mut self, bytes: u64) {
        on_core!(&mut self.core, core => core.set_memory_limit(bytes));
    }

    /// Whether Synacor may skip pure calls. A clone inherits this; a save does not hold it.
    pub(crate) fn set_memoise(&mut self, on: bool) {
        if let Core::Synacor(core) = &mut self.core {
            core.set_memoise(on);
        }
    }
}

impl fmt::Debug for Machine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Machine")
            .field("kind", &self.kind())
            .field("steps", &self.steps)
            .field("registers", &self.registers())
            .field("input", &self.input)
            .finish_non_exhaustive()
    }
}
