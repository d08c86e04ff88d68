//! The assembly language, and its error messages.

use super::{assert_refused, intcode, words};
use crate::asm::sources::NoIncludes;
use crate::asm::{SourceFile, assemble, assemble_file};
use crate::vm::Kind::{Intcode, Synacor};

#[test]
fn modes_become_digits_and_commas_are_optional() {
    assert_eq!(intcode("MUL #6 @7 8\nslt @1, 2, @3,\nHalt"), [2102, 6, 7, 8, 20207, 1, 2, 3, 99]);
}

#[test]
fn jnz_is_five_and_jz_is_six() {
    assert_eq!(intcode("JNZ 1 2\nJZ 3 4"), [5, 1, 2, 6, 3, 4]);
}

#[test]
fn a_sign_with_a_space_only_before_it_starts_an_operand() {
    assert_eq!(intcode("DATA 7 -3"), [7, -3]);
    assert_eq!(intcode("DATA 7 - 3, 7-3, 7- 3, (7 -3)"), [4; 4]);
    assert_eq!(intcode("N = 7 -3\nDATA N"), [4]);
}

#[test]
fn expressions_have_the_usual_precedence_and_divide_toward_zero() {
    let source = "DATA 2+3*4, (2+3)*4, 9-3-2, -7/2, -7%2, --5, -(2+3), -(-4), 0x1F, 'a'+1";
    assert_eq!(intcode(source), [14, 20, 4, -3, -1, 5, -5, 4, 31, 98]);
}

#[test]
fn arithmetic_is_exact_past_64_bits() {
    let words = assemble("N = 0x100000000\nDATA N * N * -N, -9223372036854775808", Intcode);
    let words: Vec<String> = words.unwrap().iter().map(ToString::to_string).collect();
    assert_eq!(words, ["-79228162514264337593543950336", "-9223372036854775808"]);
}

#[test]
fn a_label_on_an_operand_names_that_word() {
    assert_eq!(
        intcode("IN slot\nADD #1 #[slot: -9] @[to: 2]\nDATA to"),
        [3, 4, 21101, 1, -9, 2, 5]
    );
}

#[test]
fn a_local_label_belongs_to_the_label_above_it() {
    assert_eq!(intcode("a: DATA .x\n.x: DATA b.x\nb: DATA .x\n.x: DATA a.x, $"), [1, 3, 3, 1, 3]);
}

#[test]
fn strings_are_utf8_bytes_and_text_counts_them() {
    assert_eq!(intcode(r#"DATA "é;\n\x41\"" ; a comment"#), [195, 169, 59, 10, 65, 34]);
    assert_eq!(intcode(r#"TEXT "hi", 0"#), [3, 104, 105, 0]);
}

#[test]
fn zero_may_take_its_size_from_further_down() {
    assert_eq!(intcode("DATA end\nZERO SIZE\nend: DATA 1\nSIZE = 2"), [3, 0, 0, 1]);
}

#[test]
fn each_use_of_a_macro_has_its_own_local_labels() {
    let source = "MACRO spin\n.again: JZ #0, #.again\nENDM\nspin\nspin";
    assert_eq!(intcode(source), [1106, 0, 0, 1106, 0, 3]);
}

#[test]
fn a_macro_argument_keeps_its_mode_its_grouping_and_its_scope() {
    let source = "MACRO show x\n.here: OUT x * 2\nENDM\nf: DATA 0, 0, 0\nshow #1 + 2\n\
                  .here: show @.here";
    assert_eq!(intcode(source), [0, 0, 0, 104, 6, 204, 10]);
}

#[test]
fn synacor_has_registers_and_wraps_negative_numbers() {
    let assembled = words("top: add R7, r0, -1\njmp top\nDATA 65535, r1", Synacor);
    assert_eq!(assembled, [9, 32775, 32768, 32767, 6, 0, 65535, 32769]);
}

#[test]
fn a_bom_unicode_punctuation_and_other_line_ends_change_nothing() {
    assert_eq!(intcode("\u{feff}OUT\u{a0}#\u{2212}1\r\nOUT #2\rHALT"), [104, -1, 104, 2, 99]);
}

#[test]
fn an_error_puts_a_caret_under_its_column() {
    let error = assemble("total: HALT\n\tOUT totl ; \x1b[2J", Intcode).unwrap_err();
    let wanted = "<source>:2:6: `totl` is not defined; did you mean `total`?\n      \
                  OUT totl ; \\u{1b}[2J\n          ^";
    assert_eq!(error.to_string(), wanted);
}

#[test]
fn an_error_inside_a_macro_also_shows_where_it_was_used() {
    assert_refused("MACRO m\nOUT gone\nENDM\n\nm", Intcode, "<source>:5:1: in the macro used here");
}

#[test]
fn each_mistake_is_named() {
    for (kind, source, wanted) in [
        (Intcode, "ADD 1 2", "1:1: `ADD` takes 3 operands, not 2"),
        (Intcode, "IN #1", "1:4: this operand is written to"),
        (Intcode, "HLAT", "did you mean `HALT`?"),
        (Intcode, "1,2,3", "put DATA before"),
        (Intcode, "a:\na:", "1:1: first defined here"),
        (Intcode, "A = B\nB = A", "defined in terms of itself"),
        (Intcode, "DATA 1/0", "1:7: division by zero"),
        (Intcode, "DATA (1", "expected `)`"),
        (Intcode, "DATA \"open", "never closed"),
        (Intcode, r#"DATA "\q""#, "unknown escape"),
        (Intcode, "DATA 12ab", "`12ab` is not a number"),
        (Intcode, "ZERO -1", "cannot be negative"),
        (Intcode, "ZERO end\nend:", "cannot depend on an address below it"),
        (Intcode, "MACRO m\nHALT", "needs an ENDM"),
        (Intcode, "INCLUDE \"x\"", "opened from a file"),
        (Intcode, "push r0", "is a Synacor instruction"),
        (Intcode, "LT 1, 2, 3", "`LT`; here it is called `SLT`"),
        (Intcode, "eq 1, 2, 3", "called `SEQ`"),
        (Intcode, "RBO #1", "called `INCB`"),
        (Intcode, "arb #1", "called `INCB`"),
        (Intcode, "HLT", "called `HALT`"),
        (Intcode, "x: DB 1", "called `DATA`"),
        (Synacor, ".dw 1", "called `DATA`"),
        (Synacor, "INCB 1", "is an Intcode instruction"),
        (Synacor, "set 1, 2", "must be a register"),
        (Synacor, "out #1", "no `#` or `@`"),
        (Synacor, "out 32768", "out of range"),
        (Synacor, "out r0 + 1", "a register cannot be part of an expression"),
    ] {
        assert_refused(source, kind, wanted);
    }
}

#[test]
fn debug_info_maps_addresses_to_labels_and_lines() {
    let file = SourceFile::new("game.ints", "ZERO 5\nmain:\n.top: OUT #1 ; go\n.end: HALT");
    let (_, info) = assemble_file(file, Intcode, &mut NoIncludes).unwrap();
    assert_eq!([5, 6, 7].map(|at| info.label_at(at)), [Some("main"), None, Some("main.end")]);
    assert_eq!(info.address_of("main.top"), Some(5));
    let line = info.line_at(6).unwrap();
    assert_eq!((&*line.file, line.number, &*line.text), ("game.ints", 3, ".top: OUT #1 ; go"));
    assert_eq!(info.line_at(8), None);
}
