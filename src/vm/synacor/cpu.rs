//! The state that a program can see, and what each instruction does to it.

use super::instruction::*;
use super::stack::Stack;

const MASK: u16 = 0x7fff;

/// By address, whether a word may be part of an instruction that has been compiled.
pub(super) type CodeMap = [bool; WORDS];

#[derive(Clone, PartialEq, Eq)]
pub(super) struct Cpu {
    /// At most [`WORDS`].
    pub pc: usize,
    pub registers: [u16; 8],
    pub stack: Stack,
    pub memory: Box<Ram>,
}

/// Why [`Cpu::execute`] did not run an instruction. Nothing has been changed.
#[derive(Clone, Copy)]
pub(super) enum Trap {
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
    #[inline(always)]
    pub fn value(&self, operand: Operand) -> u16 {
        match operand {
            Operand::Literal(word) => word,
            Operand::Register(register) => self.registers[register as usize],
        }
    }

    /// Whether the instruction is a conditional jump that would be taken.
    #[inline(always)]
    pub fn jumps(&self, Instruction { opcode, a, .. }: Instruction) -> bool {
        matches!(opcode, JT | JF) && (self.value(a) != 0) == (opcode == JT)
    }

    /// Runs the instruction at `pc` and returns the address of the next, without storing it.
    ///
    /// It is always inlined, so that only one arm is left where the instruction is a constant.
    #[inline(always)]
    pub fn execute(
        &mut self,
        instruction: Instruction,
        pc: usize,
        code_map: &CodeMap,
    ) -> Result<usize, Trap> {
        let (a, b) = (self.value(instruction.a), self.value(instruction.b));
        let next = pc + length(instruction.opcode);
        let result = match instruction.opcode {
            SET => a,
            EQ => u16::from(a == b),
            GT => u16::from(a > b),
            ADD => a.wrapping_add(b) & MASK,
            MULT => a.wrapping_mul(b) & MASK,
            MOD => a.checked_rem(b).ok_or(Trap::ZeroDivisor)?,
            AND => a & b,
            OR => a | b,
            NOT => !a & MASK,
            RMEM => self.memory[address(a)?],
            POP => self.stack.pop().ok_or(Trap::EmptyStack)?,
            PUSH => return self.stack.push(a).map(|()| next).ok_or(Trap::StackFull),
            JMP => return address(a),
            JT | JF if self.jumps(instruction) => return address(b),
            JT | JF => {
                // Keeps this a branch. The host cannot speculate past a conditional move.
                std::hint::cold_path();
                return Ok(next);
            }
            NOOP => return Ok(next),
            CALL => {
                let target = address(a)?;
                self.stack.push(next as u16).ok_or(Trap::StackFull)?;
                return Ok(target);
            }
            RET => {
                let target = address(self.stack.top().ok_or(Trap::Halt)?)?;
                self.stack.pop();
                return Ok(target);
            }
            WMEM => {
                let cell = address(a)?;
                if code_map[cell] {
                    return Err(Trap::CodeWrite);
                }
                self.memory[cell] = b;
                return Ok(next);
            }
            IN => return Err(Trap::Input),
            OUT => return Err(Trap::Output),
            _ => return Err(Trap::Halt),
        };
        self.registers[instruction.destination as usize] = result;
        Ok(next)
    }
}

#[inline(always)]
fn address(word: u16) -> Result<usize, Trap> {
    if word <= MASK { Ok(usize::from(word)) } else { Err(Trap::Address(word)) }
}
