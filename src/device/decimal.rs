//! Parses and formats whole numbers.

use serde_json::Value;

use super::bus::Bus;
use crate::asm::quoted;
use crate::vm::Int;

/// Formats a value and a newline. The time that a huge value takes counts against the slice.
pub(super) fn decimal_line(value: &Int, bus: &mut Bus) -> String {
    const WORK_PER_DIGIT: u64 = 50;
    let line = format!("{value}\n");
    bus.add_work(WORK_PER_DIGIT * line.len() as u64);
    line
}

/// Reads whole numbers separated by commas or white space.
pub(crate) fn parse(line: &str) -> Result<Vec<Int>, String> {
    let number =
        |word: &str| word.parse().map_err(|_| format!("{} is not a whole number", quoted(word)));
    let words = line.split(|c: char| c == ',' || c == '\u{feff}' || c.is_whitespace());
    words.filter(|word| !word.is_empty()).map(number).collect()
}

/// Formats a value for a message or a readout. A very long one is given as its size in bits.
pub(crate) fn brief(value: &Int) -> String {
    value.bits_if_huge().map_or_else(|| value.to_string(), |bits| format!("a {bits}-bit number"))
}

/// A JSON number if every JSON reader can hold the value exactly, and otherwise a decimal string.
pub(crate) fn json_integer(value: &Int) -> Value {
    match value.to_i64() {
        Some(small) if small.unsigned_abs() <= 1 << 53 => small.into(),
        _ => value.to_string().into(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_split_at_commas_and_spaces() {
        assert_eq!(parse(" 1, -2\t3,"), Ok([1, -2, 3].map(Int::from).to_vec()));
    }

    #[test]
    fn a_stray_word_is_named() {
        assert_eq!(parse("1 two"), Err("`two` is not a whole number".into()));
    }

    #[test]
    fn integers_past_2_to_the_53_become_strings() {
        assert_eq!(json_integer(&Int::from(1 << 53)), 9_007_199_254_740_992_i64);
        assert_eq!(json_integer(&Int::from(-(1 << 53) - 1)), "-9007199254740993");
    }
}
