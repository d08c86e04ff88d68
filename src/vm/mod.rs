//! The Intcode and Synacor machines behind one interface: run for a budget, and say why you stopped.
//!
//! ```
//! use intcade::vm::{Int, Kind, Machine, Stop};
//!
//! let doubler = [3, 0, 102, 2, 0, 0, 4, 0, 99].map(Int::from);
//! let mut machine = Machine::new(Kind::Intcode, &doubler)?;
//! assert_eq!(machine.run(100), Stop::Input);
//! machine.push_input(Int::from(21));
//! assert_eq!(machine.run(100), Stop::Output(Int::from(42)));
//! assert_eq!(machine.run(100), Stop::Halted);
//! # Ok::<(), intcade::vm::ValueError>(())
//! ```

#![warn(clippy::undocumented_unsafe_blocks)]

mod backend;
mod chain;
mod core;
mod error;
mod int;
mod intcode;
mod machine;
mod machine_state;
#[cfg(native)]
mod native;
mod probe;
mod slice;
mod stop_filter;
mod synacor;
#[cfg(test)]
mod tests;

pub use error::{Fault, ValueError};
pub(crate) use int::MAX_BITS;
pub use int::{Int, ParseIntError};
pub use machine::{Kind, Machine};
pub(crate) use probe::{AccessCounts, HeatMap, Hit, NextWrites, Probe};
pub use slice::Stop;
pub(crate) use slice::{Budget, Slice};
pub(crate) use synacor::instruction::WORDS as SYNACOR_WORDS;
