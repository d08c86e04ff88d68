//! A command as a verb and an object, in the words that all adventures share.

use super::game_vocabulary::MOVING_VERBS;

/// Each verb that players bring from other games, and the usual verb for it.
const SYNONYMS: [(&str, &str); 8] = [
    ("pick up", "take"),
    ("put down", "drop"),
    ("get", "take"),
    ("grab", "take"),
    ("pick", "take"),
    ("examine", "look"),
    ("inspect", "look"),
    ("read", "look"),
];
/// Words before an object that add nothing to it.
const FILLERS: [&str; 5] = ["at ", "to ", "the ", "a ", "an "];
/// The commands that only ask, and change nothing.
const QUESTIONS: [&str; 4] = ["look", "inv", "help", "hint"];

#[derive(Clone, Copy, Debug)]
pub(in crate::device) struct Phrase<'a> {
    /// As typed, with a particle such as `up` beside it.
    pub(super) typed_verb: &'a str,
    pub(super) verb: &'a str,
    /// Empty if there is none.
    pub(super) object: &'a str,
}

impl<'a> Phrase<'a> {
    /// `command` must be in lower case, with single spaces.
    pub(in crate::device) fn of(command: &'a str) -> Self {
        let (first, rest) = command.split_once(' ').unwrap_or((command, ""));
        let with_synonym = |(typed_verb, verb): (&'a str, &'a str)| {
            let (head, particle) = typed_verb.split_once(' ').unwrap_or((typed_verb, ""));
            let object = match particle {
                _ if head != first => return None,
                "" => rest,
                _ => (rest.strip_prefix(particle).and_then(|rest| rest.strip_prefix(' ')))
                    .or_else(|| rest.strip_suffix(particle)?.strip_suffix(' '))?,
            };
            Some(Self { typed_verb, verb, object })
        };
        let plain = Self { typed_verb: first, verb: first, object: rest };
        let mut phrase = SYNONYMS.into_iter().find_map(with_synonym).unwrap_or(plain);
        for filler in FILLERS {
            phrase.object = phrase.object.strip_prefix(filler).unwrap_or(phrase.object);
        }
        phrase
    }

    pub(super) fn is_move(self) -> bool {
        MOVING_VERBS.contains(&self.verb)
    }

    pub(super) fn is_question(self) -> bool {
        QUESTIONS.contains(&self.verb)
    }
}

/// Two phrases are equal if they mean the same.
impl PartialEq for Phrase<'_> {
    fn eq(&self, other: &Self) -> bool {
        let meaning = |it: &Self| if it.is_move() { (it.object, "") } else { (it.verb, it.object) };
        meaning(self) == meaning(other)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn synonyms_particles_and_articles_are_taken_out() {
        for (command, verb, object) in [
            ("pick up the old rake", "take", "old rake"),
            ("pick it up", "take", "it"),
            ("pick upholstery", "take", "upholstery"),
            ("put the rake down", "drop", "rake"),
            ("put rake", "put", "rake"),
            ("look at a theatre", "look", "theatre"),
            ("examine", "look", ""),
            ("go to the door", "go", "door"),
        ] {
            let phrase = Phrase::of(command);
            assert_eq!((phrase.verb, phrase.object), (verb, object), "{command}");
        }
    }
}
