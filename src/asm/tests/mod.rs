//! Tests of the assembler and the disassembler as a whole.

mod language;
mod limits;
mod listing;

use super::assemble;
use crate::vm::{Int, Kind};

#[track_caller]
fn words(source: &str, kind: Kind) -> Vec<i64> {
    let words = assemble(source, kind).unwrap_or_else(|error| panic!("{error}"));
    words.iter().map(|word| word.to_i64().unwrap()).collect()
}

#[track_caller]
fn intcode(source: &str) -> Vec<i64> {
    words(source, Kind::Intcode)
}

#[track_caller]
fn assert_refused(source: &str, kind: Kind, wanted: &str) {
    let report = assemble(source, kind).map(|words| words.len()).unwrap_err().to_string();
    assert!(report.contains(wanted), "{wanted:?} is not in {report}");
}

fn ints(words: &[i64]) -> Vec<Int> {
    words.iter().copied().map(Int::from).collect()
}
