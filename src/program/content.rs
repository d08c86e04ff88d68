//! Tells a list of numbers from a Synacor binary, and reads and writes both.

use super::error::Cause;
use super::file::MAX_BYTES;
use super::{foreign, numbers, text};
use crate::vm::{Int, Kind};

const SYNACOR_WORDS: usize = 1 << 15;

/// The machine and the words of a file that is not source. `wanted` overrides the guess.
pub(super) fn read(bytes: &[u8], wanted: Option<Kind>) -> Result<(Kind, Vec<Int>), Cause> {
    if bytes.len() > MAX_BYTES {
        return Err(Cause::TooLarge);
    }
    if let Some(cause) = foreign::binary(bytes) {
        return Err(cause);
    }
    if let Some(text) = text::decode_lossy(bytes) {
        // When Synacor is asked for, what only might be text is given the benefit of the doubt.
        let meant_as_text = wanted != Some(Kind::Synacor) || text::is_certain(bytes);
        match numbers::parse(&text) {
            Ok(words) => return Ok((wanted.unwrap_or(Kind::Intcode), words)),
            Err(cause) if meant_as_text && is_readable(&text) => {
                return Err(foreign::text(&text).unwrap_or(cause));
            }
            Err(_) => {}
        }
    }
    match wanted {
        Some(Kind::Intcode) => Err(Cause::NotText),
        None if !starts_like_synacor(bytes) => Err(Cause::Unrecognised),
        _ => Ok((Kind::Synacor, synacor_words(bytes)?)),
    }
}

/// The text of a source file.
pub(super) fn source_text(bytes: &[u8]) -> Result<String, Cause> {
    match foreign::binary(bytes) {
        Some(cause) => Err(cause),
        None => text::decode_lossy(bytes).ok_or(Cause::NotText),
    }
}

pub(super) fn write(kind: Kind, words: &[Int]) -> Vec<u8> {
    match kind {
        Kind::Intcode => {
            let mut line = Vec::new();
            for word in words {
                line.extend(word.to_string().bytes().chain([b',']));
            }
            line.pop();
            line.push(b'\n');
            line
        }
        Kind::Synacor => {
            let words = words.iter().filter_map(Int::to_i64);
            words.flat_map(|word| (word as u16).to_le_bytes()).collect()
        }
    }
}

/// Whether a person could have written this. A Synacor binary also decodes as UTF-16, but its
/// opcodes come out as control characters and its registers as U+8000 to U+8007.
fn is_readable(text: &str) -> bool {
    let is_code = |c: char| {
        (c.is_ascii_control() && !matches!(c, '\t' | '\n' | '\x1b'))
            || ('\u{8000}'..='\u{8007}').contains(&c)
    };
    !text.chars().take(64).any(is_code)
}

/// The first word must be an opcode. Many formats start with zeros, so `halt` counts only alone.
fn starts_like_synacor(bytes: &[u8]) -> bool {
    matches!(bytes, [1..=21, 0, ..] | [0, 0])
}

fn synacor_words(bytes: &[u8]) -> Result<Vec<Int>, Cause> {
    match bytes.as_chunks() {
        (words, _) if words.len() > SYNACOR_WORDS => Err(Cause::TooManyWords(words.len())),
        (words, []) => Ok(words.iter().map(|&w| i64::from(u16::from_le_bytes(w)).into()).collect()),
        _ => Err(Cause::OddLength(bytes.len())),
    }
}
