//! Everything from outside that can change a run. The timeline logs these, and saves hold them.

use std::borrow::Cow;

use serde::{Deserialize, Serialize};

use super::arcade::tally::Tally;
use super::decimal;
use super::grid::{Cell, Direction};
use super::pacing::Pacing;
use crate::vm::Int;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Input {
    /// A line from the player or a script.
    Line(String),
    /// A piece of piped input, usually one line with its newline.
    Bytes(Vec<u8>),
    /// A bot's answer. It reaches the program as it would in the bot's own VM.
    BotLine(String),
    /// Values from `--input` or `--eof`.
    Numbers(Vec<Int>),
    /// The direction now held, if any.
    Steer(Option<Direction>),
    /// Releases the controls and stops the game until the player steers again, as after a load.
    #[serde(rename = "let_go")]
    ReleaseControls,
    /// The position of a joystick from now on: -1, 0 or 1.
    #[serde(rename = "lean")]
    Joystick(i8),
    /// Adds to the time played by hand, and records the pace.
    Played {
        pacing: Pacing,
        seconds: u32,
    },
    /// The balls and the streak from now on.
    Tally(Tally),
    /// Keeps the present frame of a game, to go back to after a miss.
    SetCheckpoint,
    RestoreCheckpoint,
    /// A click on the picture.
    Point(Cell),
    /// Picks up or puts down the peripheral's movable object at this cell.
    Put(Cell),
    /// Commands to send one after another, as a single turn.
    Walk(Vec<WalkStep>),
    /// Prints the present room again, in an adventure that has no command for that.
    ShowRoom,
    /// Puts text in a line of a form, and chooses that line. Without a line, the text goes where it
    /// would if it were entered, and the choice stays.
    Fill {
        line: Option<usize>,
        text: String,
    },
    /// A person plays in the window from now on, so the peripheral spares them its routine work.
    Assist,
    /// Toggles the switch with this id.
    Flip(String),
    Autopilot(bool),
    Restart,
    /// The bytes that the machines may use together from now on.
    MemoryLimit(u64),
    SetCell {
        machine: usize,
        address: u64,
        value: Int,
    },
    SetRegister {
        machine: usize,
        name: String,
        value: Int,
    },
}

/// One command of a walk.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(untagged)]
pub(crate) enum WalkStep {
    /// If this names an explored exit, the walk stops unless it leads to the same room as before.
    Command(String),
    /// The walk stops unless this ends in the room with the index `to`.
    Move { exit: String, to: usize },
}

impl WalkStep {
    pub(super) fn line(&self) -> &str {
        let (Self::Command(line) | Self::Move { exit: line, .. }) = self;
        line
    }
}

impl Input {
    /// A line that is typed, piped or a bot's. Any other input is ignored.
    pub(super) fn line(&self) -> Result<Cow<'_, str>, Refusal> {
        match self {
            Self::Line(line) | Self::BotLine(line) => Ok(line.into()),
            Self::Bytes(bytes) => {
                Ok(String::from_utf8_lossy(bytes).trim_end_matches('\n').to_owned().into())
            }
            _ => Err(Refusal::Ignored),
        }
    }

    /// The numbers given, or those in a line. An input that holds none is ignored.
    pub(super) fn numbers(&self) -> Result<Vec<Int>, Refusal> {
        if let Self::Numbers(numbers) = self {
            return Ok(numbers.clone());
        }
        let numbers = decimal::parse(&self.line()?)?;
        if numbers.is_empty() { Err(Refusal::Ignored) } else { Ok(numbers) }
    }

    /// Whether undo stops just before this.
    pub(crate) fn starts_turn(&self) -> bool {
        !matches!(
            self,
            Self::Steer(None)
                | Self::Joystick(0)
                | Self::Played { .. }
                | Self::Tally(_)
                | Self::SetCheckpoint
                | Self::RestoreCheckpoint
                | Self::ReleaseControls
                | Self::Assist
                | Self::Autopilot(false)
                | Self::MemoryLimit(_)
        )
    }

    pub(crate) fn is_edit(&self) -> bool {
        matches!(self, Self::SetCell { .. } | Self::SetRegister { .. })
    }

    /// Whether this is data for the program, which is refused once the program has ended.
    pub(crate) fn is_program_input(&self) -> bool {
        use Input::*;
        matches!(self, Line(_) | Bytes(_) | BotLine(_) | Numbers(_) | Walk(_) | ShowRoom)
    }

    pub(crate) fn footprint(&self) -> usize {
        size_of::<Self>()
            + match self {
                Self::Line(text) | Self::BotLine(text) | Self::Fill { text, .. } => text.len(),
                Self::Bytes(bytes) => bytes.len(),
                Self::Numbers(numbers) => size_of_val(&numbers[..]),
                Self::Walk(route) => {
                    route.iter().map(|step| size_of_val(step) + step.line().len()).sum()
                }
                _ => 0,
            }
    }
}

/// Why an input changed nothing.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Refusal {
    /// The input does not apply, and no message is shown.
    Ignored,
    Because(String),
}

impl Refusal {
    /// `Err(Ignored)` unless `changed`.
    pub(super) fn unless(changed: bool) -> Outcome {
        if changed { Ok(()) } else { Err(Self::Ignored) }
    }
}

impl From<String> for Refusal {
    fn from(reason: String) -> Self {
        Self::Because(reason)
    }
}

impl From<&str> for Refusal {
    fn from(reason: &str) -> Self {
        Self::Because(reason.to_owned())
    }
}

/// On `Err` the peripheral and the machines must be as they were.
pub(crate) type Outcome = Result<(), Refusal>;
