//! Turns a region into a Cranelift function: the control flow and the fuel.
//!
//! An instruction that only one other leads to is built in line after it. So the code is trees that
//! grow from the joins, and along each path a guest can keep track of values. Fuel is paid on
//! leaving a tree, and checked once in each loop.

use std::collections::{BTreeMap, BTreeSet};

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{Block, InstBuilder, Value};
use cranelift_frontend::FunctionBuilder;

use super::builder::Builder;
use super::frame::Exit;
use super::region::{Region, Step};

/// What one instruction set's instructions become. It holds the guest's registers.
pub(in crate::vm) trait Lowering {
    /// What is known at some point on a path.
    type Known: Clone + Default;

    /// Takes the registers out of the frame.
    fn begin(builder: &mut Builder, region: &Region) -> Self;

    /// Puts them back.
    fn end(&self, builder: &mut Builder);

    /// Builds an instruction, but for its jump. It may only decline before it changes anything.
    fn instruction(&self, builder: &mut Builder, known: &mut Self::Known, step: &Step) -> Flow;

    /// Builds the rest of an instruction that jumps. It may decline likewise.
    fn jump(&self, builder: &mut Builder, known: &mut Self::Known, step: &Step) -> Target;
}

pub(in crate::vm) enum Flow {
    Next,
    Jump,
    JumpIfZero(Value),
    JumpUnlessZero(Value),
}

pub(in crate::vm) enum Target {
    Fixed(u64),
    /// It has been checked to be an address.
    Computed(Value),
}

/// A way through a tree, so far.
#[derive(Clone, Default)]
struct Path<K> {
    known: K,
    /// The instructions that are not yet taken from the fuel, the present one included.
    unpaid: i16,
}

struct Walk<'a, 'r, L: Lowering> {
    builder: Builder<'a>,
    lowering: L,
    region: &'r Region,
    /// Each with its block, once something leads there.
    joins: BTreeMap<u64, Option<Block>>,
    checkpoints: BTreeSet<u64>,
    /// The blocks that are yet to be built, and their first instructions.
    pending: Vec<(Block, u64, Path<L::Known>)>,
}

pub(super) fn build<'a, L: Lowering>(
    function: FunctionBuilder<'a>,
    region: &Region,
) -> FunctionBuilder<'a> {
    let mut builder = Builder::new(function);
    let lowering = L::begin(&mut builder, region);
    let joins = region.joins().into_iter().map(|at| (at, None)).collect();
    let checkpoints = region.checkpoints();
    let mut walk = Walk { builder, lowering, region, joins, checkpoints, pending: vec![] };
    walk.go_to_join(region.entry);
    while let Some((block, at, path)) = walk.pending.pop() {
        walk.builder.function.switch_to_block(block);
        if walk.checkpoints.contains(&at) {
            // No instruction can run twice before the next checkpoint.
            walk.builder.check_fuel(at, region.steps.len());
        }
        walk.follow(at, path);
    }
    walk.builder.finish(|builder| walk.lowering.end(builder))
}

impl<L: Lowering> Walk<'_, '_, L> {
    /// Builds from `at` until the path leaves its tree.
    fn follow(&mut self, mut at: u64, mut path: Path<L::Known>) {
        loop {
            let step = &self.region.steps[&at];
            self.builder.decline_with(Exit::declined(at, path.unpaid));
            path.unpaid += 1;
            let next = match self.lowering.instruction(&mut self.builder, &mut path.known, step) {
                Flow::Next => Some(step.next()),
                Flow::Jump => self.jump(step, &mut path),
                Flow::JumpIfZero(value) => self.branch(step, &mut path, value, true),
                Flow::JumpUnlessZero(value) => self.branch(step, &mut path, value, false),
            };
            match next {
                Some(to) if self.goes_on(to, &mut path) => at = to,
                _ => return,
            }
        }
    }

    /// Builds the jump, and returns where the other way leads.
    fn branch(
        &mut self,
        step: &Step,
        path: &mut Path<L::Known>,
        value: Value,
        if_zero: bool,
    ) -> Option<u64> {
        // Paid here, the way to a join is empty, and the host can branch straight there.
        if step.successors().any(|to| self.joins.contains_key(&to)) {
            self.pay(path);
            self.builder.decline_with(Exit::declined(step.at, -1));
        }
        let [taken, other] = [(); 2].map(|()| self.builder.function.create_block());
        let (nonzero, zero) = if if_zero { (other, taken) } else { (taken, other) };
        self.builder.branch(value, nonzero, zero);
        self.enter(taken);
        let mut jumped = path.clone();
        if let Some(to) = self.jump(step, &mut jumped) {
            self.go_later(to, jumped);
        }
        self.enter(other);
        Some(step.next())
    }

    /// Returns the target if it is fixed and was planned for. Otherwise it ends the block.
    fn jump(&mut self, step: &Step, path: &mut Path<L::Known>) -> Option<u64> {
        let target = match self.lowering.jump(&mut self.builder, &mut path.known, step) {
            Target::Fixed(to) if step.targets.contains(&to) => return Some(to),
            Target::Fixed(to) => {
                self.leave_for(to, path);
                return None;
            }
            Target::Computed(target) => target,
        };
        self.pay(path);
        // The host predicts these far better than a call through the table.
        for &to in step.targets.iter().filter(|to| self.region.steps.contains_key(to)) {
            let is_it = self.builder.ins().icmp_imm_s(IntCC::Equal, target, to.cast_signed());
            let [matched, other] = [(); 2].map(|()| self.builder.function.create_block());
            self.builder.branch(is_it, matched, other);
            self.enter(matched);
            self.go_later(to, path.clone());
            self.enter(other);
        }
        self.builder.note_jump(step.at, target);
        self.builder.leave(target);
        None
    }

    /// Whether `to` is built in line. If not, this ends the block with a jump to it.
    fn goes_on(&mut self, to: u64, path: &mut Path<L::Known>) -> bool {
        if !self.region.steps.contains_key(&to) {
            self.leave_for(to, path);
        } else if self.joins.contains_key(&to) {
            self.pay(path);
            self.go_to_join(to);
        } else {
            return true;
        }
        false
    }

    fn leave_for(&mut self, to: u64, path: &mut Path<L::Known>) {
        self.pay(path);
        let exit = self.builder.constant(to.cast_signed());
        self.builder.leave(exit);
    }

    /// Ends the block with a jump to `to`.
    fn go_later(&mut self, to: u64, mut path: Path<L::Known>) {
        if self.goes_on(to, &mut path) {
            let block = self.builder.function.create_block();
            self.builder.ins().jump(block, &[]);
            self.builder.function.seal_block(block);
            self.pending.push((block, to, path));
        }
    }

    fn go_to_join(&mut self, at: u64) {
        let block = *self.joins.entry(at).or_default().get_or_insert_with(|| {
            let block = self.builder.function.create_block();
            self.pending.push((block, at, Path::default()));
            block
        });
        self.builder.ins().jump(block, &[]);
    }

    fn pay(&mut self, path: &mut Path<L::Known>) {
        if path.unpaid > 0 {
            let instructions = self.builder.constant(std::mem::take(&mut path.unpaid).into());
            self.builder.pay(instructions);
        }
    }

    /// Switches to a block that nothing more will lead to.
    fn enter(&mut self, block: Block) {
        self.builder.function.seal_block(block);
        self.builder.function.switch_to_block(block);
    }
}
