//! A transcript as a save holds it.

use std::sync::Arc;

use imbl::Vector;
use serde::{Deserialize, Serialize};

use super::{Decoder, LONGEST_LINE, MAX_LINES, Style, StyledLine, Transcript};

#[derive(Serialize, Deserialize)]
pub(super) struct SavedTranscript {
    lines: Vector<Arc<StyledLine>>,
    row: usize,
    column: usize,
    screen_top: Option<usize>,
    dropped: u64,
    pen: Style,
    /// The start of an escape or of a character.
    unfinished: Decoder,
}

impl From<Transcript> for SavedTranscript {
    fn from(transcript: Transcript) -> Self {
        let Transcript { mut lines, draft, row, column, screen_top, dropped, pen, decoder, .. } =
            transcript;
        lines.set(row, Arc::new(StyledLine::from_cells(&draft, false)));
        Self { lines, row, column, screen_top, dropped, pen, unfinished: decoder }
    }
}

impl TryFrom<SavedTranscript> for Transcript {
    type Error = &'static str;

    fn try_from(saved: SavedTranscript) -> Result<Self, Self::Error> {
        if !saved.is_valid() {
            return Err("a transcript does not agree with itself");
        }
        let SavedTranscript { mut lines, row, column, screen_top, dropped, pen, unfinished } =
            saved;
        let footprint: usize = lines.iter().map(|line| line.footprint()).sum();
        let open = lines.set(row, Arc::default());
        let (draft, bytes) = (open.cells().collect(), footprint - open.footprint());
        Ok(Self { lines, draft, row, column, screen_top, dropped, bytes, pen, decoder: unfinished })
    }
}

impl SavedTranscript {
    fn is_valid(&self) -> bool {
        let is_valid_text =
            |text: &str| text.chars().count() <= LONGEST_LINE && !text.contains(char::is_control);
        self.row < self.lines.len()
            && self.lines.len() <= MAX_LINES + 1
            && self.screen_top.is_none_or(|top| top <= self.row)
            && self.column <= LONGEST_LINE
            && self.dropped < u64::MAX / 2
            && self.lines.iter().all(|line| is_valid_text(&line.text))
    }
}
