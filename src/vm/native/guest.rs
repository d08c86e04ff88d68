//! What the native back end needs of an instruction set.

use super::code_image::CodeImage;
use super::execution_profile::{InstructionInfo, InstructionWords, Sample};
use super::native_frame::NativeRun;
use super::region_planner::MemoryShape;
use super::region_translator::Lowering;
use crate::vm::slice::Processor;

pub(in crate::vm) trait Guest: Processor + 'static {
    type Lowering: Lowering;

    /// Takes the words of an instruction that was sighted, and which of them are baked.
    fn describe(words: &InstructionWords, folded: [bool; 4]) -> InstructionInfo;

    fn sample(&self) -> Sample;

    fn shape(&self) -> MemoryShape;

    /// A cell of dense memory.
    fn word(&self, address: u64) -> Option<i64>;

    /// Whether no native code could run just now, so that there is no point in making any.
    fn needs_single_steps(&mut self) -> bool {
        false
    }

    /// Hears of an image that matches its memory, before that runs.
    fn install(&mut self, _image: &CodeImage) {}

    /// Runs the image that it adopted last, unless its present state rules that out.
    fn run_native(&mut self, image: &CodeImage, fuel: u64) -> Option<NativeRun>;
}
