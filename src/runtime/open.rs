//! Turns a path or a bundled program's name into a game.

use std::path::Path;

use super::files::{self, FileError};
use super::save::Save;
use super::{Game, Input, Setup};
use crate::device::{Options, Outbox, Refusal};
use crate::program::{LoadError, Program, bundled, read_file};
use crate::vm::Kind;

pub(crate) struct Opened {
    pub(crate) game: Game,
    pub(crate) from_save: bool,
}

#[derive(Debug, thiserror::Error)]
pub(crate) enum OpenError {
    #[error(transparent)]
    Program(#[from] LoadError),
    #[error(transparent)]
    File(#[from] FileError),
    /// The file is sound, and the setup does not fit it.
    #[error("{0}")]
    Setup(String),
}

enum Found {
    Program(Program),
    Save(Box<Save>),
}

/// A file wins over a bundled program of the same name.
pub(crate) fn open(target: &Path, vm: Option<Kind>, setup: Setup) -> Result<Opened, OpenError> {
    Ok(match find(target, vm)? {
        Found::Program(program) => {
            Opened { game: Game::new(program, setup).map_err(bad_patch)?, from_save: false }
        }
        Found::Save(save) => Opened { game: resume(target, *save, setup)?, from_save: true },
    })
}

/// The program alone, as it is before its first instruction.
pub(crate) fn open_program(target: &Path, vm: Option<Kind>) -> Result<Program, OpenError> {
    Ok(match find(target, vm)? {
        Found::Program(program) => program,
        Found::Save(save) => save.program,
    })
}

fn find(target: &Path, vm: Option<Kind>) -> Result<Found, OpenError> {
    let name = target.to_string_lossy();
    let is_absent = matches!(target.try_exists(), Ok(false));
    if let Some(bundled) = bundled::find(&name).filter(|_| is_absent || target.is_dir()) {
        check_vm(target, bundled.kind(), vm)?;
        return Ok(Found::Program(bundled.load()?));
    }
    if is_absent && name.chars().all(|c| c.is_alphanumeric() || "-_".contains(c)) {
        let advice = match bundled::suggest(&name) {
            Some(near) => format!("did you mean `{near}`?"),
            None => "`intcade list` shows the bundled ones".to_owned(),
        };
        let cause = format!("there is no such file or bundled program; {advice}");
        return Err(FileError::new(target, cause).into());
    }
    let bytes = read_file(target)?;
    if !Save::recognises(&bytes) {
        return Ok(Found::Program(Program::from_file(target, &bytes, vm)?));
    }
    let save = Save::decode(&bytes).map_err(|error| FileError::new(target, error))?;
    check_vm(target, save.program.kind(), vm)?;
    Ok(Found::Save(Box::new(save)))
}

fn check_vm(target: &Path, actual: Kind, wanted: Option<Kind>) -> Result<(), OpenError> {
    if wanted.is_none_or(|wanted| wanted == actual) {
        return Ok(());
    }
    let (name, actual) = (files::shown(target), actual.name());
    Err(OpenError::Setup(format!("{name} is for the {actual} machine, which --vm cannot change")))
}

/// A save keeps its wiring. It takes a new memory limit, and patches become edits in its history.
fn resume(path: &Path, mut save: Save, setup: Setup) -> Result<Game, OpenError> {
    let rewired = setup.device.is_some_and(|device| device != save.device().kind())
        || setup.options != Options::default() && setup.options != save.setup.options;
    if rewired {
        let (name, device) = (files::shown(path), save.device().kind().name());
        return Err(OpenError::Setup(format!(
            "{name} is a saved game on `{device}`, and keeps its peripheral and that one's settings"
        )));
    }
    if let Some(bytes) = setup.memory_limit {
        save.setup.memory_limit = Some(bytes);
        for world in [&mut save.first, &mut save.current] {
            let machines = world.rack.machines_mut();
            let share = bytes / machines.len() as u64;
            machines.iter_mut().for_each(|machine| machine.set_memory_limit(share));
        }
    }
    let mut game = Game::resume(save).map_err(|error| FileError::new(path, error))?;
    for (address, value) in setup.patches {
        let edit = Input::SetCell { machine: game.world.rack.active(), address, value };
        if let Err(Refusal::Because(reason)) = game.apply(edit, &mut Outbox::default()) {
            return Err(bad_patch(reason));
        }
    }
    Ok(game)
}

fn bad_patch(cause: impl std::fmt::Display) -> OpenError {
    OpenError::Setup(format!("--set: {cause}"))
}
