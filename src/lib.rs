//! The Intcode and Synacor puzzle machines.

pub mod vm;
