//! The programs that come with Intcade. They are embedded as source and assembled on loading.

use std::path::Path;

pub(crate) use super::catalog::ALL;
use super::error::Cause;
use super::includes::{Resolver, embedded};
use super::{LoadError, Program, source_kind};
use crate::asm::{SourceFile, closest};
use crate::vm::Kind;

/// One program on the launcher's shelf.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Bundled {
    /// What the command line calls it.
    pub name: &'static str,
    pub title: &'static str,
    /// Its source, as a path under `programs/`.
    pub file: &'static str,
    /// The name of the peripheral that it speaks to.
    pub device: &'static str,
    /// At most 70 characters.
    pub about: &'static str,
    /// At most 40 characters.
    pub controls: &'static str,
    pub demo: Demo,
}

/// How to play a program for its picture on the shelf.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Demo {
    /// With none, the autopilot plays.
    pub lines: &'static [&'static str],
    pub ticks: u64,
}

impl Bundled {
    pub fn kind(&self) -> Kind {
        source_kind(Path::new(self.file)).unwrap_or(Kind::Intcode)
    }

    pub fn load(&self) -> Result<Program, LoadError> {
        let (path, text) =
            embedded(self.file).ok_or_else(|| LoadError::new(self.file, Cause::Missing))?;
        let main = SourceFile::new(path, text);
        Program::assemble(self.name, self.kind(), main, Resolver::for_bundled(path))
    }
}

/// The program with this name, in any case.
pub(crate) fn find(name: &str) -> Option<&'static Bundled> {
    ALL.iter().find(|program| program.name.eq_ignore_ascii_case(name))
}

/// The name of the program that a mistyped `name` most likely means.
pub(crate) fn suggest(name: &str) -> Option<&'static str> {
    const SHORTEST_PREFIX: usize = 3;
    let mut names = ALL.iter().map(|program| program.name);
    closest(name, names.clone())
        .or_else(|| names.find(|known| name.len() >= SHORTEST_PREFIX && known.starts_with(name)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_bundled_program_assembles() {
        let errors = ALL.iter().filter_map(|program| program.load().err());
        let errors: Vec<String> = errors.map(|error| error.to_string()).collect();
        assert!(errors.is_empty(), "{}", errors.join("\n"));
    }

    #[test]
    fn every_row_has_a_name_of_its_own_and_fits_the_launcher() {
        for program in ALL {
            assert_eq!(find(program.name), Some(program));
            assert!(program.about.chars().count() <= 70, "{}", program.about);
            assert!(program.controls.chars().count() <= 40, "{}", program.controls);
        }
    }

    #[test]
    fn a_mistyped_name_gets_a_suggestion_and_a_strange_one_does_not() {
        assert_eq!(suggest("brikcs"), Some("bricks"));
        assert_eq!(suggest("fact"), Some("factorial"));
        assert_eq!(suggest("day13.txt"), None);
    }
}
