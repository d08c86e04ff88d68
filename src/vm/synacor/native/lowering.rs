//! Translates Synacor instructions to Cranelift IR. Guest registers are kept in host registers.

use std::collections::{BTreeMap, BTreeSet};
use std::mem::offset_of;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{InstBuilder, Value};
use cranelift_frontend::Variable;

use super::context::SynacorContext;
use crate::vm::native::{
    Builder, InstructionInfo, InstructionWords, JumpKind, JumpTarget, LoweredFlow, Lowering, Op,
    Region,
};
use crate::vm::synacor::instruction::*;

const MASK: i64 = WORDS as i64 - 1;
const MAX_IF_CONVERTED: usize = 3;

pub(super) fn describe(words: &InstructionWords, folded: [bool; 4]) -> InstructionInfo {
    let to = |at: usize| match folded[at] && register(words[at]).is_none() {
        true => JumpKind::To(words[at].cast_unsigned()),
        false => JumpKind::Computed,
    };
    let (falls_through, jump) = match words[0] as u16 {
        JMP | CALL => (false, Some(to(1))),
        RET => (false, Some(JumpKind::Computed)),
        JT | JF => (true, Some(to(2))),
        _ => (true, None),
    };
    InstructionInfo { falls_through, jump, ..InstructionInfo::default() }
}

pub(in crate::vm) struct SynacorLowering {
    /// Only the registers that the region uses have a variable.
    registers: [Option<Variable>; 8],
    depth: Variable,
    stack: Value,
    memory: Value,
    /// By the address of a conditional jump, the few instructions that it skips. Running them
    /// always and selecting the results is cheaper than a mispredicted branch.
    if_converted: BTreeMap<u64, Vec<Op>>,
}

#[derive(Clone, Copy)]
enum OperandValue {
    Literal(i64),
    Any(Value),
}

impl Lowering for SynacorLowering {
    type Known = ();

    fn begin(builder: &mut Builder, region: &Region) -> Self {
        let ops = || region.ops.values();
        let mut variable = |offset| {
            let value = builder.field(offset);
            builder.variable(value)
        };
        let registers = std::array::from_fn(|index| {
            let is_named = ops().flat_map(|op| op.words).any(|word| register(word) == Some(index));
            is_named.then(|| variable(register_offset(index)))
        });
        let joins = region.joins();
        let if_converted = ops()
            .filter_map(|op| Some((op.at, skipped_by(op, region)?)))
            // A skipped instruction with another predecessor could run twice between two fuel
            // checks.
            .filter(|(_, skipped)| !skipped.iter().any(|op| joins.contains(&op.at)))
            .collect();
        let depth = variable(offset_of!(SynacorContext, depth));
        let [stack, memory] =
            [offset_of!(SynacorContext, stack), offset_of!(SynacorContext, memory)]
                .map(|at| builder.field(at));
        Self { registers, depth, stack, memory, if_converted }
    }

    fn end(&self, builder: &mut Builder) {
        let registers =
            (0..8).filter_map(|index| Some((register_offset(index), self.registers[index]?)));
        for (offset, variable) in registers.chain([(offset_of!(SynacorContext, depth), self.depth)])
        {
            let value = builder.function.use_var(variable);
            builder.set_field(offset, value);
        }
    }

    fn instruction(&self, builder: &mut Builder, (): &mut (), op: &Op) -> LoweredFlow {
        self.check_words(builder, op);
        let opcode = op.words[0] as u16;
        let operand = |builder: &mut Builder, index: usize| {
            self.operand(builder, op, 1 + shape(opcode).0 + index)
        };
        let result = match opcode {
            NOOP => return LoweredFlow::Next,
            JMP | CALL | RET => return LoweredFlow::Jump,
            JT | JF => {
                let condition = operand(builder, 0).value(builder);
                return match self.if_converted.get(&op.at) {
                    Some(skipped) => self.if_convert(builder, skipped, condition, opcode == JT),
                    None if opcode == JT => LoweredFlow::JumpUnlessZero(condition),
                    None => LoweredFlow::JumpIfZero(condition),
                };
            }
            PUSH => {
                let word = operand(builder, 0).value(builder);
                self.push(builder, word, offset_of!(SynacorContext, push_limit));
                return LoweredFlow::Next;
            }
            WMEM => {
                let address = operand(builder, 0).address(builder);
                let word = operand(builder, 1).value(builder);
                self.write_memory(builder, address, word);
                return LoweredFlow::Next;
            }
            RMEM => {
                let address = operand(builder, 0).address(builder);
                self.read_memory(builder, address)
            }
            POP => {
                let word = self.top(builder);
                self.add_to_depth(builder, -1);
                word
            }
            SET => operand(builder, 0).value(builder),
            NOT => {
                let word = operand(builder, 0).value(builder);
                let flipped = builder.ins().bnot(word);
                builder.ins().band_imm_s(flipped, MASK)
            }
            _ => {
                let (a, b) = (operand(builder, 0), operand(builder, 1));
                calculate(builder, opcode, a, b)
            }
        };
        if let Some(destination) = self.register(op.words[1]) {
            builder.function.def_var(destination, result);
        }
        LoweredFlow::Next
    }

    fn jump(&self, builder: &mut Builder, (): &mut (), op: &Op) -> JumpTarget {
        let opcode = op.words[0] as u16;
        if opcode == RET {
            let target = OperandValue::Any(self.top(builder)).address(builder);
            self.add_to_depth(builder, -1);
            return JumpTarget::Computed(target);
        }
        let target = match self.operand(builder, op, op.length as usize - 1) {
            OperandValue::Literal(target) => JumpTarget::Fixed(target.cast_unsigned()),
            word => JumpTarget::Computed(word.address(builder)),
        };
        if opcode == CALL {
            let next = builder.constant(op.next().cast_signed());
            self.push(builder, next, offset_of!(SynacorContext, call_limit));
        }
        target
    }
}

impl SynacorLowering {
    fn register(&self, word: i64) -> Option<Variable> {
        self.registers[register(word)?]
    }

    /// Runs the `skipped` instructions, and undoes them if the jump over them is taken.
    fn if_convert(
        &self,
        builder: &mut Builder,
        skipped: &[Op],
        condition: Value,
        if_true: bool,
    ) -> LoweredFlow {
        let choose = |builder: &mut Builder, taken, other| match if_true {
            true => builder.ins().select(condition, taken, other),
            false => builder.ins().select(condition, other, taken),
        };
        let written: BTreeSet<i64> = skipped.iter().map(|op| op.words[1]).collect();
        let written = written.into_iter().filter_map(|word| self.register(word));
        let before: Vec<_> =
            written.map(|register| (register, builder.function.use_var(register))).collect();
        for op in skipped {
            self.instruction(builder, &mut (), op);
        }
        for (register, old) in before {
            let new = builder.function.use_var(register);
            let chosen = choose(builder, old, new);
            builder.function.def_var(register, chosen);
        }
        let (none, all) = (builder.constant(0), builder.constant(skipped.len() as i64));
        let ran = choose(builder, none, all);
        builder.consume_fuel(ran);
        LoweredFlow::Jump
    }

    fn operand(&self, builder: &mut Builder, op: &Op, at: usize) -> OperandValue {
        match self.register(op.words[at]) {
            Some(register) => OperandValue::Any(builder.function.use_var(register)),
            None if op.folded[at] => OperandValue::Literal(op.words[at]),
            None => OperandValue::Any(self.own_word(builder, op, at)),
        }
    }

    /// Bails out if a word that is not folded differs from the profile, unless it was a literal and
    /// still is one.
    fn check_words(&self, builder: &mut Builder, op: &Op) {
        for at in (0..op.length as usize).filter(|&at| !op.folded[at]) {
            let word = self.own_word(builder, op, at);
            let differs = match at > 0 && register(op.words[at]).is_none() {
                true => builder.ins().icmp_imm_s(IntCC::UnsignedGreaterThan, word, MASK),
                false => builder.ins().icmp_imm_s(IntCC::NotEqual, word, op.words[at]),
            };
            builder.bail_if(differs);
        }
    }

    fn own_word(&self, builder: &mut Builder, op: &Op, at: usize) -> Value {
        let address = builder.constant(op.at.cast_signed() + at as i64);
        self.read_memory(builder, address)
    }

    fn read_memory(&self, builder: &mut Builder, address: Value) -> Value {
        let cell = builder.element::<u16>(self.memory, address);
        builder.ins().uload16(I64, Builder::CHECKED, cell, 0)
    }

    fn write_memory(&self, builder: &mut Builder, address: Value, word: Value) {
        let code_map = builder.field(offset_of!(SynacorContext, code_map));
        let entry = builder.ins().iadd(code_map, address);
        let is_code = builder.ins().uload8(I64, Builder::CHECKED, entry, 0);
        builder.bail_if(is_code);
        let cell = builder.element::<u16>(self.memory, address);
        builder.ins().istore16(Builder::CHECKED, word, cell, 0);
    }

    /// `limit` is the offset of the context's field that holds the depth limit.
    fn push(&self, builder: &mut Builder, word: Value, limit: usize) {
        let (depth, limit) = (builder.function.use_var(self.depth), builder.field(limit));
        builder.check_index(depth, limit);
        let slot = builder.element::<u16>(self.stack, depth);
        builder.ins().istore16(Builder::CHECKED, word, slot, 0);
        self.add_to_depth(builder, 1);
    }

    fn add_to_depth(&self, builder: &mut Builder, by: i64) {
        let depth = builder.function.use_var(self.depth);
        let depth = builder.ins().iadd_imm_s(depth, by);
        builder.function.def_var(self.depth, depth);
    }

    fn top(&self, builder: &mut Builder) -> Value {
        let depth = builder.function.use_var(self.depth);
        let is_empty = builder.ins().icmp_imm_s(IntCC::Equal, depth, 0);
        builder.bail_if(is_empty);
        let end = builder.element::<u16>(self.stack, depth);
        builder.ins().uload16(I64, Builder::CHECKED, end, -(size_of::<u16>() as i32))
    }
}

impl OperandValue {
    fn value(self, builder: &mut Builder) -> Value {
        match self {
            Self::Literal(word) => builder.constant(word),
            Self::Any(value) => value,
        }
    }

    /// Bails out unless the value is a valid address.
    fn address(self, builder: &mut Builder) -> Value {
        if let Self::Any(value) = self {
            let outside = builder.ins().icmp_imm_s(IntCC::UnsignedGreaterThan, value, MASK);
            builder.bail_if(outside);
        }
        self.value(builder)
    }
}

/// The instructions that a conditional jump skips, if they are a few arithmetic ones that cannot
/// bail out.
fn skipped_by(jump: &Op, region: &Region) -> Option<Vec<Op>> {
    let is_folded = |op: &Op| !op.folded[..op.length as usize].contains(&false);
    let is_arithmetic =
        |op: &Op| matches!(op.words[0] as u16, SET | EQ | GT | ADD | MULT | AND | OR | NOT);
    if !matches!(jump.words[0] as u16, JT | JF)
        || !is_folded(jump)
        || register(jump.words[2]).is_some()
    {
        return None;
    }
    let (mut skipped, mut at) = (vec![], jump.next());
    while at != jump.words[2].cast_unsigned() {
        let op = region.ops.get(&at).filter(|op| is_folded(op) && is_arithmetic(op))?;
        skipped.push((skipped.len() < MAX_IF_CONVERTED).then(|| op.clone())?);
        at = op.next();
    }
    Some(skipped)
}

fn calculate(builder: &mut Builder, opcode: u16, a: OperandValue, b: OperandValue) -> Value {
    let x = a.value(builder);
    if let (MOD, OperandValue::Literal(divisor @ 1..)) = (opcode, b) {
        // For 16-bit numbers, multiplying by this reciprocal gives the exact quotient.
        let scaled = builder.ins().imul_imm_s(x, (1 << 32) / divisor + 1);
        let quotient = builder.ins().ushr_imm_u(scaled, 32);
        let whole = builder.ins().imul_imm_s(quotient, divisor);
        return builder.ins().isub(x, whole);
    }
    let y = b.value(builder);
    match opcode {
        EQ | GT => {
            let test = if opcode == EQ { IntCC::Equal } else { IntCC::UnsignedGreaterThan };
            let flag = builder.ins().icmp(test, x, y);
            builder.ins().uextend(I64, flag)
        }
        ADD | MULT => {
            let full =
                if opcode == ADD { builder.ins().iadd(x, y) } else { builder.ins().imul(x, y) };
            builder.ins().band_imm_s(full, MASK)
        }
        MOD => {
            let is_zero = builder.ins().icmp_imm_s(IntCC::Equal, y, 0);
            builder.bail_if(is_zero);
            builder.ins().urem(x, y)
        }
        AND => builder.ins().band(x, y),
        _ => builder.ins().bor(x, y),
    }
}

/// The register that an operand names.
fn register(word: i64) -> Option<usize> {
    (word as usize).checked_sub(WORDS)
}

fn register_offset(index: usize) -> usize {
    offset_of!(SynacorContext, registers) + index * size_of::<u64>()
}
