//! All of a program's native code at one time. An image never changes, so clones of a machine share
//! it.

#![expect(unsafe_code)]

use std::collections::BTreeSet;
use std::marker::PhantomData;

use super::guest::Guest;
use super::native_frame::{NO_JUMP, NativeFrame, NativeRun};
use super::native_function::{NativeFunction, Trampoline};
use super::region::Region;

pub(in crate::vm) struct CodeImage<G> {
    trampoline: &'static Trampoline,
    /// Keeps the code that `entries` points into mapped.
    #[cfg_attr(not(test), expect(dead_code))]
    functions: Vec<NativeFunction>,
    /// The address of the function for each guest address, or 0. The system does not commit the
    /// pages of this table that stay zero.
    entries: Vec<usize>,
    /// The addresses of the compiled instructions, sorted.
    sites: Vec<u64>,
    constants: Vec<(u64, i64)>,
    folded: Vec<bool>,
    fixed_end: u64,
    any_big: bool,
    guest: PhantomData<fn(G)>,
}

impl<G: Guest> CodeImage<G> {
    /// # Safety
    ///
    /// Each function must have been built from its region with `G::Lowering`. Each region must have
    /// been planned with `G::describe`, from instructions that `G::length` accepts.
    pub(super) unsafe fn link(
        trampoline: &'static Trampoline,
        regions: &[(Region, NativeFunction)],
        fixed_end: u64,
        any_big: bool,
    ) -> Self {
        assert!(regions.iter().all(|(region, _)| region.fixed_end() <= fixed_end));
        let ops = || regions.iter().flat_map(|(region, _)| region.ops.values());
        let end = ops().map(|op| op.next() as usize).max().unwrap_or(0);
        let (mut entries, mut folded) = (vec![0; end], vec![false; end]);
        for (region, function) in regions {
            entries[region.entry as usize] = function.address().expose_provenance();
        }
        let mut sites: Vec<_> = ops().map(|op| op.at).collect();
        sites.sort_unstable();
        let mut constants: Vec<_> = ops().flat_map(|op| op.constants()).collect();
        constants.sort_unstable();
        constants.dedup();
        for &(cell, _) in &constants {
            folded[cell as usize] = true;
        }
        let functions = regions.iter().map(|(_, function)| function.clone()).collect();
        Self {
            trampoline,
            functions,
            entries,
            sites,
            constants,
            folded,
            fixed_end,
            any_big,
            guest: PhantomData,
        }
    }

    pub(super) fn contains_any(&self, addresses: &BTreeSet<u64>) -> bool {
        addresses.iter().any(|address| self.sites.binary_search(address).is_ok())
    }

    /// The folded cells, with their values.
    pub fn constants(&self) -> &[(u64, i64)] {
        &self.constants
    }

    /// By address, whether a cell is folded. Cells past the end of the table are not.
    pub fn folded(&self) -> &[bool] {
        &self.folded
    }

    pub(super) fn is_folded(&self, cell: u64) -> bool {
        usize::try_from(cell).is_ok_and(|cell| self.folded.get(cell) == Some(&true))
    }

    /// The code accesses cells below this with no bounds check, so dense memory must be at least
    /// this long.
    pub fn fixed_end(&self) -> u64 {
        self.fixed_end
    }

    /// Whether the code checks for cells that stand for big values.
    pub fn handles_big(&self) -> bool {
        self.any_big
    }

    #[cfg(test)]
    pub(super) fn regions(&self) -> usize {
        self.functions.len()
    }

    /// Runs at most `fuel` instructions. `None` if no function starts at the guest's program counter,
    /// or if the guest cannot run this image in its present state.
    #[inline]
    pub(super) fn run(&self, guest: &mut G, fuel: u64) -> Option<NativeRun> {
        let pc = usize::try_from(guest.pc()).ok()?;
        let entry = self.entries.get(pc).copied().filter(|&entry| entry != 0)?;
        let context = guest.enter_native(self)?;
        let (entries, entry_count) = (self.entries.as_ptr(), self.entries.len() as u64);
        let mut frame = NativeFrame { fuel, jump: NO_JUMP, entries, entry_count, context };
        // SAFETY: `entry` and the frame's table point into `functions`, which `link` requires to be
        // built with `G::Lowering`. The guest has just made the context for this image, and is not
        // used again until the call returns.
        let exit = unsafe { self.trampoline.call(&mut frame, entry) };
        let (pc, uncounted, reason) = exit.unpack();
        let steps = (fuel - frame.fuel).wrapping_add_signed(uncounted);
        let jump = (frame.jump != NO_JUMP).then_some(frame.jump.into());
        let run = NativeRun { pc, steps, reason, jump };
        guest.leave_native(&frame.context, &run);
        Some(run)
    }
}
