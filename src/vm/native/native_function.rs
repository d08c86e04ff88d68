//! Executable memory, and calls into it.

#![expect(unsafe_code)]

use std::sync::Arc;
use std::{mem, slice};

use region::{Allocation, Protection};
use wasmtime_internal_jit_icache_coherence as instruction_cache;

use super::native_frame::{NativeFrame, PackedExit};

/// Each function starts on a cache line.
const ALIGNMENT: usize = 64;

/// Pages that can be run, and are never written again.
struct ExecutablePages(Allocation);

// SAFETY: the allocation is owned and never changes, and any thread may free it. It lacks these
// traits only because it holds a raw pointer.
unsafe impl Send for ExecutablePages {}
// SAFETY: a shared reference only gives out the address of memory that is never written.
unsafe impl Sync for ExecutablePages {}

impl ExecutablePages {
    /// The pages are never writable and executable at once. `None` if the system refuses.
    fn new(code: &[u8]) -> Option<Self> {
        let mut pages = region::alloc(code.len(), Protection::READ_WRITE).ok()?;
        let (start, length) = (pages.as_mut_ptr::<u8>(), pages.len());
        // SAFETY: each call covers exactly the new allocation, which nothing else refers to.
        unsafe {
            slice::from_raw_parts_mut(start, length)[..code.len()].copy_from_slice(code);
            // ARM needs this, and the flush below, before new code runs.
            instruction_cache::clear_cache(start.cast(), length).ok()?;
            region::protect(start, length, Protection::READ_EXECUTE).ok()?;
        }
        instruction_cache::pipeline_flush_mt().ok()?;
        Some(Self(pages))
    }
}

/// Machine code in executable memory. Functions loaded together share pages, and the last frees
/// them.
#[derive(Clone)]
pub(super) struct NativeFunction {
    pages: Arc<ExecutablePages>,
    start: usize,
}

impl NativeFunction {
    /// Copies each function's code into one new mapping. `None` if the system refuses.
    pub fn load(codes: &[Vec<u8>]) -> Option<Vec<Self>> {
        let (mut joined, mut starts) = (vec![], vec![]);
        for code in codes {
            joined.resize(joined.len().next_multiple_of(ALIGNMENT), 0);
            starts.push(joined.len());
            joined.extend_from_slice(code);
        }
        let pages = Arc::new(ExecutablePages::new(&joined)?);
        Some(starts.into_iter().map(|start| Self { pages: Arc::clone(&pages), start }).collect())
    }

    /// The address is valid while this value lives.
    pub fn address(&self) -> *const u8 {
        self.pages.0.as_ptr::<u8>().wrapping_add(self.start)
    }
}

/// Calls a region's function from Rust, which lacks Cranelift's tail-call convention.
pub(super) struct Trampoline {
    entry: TrampolineFn,
    _function: NativeFunction,
}

type TrampolineFn = unsafe extern "C" fn(frame: *mut (), function: usize) -> PackedExit;

impl Trampoline {
    /// `None` if the system refuses executable memory.
    ///
    /// # Safety
    ///
    /// `code` must be [`trampoline`](super::builder::trampoline), compiled for the host in its C
    /// calling convention.
    pub unsafe fn load(code: Vec<u8>) -> Option<Self> {
        let function = NativeFunction::load(&[code])?.pop()?;
        // SAFETY: the caller guarantees that the code has this signature. `_function` keeps it mapped.
        let entry = unsafe { mem::transmute::<*const u8, TrampolineFn>(function.address()) };
        Some(Self { entry, _function: function })
    }

    /// # Safety
    ///
    /// `function` and each nonzero entry of the frame's table must be the address of a region's
    /// function that stays mapped during the call. The frame's context must be valid for all of them,
    /// as [`Guest`](super::Guest) describes.
    #[inline(always)]
    pub unsafe fn call<C>(&self, frame: &mut NativeFrame<C>, function: usize) -> PackedExit {
        // SAFETY: the trampoline only calls `function` with `frame`, and the caller guarantees both.
        unsafe { (self.entry)(std::ptr::from_mut(frame).cast(), function) }
    }
}
