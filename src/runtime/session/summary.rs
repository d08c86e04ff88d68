//! The status of a run, and the summary that `--json` prints.

use serde::Serialize;
use serde_json::{Value, json};

use crate::device::json_integer;
use crate::program::Levels;
use crate::runtime::game::{Game, RunState};
use crate::runtime::trace::Difference;
use crate::vm::Int;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) enum Status {
    #[default]
    Running,
    Waiting,
    Paused,
    Halted,
    Finished,
    Fault(String),
    /// `--max-steps` was reached.
    Limit,
}

impl Status {
    pub(super) fn of(game: &Game, is_paused: bool) -> Self {
        match &game.world().state {
            RunState::Halted => Self::Halted,
            RunState::Finished => Self::Finished,
            RunState::Fault(reason) | RunState::Broken(reason) => Self::Fault(reason.clone()),
            _ if is_paused => Self::Paused,
            RunState::Waiting => Self::Waiting,
            RunState::Running if game.is_at_limit() => Self::Limit,
            RunState::Running => Self::Running,
        }
    }

    pub(crate) fn name(&self) -> &'static str {
        match self {
            Self::Running => "running",
            Self::Waiting => "waiting",
            Self::Paused => "paused",
            Self::Halted => "halted",
            Self::Finished => "finished",
            Self::Fault(_) => "fault",
            Self::Limit => "limit",
        }
    }

    pub(crate) fn has_ended(&self) -> bool {
        matches!(self, Self::Halted | Self::Finished | Self::Fault(_))
    }
}

/// Scripts rely on these keys.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct Summary {
    vm: &'static str,
    device: &'static str,
    status: &'static str,
    steps: Value,
    pc: Value,
    pub(crate) readouts: Value,
    #[serde(skip_serializing_if = "Option::is_none")]
    fault: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    level: Option<Value>,
    #[serde(skip_serializing_if = "Option::is_none")]
    difference: Option<Difference>,
}

impl Summary {
    pub(super) fn of(game: &Game, status: Status, difference: Option<Difference>) -> Self {
        let world = game.world();
        let count = |count: u64| match i64::try_from(count) {
            Ok(count) => json_integer(&Int::from(count)),
            Err(_) => count.to_string().into(),
        };
        Self {
            vm: game.program().kind().name(),
            device: world.device.kind().name(),
            status: status.name(),
            steps: count(world.steps()),
            pc: count(world.rack.machine().pc()),
            readouts: world.device.readouts(&world.rack),
            fault: if let Status::Fault(reason) = status { Some(reason) } else { None },
            level: game.level().zip(Levels::of(game.program())).map(|(number, levels)| {
                let cost = world.device.situation().cost;
                json!({ "number": number, "par": levels.par(number), "cost": cost })
            }),
            difference,
        }
    }
}
