//! What a scene asks the reader to show.

use std::ops::Range;

use crate::device::transcript::{Line, Transcript};
use crate::scene::Click;
use crate::scene::paint::{Colour, Face};

/// A transcript, and how a scene wants it shown.
pub(crate) struct Page<'a> {
    pub(crate) transcript: &'a Transcript,
    pub(crate) size: f32,
    /// The face for an adventure's prose, which is also rewrapped. With none, lines stand as on a
    /// terminal.
    pub(crate) prose: Option<Face>,
    /// Left clear on each side of the text.
    pub(crate) margin: f32,
    /// Short text stands at the bottom, as on a roll of paper.
    pub(crate) rises: bool,
    /// A reply too long for the view is shown from this line, not by its end.
    pub(crate) reply_start: Option<u64>,
    /// Called for each line in or near the view, with its number.
    pub(crate) marks: &'a dyn Fn(u64, &Line) -> Vec<Mark>,
}

impl<'a> Page<'a> {
    pub(crate) fn plain(transcript: &'a Transcript, size: f32) -> Self {
        let marks = &|_, _: &Line| Vec::new();
        Self { transcript, size, prose: None, margin: 0.0, rises: false, reply_start: None, marks }
    }
}

/// Part of a line that means something to the scene.
#[derive(Clone, Debug)]
pub(crate) struct Mark {
    /// Counted in characters.
    pub(crate) columns: Range<usize>,
    pub(crate) colour: Colour,
    pub(crate) bold: bool,
    /// It is read letter by letter, so `l`, `I` and `1` must differ: it is always monospaced.
    pub(crate) is_code: bool,
    pub(crate) click: Option<Click>,
}
