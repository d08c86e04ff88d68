//! The fast back end: each instruction is compiled once, to a handler made for its [`Form`].
//!
//! Dispatch costs more than most instructions do, so where the next instruction is of a common form
//! one handler runs both. A write to a compiled word drops the handlers that stand for it.
//!
//! [`Code`] is the whole of a back end's contract, and where one that emits native code would go.

mod form;
mod handler;

use self::form::{Form, Operands};
use self::handler::Handler;
use super::boxed;
use super::cpu::{Covered, Cpu};
use super::instruction::*;
use crate::vm::chain;
use crate::vm::error::Cause;

/// The most words that one handler stands for.
const LONGEST: usize = 2 * length(ADD);

/// The compiled instructions, by address. The arrays are apart so that the host can index each in
/// one step, which is most of what a taken jump costs.
pub(super) struct Code {
    handlers: Box<[Handler; WORDS]>,
    operands: Box<[Operands; WORDS]>,
    /// [`Form::NONE`] where nothing is compiled.
    forms: Box<[Form; WORDS]>,
    covered: Box<Covered>,
    stop_at_calls: bool,
}

impl Code {
    pub fn new() -> Self {
        Self {
            handlers: boxed(Handler::LEAVE),
            operands: boxed(Operands::default()),
            forms: boxed(Form::NONE),
            covered: boxed(false),
            stop_at_calls: false,
        }
    }

    /// Runs at most `fuel` instructions and returns how many. It may stop before any instruction,
    /// and does before one that traps or has not been [fetched](Self::fetch).
    #[inline]
    pub fn run(&mut self, cpu: &mut Cpu, fuel: u64, stop_at_calls: bool) -> u64 {
        self.stop_at_calls = stop_at_calls;
        chain::run(fuel, |fuel| {
            handler::dispatch(cpu, self, &self.handlers, &self.operands, cpu.pc, fuel)
        })
    }

    pub fn covered(&self) -> &Covered {
        &self.covered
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
        let covered = std::mem::take(&mut self.covered[address]);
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
        let fused = second.and_then(|second| {
            let handler = Handler::find(form, Form::after(first, second))
                .or_else(|| Handler::find(form, Form::of(second)))?;
            self.hold(second, next);
            Some(handler)
        });
        self.hold(first, pc);
        self.handlers[pc] = fused.or(Handler::find(form, Form::NONE)).unwrap_or(Handler::LEAVE);
        self.forms[pc] = form;
        Ok(())
    }

    fn hold(&mut self, instruction: Instruction, pc: usize) {
        self.operands[pc] = Operands::of(instruction);
        self.covered[pc..][..length(instruction.opcode)].fill(true);
    }
}
