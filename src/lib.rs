//! The Intcode and Synacor puzzle machines.

pub mod asm;
mod cli;
mod device;
pub mod program;
mod runtime;
mod scene;
mod terminal;
#[cfg(test)]
mod testing;
pub mod vm;
mod window;

#[doc(hidden)]
pub use cli::run_command_line;
#[cfg(feature = "benchmarks")]
#[doc(hidden)]
pub use divan::main as run_benchmarks;
