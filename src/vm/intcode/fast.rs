//! The fast back end: `i64` arithmetic and jumps within dense memory.
//!
//! Each combination of opcode and modes is compiled to a handler of its own, which ends by looking
//! up the next instruction's first word in a constant table and calling that handler. Nothing is
//! cached, so a program that rewrites itself costs no more than one that does not.
//!
//! [`run`] is all that a back end must offer, and where one that emits native code would go.

use std::collections::VecDeque;

use super::Intcode;
use super::instruction::*;
use super::memory::is_clamped;
use crate::vm::{Int, chain};

/// With a relative base above this, a sum that wraps round can never look like a dense address.
const MIN_BASE: i64 = i64::MIN / 2;

/// Runs at most `fuel` instructions and returns how many. It may stop before any instruction, and
/// does before one that overflows, faults, halts, reads, prints, or needs more than dense `i64`s.
#[inline]
pub(super) fn run(machine: &mut Intcode, fuel: u64) -> u64 {
    let Some((pc, base)) = registers(machine) else { return 0 };
    let (cells, any_big) = machine.memory.dense_mut();
    let mut exit = Exit { pc, base };
    let ran = chain::run(fuel, |fuel| match any_big {
        false => dispatch::<false>(cells, exit.pc, exit.base, fuel, &mut exit),
        true => dispatch::<true>(cells, exit.pc, exit.base, fuel, &mut exit),
    });
    machine.pc = exit.pc as u64;
    if exit.base != base {
        machine.base = exit.base.into();
    }
    ran
}

pub(super) enum Transfer {
    Read,
    Wrote(i64),
}

/// Runs the next instruction if it is an input or output that needs no more than dense `i64`s.
#[inline]
pub(super) fn transfer(machine: &mut Intcode, input: &mut VecDeque<Int>) -> Option<Transfer> {
    let (pc, base) = registers(machine)?;
    let mut cpu = Cpu::<true> { cells: machine.memory.dense_mut().0, pc, base };
    let &[word, parameter] = cpu.cells.get(pc..)?.first_chunk()?;
    let (mode, opcode) = u8::try_from(word).map(|word| (word / 100, u32::from(word % 100))).ok()?;
    let transfer = match (opcode, mode) {
        (OUTPUT, _) => Transfer::Wrote(Cpu::<true>::small(cpu.load(mode, parameter)?)?),
        (INPUT, POSITION | RELATIVE) => {
            cpu.store(mode, parameter, input.front()?.to_i64()?)?;
            input.pop_front();
            Transfer::Read
        }
        _ => return None,
    };
    machine.pc += 2;
    Some(transfer)
}

/// The program counter and relative base, if they are within this back end's reach.
#[inline]
fn registers(machine: &Intcode) -> Option<(usize, i64)> {
    let base = machine.base.to_i64().filter(|&base| base >= MIN_BASE)?;
    Some((usize::try_from(machine.pc).ok()?, base))
}

/// The registers as a chain of handlers left them.
struct Exit {
    pc: usize,
    base: i64,
}

/// Takes the cells, program counter, relative base and fuel, and returns the fuel left. They are
/// separate arguments so that they stay in the host's registers.
type Handler = fn(&mut [i64], usize, i64, u32, &mut Exit) -> u32;

#[inline(always)]
fn dispatch<const ANY_BIG: bool>(
    cells: &mut [i64],
    pc: usize,
    base: i64,
    fuel: u32,
    exit: &mut Exit,
) -> u32 {
    match cells.get(pc).and_then(|&word| FORMS.get(index(word)?)) {
        Some(&form) if fuel > 0 => {
            HANDLERS[usize::from(ANY_BIG)][usize::from(form)](cells, pc, base, fuel, exit)
        }
        _ => leave(cells, pc, base, fuel, exit),
    }
}

fn handle<const WORD: u32, const ANY_BIG: bool>(
    cells: &mut [i64],
    pc: usize,
    base: i64,
    fuel: u32,
    exit: &mut Exit,
) -> u32 {
    match (Cpu::<ANY_BIG> { cells, pc, base }).execute(Instruction(WORD)) {
        Some((pc, base)) => dispatch::<ANY_BIG>(cells, pc, base, fuel - 1, exit),
        None => leave(cells, pc, base, fuel, exit),
    }
}

#[cold]
#[inline(never)]
fn leave(_: &mut [i64], pc: usize, base: i64, fuel: u32, exit: &mut Exit) -> u32 {
    *exit = Exit { pc, base };
    chain::end(fuel)
}

/// `ANY_BIG` is whether a cell may stand for a big value. Most programs never pay for that check.
struct Cpu<'a, const ANY_BIG: bool> {
    cells: &'a mut [i64],
    pc: usize,
    base: i64,
}

impl<const ANY_BIG: bool> Cpu<'_, ANY_BIG> {
    /// Returns the new program counter and relative base, or changes nothing and returns `None`.
    #[inline(always)]
    fn execute(mut self, instruction: Instruction) -> Option<(usize, i64)> {
        let &[_, first, second, third] = self.cells.get(self.pc..)?.first_chunk()?;
        let next = self.pc + 1 + instruction.parameters();
        let a = self.load(instruction.mode(1), first)?;
        let b = || self.load(instruction.mode(2), second);
        let result = match instruction.opcode() {
            ADD => Self::small(a)?.checked_add(Self::small(b()?)?)?,
            MULTIPLY => Self::small(a)?.checked_mul(Self::small(b()?)?)?,
            comparison @ (LESS_THAN | EQUALS) => {
                let b = b()?;
                // One clamped cell compares as its big value would; two may not.
                Self::small(a).or(Self::small(b))?;
                i64::from(if comparison == EQUALS { a == b } else { a < b })
            }
            ADJUST_BASE => {
                let base = self.base.checked_add(Self::small(a)?)?;
                return (base >= MIN_BASE).then_some((next, base));
            }
            jump if (a == 0) == (jump == JUMP_IF_FALSE) => {
                return Some((usize::try_from(Self::small(b()?)?).ok()?, self.base));
            }
            _ => return Some((next, self.base)),
        };
        self.store(instruction.mode(3), third, result)?;
        Some((next, self.base))
    }

    #[inline(always)]
    fn store(&mut self, mode: u8, parameter: i64, value: i64) -> Option<()> {
        let cell = self.cells.get_mut(self.address(mode, parameter)?)?;
        Self::small(*cell)?;
        *cell = value;
        Some(())
    }

    #[inline(always)]
    fn load(&self, mode: u8, parameter: i64) -> Option<i64> {
        match mode {
            IMMEDIATE => Some(parameter),
            _ => self.cells.get(self.address(mode, parameter)?).copied(),
        }
    }

    /// An address that is negative, wrapped or made from a clamped cell fails the bounds check.
    #[inline(always)]
    fn address(&self, mode: u8, parameter: i64) -> Option<usize> {
        index(if mode == RELATIVE { self.base.wrapping_add(parameter) } else { parameter })
    }

    #[inline(always)]
    fn small(cell: i64) -> Option<i64> {
        (!ANY_BIG || !is_clamped(cell)).then_some(cell)
    }
}

/// A negative number comes out too large for any slice.
#[inline(always)]
fn index(number: i64) -> Option<usize> {
    usize::try_from(number.cast_unsigned()).ok()
}

/// Makes both tables from one list of first words. Form 0 is any word that is not in the list.
macro_rules! forms {
    ($($word:literal)*) => {
        /// By first word, up to the largest in the list.
        static FORMS: [u8; 22_209] = {
            let (mut forms, mut form) = ([0; _], 0);
            $(form += 1; forms[$word] = form;)*
            forms
        };

        /// By `ANY_BIG`, then by form.
        static HANDLERS: [[Handler; 256]; 2] = {
            let mut handlers = [[leave as Handler; _]; _];
            $(
                handlers[0][FORMS[$word] as usize] = handle::<$word, false>;
                handlers[1][FORMS[$word] as usize] = handle::<$word, true>;
            )*
            handlers
        };
    };
}

forms! {
    1 101 201 1001 1101 1201 2001 2101 2201 20001 20101 20201 21001 21101 21201 22001 22101 22201
    2 102 202 1002 1102 1202 2002 2102 2202 20002 20102 20202 21002 21102 21202 22002 22102 22202
    5 105 205 1005 1105 1205 2005 2105 2205
    6 106 206 1006 1106 1206 2006 2106 2206
    7 107 207 1007 1107 1207 2007 2107 2207 20007 20107 20207 21007 21107 21207 22007 22107 22207
    8 108 208 1008 1108 1208 2008 2108 2208 20008 20108 20208 21008 21108 21208 22008 22108 22208
    9 109 209
}
