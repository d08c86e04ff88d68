//! The memoiser: remembers what pure calls return, so that they need not run again.
//!
//! A call is pure if it does no input or output, reads and writes no memory, and leaves its own
//! return address alone. What it does then depends only on its target, the registers and the code.
//! An entry also records the call's steps and its deepest stack, so a skip is exactly what running
//! the call would have been, budgets and the memory limit included.
//!
//! Recording is several times slower than plain running, so it is paid for from a credit that only
//! skipped steps refill. When the credit runs out, the memoiser rests for a long while.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::code::{Code, Op, Opcode, WORDS};
use super::cpu::Cpu;
use crate::vm::slice::Meter;

/// What fits a hash table of 2^18 slots, about 13 MB. A full table is emptied.
const MAX_ENTRIES: usize = 7 << 15;
/// Past this many open calls, the outer half are forgotten.
const MAX_FRAMES: usize = 1 << 17;

// Credit is counted in the time of one instruction run without recording.
const STEP_COST: u64 = 6;
const CALL_COST: u64 = 32;
/// Enough for a recursion over every 15-bit value to unwind and be asked for again.
const TRIAL_CREDIT: u64 = 12_000_000;
const MAX_CREDIT: u64 = 4 * TRIAL_CREDIT;
/// Long enough that failed trials take about a twentieth of the time.
const REST: u64 = 20 * TRIAL_CREDIT;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Call {
    target: u16,
    registers: [u16; 8],
}

struct Outcome {
    registers: [u16; 8],
    /// The most words that the call had on the stack, its return address included.
    height: u32,
    /// From the `call` to the `ret`, both included.
    steps: u64,
}

/// A call that has not returned, and is pure so far.
struct Frame {
    call: Call,
    height: u32,
    /// The depth of the stack, and the step count, before the `call`.
    depth: usize,
    steps: u64,
}

pub(super) struct Memo {
    table: FxHashMap<Call, Outcome>,
    frames: Vec<Frame>,
    /// No entry of the table passes over any of these.
    breakpoints: BTreeSet<u64>,
    credit: u64,
    /// Instructions to run before recording again.
    rest: u64,
}

impl Memo {
    pub fn new() -> Self {
        let (table, frames, breakpoints) = Default::default();
        Self { table, frames, breakpoints, credit: TRIAL_CREDIT, rest: 0 }
    }

    /// How many instructions may now run unseen, to be reported to [`rested`](Self::rested).
    pub fn rest(&mut self) -> u64 {
        if self.credit == 0 {
            (self.credit, self.rest) = (TRIAL_CREDIT, REST);
        }
        if self.rest > 0 {
            self.frames.clear();
        }
        self.rest
    }

    pub fn rested(&mut self, instructions: u64) {
        self.rest = self.rest.saturating_sub(instructions);
    }

    /// The machine was changed from outside: the open calls are void, and what follows may be new.
    pub fn edited(&mut self) {
        self.frames.clear();
        (self.credit, self.rest) = (TRIAL_CREDIT, 0);
    }

    pub fn forget_everything(&mut self) {
        self.frames.clear();
        // Clearing in place would cost the table's capacity each time that code is rewritten.
        self.table = FxHashMap::default();
    }

    pub fn expect_breakpoints(&mut self, breakpoints: &BTreeSet<u64>, code: &Code) {
        if self.breakpoints == *breakpoints {
            return;
        }
        let has_run = |&address: &u64| address < WORDS as u64 && code.covered[address as usize];
        if breakpoints.difference(&self.breakpoints).any(has_run) {
            self.forget_everything();
        }
        self.frames.clear();
        self.breakpoints.clone_from(breakpoints);
    }

    /// Does the whole of the `call` at the program counter, if it is known and fits the limits.
    pub fn skip(&mut self, target: u16, cpu: &mut Cpu, meter: &mut Meter) -> bool {
        self.credit = self.credit.saturating_sub(CALL_COST);
        meter.charge(CALL_COST);
        let Some(outcome) = self.table.get(&Call { target, registers: visible(cpu) }) else {
            return false;
        };
        let deepest = cpu.stack.depth + outcome.height as usize;
        let fits = outcome.steps <= meter.steps_left() && deepest <= cpu.stack.max_depth();
        if !fits || cpu.pc + 2 >= WORDS {
            return false;
        }
        cpu.registers[..8].copy_from_slice(&outcome.registers);
        cpu.pc += 2;
        meter.steps += outcome.steps;
        self.credit = self.credit.saturating_add(outcome.steps).min(MAX_CREDIT);
        self.reach(deepest);
        true
    }

    /// Takes note of the instruction `op`, which has just run at `from` as step number `steps`.
    #[inline]
    pub fn record(&mut self, op: &Op, from: usize, cpu: &Cpu, steps: u64) {
        self.credit = self.credit.saturating_sub(STEP_COST);
        self.mind_breakpoint(from);
        let depth = cpu.stack.depth;
        match op.opcode {
            Opcode::Rmem | Opcode::Wmem | Opcode::In | Opcode::Out => self.frames.clear(),
            Opcode::Push => self.reach(depth),
            Opcode::Call => {
                if self.frames.len() == MAX_FRAMES {
                    self.frames.drain(..MAX_FRAMES / 2);
                }
                let call = Call { target: cpu.pc as u16, registers: visible(cpu) };
                self.frames.push(Frame { call, height: 1, depth: depth - 1, steps: steps - 1 });
            }
            Opcode::Pop | Opcode::Ret => {
                let Some(frame) = self.frames.pop_if(|frame| frame.depth == depth) else { return };
                self.reach(depth + frame.height as usize);
                // After a `pop`, the callee knows who called it, and is no longer pure.
                if op.opcode == Opcode::Ret {
                    self.remember(&frame, cpu, steps);
                }
            }
            _ => {}
        }
    }

    /// Gives up on the open calls if they hold a breakpoint at `address`.
    #[inline]
    pub fn mind_breakpoint(&mut self, address: usize) {
        if !self.breakpoints.is_empty() && self.breakpoints.contains(&(address as u64)) {
            self.frames.clear();
        }
    }

    fn remember(&mut self, frame: &Frame, cpu: &Cpu, steps: u64) {
        if self.table.len() == MAX_ENTRIES {
            self.table.clear();
        }
        let (height, steps) = (frame.height, steps - frame.steps);
        self.table.insert(frame.call, Outcome { registers: visible(cpu), height, steps });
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

fn visible(cpu: &Cpu) -> [u16; 8] {
    let [registers @ .., _zero] = cpu.registers;
    registers
}
