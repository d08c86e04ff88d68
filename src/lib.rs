//! The Intcode and Synacor puzzle machines.
