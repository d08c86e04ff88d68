//! Tells a list of numbers from a Synacor binary, and reads and writes both.

use super::archive::Format;
use super::error::{Cause, MAX_BYTES};
use super::{foreign, list, text};
use crate::asm::quoted;
use crate::vm::{Int, Kind, SYNACOR_WORDS};

pub(super) struct Content {
    pub kind: Kind,
    pub words: Vec<Int>,
    /// The words stood among source code or prose.
    is_excerpt: bool,
}

/// Reads a file that is not source. `wanted` overrides the guess at the machine.
pub(super) fn read(bytes: &[u8], wanted: Option<Kind>) -> Result<Content, Cause> {
    match Format::of(bytes) {
        _ if bytes.len() > MAX_BYTES => Err(Cause::TooLarge),
        Some(format) => read_archive(format, bytes, wanted),
        None => read_plain(bytes, wanted),
    }
}

/// The one program in an archive. A list that a manual beside it quotes is not a second one.
fn read_archive(format: Format, bytes: &[u8], wanted: Option<Kind>) -> Result<Content, Cause> {
    let (mut programs, mut refusals) = (Vec::new(), Vec::new());
    format.each_file(bytes, &mut |name, bytes| {
        // Asking for Synacor makes a program of any binary, so it must not pick the file.
        match read_plain(bytes, None) {
            Ok(content) if !content.is_excerpt && programs.len() < 2 => {
                programs.push((quoted(name), bytes.to_vec()));
            }
            Err(cause) if refusals.len() < 2 => {
                refusals.push(format!(" ({}: {cause})", quoted(name)))
            }
            _ => {}
        }
    })?;
    match (&programs[..], &refusals[..]) {
        ([(_, bytes)], _) => read_plain(bytes, wanted),
        ([(first, _), (second, _), ..], _) => {
            Err(Cause::SeveralInside(first.clone(), second.clone()))
        }
        ([], [only]) => Err(Cause::NoProgramInside(only.clone())),
        ([], _) => Err(Cause::NoProgramInside(String::new())),
    }
}

fn read_plain(bytes: &[u8], wanted: Option<Kind>) -> Result<Content, Cause> {
    if let Some(cause) = foreign::binary(bytes) {
        return Err(cause);
    }
    if let Some(text) = text::decode_lossy(bytes) {
        // When Synacor is asked for, what only might be text is given the benefit of the doubt.
        let meant_as_text = wanted != Some(Kind::Synacor) || text::is_certain(bytes);
        let is_text = meant_as_text && is_readable(&text);
        // The strings in a Synacor binary may hold a list too.
        let is_binary = starts_like_synacor(bytes) && !is_readable(&text);
        match foreign::web_page(&text).map_or_else(|| list::parse(&text), Err) {
            Ok(list::List { words, is_excerpt }) if is_text || !(is_excerpt || is_binary) => {
                return Ok(Content { kind: wanted.unwrap_or(Kind::Intcode), words, is_excerpt });
            }
            Err(cause) if is_text => return Err(foreign::text(&text).unwrap_or(cause)),
            _ => {}
        }
    }
    match wanted {
        Some(Kind::Intcode) => Err(Cause::NotText),
        None if !starts_like_synacor(bytes) => Err(Cause::Unrecognised),
        _ => Ok(Content { kind: Kind::Synacor, words: synacor_words(bytes)?, is_excerpt: false }),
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
