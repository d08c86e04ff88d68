//! The handlers: one function, instantiated for every form and every pair worth fusing.

use super::op_form::{L, OpForm, Operands, P, R};
use crate::vm::chain;
use crate::vm::synacor::cpu::{CodeMap, Cpu};
use crate::vm::synacor::instruction::*;

type Handlers = [Handler; WORDS];
type AllOperands = [Operands; WORDS];

/// Instructions that the handlers could run, but must leave to the general path.
pub(super) struct Traps {
    /// Writes to these words.
    pub code_map: Box<CodeMap>,
    pub calls: bool,
}

/// Takes the program counter and the fuel last, and returns the fuel left. The two hot
/// arrays are arguments of their own so that they stay in the host's registers.
#[derive(Clone, Copy)]
pub(super) struct Handler(fn(&mut Cpu, &Traps, &Handlers, &AllOperands, usize, u32) -> u32);

#[inline(always)]
pub(super) fn dispatch(
    cpu: &mut Cpu,
    traps: &Traps,
    handlers: &Handlers,
    operands: &AllOperands,
    pc: usize,
    fuel: u32,
) -> u32 {
    match handlers.get(pc) {
        // The handler may run two instructions.
        Some(handler) if fuel >= 2 => handler.0(cpu, traps, handlers, operands, pc, fuel),
        _ => leave(cpu, traps, handlers, operands, pc, fuel),
    }
}

/// Runs `FIRST`, and then `SECOND` if there is one and `FIRST` fell through to it.
fn handle<const FIRST: u32, const SECOND: u32>(
    cpu: &mut Cpu,
    traps: &Traps,
    handlers: &Handlers,
    operands: &AllOperands,
    pc: usize,
    fuel: u32,
) -> u32 {
    let (first, second) = (OpForm(FIRST), OpForm(SECOND));
    let offset = length(first.opcode());
    let Some([one, .., two]) = operands.get(pc..).and_then(|rest| rest.get(..=offset)) else {
        return leave(cpu, traps, handlers, operands, pc, fuel);
    };
    let instruction = first.instruction(one, Register::default());
    let jumps = cpu.jumps(instruction);
    let Some(pc) = execute(cpu, traps, instruction, pc) else {
        return leave(cpu, traps, handlers, operands, pc, fuel);
    };
    if second == OpForm::NONE || jumps {
        return dispatch(cpu, traps, handlers, operands, pc, fuel - 1);
    }
    match execute(cpu, traps, second.instruction(two, one.destination), pc) {
        Some(pc) => dispatch(cpu, traps, handlers, operands, pc, fuel - 2),
        None => leave(cpu, traps, handlers, operands, pc, fuel - 1),
    }
}

#[inline(always)]
fn execute(cpu: &mut Cpu, traps: &Traps, instruction: Instruction, pc: usize) -> Option<usize> {
    if instruction.opcode == CALL && traps.calls {
        return None;
    }
    cpu.execute(instruction, pc, &traps.code_map).ok()
}

#[cold]
#[inline(never)]
fn leave(cpu: &mut Cpu, _: &Traps, _: &Handlers, _: &AllOperands, pc: usize, fuel: u32) -> u32 {
    cpu.pc = pc;
    chain::end(fuel)
}

/// Matches a form against a list, and makes it the constant `$name` for `$then`.
macro_rules! match_form {
    ($form:expr, [$($opcode:ident $($a:ident $b:ident),*;)*], $name:ident => $then:expr) => {
        match $form.0 {
            $($(form if form == OpForm::new($opcode, $a, $b).0 => {
                const $name: u32 = OpForm::new($opcode, $a, $b).0;
                $then
            })*)*
            _ => None,
        }
    };
}

impl Handler {
    /// Ends the chain without running the instruction.
    pub const LEAVE: Self = Self(leave);

    /// The handler for two consecutive instructions, or for `first` alone if `second` is
    /// [`OpForm::NONE`].
    pub fn find(first: OpForm, second: OpForm) -> Option<Self> {
        match_form!(first, [
            SET R L, L L; PUSH R L, L L; POP L L; NOT R L; RMEM R L, L L;
            WMEM R R, R L, L R, L L;
            EQ R R, R L, L R; GT R R, R L, L R;
            ADD R R, R L, L R; MULT R R, R L, L R; MOD R R, R L, L R;
            AND R R, R L, L R; OR R R, R L, L R;
            JT R L; JF R L;
        ], FIRST => Self::fuse::<FIRST>(second))
        .or_else(|| (second == OpForm::NONE).then(|| Self::alone(first))?)
    }

    /// Fuses `FIRST` with a jump, call, return, push, pop or addition. These make up most of any
    /// program.
    fn fuse<const FIRST: u32>(second: OpForm) -> Option<Self> {
        match_form!(second, [
            HALT L L; // Form::NONE
            JT P L, R L; JF P L, R L; JMP L L; CALL L L; RET L L;
            PUSH R L; POP L L; ADD R L, R R, P R, P L;
        ], SECOND => Some(Self(handle::<FIRST, SECOND>)))
    }

    /// Forms that never fall through, or are too rare to fuse.
    fn alone(first: OpForm) -> Option<Self> {
        match_form!(first, [
            JMP R L, L L; CALL R L, L L; RET L L; NOOP L L;
            JT R R, L R, L L; JF R R, L R, L L;
            NOT L L; EQ L L; GT L L; ADD L L; MULT L L; MOD L L; AND L L; OR L L;
        ], FIRST => Some(Self(handle::<FIRST, { OpForm::NONE.0 }>)))
    }
}
