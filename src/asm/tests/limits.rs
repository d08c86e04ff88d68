//! Source that tries to exhaust the stack, memory or time.

use proptest::prelude::*;
use proptest::sample::select;

use super::{assert_refused, intcode};
use crate::asm::assemble;
use crate::testing::seeded;
use crate::vm::Kind::{Intcode, Synacor};

fn lines(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(|index| line(index) + "\n").collect()
}

#[test]
fn brackets_nest_256_deep_and_no_deeper() {
    let nested = |depth| format!("DATA {}1{}", "(".repeat(depth), ")".repeat(depth));
    assert_eq!(intcode(&nested(256)), [1]);
    assert_refused(&nested(257), Intcode, "1:262: brackets nest more than 256 deep");
}

#[test]
fn a_long_flat_expression_is_not_nesting() {
    assert_eq!(intcode(&format!("DATA {}0", "1+".repeat(50_000))), [50_000]);
}

#[test]
fn a_macro_that_uses_itself_is_stopped() {
    assert_refused("MACRO m\nm\nENDM\nm", Intcode, "nest more than 256 deep");
}

#[test]
fn a_long_chain_of_constants_is_stopped() {
    assert_refused(&lines(999, |n| format!("C{n} = C{}", n + 1)), Intcode, "nest more than 256");
}

#[test]
fn macros_that_double_their_text_are_stopped() {
    let name = |n: usize| format!("m{n:0>200}");
    let doubling = lines(60, |n| format!("MACRO {}\n{1}\n{1}\nENDM", name(n), name(n + 1)));
    let source = format!("{doubling}MACRO {}\nENDM\n{}", name(60), name(0));
    assert_refused(&source, Intcode, "macros expand to more than");
}

#[test]
fn macros_that_double_an_argument_are_stopped_before_they_fill_memory() {
    let doubling = lines(60, |n| format!("MACRO m{n} x\nm{} x+x\nENDM", n + 1));
    assert_refused(&format!("{doubling}m0 1"), Intcode, "one line to more than 2^19 tokens");
}

#[test]
fn a_program_cannot_outgrow_its_machine() {
    assert_refused("ZERO 99999999999999999999999", Intcode, "the program is too large");
    assert_refused("ZERO 32768\nnoop", Synacor, "the limit is 32768 words");
    assert_eq!(assemble("ZERO 32767\nnoop", Synacor).unwrap().len(), 32768);
}

#[test]
fn a_number_cannot_outgrow_a_cell() {
    assert_refused(&format!("DATA {}", "9".repeat(400_000)), Intcode, "2^20 bits");
    let squares = lines(40, |n| format!("C{} = C{n} * C{n}", n + 1));
    assert_refused(&format!("C0 = 3\n{squares}"), Intcode, "2^20 bits");
}

#[test]
fn endless_arithmetic_on_huge_numbers_is_stopped() {
    let source = format!("BIG = 0x{}\nDATA {}", "f".repeat(200_000), "BIG ".repeat(9999));
    assert_refused(&source, Intcode, "too much arithmetic");
}

#[rustfmt::skip]
const PIECES: &[&str] = &[
    "\n", "\n", "\n", " ", " ", ",", ":", "=", "#", "@", "[", "]", "(", ")", "+", "-", "*", "/",
    "%", "$", ";", "\"", "'", "\\", "\"é\\n\"", "'x'", "0", "7", "0x", "9223372036854775808", "a",
    "a: ", ".b", ".b: ", "m ", "r0", "\u{2212}", "\u{fffd}", "\r", "OUT ", "add ", "HALT", "DATA ",
    "TEXT ", "ZERO ", "INCLUDE ", "\nMACRO m a\n", "\nENDM\n",
];

proptest! {
    #![proptest_config(seeded(4000))]

    #[test]
    fn any_source_assembles_or_gets_a_printable_error_with_a_caret(
        source in prop_oneof![
            1 => prop::collection::vec(any::<u8>(), 0..60)
                .prop_map(|bytes| String::from_utf8_lossy(&bytes).into_owned()),
            4 => prop::collection::vec(select(PIECES), 0..16).prop_map(|pieces| pieces.concat()),
        ],
        start in select(&["", "DATA ", "MACRO m a\nDATA a\nENDM\nm ", "MACRO m a\n.b: OUT "][..]),
        end in select(&["", "\nENDM\na: m 1"][..]),
        kind in select(&[Intcode, Synacor][..]),
    ) {
        if let Err(error) = assemble(&[start, &source, end].concat(), kind) {
            let report = error.to_string();
            prop_assert!(report.starts_with("<source>:") && report.ends_with('^'), "{report}");
            prop_assert!(!report.contains(|c: char| c.is_control() && c != '\n'), "{report:?}");
        }
    }
}
