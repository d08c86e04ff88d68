//! The state that a program can see, and the interpreter of decoded instructions.
//!
//! [`Cpu::run`] is the whole of a back end's contract, and where one that emits native code would go.

use super::code::{Code, Memory, Opcode, Registers, WORDS};
use super::stack::Stack;

const MASK: u16 = 0x7fff;

#[derive(Clone, PartialEq, Eq)]
pub(super) struct Cpu {
    /// At most [`WORDS`].
    pub pc: usize,
    pub registers: Registers,
    pub stack: Stack,
    pub memory: Box<Memory>,
}

/// Why the interpreter handed an instruction back, having changed nothing.
#[derive(Clone, Copy)]
pub(super) enum Trap {
    Undecoded,
    Halt,
    Input,
    Output,
    CodeWrite,
    StackFull,
    EmptyStack,
    ZeroDivisor,
    Address(u16),
}

impl Cpu {
    /// Runs until `fuel` instructions have run or one traps, and returns how many ran.
    #[inline(never)]
    pub fn run(&mut self, code: &Code, fuel: u64) -> u64 {
        let mut left = fuel;
        self.with_interpreter(code, |interpreter| {
            while left > 0 && interpreter.execute().is_ok() {
                left -= 1;
            }
        });
        fuel - left
    }

    #[inline]
    pub fn step(&mut self, code: &Code) -> Result<(), Trap> {
        self.with_interpreter(code, |interpreter| interpreter.execute())
    }

    #[inline(always)]
    fn with_interpreter<T>(&mut self, code: &Code, run: impl FnOnce(&mut Interpreter) -> T) -> T {
        let room = self.stack.room();
        let mut interpreter = Interpreter {
            pc: self.pc,
            depth: self.stack.depth,
            room,
            slots: &mut self.stack.slots,
            registers: &mut self.registers,
            memory: &mut self.memory,
            ops: &code.ops,
            covered: &code.covered,
        };
        let result = run(&mut interpreter);
        (self.pc, self.stack.depth) = (interpreter.pc, interpreter.depth);
        result
    }
}

/// A [`Cpu`] taken apart, so that the compiler keeps the pieces in the host's registers.
struct Interpreter<'a> {
    pc: usize,
    depth: usize,
    room: usize,
    slots: &'a mut [u16],
    registers: &'a mut Registers,
    memory: &'a mut Memory,
    ops: &'a [super::code::Op; WORDS + 1],
    covered: &'a [bool; WORDS],
}

impl Interpreter<'_> {
    #[inline(always)]
    fn execute(&mut self) -> Result<(), Trap> {
        let op = &self.ops[self.pc];
        let a = || op.a.value(self.registers);
        let b = || op.b.value(self.registers);
        let (result, length) = match op.opcode {
            Opcode::Set => (a(), 3),
            Opcode::Eq => (u16::from(a() == b()), 4),
            Opcode::Gt => (u16::from(a() > b()), 4),
            Opcode::Add => (a().wrapping_add(b()) & MASK, 4),
            Opcode::Mult => (a().wrapping_mul(b()) & MASK, 4),
            Opcode::Mod => (a().checked_rem(b()).ok_or(Trap::ZeroDivisor)?, 4),
            Opcode::And => (a() & b(), 4),
            Opcode::Or => (a() | b(), 4),
            Opcode::Not => (!a() & MASK, 3),
            Opcode::Rmem => (self.memory[address(a())?], 3),
            Opcode::Pop => {
                let top = self.top().ok_or(Trap::EmptyStack)?;
                self.depth -= 1;
                (top, 2)
            }
            Opcode::Push => {
                self.push(a())?;
                return self.go(self.pc + 2);
            }
            Opcode::Jmp => return self.go(address(a())?),
            Opcode::Jt if a() != 0 => return self.go(address(b())?),
            Opcode::Jf if a() == 0 => return self.go(address(b())?),
            Opcode::Jt | Opcode::Jf => return self.go(self.pc + 3),
            Opcode::Call => {
                let target = address(a())?;
                self.push(self.pc as u16 + 2)?;
                return self.go(target);
            }
            Opcode::Ret => {
                let target = address(self.top().ok_or(Trap::Halt)?)?;
                self.depth -= 1;
                return self.go(target);
            }
            Opcode::Wmem => {
                let cell = address(a())?;
                if self.covered[cell] {
                    return Err(Trap::CodeWrite);
                }
                self.memory[cell] = b();
                return self.go(self.pc + 3);
            }
            Opcode::Noop => return self.go(self.pc + 1),
            Opcode::Halt => return Err(Trap::Halt),
            Opcode::In => return Err(Trap::Input),
            Opcode::Out => return Err(Trap::Output),
            Opcode::Undecoded => return Err(Trap::Undecoded),
        };
        self.registers[op.destination as usize] = result;
        self.go(self.pc + length)
    }

    #[inline(always)]
    fn go(&mut self, pc: usize) -> Result<(), Trap> {
        self.pc = pc;
        Ok(())
    }

    #[inline(always)]
    fn top(&self) -> Option<u16> {
        self.slots.get(self.depth.wrapping_sub(1)).copied()
    }

    #[inline(always)]
    fn push(&mut self, value: u16) -> Result<(), Trap> {
        *self.slots[..self.room].get_mut(self.depth).ok_or(Trap::StackFull)? = value;
        self.depth += 1;
        Ok(())
    }
}

#[inline(always)]
fn address(word: u16) -> Result<usize, Trap> {
    if word <= MASK { Ok(usize::from(word)) } else { Err(Trap::Address(word)) }
}
