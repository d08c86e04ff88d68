//! What each Intcode instruction becomes.
//!
//! Every write goes to memory at once, so leaving needs no more than the base. Values are also
//! remembered along a path, which saves loads and checks.

use std::mem::offset_of;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{InstBuilder, Value};
use cranelift_frontend::Variable;

use super::access;
use super::known::{Known, Name, Number};
use super::state::State;
use crate::vm::intcode::instruction::*;
use crate::vm::native::{Builder, Flow, Jump, Layout, Lowering, Region, Step, Target, Use, Words};

/// An offset from the base that is below this, either way, cannot wrap round into memory.
const NEAR: u64 = 1 << 24;

/// Whether an instruction with this first word is compiled.
pub(super) fn can_run(word: i64) -> bool {
    let Ok(word @ ..100_000) = u32::try_from(word) else { return false };
    let instruction = Instruction(word);
    let parameters = instruction.parameters();
    !matches!(instruction.opcode(), INPUT | OUTPUT)
        && parameters > 0
        && (1..=parameters).all(|parameter| instruction.mode(parameter) <= RELATIVE)
        && (parameters < 3 || instruction.mode(3) != IMMEDIATE)
}

pub(super) fn layout(words: &Words, baked: [bool; 4]) -> Layout {
    let instruction = Instruction(words[0] as u32);
    let literal = |at: usize| (baked[at] && instruction.mode(at) == IMMEDIATE).then_some(words[at]);
    let uses = [1, 2, 3].map(|at| match instruction.mode(at) {
        _ if at > instruction.parameters() => None,
        IMMEDIATE => None,
        POSITION if baked[at] => {
            Some(Use::Fixed { cell: words[at].cast_unsigned(), written: at == 3 })
        }
        POSITION if at < 3 => Some(Use::Dense),
        _ => Some(Use::AboveFixed),
    });
    let opcode = instruction.opcode();
    if !matches!(opcode, JUMP_IF_TRUE | JUMP_IF_FALSE) {
        return Layout { falls_through: true, jump: None, uses };
    }
    let taken = literal(1).map(|value| (value == 0) == (opcode == JUMP_IF_FALSE));
    let jump = literal(2).map_or(Jump::Computed, |target| Jump::To(target.cast_unsigned()));
    Layout {
        falls_through: taken != Some(true),
        jump: (taken != Some(false)).then_some(jump),
        uses,
    }
}

pub(in crate::vm) struct Lower {
    dense: Value,
    base: Variable,
    any_big: bool,
}

/// A cell whose address has been checked.
struct Cell {
    pointer: Value,
    /// In cells.
    offset: i64,
    kind: CellKind,
}

enum CellKind {
    Named(Name),
    /// It may be one that is named by the base.
    AboveFloor,
    /// It may be any that has a name.
    Any,
}

impl Lowering for Lower {
    type Known = Known;

    fn begin(builder: &mut Builder, region: &Region) -> Self {
        let (dense, base) =
            (builder.field(offset_of!(State, dense)), builder.field(offset_of!(State, base)));
        Self { dense, base: builder.variable(base), any_big: region.any_big }
    }

    fn end(&self, builder: &mut Builder) {
        let base = builder.function.use_var(self.base);
        builder.set_field(offset_of!(State, base), base);
    }

    fn instruction(&self, builder: &mut Builder, known: &mut Known, step: &Step) -> Flow {
        if !step.baked[0] {
            let word = self.word(builder, known, step, 0).value(builder);
            let differs = builder.ins().icmp_imm_s(IntCC::NotEqual, word, step.words[0]);
            builder.decline_if(differs);
        }
        let opcode = Instruction(step.words[0] as u32).opcode();
        if matches!(opcode, ADD | MULTIPLY | LESS_THAN | EQUALS) {
            // First, since an operand is often the same cell, and finding it may take a search.
            let destination = self.cell(builder, known, step, 3);
            let [a, b] = [1, 2].map(|at| self.operand(builder, known, step, at));
            let result = Number::calculate(builder, opcode, a, b);
            self.write(builder, known, destination, result);
            return Flow::Next;
        }
        match (opcode, self.operand(builder, known, step, 1)) {
            (ADJUST_BASE, by) => {
                let base = Number::Any(builder.function.use_var(self.base));
                let base = match by {
                    Number::Constant(by) if by.unsigned_abs() < NEAR && known.base_is_checked() => {
                        let base = base.value(builder);
                        builder.ins().iadd_imm_s(base, by)
                    }
                    _ => Number::calculate(builder, ADD, base, by).value(builder),
                };
                builder.function.def_var(self.base, base);
                known.move_base(by.constant().filter(|by| by.unsigned_abs() < NEAR));
                Flow::Next
            }
            (_, Number::Constant(value)) if (value == 0) == (opcode == JUMP_IF_FALSE) => Flow::Jump,
            (_, Number::Constant(_)) => Flow::Next,
            (JUMP_IF_FALSE, number) => Flow::JumpIfZero(number.value(builder)),
            (_, number) => Flow::JumpUnlessZero(number.value(builder)),
        }
    }

    fn jump(&self, builder: &mut Builder, known: &mut Known, step: &Step) -> Target {
        match self.operand(builder, known, step, 2) {
            Number::Constant(target @ 0..) => Target::Fixed(target.cast_unsigned()),
            target => {
                let target = target.checked(builder).value(builder);
                let is_negative = builder.ins().icmp_imm_s(IntCC::SignedLessThan, target, 0);
                builder.decline_if(is_negative);
                Target::Computed(target)
            }
        }
    }
}

impl Lower {
    /// One of the instruction's own words.
    fn word(&self, builder: &mut Builder, known: &mut Known, step: &Step, at: usize) -> Number {
        match step.baked[at] {
            true => Number::Constant(step.words[at]),
            false => self.read(builder, known, &self.fixed(step.at.cast_signed() + at as i64)),
        }
    }

    fn operand(&self, builder: &mut Builder, known: &mut Known, step: &Step, at: usize) -> Number {
        if Instruction(step.words[0] as u32).mode(at) == IMMEDIATE {
            return self.word(builder, known, step, at);
        }
        let cell = self.cell(builder, known, step, at);
        self.read(builder, known, &cell)
    }

    fn fixed(&self, address: i64) -> Cell {
        Cell { pointer: self.dense, offset: address, kind: CellKind::Named(Name::Fixed(address)) }
    }

    /// The cell that a parameter names. The third is to be written.
    fn cell(&self, builder: &mut Builder, known: &mut Known, step: &Step, at: usize) -> Cell {
        let (word, written) = (step.words[at], at == 3);
        let is_relative = Instruction(step.words[0] as u32).mode(at) == RELATIVE;
        let name = match is_relative {
            _ if !step.baked[at] => None,
            true => (word.unsigned_abs() < NEAR).then(|| known.relative(word)),
            false => Some(Name::Fixed(word)),
        };
        let strays = step.strays[at - 1];
        match name {
            Some(Name::Fixed(address)) if !strays => return self.fixed(address),
            Some(name @ Name::Relative(_)) if !strays => {
                let base = builder.function.use_var(self.base);
                if known.needs_check(word) {
                    let address = builder.ins().iadd_imm_s(base, word);
                    access::check_above_floor(builder, address);
                }
                let pointer = builder.element::<i64>(self.dense, base);
                return Cell { pointer, offset: word, kind: CellKind::Named(name) };
            }
            _ => {}
        }
        if let Some(pointer) = name.and_then(|name| known.pointer(name)) {
            return Cell { pointer, offset: 0, kind: CellKind::Any };
        }

        let mut address = self.word(builder, known, step, at);
        if is_relative {
            let base = Number::Any(builder.function.use_var(self.base));
            address = Number::calculate(builder, ADD, base, address);
        }
        let address = address.checked(builder).value(builder);
        if strays {
            let pointer = access::anywhere(builder, self.dense, address, written);
            if let Some(name) = name.filter(|_| written) {
                known.keep_pointer(name, pointer);
            }
            return Cell { pointer, offset: 0, kind: CellKind::Any };
        }
        let kind = if written {
            access::check_above_floor(builder, address);
            CellKind::AboveFloor
        } else {
            access::check_dense(builder, address);
            CellKind::Any
        };
        Cell { pointer: builder.element::<i64>(self.dense, address), offset: 0, kind }
    }

    fn read(&self, builder: &mut Builder, known: &mut Known, cell: &Cell) -> Number {
        let name = if let CellKind::Named(name) = cell.kind { Some(name) } else { None };
        if let Some(number) = name.and_then(|name| known.number(name)) {
            return number;
        }
        let value = builder.ins().load(I64, Builder::CHECKED, cell.pointer, cell.bytes());
        let number = if self.any_big { Number::Unchecked(value) } else { Number::Any(value) };
        if let Some(name) = name {
            known.keep_number(name, number);
        }
        number
    }

    /// Declines if the cell may stand for a big value.
    fn write(&self, builder: &mut Builder, known: &mut Known, cell: Cell, number: Number) {
        if self.any_big {
            self.read(builder, known, &cell).checked(builder);
        }
        let value = number.value(builder);
        builder.ins().store(Builder::CHECKED, value, cell.pointer, cell.bytes());
        match cell.kind {
            CellKind::Named(name) => known.keep_number(name, number),
            CellKind::AboveFloor => known.forget_relative_numbers(),
            CellKind::Any => known.forget_numbers(),
        }
    }
}

impl Cell {
    fn bytes(&self) -> i32 {
        self.offset as i32 * size_of::<i64>() as i32
    }
}
