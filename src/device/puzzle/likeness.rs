//! Tells by its looks alone that text is an Intcode puzzle input, or is what is left of one.

const FEWEST_NUMBERS: usize = 40;
const FEWEST_SIGNS: usize = 8;
/// Instructions with modes, which are common in the puzzles and in no other list of numbers.
const TYPICAL: [&str; 16] = [
    "1001", "1002", "1005", "1006", "1007", "1008", "1101", "1102", "1105", "1106", "1201", "2105",
    "2106", "21101", "21102", "21201",
];

pub(crate) fn looks_like_an_input(text: &str) -> bool {
    let others = text.chars().filter(|c| !matches!(c, '0'..='9' | ',' | '-' | ' ' | '\n')).count();
    let words = || text.split([',', '\n']).map(str::trim).filter(|word| !word.is_empty());
    // Day 2 has no modes, but most of its instructions write to their own last word.
    let is_sign = |&(at, word): &(usize, &str)| {
        TYPICAL.contains(&word) || at % 4 == 3 && word.parse() == Ok(at)
    };
    let (count, signs) = (words().count(), words().enumerate().filter(is_sign).count());
    10 * others < text.len()
        && text.matches(',').count() >= FEWEST_NUMBERS
        && signs >= FEWEST_SIGNS.max(count / 50)
}
