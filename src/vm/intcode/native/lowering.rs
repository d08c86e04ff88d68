//! Translates Intcode instructions to Cranelift IR.
//!
//! Every write goes to memory at once, so an exit only has to store the base. Values are also kept
//! along a path, which saves loads and checks.

use std::mem::offset_of;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{InstBuilder, Value};
use cranelift_frontend::Variable;

use super::access;
use super::context::IntcodeContext;
use super::known_values::{CellAddress, CellValue, KnownValues};
use crate::vm::intcode::instruction::*;
use crate::vm::native::{
    Addressing, Builder, InstructionInfo, InstructionWords, JumpKind, JumpTarget, LoweredFlow,
    Lowering, Op, Region,
};

/// An offset from the base with a magnitude below this cannot wrap round into memory.
const MAX_OFFSET: u64 = 1 << 24;

/// Whether an instruction with this first word is compiled.
pub(super) fn is_compilable(word: i64) -> bool {
    let Ok(word @ ..100_000) = u32::try_from(word) else { return false };
    let instruction = Instruction(word);
    let parameters = instruction.parameters();
    !matches!(instruction.opcode(), INPUT | OUTPUT)
        && parameters > 0
        && (1..=parameters).all(|parameter| instruction.mode(parameter) <= RELATIVE)
        && (parameters < 3 || instruction.mode(3) != IMMEDIATE)
}

pub(super) fn describe(words: &InstructionWords, folded: [bool; 4]) -> InstructionInfo {
    let instruction = Instruction(words[0] as u32);
    let literal =
        |at: usize| (folded[at] && instruction.mode(at) == IMMEDIATE).then_some(words[at]);
    let addressing = [1, 2, 3].map(|at| match instruction.mode(at) {
        _ if at > instruction.parameters() => None,
        IMMEDIATE => None,
        POSITION if folded[at] => {
            Some(Addressing::Fixed { cell: words[at].cast_unsigned(), written: at == 3 })
        }
        POSITION if at < 3 => Some(Addressing::Dense),
        _ => Some(Addressing::AboveFixed),
    });
    let opcode = instruction.opcode();
    if !matches!(opcode, JUMP_IF_TRUE | JUMP_IF_FALSE) {
        return InstructionInfo { falls_through: true, jump: None, addressing };
    }
    let taken = literal(1).map(|value| (value == 0) == (opcode == JUMP_IF_FALSE));
    let jump = literal(2).map_or(JumpKind::Computed, |target| JumpKind::To(target.cast_unsigned()));
    InstructionInfo {
        falls_through: taken != Some(true),
        jump: (taken != Some(false)).then_some(jump),
        addressing,
    }
}

pub(in crate::vm) struct IntcodeLowering {
    dense: Value,
    base: Variable,
    any_big: bool,
}

/// A cell whose address has been checked.
struct CellPointer {
    pointer: Value,
    /// In cells.
    offset: i64,
    kind: CellKind,
}

enum CellKind {
    Named(CellAddress),
    /// The cell may alias any relative cell.
    AboveFixed,
    /// The cell may alias any named cell.
    Any,
}

impl Lowering for IntcodeLowering {
    type Known = KnownValues;

    fn begin(builder: &mut Builder, region: &Region) -> Self {
        let (dense, base) = (
            builder.field(offset_of!(IntcodeContext, dense)),
            builder.field(offset_of!(IntcodeContext, base)),
        );
        Self { dense, base: builder.variable(base), any_big: region.any_big }
    }

    fn end(&self, builder: &mut Builder) {
        let base = builder.function.use_var(self.base);
        builder.set_field(offset_of!(IntcodeContext, base), base);
    }

    fn instruction(&self, builder: &mut Builder, known: &mut KnownValues, op: &Op) -> LoweredFlow {
        if !op.folded[0] {
            let word = self.word(builder, known, op, 0).value(builder);
            let differs = builder.ins().icmp_imm_s(IntCC::NotEqual, word, op.words[0]);
            builder.bail_if(differs);
        }
        let opcode = Instruction(op.words[0] as u32).opcode();
        if matches!(opcode, ADD | MULTIPLY | LESS_THAN | EQUALS) {
            // The destination comes first, so that an operand in the same cell can reuse its
            // lookup.
            let destination = self.cell(builder, known, op, 3);
            let [a, b] = [1, 2].map(|at| self.operand(builder, known, op, at));
            let result = CellValue::calculate(builder, opcode, a, b);
            self.write(builder, known, destination, result);
            return LoweredFlow::Next;
        }
        match (opcode, self.operand(builder, known, op, 1)) {
            (ADJUST_BASE, by) => {
                let base = CellValue::Any(builder.function.use_var(self.base));
                let base = match by {
                    CellValue::Constant(by)
                        if by.unsigned_abs() < MAX_OFFSET && known.base_is_checked() =>
                    {
                        let base = base.value(builder);
                        builder.ins().iadd_imm_s(base, by)
                    }
                    _ => CellValue::calculate(builder, ADD, base, by).value(builder),
                };
                builder.function.def_var(self.base, base);
                known.move_base(by.constant().filter(|by| by.unsigned_abs() < MAX_OFFSET));
                LoweredFlow::Next
            }
            (_, CellValue::Constant(value)) if (value == 0) == (opcode == JUMP_IF_FALSE) => {
                LoweredFlow::Jump
            }
            (_, CellValue::Constant(_)) => LoweredFlow::Next,
            (JUMP_IF_FALSE, cell_value) => LoweredFlow::JumpIfZero(cell_value.value(builder)),
            (_, cell_value) => LoweredFlow::JumpUnlessZero(cell_value.value(builder)),
        }
    }

    fn jump(&self, builder: &mut Builder, known: &mut KnownValues, op: &Op) -> JumpTarget {
        match self.operand(builder, known, op, 2) {
            CellValue::Constant(target @ 0..) => JumpTarget::Fixed(target.cast_unsigned()),
            target => {
                let target = target.checked(builder).value(builder);
                let is_negative = builder.ins().icmp_imm_s(IntCC::SignedLessThan, target, 0);
                builder.bail_if(is_negative);
                JumpTarget::Computed(target)
            }
        }
    }
}

impl IntcodeLowering {
    /// One of the instruction's own words.
    fn word(
        &self,
        builder: &mut Builder,
        known: &mut KnownValues,
        op: &Op,
        at: usize,
    ) -> CellValue {
        match op.folded[at] {
            true => CellValue::Constant(op.words[at]),
            false => self.read(builder, known, &self.fixed(op.at.cast_signed() + at as i64)),
        }
    }

    fn operand(
        &self,
        builder: &mut Builder,
        known: &mut KnownValues,
        op: &Op,
        at: usize,
    ) -> CellValue {
        if Instruction(op.words[0] as u32).mode(at) == IMMEDIATE {
            return self.word(builder, known, op, at);
        }
        let cell = self.cell(builder, known, op, at);
        self.read(builder, known, &cell)
    }

    fn fixed(&self, address: i64) -> CellPointer {
        CellPointer {
            pointer: self.dense,
            offset: address,
            kind: CellKind::Named(CellAddress::Fixed(address)),
        }
    }

    /// The cell that a parameter addresses. Parameter 3 is the one that is written.
    fn cell(
        &self,
        builder: &mut Builder,
        known: &mut KnownValues,
        op: &Op,
        at: usize,
    ) -> CellPointer {
        let (word, written) = (op.words[at], at == 3);
        let is_relative = Instruction(op.words[0] as u32).mode(at) == RELATIVE;
        let name = match is_relative {
            _ if !op.folded[at] => None,
            true => (word.unsigned_abs() < MAX_OFFSET).then(|| known.relative(word)),
            false => Some(CellAddress::Fixed(word)),
        };
        let needs_lookup = op.needs_lookup[at - 1];
        match name {
            Some(CellAddress::Fixed(address)) if !needs_lookup => return self.fixed(address),
            Some(name @ CellAddress::Relative(_)) if !needs_lookup => {
                let base = builder.function.use_var(self.base);
                if known.needs_check(word) {
                    let address = builder.ins().iadd_imm_s(base, word);
                    access::check_above_fixed(builder, address);
                }
                let pointer = builder.element::<i64>(self.dense, base);
                return CellPointer { pointer, offset: word, kind: CellKind::Named(name) };
            }
            _ => {}
        }
        if let Some(pointer) = name.and_then(|name| known.pointer(name)) {
            return CellPointer { pointer, offset: 0, kind: CellKind::Any };
        }

        let mut address = self.word(builder, known, op, at);
        if is_relative {
            let base = CellValue::Any(builder.function.use_var(self.base));
            address = CellValue::calculate(builder, ADD, base, address);
        }
        let address = address.checked(builder).value(builder);
        if needs_lookup {
            let pointer = access::look_up(builder, self.dense, address, written);
            if let Some(name) = name.filter(|_| written) {
                known.keep_pointer(name, pointer);
            }
            return CellPointer { pointer, offset: 0, kind: CellKind::Any };
        }
        let kind = if written {
            access::check_above_fixed(builder, address);
            CellKind::AboveFixed
        } else {
            access::check_dense(builder, address);
            CellKind::Any
        };
        CellPointer { pointer: builder.element::<i64>(self.dense, address), offset: 0, kind }
    }

    fn read(
        &self,
        builder: &mut Builder,
        known: &mut KnownValues,
        cell: &CellPointer,
    ) -> CellValue {
        let name = if let CellKind::Named(name) = cell.kind { Some(name) } else { None };
        if let Some(cell_value) = name.and_then(|name| known.get(name)) {
            return cell_value;
        }
        let value = builder.ins().load(I64, Builder::CHECKED, cell.pointer, cell.bytes());
        let cell_value =
            if self.any_big { CellValue::Unchecked(value) } else { CellValue::Any(value) };
        if let Some(name) = name {
            known.cache_value(name, cell_value);
        }
        cell_value
    }

    /// Bails out if the cell's old value is clamped.
    fn write(
        &self,
        builder: &mut Builder,
        known: &mut KnownValues,
        cell: CellPointer,
        cell_value: CellValue,
    ) {
        if self.any_big {
            self.read(builder, known, &cell).checked(builder);
        }
        let value = cell_value.value(builder);
        builder.ins().store(Builder::CHECKED, value, cell.pointer, cell.bytes());
        match cell.kind {
            CellKind::Named(name) => known.cache_value(name, cell_value),
            CellKind::AboveFixed => known.forget_relative_values(),
            CellKind::Any => known.forget_values(),
        }
    }
}

impl CellPointer {
    fn bytes(&self) -> i32 {
        self.offset as i32 * size_of::<i64>() as i32
    }
}
