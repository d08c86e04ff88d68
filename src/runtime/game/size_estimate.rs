//! Estimates the memory that a save's body will need, before it is deserialised.
//!
//! The deserialiser allocates for a list's declared length, and a value of one byte can take hundreds
//! in memory, so a small forged file could otherwise use gigabytes.

use std::ops::Range;

use ciborium_ll::{Decoder, Header};

const MAX_VALUES: usize = 1 << 26;
/// Larger counts are refused, so that adding to one cannot overflow.
const LARGEST_NUMBER: u64 = 1 << 63;
const MAX_MACHINES: usize = 64;
/// What a body and the game built from it may take before the game is known to be valid.
const MAX_UNCHECKED_BYTES: usize = 400 << 20;
/// The field names of the lists of guest data. These may be huge, so a huge save is first validated
/// with them emptied.
const BULK: [&[u8]; 8] =
    [b"words", b"memory", b"pages", b"stack", b"input", b"queue", b"bytes", b"numbers"];
const EMPTY_LIST: u8 = 0x80;

#[derive(Default)]
pub(super) struct SizeEstimate {
    /// Roughly what the body and the game would take, apart from the bulk lists.
    bytes: usize,
    bulk_bytes: usize,
    bulk: Vec<Range<usize>>,
}

impl SizeEstimate {
    /// `None` for a body that no game would give.
    pub(super) fn of(body: &[u8]) -> Option<Self> {
        let mut estimate = Self::default();
        let (mut rest, mut last_text, mut seen) = (body, &[][..], 0);
        // `pending` counts the values yet to be read. In a bulk list, `bulk` holds its offset and
        // the value of `pending` at its end.
        let (mut pending, mut bulk) = (1_usize, None);
        while pending > 0 {
            let start = body.len() - rest.len();
            let header = Decoder::from(&mut rest).pull().ok()?;
            let key = std::mem::take(&mut last_text);
            let (inside, bytes) = match header {
                Header::Array(Some(length)) => {
                    if bulk.is_none() && length > SHORT_LIST && BULK.contains(&key) {
                        bulk = Some((start, pending - 1));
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
            pending = (pending - 1)
                .checked_add(inside)
                .filter(|&pending| pending <= MAX_VALUES.saturating_sub(seen))?;
            if let Header::Text(Some(length)) | Header::Bytes(Some(length)) = header {
                (last_text, rest) = rest.split_at_checked(length)?;
            }
            let size = bytes + (body.len() - rest.len() - start);
            *if bulk.is_some() { &mut estimate.bulk_bytes } else { &mut estimate.bytes } += size;
            if let Some((start, _)) = bulk.take_if(|(_, after)| pending == *after) {
                estimate.bulk.push(start..body.len() - rest.len());
                estimate.bytes += size_of::<Range<usize>>();
            }
        }
        (rest.is_empty() && estimate.bytes <= MAX_UNCHECKED_BYTES).then_some(estimate)
    }

    /// Whether the game must first be validated with its bulk lists emptied.
    pub(super) fn is_huge(&self) -> bool {
        self.bytes + self.bulk_bytes > MAX_UNCHECKED_BYTES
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
        b"machines" if length > MAX_MACHINES => return None,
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
        assert!(SizeEstimate::of(&body).is_some());
    }
}
