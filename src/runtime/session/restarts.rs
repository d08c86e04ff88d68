//! The ways to start a program again. Each can be undone.

use crate::device::{DeviceKind, Input, Outbox};
use crate::program::{Levels, Program, editions};
use crate::runtime::game::{Game, Moment, Setup};
use crate::runtime::job::Effect;
use crate::runtime::message::Problem;
use crate::runtime::open::{Opening, StartingOver};

/// A game whose clock has come this far restarts as a new game, so that its steps can still be counted.
const WORN_CLOCK: u64 = Moment::NEVER.clock >> 6;
const RESTARTED: &str = "Restarted. Undo brings the last game back.";

pub(super) fn restart(game: &Game) -> Result<Effect, Problem> {
    if game.world().now.clock >= WORN_CLOCK {
        return start_on(game, game.world().device.kind());
    }
    Ok(Effect::Give(Input::Restart, Some(RESTARTED.into())))
}

pub(super) fn change_device(game: &Game, kind: DeviceKind) -> Result<Effect, Problem> {
    if kind == game.world().device.kind() {
        return Err("the program is on that peripheral already".into());
    }
    start_on(game, kind)
}

/// A game from an older edition of a bundled program goes on to the levels of today's.
pub(super) fn change_level(game: &Game, level: u32) -> Result<Effect, Problem> {
    let (program, mut setup) = (editions::latest(game.program()), game.setup().clone());
    (setup.device, setup.level) = (Some(game.world().device.kind()), Some(level));
    setup.patches.retain(|_| program.words() == game.program().words());
    start_over(&program, setup, "Undo goes back to the level that you left.")
}

pub(super) fn with_new_build(game: &Game, program: &Program) -> Result<Effect, Problem> {
    let notice = "The source changed, so the program has started again.";
    let level = game.setup().level.filter(|&level| Levels::check(program, level).is_ok());
    start_over(program, Setup { level, ..game.setup().clone() }, notice)
}

fn start_on(game: &Game, kind: DeviceKind) -> Result<Effect, Problem> {
    start_over(game.program(), Setup { device: Some(kind), ..game.setup().clone() }, RESTARTED)
}

fn start_over(program: &Program, setup: Setup, notice: &'static str) -> Result<Effect, Problem> {
    let opening = Opening::new(program.clone(), setup).map_err(|error| error.to_string())?;
    Ok(Effect::begin(StartingOver(opening, notice)))
}

/// The game on the other peripheral that the guess left open, and the lines to play on it again,
/// as a script has them.
pub(super) fn other_choice(game: &Game) -> Result<(Game, Vec<String>), Problem> {
    let doubt = game.doubt.ok_or("there is no doubt about this program's peripheral")?;
    let kind = doubt.device();
    let setup = Setup { device: Some(kind), ..game.setup().clone() };
    let mut other =
        Game::new(game.program().clone(), setup, kind).map_err(|error| error.to_string())?;
    let mut lines = Vec::new();
    for input in doubt.first_input().into_iter().chain(game.given()) {
        match input {
            Input::Line(line) if line.trim_start().starts_with('/') => {
                lines.push(format!("/{}", line.trim_start()))
            }
            Input::Line(line) => lines.push(line),
            // Those before any line are from `--input`.
            Input::Numbers(ends) if !lines.is_empty() => {
                lines.extend(ends.iter().map(|end| format!("/eof {end}")))
            }
            Input::Numbers(_) | Input::Flip(_) => _ = other.apply(input, &mut Outbox::default()),
            _ => {}
        }
    }
    Ok((other, lines))
}
