//! The limits on what is kept of a game's words.

/// In bytes.
pub(super) const LONGEST_NAME: usize = 80;
const LONGEST_PASSAGE: usize = 600;

pub(super) fn is_name(text: &str) -> bool {
    (1..=LONGEST_NAME).contains(&text.len()) && !text.contains(char::is_control)
}

pub(super) fn are_names(texts: &[String], most: usize) -> bool {
    texts.len() <= most && texts.iter().all(|text| is_name(text))
}

pub(super) fn is_passage(text: &str) -> bool {
    text.len() <= LONGEST_PASSAGE && !text.contains(char::is_control)
}

/// Whether it fills its room, short of a character, and so has most likely lost its end.
pub(super) fn is_cut_short(passage: &str) -> bool {
    passage.len() + char::MAX.len_utf8() > LONGEST_PASSAGE
}

/// Adds as much of `more` as fits.
pub(super) fn extend_passage(passage: &mut String, more: &str) {
    let room = LONGEST_PASSAGE.saturating_sub(passage.len());
    passage.push_str(&more[..more.floor_char_boundary(room)]);
}
