//! The text that a scene gives the reader to draw.

use std::ops::Range;

use crate::device::transcript::{StyledLine, Transcript};
use crate::scene::Click;
use crate::scene::paint::{Colour, Face};

/// A transcript, and how a scene wants it shown.
pub(crate) struct Document<'a> {
    pub(crate) transcript: &'a Transcript,
    pub(crate) size: f32,
    /// The typeface for an adventure's prose, which is also rewrapped. With `None`, lines are laid
    /// out as on a terminal.
    pub(crate) prose: Option<Face>,
    /// The margin on each side of the text.
    pub(crate) margin: f32,
    /// Text that does not fill the view is aligned to the bottom, as on a roll of paper.
    pub(crate) aligns_to_bottom: bool,
    /// A reply too long for the view is scrolled to this line, instead of to its end.
    pub(crate) reply_start: Option<u64>,
    /// Returns the highlights of a line, given its number. It is called for each line in or near
    /// the view.
    pub(crate) highlights: &'a dyn Fn(u64, &StyledLine) -> Vec<Highlight>,
}

impl<'a> Document<'a> {
    pub(crate) fn plain(transcript: &'a Transcript, size: f32) -> Self {
        let highlights = &|_, _: &StyledLine| Vec::new();
        Self {
            transcript,
            size,
            prose: None,
            margin: 0.0,
            aligns_to_bottom: false,
            reply_start: None,
            highlights,
        }
    }
}

/// A styled and possibly clickable part of a line.
#[derive(Clone, Debug)]
pub(crate) struct Highlight {
    /// Counted in characters.
    pub(crate) columns: Range<usize>,
    pub(crate) colour: Colour,
    pub(crate) bold: bool,
    /// A code is always monospaced, so that `l`, `I` and `1` look different.
    pub(crate) is_code: bool,
    pub(crate) click: Option<Click>,
}
