//! Identifies bundled programs by fingerprint, so that saves and scores survive a new edition of
//! one.

use super::Program;
use super::bundled::{self, Bundled};

/// The fingerprints that each bundled program has had, oldest first. One is added whenever its words
/// change, and none is ever removed.
const EDITIONS: &[(&str, &[&str])] = &[
    ("bricks", &["intcode-7242-a0dd26e7"]),
    ("lighthouse", &["synacor-24129-72f2bd92"]),
    ("canyon", &["intcode-5829-5057a298"]),
    ("maze", &["intcode-2653-2a726380", "intcode-3575-67131272", "intcode-4045-db60e99b"]),
    ("scaffold", &["intcode-3283-c33ea7d0", "intcode-5985-e569b68f", "intcode-6523-9fdec904"]),
    ("springdroid", &["intcode-1952-ed47bcc2", "intcode-3965-e5b41571", "intcode-4556-22d3f577"]),
    ("dragon", &["intcode-378-37c3281c"]),
    ("ant", &["intcode-21-14a7d031"]),
    ("life", &["intcode-1571-fc59124d"]),
    ("banner", &["intcode-890-ff38e009"]),
    ("beam", &["intcode-39-ebea55bc"]),
    ("amplifiers", &["intcode-88-3c99d989"]),
    ("network", &["intcode-576-c3416b7c"]),
    ("factorial", &["intcode-30-053ea32c"]),
    ("count", &["intcode-16-0197d64f"]),
    ("hello", &["intcode-35-a77b10fe"]),
    ("selftest", &["synacor-1937-d1b8868d"]),
];

fn editions_of(program: &Program) -> Option<(&'static str, &'static [&'static str])> {
    EDITIONS.iter().copied().find(|(_, editions)| editions.contains(&program.fingerprint()))
}

/// The bundled program with the same name and fingerprint. A player's file may share only one of
/// them.
pub(crate) fn as_bundled(program: &Program) -> Option<&'static Bundled> {
    bundled::find(program.name())
        .filter(|bundled| editions_of(program).is_some_and(|(name, _)| name == bundled.name))
}

/// A bundled program's title, or any other program's name.
pub(crate) fn title_of(program: &Program) -> &str {
    as_bundled(program).map_or(program.name(), |bundled| bundled.title)
}

/// The key for a program's saves and scores: its fingerprint, which does not change when the file
/// moves. Every edition of a bundled program uses the fingerprint of the first.
pub(crate) fn identity(program: &Program) -> String {
    editions_of(program).map_or(program.fingerprint(), |(_, editions)| editions[0]).to_owned()
}

pub(crate) fn are_the_same_game(one: &Program, other: &Program) -> bool {
    let name = |program| editions_of(program).map(|(name, _)| name);
    one.words() == other.words() || name(one).is_some_and(|one| Some(one) == name(other))
}

/// The current edition of an outdated bundled program. Any other program is returned unchanged.
pub(crate) fn latest(program: &Program) -> Program {
    let is_outdated = |editions: &[&str]| editions.last() != Some(&program.fingerprint());
    let outdated = editions_of(program).filter(|(_, editions)| is_outdated(editions));
    let successor = outdated.and_then(|(name, _)| bundled::find(name)?.load().ok());
    successor.unwrap_or_else(|| program.clone())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::BUNDLED;

    #[test]
    fn each_bundled_program_is_the_last_of_its_editions() {
        for (program, _) in BUNDLED.iter() {
            let (name, own) = (program.name(), program.fingerprint());
            let listed = editions_of(program).map(|(name, editions)| (name, editions.last()));
            assert_eq!(listed, Some((name, Some(&own))), "add {own} to the editions of {name}");
        }
    }

    #[test]
    fn a_file_with_the_name_of_a_bundled_program_does_not_get_its_title() {
        let ours = bundled::find("lighthouse").unwrap().load().unwrap();
        let theirs = Program::from_bytes("lighthouse", b"104,7,99", None).unwrap();
        assert_eq!([title_of(&ours), title_of(&theirs)], ["Farthing Light", "lighthouse"]);
    }
}
