//! `intcade solve`: the answers of puzzle inputs, as a table or as JSON.

use std::path::{Path, PathBuf};

use serde::Serialize;

use super::failure::{ExitStatus, Failure};
use super::{input, print};
use crate::runtime::{
    FileError, Files, FolderScan, PuzzleFile, PuzzleInput, Solver, Store, printable_path,
    why_no_answer,
};
use crate::terminal::message;

/// Scripts rely on these keys.
#[derive(Serialize)]
struct AnswerRow {
    #[serde(serialize_with = "serialize_path")]
    file: PathBuf,
    day: u8,
    answers: Vec<Option<String>>,
}

/// Solves every input, even after one fails.
pub(super) fn solve(paths: &[PathBuf], json: bool) -> Result<ExitStatus, Failure> {
    let (files, mut inputs, mut exit) = (Store::locate().files, Vec::new(), ExitStatus::Done);
    for path in paths {
        match if path.is_dir() { Ok(scan_folder(&files, path)) } else { scan_file(path) } {
            Ok(more) => inputs.extend(more),
            Err(failure) => exit = failure.report(),
        }
    }
    inputs.sort_by_key(|file| file.input.day.number);
    let mut rows = Vec::new();
    for PuzzleFile { path, input } in inputs {
        let (day, program) = (input.day, &input.program);
        input::print_note(&path, program.note());
        let answers = Solver::new(day, program).finish()[..day.goals.len()].to_vec();
        for (part, _) in (1..).zip(&answers).filter(|(_, answer)| answer.is_none()) {
            let cause = why_no_answer(program, Some((day, part)));
            exit = Failure::from(FileError::new(&path, cause)).report();
        }
        rows.push(AnswerRow { file: path, day: day.number, answers });
    }
    print(if json { serde_json::to_string(&rows)? + "\n" } else { table(&rows) })?;
    Ok(exit)
}

fn scan_folder(files: &Files, folder: &Path) -> Vec<PuzzleFile> {
    let FolderScan { inputs, notices, .. } = FolderScan::run(files, folder);
    for notice in notices {
        message::notice(notice);
    }
    if inputs.is_empty() {
        message::notice(format_args!(
            "No Intcode puzzle input was found in {}.",
            printable_path(folder)
        ));
    }
    inputs
}

fn scan_file(path: &Path) -> Result<Vec<PuzzleFile>, Failure> {
    let (name, bytes) = input::read(path)?;
    let inputs = PuzzleInput::all_in_named_file(name, &bytes)?;
    Ok(inputs.into_iter().map(|input| PuzzleFile { path: path.to_owned(), input }).collect())
}

fn table(rows: &[AnswerRow]) -> String {
    let answer = |row: &AnswerRow, part: usize| match row.answers.get(part) {
        Some(answer) => answer.as_deref().unwrap_or("?").to_owned(),
        None => String::new(),
    };
    let cells =
        |row| [answer(row, 0), answer(row, 1), row.day.to_string(), printable_path(&row.file)];
    let heading = (!rows.is_empty()).then(|| ["PART 1", "PART 2", "DAY", "FILE"].map(String::from));
    let lines: Vec<[String; 4]> = heading.into_iter().chain(rows.iter().map(cells)).collect();
    let width = lines.iter().flat_map(|line| &line[..2]).map(String::len).max().unwrap_or(0);
    let line = |[first, second, day, file]: &[String; 4]| {
        format!("{day:>3}  {first:width$}  {second:width$}  {file}\n")
    };
    lines.iter().map(line).collect()
}

/// JSON cannot hold a path that is not Unicode.
fn serialize_path<S: serde::Serializer>(path: &Path, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(&path.to_string_lossy())
}
