//! An Intcode machine as native code sees it.

use std::marker::PhantomData;

use crate::vm::intcode::far::Slot;
use crate::vm::intcode::memory::Memory;
use crate::vm::native::Image;

#[repr(C)]
pub(super) struct State<'a> {
    pub base: i64,
    pub dense: *mut i64,
    pub extent: u64,
    pub floor: u64,
    /// The cells from the floor to the extent.
    pub above_floor: u64,
    pub baked: *const bool,
    pub baked_length: u64,
    pub far: *mut i64,
    pub slots: *const Slot,
    pub shift: u64,
    /// The cell that stands for any in a page with no slot. It is null if such a page may exist.
    pub blank: *const i64,
    borrowed: PhantomData<(&'a mut Memory, &'a Image)>,
}

impl<'a> State<'a> {
    /// `None` if the image assumes what is not so.
    #[inline]
    pub fn new(base: i64, memory: &'a mut Memory, image: &'a Image) -> Option<Self> {
        if memory.any_big() && !image.minds_big() {
            return None;
        }
        let extent = memory.extent();
        let (dense, far) = memory.cells_mut();
        let (far, index) = far.parts_mut();
        Some(Self {
            base,
            dense: dense.as_mut_ptr(),
            extent,
            floor: image.floor(),
            above_floor: extent.checked_sub(image.floor())?,
            baked: image.baked().as_ptr(),
            baked_length: image.baked().len() as u64,
            far: far.as_mut_ptr(),
            slots: index.slots.as_ptr(),
            shift: index.shift.into(),
            blank: if index.complete { &0 } else { std::ptr::null() },
            borrowed: PhantomData,
        })
    }
}
