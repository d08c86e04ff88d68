//! A check's results as text and as JSON, and its cases as files.

use std::fmt::{self, Display, Formatter};

use serde_json::{Value, json};

use super::{Case, CheckResults, Finding, Severity};
use crate::asm::printable;
use crate::device::{decimal, json_integer};
use crate::vm::{Int, Kind};

/// In characters.
const MAX_LINE: usize = 160;
const MAX_LISTING_COLUMN: usize = 44;
const MAX_ERROR_LINES: usize = 6;
const MAX_OUTPUT_IN_JSON: usize = 1000;

impl CheckResults {
    /// Scripts rely on these keys.
    pub(crate) fn to_json(&self) -> Value {
        let list = |findings: &[Finding]| Value::from_iter(findings.iter().map(Finding::to_json));
        json!({
            "passed": self.passed,
            "failed": list(&self.failed),
            "advice": list(&self.advice),
            "skipped": self.skipped,
            "summary": self.summary(),
        })
    }

    fn summary(&self) -> String {
        let Self { passed, failed, advice, skipped } = self;
        let counts = format!("{passed} passed, {} failed, {skipped} not tried.", failed.len());
        let next = match &failed[..] {
            [] if advice.is_empty() => return format!("All {passed} rules hold."),
            [] => {
                return format!("{passed} passed, none failed. No puzzle needs the advice above.");
            }
            [first, ..] if first.case.severity == Severity::FirstOfDay9 => {
                "The VM has all of day 5, and fails the first rule of day 9. If it has not reached \
                 that day, nothing is wrong yet."
            }
            _ if *passed == 0 => match failed[0].case.kind {
                Kind::Intcode => {
                    "The VM must run the file that its last argument names, read one number a line \
                     from standard input, and print each output and nothing else. A VM from day 2 needs \
                     day 5 first. For Synacor, add --vm synacor."
                }
                Kind::Synacor => "The VM must run the binary that its last argument names.",
            },
            [first] if *passed == 1 && first.case.kind == Kind::Intcode && first.got.is_empty() => {
                "Every check needs output, which comes on day 5, so a VM from day 2 goes no further."
            }
            [_] => "Mend it and check again, since the rest depend on it.",
            _ => "Mend the first and check again, since the others may follow from it.",
        };
        format!("{counts} {next}")
    }
}

impl Display for CheckResults {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        for finding in self.failed.iter().chain(&self.advice) {
            writeln!(f, "{finding}")?;
        }
        writeln!(f, "{}", self.summary())
    }
}

impl Finding {
    fn to_json(&self) -> Value {
        let mut entry = case_to_json(&self.case);
        entry["got"] = values(self.case.kind, &shortened(&self.got, MAX_OUTPUT_IN_JSON));
        entry["problem"] = json!(self.problem);
        entry["stderr"] = self.last_errors().join("\n").into();
        entry
    }

    fn last_errors(&self) -> Vec<&str> {
        let lines: Vec<&str> = self.errors.trim_end().lines().collect();
        lines[lines.len().saturating_sub(MAX_ERROR_LINES)..].to_vec()
    }
}

impl Display for Finding {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Self { case, got, problem, .. } = self;
        let heading = if case.severity == Severity::Advice { "ADVICE" } else { "FAILED" };
        writeln!(f, "{heading}: {}", case.rule)?;
        let mut field = |name: &str, text: &str| writeln!(f, "  {name:<9} {text}");
        field("program", &shortened(&joined(&case.words()), 2 * MAX_LINE))?;
        let rows = case.listing().into_iter().map(|(address, words, source)| {
            let [words, source] =
                [&joined(&words), source].map(|it| shortened(it, MAX_LISTING_COLUMN));
            (address, words, source)
        });
        let rows: Vec<_> = rows.collect();
        let width = rows.iter().map(|(_, words, _)| words.len()).max().unwrap_or_default();
        for (address, words, source) in rows {
            field("", &format!("{address:>3}  {words:width$}  {source}"))?;
        }
        let shown = |text: &str| match case.kind {
            _ if text.is_empty() => "nothing".to_owned(),
            Kind::Intcode => printable(&shortened(text, MAX_LINE)),
            Kind::Synacor => format!("\"{}\"", printable(&shortened(text, MAX_LINE))),
        };
        for (name, text) in [("input", case.input), ("expected", &case.expected), ("got", got)] {
            field(name, &shown(text))?;
        }
        if let Some(problem) = problem {
            field("note", problem)?;
        }
        for (index, line) in self.last_errors().into_iter().enumerate() {
            let line = printable(&shortened(&line.replace('\t', "    "), MAX_LINE));
            field(if index == 0 { "stderr" } else { "" }, &line)?;
        }
        Ok(())
    }
}

/// Each case's program, input and expected output, and an index of them all, by file name.
pub(crate) fn files(cases: &[Case]) -> Vec<(String, Vec<u8>)> {
    let (mut files, mut index) = (Vec::new(), Vec::new());
    for (number, case) in (1..).zip(cases) {
        let is_advice = case.severity == Severity::Advice;
        let topic = if is_advice { "advice".into() } else { case.topic.to_lowercase() };
        let name = format!("{number:03}-{topic}");
        let ending = if case.kind == Kind::Intcode { "txt" } else { "bin" };
        files.push((format!("{name}.{ending}"), case.file()));
        files.push((format!("{name}.in"), case.stream(case.input).into()));
        files.push((format!("{name}.out"), case.stream(&case.expected).into()));
        let mut entry = case_to_json(case);
        (entry["name"], entry["advice"]) = (name.into(), is_advice.into());
        index.push(entry.to_string());
    }
    files.push(("cases.json".into(), format!("[\n{}\n]\n", index.join(",\n")).into()));
    files
}

fn case_to_json(case: &Case) -> Value {
    json!({
        "rule": case.rule,
        "program": Value::from_iter(case.words().iter().map(json_integer)),
        "assembly": case.source,
        "input": values(case.kind, case.input),
        "expected": values(case.kind, &case.expected),
    })
}

/// A list for Intcode's numbers, and a string for any other text.
fn values(kind: Kind, text: &str) -> Value {
    match decimal::parse(text) {
        Ok(numbers) if kind == Kind::Intcode => numbers.iter().map(json_integer).collect(),
        _ => text.into(),
    }
}

fn joined(words: &[Int]) -> String {
    Vec::from_iter(words.iter().map(Int::to_string)).join(",")
}

fn shortened(text: &str, most: usize) -> String {
    text.char_indices().nth(most).map_or(text.into(), |(cut, _)| format!("{}...", &text[..cut]))
}
