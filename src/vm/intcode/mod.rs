//! The Intcode processor.
//!
//! This file is the general path. It defines every instruction in full, with big integers, new
//! pages, input, output and faults. [`interpreter`] runs the common cases, and returns before any
//! other.

mod calls;
mod far_pages;
mod instruction;
mod interpreter;
mod memory;
#[cfg(native)]
mod native;
mod registers;

use std::collections::VecDeque;

use self::instruction::*;
use self::interpreter::IoEffect;
use self::memory::{MAX_ADDRESS, Memory};
use self::registers::Registers;
use super::error::{Cause, Fault};
use super::int::Int;
use super::machine_state::IntcodeState;
use super::probe::{Lookahead, MemoryAccess};
use super::slice::{Meter, Processor, SINGLE_STEP_WORK, Stop};
use super::stop_filter::{RegisterUse, StopFilter};

/// The work of allocating a big result, on top of its arithmetic.
const ALLOCATION_WORK: u64 = 32;

#[derive(Clone, PartialEq)]
pub(super) struct Intcode {
    registers: Registers,
    memory: Memory,
}

impl Intcode {
    pub fn new(words: &[Int], memory_limit: u64) -> Self {
        Self { registers: Registers::default(), memory: Memory::new(words, memory_limit) }
    }

    pub fn restore(state: IntcodeState) -> Result<Self, Cause> {
        if state.pc > MAX_ADDRESS + 1 {
            return Err(Cause::Damaged("the program counter is out of range"));
        }
        let memory = Memory::restore(&state.memory, &state.pages, state.memory_limit)?;
        Ok(Self { registers: Registers { pc: state.pc, base: state.relative_base }, memory })
    }

    pub fn save(&self) -> IntcodeState {
        let (memory, pages) = self.memory.save();
        let (relative_base, memory_limit) = (self.registers.base.clone(), self.memory.limit);
        IntcodeState { pc: self.registers.pc, relative_base, memory_limit, memory, pages }
    }

    pub fn read(&self, address: u64) -> Int {
        self.memory.read(address)
    }

    pub fn write(&mut self, address: u64, value: Int) -> Result<(), Cause> {
        self.memory.write(in_range(address)?, value)
    }

    pub fn calls(&self, loaded: &[Int]) -> impl Iterator<Item = u64> {
        calls::in_progress(&self.memory, &self.registers, loaded, self.next_depth_change() < 0)
    }

    pub fn registers(&self) -> Vec<(&'static str, Int)> {
        vec![("rb", self.registers.base.clone())]
    }

    pub fn set_register(&mut self, name: &str, value: Int) -> Result<(), Cause> {
        match name {
            "pc" => self.registers.pc = to_address(value)?,
            "rb" => self.registers.base = value,
            _ => return Err(Cause::Register { name: name.into(), known: "pc and rb" }),
        }
        Ok(())
    }

    pub fn extent(&self) -> u64 {
        self.memory.extent()
    }

    pub fn far_pages(&self) -> Vec<std::ops::Range<u64>> {
        self.memory.far_pages()
    }

    pub fn footprint(&self) -> usize {
        self.memory.used() as usize
    }

    pub fn memory_limit(&self) -> u64 {
        self.memory.limit
    }

    pub fn set_memory_limit(&mut self, bytes: u64) {
        self.memory.limit = bytes;
    }

    /// Sends far accesses through the general path, whose work does not depend on the page index.
    pub fn make_repeatable(&mut self) {
        self.memory.far_is_fast = false;
    }

    #[inline(always)]
    fn run_fast(&mut self, fuel: u64, filter: Option<&StopFilter>) -> u64 {
        interpreter::run(&mut self.registers, &mut self.memory, fuel, filter)
    }

    fn instruction(&self) -> Instruction {
        Instruction::decode(&self.memory.read(self.registers.pc))
    }

    /// The cell that holds a parameter's value: in immediate mode, the parameter itself.
    #[inline(always)]
    fn locate(&self, instruction: Instruction, parameter: usize) -> Result<u64, Cause> {
        let at = in_range(self.registers.pc + parameter as u64)?;
        match instruction.mode(parameter) {
            POSITION => to_address(self.memory.read(at)),
            IMMEDIATE => Ok(at),
            RELATIVE => match self.registers.base.checked_add(&self.memory.read(at)) {
                Some(address) => to_address(address),
                None => Err(Cause::TooLarge),
            },
            mode => Err(Cause::Mode(mode)),
        }
    }

    #[inline]
    fn load(&self, instruction: Instruction, parameter: usize) -> Result<Int, Cause> {
        Ok(self.memory.read(self.locate(instruction, parameter)?))
    }

    /// The cell that the last parameter names.
    fn destination(&self, instruction: Instruction) -> Result<u64, Cause> {
        match instruction.mode(instruction.parameters()) {
            IMMEDIATE => Err(Cause::ImmediateWrite),
            _ => self.locate(instruction, instruction.parameters()),
        }
    }

    fn store(&mut self, address: u64, value: Int, meter: &mut Meter) -> Result<(), Cause> {
        let before = self.memory.used();
        self.memory.write(address, value)?;
        meter.add_work(self.memory.used().saturating_sub(before) / 8);
        Ok(())
    }

    /// Whether a conditional jump is taken. If not, its target is never looked at.
    fn jumps(&self, instruction: Instruction) -> Result<bool, Cause> {
        Ok(self.load(instruction, 1)?.is_zero() == (instruction.opcode() == JUMP_IF_FALSE))
    }

    /// Runs any one instruction. Every check comes before any change, so a fault changes nothing.
    fn execute(
        &mut self,
        meter: &mut Meter,
        input: &mut VecDeque<Int>,
    ) -> Result<Option<Stop>, Cause> {
        let word = self.memory.read(in_range(self.registers.pc)?);
        let instruction = Instruction::decode(&word);
        let mut next = in_range(self.registers.pc + instruction.parameters() as u64)? + 1;
        let mut stop = None;
        meter.add_work(SINGLE_STEP_WORK + word.limbs() + self.registers.base.limbs());
        match instruction.opcode() {
            opcode @ (ADD | MULTIPLY | LESS_THAN | EQUALS) => {
                let (a, b) = (self.load(instruction, 1)?, self.load(instruction, 2)?);
                let destination = self.destination(instruction)?;
                self.store(destination, calculate(opcode, &a, &b, meter)?, meter)?;
            }
            INPUT => {
                let Some(value) = input.front() else { return Ok(Some(Stop::Input)) };
                self.store(self.destination(instruction)?, value.clone(), meter)?;
                input.pop_front();
            }
            OUTPUT => {
                let value = self.load(instruction, 1)?;
                // Printing a big value in decimal takes quadratic time.
                meter.add_work(value.limbs().pow(2));
                stop = Some(Stop::Output(value));
            }
            JUMP_IF_TRUE | JUMP_IF_FALSE => {
                if self.jumps(instruction)? {
                    next = to_address(self.load(instruction, 2)?)?;
                }
            }
            ADJUST_BASE => {
                self.registers.base =
                    calculate(ADD, &self.registers.base, &self.load(instruction, 1)?, meter)?;
            }
            HALT => return Ok(Some(Stop::Halted)),
            _ => return Err(Cause::Opcode(word)),
        }
        self.registers.pc = next;
        meter.add_instructions(1);
        Ok(stop)
    }

    fn general_step(&mut self, meter: &mut Meter, input: &mut VecDeque<Int>) -> Option<Stop> {
        self.execute(meter, input).unwrap_or_else(|cause| {
            let last = self.registers.pc + self.instruction().parameters() as u64;
            let words =
                (self.registers.pc..=last.min(MAX_ADDRESS)).map(|address| self.read(address));
            Some(Stop::Fault(Fault::new(cause, self.registers.pc, words)))
        })
    }
}

impl Processor for Intcode {
    #[inline]
    fn advance(&mut self, meter: &mut Meter, input: &mut VecDeque<Int>) -> Option<Stop> {
        meter.add_instructions(self.run_fast(meter.fuel(), None));
        if meter.fuel() == 0 {
            return None;
        }
        let stop = match interpreter::run_io(&mut self.registers, &mut self.memory, input) {
            Some(IoEffect::Read) => None,
            Some(IoEffect::Wrote(value)) => Some(Stop::Output(value.into())),
            None => return self.general_step(meter, input),
        };
        meter.add_work(SINGLE_STEP_WORK);
        meter.add_instructions(1);
        stop
    }

    #[inline]
    fn step(&mut self, meter: &mut Meter, input: &mut VecDeque<Int>) -> Option<Stop> {
        let ran = self.run_fast(1, None);
        meter.add_instructions(ran);
        if ran == 1 { None } else { self.general_step(meter, input) }
    }

    fn run_filtered(&mut self, meter: &mut Meter, filter: &StopFilter) {
        // The handlers do not check for calls or register uses, so those need single steps.
        if !filter.calls && filter.registers == RegisterUse::NONE {
            meter.add_instructions(self.run_fast(meter.fuel(), Some(filter)));
        }
    }

    fn blocked_on(&self) -> Option<Stop> {
        match self.instruction().opcode() {
            HALT => Some(Stop::Halted),
            INPUT if self.registers.pc < MAX_ADDRESS => Some(Stop::Input),
            _ => None,
        }
    }
}

impl Lookahead for Intcode {
    fn next_registers(&self) -> RegisterUse {
        let instruction = self.instruction();
        let moves_base = instruction.opcode() == ADJUST_BASE;
        let is_relative = (1..=instruction.parameters()).any(|at| instruction.mode(at) == RELATIVE);
        RegisterUse { reads: u8::from(moves_base || is_relative), writes: moves_base.into() }
    }

    fn next_depth_change(&self) -> i64 {
        let instruction = self.instruction();
        let is_jump = matches!(instruction.opcode(), JUMP_IF_TRUE | JUMP_IF_FALSE);
        if !is_jump || self.jumps(instruction) != Ok(true) {
            return 0;
        } else if calls::is_call(&self.memory, self.registers.pc) {
            return 1;
        }
        let target = self.load(instruction, 2).ok().filter(|_| instruction.mode(2) != IMMEDIATE);
        -i64::from(
            target.is_some_and(|target| calls::returning_to(&self.memory, &target).is_some()),
        )
    }

    fn next_access(&self) -> MemoryAccess {
        let instruction = self.instruction();
        let read = |parameter| match instruction.mode(parameter) {
            IMMEDIATE => None,
            _ => self.locate(instruction, parameter).ok(),
        };
        let write = || self.destination(instruction).ok();
        let (reads, write) = match instruction.opcode() {
            ADD | MULTIPLY | LESS_THAN | EQUALS => ([read(1), read(2)], write()),
            INPUT => ([None, None], write()),
            JUMP_IF_TRUE | JUMP_IF_FALSE => {
                ([read(1), read(2).filter(|_| self.jumps(instruction) == Ok(true))], None)
            }
            OUTPUT | ADJUST_BASE => ([read(1), None], None),
            _ => ([None, None], None),
        };
        MemoryAccess { reads, write }
    }

    fn pc(&self) -> u64 {
        self.registers.pc
    }
}

fn calculate(opcode: u32, a: &Int, b: &Int, meter: &mut Meter) -> Result<Int, Cause> {
    let (m, n) = (a.limbs(), b.limbs());
    if m + n > 0 {
        meter.add_work(ALLOCATION_WORK + m + n + if opcode == MULTIPLY { m * n } else { 0 });
    }
    match opcode {
        ADD => a.checked_add(b).ok_or(Cause::TooLarge),
        MULTIPLY => a.checked_mul(b).ok_or(Cause::TooLarge),
        LESS_THAN => Ok(i64::from(a < b).into()),
        _ => Ok(i64::from(a == b).into()),
    }
}

#[inline]
fn to_address(value: Int) -> Result<u64, Cause> {
    match value.to_i64().map(u64::try_from) {
        Some(Ok(address)) => Ok(address),
        _ => Err(Cause::Address(value)),
    }
}

#[inline]
fn in_range(address: u64) -> Result<u64, Cause> {
    if address <= MAX_ADDRESS { Ok(address) } else { Err(Cause::Address(Int::from_u64(address))) }
}
