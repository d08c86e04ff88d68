//! The serialised form of a machine.
//!
//! Later releases must read old saves, so these types are separate from the layout in memory. A
//! field may be added if it has a default. None may be renamed, removed or given a new meaning.

use serde::{Deserialize, Serialize};

use super::int::Int;

#[derive(Serialize, Deserialize)]
#[serde(rename = "State", expecting = "struct State")]
pub(super) struct MachineState {
    /// Instructions run so far.
    pub steps: u64,
    /// Queued input, next first.
    pub input: Vec<Int>,
    /// A map with one key, `intcode` or `synacor`.
    pub processor: ProcessorState,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum ProcessorState {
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
