//! The stack, which grows until it and the memory together reach the limit.

use super::instruction::Ram;

const MIN_GROWTH: usize = 256;
/// Zeroing the spare slots of a huge stack all at once would stall a slice.
const MAX_GROWTH: usize = 1 << 16;

pub(super) struct Stack {
    /// The first `depth` are the stack. The rest are spare, so that a push is just a store.
    slots: Vec<u16>,
    depth: usize,
    /// In bytes.
    memory_limit: u64,
    max_depth: usize,
}

impl Stack {
    pub fn new(words: Vec<u16>, memory_limit: u64) -> Self {
        let mut stack = Self { depth: words.len(), slots: words, memory_limit, max_depth: 0 };
        stack.set_memory_limit(memory_limit);
        stack
    }

    pub fn words(&self) -> &[u16] {
        &self.slots[..self.depth]
    }

    #[inline]
    pub fn depth(&self) -> usize {
        self.depth
    }

    pub fn memory_limit(&self) -> u64 {
        self.memory_limit
    }

    pub fn set_memory_limit(&mut self, bytes: u64) {
        self.memory_limit = bytes;
        let words = bytes.saturating_sub(size_of::<Ram>() as u64) / 2;
        self.max_depth = usize::try_from(words).unwrap_or(usize::MAX);
    }

    /// The depth that the limit allows. A stack that is deeper already can only shrink.
    #[inline]
    pub fn max_depth(&self) -> usize {
        self.max_depth
    }

    /// `None` if the stack must [`grow`](Self::grow) first.
    #[inline(always)]
    pub fn push(&mut self, word: u16) -> Option<()> {
        let depth = self.depth;
        *self.slots.get_mut(depth).filter(|_| depth < self.max_depth)? = word;
        self.depth = depth + 1;
        Some(())
    }

    #[inline(always)]
    pub fn top(&self) -> Option<u16> {
        self.slots.get(self.depth.wrapping_sub(1)).copied()
    }

    #[inline(always)]
    pub fn pop(&mut self) -> Option<u16> {
        let top = self.top()?;
        self.depth -= 1;
        Some(top)
    }

    /// The stack and the spare slots after it.
    #[cfg(native)]
    pub fn slots_mut(&mut self) -> &mut [u16] {
        &mut self.slots
    }

    /// Must be called after pushing or popping through [`slots_mut`](Self::slots_mut).
    #[cfg(native)]
    pub fn set_depth(&mut self, depth: usize) {
        // Native code reads the slot below the depth without a bounds check.
        assert!(depth <= self.slots.len());
        self.depth = depth;
    }

    /// Makes room for another push, unless that would pass the limit.
    pub fn grow(&mut self) -> bool {
        let slots = (self.depth + self.depth.clamp(MIN_GROWTH, MAX_GROWTH)).min(self.max_depth);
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
