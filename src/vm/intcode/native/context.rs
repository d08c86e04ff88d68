//! An Intcode machine as native code sees it.

use crate::vm::intcode::Intcode;
use crate::vm::intcode::far_pages::PageSlot;
use crate::vm::intcode::memory::Memory;
use crate::vm::native::CodeImage;

#[repr(C)]
pub(in crate::vm) struct IntcodeContext {
    pub base: i64,
    pub dense: *mut i64,
    pub extent: u64,
    pub fixed_end: u64,
    /// The number of cells from `fixed_end` to `extent`.
    pub above_fixed: u64,
    pub folded: *const bool,
    pub folded_length: u64,
    pub far: *mut i64,
    pub(super) slots: *const PageSlot,
    pub shift: u64,
    /// A zero to read for any page that is not in the index. It is null if the index is incomplete.
    pub zero_cell: *const i64,
}

impl IntcodeContext {
    /// `None` if memory is too short for the image, or has big values that the image does not
    /// handle.
    #[inline]
    pub(super) fn new(base: i64, memory: &mut Memory, image: &CodeImage<Intcode>) -> Option<Self> {
        if memory.any_big() && !image.handles_big() {
            return None;
        }
        let extent = memory.extent();
        let (dense, far) = memory.cells_mut();
        let (far, index) = far.parts_mut();
        Some(Self {
            base,
            dense: dense.as_mut_ptr(),
            extent,
            fixed_end: image.fixed_end(),
            above_fixed: extent.checked_sub(image.fixed_end())?,
            folded: image.folded().as_ptr(),
            folded_length: image.folded().len() as u64,
            far: far.as_mut_ptr(),
            slots: index.slots.as_ptr(),
            shift: index.shift.into(),
            zero_cell: if index.complete { &0 } else { std::ptr::null() },
        })
    }
}
