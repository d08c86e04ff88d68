//! What the disassembler makes of a program.

use proptest::prelude::*;
use proptest::sample::select;

use super::ints;
use crate::asm::{assemble, decode, disassemble};
use crate::testing::seeded;
use crate::vm::Int;
use crate::vm::Kind::{self, Intcode, Synacor};

/// The listing of what `source` assembles to, with ` | ` between lines and no comments.
fn relisted(source: &str, kind: Kind) -> String {
    let listing = disassemble(&assemble(source, kind).unwrap(), kind);
    let lines = listing.lines().map(|line| line.split(';').next().unwrap().trim());
    lines.filter(|line| !line.is_empty()).collect::<Vec<_>>().join(" | ")
}

#[test]
fn words_that_are_jumped_over_are_data() {
    assert_eq!(
        relisted("JZ #0, #go\nn: DATA 104, 1\ngo: OUT n\nHALT", Intcode),
        "JZ #0, #at_5 | cell_3: | DATA 104, 1 | at_5: | OUT cell_3 | HALT"
    );
}

#[test]
fn an_intcode_call_comes_back_to_the_next_instruction() {
    assert_eq!(
        relisted("ADD #0, #back, @0\nJZ #0, #f\nback: HALT\nf: JZ #0, @0", Intcode),
        "ADD #0, #at_7, @0 | JZ #0, #routine_8 | at_7: | HALT | routine_8: | JZ #0, @0"
    );
}

#[test]
fn a_jump_whose_condition_is_rewritten_can_go_both_ways() {
    assert_eq!(
        relisted("top: JNZ #[flag: 0], #end\nIN flag\nJZ #0, #top\nend: HALT", Intcode),
        "at_0: | JNZ #[cell_1: 0], #at_8 | IN cell_1 | JZ #0, #at_0 | at_8: | HALT"
    );
}

#[test]
fn a_routine_that_only_a_pointer_leads_to_is_recognised() {
    assert_eq!(
        relisted("rmem r0, p\ncall r0\nhalt\np: DATA 99\npush r1\npop r1\nret", Synacor),
        "rmem r0, cell_6 | call r0 | halt | cell_6: | DATA 99 | push r1 | pop r1 | ret"
    );
}

#[test]
fn text_is_shown_as_strings_and_empty_space_is_counted() {
    assert_eq!(
        relisted("HALT\nDATA -1, \"say \\\"hello\\\"\\nagain\"\nZERO 500", Intcode),
        r#"HALT | DATA -1 | DATA "say \"hello\"\n" | DATA "again" | ZERO 500"#
    );
}

#[test]
fn an_instruction_with_spare_mode_digits_is_kept_as_data_and_followed() {
    assert_eq!(relisted("DATA 11104, 7\nHALT", Intcode), "DATA 11104, 7 | HALT");
}

#[test]
fn a_single_instruction_decodes_unless_the_machine_would_fault_on_it() {
    let shown = |kind, words: [i64; 4]| {
        decode(kind, 0, |at| words[at as usize].into()).map(|instruction| instruction.to_string())
    };
    assert_eq!(shown(Intcode, [2101, 4, -5, 6]).unwrap(), "ADD #4, @-5, 6");
    assert_eq!(shown(Synacor, [7, 32770, 9, 0]).unwrap(), "jt r2, 9");
    assert_eq!(shown(Intcode, [11101, 4, 5, 6]), None);
    assert_eq!(shown(Synacor, [19, 32776, 0, 0]), None);
}

fn text() -> impl Strategy<Value = Vec<Int>> {
    let characters = prop::collection::vec(select(&b"ab \"\\;'\n#~"[..]), 0..9);
    characters.prop_map(|bytes| bytes.into_iter().map(|byte| i64::from(byte).into()).collect())
}

fn program(word: impl Strategy<Value = Int> + 'static) -> impl Strategy<Value = Vec<Int>> {
    let piece = prop_oneof![
        30 => word.prop_map(|word| vec![word]),
        1 => text(),
        1 => (0..12_usize).prop_map(|length| ints(&vec![0; length])),
    ];
    prop::collection::vec(piece, 0..60).prop_map(|pieces| pieces.concat())
}

fn intcode_word() -> impl Strategy<Value = Int> {
    let head = (1..10_i64, 0..3_i64, 0..3_i64, select(&[0, 0, 0, 2, 1][..]))
        .prop_map(|(code, a, b, c)| code + 100 * a + 1000 * b + 10_000 * c);
    let big = any::<(i128, u64)>().prop_map(|(a, b)| format!("{a}{b}").parse().unwrap());
    prop_oneof![
        6 => head.prop_map(Int::from),
        12 => (-2..40_i64).prop_map(Int::from),
        3 => select(&[99, 1105, 1106, 21101, 0, i64::MIN, i64::MAX][..]).prop_map(Int::from),
        1 => big,
    ]
}

fn synacor_word() -> impl Strategy<Value = Int> {
    prop_oneof![8 => 0..24_i64, 6 => 32767..32777_i64, 1 => 0..65536_i64].prop_map(Int::from)
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn any_intcode_program_assembles_back_to_the_same_words(words in program(intcode_word())) {
        prop_assert_eq!(assemble(&disassemble(&words, Intcode), Intcode).unwrap(), words);
    }

    #[test]
    fn any_synacor_program_assembles_back_to_the_same_words(words in program(synacor_word())) {
        prop_assert_eq!(assemble(&disassemble(&words, Synacor), Synacor).unwrap(), words);
    }
}
