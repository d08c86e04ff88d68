//! A processor of either kind, with its back end.

use super::backend::Fastest;
use super::intcode::Intcode;
use super::synacor::Synacor;

/// With no back end, the processor only uses its interpreter.
#[derive(Clone)]
pub(super) enum Core {
    Intcode(Box<Intcode>, Option<Fastest<Intcode>>),
    Synacor(Box<Synacor>, Option<Fastest<Synacor>>),
}

impl Core {
    pub fn intcode(processor: Intcode) -> Self {
        Self::Intcode(Box::new(processor), Some(Fastest::default()))
    }

    pub fn synacor(processor: Synacor) -> Self {
        Self::Synacor(Box::new(processor), Some(Fastest::default()))
    }
}

impl PartialEq for Core {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Intcode(a, _), Self::Intcode(b, _)) => a == b,
            (Self::Synacor(a, _), Self::Synacor(b, _)) => a == b,
            _ => false,
        }
    }
}

/// Evaluates the same expression on whichever processor and back end a [`Core`] holds.
macro_rules! on_core {
    ($core:expr, $processor:pat => $body:expr) => {
        on_core!($core, $processor, _ => $body)
    };
    ($core:expr, $processor:pat, $backend:pat => $body:expr) => {
        match $core {
            Core::Intcode($processor, $backend) => $body,
            Core::Synacor($processor, $backend) => $body,
        }
    };
}

pub(super) use on_core;
