//! What the native back end needs of an instruction set.

use super::code_image::CodeImage;
use super::execution_profile::{InstructionInfo, InstructionWords, Sample};
use super::native_frame::NativeRun;
use super::region_planner::MemoryShape;
use super::region_translator::Lowering;
use crate::vm::slice::Processor;

/// # Safety
///
/// Take any region that was planned with [`describe`](Self::describe) from instructions that
/// [`length`](Self::length) accepts, in an image for which [`enter_native`](Self::enter_native) has
/// returned a context. The code that `Lowering` builds for that region must not trap, and must only
/// access that context and memory that is valid through its pointers. The pointers must stay valid
/// until the guest is next used or the image is dropped.
#[expect(unsafe_code)]
pub(in crate::vm) unsafe trait Guest: Processor + Sized + 'static {
    type Lowering: Lowering;
    /// The registers, and pointers to memory, as native code reads them. It must be `repr(C)`, with an
    /// alignment of 8 at most.
    type Context;

    /// The length in words of an instruction. `None` if it is invalid or is never compiled.
    fn length(words: &InstructionWords) -> Option<u64>;

    /// `folded` says which of the words will be compiled in as constants.
    fn describe(words: &InstructionWords, folded: [bool; 4]) -> InstructionInfo;

    /// Describes the instruction at the program counter.
    fn sample(&self) -> Sample;

    fn shape(&self) -> MemoryShape;

    /// The cell at `address`, if it is in the contiguous low memory that native code indexes
    /// directly.
    fn word(&self, address: u64) -> Option<i64>;

    /// Whether native code could not run now, so that compiling would be wasted.
    fn needs_single_steps(&mut self) -> bool {
        false
    }

    /// Called before an image first runs, once its constants have been checked against memory.
    fn install(&mut self, _image: &CodeImage<Self>) {}

    /// Makes the context for one run of `image`. `None` if the image's assumptions do not hold now.
    fn enter_native(&mut self, image: &CodeImage<Self>) -> Option<Self::Context>;

    /// Copies the registers back after the run.
    fn leave_native(&mut self, context: &Self::Context, run: &NativeRun);
}
