//! The back end that compiles hot code to the host's own instructions, with Cranelift.
//!
//! It knows neither machine: each describes itself as a [`Guest`]. In the order that they act:
//!
//! - [`governor`] now and then takes single steps in place of its [`fallback`], the interpreter, and
//!   notes them in a [`profile`].
//! - [`cache`], which copies of a machine share, adds that to its [`planner`] of the program and
//!   starts the [`compiler`] on a thread.
//! - The compiler cuts the atlas into [`region`]s, turns each into a function by following its [`flow`],
//!   makes those [`executable`], and publishes them as an [`image`].
//! - The governor checks that the image fits its machine's memory, and runs it.
//!
//! Native code never faults, reads, prints or allocates. It declines such an instruction with
//! nothing changed, and the general path runs it.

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
