//! The Intcode cases. Each uses only what those before it have tested, besides its own rule.

use super::case::{Case, Severity};
use super::intcode_modes::{ADD, EQUALS, INPUT, JUMP_IF_FALSE, JUMP_IF_TRUE, LESS_THAN, MULTIPLY};
use crate::vm::Kind;

pub(super) fn cases() -> Vec<Case> {
    let day_5 = [output(), arithmetic(), input(), jumps(), comparisons(), rewritten_code()];
    let day_9 = [relative_base(), relative_mode(), memory(), large_numbers(), advice()];
    [day_5.concat(), day_9.concat()].concat()
}

fn case(topic: &'static str, rule: &str, source: &str, expected: &str) -> Case {
    Case::new(Kind::Intcode, topic, rule, source, expected)
}

/// A case that prints the result of `instruction`, which lacks its last parameter.
fn result(topic: &'static str, rule: &str, instruction: &str, expected: &str) -> Case {
    let source = format!("{instruction}, result | OUT result | HALT | result: DATA 77");
    case(topic, rule, &source, expected)
}

/// A case that prints 1 if `instruction`, which lacks its target, jumps, and else 0.
fn jump(topic: &'static str, rule: &str, instruction: &str, expected: &str) -> Case {
    let source = format!("{instruction}, #jumped | OUT #0 | HALT | jumped: OUT #1 | HALT");
    case(topic, rule, &source, expected)
}

#[rustfmt::skip]
fn output() -> Vec<Case> {
    vec![
        case("HALT", "Halt (opcode 99) ends the program, with nothing printed.", "HALT", ""),
        case("OUT", "Output (opcode 4) in immediate mode, 104, prints the parameter itself.",
            "OUT #42 | HALT", "42").with_severity(Severity::Blocking),
        case("HALT", "Halt (opcode 99) stops at once, whatever comes after it.",
            "OUT #1 | HALT | OUT #2 | HALT", "1"),
        case("OUT", "Output (opcode 4) in position mode prints the cell that its parameter names.",
            "OUT value | HALT | value: DATA 42", "42"),
        case("OUT", "Every output is printed, in order, with white space or commas between.",
            "OUT #3 | OUT #1 | OUT #1 | OUT #2 | HALT", "3 1 1 2"),
        case("OUT", "An output of zero is printed like any other.",
            "OUT #0 | OUT #5 | HALT", "0 5"),
        case("OUT", "A negative number in the program keeps its sign, and output prints it.",
            "OUT #-7 | HALT", "-7"),
        case("OUT", "An output of -1 or 99 is a value, and not a sign of the end.",
            "OUT #-1 | OUT #99 | OUT #5 | HALT", "-1 99 5"),
        case("OUT", "Output in position mode can read address 0, where the program starts.",
            "OUT 0 | HALT", "4"),
    ]
}

#[rustfmt::skip]
fn arithmetic() -> Vec<Case> {
    let edges = vec![
        result("ADD", "Add takes and writes negative values.", "ADD #-30, #12", "-18"),
        result("ADD", "A sum of zero is written like any other value.", "ADD #-9, #9", "0"),
        case("ADD", "Add may write to a cell that it reads.",
            "ADD value, value, value | OUT value | HALT | value: DATA 21", "42"),
        case("ADD", "Add may write to address 0.", "ADD #30, #12, 0 | OUT 0 | HALT", "42"),
        result("MUL", "Multiply by a negative value changes the sign.", "MUL #6, #-7", "-42"),
        result("MUL", "Multiply of two negative values is positive.", "MUL #-6, #-7", "42"),
        result("MUL", "Multiply by zero writes zero.", "MUL #6, #0", "0"),
        result("MUL", "A cell holds a large number, of more than 16 bits, such as multiply gives.",
            "MUL #4321, #8765", "37873565"),
    ];
    [ADD.without_relative_mode(), MULTIPLY.without_relative_mode(), edges].concat()
}

#[rustfmt::skip]
fn input() -> Vec<Case> {
    let echo = "IN value | OUT value | HALT | value: DATA 77";
    let edges = vec![
        case("IN", "An input of zero is a value, and not the lack of one.", echo, "0").given("0"),
        case("IN", "An input may be negative.", echo, "-15").given("-15"),
        case("IN", "Several inputs are read in order, each once, from one line each.",
            "IN a | IN b | IN c | OUT a | OUT b | OUT c | HALT | a: DATA 0 | b: DATA 0 | c: DATA 0",
            "5 6 7").given("5 6 7"),
        case("IN", "An input of -1 is a value, and the same input may come twice.",
            "IN a | IN b | OUT a | OUT b | HALT | a: DATA 0 | b: DATA 0", "-1 -1").given("-1 -1"),
        case("IN", "An input may come after an output.",
            "IN value | OUT value | IN value | OUT value | HALT | value: DATA 77", "8 9")
            .given("8 9"),
    ];
    [INPUT.without_relative_mode(), edges].concat()
}

#[rustfmt::skip]
fn jumps() -> Vec<Case> {
    let edges = vec![
        jump("JNZ", "Jump-if-true (opcode 5) jumps for a value above 1.", "JNZ #6", "1"),
        jump("JNZ", "Jump-if-true (opcode 5) jumps for a negative value.", "JNZ #-1", "1"),
        jump("JZ", "Jump-if-false (opcode 6) does not jump for a value above 1.", "JZ #6", "0"),
        jump("JZ", "Jump-if-false (opcode 6) does not jump for a negative value.", "JZ #-1", "0"),
        case("JNZ", "Jump-if-true (opcode 5) may jump backward, and so make a loop.",
            "OUT #3 | again: OUT left | ADD left, #-1, left | JNZ left, #again | HALT \
             | left: DATA 2", "3 2 1"),
        case("JNZ", "Jump-if-true (opcode 5) may jump to address 0.",
            "OUT left | ADD left, #-1, left | JNZ left, #0 | HALT | left: DATA 2", "2 1"),
        case("JZ", "Jump-if-false (opcode 6) may jump backward, to address 0.",
            "OUT count | ADD count, #1, count | JZ count, #0 | HALT | count: DATA -1", "-1 0"),
        case("JNZ", "A loop may run for many steps: this jump is taken 6,000 times.",
            "again: ADD left, #-1, left | JNZ left, #again | OUT left | HALT | left: DATA 6001",
            "0"),
    ];
    [JUMP_IF_TRUE.without_relative_mode(), JUMP_IF_FALSE.without_relative_mode(), edges].concat()
}

#[rustfmt::skip]
fn comparisons() -> Vec<Case> {
    let edges = vec![
        result("SLT", "Less than (opcode 7) writes 0 for two equal values.", "SLT #8, #8", "0"),
        result("SLT", "Less than (opcode 7) compares numbers and not text: 9 is less than 10.",
            "SLT #9, #10", "1"),
        result("SLT", "Less than (opcode 7) puts a negative value below zero.", "SLT #-5, #0", "1"),
        result("SLT", "Less than (opcode 7) orders two negative values.", "SLT #-2, #-3", "0"),
        result("SEQ", "Equals (opcode 8) writes 0 when the first value is the greater.",
            "SEQ #9, #8", "0"),
        result("SEQ", "Equals (opcode 8) writes 1 for zero and zero.", "SEQ #0, #0", "1"),
        result("SEQ", "Equals (opcode 8) tells a negative value from its positive.",
            "SEQ #-8, #8", "0"),
        result("SEQ", "Equals (opcode 8) compares values, and not the objects that hold them.",
            "SEQ #5000, #5000", "1"),
    ];
    [LESS_THAN.without_relative_mode(), EQUALS.without_relative_mode(), edges].concat()
}

#[rustfmt::skip]
fn rewritten_code() -> Vec<Case> {
    let case = |rule, source, expected| case("self-modification", rule, source, expected);
    vec![
        case("A program may modify its own code: a write to a parameter takes effect.",
            "ADD #30, #12, next+1 | next: OUT #20 | HALT", "42"),
        case("A program may modify its own code: a write to an opcode takes effect.",
            "ADD #100, #4, next | next: DATA 0, 42 | HALT", "42"),
        case("An instruction that modifies its own opcode still moves on by its own length.",
            "ADD #100, #4, 0 | OUT #42 | HALT", "42"),
        case("Self-modified code is read afresh, though it has run before: here, a parameter.",
            "again: OUT #1 | ADD #2, #0, again+1 | ADD left, #-1, left | JNZ left, #again | HALT \
             | left: DATA 2", "1 2"),
        case("Self-modified code is read afresh, though it has run before: here, an opcode.",
            "again: OUT left | ADD #104, #0, again | ADD left, #-1, left | JNZ left, #again | HALT \
             | left: DATA 2", "2 14"),
    ]
}

#[rustfmt::skip]
fn relative_base() -> Vec<Case> {
    let with_table = |rule, code: &str, expected| {
        case("INCB", rule, &format!("{code} | HALT | table: DATA 10, 11, 12, 13, 14, 15"), expected)
    };
    vec![
        case("INCB", "Opcode 9, which adjusts the relative base, has one parameter.",
            "INCB #0 | OUT #42 | HALT", "42").with_severity(Severity::FirstOfDay9),
        with_table("The relative base starts at 0, so output in relative mode (204) is at first \
            like position mode.", "OUT @table+1", "11"),
        with_table("Opcode 9 in immediate mode (109) adjusts the relative base, which output in \
            relative mode (204) adds to its address.", "INCB #3 | OUT @table", "13"),
        with_table("The relative base has no effect on position mode or immediate mode.",
            "INCB #3 | OUT table | OUT #7", "10 7"),
        case("INCB", "The relative base has no effect on a write in position mode.",
            "INCB #1 | ADD #30, #12, result | OUT result | HALT | result: DATA 77, 78", "42"),
        with_table("Opcode 9 adds to the relative base, and does not set it.",
            "INCB #3 | INCB #2 | OUT @table", "15"),
        with_table("Opcode 9 with a negative value lowers the relative base.",
            "INCB #3 | INCB #-2 | OUT @table", "11"),
        with_table("A parameter in relative mode may be a negative offset from the base.",
            "INCB #table+3 | OUT @-2", "11"),
        with_table("The relative base may be in the thousands.",
            "INCB #2000 | INCB #1002 | OUT @table-3000", "12"),
        with_table("The relative base keeps its value across inputs, outputs and jumps.",
            "INCB #3 | IN table | OUT @table | JNZ #1, #next | next: OUT @table", "13 13")
            .given("1"),
        case("INCB", "Opcode 9 in position mode adds the value of a cell to the relative base.",
            "INCB by | OUT @table | HALT | by: DATA 2 | table: DATA 10, 11, 12", "12"),
        case("INCB", "Opcode 9 in relative mode (209) adds the value of a cell to the relative base.",
            "INCB #1 | INCB @by-1 | OUT @table | HALT | by: DATA 2 | table: DATA 10, 11, 12, 13",
            "13"),
    ]
}

#[rustfmt::skip]
fn relative_mode() -> Vec<Case> {
    let all = [INPUT, ADD, MULTIPLY, JUMP_IF_TRUE, JUMP_IF_FALSE, LESS_THAN, EQUALS];
    let edges = vec![
        case("INCB", "A write in relative mode may have a negative offset from the base.",
            "INCB #result+1 | ADD #30, #12, @-1 | OUT result | HALT | result: DATA 77, 78, 79",
            "42"),
    ];
    [all.map(|it| it.with_relative_mode()).concat(), edges].concat()
}

/// The sizes are in proportion to the puzzles', so a VM whose memory is a few times the program passes.
#[rustfmt::skip]
fn memory() -> Vec<Case> {
    let case = |rule, source: &str, expected| case("memory", rule, source, expected);
    let long = |length: usize, address: u32| {
        let zeros = vec!["0"; length - 8].join(", ");
        format!("ADD #30, end, {address} | OUT {address} | HALT | DATA {zeros} | end: DATA 12")
    };
    vec![
        case("Memory goes on past the end of the program, and reads as zero there.",
            "OUT last+1 | last: HALT", "0"),
        case("Memory past the end of the program can be written, and keeps the value.",
            "ADD #30, #12, last+1 | OUT last+1 | last: HALT", "42"),
        case("A write to memory past the program leaves zero in the cells before it.",
            "ADD #30, #12, last+5 | OUT last+4 | OUT last+5 | last: HALT", "0 42"),
        case("Memory past the program can be written again, with zero too.",
            "ADD #1, #1, last+1 | ADD #2, #3, last+1 | OUT last+1 | ADD #0, #0, last+1 | OUT last+1 \
             | last: HALT", "5 0"),
        case("Memory past the program keeps its values when a higher address is used.",
            "ADD #30, #12, last+1 | ADD #1, #1, last+12 | OUT last+20 | OUT last+1 | last: HALT",
            "0 42"),
        case("Code may run in memory past the end of the program.",
            "ADD #99, #0, last+3 | ADD #104, #0, last+1 | ADD #42, #0, last+2 | JNZ #1, #last+1 \
             | last: HALT", "42"),
        case("Input can write to memory past the end of the program.",
            "IN last+2 | OUT last+2 | last: HALT", "42").given("42"),
        case("Relative mode can read and write memory past the end of the program.",
            "INCB #last | OUT @3 | ADD #30, #12, @6 | OUT @6 | last: HALT", "0 42"),
        case("A program of 1,500 numbers may use memory up to address 4,400, as day 17 does.",
            &long(1500, 4400), "42"),
        case("A program of 4,900 numbers may use memory up to address 5,100, as day 25 does.",
            &long(4900, 5100), "42"),
    ]
}

#[rustfmt::skip]
fn large_numbers() -> Vec<Case> {
    const TOPIC: &str = "large-numbers";
    vec![
        case(TOPIC, "A large number in the program, of more than 32 bits, is output in full.",
            "OUT #2718281828459045 | OUT #-9876543210 | HALT", "2718281828459045 -9876543210"),
        result(TOPIC, "Add gives a large sum, of more than 32 bits.",
            "ADD #2000000000, #3000000001", "5000000001"),
        result(TOPIC, "Multiply gives a large product, of more than 32 bits.",
            "MUL #31415927, #27182819", "853973457358213"),
        case(TOPIC, "Add and multiply read large numbers, of more than 32 bits, in every mode.",
            "INCB #1 | ADD a, @a-1, sum | MUL #-7, sum, sum | OUT sum | HALT | a: DATA 5000000001 \
             | sum: DATA 0", "-70000000014"),
        case(TOPIC, "An input may be a large number, of more than 32 bits.",
            "IN value | OUT value | HALT | value: DATA 0", "123456789012345")
            .given("123456789012345"),
        result(TOPIC, "Less than compares all the bits of large numbers.",
            "SLT #7, #4294967296", "1"),
        result(TOPIC, "Equals compares all the bits of large numbers.",
            "SEQ #4294967303, #7", "0"),
        result(TOPIC, "Less than orders two large numbers that differ by 1.",
            "SLT #900000000000000, #900000000000001", "1"),
        result(TOPIC, "Equals tells apart two large numbers that differ by 1.",
            "SEQ #900000000000000, #900000000000001", "0"),
        jump(TOPIC, "Jump-if-true tests all the bits of a large number.", "JNZ #4294967296", "1"),
        jump(TOPIC, "Jump-if-false tests all the bits of a large number.", "JZ #4294967296", "0"),
    ]
}

#[rustfmt::skip]
fn advice() -> Vec<Case> {
    let cases = [
        case("INCB", "The relative base may be negative, while no address is.",
            "INCB #-3 | OUT @value+3 | HALT | value: DATA 42", "42"),
        result("large-numbers", "Large numbers past 2^53 are exact, which a double's 53 bits are not.",
            "ADD #9007199254740992, #1", "9007199254740993"),
        result("large-numbers", "Large numbers may have more than 64 bits.",
            "MUL #4294967297, #4294967297", "18446744082299486209"),
        case("memory", "Memory is as large as a program needs, such as a million cells.",
            "ADD #30, #12, 1000000 | OUT 1000000 | HALT", "42"),
        case("memory", "A far address costs no memory for the cells below it, if they are in a map.",
            "ADD #30, #12, 1000000000000000 | OUT 1000000000000000 | HALT", "42"),
    ];
    cases.map(|case| case.with_severity(Severity::Advice)).into()
}
