//! Turns bytes into text, in the encodings that editors and shells save.

use super::load_error::{LoadCause, LoadError};
use crate::asm::normalize_lines;

/// Text with LF line ends and no byte-order mark, from UTF-8, UTF-16 or UTF-32.
///
/// The error names no file; [`LoadError::about`] adds one.
pub(crate) fn decode_text(bytes: &[u8]) -> Result<String, LoadError> {
    let checked = decode_lossy(bytes).ok_or(LoadCause::NotText).and_then(|text| {
        match text.split_once(char::REPLACEMENT_CHARACTER) {
            Some((before, _)) => Err(LoadCause::Encoding(before.matches('\n').count() + 1)),
            None => Ok(text),
        }
    });
    checked.map_err(|cause| LoadError::new("", cause))
}

/// Like [`decode_text`], but what cannot be decoded becomes U+FFFD, which does no harm in a
/// comment. `None` for binary data.
pub(crate) fn decode_lossy(bytes: &[u8]) -> Option<String> {
    let text = match bytes {
        [0xff, 0xfe, 0, 0, ..] => utf32(bytes, u32::from_le_bytes),
        [0, 0, 0xfe, 0xff, ..] => utf32(bytes, u32::from_be_bytes),
        // With no byte-order mark, UTF-16 is recognised by an ASCII character at the start.
        [0xff, 0xfe, ..] | [1..0x80, 0, ..] => utf16(bytes, u16::from_le_bytes),
        [0xfe, 0xff, ..] | [0, 1..0x80, ..] => utf16(bytes, u16::from_be_bytes),
        _ => String::from_utf8_lossy(bytes).into_owned(),
    };
    // DOS tools end a file with Ctrl-Z.
    let text = text.strip_suffix('\x1a').unwrap_or(&text);
    (!text.contains('\0')).then(|| normalize_lines(text).into_owned())
}

/// Whether `bytes` have a byte-order mark or are plain UTF-8, so that decoding took no guess.
pub(super) fn is_certain(bytes: &[u8]) -> bool {
    matches!(bytes, [0xff, 0xfe, ..] | [0xfe, 0xff, ..])
        || str::from_utf8(bytes).is_ok_and(|text| !text.contains('\0'))
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> String {
    let (units, rest) = bytes.as_chunks();
    collect(char::decode_utf16(units.iter().copied().map(unit)).map(Result::ok), rest)
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> String {
    let (units, rest) = bytes.as_chunks();
    collect(units.iter().copied().map(unit).map(char::from_u32), rest)
}

/// Decoded text, with U+FFFD for each invalid character and for the incomplete one in `rest`.
fn collect(characters: impl Iterator<Item = Option<char>>, rest: &[u8]) -> String {
    let broken_off = (!rest.is_empty()).then_some(None);
    characters.chain(broken_off).map(|c| c.unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
}
