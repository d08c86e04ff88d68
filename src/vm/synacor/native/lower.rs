//! What each Synacor instruction becomes. Registers stay in the host's own.

use std::collections::{BTreeMap, BTreeSet};
use std::mem::offset_of;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{InstBuilder, Value};
use cranelift_frontend::Variable;

use super::state::State;
use crate::vm::native::{Builder, Flow, Jump, Layout, Lowering, Region, Step, Target, Words};
use crate::vm::synacor::instruction::*;

const MASK: i64 = WORDS as i64 - 1;
const LONGEST_SKIP: usize = 3;

pub(super) fn layout(words: &Words, baked: [bool; 4]) -> Layout {
    let to = |at: usize| match baked[at] && register(words[at]).is_none() {
        true => Jump::To(words[at].cast_unsigned()),
        false => Jump::Computed,
    };
    let (falls_through, jump) = match words[0] as u16 {
        JMP | CALL => (false, Some(to(1))),
        RET => (false, Some(Jump::Computed)),
        JT | JF => (true, Some(to(2))),
        _ => (true, None),
    };
    Layout { falls_through, jump, ..Layout::default() }
}

pub(in crate::vm) struct Lower {
    /// Those that the region names.
    registers: [Option<Variable>; 8],
    depth: Variable,
    stack: Value,
    memory: Value,
    /// By the address of a conditional jump, the few instructions that it skips, if they are such
    /// that it is cheaper to run them anyway than to risk a wrong guess by the host.
    skips: BTreeMap<u64, Vec<Step>>,
}

/// An operand's value.
#[derive(Clone, Copy)]
enum Word {
    Literal(i64),
    Any(Value),
}

impl Lowering for Lower {
    type Known = ();

    fn begin(builder: &mut Builder, region: &Region) -> Self {
        let steps = || region.steps.values();
        let mut variable = |offset| {
            let value = builder.field(offset);
            builder.variable(value)
        };
        let registers = std::array::from_fn(|index| {
            let is_named =
                steps().flat_map(|step| step.words).any(|word| register(word) == Some(index));
            is_named.then(|| variable(register_offset(index)))
        });
        let joins = region.joins();
        let skips = steps()
            .filter_map(|step| Some((step.at, skipped_by(step, region)?)))
            // One that has another way in could run twice between two checks of the fuel.
            .filter(|(_, skipped)| !skipped.iter().any(|step| joins.contains(&step.at)))
            .collect();
        let depth = variable(offset_of!(State, depth));
        let [stack, memory] =
            [offset_of!(State, stack), offset_of!(State, memory)].map(|at| builder.field(at));
        Self { registers, depth, stack, memory, skips }
    }

    fn end(&self, builder: &mut Builder) {
        let registers =
            (0..8).filter_map(|index| Some((register_offset(index), self.registers[index]?)));
        for (offset, variable) in registers.chain([(offset_of!(State, depth), self.depth)]) {
            let value = builder.function.use_var(variable);
            builder.set_field(offset, value);
        }
    }

    fn instruction(&self, builder: &mut Builder, (): &mut (), step: &Step) -> Flow {
        self.check_words(builder, step);
        let opcode = step.words[0] as u16;
        let operand = |builder: &mut Builder, index: usize| {
            self.operand(builder, step, 1 + shape(opcode).0 + index)
        };
        let result = match opcode {
            NOOP => return Flow::Next,
            JMP | CALL | RET => return Flow::Jump,
            JT | JF => {
                let condition = operand(builder, 0).value(builder);
                return match self.skips.get(&step.at) {
                    Some(skipped) => self.skip(builder, skipped, condition, opcode == JT),
                    None if opcode == JT => Flow::JumpUnlessZero(condition),
                    None => Flow::JumpIfZero(condition),
                };
            }
            PUSH => {
                let word = operand(builder, 0).value(builder);
                self.push(builder, word, offset_of!(State, push_limit));
                return Flow::Next;
            }
            WMEM => {
                let address = operand(builder, 0).address(builder);
                let word = operand(builder, 1).value(builder);
                self.write_memory(builder, address, word);
                return Flow::Next;
            }
            RMEM => {
                let address = operand(builder, 0).address(builder);
                self.read_memory(builder, address)
            }
            POP => {
                let word = self.top(builder);
                self.deepen(builder, -1);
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
        if let Some(destination) = self.register(step.words[1]) {
            builder.function.def_var(destination, result);
        }
        Flow::Next
    }

    fn jump(&self, builder: &mut Builder, (): &mut (), step: &Step) -> Target {
        let opcode = step.words[0] as u16;
        if opcode == RET {
            let target = Word::Any(self.top(builder)).address(builder);
            self.deepen(builder, -1);
            return Target::Computed(target);
        }
        let target = match self.operand(builder, step, step.length as usize - 1) {
            Word::Literal(target) => Target::Fixed(target.cast_unsigned()),
            word => Target::Computed(word.address(builder)),
        };
        if opcode == CALL {
            let next = builder.constant(step.next().cast_signed());
            self.push(builder, next, offset_of!(State, call_limit));
        }
        target
    }
}

impl Lower {
    fn register(&self, word: i64) -> Option<Variable> {
        self.registers[register(word)?]
    }

    /// Runs the `skipped` instructions, and undoes them if the jump over them is taken.
    fn skip(
        &self,
        builder: &mut Builder,
        skipped: &[Step],
        condition: Value,
        if_true: bool,
    ) -> Flow {
        let choose = |builder: &mut Builder, taken, other| match if_true {
            true => builder.ins().select(condition, taken, other),
            false => builder.ins().select(condition, other, taken),
        };
        let written: BTreeSet<i64> = skipped.iter().map(|step| step.words[1]).collect();
        let written = written.into_iter().filter_map(|word| self.register(word));
        let before: Vec<_> =
            written.map(|register| (register, builder.function.use_var(register))).collect();
        for step in skipped {
            self.instruction(builder, &mut (), step);
        }
        for (register, old) in before {
            let new = builder.function.use_var(register);
            let chosen = choose(builder, old, new);
            builder.function.def_var(register, chosen);
        }
        let (none, all) = (builder.constant(0), builder.constant(skipped.len() as i64));
        let ran = choose(builder, none, all);
        builder.pay(ran);
        Flow::Jump
    }

    fn operand(&self, builder: &mut Builder, step: &Step, at: usize) -> Word {
        match self.register(step.words[at]) {
            Some(register) => Word::Any(builder.function.use_var(register)),
            None if step.baked[at] => Word::Literal(step.words[at]),
            None => Word::Any(self.own_word(builder, step, at)),
        }
    }

    /// Declines if a word that gets rewritten is not as it was seen. A literal may be any other literal.
    fn check_words(&self, builder: &mut Builder, step: &Step) {
        for at in (0..step.length as usize).filter(|&at| !step.baked[at]) {
            let word = self.own_word(builder, step, at);
            let differs = match at > 0 && register(step.words[at]).is_none() {
                true => builder.ins().icmp_imm_s(IntCC::UnsignedGreaterThan, word, MASK),
                false => builder.ins().icmp_imm_s(IntCC::NotEqual, word, step.words[at]),
            };
            builder.decline_if(differs);
        }
    }

    fn own_word(&self, builder: &mut Builder, step: &Step, at: usize) -> Value {
        let address = builder.constant(step.at.cast_signed() + at as i64);
        self.read_memory(builder, address)
    }

    fn read_memory(&self, builder: &mut Builder, address: Value) -> Value {
        let cell = builder.element::<u16>(self.memory, address);
        builder.ins().uload16(I64, Builder::CHECKED, cell, 0)
    }

    fn write_memory(&self, builder: &mut Builder, address: Value, word: Value) {
        let covered = builder.field(offset_of!(State, covered));
        let entry = builder.ins().iadd(covered, address);
        let is_code = builder.ins().uload8(I64, Builder::CHECKED, entry, 0);
        builder.decline_if(is_code);
        let cell = builder.element::<u16>(self.memory, address);
        builder.ins().istore16(Builder::CHECKED, word, cell, 0);
    }

    /// `limit` is the offset of the field that holds it.
    fn push(&self, builder: &mut Builder, word: Value, limit: usize) {
        let (depth, limit) = (builder.function.use_var(self.depth), builder.field(limit));
        builder.check_index(depth, limit);
        let slot = builder.element::<u16>(self.stack, depth);
        builder.ins().istore16(Builder::CHECKED, word, slot, 0);
        self.deepen(builder, 1);
    }

    fn deepen(&self, builder: &mut Builder, by: i64) {
        let depth = builder.function.use_var(self.depth);
        let depth = builder.ins().iadd_imm_s(depth, by);
        builder.function.def_var(self.depth, depth);
    }

    fn top(&self, builder: &mut Builder) -> Value {
        let depth = builder.function.use_var(self.depth);
        let is_empty = builder.ins().icmp_imm_s(IntCC::Equal, depth, 0);
        builder.decline_if(is_empty);
        let end = builder.element::<u16>(self.stack, depth);
        builder.ins().uload16(I64, Builder::CHECKED, end, -(size_of::<u16>() as i32))
    }
}

impl Word {
    fn value(self, builder: &mut Builder) -> Value {
        match self {
            Self::Literal(word) => builder.constant(word),
            Self::Any(value) => value,
        }
    }

    /// Declines unless it is one.
    fn address(self, builder: &mut Builder) -> Value {
        if let Self::Any(value) = self {
            let outside = builder.ins().icmp_imm_s(IntCC::UnsignedGreaterThan, value, MASK);
            builder.decline_if(outside);
        }
        self.value(builder)
    }
}

/// What a conditional jump skips, if that is a little arithmetic that cannot decline.
fn skipped_by(jump: &Step, region: &Region) -> Option<Vec<Step>> {
    let is_baked = |step: &Step| !step.baked[..step.length as usize].contains(&false);
    let is_arithmetic =
        |step: &Step| matches!(step.words[0] as u16, SET | EQ | GT | ADD | MULT | AND | OR | NOT);
    if !matches!(jump.words[0] as u16, JT | JF)
        || !is_baked(jump)
        || register(jump.words[2]).is_some()
    {
        return None;
    }
    let (mut skipped, mut at) = (vec![], jump.next());
    while at != jump.words[2].cast_unsigned() {
        let step = region.steps.get(&at).filter(|step| is_baked(step) && is_arithmetic(step))?;
        skipped.push((skipped.len() < LONGEST_SKIP).then(|| step.clone())?);
        at = step.next();
    }
    Some(skipped)
}

fn calculate(builder: &mut Builder, opcode: u16, a: Word, b: Word) -> Value {
    let x = a.value(builder);
    if let (MOD, Word::Literal(divisor @ 1..)) = (opcode, b) {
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
            builder.decline_if(is_zero);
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
    offset_of!(State, registers) + index * size_of::<u64>()
}
