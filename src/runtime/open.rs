//! Turns a path or a bundled program's name into a game.

use std::path::{Path, PathBuf};

use super::game::{self, Game, Save, Setup};
use super::puzzle_input::{PuzzleInput, split_position};
use super::storage::{FileError, Files, printable_path};
use crate::IS_BROWSER;
use crate::device::{DeviceOutput, Doubt, Guess, Input, Options, Refusal, Verdict};
use crate::program::{Levels, LoadError, Program, bundled};
use crate::vm::Kind;

/// A phone may end a tab that takes much more. A save keeps the limit that it was played with.
const MAX_MEMORY_IN_A_PAGE: u64 = 256 << 20;

#[derive(Debug, thiserror::Error)]
pub(crate) enum OpenError {
    #[error(transparent)]
    Program(#[from] LoadError),
    #[error(transparent)]
    File(#[from] FileError),
    /// The file is valid, but the setup does not fit it.
    #[error("{0}")]
    Setup(String),
}

/// The decoded contents of a file.
pub(crate) enum LoadedFile {
    Program(Program),
    /// The path is kept for error messages.
    Save(Box<Save>, PathBuf),
}

impl LoadedFile {
    /// A file takes precedence over a bundled program of the same name.
    pub(crate) fn load(files: &Files, target: &Path, vm: Option<Kind>) -> Result<Self, OpenError> {
        let name = target.to_string_lossy();
        let is_absent = files.is_absent(target);
        let is_folder = files.is_folder(target);
        if let Some(bundled) = bundled::find(&name).filter(|_| is_absent || is_folder) {
            check_vm(target, bundled.kind(), vm)?;
            return Ok(Self::Program(bundled.load()?));
        }
        let is_bare_word = name.chars().all(|c| c.is_alphanumeric() || "-_".contains(c));
        if is_absent && is_bare_word && !target.is_symlink() {
            let advice = bundled::advice(&name);
            let cause = format!("there is no such file or bundled program; {advice}");
            return Err(FileError::new(target, cause).into());
        }
        if let Some((file, place)) =
            split_position(target).filter(|(file, _)| !files.is_file(target) && files.is_file(file))
        {
            return Ok(Self::Program(Program::at_line(file, &files.read(file)?, vm, place)?));
        }
        Self::from_bytes(target, &files.read(target)?, vm)
    }

    /// Decodes a file that has been read already.
    pub(crate) fn from_bytes(
        path: &Path,
        bytes: &[u8],
        vm: Option<Kind>,
    ) -> Result<Self, OpenError> {
        if !game::is_meant_as_save(bytes) {
            let whole = Program::from_file(path, bytes, vm);
            let input =
                (vm != Some(Kind::Synacor)).then(|| PuzzleInput::only_one_in(path, bytes, &whole));
            return Ok(Self::Program(input.flatten().map_or(whole, Ok)?));
        }
        let save = Save::decode(bytes).map_err(|error| FileError::new(path, error))?;
        check_vm(path, save.program.kind(), vm)?;
        Ok(Self::Save(Box::new(save), path.to_owned()))
    }

    /// The loader's note on which part of the file it used, if it did not use all.
    pub(crate) fn note(&self) -> Option<&str> {
        match self {
            Self::Program(program) => program.note(),
            Self::Save(..) => None,
        }
    }

    pub(crate) fn open(self, setup: Setup) -> Result<Opened, OpenError> {
        Ok(match self {
            Self::Program(program) => Opened::Program(Opening::new(program, setup)?.into()),
            Self::Save(save, path) => Opened::Save(resume(&path, *save, setup)?.into()),
        })
    }

    /// Returns the program, and discards a save's state.
    pub(crate) fn into_program(self) -> Program {
        match self {
            Self::Program(program) => program,
            Self::Save(save, _) => save.program,
        }
    }
}

/// A resumed save, or a program whose peripheral is still to be chosen.
pub(crate) enum Opened {
    Save(Box<Game>),
    Program(Box<Opening>),
}

impl Opened {
    pub(crate) fn is_save(&self) -> bool {
        matches!(self, Self::Save(_))
    }

    /// Tells the peripheral guess that the input will be numbers.
    pub(crate) fn expect_numbers(&mut self) {
        if let Self::Program(opening) = self {
            opening.guess.expect_numbers();
        }
    }

    /// Blocks until the peripheral has been chosen.
    pub(crate) fn finish(self) -> Result<Game, OpenError> {
        match self {
            Self::Save(game) => Ok(*game),
            Self::Program(opening) => opening.finish(),
        }
    }
}

/// Guesses a program's peripheral in slices, unless the setup names one, and then builds the game.
pub(crate) struct Opening {
    program: Program,
    setup: Setup,
    guess: Guess,
}

impl Opening {
    pub(crate) fn new(program: Program, setup: Setup) -> Result<Self, OpenError> {
        let checked = setup.level.map_or(Ok(()), |level| Levels::check_level(&program, level));
        checked.map_err(OpenError::Setup)?;
        let guess = Guess::new(&setup.boot(&program).map_err(bad_patch)?, &setup.options);
        Ok(Self { program, setup, guess })
    }

    /// Does a bounded amount of work. Returns the game once the peripheral is chosen.
    pub(super) fn advance(&mut self) -> Result<Option<Game>, OpenError> {
        let verdict = self.setup.device.map(Verdict::from).or_else(|| self.guess.advance());
        let Some(Verdict { kind, doubt }) = verdict else { return Ok(None) };
        let mut game =
            Game::new(self.program.clone(), self.setup.clone(), kind).map_err(bad_patch)?;
        game.doubt = doubt.map(|other| Doubt::about(other, game.world().rack.machine()));
        Ok(Some(game))
    }

    pub(crate) fn finish(mut self) -> Result<Game, OpenError> {
        loop {
            if let Some(game) = self.advance()? {
                return Ok(game);
            }
        }
    }
}

/// Opens a path or a bundled name with the platform's default setup.
pub(crate) fn open(files: &Files, target: &Path) -> Result<Opened, OpenError> {
    let file = LoadedFile::load(files, target, None)?;
    let is_limited = IS_BROWSER && matches!(file, LoadedFile::Program(_));
    file.open(Setup {
        memory_limit: is_limited.then_some(MAX_MEMORY_IN_A_PAGE),
        ..Setup::default()
    })
}

fn check_vm(target: &Path, actual: Kind, wanted: Option<Kind>) -> Result<(), OpenError> {
    if wanted.is_none_or(|wanted| wanted == actual) {
        return Ok(());
    }
    let (name, actual) = (printable_path(target), actual.name());
    Err(OpenError::Setup(format!("{name} is for the {actual} machine, which --vm cannot change")))
}

/// Resumes a save. `setup` may change its memory limit, but not its peripheral or level. Patches
/// are logged as edits.
fn resume(path: &Path, save: Save, setup: Setup) -> Result<Game, OpenError> {
    let changes_device = setup.device.is_some_and(|device| device != save.device().kind())
        || setup.options != Options::default() && setup.options != save.setup.options;
    if changes_device {
        let (name, device) = (printable_path(path), save.device().kind().name());
        return Err(OpenError::Setup(format!(
            "{name} is a saved game on `{device}`, and keeps its peripheral and that one's settings"
        )));
    }
    if setup.level.is_some_and(|level| level != save.setup.level.unwrap_or(1)) {
        let name = printable_path(path);
        return Err(OpenError::Setup(format!("{name} is a saved game, and keeps its level")));
    }
    let mut game = Game::resume(save).map_err(|error| FileError::new(path, error))?;
    if let Some(bytes) = setup.memory_limit {
        game.set_memory_limit(bytes);
    }
    for (address, value) in setup.patches {
        let edit = Input::SetCell { machine: game.world().rack.active(), address, value };
        if let Err(Refusal::Because(reason)) = game.apply(edit, &mut DeviceOutput::default()) {
            return Err(bad_patch(reason));
        }
    }
    Ok(game)
}

fn bad_patch(cause: impl std::fmt::Display) -> OpenError {
    OpenError::Setup(format!("--set: {cause}"))
}
