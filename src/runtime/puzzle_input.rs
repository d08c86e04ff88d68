//! Finds the puzzle inputs in one file, which may hold other lists of numbers too.

use std::path::{Path, PathBuf};

use super::game::{is_meant_as_save, why_no_answer};
use super::open::{LoadedFile, OpenError};
use super::storage::FileError;
use crate::device::puzzle::Day;
use crate::program::{LoadError, Program};

/// In bytes: far more than any input, and room for a notebook with pictures.
pub(super) const LARGEST_FILE: usize = 4 << 20;

pub(crate) struct PuzzleInput {
    pub(crate) program: Program,
    pub(crate) day: &'static Day,
    /// Its line and column, if the file holds another input too.
    pub(crate) start: Option<(usize, usize)>,
}

impl PuzzleInput {
    /// The lists that behave like a day's, each once. `whole` is the file read as one program.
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

    /// For a file that was named outright, which may be a save or source too. There is at least one.
    pub(crate) fn all_in_any_file(path: &Path, bytes: &[u8]) -> Result<Vec<Self>, OpenError> {
        let whole = if is_meant_as_save(bytes) || Program::is_source(path) {
            Ok(LoadedFile::from_bytes(path, bytes, None)?.into_program())
        } else {
            Program::from_bytes_within(&path.to_string_lossy(), bytes, None, LARGEST_FILE)
        };
        let inputs = Self::all_in(path, bytes, &whole);
        if inputs.is_empty() {
            return Err(FileError::new(path, why_no_answer(&whole?, None)).into());
        }
        Ok(inputs)
    }

    /// The file's one input, if that is not simply all of it.
    pub(super) fn picked_from(
        path: &Path,
        bytes: &[u8],
        whole: &Result<Program, LoadError>,
    ) -> Option<Program> {
        let inputs = (!is_plain(path, bytes, whole)).then(|| Self::all_in(path, bytes, whole))?;
        <[Self; 1]>::try_from(inputs).ok().map(|[only]| only.program)
    }

    /// Whether the two differ only as the puzzle tells people to change them.
    pub(super) fn is_same_as(&self, other: &Self) -> bool {
        self.day.number == other.day.number
            && self.day.fixed_words(self.program.words())
                == self.day.fixed_words(other.program.words())
    }
}

fn is_plain(path: &Path, bytes: &[u8], whole: &Result<Program, LoadError>) -> bool {
    Program::is_source(path)
        || bytes.len() > LARGEST_FILE
        || whole.as_ref().is_ok_and(|program| program.note().is_none())
}

fn separate_lists(
    path: &Path,
    bytes: &[u8],
    whole: &Result<Program, LoadError>,
) -> Vec<((usize, usize), Program)> {
    if is_plain(path, bytes, whole) { Vec::new() } else { Program::each_in(path, bytes, None) }
}

/// The name by which one list of a file is opened.
pub(super) fn name_with_place(path: &Path, (line, column): (usize, usize)) -> PathBuf {
    let mut name = path.as_os_str().to_owned();
    name.push(format!(":{line}:{column}"));
    name.into()
}

/// The file, the line and the column in `FILE:LINE` or `FILE:LINE:COLUMN`.
pub(super) fn split_place(name: &Path) -> Option<(&Path, (usize, usize))> {
    fn split_number(name: &str) -> Option<(&str, usize)> {
        name.rsplit_once(':').and_then(|(rest, number)| Some((rest, number.parse().ok()?)))
    }
    let (rest, last) = split_number(name.to_str()?)?;
    Some(match split_number(rest) {
        Some((file, line)) => (Path::new(file), (line, last)),
        None => (Path::new(rest), (last, 1)),
    })
}
