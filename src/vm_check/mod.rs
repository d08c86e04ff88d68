//! Checks a user's own VM against programs that each test one rule, simplest first.
//!
//! It starts no process: the caller runs each case.

mod case;
mod finding;
mod intcode;
mod intcode_modes;
mod output;
mod synacor;
#[cfg(test)]
mod tests;

pub(crate) use case::{Case, Severity};
use finding::Finding;
pub(crate) use finding::{VmEnd, VmRun};
pub(crate) use output::files;

use crate::vm::Kind;

#[derive(Debug, Default)]
pub(crate) struct CheckResults {
    passed: usize,
    pub(crate) failed: Vec<Finding>,
    advice: Vec<Finding>,
    /// The cases that depend on a failed one. Their failure would only be a consequence.
    skipped: usize,
}

pub(crate) fn cases(kind: Kind) -> Vec<Case> {
    match kind {
        Kind::Intcode => intcode::cases(),
        Kind::Synacor => synacor::cases(),
    }
}

/// `run` gets each case that is to be tried, with its index.
pub(crate) fn check<E>(
    cases: &[Case],
    mut run: impl FnMut(usize, &Case) -> Result<VmRun, E>,
) -> Result<CheckResults, E> {
    let mut results = CheckResults::default();
    for (index, case) in cases.iter().enumerate() {
        if results.failed.iter().any(|earlier| rules_out(&earlier.case, case)) {
            results.skipped += 1;
            continue;
        }
        match Finding::of(case, run(index, case)?) {
            None => results.passed += 1,
            Some(finding) if case.severity == Severity::Advice => results.advice.push(finding),
            Some(finding) => results.failed.push(finding),
        }
    }
    Ok(results)
}

/// Advice waits until nothing fails.
fn rules_out(failed: &Case, later: &Case) -> bool {
    matches!(failed.severity, Severity::Blocking | Severity::FirstOfDay9)
        || later.severity == Severity::Advice
        || later.depends_on(failed.topic)
}
