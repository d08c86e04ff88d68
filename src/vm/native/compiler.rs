//! Brings a program's native code up to date with its atlas.

use std::sync::LazyLock;

use cranelift_codegen::Context;
use cranelift_codegen::control::ControlPlane;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::isa::{self, OwnedTargetIsa, TargetIsa};
use cranelift_codegen::settings::{self, Configurable};
use cranelift_frontend::{FunctionBuilder, FunctionBuilderContext};

use super::atlas::{Atlas, Shape};
use super::builder;
use super::executable::{Function, Gate};
use super::flow::{self, Lowering};
use super::image::Image;
use super::region::Region;
use super::survey::Survey;

/// Past either of these, all is forgotten, and what is still hot is found again.
const MOST_CODE_BYTES: usize = 32 << 20;
const MOST_SITES: usize = 1 << 18;
/// What a mapping may cost beyond its code.
const PAGE_BYTES: usize = 16 << 10;
/// The instructions in one round, at least. Short rounds put the hottest code to use early.
const ROUND: usize = 512;

// Compiling is paid for from a credit that running refills, so it takes a small share of any run.
// Credit is counted in steps of the guest.
/// About twenty times as many as are interpreted in the time that compiling an instruction takes.
const INSTRUCTION_COST: i64 = 200_000;
/// Each region also slows the jumps into it, so many small ones do not repay their compiling.
const REGION_COST: i64 = 16 * INSTRUCTION_COST;
/// Each round goes over every site of the atlas.
const SITE_COST: i64 = INSTRUCTION_COST / 128;
/// Enough for about 7,000 instructions in routines of the usual size.
const FIRST_CREDIT: i64 = 36_000 * INSTRUCTION_COST;
/// Compiling a part of much code gains little. So each jump target that is found takes this from the
/// credit, which then runs out early if it could not have paid for them all.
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

/// `None` also where the system refuses executable memory.
static GATE: LazyLock<Option<Gate>> = LazyLock::new(|| {
    let mut workshop = Workshop::new()?;
    let convention = workshop.host.default_call_conv();
    Gate::load(workshop.compile(|function| builder::gate(function, convention))?)
});

pub(super) struct Compiler {
    atlas: Atlas,
    regions: Vec<(Region, Function)>,
    /// All that has been loaded since everything was last forgotten, dropped regions included.
    code_bytes: usize,
    has_work: bool,
    /// A round may overdraw it.
    credit: i64,
}

impl Compiler {
    pub fn new(atlas: Atlas) -> Self {
        Self { atlas, regions: vec![], code_bytes: 0, has_work: false, credit: FIRST_CREDIT }
    }

    /// Says whether a [round](Self::round) is called for.
    pub fn learn(&mut self, survey: Survey, shape: Shape) -> bool {
        let (steps, known) = (survey.steps, self.atlas.jump_targets());
        self.has_work |= self.atlas.add(survey, shape) || self.is_full();
        let found = (self.atlas.jump_targets() - known) as i64;
        self.credit -= (TARGET_COST * found).min(self.credit.max(0));
        self.credit = self.credit.saturating_add_unsigned(steps);
        self.has_work && self.credit > 0
    }

    /// Compiles some of what is wanted. `None` if this system cannot run native code.
    pub fn round<L: Lowering>(&mut self) -> Option<Image> {
        let (gate, mut workshop) = (GATE.as_ref()?, Workshop::new()?);
        if self.is_full() {
            self.atlas.forget_everything();
            (self.regions, self.code_bytes) = (vec![], 0);
        }
        self.atlas.review(&mut self.regions);
        let served = self.regions.iter().map(|(region, _)| region.entry).collect();
        // Each round goes over the whole atlas, so rounds grow with it.
        let (mut planned, most) = (0, ROUND + self.atlas.sites() / 8);
        self.credit -= SITE_COST * self.atlas.sites() as i64;
        let (regions, more) = self.atlas.new_regions(&served, |region| {
            planned += region.steps.len();
            self.credit -= REGION_COST + INSTRUCTION_COST * region.steps.len() as i64;
            planned >= most || planned >= ROUND / 2 && self.credit <= 0
        });
        self.has_work = more;

        let compile = |region| workshop.compile(|function| flow::build::<L>(function, region));
        let codes: Vec<_> = regions.iter().map(compile).collect::<Option<_>>()?;
        if !codes.is_empty() {
            self.code_bytes += PAGE_BYTES + codes.iter().map(Vec::len).sum::<usize>();
            self.regions.extend(regions.into_iter().zip(Function::load(&codes)?));
        }
        Some(Image::link(gate, &self.regions, self.atlas.floor(), self.atlas.any_big()))
    }

    fn is_full(&self) -> bool {
        self.code_bytes > MOST_CODE_BYTES || self.atlas.sites() > MOST_SITES
    }
}

/// Cranelift, with the buffers that it uses again for each function.
struct Workshop {
    host: &'static dyn TargetIsa,
    context: Context,
    scratch: FunctionBuilderContext,
}

impl Workshop {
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
        // Nothing here would fill in a reference to other code.
        let compiled = compiled.ok().filter(|compiled| compiled.buffer.relocs().is_empty())?;
        Some(compiled.code_buffer().to_vec())
    }
}
