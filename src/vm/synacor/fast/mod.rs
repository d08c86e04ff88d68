//! The interpreter: each instruction is compiled once, to a handler made for its [`Form`].
//!
//! Dispatch costs more than most instructions do, so where the next instruction is of a common form
//! one handler runs both. A write to a compiled word drops the handlers that stand for it.

mod form;
mod handler;

use self::form::{Form, Operands};
use self::handler::{Handler, Traps};
use super::cpu::{Covered, Cpu};
use super::instruction::*;
use crate::vm::chain;
use crate::vm::error::Cause;
use crate::vm::fence::{Fence, Filter};

/// The most words that one handler stands for.
const LONGEST: usize = 2 * length(ADD);

/// The compiled instructions, by address. The arrays are apart so that the host can index each in
/// one step, which is most of what a taken jump costs.
pub(super) struct Code {
    handlers: Box<[Handler; WORDS]>,
    operands: Box<[Operands; WORDS]>,
    /// [`Form::NONE`] where nothing is compiled.
    forms: Box<[Form; WORDS]>,
    traps: Traps,
    /// What the handlers were compiled to hand back.
    fence: Option<Box<Fence>>,
}

impl Code {
    pub fn new() -> Self {
        Self {
            handlers: by_address(Handler::LEAVE),
            operands: by_address(Operands::default()),
            forms: by_address(Form::NONE),
            traps: Traps { covered: by_address(false), calls: false },
            fence: None,
        }
    }

    /// Runs at most `fuel` instructions and returns how many. It may stop before any instruction,
    /// and does before one that traps or has not been [fetched](Self::fetch).
    #[inline]
    pub fn run(&mut self, cpu: &mut Cpu, fuel: u64, stop_at_calls: bool) -> u64 {
        self.traps.calls = stop_at_calls;
        chain::run(fuel, |fuel| {
            handler::dispatch(cpu, &self.traps, &self.handlers, &self.operands, cpu.pc, fuel)
        })
    }

    #[inline]
    pub fn set_fence(&mut self, fence: Option<&Fence>) {
        if self.fence.as_deref() != fence {
            self.fence = fence.cloned().map(Box::new);
            self.handlers.fill(Handler::LEAVE);
            self.forms.fill(Form::NONE);
        }
    }

    pub fn covered(&self) -> &Covered {
        &self.traps.covered
    }

    /// Makes a write to this word trap, for the sake of other compiled code.
    #[cfg(native)]
    pub fn cover(&mut self, address: usize) {
        self.traps.covered[address] = true;
    }

    /// The instruction at `pc`, which is compiled if it was not already.
    #[inline(always)]
    pub fn fetch(&mut self, memory: &Memory, pc: usize) -> Result<Instruction, Cause> {
        if self.forms.get(pc).is_none_or(|&form| form == Form::NONE) {
            self.compile(memory, pc)?;
        }
        Ok(self.forms[pc].instruction(&self.operands[pc], Register::default()))
    }

    /// Drops the handlers that stand for the word at `address`, and says if there may be any.
    pub fn forget(&mut self, address: usize) -> bool {
        let covered = std::mem::take(&mut self.traps.covered[address]);
        if covered {
            let starts = address.saturating_sub(LONGEST - 1)..=address;
            self.handlers[starts.clone()].fill(Handler::LEAVE);
            self.forms[starts].fill(Form::NONE);
        }
        covered
    }

    #[cold]
    fn compile(&mut self, memory: &Memory, pc: usize) -> Result<(), Cause> {
        let first = Instruction::decode(memory, pc)?;
        let (form, next) = (Form::of(first), pc + length(first.opcode));
        let second = Instruction::decode(memory, next).ok();
        let second = second.filter(|&second| !self.meets_fence(second, next));
        let fused = second.and_then(|second| {
            let handler = Handler::find(form, Form::after(first, second))
                .or_else(|| Handler::find(form, Form::of(second)))?;
            self.hold(second, next);
            Some(handler)
        });
        self.hold(first, pc);
        let handler = fused.or(Handler::find(form, Form::NONE));
        self.handlers[pc] =
            handler.filter(|_| !self.meets_fence(first, pc)).unwrap_or(Handler::LEAVE);
        self.forms[pc] = form;
        Ok(())
    }

    /// With a watch set, that is any such use of an address in a register.
    fn meets_fence(&self, instruction: Instruction, pc: usize) -> bool {
        let Some(fence) = self.fence.as_deref() else { return false };
        let may_be_among = |cells: &Filter| match instruction.a {
            Operand::Literal(cell) => cells.has(cell.into()),
            Operand::Register(_) => *cells != Filter::EMPTY,
        };
        let is_followed = match instruction.opcode {
            WMEM => may_be_among(&fence.writes),
            RMEM => may_be_among(&fence.reads),
            CALL | RET => fence.calls,
            _ => false,
        };
        is_followed
            || fence.runs.has(pc as u64)
            || instruction.registers().overlaps(fence.registers)
    }

    fn hold(&mut self, instruction: Instruction, pc: usize) {
        self.operands[pc] = Operands::of(instruction);
        self.traps.covered[pc..][..length(instruction.opcode)].fill(true);
    }
}
