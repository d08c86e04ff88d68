//! Unbounded memory of unbounded integers, laid out so that the usual cell is a bare `i64`.

use std::iter;
use std::ops::Range;

use rustc_hash::FxHashMap;

use super::far_pages::{FarPages, PAGE};
use crate::vm::error::Cause;
use crate::vm::int::Int;
use crate::vm::machine_state::PageState;

pub(super) const MAX_ADDRESS: u64 = i64::MAX as u64;

/// A write below this address extends the dense memory: programs put stacks at round numbers.
const ALWAYS_DENSE: u64 = 1 << 20;
/// A write within this many cells of dense memory's end also extends it, which keeps upward scans
/// fast.
const MAX_DENSE_GAP: u64 = 1 << 13;

// The sizes that count toward the limit. They are fixed, so a program faults alike on every
// platform.
const CELL_BYTES: u64 = 8;
const PAGE_BYTES: u64 = PAGE * CELL_BYTES + 32;
const BIG_ENTRY_BYTES: u64 = 96;

#[derive(Clone)]
pub(super) struct Memory {
    /// The cells from address 0 up, in whole pages.
    dense: Vec<i64>,
    far: FarPages,
    /// The values that do not fit an `i64`, by address.
    big: FxHashMap<u64, Int>,
    big_bytes: u64,
    pub limit: u64,
    /// Whether far pages may be written other than through [`write`](Self::write).
    pub far_is_fast: bool,
}

impl Memory {
    pub fn new(words: &[Int], limit: u64) -> Self {
        let dense = vec![0; words.len().next_multiple_of(PAGE as usize)];
        let (far, big) = Default::default();
        let mut memory = Self { dense, far, big, big_bytes: 0, limit, far_is_fast: true };
        memory.fill(0, words);
        memory
    }

    pub fn restore(cells: &[Int], pages: &[PageState], limit: u64) -> Result<Self, Cause> {
        let mut memory = Self::new(cells, limit);
        let mut free = memory.extent();
        for &PageState { start, ref cells } in pages {
            let whole = start.is_multiple_of(PAGE) && cells.len() as u64 == PAGE;
            if !whole || !(free..=MAX_ADDRESS).contains(&start) {
                return Err(Cause::Damaged("a page of memory is out of place"));
            }
            memory.fill(start, cells);
            free = start + PAGE;
        }
        Ok(memory)
    }

    pub fn save(&self) -> (Vec<Int>, Vec<PageState>) {
        let cells = |start, count| (start..start + count).map(|at| self.read(at)).collect();
        let pages =
            self.far.iter().map(|(start, _)| PageState { start, cells: cells(start, PAGE) });
        (cells(0, self.extent()), pages.collect())
    }

    pub fn extent(&self) -> u64 {
        self.dense.len() as u64
    }

    /// The bytes that count toward the limit.
    pub fn used(&self) -> u64 {
        self.extent() * CELL_BYTES + self.far.pages() as u64 * PAGE_BYTES + self.big_bytes
    }

    #[cfg(native)]
    pub fn dense(&self) -> &[i64] {
        &self.dense
    }

    /// Whether any cell stands for a big value.
    #[inline]
    pub fn any_big(&self) -> bool {
        !self.big.is_empty()
    }

    /// A cell that may stand for a big value must only be changed through [`write`](Self::write).
    #[inline]
    pub fn cells_mut(&mut self) -> (&mut [i64], &mut FarPages) {
        (&mut self.dense, &mut self.far)
    }

    #[inline]
    pub fn read(&self, address: u64) -> Int {
        let cell = if address < self.extent() {
            self.dense[address as usize]
        } else {
            self.far.read(address)
        };
        self.value(address, cell)
    }

    /// Changes nothing on error. The address must be at most [`MAX_ADDRESS`].
    pub fn write(&mut self, address: u64, value: Int) -> Result<(), Cause> {
        let dense = usize::try_from(address).ok().and_then(|index| self.dense.get_mut(index));
        if let (Some(cell), Some(small)) = (dense, value.to_i64())
            && !is_clamped(*cell)
        {
            *cell = small;
            return Ok(());
        }
        let added = big_bytes(&value).saturating_sub(self.big.get(&address).map_or(0, big_bytes));
        let room = self.limit.saturating_sub(self.used()).checked_sub(added);
        let room = room.ok_or(Cause::MemoryLimit(self.limit))?;
        // The layout counts toward the limit, so it must not depend on which path wrote a far page.
        if address >= self.extent() && !(self.far_is_fast && self.far.has(address)) {
            let end = (address + 1).next_multiple_of(PAGE);
            let near = address < ALWAYS_DENSE.max(self.extent() + MAX_DENSE_GAP);
            if near && (end - self.extent()) * CELL_BYTES <= room {
                self.dense.resize(end as usize, 0);
                self.far.move_into(&mut self.dense);
            } else if room < PAGE_BYTES && !self.far.has(address) {
                return Err(Cause::MemoryLimit(self.limit));
            }
        }
        self.store(address, value);
        Ok(())
    }

    pub fn far_pages(&self) -> Vec<Range<u64>> {
        self.far.iter().map(|(start, _)| start..start + PAGE).collect()
    }

    fn nonzero_cells(&self) -> impl Iterator<Item = (u64, Int)> {
        iter::once((0, &self.dense[..]))
            .chain(self.far.iter())
            .flat_map(|(start, cells)| (start..).zip(cells))
            .filter(|&(_, &cell)| cell != 0)
            .map(|(address, &cell)| (address, self.value(address, cell)))
    }

    #[inline]
    fn value(&self, address: u64, cell: i64) -> Int {
        let big = if is_clamped(cell) { self.big.get(&address) } else { None };
        big.cloned().unwrap_or(cell.into())
    }

    fn fill(&mut self, start: u64, values: &[Int]) {
        for (address, value) in (start..).zip(values) {
            self.store(address, value.clone());
        }
    }

    fn store(&mut self, address: u64, value: Int) {
        let cell = if address < self.extent() {
            &mut self.dense[address as usize]
        } else {
            self.far.cell_mut(address)
        };
        let was_big = is_clamped(*cell);
        *cell = value.clamped();
        self.big_bytes += big_bytes(&value);
        let old = match value.to_i64() {
            None => self.big.insert(address, value),
            Some(_) if was_big => self.big.remove(&address),
            Some(_) => None,
        };
        self.big_bytes -= old.as_ref().map_or(0, big_bytes);
    }
}

impl PartialEq for Memory {
    fn eq(&self, other: &Self) -> bool {
        self.nonzero_cells().eq(other.nonzero_cells())
    }
}

/// Whether a cell is `i64::MIN` or `i64::MAX`. It then stands for a big value of that sign if the
/// side table has one, and for itself otherwise. Either way, it compares correctly with an
/// unclamped cell.
#[inline(always)]
pub(super) fn is_clamped(cell: i64) -> bool {
    cell == i64::MIN || cell == i64::MAX
}

fn big_bytes(value: &Int) -> u64 {
    match value.limbs() {
        0 => 0,
        limbs => BIG_ENTRY_BYTES + limbs * 8,
    }
}
