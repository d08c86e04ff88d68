//! Keeps a bundled program's saves and scores with it when its words change.

use super::bundled;
use super::loaded::Program;

/// The fingerprints that each bundled program has had, oldest first. One is added whenever its words
/// change, and none is ever removed.
const EDITIONS: &[(&str, &[&str])] = &[
    ("bricks", &["intcode-7242-a0dd26e7"]),
    ("lighthouse", &["synacor-24129-72f2bd92"]),
    ("canyon", &["intcode-5829-5057a298"]),
    ("maze", &["intcode-2653-2a726380", "intcode-3575-67131272"]),
    ("scaffold", &["intcode-3283-c33ea7d0", "intcode-5985-e569b68f"]),
    ("springdroid", &["intcode-1952-ed47bcc2", "intcode-3965-e5b41571"]),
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

fn fingerprint(program: &Program) -> String {
    let (kind, words) = (program.kind().name(), program.words().len());
    format!("{kind}-{words}-{:08x}", crc32fast::hash(&program.to_bytes()))
}

fn editions_with(fingerprint: &str) -> Option<(&'static str, &'static [&'static str])> {
    EDITIONS.iter().copied().find(|(_, editions)| editions.contains(&fingerprint))
}

/// Names a program by its words, so that its saves and scores follow it when the file moves. Every
/// edition of a bundled program goes by the name of the first.
pub(crate) fn identity(program: &Program) -> String {
    let own = fingerprint(program);
    editions_with(&own).map_or(own, |(_, editions)| editions[0].to_owned())
}

pub(crate) fn are_the_same_game(one: &Program, other: &Program) -> bool {
    let name = |program| editions_with(&fingerprint(program)).map(|(name, _)| name);
    one.words() == other.words() || name(one).is_some_and(|one| Some(one) == name(other))
}

/// Today's edition of a bundled program that came out of an older save. Any other is its own.
pub(crate) fn latest(program: &Program) -> Program {
    let own = fingerprint(program);
    let outdated = editions_with(&own).filter(|(_, editions)| editions.last() != Some(&&*own));
    let successor = outdated.and_then(|(name, _)| bundled::find(name)?.load().ok());
    successor.unwrap_or_else(|| program.clone())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::SHELF;

    #[test]
    fn each_bundled_program_is_the_last_of_its_editions() {
        for (program, _) in SHELF.iter() {
            let (name, own) = (program.name(), fingerprint(program));
            let listed = editions_with(&own).map(|(name, editions)| (name, editions.last()));
            assert_eq!(listed, Some((name, Some(&&*own))), "add {own} to the editions of {name}");
        }
    }
}
