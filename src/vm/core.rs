//! A processor of either kind.

use super::intcode::Intcode;
use super::synacor::Synacor;

#[derive(Clone, PartialEq, Eq)]
pub(super) enum Core {
    Intcode(Box<Intcode>),
    Synacor(Box<Synacor>),
}

/// Evaluates the same expression on whichever processor a [`Core`] holds.
macro_rules! on_core {
    ($core:expr, $processor:ident => $body:expr) => {
        match $core {
            Core::Intcode($processor) => $body,
            Core::Synacor($processor) => $body,
        }
    };
}

pub(super) use on_core;
