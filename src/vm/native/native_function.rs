//! Executable memory, and calls into it. This is the only `unsafe` code in the machines.

#![allow(unsafe_code)]

use std::sync::Arc;
use std::{mem, slice};

use region::{Allocation, Protection};
use wasmtime_internal_jit_icache_coherence as instruction_cache;

use super::native_frame::{NativeFrame, PackedExit};

/// Each function starts on a line of the host's cache.
const ALIGNMENT: usize = 64;

/// Pages that can be run, and are never written again.
struct ExecutablePages(Allocation);

// SAFETY: the allocation is owned and never changes, and any thread may free it. It lacks these
// traits only because it holds a raw pointer.
unsafe impl Send for ExecutablePages {}
unsafe impl Sync for ExecutablePages {}

impl ExecutablePages {
    /// They are writable first and executable afterwards, and never both. `None` if the system refuses.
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

/// Machine code. Its memory is freed with the last function that was loaded beside it.
#[derive(Clone)]
pub(super) struct NativeFunction {
    pages: Arc<ExecutablePages>,
    start: usize,
}

impl NativeFunction {
    /// Takes the machine code that the builder made. `None` if the system refuses.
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

    /// It is valid while this value lives.
    pub fn address(&self) -> *const u8 {
        self.pages.0.as_ptr::<u8>().wrapping_add(self.start)
    }
}

/// The one function that Rust calls. The others are in a convention that only Cranelift has.
pub(super) struct Trampoline {
    call: Signature,
    _function: NativeFunction,
}

type Signature = unsafe extern "C" fn(frame: *mut (), function: usize) -> PackedExit;

impl Trampoline {
    /// Takes the machine code of [`trampoline`](super::builder::trampoline).
    pub fn load(code: Vec<u8>) -> Option<Self> {
        let function = NativeFunction::load(&[code])?.pop()?;
        // SAFETY: a function with this signature starts there, and `_function` keeps it mapped.
        // There is no other way to make a function from bytes.
        let call = unsafe { mem::transmute::<*const u8, Signature>(function.address()) };
        Some(Self { call, _function: function })
    }

    /// Only for an image, with its own entries in the frame and one of them as `function`.
    #[inline(always)]
    pub fn enter<S>(&self, frame: &mut NativeFrame<S>, function: usize) -> PackedExit {
        // SAFETY: the image keeps its functions mapped. It only ever reaches copies of the machine
        // that it was made from, so `S` is the state that they were lowered for. They call only one
        // another, cannot trap, and touch only the frame and the slices that it borrows. They check
        // each computed address against the lengths, and the guest has checked that the fixed ones,
        // which are below the image's floor, are in range.
        unsafe { (self.call)(std::ptr::from_mut(frame).cast(), function) }
    }
}
