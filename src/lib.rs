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

#![cfg_attr(not(any(native, windows, target_family = "wasm")), forbid(unsafe_code))]
// Code that only the command line uses is dead in the browser build.
#![cfg_attr(target_family = "wasm", allow(dead_code, unused_imports))]

pub mod asm;
#[cfg(target_family = "wasm")]
mod browser;
#[cfg(not(target_family = "wasm"))]
mod cli;
mod device;
#[cfg(not(target_family = "wasm"))]
mod process;
pub mod program;
mod runtime;
mod scene;
#[cfg(not(target_family = "wasm"))]
mod signals;
#[cfg(not(target_family = "wasm"))]
mod terminal;
#[cfg(test)]
mod testing;
pub mod vm;
#[cfg(not(target_family = "wasm"))]
mod vm_check;
mod window;

/// A page has no command line, no files but those that it stores, and leaves some keys to the browser.
const IS_BROWSER: bool = cfg!(target_family = "wasm");

#[cfg(not(target_family = "wasm"))]
#[doc(hidden)]
pub use cli::run_command_line;

/// A browser has no command line, so this opens the launcher.
#[cfg(target_family = "wasm")]
#[doc(hidden)]
pub fn run_command_line() -> std::process::ExitCode {
    let Ok(_) = window::show(None, None, runtime::Store::locate());
    std::process::ExitCode::SUCCESS
}
