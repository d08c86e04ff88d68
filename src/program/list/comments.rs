//! Removes the unambiguous comments: `#`, `//` and `/* */`.

use super::token::push_blanked;

/// Taking one of these for a comment would drop the rest of its row.
const SPREADSHEET_ERRORS: [&str; 6] = ["#N/A", "#VALUE!", "#REF!", "#DIV/0!", "#NUM!", "#NAME?"];

/// Removes comments, the language that a Markdown fence names, and a `\` that continues a string.
pub(super) fn without_comments(text: &str) -> String {
    let mut kept = String::with_capacity(text.len());
    let mut rest = text;
    // Searching again at each unclosed `/*` would take quadratic time.
    let last_block_end = text.rfind("*/").unwrap_or(0);
    while let Some(at) = rest.find(['#', '/', '`', '~', '\\']) {
        kept += &rest[..at];
        rest = &rest[at..];
        let (stays, goes) = match rest.as_bytes() {
            // The marks of a raw string, `r#"..."#`.
            [b'#', b'"', ..] if kept.ends_with('r') => (1, 0),
            _ if SPREADSHEET_ERRORS.iter().any(|error| rest.starts_with(error)) => (1, 0),
            [b'#', ..] | [b'/', b'/', ..] => (0, rest.find('\n').unwrap_or(rest.len())),
            [b'/', b'*', ..] if kept.len() + 2 <= last_block_end => {
                (0, rest[2..].find("*/").map_or(2, |end| end + 4))
            }
            [b'`', b'`', b'`', first, ..] | [b'~', b'~', b'~', first, ..]
                if first.is_ascii_alphabetic() =>
            {
                (3, rest[3..].bytes().take_while(u8::is_ascii_alphanumeric).count())
            }
            [b'\\', b'\n', ..] if kept.trim_end_matches(' ').ends_with([',', '"']) => (0, 1),
            _ => (1, 0),
        };
        kept += &rest[..stays];
        push_blanked(&mut kept, &rest[stays..stays + goes]);
        rest = &rest[stays + goes..];
    }
    kept + rest
}
