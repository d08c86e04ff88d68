//! Captions that tell apart rooms with the same name, taken from their text.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::device::adventure::Map;

const MAX_WORDS: usize = 3;
/// Stop words, which could be in any room's text.
const STOP_WORDS: &str = "a about above ago all along also an and are as at be because been before but \
    by can could feel find for from had has have here if in into is it its like long looks may might \
    more must no not of on once or out quite see seem seems so some somewhat stand standing than that the \
    there these this through to up very was were what where which while with would you your yourself";
/// A caption with one of these could be mistaken for the room's position on the map.
const DIRECTIONS: [&str; 6] = ["north", "south", "east", "west", "left", "right"];

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Caption {
    /// The quoted numbers or symbols in the room's text, which are likely to be a puzzle.
    Signs(Vec<String>),
    Words(String),
}

/// A caption for each room that has signs, or that mentions a thing which no other room of its name
/// does.
pub(super) fn captions(map: &Map) -> Vec<Option<Caption>> {
    let stop_words: FxHashSet<&str> = STOP_WORDS.split_whitespace().collect();
    let texts: Vec<String> = map.rooms().iter().map(|room| room.text().to_lowercase()).collect();
    let mut name_counts: FxHashMap<&str, usize> = FxHashMap::default();
    for room in map.rooms() {
        *name_counts.entry(&room.name).or_default() += 1;
    }
    let clauses: Vec<Vec<Clause>> = (map.rooms().iter().zip(&texts))
        .map(
            |(room, text)| {
                if name_counts[&*room.name] > 1 { split_at_punctuation(text) } else { Vec::new() }
            },
        )
        .collect();
    // Maps a room name and a run of words to the one room that has both, or to `None` if several
    // do.
    let mut owners: FxHashMap<(&str, &[&str]), Option<usize>> = FxHashMap::default();
    for (index, (room, clauses)) in map.rooms().iter().zip(&clauses).enumerate() {
        let runs = |length| clauses.iter().flat_map(move |clause| clause.words.windows(length));
        for run in (1..=MAX_WORDS).flat_map(runs) {
            let owner = owners.entry((&room.name, run)).or_insert(Some(index));
            owner.take_if(|owner| *owner != index);
        }
    }
    let names: FxHashSet<String> = name_counts.keys().map(|name| name.to_lowercase()).collect();
    let caption = |(index, clauses): (usize, &Vec<Clause>)| {
        let room = &map.rooms()[index];
        let (mut signs, name) = (room.signs(), room.name.to_lowercase());
        if !signs.is_empty() {
            signs.truncate(MAX_WORDS);
            return Some(Caption::Signs(signs));
        }
        let mut noun_phrases = clauses.iter().flat_map(|clause| clause.noun_phrases(&stop_words));
        let unique = noun_phrases.find(|&phrase| {
            let is_a_name =
                phrase.iter().all(|word| name.contains(word)) || names.contains(&phrase.join(" "));
            owners[&(&*room.name, phrase)].is_some() && !is_a_name
        })?;
        room.nickname.is_empty().then(|| Caption::Words(unique.join(" ")))
    };
    clauses.iter().enumerate().map(caption).collect()
}

struct Clause<'a> {
    words: Vec<&'a str>,
    ends_in_comma: bool,
}

fn split_at_punctuation(text: &str) -> Vec<Clause<'_>> {
    const STOPS: [char; 9] = ['.', ',', ';', ':', '!', '?', '"', '(', ')'];
    (text.split_inclusive(STOPS))
        .map(|part| Clause {
            words: part.trim_end_matches(STOPS).split_whitespace().collect(),
            ends_in_comma: part.ends_with(','),
        })
        .collect()
}

impl Clause<'_> {
    /// The runs of words that are very likely to be noun phrases.
    fn noun_phrases(&self, stop_words: &FxHashSet<&str>) -> Vec<&[&str]> {
        let (mut noun_phrases, mut start) = (Vec::new(), 0);
        for run in self.words.chunk_by(|a, b| stop_words.contains(a) == stop_words.contains(b)) {
            let before = &self.words[..start];
            start += run.len();
            let is_last = start == self.words.len();
            // A noun at the start of a clause is skipped, since its run would include the verb.
            let is_introduced = match before {
                [.., _, "a" | "an"] => true,
                [.., "in" | "at" | "once", "the"] => run.len() > 1,
                [.., "a" | "an", _, "of"] => is_last && run.len() > 1,
                _ => false,
            };
            let is_ambiguous = match run {
                // As in "a narrow, winding path" and "a little wider".
                [_] => is_last && self.ends_in_comma,
                ["little", more] if more.ends_with("er") => true,
                [.., last] => ["ing", "ed", "ly"].iter().any(|ending| last.ends_with(ending)),
                [] => true,
            };
            let points = |word: &&str| DIRECTIONS.iter().any(|way| word.starts_with(way));
            if is_introduced && !is_ambiguous && run.len() <= MAX_WORDS && !run.iter().any(points) {
                noun_phrases.push(run);
            }
        }
        noun_phrases
    }
}
