//! Finds the codes in a game's output.

use std::ops::Range;

use serde::{Deserialize, Serialize};

const CODE_LENGTH: usize = 12;
const MAX_PASSWORD_LENGTH: usize = 24;
const KEYPAD: &str = " on the keypad";

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Code {
    /// The code as the game printed it.
    pub(crate) text: String,
    mirrored: bool,
    /// The wrong value of r7 from which a patched teleporter made it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) wrong_register: Option<u16>,
    /// A hint has given the unmirrored text. This is set only in a view.
    #[serde(skip)]
    pub(super) is_revealed: bool,
}

impl Code {
    pub(super) fn all_in(line: &str) -> impl Iterator<Item = Self> {
        spans(line).map(|span| Self {
            text: line[span].to_owned(),
            mirrored: line.contains("mirror"),
            ..Self::default()
        })
    }

    /// Whether the line gives day 25's password.
    pub(in crate::device) fn is_password_in(line: &str) -> bool {
        line.contains(KEYPAD) && spans(line).any(|span| is_password(line, &span))
    }

    /// [`Self::unmirrored`], once a hint has revealed it.
    pub(crate) fn revealed_text(&self) -> Option<String> {
        self.unmirrored().filter(|_| self.is_revealed)
    }

    /// The true text of a code that was seen in a mirror.
    pub(crate) fn unmirrored(&self) -> Option<String> {
        let flip = |letter| match letter {
            'p' => 'q',
            'q' => 'p',
            'b' => 'd',
            'd' => 'b',
            other => other,
        };
        self.mirrored.then(|| self.text.chars().rev().map(flip).collect())
    }

    pub(super) fn is_valid(&self) -> bool {
        self.text.len() <= MAX_PASSWORD_LENGTH
            && self.text.bytes().all(|byte| byte.is_ascii_alphanumeric())
    }
}

/// Where the codes in a line are, in bytes.
pub(crate) fn spans(line: &str) -> impl Iterator<Item = Range<usize>> {
    let words = line.as_bytes().split(|byte| !byte.is_ascii_alphanumeric() && byte.is_ascii());
    let spans = words.scan(0, |start, word| {
        let span = *start..*start + word.len();
        *start = span.end + 1;
        Some(span)
    });
    spans.filter(|span| is_scrambled(&line.as_bytes()[span.clone()]) || is_password(line, span))
}

/// Whether the word mixes cases, or letters and digits, as ordinary words do not.
fn is_scrambled(word: &[u8]) -> bool {
    let has = |kind: fn(&u8) -> bool| word.iter().any(kind);
    word.len() == CODE_LENGTH
        && word.is_ascii()
        && (word[1..].iter().any(u8::is_ascii_uppercase) && has(u8::is_ascii_lowercase)
            || has(u8::is_ascii_digit) && has(u8::is_ascii_alphabetic))
}

fn is_password(line: &str, span: &Range<usize>) -> bool {
    (1..=MAX_PASSWORD_LENGTH).contains(&span.len())
        && line[span.clone()].bytes().all(|byte| byte.is_ascii_digit())
        && line[..span.start].ends_with("typing ")
        && line[span.end..].starts_with(KEYPAD)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn found(line: &str) -> Vec<String> {
        Code::all_in(line).map(|code| code.text).collect()
    }

    #[test]
    fn long_words_and_numbers_are_not_codes() {
        assert_eq!(
            found("Conservatory HEADMISTRESS 123456789012 aBcDeFgHiJkLm éBcDeFgHiJk"),
            [""; 0]
        );
        assert_eq!(
            found("“ \"aBcDeFgHiJkL\", then abcdefghijk7."),
            ["aBcDeFgHiJkL", "abcdefghijk7"]
        );
    }

    #[test]
    fn a_number_is_a_code_only_where_it_is_for_the_keypad() {
        assert_eq!(found("Door 12 opens by typing 4096 on the keypad."), ["4096"]);
    }

    #[test]
    fn a_code_in_a_mirror_is_unmirrored() {
        let turned = |line| Code::all_in(line).next().unwrap().unmirrored();
        assert_eq!(turned("The mirror shows pbAAxxOOTTqd."), Some("bpTTOOxxAAdq".into()));
        assert_eq!(turned("The wall shows pbAAxxOOTTqd."), None);
    }
}
