//! The Intcode and Synacor puzzle machines.

pub mod asm;
mod device;
pub mod program;
mod runtime;
mod scene;
#[cfg(test)]
mod testing;
pub mod vm;
