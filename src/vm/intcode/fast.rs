//! The fast back end: `i64` arithmetic and jumps within dense memory.
//!
//! Each combination of opcode and modes is compiled to a handler of its own, found by looking the
//! instruction's first word up in a constant table. Nothing is cached, so a program that rewrites
//! itself costs no more than one that does not.
//!
//! [`run`] is the whole of a back end's contract, and where one that emits native code would go.

use super::Intcode;
use super::instruction::*;
use super::memory::BIG;

/// Runs at most `fuel` instructions and returns how many. It may stop before any instruction, and
/// does before one that overflows, faults, halts, reads, prints, or needs more than dense `i64`s.
pub(super) fn run(machine: &mut Intcode, fuel: u64) -> u64 {
    let (Ok(pc), Some(base)) = (usize::try_from(machine.pc), machine.base.to_i64()) else {
        return 0;
    };
    let (pc, base, left) = match machine.memory.dense_mut() {
        (cells, false) => Cpu::<false>::run(cells, pc, base, fuel),
        (cells, true) => Cpu::<true>::run(cells, pc, base, fuel),
    };
    machine.pc = pc as u64;
    machine.base = base.into();
    fuel - left
}

/// `ANY_BIG` is whether a cell may stand for a big value. Most programs never pay for that check.
struct Cpu<'a, const ANY_BIG: bool> {
    cells: &'a mut [i64],
    pc: usize,
    base: i64,
    fuel: u64,
}

/// The words at the program counter: as many as the longest instruction has.
type Words = [i64; 4];

impl<'a, const ANY_BIG: bool> Cpu<'a, ANY_BIG> {
    #[inline(never)]
    fn run(cells: &'a mut [i64], pc: usize, base: i64, fuel: u64) -> (usize, i64, u64) {
        let mut cpu = Self { cells, pc, base, fuel };
        while cpu.step().is_some() {}
        (cpu.pc, cpu.base, cpu.fuel)
    }

    #[inline(always)]
    fn step(&mut self) -> Option<()> {
        let words = self.fetch()?;
        self.dispatch(*FORMS.get(usize::try_from(words[0]).ok()?)?, words)
    }

    #[inline(always)]
    fn fetch(&self) -> Option<Words> {
        let last = self.cells.len().checked_sub(4)?;
        if self.fuel == 0 || self.pc > last {
            return None;
        }
        self.cells[self.pc..].first_chunk().copied()
    }

    /// Runs the instruction whose first word is `WORD`, or changes nothing and returns `None`.
    #[inline(always)]
    fn execute<const WORD: u32>(&mut self, words: Words) -> Option<()> {
        let instruction = Instruction(WORD);
        let a = self.load(instruction.mode(1), words[1])?;
        match instruction.opcode() {
            ADJUST_BASE => {
                self.base = self.base.checked_add(a)?;
                self.pc += 2;
            }
            opcode @ (JUMP_IF_TRUE | JUMP_IF_FALSE) => {
                self.pc = if (a == 0) == (opcode == JUMP_IF_FALSE) {
                    usize::try_from(self.load(instruction.mode(2), words[2])?).ok()?
                } else {
                    self.pc + 3
                };
            }
            opcode => {
                let b = self.load(instruction.mode(2), words[2])?;
                let result = match opcode {
                    ADD => a.checked_add(b)?,
                    MULTIPLY => a.checked_mul(b)?,
                    LESS_THAN => i64::from(a < b),
                    _ => i64::from(a == b),
                };
                let cell = self.cells.get_mut(self.address(instruction.mode(3), words[3])?)?;
                Self::small(*cell)?;
                *cell = result;
                self.pc += 4;
            }
        }
        self.fuel -= 1;
        Some(())
    }

    #[inline(always)]
    fn load(&self, mode: u8, parameter: i64) -> Option<i64> {
        Self::small(match mode {
            IMMEDIATE => parameter,
            _ => *self.cells.get(self.address(mode, parameter)?)?,
        })
    }

    /// A negative address comes out too large for any slice, so the bounds check refuses it.
    #[inline(always)]
    fn address(&self, mode: u8, parameter: i64) -> Option<usize> {
        let address = match mode {
            RELATIVE => self.base.checked_add(Self::small(parameter)?)?,
            _ => parameter,
        };
        usize::try_from(address.cast_unsigned()).ok()
    }

    #[inline(always)]
    fn small(cell: i64) -> Option<i64> {
        (!ANY_BIG || cell != BIG).then_some(cell)
    }
}

/// Makes, from one list, the dense numbering of forms, the table into it and the jump out of it.
macro_rules! forms {
    ($($form:ident = $word:literal,)*) => {
        #[derive(Clone, Copy)]
        enum Form {
            Other,
            $($form,)*
        }

        /// By first word, up to the largest in the list.
        static FORMS: [Form; 22_209] = {
            let mut forms = [Form::Other; _];
            $(forms[$word] = Form::$form;)*
            forms
        };

        impl<const ANY_BIG: bool> Cpu<'_, ANY_BIG> {
            #[inline(always)]
            fn dispatch(&mut self, form: Form, words: Words) -> Option<()> {
                match form {
                    Form::Other => None,
                    $(Form::$form => self.execute::<$word>(words),)*
                }
            }
        }
    };
}

// A mnemonic, then a letter for each parameter: position, immediate or relative.
forms! {
    AddPpp = 1, AddIpp = 101, AddRpp = 201, AddPip = 1001, AddIip = 1101, AddRip = 1201,
    AddPrp = 2001, AddIrp = 2101, AddRrp = 2201, AddPpr = 20001, AddIpr = 20101, AddRpr = 20201,
    AddPir = 21001, AddIir = 21101, AddRir = 21201, AddPrr = 22001, AddIrr = 22101, AddRrr = 22201,
    MulPpp = 2, MulIpp = 102, MulRpp = 202, MulPip = 1002, MulIip = 1102, MulRip = 1202,
    MulPrp = 2002, MulIrp = 2102, MulRrp = 2202, MulPpr = 20002, MulIpr = 20102, MulRpr = 20202,
    MulPir = 21002, MulIir = 21102, MulRir = 21202, MulPrr = 22002, MulIrr = 22102, MulRrr = 22202,
    SltPpp = 7, SltIpp = 107, SltRpp = 207, SltPip = 1007, SltIip = 1107, SltRip = 1207,
    SltPrp = 2007, SltIrp = 2107, SltRrp = 2207, SltPpr = 20007, SltIpr = 20107, SltRpr = 20207,
    SltPir = 21007, SltIir = 21107, SltRir = 21207, SltPrr = 22007, SltIrr = 22107, SltRrr = 22207,
    SeqPpp = 8, SeqIpp = 108, SeqRpp = 208, SeqPip = 1008, SeqIip = 1108, SeqRip = 1208,
    SeqPrp = 2008, SeqIrp = 2108, SeqRrp = 2208, SeqPpr = 20008, SeqIpr = 20108, SeqRpr = 20208,
    SeqPir = 21008, SeqIir = 21108, SeqRir = 21208, SeqPrr = 22008, SeqIrr = 22108, SeqRrr = 22208,
    JnzPp = 5, JnzIp = 105, JnzRp = 205, JnzPi = 1005, JnzIi = 1105, JnzRi = 1205,
    JnzPr = 2005, JnzIr = 2105, JnzRr = 2205,
    JzPp = 6, JzIp = 106, JzRp = 206, JzPi = 1006, JzIi = 1106, JzRi = 1206,
    JzPr = 2006, JzIr = 2106, JzRr = 2206,
    IncbP = 9, IncbI = 109, IncbR = 209,
}
