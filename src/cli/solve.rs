//! `intcade solve`: the answers of puzzle inputs, as a table or as JSON.

use std::path::{Path, PathBuf};

use serde::Serialize;

use super::failure::{Exit, Failure};
use super::{input, print};
use crate::device::puzzle::Day;
use crate::program::Program;
use crate::runtime::{FileError, Files, Finds, Solver, Store, shown};
use crate::terminal::message;

/// Scripts rely on these keys.
#[derive(Serialize)]
struct Row {
    #[serde(serialize_with = "as_text")]
    file: PathBuf,
    day: u8,
    answers: Vec<Option<String>>,
}

/// Solves all that it can, whatever else fails.
pub(super) fn solve(paths: &[PathBuf], json: bool) -> Result<Exit, Failure> {
    let (files, mut rows, mut exit) = (Store::locate().files, Vec::new(), Exit::Done);
    for path in paths {
        if path.is_dir() {
            rows.extend(solve_folder(&files, path));
        } else {
            solve_file(path).map_or_else(|failure| exit = failure.report(), |row| rows.push(row));
        }
    }
    rows.sort_by_key(|row| row.day);
    for Row { file, day, answers } in &rows {
        for (part, _) in (1..).zip(answers).filter(|(_, answer)| answer.is_none()) {
            let cause = format!("this behaves like day {day}, but gives no answer to part {part}");
            exit = Failure::from(FileError::new(file, cause)).report();
        }
    }
    print(if json { serde_json::to_string(&rows)? + "\n" } else { table(&rows) })?;
    Ok(exit)
}

fn solve_folder(files: &Files, folder: &Path) -> Vec<Row> {
    let Finds { all, is_cut_short } = Finds::under(files, folder);
    let solved = all.into_iter().filter_map(|find| Some(row(find.path, find.day?, &find.program)));
    let (rows, name): (Vec<Row>, _) = (solved.collect(), shown(folder));
    if is_cut_short {
        message::notice(format_args!("{name} is too large or too deep to search all of it."));
    } else if rows.is_empty() {
        message::notice(format_args!("No Intcode puzzle input was found in {name}."));
    }
    rows
}

fn solve_file(path: &Path) -> Result<Row, Failure> {
    let program = input::file(path, None)?.into_program();
    let cause = "this program is no puzzle input: it behaves like none of the twelve Intcode days";
    let day = Day::of(&program.machine()).ok_or_else(|| FileError::new(path, cause))?;
    Ok(row(path.to_owned(), day, &program))
}

fn row(file: PathBuf, day: &'static Day, program: &Program) -> Row {
    let answers = Solver::new(day, program).finish().into_iter().take(day.goals.len()).collect();
    Row { file, day: day.number, answers }
}

fn table(rows: &[Row]) -> String {
    let answer = |row: &Row, part: usize| match row.answers.get(part) {
        Some(answer) => answer.as_deref().unwrap_or("?").to_owned(),
        None => String::new(),
    };
    let cells = |row| [answer(row, 0), answer(row, 1), row.day.to_string(), shown(&row.file)];
    let heading = (!rows.is_empty()).then(|| ["PART 1", "PART 2", "DAY", "FILE"].map(String::from));
    let lines: Vec<[String; 4]> = heading.into_iter().chain(rows.iter().map(cells)).collect();
    let width = lines.iter().flat_map(|line| &line[..2]).map(String::len).max().unwrap_or(0);
    let line = |[first, second, day, file]: &[String; 4]| {
        format!("{day:>3}  {first:width$}  {second:width$}  {file}\n")
    };
    lines.iter().map(line).collect()
}

/// JSON cannot hold a path that is not Unicode.
fn as_text<S: serde::Serializer>(path: &Path, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(&path.to_string_lossy())
}
