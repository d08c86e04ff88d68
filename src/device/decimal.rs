//! Whole numbers as text, both ways.

use serde_json::Value;

use super::bus::Bus;
use crate::asm::quoted;
use crate::vm::Int;

/// A value and a newline. A huge one takes long to convert, which counts against the slice.
pub(super) fn decimal_line(value: &Int, bus: &mut Bus) -> String {
    const WORK_PER_DIGIT: u64 = 50;
    let line = format!("{value}\n");
    bus.spend(WORK_PER_DIGIT * line.len() as u64);
    line
}

/// Reads whole numbers separated by commas or white space.
pub(crate) fn parse(line: &str) -> Result<Vec<Int>, String> {
    let number =
        |word: &str| word.parse().map_err(|_| format!("{} is not a whole number", quoted(word)));
    let words = line.split(|c: char| c == ',' || c == '\u{feff}' || c.is_whitespace());
    words.filter(|word| !word.is_empty()).map(number).collect()
}

/// A value as a message or a gauge shows it: a very long one is described, not spelt out.
pub(crate) fn brief(value: &Int) -> String {
    value.unwieldy_bits().map_or_else(|| value.to_string(), |bits| format!("a {bits}-bit number"))
}

/// A number where every JSON reader holds it exactly, and a decimal string past that.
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
