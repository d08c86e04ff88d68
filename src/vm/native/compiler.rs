//! Compiles the regions that a [`RegionPlanner`] chooses, in batches, and links them into images.

#![expect(unsafe_code)]

use std::marker::PhantomData;
use std::sync::LazyLock;

use cranelift_codegen::Context;
use cranelift_codegen::control::ControlPlane;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::isa::{self, OwnedTargetIsa, TargetIsa};
use cranelift_codegen::settings::{self, Configurable};
use cranelift_frontend::{FunctionBuilder, FunctionBuilderContext};

use super::builder;
use super::code_image::CodeImage;
use super::execution_profile::{ADDRESS_LIMIT, ExecutionProfile};
use super::guest::Guest;
use super::native_function::{NativeFunction, Trampoline};
use super::region::Region;
use super::region_planner::{MemoryShape, RegionPlanner};
use super::region_translator;

/// Past either limit, all code and profile data are dropped, and hot code is profiled again.
const MAX_CODE_BYTES: usize = 32 << 20;
const MAX_SITES: usize = 1 << 18;
/// The most that rounding a mapping up to whole pages wastes.
const PAGE_BYTES: usize = 16 << 10;
/// The minimum size of a batch. With small batches, the hottest code starts running early.
const BATCH_OPS: usize = 512;

// Compiling uses up a budget that running refills, so it takes a small share of any run. The
// budget's unit is one guest step.
/// About twenty times the steps that the interpreter runs while one instruction is compiled.
const INSTRUCTION_COST: i64 = 200_000;
/// Jumps between regions are slow, so many small regions are not worth compiling.
const REGION_COST: i64 = 16 * INSTRUCTION_COST;
/// Each batch scans every site in the planner.
const SITE_COST: i64 = INSTRUCTION_COST / 128;
/// The first budget, which compiles about 7,000 instructions in routines of the usual size.
const INITIAL_BUDGET: i64 = 36_000 * INSTRUCTION_COST;
/// Charged for each new jump target. Compiling only part of a large program gains little, and this
/// empties the budget early if it could not pay for the whole.
const TARGET_COST: i64 = REGION_COST;

/// `None` where Cranelift has no back end.
static HOST: LazyLock<Option<OwnedTargetIsa>> = LazyLock::new(|| {
    let mut flags = settings::builder();
    flags.set("opt_level", "none").ok()?;
    flags.set("enable_verifier", if cfg!(test) { "true" } else { "false" }).ok()?;
    flags.set("unwind_info", "false").ok()?;
    // Tail calls need these.
    flags.set("preserve_frame_pointers", "true").ok()?;
    flags.set("enable_probestack", "true").ok()?;
    flags.set("probestack_strategy", "inline").ok()?;
    let host = isa::lookup(target_lexicon::HOST).ok()?.finish(settings::Flags::new(flags)).ok()?;
    (host.pointer_type() == I64).then_some(host)
});

/// `None` where Cranelift has no back end, or the system refuses executable memory.
static TRAMPOLINE: LazyLock<Option<Trampoline>> = LazyLock::new(|| {
    let mut codegen = CodegenContext::new()?;
    let convention = codegen.host.default_call_conv();
    let code = codegen.compile(|function| builder::trampoline(function, convention))?;
    // SAFETY: `code` is `builder::trampoline`, compiled for the host in its C calling convention.
    unsafe { Trampoline::load(code) }
});

pub(super) struct Compiler<G> {
    planner: RegionPlanner,
    regions: Vec<(Region, NativeFunction)>,
    /// The code loaded since the planner was last cleared, dropped regions included.
    code_bytes: usize,
    has_work: bool,
    /// A batch may take it below zero.
    budget: i64,
    guest: PhantomData<fn(G)>,
}

impl<G: Guest> Compiler<G> {
    pub fn new() -> Self {
        let (planner, budget) = (RegionPlanner::new(G::describe), INITIAL_BUDGET);
        Self {
            planner,
            regions: vec![],
            code_bytes: 0,
            has_work: false,
            budget,
            guest: PhantomData,
        }
    }

    /// Returns whether [`compile_batch`](Self::compile_batch) should be called.
    pub fn add_profile(&mut self, mut profile: ExecutionProfile, shape: MemoryShape) -> bool {
        // The lowering is only sound for valid instructions, so the profile is not trusted.
        profile
            .sites
            .retain(|&at, site| at < ADDRESS_LIMIT && G::length(&site.words) == Some(site.length));
        let (steps, known) = (profile.steps, self.planner.jump_targets());
        self.has_work |= self.planner.add(profile, shape) || self.is_full();
        let found = (self.planner.jump_targets() - known) as i64;
        self.budget -= (TARGET_COST * found).min(self.budget.max(0));
        self.budget = self.budget.saturating_add_unsigned(steps);
        self.has_work && self.budget > 0
    }

    /// Compiles the next batch of regions. `None` if this system cannot run native code.
    pub fn compile_batch(&mut self) -> Option<CodeImage<G>> {
        let (trampoline, mut codegen) = (TRAMPOLINE.as_ref()?, CodegenContext::new()?);
        if self.is_full() {
            self.planner.clear();
            (self.regions, self.code_bytes) = (vec![], 0);
        }
        self.planner.drop_stale(&mut self.regions);
        let existing = self.regions.iter().map(|(region, _)| region.entry).collect();
        // Each batch scans every site, so batches grow with the number of sites.
        let (mut planned, most) = (0, BATCH_OPS + self.planner.sites() / 8);
        self.budget -= SITE_COST * self.planner.sites() as i64;
        let (regions, more) = self.planner.new_regions(&existing, |region| {
            planned += region.ops.len();
            self.budget -= REGION_COST + INSTRUCTION_COST * region.ops.len() as i64;
            planned >= most || planned >= BATCH_OPS / 2 && self.budget <= 0
        });
        self.has_work = more;

        let compile = |region| {
            codegen.compile(|function| region_translator::build::<G::Lowering>(function, region))
        };
        let codes: Vec<_> = regions.iter().map(compile).collect::<Option<_>>()?;
        if !codes.is_empty() {
            self.code_bytes += PAGE_BYTES + codes.iter().map(Vec::len).sum::<usize>();
            self.regions.extend(regions.into_iter().zip(NativeFunction::load(&codes)?));
        }
        let (fixed_end, any_big) = (self.planner.fixed_end(), self.planner.any_big());
        // SAFETY: `regions` only grows above, where each function is built from its region with
        // `G::Lowering`. The planner uses `G::describe`, on instructions that `add_profile` checked.
        Some(unsafe { CodeImage::link(trampoline, &self.regions, fixed_end, any_big) })
    }

    fn is_full(&self) -> bool {
        self.code_bytes > MAX_CODE_BYTES || self.planner.sites() > MAX_SITES
    }
}

/// The host's instruction set, and the buffers that Cranelift reuses for each function.
struct CodegenContext {
    host: &'static dyn TargetIsa,
    context: Context,
    scratch: FunctionBuilderContext,
}

impl CodegenContext {
    fn new() -> Option<Self> {
        let (context, scratch) = (Context::new(), FunctionBuilderContext::new());
        Some(Self { host: HOST.as_deref()?, context, scratch })
    }

    fn compile(
        &mut self,
        build: impl FnOnce(FunctionBuilder) -> FunctionBuilder,
    ) -> Option<Vec<u8>> {
        self.context.clear();
        let function = FunctionBuilder::new(&mut self.context.func, &mut self.scratch);
        build(function).finalize(self.host.frontend_config());
        let compiled = self.context.compile(self.host, &mut ControlPlane::default());
        debug_assert!(compiled.is_ok(), "{compiled:?}");
        // Relocations are never applied, so code that needs any is refused.
        let compiled = compiled.ok().filter(|compiled| compiled.buffer.relocs().is_empty())?;
        Some(compiled.code_buffer().to_vec())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::vm::intcode::Intcode;

    #[test]
    fn only_valid_instructions_in_a_profile_are_compiled() {
        let has_work = |at, word, length| {
            let mut profile = ExecutionProfile::default();
            let site = profile.sites.entry(at).or_default();
            (site.words[0], site.length, site.arrivals) = (word, length, 100);
            let shape = MemoryShape { extent: 2 * ADDRESS_LIMIT, any_big: false };
            Compiler::<Intcode>::new().add_profile(profile, shape)
        };
        assert!(has_work(0, 1101, 4));
        assert!(!has_work(0, 1101, 2), "a wrong length");
        assert!(!has_work(0, 11101, 4), "a write in immediate mode");
        assert!(!has_work(ADDRESS_LIMIT, 1101, 4), "an address past the limit");
    }
}
