//! Synacor against a naive interpreter, on random programs that rewrite themselves.

use std::cell::Cell;
use std::collections::VecDeque;

use proptest::prelude::*;
use proptest::test_runner::TestRunner;
use proptest::{collection, sample};

use super::lockstep::{Reference, StepResult, compare, plans};
use super::*;
use crate::testing::seeded;

pub struct NaiveSynacor {
    memory: Vec<u16>,
    registers: [u16; 8],
    stack: Vec<u16>,
    max_depth: usize,
    pc: usize,
}

/// The number of operands of each opcode.
const OPERANDS: [usize; 22] = [0, 2, 1, 1, 3, 3, 1, 2, 2, 3, 3, 3, 3, 3, 2, 2, 2, 1, 0, 1, 1, 0];
const WRITERS: [u16; 12] = [1, 3, 4, 5, 9, 10, 11, 12, 13, 14, 15, 20];

/// A machine and its reference, with room for `max_depth` words of stack.
pub fn pair(words: &[u16], max_depth: usize) -> (Machine, NaiveSynacor) {
    let mut machine = synacor(words);
    machine.set_memory_limit(65536 + 2 * max_depth as u64);
    let mut memory = words.to_vec();
    memory.resize(32768, 0);
    (machine, NaiveSynacor { memory, registers: [0; 8], stack: vec![], max_depth, pc: 0 })
}

impl NaiveSynacor {
    fn push(&mut self, word: u16) -> Option<()> {
        (self.stack.len() < self.max_depth).then(|| self.stack.push(word))
    }

    fn try_step(&mut self, input: &mut VecDeque<Int>) -> Option<StepResult> {
        let opcode = *self.memory.get(self.pc)?;
        let mut next = self.pc + 1 + OPERANDS.get(usize::from(opcode))?;
        let mut values = [0; 3];
        for (value, &word) in values.iter_mut().zip(self.memory.get(self.pc + 1..next)?) {
            *value = if word < R0 { word } else { *self.registers.get(usize::from(word - R0))? };
        }
        let destination = match WRITERS.contains(&opcode) {
            true => usize::from(self.memory[self.pc + 1].checked_sub(R0)?),
            false => 0,
        };
        let [a, b, c] = values;
        let address = |word| (word < 32768).then_some(usize::from(word));
        let mut event = StepResult::Ran;
        match opcode {
            0 => return Some(StepResult::Halted),
            1 => self.registers[destination] = b,
            2 => self.push(a)?,
            3 => self.registers[destination] = self.stack.pop()?,
            4 => self.registers[destination] = (b == c).into(),
            5 => self.registers[destination] = (b > c).into(),
            6 => next = address(a)?,
            7 if a != 0 => next = address(b)?,
            8 if a == 0 => next = address(b)?,
            9 => self.registers[destination] = ((u32::from(b) + u32::from(c)) % 32768) as u16,
            10 => self.registers[destination] = (u32::from(b) * u32::from(c) % 32768) as u16,
            11 => self.registers[destination] = b.checked_rem(c)?,
            12 => self.registers[destination] = b & c,
            13 => self.registers[destination] = b | c,
            14 => self.registers[destination] = !b % 32768,
            15 => self.registers[destination] = self.memory[address(b)?],
            16 => {
                self.memory[address(a)?] = b;
                event = StepResult::Wrote(a.into());
            }
            17 => {
                let target = address(a)?;
                self.push(next as u16)?;
                next = target;
            }
            18 => {
                let Some(&top) = self.stack.last() else { return Some(StepResult::Halted) };
                next = address(top)?;
                self.stack.pop();
            }
            19 => event = StepResult::Output(i64::from(a).into()),
            20 => {
                let Some(value) = input.front() else { return Some(StepResult::Input) };
                self.registers[destination] = address(value.to_i64()?.try_into().ok()?)? as u16;
                input.pop_front();
            }
            _ => {}
        }
        self.pc = next;
        Some(event)
    }
}

impl Reference for NaiveSynacor {
    fn step(&mut self, input: &mut VecDeque<Int>) -> StepResult {
        self.try_step(input).unwrap_or(StepResult::Fault)
    }

    fn pc(&self) -> u64 {
        self.pc as u64
    }

    fn set_pc(&mut self, pc: u64) {
        self.pc = pc as usize;
    }

    fn registers(&self) -> Vec<Int> {
        self.registers.map(|word| i64::from(word).into()).into()
    }

    fn nonzero_cells(&self) -> Vec<(u64, Int)> {
        let cells = (0..).zip(&self.memory).filter(|&(_, &word)| word != 0);
        cells.map(|(at, &word)| (at, i64::from(word).into())).collect()
    }

    fn stack(&self) -> &[u16] {
        &self.stack
    }
}

const INSTRUCTIONS: usize = 16;

/// A word of a random program, before its instructions have addresses.
#[derive(Clone, Debug)]
enum ProgramWord {
    Is(u16),
    /// An instruction's index, and an offset in words from its start.
    Within(usize, u16),
}

fn instruction() -> impl Strategy<Value = Vec<ProgramWord>> {
    let register = || (R0..R0 + 3).prop_map(ProgramWord::Is);
    let arbitrary = || prop_oneof![32764..32778_u16, any::<u16>()].prop_map(ProgramWord::Is);
    let value = move || prop_oneof![30 => register(), 20 => (0..22_u16).prop_map(ProgramWord::Is), 1 => arbitrary()];
    let target = move || prop_oneof![20 => (0..INSTRUCTIONS).prop_map(|to| ProgramWord::Within(to, 0)), 1 => value()];
    let cell = prop_oneof![
        4 => (100..104_u16).prop_map(ProgramWord::Is),
        4 => (0..INSTRUCTIONS, 0..4_u16).prop_map(|(index, word)| ProgramWord::Within(index, word)),
        1 => value(),
    ];
    let opcode = prop_oneof![
        8 => sample::select(&[1, 2, 2, 3, 4, 5, 7, 8, 9, 9, 10, 12, 13, 14, 15, 16][..]),
        2 => sample::select(&[6, 11, 17, 18, 21][..]),
        1 => 0..22_u16,
    ];
    (opcode, register(), value(), value(), target(), cell).prop_map(
        |(opcode, to, a, b, target, cell)| {
            let operands = match opcode {
                6 | 17 => vec![target],
                7 | 8 => vec![a, target],
                15 => vec![to, cell],
                16 => vec![cell, a],
                _ if WRITERS.contains(&opcode) => vec![to, a, b],
                _ => vec![a],
            };
            [ProgramWord::Is(opcode)]
                .into_iter()
                .chain(operands)
                .take(1 + OPERANDS[usize::from(opcode)])
                .collect()
        },
    )
}

/// The words, and where their instructions start.
pub fn program() -> impl Strategy<Value = (Vec<u16>, Vec<u64>)> {
    collection::vec(instruction(), INSTRUCTIONS).prop_map(|instructions| {
        let start = |index| instructions[..index].iter().map(Vec::len).sum::<usize>() as u16;
        let words = instructions.iter().flatten().map(|word| match *word {
            ProgramWord::Is(word) => word,
            ProgramWord::Within(index, offset) => start(index) + offset,
        });
        (
            words.chain([6, 0]).collect(),
            (0..INSTRUCTIONS).map(|index| start(index).into()).collect(),
        )
    })
}

#[test]
fn random_programs_run_as_on_a_naive_interpreter() {
    let fast = Cell::new(0);
    let inputs = collection::vec((0..33000_i64).prop_map(Int::from), 1..20);
    let cases = (program(), 0..2000_usize, inputs, plans(500));
    let result =
        TestRunner::new(seeded(500)).run(&cases, |((words, starts), depth, inputs, plans)| {
            let (mut machine, mut naive) = pair(&words, depth);
            fast.set(fast.get() + compare(&mut machine, &mut naive, &starts, &inputs, &plans).fast);
            Ok(())
        });
    result.unwrap();
    assert!(fast.get() > 100_000, "only {} steps ran at full speed", fast.get());
}

#[test]
fn a_rewritten_word_takes_effect_anywhere_in_a_fused_pair() {
    // Two additions that run as one handler, then an output and a jump back.
    let words = [9, R0, R0, 1, 9, R1, R1, 2, 19, R1, 6, 0];
    for (address, word) in (0..).zip([13, R1, R1, 5, 10, R0, R0, 7]) {
        let mut machine = synacor(&words);
        assert_eq!([(); 3].map(|()| machine.run(100)), [2, 4, 6].map(output));
        machine.write(address, i64::from(word).into()).unwrap();
        let mut fresh = machine.clone();
        for _ in 0..3 {
            assert_eq!(machine.run(100), fresh.run(100));
        }
        assert_eq!(machine, fresh);
    }
}

#[test]
fn code_in_the_last_words_of_memory_runs() {
    let mut words = vec![0; 32768];
    words[..2].copy_from_slice(&[6, 32762]);
    words[32762..].copy_from_slice(&[9, R0, R0, 1, 6, 32762]);
    let mut machine = synacor(&words);
    assert_eq!(machine.run(2001), Stop::Budget);
    assert_eq!(machine.registers()[1], ("r0", 1000.into()));
}

#[test]
fn rmem_keeps_a_word_above_32767() {
    assert_eq!(synacor(&[15, R0, 5, 19, R0, 50000]).run(10), output(50000));
}

#[test]
fn ret_on_an_empty_stack_halts() {
    assert_eq!(synacor(&[18]).run(10), Stop::Halted);
}
