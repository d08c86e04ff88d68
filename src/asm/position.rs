//! Points in a program whose addresses are not yet known.

/// A point in the program, as the number of words and of `ZERO` gaps before it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Position {
    pub words: u32,
    pub gaps: u32,
}

/// Converts positions to addresses, up to the last gap whose size is known.
#[derive(Default)]
pub(super) struct Addresses {
    /// For each gap, the number of zeros in it and in all those above.
    pub zeros: Vec<usize>,
}

impl Addresses {
    pub fn of(&self, position: Position) -> Option<usize> {
        let zeros = match position.gaps.checked_sub(1) {
            Some(gap) => *self.zeros.get(gap as usize)?,
            None => 0,
        };
        Some(position.words as usize + zeros)
    }
}
