//! The back end that compiles hot code to the host's own instructions, with Cranelift.
//!
//! It knows neither machine: each describes itself as a [`Guest`]. In the order that they act:
//!
//! - [`governor`] now and then takes single steps in place of its [`fallback`], the interpreter, and
//!   notes them in a [`survey`].
//! - [`library`], which copies of a machine share, adds that to its [`atlas`] of the program and
//!   starts the [`compiler`] on a thread.
//! - The compiler cuts the atlas into [`region`]s, turns each into a function by following its [`flow`],
//!   makes those [`executable`], and publishes them as an [`image`].
//! - The governor checks that the image fits its machine's memory, and runs it.
//!
//! Native code never faults, reads, prints or allocates. It declines such an instruction with
//! nothing changed, and the general path runs it.

mod atlas;
mod builder;
mod compiler;
mod executable;
mod fallback;
mod flow;
mod frame;
mod governor;
mod guest;
mod image;
mod library;
mod region;
mod slices;
mod survey;

pub(super) use atlas::Shape;
pub(super) use builder::Builder;
pub(super) use flow::{Flow, Lowering, Target};
pub(super) use frame::Run;
pub(super) use governor::Native;
pub(super) use guest::Guest;
pub(super) use image::Image;
pub(super) use region::{Region, Step};
pub(super) use survey::{Jump, Layout, Sighting, Use, Words};
