//! Intcode against a naive interpreter, on random programs that rewrite themselves.

use std::cell::Cell;
use std::collections::{BTreeMap, VecDeque};

use num_bigint::BigInt;
use proptest::prelude::*;
use proptest::test_runner::TestRunner;
use proptest::{collection, sample};

use super::lockstep::{Reference, StepResult, compare, plans};
use super::*;
use crate::testing::seeded;

#[derive(Default)]
pub struct NaiveIntcode {
    cells: BTreeMap<u64, BigInt>,
    pc: u64,
    base: BigInt,
}

/// A machine and its reference.
pub fn pair(words: &[Int]) -> (Machine, NaiveIntcode) {
    let cells = (0..).zip(words.iter().map(Int::to_big)).collect();
    (Machine::new(Kind::Intcode, words).unwrap(), NaiveIntcode { cells, ..NaiveIntcode::default() })
}

impl NaiveIntcode {
    fn cell(&self, address: u64) -> BigInt {
        self.cells.get(&address).cloned().unwrap_or_default()
    }

    fn mode(&self, parameter: u32) -> u32 {
        u32::try_from(self.cell(self.pc) / 10_u32.pow(parameter + 1) % 10_u32).unwrap()
    }

    fn locate(&self, parameter: u32) -> Option<u64> {
        let at = self.pc + u64::from(parameter);
        match self.mode(parameter) {
            0 => address(self.cell(at)),
            1 => Some(at),
            2 => address(self.cell(at) + &self.base),
            _ => None,
        }
    }

    fn load(&self, parameter: u32) -> Option<BigInt> {
        Some(self.cell(self.locate(parameter)?))
    }

    fn store(&mut self, parameter: u32, value: BigInt) -> Option<StepResult> {
        let cell = self.locate(parameter).filter(|_| self.mode(parameter) != 1)?;
        self.cells.insert(cell, Some(value).filter(|value| value.bits() <= 1 << 20)?);
        self.pc += u64::from(parameter) + 1;
        Some(StepResult::Wrote(cell))
    }

    fn try_step(&mut self, input: &mut VecDeque<Int>) -> Option<StepResult> {
        Some(match u8::try_from(self.cell(self.pc) % 100_u32).ok()? {
            1 => self.store(3, self.load(1)? + self.load(2)?)?,
            2 => self.store(3, self.load(1)? * self.load(2)?)?,
            7 => self.store(3, u8::from(self.load(1)? < self.load(2)?).into())?,
            8 => self.store(3, u8::from(self.load(1)? == self.load(2)?).into())?,
            3 if input.is_empty() => StepResult::Input,
            3 => self.store(1, input[0].to_big()).inspect(|_| drop(input.pop_front()))?,
            4 => {
                let value = self.load(1)?;
                self.pc += 2;
                StepResult::Output(Int::from_big(value)?)
            }
            opcode @ (5 | 6) => {
                let jumps = (self.load(1)? == BigInt::ZERO) == (opcode == 6);
                self.pc = if jumps { address(self.load(2)?)? } else { self.pc + 3 };
                StepResult::Ran
            }
            9 => {
                self.base += self.load(1)?;
                self.pc += 2;
                StepResult::Ran
            }
            99 => StepResult::Halted,
            _ => return None,
        })
    }
}

fn address(value: BigInt) -> Option<u64> {
    i64::try_from(value).ok()?.try_into().ok()
}

impl Reference for NaiveIntcode {
    fn step(&mut self, input: &mut VecDeque<Int>) -> StepResult {
        self.try_step(input).unwrap_or(StepResult::Fault)
    }

    fn pc(&self) -> u64 {
        self.pc
    }

    fn set_pc(&mut self, pc: u64) {
        self.pc = pc;
    }

    fn registers(&self) -> Vec<Int> {
        vec![Int::from_big(self.base.clone()).unwrap()]
    }

    fn nonzero_cells(&self) -> Vec<(u64, Int)> {
        let cells = self.cells.iter().map(|(&at, cell)| (at, Int::from_big(cell.clone()).unwrap()));
        cells.filter(|(_, cell)| !cell.is_zero()).collect()
    }

    fn has_huge_numbers(&self) -> bool {
        self.cells.values().any(|cell| cell.bits() > 2000)
    }
}

/// A random program consists of pieces of equal length, so that jumps and writes can target
/// instructions.
pub const PIECES: i64 = 8;
pub const PIECE: i64 = 7;
pub const CODE: i64 = PIECES * PIECE;
pub const DATA: i64 = 8;

/// Mostly small, and otherwise at the edges of `i64` or beyond them.
pub fn value() -> impl Strategy<Value = Int> {
    let edge = (sample::select(&[31, 62, 63, 64, 100][..]), -2..=2, any::<bool>()).prop_map(
        |(bits, offset, negative)| {
            let magnitude: BigInt = (BigInt::from(1) << bits) + offset;
            Int::from_big(if negative { -magnitude } else { magnitude }).unwrap()
        },
    );
    prop_oneof![6 => (-3..9_i64).prop_map(Int::from), 1 => edge]
}

/// A mode and a word.
fn parameter(written: bool) -> impl Strategy<Value = (i64, Int)> {
    let cell = prop_oneof![
        40 => (CODE..CODE + DATA).prop_map(Int::from),
        4 => (0..PIECES, sample::select(&[1, 2, 5][..])).prop_map(|(piece, word)| (PIECE * piece + word).into()),
        1 => (0..CODE).prop_map(Int::from),
        3 => sample::select(&[255, 256, 700, 2_000_000, 1_000_000_000_000, i64::MAX][..]).prop_map(Int::from),
        1 => value(),
    ];
    let immediate = if written { 1 } else { 80 };
    prop_oneof![
        150 => (sample::select(&[0, 2][..]), cell),
        immediate => (Just(1), value()),
        1 => (3..10_i64, value()),
    ]
}

pub fn instruction(opcode: i64, parameters: &[(i64, Int)]) -> Vec<Int> {
    let modes = parameters.iter().rev().fold(0, |modes, (mode, _)| modes * 10 + mode);
    let words = parameters.iter().map(|(_, word)| word.clone());
    [Int::from(modes * 100 + opcode)].into_iter().chain(words).collect()
}

/// Four words that do something, and a jump that may be taken.
fn piece() -> impl Strategy<Value = Vec<Int>> {
    let (read, written) = (|| parameter(false), || parameter(true));
    let padded = |opcode, parameter| {
        [instruction(opcode, &[parameter]), vec![109.into(), 0.into()]].concat()
    };
    let opcode = || sample::select(&[1, 1, 1, 2, 7, 7, 8, 8][..]);
    let action = prop_oneof![
        40 => (opcode(), read(), read(), written()).prop_map(|(op, a, b, c)| instruction(op, &[a, b, c])),
        2 => (-2..3_i64).prop_map(|by| [109, by, 109, -by].map(Int::from).into()),
        2 => (sample::select(&[4, 9][..]), read()).prop_map(move |(op, a)| padded(op, a)),
        1 => written().prop_map(move |a| padded(3, a)),
        // Replaces an opcode, perhaps by one with spare digits.
        2 => (opcode(), sample::select(&[0, 11, 10, 1011][..]), 0..PIECES)
            .prop_map(|(op, modes, piece)| [1101, op, 100 * modes, PIECE * piece].map(Int::from).into()),
    ];
    let target =
        prop_oneof![20 => (0..PIECES).prop_map(|to| (1, (PIECE * to).into())), 1 => read()];
    (action, 5..7_i64, read(), target)
        .prop_map(|(action, op, a, to)| [action, instruction(op, &[a, to])].concat())
}

/// The words, and where their pieces start.
pub fn program() -> impl Strategy<Value = (Vec<Int>, Vec<u64>)> {
    let data = collection::vec(value(), DATA as usize);
    (collection::vec(piece(), PIECES as usize), data).prop_map(|(pieces, data)| {
        let mut words = [pieces.concat(), data].concat();
        words[CODE as usize - 3..][..3].clone_from_slice(&[1105, 1, 0].map(Int::from));
        (words, (0..CODE as u64).step_by(PIECE as usize).collect())
    })
}

#[test]
fn random_programs_run_as_on_a_naive_interpreter() {
    let fast = Cell::new(0);
    let cases = (program(), collection::vec(value(), 1..20), plans(300));
    let result = TestRunner::new(seeded(300)).run(&cases, |((words, starts), inputs, plans)| {
        let (mut machine, mut naive) = pair(&words);
        let coverage = compare(&mut machine, &mut naive, &starts, &inputs, &plans);
        fast.set(fast.get() + coverage.fast);
        Ok(())
    });
    result.unwrap();
    assert!(fast.get() > 100_000, "only {} steps ran at full speed", fast.get());
}

#[test]
fn every_form_agrees_with_a_naive_interpreter_at_the_edges_of_i64() {
    let edges = [
        "0",
        "5",
        "-1",
        "9223372036854775807",
        "9223372036854775808",
        "-9223372036854775808",
        "-9223372036854775809",
    ]
    .map(int);
    let pairs = || edges.iter().flat_map(|a| edges.iter().map(move |b| (a, b)));
    let modes = (0..27).map(|n| [n % 3, n / 3 % 3, n / 9]);
    for (modes, opcode) in modes.flat_map(|modes| (1..=9).map(move |opcode| (modes, opcode))) {
        for (a, b) in pairs() {
            // With a relative base of 2, the operands are in cells 6 and 7, and the result goes to 7.
            let parameter = |mode, cell: i64, value: &Int| match mode {
                1 => (mode, value.clone()),
                _ => (mode, (cell - mode).into()),
            };
            let parameters =
                [parameter(modes[0], 6, a), parameter(modes[1], 7, b), parameter(modes[2], 7, b)];
            let words = [
                vec![109.into(), 2.into()],
                instruction(opcode, &parameters),
                vec![a.clone(), b.clone()],
            ]
            .concat();
            let (mut machine, mut naive) = pair(&words);
            let slice = machine.run_slice(Budget { steps: 2, work: u64::MAX }, None);
            lockstep::follow(
                &mut naive,
                &mut VecDeque::new(),
                machine.steps(),
                &slice,
                &Probe::default(),
            );
            lockstep::assert_same(&machine, &naive);
            assert_eq!(machine.nonzero_cells().collect::<Vec<_>>(), naive.nonzero_cells());
        }
    }
}

#[test]
fn a_factorial_grows_past_64_bits() {
    let mut machine = intcode("2,15,14,15, 101,-1,14,14, 1005,14,0, 4,15, 99, 30, 1");
    assert_eq!(machine.run(1000), Stop::Output(int("265252859812191058636308480000000")));
}

#[test]
fn a_relative_address_does_not_wrap_round_into_memory() {
    let mut machine = intcode("109,-9223372036854775807, 1201,-9223372036854775807,0,0");
    assert!(matches!(machine.run(10), Stop::Fault(fault) if fault.address() == 2));
}

#[test]
fn a_far_write_costs_one_page() {
    let mut machine = intcode("1101,3,4,1000000000000, 4,1000000000000");
    assert_eq!(machine.run(10), output(7));
    assert!(machine.footprint() < 8192);
}

#[test]
fn a_far_page_stays_far_whichever_path_writes_it() {
    let mut interpreted = intcode("1101,3,4,1049000, 99");
    for address in [1_049_000, (1 << 20) - 1] {
        interpreted.write(address, 1.into()).unwrap();
    }
    let mut edited = interpreted.clone();
    interpreted.run(1);
    edited.write(1_049_000, 7.into()).unwrap();
    assert_eq!(interpreted.footprint(), edited.footprint());
}

#[test]
fn far_pages_keep_their_cells_when_dense_memory_reaches_them() {
    let mut machine = intcode("99");
    let far = (1 << 20) + 300;
    machine.write(far, int("1000000000000000000000")).unwrap();
    machine.write((1 << 20) - 1, 1.into()).unwrap();
    machine.write(far + 1000, 2.into()).unwrap();
    assert!(machine.extent() > far);
    assert_eq!(machine.read(far), int("1000000000000000000000"));
}
