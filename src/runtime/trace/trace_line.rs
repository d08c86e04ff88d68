//! One line of a trace: the state before an instruction, the instruction, and what it wrote.

use std::fmt::Write;

use crate::asm;
use crate::device::decimal::brief;
use crate::vm::{Int, Kind, Machine, NextWrites, Stop};

#[derive(Default)]
pub(super) struct TraceLine {
    pub(super) text: String,
    /// With `pc` first.
    pub(super) registers: Vec<(&'static str, Int)>,
    writes: NextWrites,
    stack_depth: usize,
}

/// Whether a file starts as a trace of ours does. A user's own log is never replaced.
pub(in crate::runtime) fn is_trace(start: &[u8]) -> bool {
    let text = String::from_utf8_lossy(start);
    let parts = text.lines().next().and_then(|line| line.split_once(" ; "));
    parts.is_some_and(|(state, instruction)| {
        let mut words = state.split(' ');
        words.next().is_some_and(|pc| pc.parse::<u64>().is_ok())
            && words.next().is_some_and(|it| it.starts_with("rb=") || it.starts_with("r0="))
            && instruction.split_once(" = ").is_some_and(|(word, rest)| {
                word.rsplit(' ').next().is_some_and(|word| word.parse::<Int>().is_ok())
                    && rest.starts_with(char::is_alphabetic)
            })
    })
}

impl TraceLine {
    /// Describes the machine's next instruction. `index` is given if there are several machines.
    pub(super) fn begin(&mut self, machine: &Machine, index: Option<usize>) {
        let (text, pc) = (&mut self.text, machine.pc());
        (self.registers, self.writes) = (machine.registers(), machine.next_writes());
        self.stack_depth = machine.stack().len();
        text.clear();
        _ = write!(text, "{pc}");
        for (name, value) in &self.registers[1..] {
            text.extend([" ", name, "="]);
            _ = write!(text, "{value}");
        }
        text.push_str(" ; ");
        if let Some(index) = index {
            _ = write!(text, "machine {index}: ");
        }
        push_value(text, &machine.read(pc));
        _ = match asm::decode(machine.kind(), pc, |address| machine.read(address)) {
            Some(instruction) => write!(text, " = {instruction}"),
            None => write!(text, " = no instruction"),
        };
    }

    /// Adds what the instruction wrote, once it has run.
    pub(super) fn end(&mut self, machine: &Machine, stop: &Stop) {
        let text = &mut self.text;
        let value = if let Stop::Output(value) = stop {
            text.push_str(" -> output ");
            value.clone()
        } else if let Some(address) = self.writes.cell {
            _ = write!(text, " -> [{address}]=");
            machine.read(address)
        } else if let Some(index) = self.writes.register {
            let (name, value) = machine.registers().swap_remove(1 + index);
            text.extend([" -> ", name, "="]);
            value
        } else if let Some(&top) = machine.stack().get(self.stack_depth) {
            text.push_str(" -> stack ");
            i64::from(top).into()
        } else {
            return;
        };
        push_value(text, &value);
    }
}

/// `line` without its registers, if they are Synacor's eight, which would crowd a message.
pub(super) fn shortened(line: &str, kind: Kind) -> String {
    match (line.split_once(' '), line.split_once(" ; ")) {
        (Some((pc, _)), Some((_, rest))) if kind == Kind::Synacor => format!("{pc} ; {rest}"),
        _ => line.to_owned(),
    }
}

fn push_value(text: &mut String, value: &Int) {
    _ = match value.to_i64() {
        Some(small) => write!(text, "{small}"),
        None => text.write_str(&brief(value)),
    };
}
