//! Detects from its text alone that a file is an Intcode puzzle input, even a damaged one.

const FEWEST_NUMBERS: usize = 40;
const MIN_TYPICAL_WORDS: usize = 8;
/// Instructions with modes, which are common in the puzzles and in no other list of numbers.
const TYPICAL: [&str; 16] = [
    "1001", "1002", "1005", "1006", "1007", "1008", "1101", "1102", "1105", "1106", "1201", "2105",
    "2106", "21101", "21102", "21201",
];

pub(crate) fn looks_like_an_input(text: &str) -> bool {
    let others = text.chars().filter(|c| !matches!(c, '0'..='9' | ',' | '-' | ' ' | '\n')).count();
    let words = || text.split([',', '\n']).map(str::trim).filter(|word| !word.is_empty());
    // Day 2 has no modes, but most of its instructions write to their own last word.
    let is_typical = |&(at, word): &(usize, &str)| {
        TYPICAL.contains(&word) || at % 4 == 3 && word.parse() == Ok(at)
    };
    let (count, typical) = (words().count(), words().enumerate().filter(is_typical).count());
    10 * others < text.len()
        && text.matches(',').count() >= FEWEST_NUMBERS
        && typical >= MIN_TYPICAL_WORDS.max(count / 50)
}
