//! The memoiser: remembers what pure calls return, so that they need not run again.
//!
//! A call is pure if it does no input or output, reads and writes no memory, and leaves its own
//! return address alone. What it does then depends only on its target, the registers and the code.
//! An entry also records the call's steps and its deepest stack, so a skip is exactly what running
//! the call would have been, budgets and the memory limit included.
//!
//! Recording is several times slower than plain running, so it uses up a budget that only long
//! skips refill. When the budget is empty, recording stops for a long cooldown.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::cpu::{CodeMap, Cpu};
use super::instruction::*;
use crate::vm::slice::{Meter, SINGLE_STEP_WORK};
use crate::vm::stop_filter::RegisterUse;

/// What fits a hash table of 2^18 slots, about 12 MB. A full table is emptied.
const MAX_ENTRIES: usize = 7 << 15;
/// At this size the table grows to its full capacity at once, since each doubling needs both
/// copies.
const FEW_ENTRIES: usize = MAX_ENTRIES / 16;
/// A call of fewer steps than this is not worth an entry.
const MIN_STEPS: u64 = 8;
/// Past this many open calls, the outer half are forgotten.
const MAX_OPEN_CALLS: usize = 1 << 17;

// The budget's unit is the time of one instruction run without recording.
const CALL_COST: u64 = 64;
/// The first budget, which can record a recursion over every 15-bit value until its first call
/// repeats.
const INITIAL_BUDGET: u64 = 20_000_000;
const MAX_BUDGET: u64 = 4 * INITIAL_BUDGET;
/// The cooldown per unit of budget spent. Useless recording takes about 1/25 of the time.
const COOLDOWN_FACTOR: u64 = 25;

/// The steps that native code runs in one unit of the budget.
const STEPS_PER_UNIT: u64 = 8;
/// Taken from the budget for a skip that costs more than it saves, unless an open call may still
/// repay it. Penalties empty the budget early, and do not lengthen the cooldown.
const PENALTY: u64 = 32 * CALL_COST;
const MIN_COOLDOWN: u64 = COOLDOWN_FACTOR * INITIAL_BUDGET / 8;

/// Which of the coming instructions the memoiser has to see.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum TraceLevel {
    None,
    Calls,
    Everything,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct CallKey {
    target: u16,
    registers: [u16; 8],
}

#[repr(Rust, packed(2))]
struct CallResult {
    registers: [u16; 8],
    /// The most words that the call had on the stack, its return address included.
    height: u32,
    /// The steps from the `call` to the `ret`, both included. The count saturates, and then fits no
    /// finite budget.
    steps: u64,
}

/// A call that has not returned, and is pure so far.
struct OpenCall {
    call: CallKey,
    height: u32,
    /// The depth of the stack, and the memoiser's `steps_seen`, before the `call`.
    depth: usize,
    steps_seen: u128,
}

#[derive(Default)]
pub(super) struct Memoiser {
    table: FxHashMap<CallKey, CallResult>,
    open_calls: Vec<OpenCall>,
    /// No call in the table runs an instruction at any of these addresses.
    breakpoints: BTreeSet<u64>,
    /// No call in the table makes any of these uses of a register.
    watched: RegisterUse,
    /// The steps recorded or skipped. It is wide, because each skip can add nearly 2^64.
    steps_seen: u128,
    budget: u64,
    /// Instructions to run before recording again.
    cooldown: u64,
    /// The part of the budget lost to [`PENALTY`] since the last cooldown.
    penalties: u64,
    /// If set, every skip adds all its steps to the budget, as in the runs that old saves replay.
    is_repeatable: bool,
}

impl Memoiser {
    pub fn new(is_repeatable: bool) -> Self {
        Self { budget: INITIAL_BUDGET, is_repeatable, ..Self::default() }
    }

    #[inline]
    pub fn trace_level(&mut self) -> TraceLevel {
        if self.budget == 0 {
            let spent = INITIAL_BUDGET.saturating_sub(std::mem::take(&mut self.penalties));
            (self.budget, self.cooldown) =
                (INITIAL_BUDGET, (spent * COOLDOWN_FACTOR).max(MIN_COOLDOWN));
        }
        if self.cooldown > 0 {
            self.open_calls.clear();
            TraceLevel::None
        } else if self.open_calls.is_empty() {
            TraceLevel::Calls
        } else {
            TraceLevel::Everything
        }
    }

    /// Counts untraced work toward the end of the cooldown.
    #[inline]
    pub fn count_untraced(&mut self, work: u64) {
        self.cooldown = self.cooldown.saturating_sub(work);
    }

    /// Drops the open calls and ends any cooldown, after a debugger or the host has edited the
    /// machine.
    pub fn on_edit(&mut self) {
        self.open_calls.clear();
        (self.budget, self.cooldown, self.penalties) = (INITIAL_BUDGET, 0, 0);
    }

    pub fn clear(&mut self) {
        self.open_calls.clear();
        // Clearing in place would cost the table's capacity each time that code is rewritten.
        self.table = FxHashMap::default();
    }

    #[inline]
    pub fn set_breakpoints(&mut self, breakpoints: &BTreeSet<u64>, code_map: &CodeMap) {
        if (self.breakpoints.is_empty() && breakpoints.is_empty())
            || self.breakpoints == *breakpoints
        {
            return;
        }
        let has_run = |&address: &u64| address < WORDS as u64 && code_map[address as usize];
        if breakpoints.difference(&self.breakpoints).any(has_run) {
            self.clear();
        }
        self.open_calls.clear();
        self.breakpoints.clone_from(breakpoints);
    }

    #[inline]
    pub fn set_watched_registers(&mut self, watched: RegisterUse) {
        let RegisterUse { reads, writes } = std::mem::replace(&mut self.watched, watched);
        if watched.overlaps(RegisterUse { reads: !reads, writes: !writes }) {
            self.clear();
        }
    }

    /// Drops the open calls if the instruction uses a watched register.
    #[inline]
    pub fn check_registers(&mut self, instruction: Instruction) {
        if self.watched != RegisterUse::NONE && instruction.registers().overlaps(self.watched) {
            self.open_calls.clear();
        }
    }

    /// Applies the stored result of the `call` at the program counter, if there is one and it fits
    /// the limits.
    pub fn skip(&mut self, target: u16, cpu: &mut Cpu, meter: &mut Meter) -> bool {
        self.check_breakpoint(cpu.pc);
        self.budget = self.budget.saturating_sub(CALL_COST);
        meter.add_work(CALL_COST);
        let Some(outcome) = self.table.get(&CallKey { target, registers: cpu.registers }) else {
            return false;
        };
        let deepest = cpu.stack.depth() + outcome.height as usize;
        let fits = outcome.steps <= meter.steps_left() && deepest <= cpu.stack.max_depth();
        if !fits || cpu.pc + 2 >= WORDS {
            return false;
        }
        cpu.registers = outcome.registers;
        cpu.pc += 2;
        meter.add_steps(outcome.steps);
        self.steps_seen += u128::from(outcome.steps);
        self.update_budget(outcome.steps);
        self.record_depth(deepest);
        true
    }

    /// Updates the budget after a skip of `steps`. Its [`CALL_COST`] has been subtracted already.
    fn update_budget(&mut self, steps: u64) {
        let saved = if self.is_repeatable { steps } else { steps / STEPS_PER_UNIT };
        if self.is_repeatable || saved >= CALL_COST {
            self.budget = self.budget.saturating_add(saved).min(MAX_BUDGET);
        } else if self.open_calls.is_empty() {
            self.budget = self.budget.saturating_sub(PENALTY);
            self.penalties = self.penalties.saturating_add(PENALTY);
        }
    }

    /// Records an instruction that has just run at `from`.
    #[inline]
    pub fn record(&mut self, opcode: u16, from: usize, cpu: &Cpu) {
        if self.open_calls.is_empty() && opcode != CALL {
            return;
        }
        self.steps_seen += 1;
        self.budget = self.budget.saturating_sub(SINGLE_STEP_WORK);
        self.check_breakpoint(from);
        let depth = cpu.stack.depth();
        match opcode {
            RMEM | WMEM | IN | OUT => self.open_calls.clear(),
            PUSH => self.record_depth(depth),
            CALL => {
                if self.open_calls.len() == MAX_OPEN_CALLS {
                    self.open_calls.drain(..MAX_OPEN_CALLS / 2);
                }
                let call = CallKey { target: cpu.pc as u16, registers: cpu.registers };
                self.open_calls.push(OpenCall {
                    call,
                    height: 1,
                    depth: depth - 1,
                    steps_seen: self.steps_seen - 1,
                });
            }
            POP | RET => {
                let Some(open) = self.open_calls.pop_if(|open| open.depth == depth) else { return };
                self.record_depth(depth + open.height as usize);
                // A callee that pops its return address depends on its caller, and so is not pure.
                if opcode == RET {
                    self.remember(&open, cpu);
                }
            }
            _ => {}
        }
    }

    /// Drops the open calls if there is a breakpoint at `address`.
    #[inline]
    fn check_breakpoint(&mut self, address: usize) {
        if !self.breakpoints.is_empty() && self.breakpoints.contains(&(address as u64)) {
            self.open_calls.clear();
        }
    }

    fn remember(&mut self, open: &OpenCall, cpu: &Cpu) {
        let steps = u64::try_from(self.steps_seen - open.steps_seen).unwrap_or(u64::MAX);
        if steps < MIN_STEPS {
            return;
        }
        if self.table.len() == MAX_ENTRIES {
            self.table.clear();
        } else if self.table.len() == FEW_ENTRIES {
            self.table.reserve(MAX_ENTRIES - FEW_ENTRIES);
        }
        let outcome = CallResult { registers: cpu.registers, height: open.height, steps };
        self.table.insert(open.call, outcome);
    }

    /// Raises the stack height of the innermost open call to cover `depth`.
    #[inline]
    fn record_depth(&mut self, depth: usize) {
        if let Some(open) = self.open_calls.last_mut() {
            match u32::try_from(depth - open.depth) {
                Ok(height) => open.height = open.height.max(height),
                Err(_) => self.open_calls.clear(),
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::vm::synacor::stack::Stack;

    #[test]
    fn the_table_and_the_open_calls_stay_bounded() {
        let stack = Stack::new(vec![], u64::MAX);
        let mut cpu = Cpu { pc: 0, registers: [0; 8], stack, memory: by_address(0) };
        let mut memo = Memoiser::new(false);
        // Each iteration opens two new calls and returns from one.
        for n in 0..MAX_ENTRIES + 1000 {
            cpu.registers[..2].copy_from_slice(&[n as u16, (n >> 16) as u16]);
            for _ in 0..2 {
                while cpu.stack.push(0).is_none() && cpu.stack.grow() {}
                memo.record(CALL, 0, &cpu);
            }
            (0..MIN_STEPS).for_each(|_| memo.record(NOOP, 0, &cpu));
            cpu.stack.pop();
            memo.record(RET, 0, &cpu);
            assert!((1..=MAX_ENTRIES).contains(&memo.table.len()));
            assert!((1..=MAX_OPEN_CALLS).contains(&memo.open_calls.len()));
        }
    }
}
