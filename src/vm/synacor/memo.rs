//! The memoiser: remembers what pure calls return, so that they need not run again.
//!
//! A call is pure if it does no input or output, reads and writes no memory, and leaves its own
//! return address alone. What it does then depends only on its target, the registers and the code.
//! An entry also records the call's steps and its deepest stack, so a skip is exactly what running
//! the call would have been, budgets and the memory limit included.
//!
//! Recording is several times slower than plain running, so it is paid for from a credit that only
//! long skips refill. When the credit runs out, the memoiser rests for a long while.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::cpu::{Covered, Cpu};
use super::instruction::*;
use crate::vm::fence::RegisterUse;
use crate::vm::slice::{Meter, SINGLE_STEP_WORK};

/// What fits a hash table of 2^18 slots, about 12 MB. A full table is emptied.
const MAX_ENTRIES: usize = 7 << 15;
/// From here the table takes its full size at once, since doubling holds the old and the new.
const FEW_ENTRIES: usize = MAX_ENTRIES / 16;
/// A call of fewer steps than this is not worth an entry.
const MIN_STEPS: u64 = 8;
/// Past this many open calls, the outer half are forgotten.
const MAX_FRAMES: usize = 1 << 17;

// Credit is counted in the time of one instruction run without recording.
const CALL_COST: u64 = 64;
/// Enough for a recursion over every 15-bit value to unwind and be asked for again.
const TRIAL_CREDIT: u64 = 20_000_000;
const MAX_CREDIT: u64 = 4 * TRIAL_CREDIT;
/// Long enough that failed trials take about a twenty-fifth of the time.
const REST_PER_CREDIT: u64 = 25;

/// Native code would have run so many skipped steps in the time of one credit.
const STEPS_PER_CREDIT: u64 = 8;
/// An open call may yet repay its recording, but outside one, a skip that costs more than it saves is
/// a certain loss. That forfeits this much credit, which ends the trial early and shortens the rest.
const FORFEIT: u64 = 32 * CALL_COST;
const SHORTEST_REST: u64 = REST_PER_CREDIT * TRIAL_CREDIT / 8;

/// Which of the coming instructions the memoiser has to see.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Attention {
    None,
    Calls,
    Everything,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Call {
    target: u16,
    registers: [u16; 8],
}

#[repr(Rust, packed(2))]
struct Returned {
    registers: [u16; 8],
    /// The most words that the call had on the stack, its return address included.
    height: u32,
    /// From the `call` to the `ret`, both included. It saturates, and then fits no finite budget.
    steps: u64,
}

/// A call that has not returned, and is pure so far.
struct Frame {
    call: Call,
    height: u32,
    /// The depth of the stack, and the clock, before the `call`.
    depth: usize,
    clock: u128,
}

pub(super) struct Memo {
    table: FxHashMap<Call, Returned>,
    frames: Vec<Frame>,
    /// No entry of the table passes over any of these.
    breakpoints: BTreeSet<u64>,
    /// Nor over any of these uses of a register.
    watched: RegisterUse,
    /// The steps recorded or skipped. It is wide, because each skip can add nearly 2^64.
    clock: u128,
    credit: u64,
    /// Instructions to run before recording again.
    rest: u64,
    /// Credit that this trial has lost with no time spent.
    forfeited: u64,
    /// Any skip adds its steps to the credit, as in the runs that old saves replay.
    is_repeatable: bool,
}

impl Memo {
    pub fn new(is_repeatable: bool) -> Self {
        let (table, frames, breakpoints, watched) = Default::default();
        let (clock, credit, rest, forfeited) = (0, TRIAL_CREDIT, 0, 0);
        Self { table, frames, breakpoints, watched, clock, credit, rest, forfeited, is_repeatable }
    }

    #[inline]
    pub fn attention(&mut self) -> Attention {
        if self.credit == 0 {
            let spent = TRIAL_CREDIT.saturating_sub(std::mem::take(&mut self.forfeited));
            (self.credit, self.rest) = (TRIAL_CREDIT, (spent * REST_PER_CREDIT).max(SHORTEST_REST));
        }
        if self.rest > 0 {
            self.frames.clear();
            Attention::None
        } else if self.frames.is_empty() {
            Attention::Calls
        } else {
            Attention::Everything
        }
    }

    /// Takes note of work that was done unseen.
    #[inline]
    pub fn pass(&mut self, work: u64) {
        self.rest = self.rest.saturating_sub(work);
    }

    /// The machine was changed from outside: the open calls are void, and what follows may be new.
    pub fn edited(&mut self) {
        self.frames.clear();
        (self.credit, self.rest, self.forfeited) = (TRIAL_CREDIT, 0, 0);
    }

    pub fn forget_everything(&mut self) {
        self.frames.clear();
        // Clearing in place would cost the table's capacity each time that code is rewritten.
        self.table = FxHashMap::default();
    }

    #[inline]
    pub fn expect_breakpoints(&mut self, breakpoints: &BTreeSet<u64>, covered: &Covered) {
        if (self.breakpoints.is_empty() && breakpoints.is_empty())
            || self.breakpoints == *breakpoints
        {
            return;
        }
        let has_run = |&address: &u64| address < WORDS as u64 && covered[address as usize];
        if breakpoints.difference(&self.breakpoints).any(has_run) {
            self.forget_everything();
        }
        self.frames.clear();
        self.breakpoints.clone_from(breakpoints);
    }

    #[inline]
    pub fn expect_registers(&mut self, watched: RegisterUse) {
        let RegisterUse { reads, writes } = std::mem::replace(&mut self.watched, watched);
        if watched.overlaps(RegisterUse { reads: !reads, writes: !writes }) {
            self.forget_everything();
        }
    }

    /// Gives up on the open calls if their next instruction uses a register that is watched.
    #[inline]
    pub fn mind_registers(&mut self, instruction: Instruction) {
        if self.watched != RegisterUse::NONE && instruction.registers().overlaps(self.watched) {
            self.frames.clear();
        }
    }

    /// Does the whole of the `call` at the program counter, if it is known and fits the limits.
    pub fn skip(&mut self, target: u16, cpu: &mut Cpu, meter: &mut Meter) -> bool {
        self.mind_breakpoint(cpu.pc);
        self.credit = self.credit.saturating_sub(CALL_COST);
        meter.charge(CALL_COST);
        let Some(outcome) = self.table.get(&Call { target, registers: cpu.registers }) else {
            return false;
        };
        let deepest = cpu.stack.depth() + outcome.height as usize;
        let fits = outcome.steps <= meter.steps_left() && deepest <= cpu.stack.max_depth();
        if !fits || cpu.pc + 2 >= WORDS {
            return false;
        }
        cpu.registers = outcome.registers;
        cpu.pc += 2;
        meter.skip(outcome.steps);
        self.clock += u128::from(outcome.steps);
        self.credit_skip(outcome.steps);
        self.reach(deepest);
        true
    }

    /// Settles a skip of `steps`, whose [`CALL_COST`] has been taken already.
    fn credit_skip(&mut self, steps: u64) {
        let saved = if self.is_repeatable { steps } else { steps / STEPS_PER_CREDIT };
        if self.is_repeatable || saved >= CALL_COST {
            self.credit = self.credit.saturating_add(saved).min(MAX_CREDIT);
        } else if self.frames.is_empty() {
            self.credit = self.credit.saturating_sub(FORFEIT);
            self.forfeited = self.forfeited.saturating_add(FORFEIT);
        }
    }

    /// Takes note of an instruction that has just run at `from`.
    #[inline]
    pub fn record(&mut self, opcode: u16, from: usize, cpu: &Cpu) {
        if self.frames.is_empty() && opcode != CALL {
            return;
        }
        self.clock += 1;
        self.credit = self.credit.saturating_sub(SINGLE_STEP_WORK);
        self.mind_breakpoint(from);
        let depth = cpu.stack.depth();
        match opcode {
            RMEM | WMEM | IN | OUT => self.frames.clear(),
            PUSH => self.reach(depth),
            CALL => {
                if self.frames.len() == MAX_FRAMES {
                    self.frames.drain(..MAX_FRAMES / 2);
                }
                let call = Call { target: cpu.pc as u16, registers: cpu.registers };
                self.frames.push(Frame {
                    call,
                    height: 1,
                    depth: depth - 1,
                    clock: self.clock - 1,
                });
            }
            POP | RET => {
                let Some(frame) = self.frames.pop_if(|frame| frame.depth == depth) else { return };
                self.reach(depth + frame.height as usize);
                // After a `pop`, the callee knows who called it, and is no longer pure.
                if opcode == RET {
                    self.remember(&frame, cpu);
                }
            }
            _ => {}
        }
    }

    /// Gives up on the open calls if they hold a breakpoint at `address`.
    #[inline]
    fn mind_breakpoint(&mut self, address: usize) {
        if !self.breakpoints.is_empty() && self.breakpoints.contains(&(address as u64)) {
            self.frames.clear();
        }
    }

    fn remember(&mut self, frame: &Frame, cpu: &Cpu) {
        let steps = u64::try_from(self.clock - frame.clock).unwrap_or(u64::MAX);
        if steps < MIN_STEPS {
            return;
        }
        if self.table.len() == MAX_ENTRIES {
            self.table.clear();
        } else if self.table.len() == FEW_ENTRIES {
            self.table.reserve(MAX_ENTRIES - FEW_ENTRIES);
        }
        let outcome = Returned { registers: cpu.registers, height: frame.height, steps };
        self.table.insert(frame.call, outcome);
    }

    /// Notes that the innermost open call has had the stack this deep.
    #[inline]
    fn reach(&mut self, depth: usize) {
        if let Some(frame) = self.frames.last_mut() {
            match u32::try_from(depth - frame.depth) {
                Ok(height) => frame.height = frame.height.max(height),
                Err(_) => self.frames.clear(),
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
        let mut memo = Memo::new(false);
        // Each turn opens two new calls and returns from one.
        for turn in 0..MAX_ENTRIES + 1000 {
            cpu.registers[..2].copy_from_slice(&[turn as u16, (turn >> 16) as u16]);
            for _ in 0..2 {
                while cpu.stack.push(0).is_none() && cpu.stack.grow() {}
                memo.record(CALL, 0, &cpu);
            }
            (0..MIN_STEPS).for_each(|_| memo.record(NOOP, 0, &cpu));
            cpu.stack.pop();
            memo.record(RET, 0, &cpu);
            assert!((1..=MAX_ENTRIES).contains(&memo.table.len()));
            assert!((1..=MAX_FRAMES).contains(&memo.frames.len()));
        }
    }
}
