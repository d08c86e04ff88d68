//! The Synacor cases. Each uses only what those before it have tested, besides its own rule.

use super::case::{Case, Severity, combinations};
use crate::vm::Kind;

/// Prints 0 or 1 from r0. A digit is used, since some languages cannot print a zero byte.
const PRINT_BIT: &str = "add r0, r0, '0' | out r0";
/// An instruction's first case writes to a register that is not the first, and does not hold zero.
const FILL_R5: &str = "set r5, 'Z'";

pub(super) fn cases() -> Vec<Case> {
    [basics(), comparisons(), arithmetic(), jumps(), stack(), memory(), input(), advice()].concat()
}

fn case(topic: &'static str, rule: &str, source: &str, expected: &str) -> Case {
    Case::new(Kind::Synacor, topic, rule, source, expected)
}

/// A case that prints the 0 or 1 that `code` leaves in r0.
fn bit(topic: &'static str, rule: &str, code: &str, expected: &str) -> Case {
    case(topic, rule, &format!("{code} | {PRINT_BIT} | halt"), expected)
}

/// A case that prints 1 if `code` leaves `value` in r0. `out` alone would hide the high bits.
fn result(topic: &'static str, rule: &str, code: &str, value: u16) -> Case {
    bit(topic, rule, &format!("{code} | eq r0, r0, {value} ; 1 if it is right"), "1")
}

/// A case that prints Y if `instruction`, which lacks its target, jumps, and else N.
fn jump(topic: &'static str, rule: &str, instruction: &str, expected: &str) -> Case {
    let source = format!("{instruction}, yes | out 'N' | halt | yes: out 'Y' | halt");
    case(topic, rule, &source, expected)
}

/// Copies of `template` with each of `operands` as a literal and in a register. In its source,
/// `1<30>` is the first of them with the value 30.
fn with_registers(template: &Case, operands: &[&str]) -> Vec<Case> {
    let case = |in_register: Vec<bool>| {
        let mut source = String::new();
        for line in template.source.lines() {
            let mut line = line.to_owned();
            for (place, &is_register) in (1..).zip(&in_register) {
                let Some((before, rest)) = line.split_once(&format!("{place}<")) else { continue };
                let (value, after) = rest.split_once('>').unwrap_or_default();
                line = match is_register {
                    true => format!("set r{place}, {value}\n{before}r{place}{after}"),
                    false => format!("{before}{value}{after}"),
                };
            }
            source += &(line + "\n");
        }
        let named = operands.iter().zip(in_register).filter(|(_, is_register)| *is_register);
        let forms = match named.map(|(name, _)| *name).collect::<Vec<_>>()[..] {
            [] => "with literal operands".to_owned(),
            [one] => format!("with its {one} in a register"),
            ref all => format!("with its {} in registers", all.join(" and its ")),
        };
        Case { rule: format!("{}, {forms}.", template.rule), source, ..template.clone() }
    };
    combinations(&vec![&[false, true][..]; operands.len()]).into_iter().map(case).collect()
}

/// The cases of an instruction that makes one value of two.
fn binary(topic: &'static str, rule: &str, [a, b]: [u16; 2], expected: &str) -> Vec<Case> {
    let source = format!("{FILL_R5} | {topic} r5, 1<{a}>, 2<{b}> | out r5 | halt");
    with_registers(&case(topic, rule, &source, expected), &["first value", "second value"])
}

#[rustfmt::skip]
fn basics() -> Vec<Case> {
    let each = |line: fn(u8) -> String| (0..8).map(line).collect::<String>();
    let all_registers = each(|n| format!("set r{n}, '{n}' |")) + &each(|n| format!("out r{n} |"));
    let first = vec![
        case("halt", "halt (opcode 0) ends the program, with nothing printed.", "halt", ""),
        case("out", "out (opcode 19) prints one character. Each word of the file is two bytes, \
            little-endian.", "out 'A' | halt", "A").with_severity(Severity::Blocking),
        case("halt", "halt (opcode 0) stops at once, whatever comes after it.",
            "out 'A' | halt | out 'B' | halt", "A"),
        case("out", "out (opcode 19) prints a space and a newline too, and adds nothing.",
            "out 'a' | out 32 | out 'b' | out 10 | out 'c' | halt", "a b\nc"),
        case("noop", "noop (opcode 21) does nothing, and has no operand.",
            "noop | out 'A' | halt", "A"),
        case("set", "The word 32768 stands for a register: set (opcode 1) puts a literal in it, \
            and out reads it from there.", "set r0, 'A' | out r0 | halt", "A")
            .with_severity(Severity::Blocking),
        case("set", "There are eight separate registers to set, numbered 32768 to 32775.",
            &(all_registers + "halt"), "01234567"),
        case("set", "set (opcode 1) replaces what a register held.",
            "set r0, 'B' | set r0, 'A' | out r0 | halt", "A"),
        case("set", "set (opcode 1) from a register copies that register's value.",
            "set r1, 'A' | set r0, r1 | set r1, 'B' | out r0 | halt", "A"),
    ];
    let sums = each(|n| format!("add r0, r0, r{n} |"));
    let later = vec![
        case("add", "add (opcode 9) may write to a register that it reads.",
            "set r0, 33 | add r0, r0, r0 | out r0 | halt", "B"),
        bit("registers", "Every register starts at zero.", &sums, "0"),
    ];
    [first, binary("add", "add (opcode 9) stores a sum", [30, 35], "A"), later].concat()
}

#[rustfmt::skip]
fn comparisons() -> Vec<Case> {
    let both_ways = |topic, rule, is_true: &str, is_false: &str| {
        let print = "add r5, r5, '0' | out r5";
        let source =
            format!("{FILL_R5} | {topic} r5, {is_true} | {print} | {topic} r5, {is_false} | {print} | halt");
        with_registers(&case(topic, rule, &source, "10"), &["first value", "second value"])
    };
    let eq = both_ways("eq", "eq (opcode 4) stores 1 if two values are equal, and else 0",
        "1<40>, 2<40>", "1<40>, 2<41>");
    let gt = both_ways("gt", "gt (opcode 5) stores 1 if the first value is greater, and else 0",
        "1<41>, 2<40>", "1<40>, 2<41>");
    let edges = vec![
        bit("eq", "eq (opcode 4) stores 0 when the first value is the greater.",
            "eq r0, 9, 8", "0"),
        bit("eq", "eq (opcode 4) stores 1 for zero and zero.", "eq r0, 0, 0", "1"),
        bit("eq", "eq (opcode 4) compares all 15 bits.", "eq r0, 16391, 7", "0"),
        bit("gt", "gt (opcode 5) stores 0 for two equal values: neither is greater.",
            "gt r0, 8, 8", "0"),
        bit("gt", "gt (opcode 5) has no negative values: 20000 is greater than 100.",
            "gt r0, 20000, 100", "1"),
        bit("literals", "32767 is the largest literal, and not a register.",
            "gt r0, 32767, 32766", "1"),
        result("set", "A register that is set holds all 15 bits.", "set r0, 30000", 30000),
        result("set", "set (opcode 1) stores zero like any other value.",
            "set r0, 5 | set r0, 0", 0),
    ];
    [eq, gt, edges].concat()
}

#[rustfmt::skip]
fn arithmetic() -> Vec<Case> {
    let not = result("not", "not (opcode 14) flips 15 bits, and no more",
        &format!("{FILL_R5} | not r5, 1<21845> | set r0, r5"), 10922);
    let edges = vec![
        result("add", "add (opcode 9) gives 32767 without wrapping.", "add r0, 32760, 7", 32767),
        result("add", "add (opcode 9) wraps modulo 32768: 32767 + 1 is 0.", "add r0, 32767, 1", 0),
        result("add", "add (opcode 9) wraps modulo 32768, so adding 32767 takes 1 away.",
            "add r0, 20000, 32767", 19999),
        result("mult", "mult (opcode 10) wraps modulo 32768.", "mult r0, 200, 200", 7232),
        result("mult", "mult (opcode 10) wraps modulo 32768, for the largest product too.",
            "mult r0, 32767, 32767", 1),
        result("mult", "mult (opcode 10) by zero is zero.", "set r0, 5 | mult r0, 9, 0", 0),
        result("mod", "mod (opcode 11) of a multiple is zero.", "set r0, 5 | mod r0, 32760, 7", 0),
        result("mod", "mod (opcode 11) by a greater value changes nothing.", "mod r0, 7, 30000", 7),
        result("and", "and (opcode 12) works on all 15 bits.", "and r0, 30000, 21845", 21776),
        result("or", "or (opcode 13) works on all 15 bits.", "or r0, 30000, 21845", 30069),
        result("not", "not (opcode 14) of zero is 32767.", "not r0, 0", 32767),
        result("not", "not (opcode 14) of 32767 is zero.", "set r0, 5 | not r0, 32767", 0),
    ];
    [
        binary("mult", "mult (opcode 10) multiplies", [5, 13], "A"),
        binary("mod", "mod (opcode 11) stores a remainder", [265, 100], "A"),
        binary("and", "and (opcode 12) is bitwise", [99, 85], "A"),
        binary("or", "or (opcode 13) is bitwise", [65, 66], "C"),
        with_registers(&not, &["value"]),
        edges,
    ].concat()
}

#[rustfmt::skip]
fn jumps() -> Vec<Case> {
    let forms = |topic, rule, code: &str, operands| {
        let source = format!("{code} | no: out 'N' | halt | yes: out 'Y' | halt");
        with_registers(&case(topic, rule, &source, "Y"), operands)
    };
    let edges = vec![
        jump("jt", "jt (opcode 7) jumps for any value but zero, such as 16384.", "jt 16384", "Y"),
        jump("jf", "jf (opcode 8) jumps for no value but zero.", "jf 16384", "N"),
        case("jmp", "jmp (opcode 6) may jump backward, to address 0.",
            "jt r0, end | set r0, 'A' | jmp 0 | end: out r0 | halt", "A"),
        case("jt", "jt (opcode 7) may jump backward, to address 0.",
            "out 'A' | eq r0, r0, 0 | jt r0, 0 | halt", "AA"),
        case("jf", "jf (opcode 8) may jump backward, to address 0.",
            "out 'A' | set r1, r0 | set r0, 1 | jf r1, 0 | halt", "AA"),
    ];
    [
        forms("jmp", "jmp (opcode 6) jumps to an address", "jmp 1<yes>", &["target"]),
        forms("jt", "jt (opcode 7) jumps unless its value is zero",
            "jt 1<0>, 2<no> | jt 1<1>, 2<yes>", &["value", "target"]),
        forms("jf", "jf (opcode 8) jumps if its value is zero",
            "jf 1<1>, 2<no> | jf 1<0>, 2<yes>", &["value", "target"]),
        edges,
    ].concat()
}

#[rustfmt::skip]
fn stack() -> Vec<Case> {
    let values = vec![
        case("push", "push (opcode 2) puts a literal on the stack, and pop (opcode 3) takes it \
            into a register.", &format!("{FILL_R5} | push 'A' | pop r5 | out r5 | halt"), "A"),
        case("push", "push (opcode 2) of a register puts its present value on the stack.",
            "set r1, 'A' | push r1 | set r1, 'B' | pop r0 | out r0 | halt", "A"),
        case("pop", "pop (opcode 3) removes what was pushed last: the stack is last in, first out.",
            "push 'A' | push 'B' | pop r1 | pop r2 | out r1 | out r2 | halt", "BA"),
        result("pop", "pop (opcode 3) takes a zero off the stack like any other value.",
            "set r0, 5 | push 0 | pop r0", 0),
        result("push", "The stack keeps all 15 bits of what is pushed.", "push 30000 | pop r0", 30000),
        result("push", "The stack has no fixed size: here push fills it with 2,000 values.",
            "more: add r1, r1, 1 | push r1 | gt r2, 2000, r1 | jt r2, more \
             | fewer: pop r0 | add r1, r1, 32767 | jt r1, fewer", 1),
    ];
    let call = case("call", "call (opcode 17) jumps to an address",
        "call 1<yes> | out 'N' | halt | yes: out 'Y' | halt", "Y");
    let calls = vec![
        bit("call", "call (opcode 17) pushes the address of the next instruction on the stack.",
            "call routine | next: halt | routine: pop r0 | eq r0, r0, next", "1"),
        case("ret", "ret (opcode 18) jumps to the address on top of the stack.",
            "push yes | ret | out 'N' | halt | yes: out 'Y' | halt", "Y"),
        case("ret", "ret (opcode 18) removes its address from the stack.",
            "push 'A' | push next | ret | next: pop r0 | out r0 | halt", "A"),
        case("ret", "Each ret returns from the latest call, and keeps the registers as they are.",
            "call outer | out r0 | halt | outer: call inner | out 'B' | ret \
             | inner: out 'A' | set r0, 'C' | ret", "ABC"),
        case("ret", "ret (opcode 18) may return to address 0.",
            "jt r0, end | set r0, 'A' | push 0 | ret | end: out r0 | halt", "A"),
        case("ret", "ret (opcode 18) on an empty stack halts.",
            "out 'A' | ret | out 'B' | halt", "A"),
    ];
    [values, with_registers(&call, &["target"]), calls].concat()
}

#[rustfmt::skip]
fn memory() -> Vec<Case> {
    let read = case("rmem", "rmem (opcode 15) reads a word of memory",
        &format!("{FILL_R5} | rmem r5, 1<cell> | out r5 | halt | cell: DATA 'A'"), "A");
    let write = case("wmem", "wmem (opcode 16) writes a word of memory",
        "wmem 1<cell>, 2<'A'> | set r2, 'C' | rmem r0, cell | out r0 | halt | cell: DATA 'B'", "A");
    let edges = vec![
        result("wmem", "wmem (opcode 16) and rmem keep all 15 bits of a word.",
            "wmem 0, 30000 | rmem r0, 0", 30000),
        case("wmem", "wmem (opcode 16) to a low address changes memory, and no register.",
            "set r1, 'A' | wmem 1, 'B' | out r1 | halt", "A"),
        result("memory", "Memory goes on past the end of the program, and reads as zero there.",
            "set r0, 5 | rmem r0, 1000", 0),
        case("memory", "Memory has 32,768 words, so wmem can write address 32767.",
            "wmem 32767, 'A' | rmem r0, 32767 | out r0 | halt", "A"),
        case("memory", "Each address of memory is a word of its own, in all 15 bits.",
            "wmem 16000, 'A' | wmem 32384, 'B' | rmem r0, 16000 | out r0 | halt", "A"),
        result("loading", "The file is loaded as a binary, in which the bytes 13, 10 and 26 are data.",
            "jmp start | DATA 2573, 26 | cell: DATA 2573 | start: rmem r0, cell", 2573),
        case("loading", "A file of 30,000 words is loaded whole, and jmp, jt, jf, call and ret reach \
            its high addresses.", &format!("jmp far | DATA {} | far: call routine | jt 1, next | halt \
            | next: jf 0, last | halt | last: out 'B' | halt | routine: out 'A' | ret",
            vec!["0"; 30_000].join(", ")), "AB"),
        case("self-modification", "A program may modify its own code: wmem can change an operand.",
            "wmem next+1, 'A' | next: out 'B' | halt", "A"),
        case("self-modification", "A program may modify its own code: wmem can change an opcode.",
            "wmem next, 19 | next: DATA 0, 'A' | halt", "A"),
        case("self-modification", "Code that wmem modifies is read afresh, though it has run before.",
            "again: out 'A' | wmem again+1, 'B' | eq r0, r0, 0 | jt r0, again | halt", "AB"),
        case("memory", "Code may run in memory past the end of the program.",
            "wmem 1000, 19 | wmem 1001, 'A' | jmp 1000", "A"),
    ];
    [with_registers(&read, &["address"]), with_registers(&write, &["address", "value"]), edges]
        .concat()
}

#[rustfmt::skip]
fn input() -> Vec<Case> {
    let echo = |rule, input: &'static str| {
        let source = format!("set r1, {} | more: in r2 | out r2 | add r1, r1, 32767 | jt r1, more \
            | halt", input.len());
        case("in", rule, &source, input).given(input)
    };
    vec![
        case("in", "in (opcode 20) reads one character of input into a register.",
            &format!("{FILL_R5} | in r5 | out r5 | halt"), "a").given("a\n"),
        case("in", "in (opcode 20) reads the characters of a line of input in order.",
            "in r0 | in r1 | in r2 | out r0 | out r1 | out r2 | halt", "abc").given("abc\n"),
        echo("in (opcode 20) gives the newline at the end of a line of input too.", "go\n"),
        echo("in (opcode 20) gives the spaces, digits and capitals of its input as they are.",
            "Use 2 keys\n"),
        echo("in (opcode 20) goes on to the next line of input.", "one\ntwo\n"),
    ]
}

#[rustfmt::skip]
fn advice() -> Vec<Case> {
    let copy = case("rmem", "rmem (opcode 15) keeps a word above 32767 as it is, so code can be copied.",
        "set r1, 'B' | rmem r0, operand | wmem next+1, r0 | set r1, 'A' | next: out 'N' | halt \
         | operand: DATA 32769", "A");
    vec![copy.with_severity(Severity::Advice)]
}
