//! One handler for each kind of [`Command`](super::Command). The aids and the debugger have their own.

pub(super) mod file;
pub(super) mod history;
pub(super) mod lines;
pub(super) mod transport;
