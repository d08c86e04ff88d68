//! Finds the puzzle inputs in one file, which may hold other lists of numbers too.

use std::path::{Path, PathBuf};

use super::game::{is_meant_as_save, why_no_answer};
use super::open::{LoadedFile, OpenError};
use super::storage::FileError;
use crate::device::puzzle::Day;
use crate::program::{LoadError, Program};

/// This is far more than any input needs, so that a Jupyter notebook with pictures fits.
pub(super) const MAX_FILE_BYTES: usize = 4 << 20;

pub(crate) struct PuzzleInput {
    pub(crate) program: Program,
    pub(crate) day: &'static Day,
    /// Its line and column, if the file holds another input too.
    pub(crate) start: Option<(usize, usize)>,
}

impl PuzzleInput {
    /// Returns each distinct list that behaves like a day's input. `whole` is the file parsed as
    /// one program.
    pub(super) fn all_in(
        path: &Path,
        bytes: &[u8],
        whole: &Result<Program, LoadError>,
    ) -> Vec<Self> {
        let input = |start, program: Program| {
            Some(Self { day: Day::of(&program.machine())?, program, start })
        };
        let mut inputs: Vec<Self> = Vec::new();
        for (start, list) in separate_lists(path, bytes, whole) {
            let new = input(Some(start), list);
            inputs.extend(new.filter(|new| !inputs.iter().any(|old| old.is_same_as(new))));
        }
        match &mut inputs[..] {
            [] => inputs.extend(whole.as_ref().ok().and_then(|whole| input(None, whole.clone()))),
            [only] => only.start = None,
            _ => {}
        }
        inputs
    }

    /// Like [`Self::all_in`], but accepts a save or source too, and fails if it finds no input.
    pub(crate) fn all_in_named_file(path: &Path, bytes: &[u8]) -> Result<Vec<Self>, OpenError> {
        let whole = if is_meant_as_save(bytes) || Program::is_source(path) {
            Ok(LoadedFile::from_bytes(path, bytes, None)?.into_program())
        } else {
            Program::from_bytes_within(
                &crate::program::shown_path(path),
                bytes,
                None,
                MAX_FILE_BYTES,
            )
        };
        let inputs = Self::all_in(path, bytes, &whole);
        if inputs.is_empty() {
            return Err(FileError::new(path, why_no_answer(&whole?, None)).into());
        }
        Ok(inputs)
    }

    /// Returns the file's only input, if the file holds other text too.
    pub(super) fn only_one_in(
        path: &Path,
        bytes: &[u8],
        whole: &Result<Program, LoadError>,
    ) -> Option<Program> {
        let inputs = (!is_plain(path, bytes, whole)).then(|| Self::all_in(path, bytes, whole))?;
        <[Self; 1]>::try_from(inputs).ok().map(|[only]| only.program)
    }

    /// Whether the two differ only in words that the puzzle tells the player to patch.
    pub(super) fn is_same_as(&self, other: &Self) -> bool {
        self.day.number == other.day.number
            && self.day.fixed_words(self.program.words())
                == self.day.fixed_words(other.program.words())
    }
}

fn is_plain(path: &Path, bytes: &[u8], whole: &Result<Program, LoadError>) -> bool {
    Program::is_source(path)
        || bytes.len() > MAX_FILE_BYTES
        || whole.as_ref().is_ok_and(|program| program.note().is_none())
}

fn separate_lists(
    path: &Path,
    bytes: &[u8],
    whole: &Result<Program, LoadError>,
) -> Vec<((usize, usize), Program)> {
    if is_plain(path, bytes, whole) { Vec::new() } else { Program::each_in(path, bytes, None) }
}

/// Builds `FILE:LINE:COLUMN`, the name that opens one list of a file.
pub(super) fn name_with_position(path: &Path, (line, column): (usize, usize)) -> PathBuf {
    let mut name = path.as_os_str().to_owned();
    name.push(format!(":{line}:{column}"));
    name.into()
}

/// Parses `FILE:LINE` or `FILE:LINE:COLUMN`.
pub(crate) fn split_position(name: &Path) -> Option<(&Path, (usize, usize))> {
    fn split_number(name: &str) -> Option<(&str, usize)> {
        name.rsplit_once(':').and_then(|(rest, number)| Some((rest, number.parse().ok()?)))
    }
    let (rest, last) = split_number(name.to_str()?)?;
    Some(match split_number(rest) {
        Some((file, line)) => (Path::new(file), (line, last)),
        None => (Path::new(rest), (last, 1)),
    })
}
