//! Recognises the files that people open by mistake.

use std::collections::BTreeMap;

use serde::de::IgnoredAny;

use super::load_error::LoadCause;
use crate::asm::quoted;

const OPEN_THE_PROGRAM: &str = "open an Intcode text file or a Synacor binary instead";
pub(super) const UNPACK: &str = "unpack it, and open the program inside";
const SAVE_AS_TEXT: &str = "save the program as plain text";
const DOWNLOAD: &str = "log in, open your puzzle input itself, and save that as plain text";
const UNLOCK: &str = "run `git-crypt unlock` in its repository";
const PULL: &str = "run `git lfs pull` in its repository";
const LOG_IN: &str = "log in, and save your puzzle input again";
const NOT_RESUMED: &str = "Intcade resumes only its own saves, so open the program itself";
/// The advice for placeholder files, which are found in place of a puzzle input.
pub(super) const PLACEHOLDER_ADVICE: [&str; 3] = [UNLOCK, PULL, LOG_IN];

/// Each format's first bytes, with `?` for any byte, then its description and the advice.
const SIGNATURES: &[(&[u8], &str, &str)] = &[
    (b"\0GITCRYPT", "encrypted with git-crypt", UNLOCK),
    (b"version https://git-lfs", "a Git LFS pointer", PULL),
    (b"\x89PNG", "a PNG picture", OPEN_THE_PROGRAM),
    (b"\xff\xd8\xff", "a JPEG picture", OPEN_THE_PROGRAM),
    (b"GIF87a", "a GIF picture", OPEN_THE_PROGRAM),
    (b"GIF89a", "a GIF picture", OPEN_THE_PROGRAM),
    (b"RIFF????WEBP", "a WebP picture", OPEN_THE_PROGRAM),
    (b"????ftyphei", "a HEIC picture", OPEN_THE_PROGRAM),
    (b"????ftypmif1", "a HEIC picture", OPEN_THE_PROGRAM),
    (b"????ftypavif", "an AVIF picture", OPEN_THE_PROGRAM),
    (b"\x80?\x95", "a Python pickle, such as another VM's saved state", NOT_RESUMED),
    (b"\xac\xed\0\x05", "a Java object, such as another VM's saved state", NOT_RESUMED),
    (b"\x7fELF", "a native executable", OPEN_THE_PROGRAM),
    (b"%PDF-", "a PDF document", SAVE_AS_TEXT),
    (b"{\\rtf", "a rich text (RTF) document", SAVE_AS_TEXT),
    (b"PK\x03\x04", "a zip archive or an office document", UNPACK),
    (b"\x1f\x8b", "a gzip archive", UNPACK),
    (b"\xfd7zXZ", "an xz archive", UNPACK),
    (b"\x28\xb5\x2f\xfd", "a zstd archive", UNPACK),
    (b"7z\xbc\xaf", "a 7z archive", UNPACK),
    (b"Rar!\x1a", "a RAR archive", UNPACK),
];

/// What a file is, if its first bytes say so.
pub(super) fn binary(bytes: &[u8]) -> Option<LoadCause> {
    let fits = |start: &[u8]| {
        let is_alike = |(&wanted, &byte): (&u8, &u8)| wanted == byte || wanted == b'?';
        bytes.len() >= start.len() && start.iter().zip(bytes).all(is_alike)
    };
    let &(_, what, advice) = SIGNATURES.iter().find(|(start, ..)| fits(start))?;
    Some(LoadCause::Foreign { what, advice })
}

/// Recognises web pages and other VMs' saves, which may hold a list that must not be run.
pub(super) fn document(text: &str) -> Option<LoadCause> {
    let text = text.trim_start();
    let start = text[..text.floor_char_boundary(1024)].to_ascii_lowercase();
    let is_markup = |tag| start.starts_with('<') && start.contains(tag);
    let (what, advice) = if ["<!doctype html", "<html", "<body", "<pre"].into_iter().any(is_markup)
    {
        ("an HTML web page", DOWNLOAD)
    } else if start.contains("mime-version:") && start.contains("multipart/related") {
        ("a web page saved as MHTML", DOWNLOAD)
    } else if is_saved_state(text) {
        ("another VM's saved state", NOT_RESUMED)
    } else {
        return None;
    };
    Some(LoadCause::Foreign { what, advice })
}

/// Whether it is a JSON object with a key that is named after a register.
fn is_saved_state(text: &str) -> bool {
    const REGISTERS: &str = "pc ip ptr pointer instructionpointer programcounter rb relbase \
                             relativebase reg regs registers stack";
    let is_register = |key: &String| {
        let key = key.to_lowercase().replace(['_', '-', ' '], "");
        REGISTERS.split(' ').any(|name| name == key)
    };
    let object = serde_json::from_str::<BTreeMap<String, IgnoredAny>>(text);
    object.is_ok_and(|object| object.keys().any(is_register))
}

/// Diagnoses text that did not parse as a list of numbers.
pub(super) fn text(text: &str) -> Option<LoadCause> {
    let text = text.trim();
    let start = text[..text.floor_char_boundary(1024)].to_ascii_lowercase();
    let (what, advice) = if text.is_empty() {
        return Some(LoadCause::Empty);
    } else if start.contains("please log in") {
        ("the site's request to log in, not a program", LOG_IN)
    } else if is_path(text) {
        return Some(LoadCause::Link(quoted(text)));
    } else if is_source(text) {
        ("assembly source, by the look of it", "give it a name that ends in .ints or .syns")
    } else {
        return None;
    };
    Some(LoadCause::Foreign { what, advice })
}

fn is_path(text: &str) -> bool {
    let has_folder = text.contains(['/', '\\']) && !text.contains("//");
    let has_extension = text.ends_with(".txt") || text.ends_with(".bin");
    (has_folder || has_extension) && !text.contains([',', '\n', '#'])
}

fn is_source(text: &str) -> bool {
    const MNEMONICS: [&str; 6] = ["halt", "out", "jnz", "jz", "jmp", "include"];
    // A line such as `out = []` belongs to another language.
    let lines = text.lines().take(200).filter(|line| !line.contains('='));
    let mut first_words = lines.filter_map(|line| line.split_whitespace().next());
    first_words.any(|word| MNEMONICS.iter().any(|known| known.eq_ignore_ascii_case(word)))
}
