//! Limits on the names and passages that are stored from a game's output.

/// In bytes.
pub(super) const MAX_NAME_LENGTH: usize = 80;
const MAX_PASSAGE_LENGTH: usize = 600;

pub(super) fn is_name(text: &str) -> bool {
    (1..=MAX_NAME_LENGTH).contains(&text.len()) && !text.contains(char::is_control)
}

pub(super) fn are_names(texts: &[String], most: usize) -> bool {
    texts.len() <= most && texts.iter().all(|text| is_name(text))
}

pub(super) fn is_passage(text: &str) -> bool {
    text.len() <= MAX_PASSAGE_LENGTH && !text.contains(char::is_control)
}

/// Whether the passage is within one character of the limit, and so was probably cut.
pub(super) fn is_truncated(passage: &str) -> bool {
    passage.len() + char::MAX.len_utf8() > MAX_PASSAGE_LENGTH
}

/// Adds as much of `more` as fits.
pub(super) fn extend_passage(passage: &mut String, more: &str) {
    let room = MAX_PASSAGE_LENGTH.saturating_sub(passage.len());
    passage.push_str(&more[..more.floor_char_boundary(room)]);
}
