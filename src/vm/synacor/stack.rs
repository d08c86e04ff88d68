//! The stack, which grows until it and the memory together reach the limit.

use super::code::Memory;

const FIRST_SLOTS: usize = 256;

pub(super) struct Stack {
    /// The first `depth` are the stack. The rest are spare, so that a push is just a store.
    pub slots: Vec<u16>,
    pub depth: usize,
    /// In bytes.
    pub memory_limit: u64,
}

impl Stack {
    pub fn new(words: Vec<u16>, memory_limit: u64) -> Self {
        Self { depth: words.len(), slots: words, memory_limit }
    }

    pub fn words(&self) -> &[u16] {
        &self.slots[..self.depth]
    }

    #[inline]
    pub fn max_depth(&self) -> usize {
        let words = self.memory_limit.saturating_sub(size_of::<Memory>() as u64) / 2;
        usize::try_from(words).unwrap_or(usize::MAX)
    }

    /// The depth that pushes can reach before the stack must grow.
    #[inline]
    pub fn room(&self) -> usize {
        self.slots.len().min(self.max_depth())
    }

    /// Makes room for another push, unless that would pass the limit.
    pub fn grow(&mut self) -> bool {
        // Spare slots are added a few at a time: zeroing a huge stack at once would stall a slice.
        let slots = (self.depth + self.depth.clamp(FIRST_SLOTS, 1 << 16)).min(self.max_depth());
        if slots > self.depth {
            self.slots.resize(slots, 0);
        }
        slots > self.depth
    }
}

impl Clone for Stack {
    fn clone(&self) -> Self {
        Self::new(self.words().to_vec(), self.memory_limit)
    }
}

impl PartialEq for Stack {
    fn eq(&self, other: &Self) -> bool {
        self.words() == other.words()
    }
}

impl Eq for Stack {}
