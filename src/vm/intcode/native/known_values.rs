//! What is known, while compiling, of the values and cells along one path.

use std::ops::RangeInclusive;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{InstBuilder, Value};

use crate::vm::intcode::instruction::{ADD, EQUALS, LESS_THAN, MULTIPLY};
use crate::vm::native::Builder;

/// Keeping more values would only spill them to the host's stack.
const MAX_KEPT: usize = 6;

#[derive(Clone, Copy)]
pub(super) enum CellValue {
    Constant(i64),
    /// 0 or 1.
    Flag(Value),
    Any(Value),
    /// A value that may be clamped, and so may stand for a big value.
    Unchecked(Value),
}

impl CellValue {
    pub fn constant(self) -> Option<i64> {
        if let Self::Constant(constant) = self { Some(constant) } else { None }
    }

    pub fn value(self, builder: &mut Builder) -> Value {
        match self {
            Self::Constant(constant) => builder.constant(constant),
            Self::Flag(value) | Self::Any(value) | Self::Unchecked(value) => value,
        }
    }

    /// Bails out if the value is clamped.
    pub fn checked(self, builder: &mut Builder) -> Self {
        let Self::Unchecked(value) = self else { return self };
        let is_clamped = is_clamped(builder, value);
        builder.bail_if(is_clamped);
        Self::Any(value)
    }

    /// Bails out if the result overflows.
    pub fn calculate(builder: &mut Builder, opcode: u32, a: Self, b: Self) -> Self {
        use CellValue::*;
        if let LESS_THAN | EQUALS = opcode {
            return Self::compare(builder, opcode, a, b);
        }
        let (a, b) = (a.checked(builder), b.checked(builder));
        // Intcode has no move, so programs add 0 or multiply by 1.
        match (opcode, a, b) {
            (ADD, Constant(0), other) | (ADD, other, Constant(0)) => return other,
            (MULTIPLY, Constant(1), other) | (MULTIPLY, other, Constant(1)) => return other,
            (MULTIPLY, Constant(0), _) | (MULTIPLY, _, Constant(0)) => return Constant(0),
            _ => {}
        }
        let (x, y) = (a.value(builder), b.value(builder));
        let (result, overflowed) = match (opcode, a, b) {
            (MULTIPLY, Flag(_), _) | (MULTIPLY, _, Flag(_)) => {
                return Any(builder.ins().imul(x, y));
            }
            (MULTIPLY, ..) => builder.ins().smul_overflow(x, y),
            // Cranelift fuses a comparison with its branch, but not an overflow flag.
            (_, Constant(by), other) | (_, other, Constant(by)) => {
                let (other, sum) = (other.value(builder), builder.ins().iadd(x, y));
                let wraps = if by > 0 { IntCC::SignedLessThan } else { IntCC::SignedGreaterThan };
                (sum, builder.ins().icmp(wraps, sum, other))
            }
            _ => builder.ins().sadd_overflow(x, y),
        };
        builder.bail_if(overflowed);
        Any(result)
    }

    fn compare(builder: &mut Builder, opcode: u32, a: Self, b: Self) -> Self {
        use CellValue::*;
        let (x, y) = (a.value(builder), b.value(builder));
        // One clamped cell compares correctly, but two may not. No constant is clamped.
        if let (Unchecked(_), Any(_) | Unchecked(_)) | (Any(_), Unchecked(_)) = (a, b) {
            let (first, second) = (is_clamped(builder, x), is_clamped(builder, y));
            let both = builder.ins().band(first, second);
            builder.bail_if(both);
        }
        let test = if opcode == EQUALS { IntCC::Equal } else { IntCC::SignedLessThan };
        let flag = builder.ins().icmp(test, x, y);
        Flag(builder.ins().uextend(I64, flag))
    }
}

fn is_clamped(builder: &mut Builder, value: Value) -> Value {
    // This maps `i64::MAX` to 0 and `i64::MIN` to 1.
    let distance = builder.ins().iadd_imm_s(value, -i64::MAX);
    builder.ins().icmp_imm_s(IntCC::UnsignedLessThan, distance, 2)
}

/// Identifies a cell at compile time. Values are only kept for fixed cells below `fixed_end` and
/// for relative cells above it, so two names never alias.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum CellAddress {
    Fixed(i64),
    /// An offset from the base as it was at the start of the path. See [`KnownValues::move_base`].
    Relative(i64),
}

#[derive(Clone, Default)]
pub(in crate::vm) struct KnownValues {
    /// Oldest first.
    values: Vec<(CellAddress, CellValue)>,
    /// The last cell that was looked up for a write.
    pointer: Option<(CellAddress, Value)>,
    /// How far the base has moved.
    moved: i64,
    /// The relative names that have been checked to lie in dense memory above `fixed_end`.
    checked: Option<RangeInclusive<i64>>,
}

impl KnownValues {
    pub(super) fn relative(&self, offset: i64) -> CellAddress {
        CellAddress::Relative(self.moved + offset)
    }

    /// Returns whether the cell at this offset from the base needs a bounds check, and marks it as
    /// checked. The caller must then emit the check.
    pub(super) fn needs_check(&mut self, offset: i64) -> bool {
        let cell = self.moved + offset;
        let (low, high) = self.checked.clone().map_or((cell, cell), RangeInclusive::into_inner);
        let before = self.checked.replace(low.min(cell)..=high.max(cell));
        before != self.checked
    }

    /// A base that has passed a bounds check cannot overflow when a small offset is added.
    pub(super) fn base_is_checked(&self) -> bool {
        self.checked.is_some()
    }

    /// `by` is a small constant, or `None` for any other amount.
    pub(super) fn move_base(&mut self, by: Option<i64>) {
        match by {
            Some(by) => self.moved += by,
            None => {
                self.forget_relative_values();
                (self.pointer, self.checked) = (None, None);
            }
        }
    }

    pub(super) fn get(&self, name: CellAddress) -> Option<CellValue> {
        self.values.iter().find(|&&(kept, _)| kept == name).map(|&(_, value)| value)
    }

    pub(super) fn cache_value(&mut self, name: CellAddress, value: CellValue) {
        self.values.retain(|&(kept, _)| kept != name);
        if self.values.len() == MAX_KEPT {
            self.values.remove(0);
        }
        self.values.push((name, value));
    }

    pub(super) fn forget_relative_values(&mut self) {
        self.values.retain(|(name, _)| matches!(name, CellAddress::Fixed(_)));
    }

    pub(super) fn forget_values(&mut self) {
        self.values.clear();
    }

    pub(super) fn pointer(&self, name: CellAddress) -> Option<Value> {
        self.pointer.filter(|&(kept, _)| kept == name).map(|(_, pointer)| pointer)
    }

    pub(super) fn keep_pointer(&mut self, name: CellAddress, pointer: Value) {
        self.pointer = Some((name, pointer));
    }
}
