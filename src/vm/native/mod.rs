//! The back end that compiles hot code to the host's own instructions, with Cranelift.
//!
//! It names neither machine: each implements [`Guest`]. The parts, in the order in which they act:
//!
//! - [`Jit`] alternates between the interpreter, native code, and single steps that it records in an
//!   [`execution_profile`].
//! - The [`code_cache`], which clones of a machine share, passes the profile to the [`compiler`] and
//!   runs that on a thread.
//! - The [`region_planner`] divides the hot code into [`Region`]s, and the [`region_translator`] turns
//!   each into a [`native_function`]. They are published together as a [`CodeImage`].
//! - The `Jit` checks that the image matches its machine's memory, and runs it.
//!
//! Native code never faults, reads input, prints or allocates. It *bails out* before such an
//! instruction with nothing changed, and the processor's general path runs it.
//!
//! A word of guest code is *folded* if it is compiled in as a constant. A write to a folded word
//! invalidates the image. A *site* is an instruction that has been profiled.

mod backend;
mod builder;
mod code_cache;
mod code_image;
mod compiler;
mod execution_profile;
mod fallback;
mod guest;
mod jit;
mod native_frame;
mod native_function;
mod region;
mod region_planner;
mod region_translator;

pub(super) use builder::Builder;
pub(super) use code_image::CodeImage;
pub(super) use execution_profile::{
    Addressing, InstructionInfo, InstructionWords, JumpKind, Sample,
};
pub(super) use guest::Guest;
pub(super) use jit::Jit;
pub(super) use native_frame::NativeRun;
pub(super) use region::{Op, Region};
pub(super) use region_planner::MemoryShape;
pub(super) use region_translator::{JumpTarget, LoweredFlow, Lowering};
