//! The Synacor processor.
//!
//! [`cpu`] interprets instructions that [`code`] has decoded, and traps on whatever is rare. This
//! file serves the traps, and lets [`memo`] see each instruction while it is recording.

mod code;
mod cpu;
mod memo;
mod stack;

use std::collections::{BTreeSet, VecDeque};

use self::code::{Code, Memory, Op, Opcode, WORDS};
use self::cpu::{Cpu, Trap};
use self::memo::Memo;
use self::stack::Stack;
use super::error::Cause;
use super::probe::Access;
use super::slice::{Meter, Processor};
use super::state::SynacorState;
use super::{Fault, Int, Stop};

const REGISTER_NAMES: [&str; 8] = ["r0", "r1", "r2", "r3", "r4", "r5", "r6", "r7"];

pub(super) struct Synacor {
    cpu: Cpu,
    memoise: bool,
    /// Made on the first run, so that a snapshot does not pay for them.
    caches: Option<Caches>,
}

/// What makes a run faster and never changes its result.
struct Caches {
    code: Code,
    memo: Memo,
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
        let mut cpu = Cpu { pc, registers: [0; _], stack, memory: code::boxed(0) };
        cpu.registers[..8].copy_from_slice(&state.registers);
        let start = cpu.memory.get_mut(..length).ok_or(Cause::ProgramLength(length))?;
        start.copy_from_slice(&state.memory);
        Ok(Self { cpu, memoise: true, caches: None })
    }

    pub fn save(&self) -> SynacorState {
        let Cpu { pc, registers: [registers @ .., _zero], stack, memory } = &self.cpu;
        let used = memory.iter().rposition(|&word| word != 0).map_or(0, |last| last + 1);
        SynacorState {
            pc: *pc as u16,
            registers: *registers,
            stack: stack.words().to_vec(),
            memory_limit: stack.memory_limit,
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
        self.edited();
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
        self.edited();
        Ok(())
    }

    pub fn stack(&self) -> &[u16] {
        self.cpu.stack.words()
    }

    pub fn memory(&self) -> &[u16] {
        &*self.cpu.memory
    }

    pub fn extent(&self) -> u64 {
        WORDS as u64
    }

    pub fn nonzero_cells(&self) -> impl Iterator<Item = (u64, Int)> {
        (0..).zip(self.memory()).filter(|&(_, &word)| word != 0).map(|(at, &word)| (at, int(word)))
    }

    pub fn footprint(&self) -> usize {
        size_of::<Self>() + size_of::<Memory>() + size_of_val(self.stack())
    }

    pub fn memory_limit(&self) -> u64 {
        self.cpu.stack.memory_limit
    }

    pub fn set_memory_limit(&mut self, bytes: u64) {
        self.cpu.stack.memory_limit = bytes;
    }

    pub fn set_memoise(&mut self, on: bool) {
        if self.memoise != on {
            (self.memoise, self.caches) = (on, None);
        }
    }

    fn edited(&mut self) {
        if let Some(caches) = &mut self.caches {
            caches.memo.edited();
        }
    }

    #[inline]
    fn parts(&mut self) -> (&mut Cpu, &mut Caches) {
        let new = || Caches { code: Code::new(), memo: Memo::new() };
        (&mut self.cpu, self.caches.get_or_insert_with(new))
    }

    /// Runs any one instruction, or with `record` perhaps a whole call.
    #[inline]
    fn execute(
        &mut self,
        record: bool,
        meter: &mut Meter,
        input: &mut VecDeque<Int>,
    ) -> Result<Option<Stop>, Cause> {
        let (cpu, caches) = self.parts();
        let from = cpu.pc;
        let op = caches.code.fetch(&cpu.memory, from)?;
        if record && op.opcode == Opcode::Call {
            caches.memo.mind_breakpoint(from);
            if caches.memo.skip(op.a.value(&cpu.registers), cpu, meter) {
                return Ok(None);
            }
        }
        let stop = match cpu.step(&caches.code) {
            Ok(()) => None,
            Err(trap) => caches.serve(trap, &op, cpu, input)?,
        };
        if matches!(stop, None | Some(Stop::Output(_))) {
            meter.count(1);
            if record {
                caches.memo.record(&op, from, cpu, meter.steps);
            }
        }
        Ok(stop)
    }

    #[cold]
    fn fault(&self, cause: Cause) -> Option<Stop> {
        let words = code::words_at(&self.cpu.memory, self.cpu.pc).iter().copied().map(int);
        Some(Stop::Fault(Fault::new(cause, self.pc(), words)))
    }

    #[inline]
    fn next_op(&self) -> Option<Op> {
        let cached = self.caches.as_ref().map(|caches| caches.code.ops[self.cpu.pc]);
        let cached = cached.filter(|op| op.opcode != Opcode::Undecoded);
        cached.or_else(|| Op::decode(&self.cpu.memory, self.cpu.pc).ok())
    }
}

impl Caches {
    fn write(&mut self, memory: &mut Memory, address: usize, word: u16) {
        if std::mem::replace(&mut memory[address], word) != word && self.code.forget(address) {
            self.memo.forget_everything();
        }
    }

    /// Finishes the instruction `op`, which the interpreter handed back.
    fn serve(
        &mut self,
        trap: Trap,
        op: &Op,
        cpu: &mut Cpu,
        input: &mut VecDeque<Int>,
    ) -> Result<Option<Stop>, Cause> {
        let (a, b) = (op.a.value(&cpu.registers), op.b.value(&cpu.registers));
        match trap {
            Trap::Halt => Ok(Some(Stop::Halted)),
            Trap::Output => {
                cpu.pc += 2;
                Ok(Some(Stop::Output(int(a))))
            }
            Trap::Input => {
                let Some(value) = input.front() else { return Ok(Some(Stop::Input)) };
                let word = to_index(value).map_err(|_| Cause::Input(value.clone()))?;
                input.pop_front();
                cpu.registers[op.destination as usize] = word as u16;
                cpu.pc += 2;
                Ok(None)
            }
            Trap::CodeWrite => {
                self.write(&mut cpu.memory, usize::from(a), b);
                cpu.pc += 3;
                Ok(None)
            }
            Trap::StackFull if !cpu.stack.grow() => Err(Cause::StackLimit(cpu.stack.memory_limit)),
            Trap::StackFull | Trap::Undecoded => {
                self.code.fetch(&cpu.memory, cpu.pc)?;
                cpu.step(&self.code)
                    .map_or_else(|trap| self.serve(trap, op, cpu, input), |()| Ok(None))
            }
            Trap::EmptyStack => Err(Cause::EmptyStack),
            Trap::ZeroDivisor => Err(Cause::ZeroDivisor),
            Trap::Address(word) => Err(Cause::Address(int(word))),
        }
    }
}

impl Processor for Synacor {
    fn advance(&mut self, meter: &mut Meter, input: &mut VecDeque<Int>) -> Option<Stop> {
        let memoise = self.memoise;
        let (cpu, Caches { code, memo }) = self.parts();
        let unseen = if memoise { memo.rest() } else { u64::MAX };
        if unseen > 0 {
            let ran = cpu.run(code, meter.fuel().min(unseen));
            memo.rested(ran + 1);
            meter.count(ran);
            if meter.fuel() == 0 {
                return None;
            }
        }
        self.execute(unseen == 0, meter, input).unwrap_or_else(|cause| self.fault(cause))
    }

    /// Single steps are slow anyway, so here the memoiser never rests.
    fn step(&mut self, meter: &mut Meter, input: &mut VecDeque<Int>) -> Option<Stop> {
        self.execute(self.memoise, meter, input).unwrap_or_else(|cause| self.fault(cause))
    }

    fn waits_for(&self) -> Option<Stop> {
        match self.next_op()?.opcode {
            Opcode::Halt => Some(Stop::Halted),
            Opcode::Ret if self.cpu.stack.depth == 0 => Some(Stop::Halted),
            Opcode::In => Some(Stop::Input),
            _ => None,
        }
    }

    fn next_access(&self) -> Access {
        let Some(op) = self.next_op() else { return Access::default() };
        let cell = u64::from(op.a.value(&self.cpu.registers));
        let by = |opcode| (op.opcode == opcode && cell < self.extent()).then_some(cell);
        Access { reads: [by(Opcode::Rmem), None], write: by(Opcode::Wmem) }
    }

    fn pc(&self) -> u64 {
        self.cpu.pc as u64
    }

    fn expect_breakpoints(&mut self, breakpoints: &BTreeSet<u64>) {
        // With nothing to announce, `run(0)` on a snapshot should not build the caches.
        if self.caches.is_some() || !breakpoints.is_empty() {
            let (_, Caches { code, memo }) = self.parts();
            memo.expect_breakpoints(breakpoints, code);
        }
    }
}

impl Clone for Synacor {
    fn clone(&self) -> Self {
        Self { cpu: self.cpu.clone(), memoise: self.memoise, caches: None }
    }
}

impl PartialEq for Synacor {
    fn eq(&self, other: &Self) -> bool {
        self.cpu == other.cpu
    }
}

impl Eq for Synacor {}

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
