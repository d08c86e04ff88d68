//! What the native back end needs of an instruction set.

use super::atlas::Shape;
use super::flow::Lowering;
use super::frame::Run;
use super::image::Image;
use super::survey::{Layout, Sighting, Words};
use crate::vm::slice::Processor;

pub(in crate::vm) trait Guest: Processor + 'static {
    type Lowering: Lowering;

    /// Takes the words of an instruction that was sighted, and which of them are baked.
    fn layout(words: &Words, baked: [bool; 4]) -> Layout;

    fn sight(&self) -> Sighting;

    fn shape(&self) -> Shape;

    /// A cell of dense memory.
    fn word(&self, address: u64) -> Option<i64>;

    /// Whether no native code could run just now, so that there is no point in making any.
    fn needs_single_steps(&mut self) -> bool {
        false
    }

    /// Hears of an image that matches its memory, before that runs.
    fn adopt(&mut self, _image: &Image) {}

    /// Runs the image that it adopted last, unless its present state rules that out.
    fn run_native(&mut self, image: &Image, fuel: u64) -> Option<Run>;
}
