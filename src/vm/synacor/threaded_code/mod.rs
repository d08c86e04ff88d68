//! The interpreter: each instruction is compiled once, to a handler made for its [`OpForm`].
//!
//! Dispatch costs more than most instructions do, so one handler runs two instructions if the
//! second has a common form. A write to a compiled word drops the handlers that cover it.

mod handler;
mod op_form;

use self::handler::{Handler, Traps};
use self::op_form::{OpForm, Operands};
use super::cpu::{CodeMap, Cpu};
use super::instruction::*;
use crate::vm::chain;
use crate::vm::error::Cause;
use crate::vm::stop_filter::{AddressBitmap, StopFilter};

/// The most words that one handler covers.
const MAX_HANDLER_WORDS: usize = 2 * length(ADD);

/// The compiled instructions, by address. The arrays are separate so that the host can index each
/// in one instruction. That indexing is most of the cost of a taken jump.
pub(super) struct ThreadedCode {
    handlers: Box<[Handler; WORDS]>,
    operands: Box<[Operands; WORDS]>,
    /// [`OpForm::NONE`] where nothing is compiled.
    forms: Box<[OpForm; WORDS]>,
    traps: Traps,
    /// The stop filter that the handlers were compiled for.
    filter: Option<Box<StopFilter>>,
}

impl ThreadedCode {
    pub fn new() -> Self {
        Self {
            handlers: by_address(Handler::LEAVE),
            operands: by_address(Operands::default()),
            forms: by_address(OpForm::NONE),
            traps: Traps { code_map: by_address(false), calls: false },
            filter: None,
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
    pub fn set_filter(&mut self, filter: Option<&StopFilter>) {
        if self.filter.as_deref() != filter {
            self.filter = filter.cloned().map(Box::new);
            self.handlers.fill(Handler::LEAVE);
            self.forms.fill(OpForm::NONE);
        }
    }

    pub fn code_map(&self) -> &CodeMap {
        &self.traps.code_map
    }

    /// Makes a write to this word trap, because native code has folded it.
    #[cfg(native)]
    pub fn mark_as_code(&mut self, address: usize) {
        self.traps.code_map[address] = true;
    }

    /// The instruction at `pc`, which is compiled if it was not already.
    #[inline(always)]
    pub fn fetch(&mut self, memory: &Ram, pc: usize) -> Result<Instruction, Cause> {
        if self.forms.get(pc).is_none_or(|&form| form == OpForm::NONE) {
            self.compile(memory, pc)?;
        }
        Ok(self.forms[pc].instruction(&self.operands[pc], Register::default()))
    }

    /// Drops the handlers that cover the word at `address`, and returns whether it was marked as
    /// code.
    pub fn invalidate(&mut self, address: usize) -> bool {
        let was_code = std::mem::take(&mut self.traps.code_map[address]);
        if was_code {
            let starts = address.saturating_sub(MAX_HANDLER_WORDS - 1)..=address;
            self.handlers[starts.clone()].fill(Handler::LEAVE);
            self.forms[starts].fill(OpForm::NONE);
        }
        was_code
    }

    #[cold]
    fn compile(&mut self, memory: &Ram, pc: usize) -> Result<(), Cause> {
        let first = Instruction::decode(memory, pc)?;
        let (form, next) = (OpForm::of(first), pc + length(first.opcode));
        let second = Instruction::decode(memory, next).ok();
        let second = second.filter(|&second| !self.matches_filter(second, next));
        let fused = second.and_then(|second| {
            let handler = Handler::find(form, OpForm::after(first, second))
                .or_else(|| Handler::find(form, OpForm::of(second)))?;
            self.store_operands(second, next);
            Some(handler)
        });
        self.store_operands(first, pc);
        let handler = fused.or(Handler::find(form, OpForm::NONE));
        self.handlers[pc] =
            handler.filter(|_| !self.matches_filter(first, pc)).unwrap_or(Handler::LEAVE);
        self.forms[pc] = form;
        Ok(())
    }

    /// If any cell is watched, every access of that kind through a register matches.
    fn matches_filter(&self, instruction: Instruction, pc: usize) -> bool {
        let Some(filter) = self.filter.as_deref() else { return false };
        let may_be_among = |cells: &AddressBitmap| match instruction.a {
            Operand::Literal(cell) => cells.has(cell.into()),
            Operand::Register(_) => *cells != AddressBitmap::EMPTY,
        };
        let is_watched = match instruction.opcode {
            WMEM => may_be_among(&filter.writes),
            RMEM => may_be_among(&filter.reads),
            CALL | RET => filter.calls,
            _ => false,
        };
        is_watched
            || filter.executes.has(pc as u64)
            || instruction.registers().overlaps(filter.registers)
    }

    fn store_operands(&mut self, instruction: Instruction, pc: usize) {
        self.operands[pc] = Operands::of(instruction);
        self.traps.code_map[pc..][..length(instruction.opcode)].fill(true);
    }
}
