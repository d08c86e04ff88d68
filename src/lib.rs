//! The Intcode and Synacor puzzle machines, with an assembler and a loader for both.
//!
//! [`program`] reads files as people save them, [`asm`] turns source into words and back, and
//! [`vm`] runs them. The peripherals and the window belong to the `intcade` binary.
//!
//! ```
//! use intcade::program::Program;
//! use intcade::vm::Stop;
//!
//! let mut machine = Program::from_bytes("square", b"3,9,2,9,9,9,4,9,99,0", None)?.machine();
//! machine.push_input(12.into());
//! assert_eq!(machine.run(1000), Stop::Output(144.into()));
//! assert_eq!(machine.run(1000), Stop::Halted);
//! # Ok::<(), intcade::program::LoadError>(())
//! ```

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
