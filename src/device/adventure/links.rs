//! The words in an adventure's text that a player without a keyboard can act on.

use super::game_parser::GameParser;
use super::game_reply::LineRole;
use super::game_vocabulary::GameVocabulary;
use super::phrase::Phrase;
use crate::device::transcript::Transcript;
use crate::vm::Machine;

/// How many of the last lines are searched for things, and for verbs.
const MAX_LINES_FOR_THINGS: usize = 300;
const MAX_LINES_FOR_VERBS: usize = 5000;
const MAX_CANDIDATES: usize = 250;
const MAX_VERBS: usize = 6;
const SHORTEST_THING: usize = 3;
/// A game may know one as a name for a person, but most in the prose mean something else.
const PRONOUNS: [&str; 6] = ["you", "she", "her", "him", "his", "them"];
/// Every adventure is taken to have these.
const USUAL_VERBS: [&str; 4] = ["look", "take", "use", "drop"];

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Links {
    /// The words since the room's title that the game knows as things here, in lower case.
    pub(crate) things: Vec<String>,
    /// The verbs that the game has shown, besides the usual ones. Which of them would work on a
    /// thing is not looked into, since that would give puzzles away.
    pub(crate) verbs: Vec<String>,
}

impl Links {
    pub(in crate::device) fn find(
        names: GameVocabulary,
        transcript: &Transcript,
        machine: &Machine,
    ) -> Self {
        let parser = GameParser::new(machine);
        let mut verbs = distinct(possible_verbs(transcript));
        verbs.retain(|verb| !USUAL_VERBS.contains(&Phrase::of(verb).verb));
        // A word that is no verb for things gets one reply, whatever follows it.
        let item = names.items_in_reach().next();
        let is_verb = |verb: &String| item.is_some_and(|item| parser.knows_object(verb, item));
        let verbs = verbs.into_iter().filter(is_verb).take(MAX_VERBS).collect();
        let prose = prose_since_title(transcript);
        let words = prose.iter().flat_map(|line| words_in(line));
        let words = words.filter(|it| it.len() >= SHORTEST_THING && !PRONOUNS.contains(&&**it));
        let words = distinct(words);
        Self { things: parser.known_objects("look", words), verbs }
    }
}

fn words_in(text: &str) -> impl Iterator<Item = String> {
    text.split(|it: char| !it.is_alphabetic()).filter(|it| !it.is_empty()).map(str::to_lowercase)
}

fn distinct(words: impl IntoIterator<Item = String>) -> Vec<String> {
    let mut found = Vec::new();
    for word in words {
        if found.len() < MAX_CANDIDATES && !found.contains(&word) {
            found.push(word);
        }
    }
    found
}

fn prose_since_title(transcript: &Transcript) -> Vec<String> {
    let lines = transcript.numbers().rev().filter_map(|number| transcript.line(number));
    let lines = lines.take(MAX_LINES_FOR_THINGS).filter(|line| !line.has_typing());
    let since = lines.take_while(|line| !matches!(LineRole::of(&line.text), LineRole::Title(_)));
    let prose = since.filter(|line| LineRole::of(&line.text) == LineRole::Prose);
    let mut prose: Vec<String> = prose.map(|line| line.text.clone()).collect();
    prose.reverse();
    prose
}

/// The first word of each line of the help, and each word of a sentence that begins "You can".
fn possible_verbs(transcript: &Transcript) -> Vec<String> {
    let numbers = transcript.numbers();
    let recent = numbers.end.saturating_sub(MAX_LINES_FOR_VERBS as u64).max(numbers.start);
    let (mut words, mut is_help) = (Vec::new(), false);
    for line in (recent..numbers.end).filter_map(|number| transcript.line(number)) {
        if line.has_typing() {
            is_help = line.text.ends_with("help");
            continue;
        }
        words.extend(words_in(&line.text).next().filter(|_| is_help));
        for sentence in line.text.split("You can ").skip(1) {
            words.extend(sentence.split('.').take(1).flat_map(words_in));
        }
    }
    words
}
