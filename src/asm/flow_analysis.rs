//! Finds which words of a program are instructions, by following its control flow.

use rustc_hash::{FxHashMap, FxHashSet};

use super::instruction::{Instruction, Operand, decode};
use super::opcode::OpcodeFlow;
use crate::vm::{Int, Kind};

/// Data often decodes as one or two instructions, but seldom as more that end in a jump or a halt.
const SHORTEST_ROUTINE: usize = 3;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum WordUsage {
    Data,
    /// The first word of an instruction.
    Opcode,
    Operand,
}

/// What is known about the words of a program without running it.
pub(super) struct FlowAnalysis<'a> {
    pub kind: Kind,
    pub words: &'a [Int],
    pub usage: Vec<WordUsage>,
    /// The cells that some instruction writes to. An operand among them is only a placeholder.
    pub written: FxHashSet<usize>,
    /// The cells of the operands that hold the return address of an Intcode call.
    pub return_addresses: FxHashSet<usize>,
    /// Call targets, and the starts of code that no known jump reaches.
    pub routines: FxHashSet<usize>,
    /// By the cell of a jump's constant condition, the successor that becomes reachable if it is
    /// written.
    untaken_branches: FxHashMap<usize, usize>,
    pending: Vec<usize>,
}

impl<'a> FlowAnalysis<'a> {
    pub fn new(words: &'a [Int], kind: Kind) -> Self {
        let mut analysis = Self {
            kind,
            words,
            usage: vec![WordUsage::Data; words.len()],
            written: FxHashSet::default(),
            return_addresses: FxHashSet::default(),
            routines: FxHashSet::default(),
            untaken_branches: FxHashMap::default(),
            pending: Vec::new(),
        };
        analysis.explore(0);
        // Code that is only reached through a pointer has to be found by a heuristic.
        let mut rejected = vec![false; words.len()];
        for address in 0..words.len() {
            if analysis.looks_like_a_routine(address, &mut rejected) {
                analysis.routines.insert(address);
                analysis.explore(address);
            }
        }
        analysis
    }

    /// The instruction at `address`, if all of it lies inside the program.
    pub fn instruction(&self, address: usize) -> Option<Instruction> {
        let read = |at: u64| self.words.get(at as usize).cloned().unwrap_or_default();
        decode(self.kind, address as u64, read)
            .filter(|instruction| instruction.end(address) <= self.words.len())
    }

    /// `value` as the address of one of the program's words.
    pub fn address(&self, value: &Int) -> Option<usize> {
        usize::try_from(value.to_i64()?).ok().filter(|&address| address < self.words.len())
    }

    /// Where the instruction at `address` jumps to, if that is fixed.
    pub fn target(&self, address: usize, instruction: &Instruction) -> Option<usize> {
        self.address(&self.fixed(address, instruction, instruction.target()?)?)
    }

    /// The value of an operand that is a constant, and that nothing is known to rewrite.
    fn fixed(&self, address: usize, instruction: &Instruction, index: usize) -> Option<Int> {
        let value = instruction.operands[index].constant()?;
        (!self.written.contains(&(address + 1 + index))).then_some(value)
    }

    /// `Some(true)` if the instruction always jumps or stops, `Some(false)` if it never does, or
    /// else `None`.
    pub fn is_taken(&self, address: usize, instruction: &Instruction) -> Option<bool> {
        let is_zero = || Some(self.fixed(address, instruction, 0)? == Int::from(0));
        match instruction.opcode.flow {
            OpcodeFlow::Next => Some(false),
            OpcodeFlow::Stop | OpcodeFlow::Jump => Some(true),
            OpcodeFlow::Call => None,
            OpcodeFlow::JumpIfZero => is_zero(),
            OpcodeFlow::JumpUnlessZero => is_zero().map(|zero| !zero),
        }
    }

    fn unclaimed_instruction(&self, address: usize) -> Option<Instruction> {
        let is_free = |usage: &WordUsage| *usage == WordUsage::Data;
        self.usage.get(address).copied().filter(is_free)?;
        self.instruction(address)
            .filter(|instruction| self.usage[address..instruction.end(address)].iter().all(is_free))
    }

    fn explore(&mut self, start: usize) {
        self.pending.push(start);
        while let Some(address) = self.pending.pop() {
            self.follow(address);
        }
    }

    /// Marks instructions as code from `address` on, until one does not fall through.
    fn follow(&mut self, mut address: usize) {
        // Intcode calls by storing the address that follows a jump, and then jumping.
        let mut stored = FxHashMap::default();
        while let Some(instruction) = self.unclaimed_instruction(address) {
            let next = instruction.end(address);
            self.usage[address] = WordUsage::Opcode;
            self.usage[address + 1..next].fill(WordUsage::Operand);
            self.record_write(&instruction);
            if let Some((index, value)) = instruction.stored_constant() {
                stored.extend(self.address(value).map(|value| (value, address + 1 + index)));
            }

            let target = self.target(address, &instruction);
            let is_taken = self.is_taken(address, &instruction);
            let return_address = stored.get(&next).filter(|_| is_taken == Some(true));
            if return_address.is_some() || instruction.opcode.flow == OpcodeFlow::Call {
                self.return_addresses.extend(return_address);
                self.routines.extend(target);
            }
            if let OpcodeFlow::JumpIfZero | OpcodeFlow::JumpUnlessZero = instruction.opcode.flow {
                let untaken =
                    is_taken.and_then(|is_taken| if is_taken { Some(next) } else { target });
                self.untaken_branches.extend(untaken.map(|branch| (address + 1, branch)));
            }
            self.pending.extend(target.filter(|_| is_taken != Some(false)));
            if is_taken == Some(true) && return_address.is_none() {
                return;
            }
            address = next;
        }
    }

    fn record_write(&mut self, instruction: &Instruction) {
        if let Some(cell) = instruction.written_cell().and_then(|cell| self.address(&cell)) {
            self.written.insert(cell);
            self.pending.extend(self.untaken_branches.remove(&cell));
        }
    }

    /// Whether plausible instructions lead from `start` to a jump, a return or a halt.
    ///
    /// Each instruction tried is marked in `rejected`, so that none is tried twice.
    fn looks_like_a_routine(&self, start: usize, rejected: &mut [bool]) -> bool {
        let (mut address, mut length) = (start, 1);
        while let Some(instruction) = self.unclaimed_instruction(address)
            && !rejected[address]
            && self.is_plausible(address, &instruction)
        {
            if self.is_taken(address, &instruction) == Some(true) {
                // Synacor's `halt` is 0, which also ends many small tables, so it needs a longer
                // run.
                let factor = if instruction.opcode.code == 0 { 2 } else { 1 };
                return length >= factor * SHORTEST_ROUTINE;
            }
            rejected[address] = true;
            (address, length) = (instruction.end(address), length + 1);
        }
        false
    }

    fn is_plausible(&self, address: usize, instruction: &Instruction) -> bool {
        let is_negative = |it: &Operand| matches!(it, Operand::Position(at) if *at < 0.into());
        let target = instruction.target().and_then(|index| instruction.operands[index].constant());
        instruction.is_encoded_as(&self.words[address])
            && !instruction.operands.iter().any(is_negative)
            && target.is_none_or(|target| self.address(&target).is_some())
    }
}
