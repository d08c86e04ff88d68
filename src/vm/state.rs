//! The serialised form of a machine.
//!
//! Saves outlive releases, so these types are a format, kept apart from the layout in memory.
//! A field may be added if it has a default. None may be renamed, removed or given a new meaning.

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use super::intcode::Intcode;
use super::machine::Core;
use super::synacor::Synacor;
use super::{Int, Machine};

#[derive(Serialize, Deserialize)]
struct State {
    /// Instructions run so far.
    steps: u64,
    /// Queued input, next first.
    input: Vec<Int>,
    /// A map with one key, `intcode` or `synacor`.
    processor: ProcessorState,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum ProcessorState {
    Intcode(IntcodeState),
    Synacor(SynacorState),
}

#[derive(Serialize, Deserialize)]
pub(super) struct IntcodeState {
    pub pc: u64,
    pub relative_base: Int,
    /// In bytes.
    pub memory_limit: u64,
    /// The cells from address 0 up. Zeros at the end are kept, as they count toward the limit.
    pub memory: Vec<Int>,
    /// The pages in use beyond `memory`, in ascending order. Every other cell is 0.
    pub pages: Vec<PageState>,
}

#[derive(Serialize, Deserialize)]
pub(super) struct PageState {
    /// The address of the first cell: a multiple of 256.
    pub start: u64,
    /// Exactly 256 cells.
    pub cells: Vec<Int>,
}

#[derive(Serialize, Deserialize)]
pub(super) struct SynacorState {
    /// At most 32,768, which is where a program that runs off the end stops.
    pub pc: u16,
    pub registers: [u16; 8],
    /// Bottom first.
    pub stack: Vec<u16>,
    /// In bytes.
    pub memory_limit: u64,
    /// At most 32,768 words from address 0 up. The rest are 0.
    pub memory: Vec<u16>,
}

impl Serialize for Machine {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let processor = match &self.core {
            Core::Intcode(core) => ProcessorState::Intcode(core.save()),
            Core::Synacor(core) => ProcessorState::Synacor(core.save()),
        };
        let input = self.input.iter().cloned().collect();
        State { steps: self.steps, input, processor }.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Machine {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let State { steps, input, processor } = State::deserialize(deserializer)?;
        let core = match processor {
            ProcessorState::Intcode(state) => Intcode::restore(state).map(Core::Intcode),
            ProcessorState::Synacor(state) => {
                Synacor::restore(state).map(|core| Core::Synacor(Box::new(core)))
            }
        };
        Ok(Self { core: core.map_err(de::Error::custom)?, steps, input: input.into() })
    }
}
