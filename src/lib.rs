//! The Intcode and Synacor puzzle machines.

pub mod asm;
pub mod program;
pub mod vm;
