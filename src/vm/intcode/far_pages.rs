//! The pages that lie beyond dense memory.

use std::borrow::Cow;
use std::collections::BTreeMap;

/// The cells in a page.
pub(super) const PAGE: u64 = 256;
/// 2^64 over the golden ratio, which spreads a run of pages evenly.
pub(super) const HASH_MULTIPLIER: u64 = 0x9e37_79b9_7f4a_7c15;

#[derive(Clone, Default)]
pub(super) struct FarPages {
    /// Where in `cells` each page starts, by its number.
    offsets: BTreeMap<u64, usize>,
    cells: Vec<i64>,
    /// The offsets of pages that dense memory has taken over.
    free_offsets: Vec<usize>,
    index: PageIndex,
}

/// An open-addressing hash table of the offsets, simple enough for native code to search. Probing
/// runs from slot `page * HASH_MULTIPLIER >> shift` up to the page or a vacant slot. Native code
/// relies on the last slot being vacant, and on every offset starting a whole page of cells.
///
/// A page that moves into dense memory keeps its slot, since it is never looked up again.
#[derive(Clone)]
pub(super) struct PageIndex {
    pub slots: Cow<'static, [PageSlot]>,
    pub shift: u32,
    /// Whether every page has a slot.
    pub complete: bool,
    /// How many more pages may be inserted before the index is rebuilt.
    room: usize,
}

#[derive(Clone, Copy)]
#[repr(C)]
pub(super) struct PageSlot {
    pub page: u64,
    pub offset: usize,
}

impl PageSlot {
    pub const VACANT: Self = Self { page: u64::MAX, offset: 0 };

    #[inline(always)]
    fn is_vacant(self) -> bool {
        self.page == Self::VACANT.page
    }
}

impl FarPages {
    pub fn pages(&self) -> usize {
        self.offsets.len()
    }

    /// Each page's first address and cells, in ascending order.
    pub fn iter(&self) -> impl Iterator<Item = (u64, &[i64])> {
        let cells = |offset| &self.cells[offset..][..PAGE as usize];
        self.offsets.iter().map(move |(page, &offset)| (page * PAGE, cells(offset)))
    }

    pub fn has(&self, address: u64) -> bool {
        self.offset(address / PAGE).is_some()
    }

    #[inline]
    pub fn read(&self, address: u64) -> i64 {
        self.offset(address / PAGE).map_or(0, |offset| self.cells[offset + offset_in_page(address)])
    }

    /// Adds the cell's page if it is new.
    pub fn cell_mut(&mut self, address: u64) -> &mut i64 {
        let offset = self.offset(address / PAGE).unwrap_or_else(|| self.add(address / PAGE));
        &mut self.cells[offset + offset_in_page(address)]
    }

    /// Like [`read`](Self::read), but `None` if the index alone cannot answer.
    #[inline(always)]
    pub fn indexed_read(&self, address: u64) -> Option<i64> {
        match self.index.search(address / PAGE) {
            Some(offset) => self.cells.get(offset + offset_in_page(address)).copied(),
            None => self.index.complete.then_some(0),
        }
    }

    /// The cells from `address` to the end of its page, if that is in the index.
    #[inline(always)]
    pub fn indexed_cells(&mut self, address: u64) -> Option<&mut [i64]> {
        let offset = self.index.search(address / PAGE)?;
        self.cells.get_mut(offset + offset_in_page(address)..offset + PAGE as usize)
    }

    /// The storage of all pages, and the index into it.
    #[cfg(native)]
    pub fn parts_mut(&mut self) -> (&mut [i64], &PageIndex) {
        (&mut self.cells, &self.index)
    }

    /// Moves the pages that `dense` now covers into it.
    pub fn move_into(&mut self, dense: &mut [i64]) {
        let pages = dense.len() as u64 / PAGE;
        while let Some(entry) = self.offsets.first_entry().filter(|entry| *entry.key() < pages) {
            let (page, offset) = entry.remove_entry();
            let cells = &mut self.cells[offset..][..PAGE as usize];
            cells.swap_with_slice(&mut dense[(page * PAGE) as usize..][..PAGE as usize]);
            self.free_offsets.push(offset);
        }
        if self.offsets.is_empty() {
            *self = Self::default();
        }
    }

    #[inline]
    fn offset(&self, page: u64) -> Option<usize> {
        match self.index.search(page) {
            None if !self.index.complete => self.offsets.get(&page).copied(),
            found => found,
        }
    }

    fn add(&mut self, page: u64) -> usize {
        let offset = self.free_offsets.pop().unwrap_or_else(|| {
            self.cells.resize(self.cells.len() + PAGE as usize, 0);
            self.cells.len() - PAGE as usize
        });
        self.offsets.insert(page, offset);
        if self.index.room > 0 {
            self.index.insert(page, offset);
        } else {
            self.index = PageIndex::with_room_for(self.pages());
            for (&page, &offset) in &self.offsets {
                self.index.insert(page, offset);
            }
        }
        offset
    }
}

impl PageIndex {
    const SLOTS_PER_PAGE: usize = 3;
    /// A page is left out of the index if it would make a longer run of taken slots, so that no
    /// choice of addresses makes a search slow. Random addresses hardly ever cause this.
    const MAX_CLUSTER: usize = 24;

    fn with_room_for(pages: usize) -> Self {
        let bits = (Self::SLOTS_PER_PAGE * pages).ilog2() + 2;
        let slots = vec![PageSlot::VACANT; (1 << bits) + Self::MAX_CLUSTER].into();
        Self {
            slots,
            shift: u64::BITS - bits,
            complete: true,
            room: (1 << bits) / Self::SLOTS_PER_PAGE,
        }
    }

    #[inline(always)]
    fn first_slot(&self, page: u64) -> usize {
        (page.wrapping_mul(HASH_MULTIPLIER) >> self.shift) as usize
    }

    #[inline(always)]
    fn search(&self, page: u64) -> Option<usize> {
        let mut at = self.first_slot(page);
        loop {
            let slot = self.slots.get(at)?;
            if slot.page == page {
                return Some(slot.offset);
            }
            std::hint::cold_path();
            if slot.is_vacant() {
                return None;
            }
            at += 1;
        }
    }

    fn insert(&mut self, page: u64, offset: usize) {
        let first = self.first_slot(page);
        let slots = self.slots.to_mut();
        let is_taken = |slot: &&PageSlot| !slot.is_vacant();
        let at = first + slots[first..].iter().take_while(is_taken).count();
        let before = slots[..at].iter().rev().take_while(is_taken).count();
        let after = slots[at + 1..].iter().take_while(is_taken).count();
        if before + after < Self::MAX_CLUSTER {
            slots[at] = PageSlot { page, offset };
        } else {
            self.complete = false;
        }
        self.room -= 1;
    }
}

impl Default for PageIndex {
    fn default() -> Self {
        let slots = Cow::Borrowed(&[PageSlot::VACANT; 2][..]);
        Self { slots, shift: u64::BITS - 1, complete: true, room: 0 }
    }
}

#[inline(always)]
fn offset_in_page(address: u64) -> usize {
    (address % PAGE) as usize
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pages_that_collide_in_the_index_keep_their_cells() {
        // The multiples of a Fibonacci number all hash to the same slot.
        let addresses = || (1..100).map(|n| n * 1_836_311_903 * PAGE + 5);
        let mut far = FarPages::default();
        addresses().for_each(|address| *far.cell_mut(address) = address as i64);
        assert!(addresses().any(|address| far.indexed_read(address).is_none()));
        assert!(addresses().all(|address| far.read(address) == address as i64));
    }

    #[test]
    fn the_storage_of_a_page_moved_into_dense_memory_is_zero_when_reused() {
        let (mut far, mut dense) = (FarPages::default(), [0; 2 * PAGE as usize]);
        (*far.cell_mut(PAGE + 1), *far.cell_mut(5 * PAGE)) = (7, 8);
        far.move_into(&mut dense);
        *far.cell_mut(9 * PAGE) = 9;
        assert_eq!((dense[PAGE as usize + 1], far.read(9 * PAGE + 1)), (7, 0));
        assert_eq!((far.pages(), far.cells.len() as u64), (2, 2 * PAGE));
    }
}
