//! The interpreter: arithmetic and jumps on `i64`s, in memory that is already allocated.
//!
//! Each combination of opcode and modes is compiled to a handler of its own, which ends by looking
//! up the next instruction's first word in a constant table and calling that handler. Nothing is
//! cached, so a program that rewrites itself costs no more than one that does not.

use std::collections::VecDeque;

use super::far_pages::FarPages;
use super::instruction::*;
use super::memory::{Memory, is_clamped};
use super::registers::Registers;
use crate::vm::chain;
use crate::vm::int::Int;
use crate::vm::stop_filter::StopFilter;

/// With a relative base above this, a sum that wraps round can never look like a dense address.
const MIN_BASE: i64 = i64::MIN / 2;

// Each handler is instantiated at four levels. Each level adds a check to the one before.
const PLAIN: usize = 0;
/// A cell may stand for a big value.
const BIG: usize = 1;
/// There may be a stop filter.
const FILTERED: usize = 2;
/// Cells may be in far pages. This level runs just the instructions that the others could not.
const FAR: usize = 3;

/// Runs instructions and returns how many. It may stop before any instruction. It always stops
/// before one that overflows, faults, halts, reads, prints, matches `filter`, or needs a big value
/// or a new page.
#[inline]
pub(super) fn run(
    registers: &mut Registers,
    memory: &mut Memory,
    fuel: u64,
    filter: Option<&StopFilter>,
) -> u64 {
    let Some((pc, base)) = narrow(registers) else { return 0 };
    let far = memory.far_is_fast;
    let level = match filter {
        Some(_) => FILTERED,
        None if memory.any_big() => BIG,
        None => PLAIN,
    };
    let (cells, pages) = memory.cells_mut();
    let mut state = ChainState { pc, base, level, far: far.then_some(pages), filter };
    let ran =
        chain::run(fuel, |fuel| dispatch(level, cells, state.pc, state.base, fuel, &mut state));
    registers.pc = state.pc as u64;
    if state.base != base {
        registers.base = state.base.into();
    }
    ran
}

pub(super) enum IoEffect {
    Read,
    Wrote(i64),
}

/// Runs the next instruction if it is an input or output that needs no more than dense `i64`s.
#[inline]
pub(super) fn run_io(
    registers: &mut Registers,
    memory: &mut Memory,
    input: &mut VecDeque<Int>,
) -> Option<IoEffect> {
    let (pc, base) = narrow(registers)?;
    let mut cpu = FastCpu::<BIG> { cells: memory.cells_mut().0, pc, base, far: None, filter: None };
    let &[word, parameter] = cpu.cells.get(pc..)?.first_chunk()?;
    let (mode, opcode) = u8::try_from(word).map(|word| (word / 100, u32::from(word % 100))).ok()?;
    let effect = match (opcode, mode) {
        (OUTPUT, _) => IoEffect::Wrote(FastCpu::<BIG>::small(cpu.load(mode, parameter)?)?),
        (INPUT, POSITION | RELATIVE) => {
            cpu.store(mode, parameter, input.front()?.to_i64()?)?;
            input.pop_front();
            IoEffect::Read
        }
        _ => return None,
    };
    registers.pc += 2;
    Some(effect)
}

/// The program counter and relative base, if they are in the range that the interpreter handles.
#[inline]
fn narrow(registers: &Registers) -> Option<(usize, i64)> {
    let base = registers.base.to_i64().filter(|&base| base >= MIN_BASE)?;
    Some((usize::try_from(registers.pc).ok()?, base))
}

/// The values that handlers seldom need, and the registers at the end of a chain.
struct ChainState<'a> {
    pc: usize,
    base: i64,
    level: usize,
    far: Option<&'a mut FarPages>,
    filter: Option<&'a StopFilter>,
}

/// Takes the cells, program counter, relative base and fuel, and returns the fuel left. They are
/// separate arguments so that they stay in the host's registers.
type HandlerFn = fn(&mut [i64], usize, i64, u32, &mut ChainState) -> u32;

#[inline(always)]
fn dispatch(
    level: usize,
    cells: &mut [i64],
    pc: usize,
    base: i64,
    fuel: u32,
    state: &mut ChainState,
) -> u32 {
    let Some(&word) = cells.get(pc) else { return dispatch_far(cells, pc, base, fuel, state) };
    if fuel == 0 {
        return leave(cells, pc, base, fuel, state);
    }
    let Some(handler) = handler(level, word) else {
        return dispatch_far(cells, pc, base, fuel, state);
    };
    handler(cells, pc, base, fuel, state)
}

/// Dispatches code in far pages, and words with no handler. If those words went straight to
/// [`leave`], the optimiser would merge their test with the fuel test, which takes more host
/// instructions.
#[cold]
#[inline(never)]
fn dispatch_far(cells: &mut [i64], pc: usize, base: i64, fuel: u32, state: &mut ChainState) -> u32 {
    let far = state.far.as_ref().filter(|_| pc >= cells.len() && fuel > 0);
    let word = far.and_then(|far| far.indexed_read(pc as u64));
    word.and_then(|word| handler(FAR, word)).unwrap_or(leave)(cells, pc, base, fuel, state)
}

#[inline(always)]
fn handler(level: usize, word: i64) -> Option<HandlerFn> {
    let form = *FORMS.get(index(word)?)?;
    Some(HANDLERS[level % HANDLERS.len()][usize::from(form)])
}

#[inline(never)]
fn handle<const WORD: u32, const LEVEL: usize>(
    cells: &mut [i64],
    pc: usize,
    base: i64,
    fuel: u32,
    state: &mut ChainState,
) -> u32 {
    let cpu =
        FastCpu::<LEVEL> { cells, pc, base, far: state.far.as_deref_mut(), filter: state.filter };
    match cpu.execute(Instruction(WORD)) {
        Some((pc, base)) if LEVEL == FAR => dispatch(state.level, cells, pc, base, fuel - 1, state),
        Some((pc, base)) => dispatch(LEVEL, cells, pc, base, fuel - 1, state),
        None if LEVEL == FAR => leave(cells, pc, base, fuel, state),
        None => {
            std::hint::cold_path();
            handle::<WORD, FAR>(cells, pc, base, fuel, state)
        }
    }
}

#[cold]
#[inline(never)]
fn leave(_: &mut [i64], pc: usize, base: i64, fuel: u32, state: &mut ChainState) -> u32 {
    (state.pc, state.base) = (pc, base);
    chain::end(fuel)
}

struct FastCpu<'a, const LEVEL: usize> {
    cells: &'a mut [i64],
    pc: usize,
    base: i64,
    far: Option<&'a mut FarPages>,
    filter: Option<&'a StopFilter>,
}

impl<const LEVEL: usize> FastCpu<'_, LEVEL> {
    /// Returns the new program counter and relative base, or changes nothing and returns `None`.
    #[inline(always)]
    fn execute(mut self, instruction: Instruction) -> Option<(usize, i64)> {
        if self.filter().is_some_and(|filter| filter.executes.has(self.pc as u64)) {
            return None;
        }
        let [first, second, third] = self.parameters()?;
        let next = self.pc + 1 + instruction.parameters();
        let a = self.load(instruction.mode(1), first)?;
        let mode = instruction.mode(2);
        let result = match instruction.opcode() {
            ADD => Self::small(a)?.checked_add(Self::small(self.load(mode, second)?)?)?,
            MULTIPLY => Self::small(a)?.checked_mul(Self::small(self.load(mode, second)?)?)?,
            comparison @ (LESS_THAN | EQUALS) => {
                let b = self.load(mode, second)?;
                // One clamped cell compares as its big value would. Two clamped cells may not.
                Self::small(a).or(Self::small(b))?;
                i64::from(if comparison == EQUALS { a == b } else { a < b })
            }
            ADJUST_BASE => {
                let base = self.base.checked_add(Self::small(a)?)?;
                return (base >= MIN_BASE).then_some((next, base));
            }
            jump if (a == 0) == (jump == JUMP_IF_FALSE) => {
                return Some((
                    usize::try_from(Self::small(self.load(mode, second)?)?).ok()?,
                    self.base,
                ));
            }
            _ => return Some((next, self.base)),
        };
        self.store(instruction.mode(3), third, result)?;
        Some((next, self.base))
    }

    #[inline(always)]
    fn parameters(&mut self) -> Option<[i64; 3]> {
        if LEVEL == FAR {
            return self.cells_from(self.pc)?.get(1..)?.first_chunk().copied();
        }
        // The mask changes nothing, as the first word was in dense memory, but it rules out an
        // overflow. Then one comparison covers these words and the next instruction's first.
        self.pc &= usize::MAX >> 1;
        self.cells.get(self.pc + 1..self.pc + 5)?.first_chunk().copied()
    }

    #[inline(always)]
    fn store(&mut self, mode: u8, parameter: i64, value: i64) -> Option<()> {
        let address = self.address(mode, parameter)?;
        if self.filter().is_some_and(|filter| filter.writes.has(address as u64)) {
            return None;
        }
        let cell = self.cells_from(address)?.first_mut()?;
        Self::small(*cell)?;
        *cell = value;
        Some(())
    }

    #[inline(always)]
    fn load(&self, mode: u8, parameter: i64) -> Option<i64> {
        if mode == IMMEDIATE {
            return Some(parameter);
        }
        let address = self.address(mode, parameter)?;
        if self.filter().is_some_and(|filter| filter.reads.has(address as u64)) {
            return None;
        }
        match self.cells.get(address) {
            None if LEVEL == FAR => self.far.as_ref()?.indexed_read(address as u64),
            cell => cell.copied(),
        }
    }

    /// The cells from `address` to the end of dense memory or of its far page.
    #[inline(always)]
    fn cells_from(&mut self, address: usize) -> Option<&mut [i64]> {
        if address < self.cells.len() {
            self.cells.get_mut(address..)
        } else if LEVEL == FAR {
            self.far.as_mut()?.indexed_cells(address as u64)
        } else {
            None
        }
    }

    #[inline(always)]
    fn address(&self, mode: u8, parameter: i64) -> Option<usize> {
        let base = if mode == RELATIVE { self.base } else { 0 };
        if LEVEL == FAR {
            return usize::try_from(base.checked_add(Self::small(parameter)?)?).ok();
        }
        // An address that is negative, wrapped or made from a clamped cell is beyond dense memory.
        index(base.wrapping_add(parameter))
    }

    #[inline(always)]
    fn filter(&self) -> Option<&StopFilter> {
        if LEVEL >= FILTERED { self.filter } else { None }
    }

    #[inline(always)]
    fn small(cell: i64) -> Option<i64> {
        (LEVEL < BIG || !is_clamped(cell)).then_some(cell)
    }
}

/// A negative number comes out too large for any slice.
#[inline(always)]
fn index(number: i64) -> Option<usize> {
    usize::try_from(number.cast_unsigned()).ok()
}

/// Builds both tables from one list of first words. A form is a word's position in the list,
/// counted from 1. Form 0 is any other word.
macro_rules! forms {
    ($($word:literal)*) => {
        /// By first word, up to the largest in the list.
        static FORMS: [u8; 22_209] = {
            let (mut forms, mut form) = ([0; _], 0);
            $(form += 1; forms[$word] = form;)*
            forms
        };

        /// By level, then by form.
        static HANDLERS: [[HandlerFn; 256]; 4] = {
            let mut handlers = [[leave as HandlerFn; _]; _];
            $(
                handlers[PLAIN][FORMS[$word] as usize] = handle::<$word, PLAIN>;
                handlers[BIG][FORMS[$word] as usize] = handle::<$word, BIG>;
                handlers[FILTERED][FORMS[$word] as usize] = handle::<$word, FILTERED>;
                handlers[FAR][FORMS[$word] as usize] = handle::<$word, FAR>;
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
