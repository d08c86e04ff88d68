//! Recognises the files that people open by mistake.

use super::error::Cause;
use crate::asm::quoted;

const OPEN_THE_PROGRAM: &str = "open an Intcode text file or a Synacor binary instead";
pub(super) const UNPACK: &str = "unpack it, and open the program inside";
const SAVE_AS_TEXT: &str = "save the program as plain text";
const DOWNLOAD: &str = "log in, open your puzzle input itself, and save that as plain text";

/// How a file starts, what that makes it, and what to do.
const SIGNATURES: &[(&[u8], &str, &str)] = &[
    (b"\0GITCRYPT", "encrypted with git-crypt", "run `git-crypt unlock` in its repository"),
    (b"version https://git-lfs", "a Git LFS pointer", "run `git lfs pull` in its repository"),
    (b"\x89PNG", "a PNG picture", OPEN_THE_PROGRAM),
    (b"\xff\xd8\xff", "a JPEG picture", OPEN_THE_PROGRAM),
    (b"GIF87a", "a GIF picture", OPEN_THE_PROGRAM),
    (b"GIF89a", "a GIF picture", OPEN_THE_PROGRAM),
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
pub(super) fn binary(bytes: &[u8]) -> Option<Cause> {
    let &(_, what, advice) = SIGNATURES.iter().find(|(start, ..)| bytes.starts_with(start))?;
    Some(Cause::Foreign { what, advice })
}

/// Recognises what a browser saves in place of an input. Its scripts may well hold a list.
pub(super) fn web_page(text: &str) -> Option<Cause> {
    let text = text.trim_start();
    let start = text[..text.floor_char_boundary(1024)].to_ascii_lowercase();
    let is_markup = |tag| start.starts_with('<') && start.contains(tag);
    let is_page = ["<!doctype html", "<html", "<body", "<pre"].into_iter().any(is_markup);
    is_page.then_some(Cause::Foreign { what: "an HTML web page", advice: DOWNLOAD })
}

/// What some text that is not a list of numbers is instead.
pub(super) fn text(text: &str) -> Option<Cause> {
    let text = text.trim();
    let start = text[..text.floor_char_boundary(1024)].to_ascii_lowercase();
    let (what, advice) = if text.is_empty() {
        return Some(Cause::Empty);
    } else if start.contains("please log in") {
        ("the site's request to log in, not a program", DOWNLOAD)
    } else if is_path(text) {
        return Some(Cause::Link(quoted(text)));
    } else if is_source(text) {
        ("assembly source, by the look of it", "give it a name that ends in .ints or .syns")
    } else {
        return None;
    };
    Some(Cause::Foreign { what, advice })
}

fn is_path(text: &str) -> bool {
    let has_folder = text.contains(['/', '\\']) && !text.contains("//");
    let has_extension = text.ends_with(".txt") || text.ends_with(".bin");
    (has_folder || has_extension) && !text.contains([',', '\n', '#'])
}

fn is_source(text: &str) -> bool {
    const GIVEAWAYS: [&str; 6] = ["halt", "out", "jnz", "jz", "jmp", "include"];
    // `out = []` is some other language.
    let lines = text.lines().take(200).filter(|line| !line.contains('='));
    let mut first_words = lines.filter_map(|line| line.split_whitespace().next());
    first_words.any(|word| GIVEAWAYS.iter().any(|known| known.eq_ignore_ascii_case(word)))
}
