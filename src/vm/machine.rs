//! One machine of either kind.

use std::collections::VecDeque;
use std::ops::Range;
use std::{fmt, iter};

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use super::backend::{self, Backend};
use super::core::{Core, on_core};
use super::error::ValueError;
use super::int::Int;
use super::intcode::Intcode;
use super::machine_state::{MachineState, ProcessorState};
use super::probe::{Lookahead, NextWrites, Probe};
use super::slice::{Budget, Meter, Processor, Slice, Stop};
use super::synacor::Synacor;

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
#[derive(Clone)]
pub struct Machine {
    pub(super) core: Core,
    steps: u64,
    input: VecDeque<Int>,
}

impl Machine {
    /// Loads `words` at address 0.
    ///
    /// # Errors
    ///
    /// A Synacor program must be at most 32,768 words, each from 0 to 65,535.
    pub fn new(kind: Kind, words: &[Int]) -> Result<Self, ValueError> {
        let core = match kind {
            Kind::Intcode => Core::intcode(Intcode::new(words, DEFAULT_MEMORY_LIMIT)),
            Kind::Synacor => {
                Core::synacor(Synacor::new(words, DEFAULT_MEMORY_LIMIT).map_err(ValueError)?)
            }
        };
        Ok(Self { core, steps: 0, input: VecDeque::new() })
    }

    /// The instruction set.
    pub fn kind(&self) -> Kind {
        match self.core {
            Core::Intcode(..) => Kind::Intcode,
            Core::Synacor(..) => Kind::Synacor,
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
        on_core!(&mut self.core, core, backend => {
            if let Some(backend) = backend {
                backend.invalidate();
            }
            core.write(address, value).map_err(ValueError)
        })
    }

    /// Like [`run`](Self::run), but also limited by work, and with an optional debugger's probe.
    pub(crate) fn run_slice(&mut self, budget: Budget, probe: Option<&mut Probe>) -> Slice {
        let mut meter = Meter::new(budget);
        let (stop, hit) = on_core!(&mut self.core, core, backend => {
            backend::run(backend, &mut **core, &mut meter, &mut self.input, probe)
        });
        self.steps = self.steps.saturating_add(meter.steps);
        Slice { stop, work: meter.work, hit }
    }

    /// The addresses of at most `most` calls in progress, innermost first, as the stack shows them.
    /// `loaded` is the program as it was before it ran.
    pub(crate) fn calls(&self, most: usize, loaded: &[Int]) -> Vec<u64> {
        on_core!(&self.core, core => core.calls(loaded).take(most).collect())
    }

    /// Whether the next instruction reads input.
    pub(crate) fn is_at_input(&self) -> bool {
        on_core!(&self.core, core => core.blocked_on()) == Some(Stop::Input)
    }

    pub(crate) fn next_writes(&self) -> NextWrites {
        on_core!(&self.core, core => NextWrites::of(&**core))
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
            Core::Intcode(..) => &[],
            Core::Synacor(core, _) => core.stack(),
        }
    }

    /// All 32,768 words.
    pub(crate) fn synacor_memory(&self) -> Option<&[u16]> {
        match &self.core {
            Core::Intcode(..) => None,
            Core::Synacor(core, _) => Some(core.memory()),
        }
    }

    /// One past the last cell of the dense low memory, which grows in whole pages.
    pub(crate) fn extent(&self) -> u64 {
        on_core!(&self.core, core => core.extent())
    }

    /// The allocated addresses above [`extent`](Self::extent), in ascending order. All others there
    /// hold 0.
    pub(crate) fn far_pages(&self) -> Vec<Range<u64>> {
        match &self.core {
            Core::Intcode(core, _) => core.far_pages(),
            Core::Synacor(..) => Vec::new(),
        }
    }

    #[cfg(test)]
    pub(crate) fn nonzero_cells(&self) -> impl Iterator<Item = (u64, Int)> {
        let addresses = (0..self.extent()).chain(self.far_pages().into_iter().flatten());
        addresses.map(|at| (at, self.read(at))).filter(|(_, value)| *value != Int::default())
    }

    /// The approximate size of a clone in bytes. Limits depend on it, so the constants must not
    /// change.
    pub(crate) fn footprint(&self) -> usize {
        let core = on_core!(&self.core, core => core.footprint());
        160 + core + self.input.len() * 16
    }

    /// In bytes.
    pub(crate) fn memory_limit(&self) -> u64 {
        on_core!(&self.core, core => core.memory_limit())
    }

    /// An instruction that would need more memory than this faults. Memory in use is kept.
    pub(crate) fn set_memory_limit(&mut self, bytes: u64) {
        on_core!(&mut self.core, core => core.set_memory_limit(bytes));
    }

    /// Prepares a fresh clone for a run that is limited by work and whose result is saved.
    ///
    /// Afterwards, the work that this machine and its clones count depends only on their state, and
    /// not on a setting, the back end or timing. Old saves replay such runs, so the counts must
    /// never change.
    pub(crate) fn make_repeatable(&mut self) {
        self.set_native(false);
        on_core!(&mut self.core, core => core.make_repeatable());
    }

    /// Whether hot code may be compiled. A clone inherits this; a save does not hold it.
    pub(crate) fn set_native(&mut self, on: bool) {
        on_core!(&mut self.core, _, backend => *backend = on.then(|| backend.take().unwrap_or_default()));
    }

    /// Whether Synacor may skip pure calls. A clone inherits this; a save does not hold it.
    pub(crate) fn set_memoise(&mut self, on: bool) {
        if let Core::Synacor(core, backend) = &mut self.core {
            // This may drop the code map, which traps writes to words that native code has folded.
            if let Some(backend) = backend {
                backend.invalidate();
            }
            core.set_memoise(on);
        }
    }
}

impl PartialEq for Machine {
    fn eq(&self, other: &Self) -> bool {
        self.core == other.core && self.steps == other.steps && self.input == other.input
    }
}

impl Eq for Machine {}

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

impl Serialize for Machine {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let processor = match &self.core {
            Core::Intcode(core, _) => ProcessorState::Intcode(core.save()),
            Core::Synacor(core, _) => ProcessorState::Synacor(core.save()),
        };
        let input = self.input.iter().cloned().collect();
        MachineState { steps: self.steps, input, processor }.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Machine {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let MachineState { steps, input, processor } = MachineState::deserialize(deserializer)?;
        let core = match processor {
            ProcessorState::Intcode(state) => Intcode::restore(state).map(Core::intcode),
            ProcessorState::Synacor(state) => Synacor::restore(state).map(Core::synacor),
        };
        let core = core.map_err(de::Error::custom)?;
        Ok(Self { core, steps, input: input.into() })
    }
}
