//! The programs that come with Intcade. They are embedded as source and assembled on loading.

use std::path::Path;

use super::catalog::FILES;
pub(crate) use super::catalog::{ALL, Bundled, Demo, Group};
use super::include_resolver::{IncludeResolver, embedded};
use super::load_error::{LoadCause, LoadError};
use super::{Program, source_kind};
use crate::IS_BROWSER;
use crate::asm::{self, SourceFile, closest};
use crate::vm::Kind;

impl Bundled {
    pub fn kind(&self) -> Kind {
        source_kind(Path::new(self.file)).unwrap_or(Kind::Intcode)
    }

    pub fn load(&self) -> Result<Program, LoadError> {
        Program::assemble(
            self.name,
            self.kind(),
            self.main()?,
            IncludeResolver::for_bundled(self.file),
        )
    }

    /// The relative path and the text of its source, and then of each file that it includes.
    ///
    /// The unused library files for its machine follow. Without them, an exported copy that later
    /// included one would read that file's includes twice: once bundled and once exported.
    pub fn sources(&self) -> Result<Vec<(&'static str, &'static str)>, LoadError> {
        let mut includes = IncludeResolver::for_bundled(self.file);
        asm::assemble_file(self.main()?, self.kind(), &mut includes)
            .map_err(|error| LoadError::new(self.name, error.into()))?;
        let used: Vec<_> = includes.bundled_files().collect();
        let language = |path: &'static str| path.rsplit('.').next();
        let unused = FILES.iter().copied().filter(|file @ &(path, _)| {
            path.starts_with("lib/")
                && language(path) == language(self.file)
                && !used.contains(file)
        });
        Ok(used.iter().copied().chain(unused).collect())
    }

    fn main(&self) -> Result<SourceFile, LoadError> {
        let (path, text) =
            embedded(self.file).ok_or_else(|| LoadError::new(self.file, LoadCause::Missing))?;
        Ok(SourceFile::new(path, text))
    }
}

/// The program with this name, in any case.
pub(crate) fn find(name: &str) -> Option<&'static Bundled> {
    ALL.iter().find(|program| program.name.eq_ignore_ascii_case(name))
}

/// A hint for the error message when no bundled program is called `name`.
pub(crate) fn advice(name: &str) -> String {
    match suggest(name) {
        Some(near) => format!("did you mean `{near}`?"),
        None if IS_BROWSER => "the launcher shows the bundled ones".to_owned(),
        None => "`intcade list` shows the bundled ones".to_owned(),
    }
}

/// The name of the program that a mistyped `name` most likely means.
fn suggest(name: &str) -> Option<&'static str> {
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
    fn every_bundled_program_has_a_unique_name_and_fits_the_launcher() {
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
