//! The Synacor processor.
//!
//! [`cpu`] defines the instructions, and traps on the rare cases. [`threaded_code`] runs them in
//! bulk. This file is the general path. It runs one instruction at a time, handles the traps, and
//! passes each instruction to the [`memoiser`] while that is recording.

mod cpu;
pub(super) mod instruction;
mod memoiser;
#[cfg(native)]
mod native;
mod stack;
mod threaded_code;

use std::collections::{BTreeSet, VecDeque};

use self::cpu::{Cpu, Trap};
use self::instruction::*;
use self::memoiser::{Memoiser, TraceLevel};
use self::stack::Stack;
use self::threaded_code::ThreadedCode;
use super::error::{Cause, Fault};
use super::int::Int;
use super::machine_state::SynacorState;
use super::probe::{Lookahead, MemoryAccess};
use super::slice::{Meter, Processor, SINGLE_STEP_WORK, Stop};
use super::stop_filter::{RegisterUse, StopFilter};

const REGISTER_NAMES: [&str; 8] = ["r0", "r1", "r2", "r3", "r4", "r5", "r6", "r7"];
/// The most instructions that run between two updates of the memoiser's cooldown.
const MAX_UNTRACED: u64 = 1 << 20;

pub(super) struct Synacor {
    cpu: Cpu,
    memoise: bool,
    is_repeatable: bool,
    /// Created on the first run, so that snapshots stay small.
    caches: Option<Caches>,
}

/// These make a run faster, and never change its result.
struct Caches {
    code: ThreadedCode,
    memo: Memoiser,
}

impl Synacor {
    pub fn new(words: &[Int], memory_limit: u64) -> Result<Self, Cause> {
        let memory = words.iter().map(to_word).collect::<Result<_, _>>()?;
        Self::restore(SynacorState {
            pc: 0,
            registers: [0; 8],
            stack: vec![],
            memory_limit,
            memory,
        })
    }

    pub fn restore(state: SynacorState) -> Result<Self, Cause> {
        let (pc, length) = (usize::from(state.pc), state.memory.len());
        if pc > WORDS {
            return Err(Cause::Damaged("the program counter is out of range"));
        }
        let stack = Stack::new(state.stack, state.memory_limit);
        let mut cpu = Cpu { pc, registers: state.registers, stack, memory: by_address(0) };
        let start = cpu.memory.get_mut(..length).ok_or(Cause::ProgramLength(length))?;
        start.copy_from_slice(&state.memory);
        Ok(Self { cpu, memoise: true, is_repeatable: false, caches: None })
    }

    pub fn save(&self) -> SynacorState {
        let Cpu { pc, registers, stack, memory } = &self.cpu;
        let used = memory.iter().rposition(|&word| word != 0).map_or(0, |last| last + 1);
        SynacorState {
            pc: *pc as u16,
            registers: *registers,
            stack: stack.words().to_vec(),
            memory_limit: stack.memory_limit(),
            memory: memory[..used].to_vec(),
        }
    }

    pub fn read(&self, address: u64) -> Int {
        to_index(&Int::from_u64(address)).map_or(Int::default(), |at| int(self.cpu.memory[at]))
    }

    pub fn write(&mut self, address: u64, value: Int) -> Result<(), Cause> {
        let (address, word) = (to_index(&Int::from_u64(address))?, to_word(&value)?);
        match &mut self.caches {
            Some(caches) => caches.write(&mut self.cpu.memory, address, word),
            None => self.cpu.memory[address] = word,
        }
        self.on_edit();
        Ok(())
    }

    pub fn registers(&self) -> Vec<(&'static str, Int)> {
        REGISTER_NAMES.into_iter().zip(self.cpu.registers.map(int)).collect()
    }

    pub fn set_register(&mut self, name: &str, value: Int) -> Result<(), Cause> {
        match REGISTER_NAMES.iter().position(|&known| known == name) {
            Some(index) => self.cpu.registers[index] = to_word(&value)?,
            None if name == "pc" => self.cpu.pc = to_index(&value)?,
            None => return Err(Cause::Register { name: name.into(), known: "pc and r0 to r7" }),
        }
        self.on_edit();
        Ok(())
    }

    pub fn stack(&self) -> &[u16] {
        self.cpu.stack.words()
    }

    pub fn memory(&self) -> &[u16] {
        &*self.cpu.memory
    }

    /// The words on the stack that follow a `call` are taken for its return addresses.
    pub fn calls(&self, _loaded: &[Int]) -> impl Iterator<Item = u64> {
        let sites = self
            .stack()
            .iter()
            .rev()
            .filter_map(|word| usize::from(*word).checked_sub(length(CALL)));
        sites.filter(|&site| self.cpu.memory.get(site) == Some(&CALL)).map(|site| site as u64)
    }

    pub fn extent(&self) -> u64 {
        WORDS as u64
    }

    pub fn footprint(&self) -> usize {
        256 + size_of::<Ram>() + size_of_val(self.stack())
    }

    pub fn memory_limit(&self) -> u64 {
        self.cpu.stack.memory_limit()
    }

    pub fn set_memory_limit(&mut self, bytes: u64) {
        self.cpu.stack.set_memory_limit(bytes);
    }

    pub fn set_memoise(&mut self, on: bool) {
        if self.memoise != on {
            (self.memoise, self.caches) = (on, None);
        }
    }

    pub fn make_repeatable(&mut self) {
        (self.memoise, self.is_repeatable, self.caches) = (true, true, None);
    }

    fn on_edit(&mut self) {
        if let Some(caches) = &mut self.caches {
            caches.memo.on_edit();
        }
    }

    #[inline]
    fn parts(&mut self) -> (&mut Cpu, &mut Caches) {
        (&mut self.cpu, self.caches.get_or_insert_with(|| Caches::new(self.is_repeatable)))
    }

    #[inline(always)]
    fn trace_level(&mut self) -> TraceLevel {
        if self.memoise { self.parts().1.memo.trace_level() } else { TraceLevel::None }
    }

    /// Runs the instructions that the memoiser need not see, and returns its trace level.
    #[inline(always)]
    fn run_untraced(&mut self, meter: &mut Meter, filter: Option<&StopFilter>) -> TraceLevel {
        let trace_level = self.trace_level();
        let (cpu, Caches { code, memo }) = self.parts();
        if trace_level != TraceLevel::Everything {
            code.set_filter(filter);
            let fuel = meter.fuel().min(MAX_UNTRACED);
            let ran = code.run(cpu, fuel, trace_level == TraceLevel::Calls);
            memo.count_untraced(ran + SINGLE_STEP_WORK);
            meter.add_instructions(ran);
        }
        trace_level
    }

    /// Runs any one instruction, or with `record` perhaps a whole call.
    #[inline(always)]
    fn execute(
        &mut self,
        record: bool,
        meter: &mut Meter,
        input: &mut VecDeque<Int>,
    ) -> Option<Stop> {
        let (cpu, caches) = self.parts();
        let from = cpu.pc;
        let instruction = match caches.code.fetch(&cpu.memory, from) {
            Ok(instruction) => instruction,
            Err(cause) => return Some(fault(cpu, cause)),
        };
        meter.add_work(SINGLE_STEP_WORK);
        if record {
            caches.memo.check_registers(instruction);
        }
        if record
            && instruction.opcode == CALL
            && caches.memo.skip(cpu.value(instruction.a), cpu, meter)
        {
            return None;
        }
        let output = match caches.execute(instruction, cpu, input) {
            Ok(output) => output,
            Err(stop) => return Some(stop),
        };
        meter.add_instructions(1);
        if record {
            caches.memo.record(instruction.opcode, from, cpu);
        }
        output.map(|word| Stop::Output(int(word)))
    }

    fn next_instruction(&self) -> Option<Instruction> {
        Instruction::decode(&self.cpu.memory, self.cpu.pc).ok()
    }
}

impl Caches {
    #[cold]
    fn new(is_repeatable: bool) -> Self {
        Self { code: ThreadedCode::new(), memo: Memoiser::new(is_repeatable) }
    }

    fn write(&mut self, memory: &mut Ram, address: usize, word: u16) {
        if std::mem::replace(&mut memory[address], word) != word && self.code.invalidate(address) {
            self.memo.clear();
        }
    }

    /// Runs the next instruction and handles any trap. Returns its output, or why it cannot run.
    #[inline(always)]
    fn execute(
        &mut self,
        instruction: Instruction,
        cpu: &mut Cpu,
        input: &mut VecDeque<Int>,
    ) -> Result<Option<u16>, Stop> {
        let trap = loop {
            match cpu.execute(instruction, cpu.pc, self.code.code_map()) {
                Ok(next) => {
                    cpu.pc = next;
                    return Ok(None);
                }
                Err(Trap::StackFull) if cpu.stack.grow() => {}
                Err(trap) => break trap,
            }
        };
        let (a, b) = (cpu.value(instruction.a), cpu.value(instruction.b));
        match trap {
            Trap::Output => {}
            Trap::Input => {
                let Some(value) = input.front() else { return Err(Stop::Input) };
                let Some(word @ 0..0x8000) = value.to_i64() else {
                    return Err(fault(cpu, Cause::Input(value.clone())));
                };
                input.pop_front();
                cpu.registers[instruction.destination as usize] = word as u16;
            }
            Trap::CodeWrite => self.write(&mut cpu.memory, usize::from(a), b),
            Trap::Halt => return Err(Stop::Halted),
            Trap::StackFull => return Err(fault(cpu, Cause::StackLimit(cpu.stack.memory_limit()))),
            Trap::EmptyStack => return Err(fault(cpu, Cause::EmptyStack)),
            Trap::ZeroDivisor => return Err(fault(cpu, Cause::ZeroDivisor)),
            Trap::Address(word) => return Err(fault(cpu, Cause::Address(int(word)))),
        }
        cpu.pc += length(instruction.opcode);
        Ok(matches!(trap, Trap::Output).then_some(a))
    }
}

impl Processor for Synacor {
    #[inline]
    fn advance(&mut self, meter: &mut Meter, input: &mut VecDeque<Int>) -> Option<Stop> {
        let trace_level = self.run_untraced(meter, None);
        if meter.fuel() == 0 {
            return None;
        }
        self.execute(trace_level != TraceLevel::None, meter, input)
    }

    fn run_filtered(&mut self, meter: &mut Meter, filter: &StopFilter) {
        self.run_untraced(meter, Some(filter));
    }

    /// Single steps are slow anyway, so they are recorded even during the memoiser's cooldown.
    #[inline]
    fn step(&mut self, meter: &mut Meter, input: &mut VecDeque<Int>) -> Option<Stop> {
        self.execute(self.memoise, meter, input)
    }

    fn blocked_on(&self) -> Option<Stop> {
        match self.next_instruction()?.opcode {
            HALT => Some(Stop::Halted),
            RET if self.cpu.stack.depth() == 0 => Some(Stop::Halted),
            IN => Some(Stop::Input),
            _ => None,
        }
    }

    #[inline]
    fn set_stops(&mut self, breakpoints: &BTreeSet<u64>, registers: RegisterUse) {
        // With no stops to set, `run(0)` on a snapshot should not build the caches.
        if self.caches.is_some() || !breakpoints.is_empty() || registers != RegisterUse::NONE {
            let (_, Caches { code, memo }) = self.parts();
            memo.set_breakpoints(breakpoints, code.code_map());
            memo.set_watched_registers(registers);
        }
    }
}

impl Lookahead for Synacor {
    #[inline]
    fn next_access(&self) -> MemoryAccess {
        if !matches!(self.cpu.memory.get(self.cpu.pc), Some(&(RMEM | WMEM))) {
            return MemoryAccess::default();
        }
        let Some(instruction) = self.next_instruction() else { return MemoryAccess::default() };
        let cell = u64::from(self.cpu.value(instruction.a));
        let by = |opcode| (instruction.opcode == opcode && cell < self.extent()).then_some(cell);
        MemoryAccess { reads: [by(RMEM), None], write: by(WMEM) }
    }

    fn pc(&self) -> u64 {
        self.cpu.pc as u64
    }

    fn next_registers(&self) -> RegisterUse {
        self.next_instruction().map_or(RegisterUse::NONE, Instruction::registers)
    }

    fn next_depth_change(&self) -> i64 {
        match self.cpu.memory.get(self.cpu.pc) {
            Some(&CALL) => 1,
            Some(&RET) => -1,
            _ => 0,
        }
    }
}

impl Clone for Synacor {
    fn clone(&self) -> Self {
        Self { cpu: self.cpu.clone(), caches: None, ..*self }
    }
}

impl PartialEq for Synacor {
    fn eq(&self, other: &Self) -> bool {
        self.cpu == other.cpu
    }
}

#[cold]
fn fault(cpu: &Cpu, cause: Cause) -> Stop {
    let words = words_at(&cpu.memory, cpu.pc).iter().copied().map(int);
    Stop::Fault(Fault::new(cause, cpu.pc as u64, words))
}

fn int(word: u16) -> Int {
    i64::from(word).into()
}

fn to_word(value: &Int) -> Result<u16, Cause> {
    value.to_i64().and_then(|small| small.try_into().ok()).ok_or_else(|| Cause::Word(value.clone()))
}

fn to_index(value: &Int) -> Result<usize, Cause> {
    let index = to_word(value).ok().map(usize::from).filter(|&index| index < WORDS);
    index.ok_or_else(|| Cause::Address(value.clone()))
}
