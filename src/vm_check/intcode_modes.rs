//! The Intcode cases that try each instruction in every combination of modes.

use std::collections::BTreeSet;

use self::Mode::{Immediate, Position, Relative};
use super::case::{Case, combinations};
use crate::vm::Kind;

/// The relative base. A VM that ignores it uses a nearby data cell, and so prints a wrong value.
const BASE: i64 = 1;
const READ: &[Mode] = &[Position, Immediate, Relative];
const WRITE: &[Mode] = &[Position, Relative];

#[derive(Clone, Copy, PartialEq, Eq)]
enum Mode {
    Position = 0,
    Immediate = 1,
    Relative = 2,
}

pub(super) struct Template {
    mnemonic: &'static str,
    opcode: u32,
    name: &'static str,
    effect: &'static str,
    parameters: &'static [&'static [Mode]],
    /// `1<30>` is a first parameter with the value 30, and `3<>` a third that names `result`.
    source: &'static str,
    input: &'static str,
    expected: &'static str,
}

pub(super) const ADD: Template = Template {
    mnemonic: "ADD",
    opcode: 1,
    name: "Add",
    effect: "writes the sum of two parameters",
    parameters: &[READ, READ, WRITE],
    source: "ADD 1<30>, 2<12>, 3<> | OUT result | HALT",
    input: "",
    expected: "42",
};

pub(super) const MULTIPLY: Template = Template {
    mnemonic: "MUL",
    opcode: 2,
    name: "Multiply",
    effect: "writes the product of two parameters",
    source: "MUL 1<23>, 2<5>, 3<> | OUT result | HALT",
    expected: "115",
    ..ADD
};

pub(super) const INPUT: Template = Template {
    mnemonic: "IN",
    opcode: 3,
    name: "Input",
    effect: "writes the next number of standard input to memory",
    parameters: &[WRITE],
    source: "IN 1<> | OUT result | HALT",
    input: "42",
    expected: "42",
};

pub(super) const JUMP_IF_TRUE: Template = Template {
    mnemonic: "JNZ",
    opcode: 5,
    name: "Jump-if-true",
    effect: "goes to its target unless it is given zero, and else to the next instruction",
    parameters: &[READ, READ],
    source: "JNZ 1<0>, 2<no> | JNZ 1<1>, 2<yes> | no: OUT #20 | HALT | yes: OUT #42 | HALT",
    input: "",
    expected: "42",
};

pub(super) const JUMP_IF_FALSE: Template = Template {
    mnemonic: "JZ",
    opcode: 6,
    name: "Jump-if-false",
    effect: "goes to its target if it is given zero, and else to the next instruction",
    source: "JZ 1<1>, 2<no> | JZ 1<0>, 2<yes> | no: OUT #20 | HALT | yes: OUT #42 | HALT",
    ..JUMP_IF_TRUE
};

pub(super) const LESS_THAN: Template = Template {
    mnemonic: "SLT",
    opcode: 7,
    name: "Less than",
    effect: "writes 1 if the first value is less than the second, and else 0",
    source: "SLT 1<40>, 2<41>, 3<> | OUT result | SLT 1<41>, 2<40>, 3<> | OUT result | HALT",
    expected: "1 0",
    ..ADD
};

pub(super) const EQUALS: Template = Template {
    mnemonic: "SEQ",
    opcode: 8,
    name: "Equals",
    effect: "writes 1 if two values are equal, and else 0",
    source: "SEQ 1<40>, 2<40>, 3<> | OUT result | SEQ 1<40>, 2<41>, 3<> | OUT result | HALT",
    ..LESS_THAN
};

impl Template {
    /// The cases of day 5.
    pub(super) fn without_relative_mode(&self) -> Vec<Case> {
        self.cases(false)
    }

    /// The cases of day 9.
    pub(super) fn with_relative_mode(&self) -> Vec<Case> {
        self.cases(true)
    }

    fn cases(&self, is_relative: bool) -> Vec<Case> {
        let all = combinations(self.parameters);
        let wanted = all.iter().filter(|modes| modes.contains(&Relative) == is_relative);
        let case = |modes: &Vec<Mode>| {
            let (rule, source) = (self.rule(modes), self.source(modes));
            Case::new(Kind::Intcode, self.mnemonic, rule, &source, self.expected).given(self.input)
        };
        wanted.map(case).collect()
    }

    fn rule(&self, modes: &[Mode]) -> String {
        let Self { name, opcode, effect, .. } = self;
        let digits = modes.iter().rfold(0, |digits, &mode| 10 * digits + mode as u32);
        let named = ["first", "second", "third"].into_iter().zip(modes);
        let parts = named.filter_map(|(place, mode)| match mode {
            Position => None,
            Immediate => Some(format!("its {place} parameter in immediate mode")),
            Relative => Some(format!("its {place} parameter in relative mode")),
        });
        match parts.collect::<Vec<_>>().join(" and ") {
            _ if digits == 0 => format!("{name} (opcode {opcode}) in position mode {effect}."),
            parts => format!("{name} ({digits}{opcode:02}), with {parts}, {effect}."),
        }
    }

    fn source(&self, modes: &[Mode]) -> String {
        let mut cells = BTreeSet::new();
        let mut expand = |word: &str| {
            let Some((place, rest)) = word.split_once('<') else { return word.to_owned() };
            let (value, comma) = rest.split_once('>').unwrap_or_default();
            let mode = modes[place.parse::<usize>().unwrap_or(1) - 1];
            let cell = if value.is_empty() { "result".into() } else { format!("holds_{value}") };
            if mode != Immediate && !value.is_empty() {
                cells.insert(format!("| {cell}: DATA {value}"));
            }
            match mode {
                Position => format!("{cell}{comma}"),
                Immediate => format!("#{value}{comma}"),
                Relative => format!("@{cell}-{BASE}{comma}"),
            }
        };
        let code = self.source.split(' ').map(&mut expand).collect::<Vec<_>>().join(" ");
        let start = if modes.contains(&Relative) { format!("INCB #{BASE} |") } else { "".into() };
        let result = if code.contains("result") { "| result: DATA 77" } else { "" };
        format!("{start}{code}{}{result}", String::from_iter(cells))
    }
}
