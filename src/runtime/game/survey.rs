//! Looks over a save's body before anything is built from it.
//!
//! A reader makes room for a list on the strength of its stated length, and a value of one byte can
//! take hundreds in memory, so a small forged file could otherwise use gigabytes.

use std::ops::Range;

use ciborium_ll::{Decoder, Header};

const MOST_VALUES: usize = 1 << 26;
/// From here, no count can be counted on to an overflow.
const LARGEST_NUMBER: u64 = 1 << 63;
const MOST_MACHINES: usize = 64;
/// What a body and the game built from it may take before the game is known to be valid.
const MOST_UNCHECKED_BYTES: usize = 400 << 20;
/// Lists of guest data, which may be vast, and without which a game is still valid.
const BULK: [&[u8]; 8] =
    [b"words", b"memory", b"pages", b"stack", b"input", b"queue", b"bytes", b"numbers"];
const EMPTY_LIST: u8 = 0x80;

#[derive(Default)]
pub(super) struct Survey {
    /// Roughly what the body and the game would take, apart from the bulk lists.
    bytes: usize,
    bulk_bytes: usize,
    bulk: Vec<Range<usize>>,
}

impl Survey {
    /// `None` for a body that no game would give.
    pub(super) fn of(body: &[u8]) -> Option<Self> {
        let mut survey = Self::default();
        let (mut rest, mut last_text, mut seen) = (body, &[][..], 0);
        // How many values are still owed; and in a bulk list, its start and what is owed after it.
        let (mut owed, mut bulk) = (1_usize, None);
        while owed > 0 {
            let start = body.len() - rest.len();
            let header = Decoder::from(&mut rest).pull().ok()?;
            let key = std::mem::take(&mut last_text);
            let (inside, bytes) = match header {
                Header::Array(Some(length)) => {
                    if bulk.is_none() && length > SHORT_LIST && BULK.contains(&key) {
                        bulk = Some((start, owed - 1));
                    }
                    (length, length.checked_mul(item_size(key, length)?)?)
                }
                Header::Map(Some(length)) => (length.checked_mul(2)?, 64),
                Header::Text(Some(length)) | Header::Bytes(Some(length)) => (0, length),
                Header::Positive(..=LARGEST_NUMBER) | Header::Negative(_) => (0, 0),
                Header::Simple(_) | Header::Float(_) if bulk.is_none() => (0, 0),
                _ => return None,
            };
            seen += 1;
            owed = (owed - 1)
                .checked_add(inside)
                .filter(|&owed| owed <= MOST_VALUES.saturating_sub(seen))?;
            if let Header::Text(Some(length)) | Header::Bytes(Some(length)) = header {
                (last_text, rest) = rest.split_at_checked(length)?;
            }
            let size = bytes + (body.len() - rest.len() - start);
            *if bulk.is_some() { &mut survey.bulk_bytes } else { &mut survey.bytes } += size;
            if let Some((start, _)) = bulk.take_if(|(_, after)| owed == *after) {
                survey.bulk.push(start..body.len() - rest.len());
                survey.bytes += size_of::<Range<usize>>();
            }
        }
        (rest.is_empty() && survey.bytes <= MOST_UNCHECKED_BYTES).then_some(survey)
    }

    /// Whether the game must be shown to be valid without its bulk before it is read whole.
    pub(super) fn is_vast(&self) -> bool {
        self.bytes + self.bulk_bytes > MOST_UNCHECKED_BYTES
    }

    /// Empties the bulk lists.
    pub(super) fn leave_out_bulk(&self, mut body: Vec<u8>) -> Vec<u8> {
        let (mut read, mut written) = (0, 0);
        for list in &self.bulk {
            body[list.start] = EMPTY_LIST;
            body.copy_within(read..=list.start, written);
            (read, written) = (list.end, written + list.start + 1 - read);
        }
        body.drain(written..read);
        body.shrink_to_fit();
        body
    }
}

/// The longest list that is stored in place, such as a row of a grid.
const SHORT_LIST: usize = 16;

/// Roughly the room that an item of the list under `key` takes.
fn item_size(key: &[u8], length: usize) -> Option<usize> {
    Some(match key {
        b"machines" if length > MOST_MACHINES => return None,
        b"rooms" | b"hindsight" => 512,
        _ if length <= SHORT_LIST => 2,
        _ => 32,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_peripheral_may_store_a_float() {
        let mut body = Vec::new();
        ciborium::into_writer(&(0.1_f32, 0.1_f64), &mut body).unwrap();
        assert!(Survey::of(&body).is_some());
    }
}
