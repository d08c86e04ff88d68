//! Handles [`HistoryCommand`]. Each load and restart can be undone.

use std::path::PathBuf;

use crate::device::{DeviceKind, Input};
use crate::program::{Levels, Program, editions};
use crate::runtime::command::HistoryCommand::{self, *};
use crate::runtime::game::{Game, Mark, Moment, Setup, Work};
use crate::runtime::history::{History, Restore};
use crate::runtime::job::{Effect, Handled, Job, JobContext};
use crate::runtime::lines::{LineQueue, Origin, escape};
use crate::runtime::message::Problem;
use crate::runtime::open::Opening;
use crate::runtime::outbox::Outbox;
use crate::runtime::storage::{FileError, Pending, Saves, Store, slot_name};

/// From this clock on, a restart makes a new game, so that its steps can still be counted.
const LAST_RESTART_CLOCK: u64 = Moment::NEVER.clock >> 6;
const RESTARTED: &str = "Restarted. Undo brings the last game back.";

pub(in crate::runtime) fn handle(
    command: HistoryCommand,
    origin: Origin,
    context: JobContext,
    store: &Store,
) -> Handled {
    let JobContext { history, lines, outbox, .. } = context;
    let (game, device) = (history.game(), history.game().world().device.kind());
    match command {
        Undo(count) => {
            let restore = history.undo(usize::try_from(count).unwrap_or(usize::MAX))?;
            Ok(effect_of(restore, history.game(), undone))
        }
        Redo => Ok(effect_of(history.redo()?, history.game(), |_| "Redone.".into())),
        Restart if game.world().now.clock >= LAST_RESTART_CLOCK => restart_on(game, device),
        Restart => restart(history, origin, outbox),
        ChangeDevice(kind) if kind == device => {
            Err("the program is on that peripheral already".into())
        }
        ChangeDevice(kind) => restart_on(game, kind),
        TakeOtherChoice => take_other_choice(game, lines, origin),
        Level(level) => {
            // A game from an older edition of a bundled program goes on to the levels of today's.
            let (program, mut setup) = (editions::latest(game.program()), game.setup().clone());
            (setup.device, setup.level) = (Some(device), Some(level));
            setup.patches.retain(|_| program.words() == game.program().words());
            new_game(&program, setup, "Undo goes back to the level that you left.")
        }
        Load(name) => {
            let name = slot_name(name)?;
            let path = Saves::of(store, game.program()).find(&name).map_err(Problem::File)?;
            Ok(load(store, path, format!("Loaded \"{name}\".")))
        }
        LoadFile(path) => Ok(load(store, path, "Loaded. Undo brings the last game back.".into())),
    }
}

pub(super) fn undone(turns: usize) -> String {
    if turns == 1 { "Undone.".into() } else { format!("{turns} turns undone.") }
}

fn effect_of(restore: Restore, game: &Game, notice: fn(usize) -> String) -> Effect {
    match restore {
        Restore::Seek(goal, turns) => Effect::seek(game, goal, Effect::Restored(notice(turns))),
        Restore::Switched => Effect::Switched(notice(1)),
    }
}

/// In the window, a restart also switches the autopilot off.
fn restart(history: &mut History, origin: Origin, outbox: &mut Outbox) -> Handled {
    history.apply(Input::Restart, outbox).or_else(Problem::unless_ignored)?;
    if origin == Origin::Window {
        _ = history.apply(Input::Autopilot(false), outbox);
        history.game_mut().reset_aided();
    }
    Ok(Effect::notice(RESTARTED))
}

pub(in crate::runtime) fn restart_with_build(game: &Game, program: &Program) -> Handled {
    let notice = "The source changed, so the program has started again.";
    let level = game.setup().level.filter(|&level| Levels::check_level(program, level).is_ok());
    new_game(program, Setup { level, ..game.setup().clone() }, notice)
}

fn restart_on(game: &Game, kind: DeviceKind) -> Handled {
    new_game(game.program(), Setup { device: Some(kind), ..game.setup().clone() }, RESTARTED)
}

fn new_game(program: &Program, setup: Setup, notice: &'static str) -> Handled {
    let opening = Opening::new(program.clone(), setup).map_err(|error| error.to_string())?;
    Ok(Effect::start(NewGame { opening, notice }))
}

/// Starts on the other peripheral that the guess found possible, and queues the same input for it.
fn take_other_choice(game: &Game, lines: &mut LineQueue, origin: Origin) -> Handled {
    let doubt = game.doubt.ok_or("there is no doubt about this program's peripheral")?;
    let setup = Setup { device: Some(doubt.device()), ..game.setup().clone() };
    let other = Game::new(game.program().clone(), setup, doubt.device());
    let (mut other, mut typed) = (other.map_err(|error| error.to_string())?, Vec::new());
    for input in doubt.first_input().into_iter().chain(game.inputs_since_restart()) {
        match input {
            Input::Line(line) => typed.push(escape(line)),
            // Those before any line are from `--input`.
            Input::Numbers(ends) if !typed.is_empty() => {
                typed.extend(ends.iter().map(|end| format!("/eof {end}")))
            }
            Input::Numbers(_) | Input::Flip(_) => _ = other.apply(input, &mut Default::default()),
            _ => {}
        }
    }
    lines.put_first(typed, origin);
    Ok(Effect::Replace(other.into(), "Started again with the same input.".into()))
}

fn load(store: &Store, path: PathBuf, notice: String) -> Effect {
    let files = store.files.clone();
    let game = store.files.in_background(move || {
        Game::resume(files.read_save(&path)?).map_err(|error| FileError::new(&path, error))
    });
    Effect::start(Loading { game, notice })
}

struct Loading {
    game: Pending<Result<Game, FileError>>,
    notice: String,
}

impl Job for Loading {
    fn label(&self) -> &'static str {
        "Loading"
    }

    fn advance(&mut self, JobContext { history, .. }: JobContext) -> Result<Work<Effect>, Problem> {
        let Some(mut game) = self.game.poll()?.transpose()? else {
            return Ok(Work::Unfinished(0.0));
        };
        game.relabel(history.game().program());
        game.mark(Mark::Save);
        _ = game.apply(Input::ReleaseControls, &mut Default::default());
        Ok(Work::Done(Effect::Replace(game.into(), self.notice.clone())))
    }
}

struct NewGame {
    opening: Opening,
    notice: &'static str,
}

impl Job for NewGame {
    fn label(&self) -> &'static str {
        "Opening"
    }

    fn advance(&mut self, _: JobContext) -> Result<Work<Effect>, Problem> {
        Ok(match self.opening.advance().map_err(|error| error.to_string())? {
            Some(game) => Work::Done(Effect::Replace(game.into(), self.notice.into())),
            None => Work::Unfinished(0.0),
        })
    }
}
