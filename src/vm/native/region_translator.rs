//! Turns a region into a Cranelift function: the control flow and the fuel.
//!
//! An instruction with one predecessor is built inline after it. The code therefore consists of
//! extended basic blocks: trees whose roots are the joins. A lowering can track values along each
//! path of a tree. Fuel is subtracted on leaving a tree, and checked once in each loop.

use std::collections::{BTreeMap, BTreeSet};

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{Block, InstBuilder, Value};
use cranelift_frontend::FunctionBuilder;

use super::builder::Builder;
use super::native_frame::PackedExit;
use super::region::{Op, Region};

/// Translates one instruction set to Cranelift IR. It holds the variables for the guest's
/// registers.
pub(in crate::vm) trait Lowering {
    /// What the lowering tracks along a path.
    type Known: Clone + Default;

    /// Loads the registers from the context.
    fn begin(builder: &mut Builder, region: &Region) -> Self;

    /// Stores the registers in the context.
    fn end(&self, builder: &mut Builder);

    /// Builds an instruction, except for its jump. Any bailout must come before any side effect.
    fn instruction(&self, builder: &mut Builder, known: &mut Self::Known, op: &Op) -> LoweredFlow;

    /// Builds the jump of an instruction. Any bailout must come before any side effect.
    fn jump(&self, builder: &mut Builder, known: &mut Self::Known, op: &Op) -> JumpTarget;
}

pub(in crate::vm) enum LoweredFlow {
    Next,
    Jump,
    JumpIfZero(Value),
    JumpUnlessZero(Value),
}

pub(in crate::vm) enum JumpTarget {
    Fixed(u64),
    /// The value has been checked to be a valid guest address.
    Computed(Value),
}

/// The state at one point on a path through a tree.
#[derive(Clone, Default)]
struct PathState<K> {
    known: K,
    /// The instructions not yet subtracted from the fuel, the current one included.
    uncounted: i16,
}

struct RegionTranslator<'a, 'r, L: Lowering> {
    builder: Builder<'a>,
    lowering: L,
    region: &'r Region,
    /// Each join's block is created by the first jump to it.
    joins: BTreeMap<u64, Option<Block>>,
    fuel_checks: BTreeSet<u64>,
    /// The blocks that are yet to be built, and their first instructions.
    pending: Vec<(Block, u64, PathState<L::Known>)>,
}

pub(super) fn build<'a, L: Lowering>(
    function: FunctionBuilder<'a>,
    region: &Region,
) -> FunctionBuilder<'a> {
    let mut builder = Builder::new(function);
    let lowering = L::begin(&mut builder, region);
    let joins = region.joins().into_iter().map(|at| (at, None)).collect();
    let fuel_checks = region.fuel_checks();
    let mut translator =
        RegionTranslator { builder, lowering, region, joins, fuel_checks, pending: vec![] };
    translator.jump_to_join(region.entry);
    while let Some((block, at, path)) = translator.pending.pop() {
        translator.builder.function.switch_to_block(block);
        if translator.fuel_checks.contains(&at) {
            // No instruction can run twice before the next fuel check.
            translator.builder.check_fuel(at, region.ops.len());
        }
        translator.follow(at, path);
    }
    translator.builder.finish(|builder| translator.lowering.end(builder))
}

impl<L: Lowering> RegionTranslator<'_, '_, L> {
    /// Builds from `at` until the path leaves its tree.
    fn follow(&mut self, mut at: u64, mut path: PathState<L::Known>) {
        loop {
            let op = &self.region.ops[&at];
            self.builder.set_bailout(PackedExit::bailout(at, path.uncounted));
            path.uncounted += 1;
            let next = match self.lowering.instruction(&mut self.builder, &mut path.known, op) {
                LoweredFlow::Next => Some(op.next()),
                LoweredFlow::Jump => self.jump(op, &mut path),
                LoweredFlow::JumpIfZero(value) => self.branch(op, &mut path, value, true),
                LoweredFlow::JumpUnlessZero(value) => self.branch(op, &mut path, value, false),
            };
            match next {
                Some(to) if self.continues_inline(to, &mut path) => at = to,
                _ => return,
            }
        }
    }

    /// Builds the taken side of a conditional jump, and returns the fall-through address.
    fn branch(
        &mut self,
        op: &Op,
        path: &mut PathState<L::Known>,
        value: Value,
        if_zero: bool,
    ) -> Option<u64> {
        // Subtracting fuel before the branch leaves the edge to a join empty, which saves a jump.
        if op.successors().any(|to| self.joins.contains_key(&to)) {
            self.consume_fuel(path);
            self.builder.set_bailout(PackedExit::bailout(op.at, -1));
        }
        let [taken, other] = [(); 2].map(|()| self.builder.function.create_block());
        let (nonzero, zero) = if if_zero { (other, taken) } else { (taken, other) };
        self.builder.branch(value, nonzero, zero);
        self.enter(taken);
        let mut jumped = path.clone();
        if let Some(to) = self.jump(op, &mut jumped) {
            self.defer(to, jumped);
        }
        self.enter(other);
        Some(op.next())
    }

    /// Returns the target if it is constant and among `op.targets`. Otherwise it ends the block.
    fn jump(&mut self, op: &Op, path: &mut PathState<L::Known>) -> Option<u64> {
        let target = match self.lowering.jump(&mut self.builder, &mut path.known, op) {
            JumpTarget::Fixed(to) if op.targets.contains(&to) => return Some(to),
            JumpTarget::Fixed(to) => {
                self.exit_to(to, path);
                return None;
            }
            JumpTarget::Computed(target) => target,
        };
        self.consume_fuel(path);
        // The host predicts comparisons with known targets far better than a jump through the
        // table.
        for &to in op.targets.iter().filter(|to| self.region.ops.contains_key(to)) {
            let is_match = self.builder.ins().icmp_imm_s(IntCC::Equal, target, to.cast_signed());
            let [matched, other] = [(); 2].map(|()| self.builder.function.create_block());
            self.builder.branch(is_match, matched, other);
            self.enter(matched);
            self.defer(to, path.clone());
            self.enter(other);
        }
        self.builder.record_jump(op.at, target);
        self.builder.exit(target);
        None
    }

    /// Whether `to` is built in line. If not, this ends the block with a jump to it.
    fn continues_inline(&mut self, to: u64, path: &mut PathState<L::Known>) -> bool {
        if !self.region.ops.contains_key(&to) {
            self.exit_to(to, path);
        } else if self.joins.contains_key(&to) {
            self.consume_fuel(path);
            self.jump_to_join(to);
        } else {
            return true;
        }
        false
    }

    fn exit_to(&mut self, to: u64, path: &mut PathState<L::Known>) {
        self.consume_fuel(path);
        let exit = self.builder.constant(to.cast_signed());
        self.builder.exit(exit);
    }

    /// Ends the block with a jump to `to`, and queues `to` to be built if it is in this tree.
    fn defer(&mut self, to: u64, mut path: PathState<L::Known>) {
        if self.continues_inline(to, &mut path) {
            let block = self.builder.function.create_block();
            self.builder.ins().jump(block, &[]);
            self.builder.function.seal_block(block);
            self.pending.push((block, to, path));
        }
    }

    fn jump_to_join(&mut self, at: u64) {
        let block = *self.joins.entry(at).or_default().get_or_insert_with(|| {
            let block = self.builder.function.create_block();
            self.pending.push((block, at, PathState::default()));
            block
        });
        self.builder.ins().jump(block, &[]);
    }

    fn consume_fuel(&mut self, path: &mut PathState<L::Known>) {
        if path.uncounted > 0 {
            let instructions = self.builder.constant(std::mem::take(&mut path.uncounted).into());
            self.builder.consume_fuel(instructions);
        }
    }

    /// Seals a block and switches to it.
    fn enter(&mut self, block: Block) {
        self.builder.function.seal_block(block);
        self.builder.function.switch_to_block(block);
    }
}
