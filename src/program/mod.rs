//! Turns a file into a program: works out its encoding and its machine, and assembles source.
//!
//! ```
//! use intcade::program::Program;
//! use intcade::vm::{Int, Kind, Stop};
//!
//! let program = Program::from_bytes("answer", b"[104, 42, 99]  # prints 42\r\n", None)?;
//! assert_eq!(program.kind(), Kind::Intcode);
//! assert_eq!(program.machine().run(10), Stop::Output(Int::from(42)));
//! # Ok::<(), intcade::program::LoadError>(())
//! ```

mod archive;
pub(crate) mod bundled;
mod catalog;
mod content;
pub(crate) mod editions;
mod error;
mod file;
mod foreign;
mod includes;
mod levels;
mod list;
mod loaded;
mod note;
mod notebook;
#[cfg(test)]
mod tests;
mod text;
pub(crate) mod truncation;

pub(crate) use content::could_be_binary;
pub use error::LoadError;
pub(crate) use file::{STANDARD_INPUT, read_file, read_standard_input};
pub(crate) use levels::Levels;
pub use loaded::Program;
pub(crate) use loaded::name_of;
pub(crate) use text::{decode_lossy, decode_text};

pub(crate) use crate::asm::printable;
