//! The search for the value that the teleporter wants.

use std::ops::ControlFlow;

use super::Adventure;
use super::teleporter_check::{TeleporterCheck, VALUES};
use crate::device::Input;
use crate::vm::Machine;

const VALUES_PER_SLICE: u16 = 16;

pub(crate) struct Calibration {
    machine: Machine,
    check: TeleporterCheck,
    next: u16,
}

impl Calibration {
    pub(crate) fn new(game: Option<&Adventure>, machine: &Machine) -> Result<Self, &'static str> {
        let check = TeleporterCheck::find(game, machine)
            .ok_or("this program has no teleporter check to solve")?;
        // With 0 in the register, the game does not run the check at all.
        Ok(Self { machine: machine.clone(), check, next: 1 })
    }

    /// Tries the next few values. `Continue` has the fraction tried, and `Break` the register edit
    /// and a notice.
    pub(crate) fn search_slice(&mut self) -> Result<ControlFlow<(Input, String), f32>, String> {
        let (TeleporterCheck { m, n, wanted, .. }, first) = (self.check, self.next);
        self.next = VALUES.min(first + VALUES_PER_SLICE);
        match (first..self.next).find(|&value| self.check.passes(value)) {
            None if self.next < VALUES => {
                Ok(ControlFlow::Continue(f32::from(first) / f32::from(VALUES)))
            }
            None => Err(format!("no value of r7 makes the check f({m}, {n}) come to {wanted}")),
            Some(value) if self.check.is_confirmed_by(&self.machine, value) => {
                Ok(ControlFlow::Break((
                    Input::SetRegister {
                        machine: 0,
                        name: "r7".into(),
                        value: i64::from(value).into(),
                    },
                    format!(
                        "Set r7 to {value}, which makes the check f({m}, {n}) come to {wanted}."
                    ),
                )))
            }
            Some(_) => Err("this program's check is not the one that /calibrate knows".into()),
        }
    }
}
