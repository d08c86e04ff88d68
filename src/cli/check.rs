//! `intcade check`, which runs the user's own VM on our cases.

use std::path::Path;
use std::time::{Duration, Instant};

use super::arguments::CheckArguments;
use super::failure::{ExitStatus, Failure};
use super::print;
use crate::process::UserCommand;
use crate::runtime::{JobProgress, Store, printable_path};
use crate::signals::{self, CtrlC};
use crate::terminal::{ProgressLine, message};
use crate::vm::Kind;
use crate::vm_check::{self, Case, CheckResults};

/// The first run may include a build, or the start of a runtime that is not yet cached.
const FIRST_TIME_LIMIT: Duration = Duration::from_secs(10);
/// A later run has this long, besides a few times what the quickest has taken.
const TIME_LIMIT: Duration = Duration::from_secs(2);

pub(super) fn check(arguments: CheckArguments) -> Result<ExitStatus, Failure> {
    let cases = vm_check::cases(arguments.vm);
    if let Some(folder) = &arguments.write {
        write(&cases, folder)?;
    }
    let Some(command) = UserCommand::new(&arguments.command) else { return Ok(ExitStatus::Done) };
    let results = run(&cases, &command)?;
    print(if arguments.json { format!("{}\n", results.to_json()) } else { results.to_string() })?;
    Ok(if results.failed.is_empty() { ExitStatus::Done } else { ExitStatus::Failed })
}

fn write(cases: &[Case], folder: &Path) -> Result<(), Failure> {
    Store::locate().files.write_tree(folder, &vm_check::files(cases))?;
    let (count, folder) = (cases.len(), printable_path(folder));
    message::notice(format_args!("Wrote {count} cases into {folder}. cases.json has their rules."));
    Ok(())
}

fn run(cases: &[Case], command: &UserCommand) -> Result<CheckResults, Failure> {
    // The VM is in a process group of its own, which Ctrl-C does not reach.
    signals::catch_endings(CtrlC::Ends);
    let unwritten = |error| Failure::new(format_args!("cannot write a temporary file: {error}"));
    let folder = tempfile::tempdir().map_err(unwritten)?;
    let (mut progress, mut quickest) = (ProgressLine::default(), None);
    let results = vm_check::check(cases, |index, case| {
        let fraction = index as f32 / cases.len() as f32;
        progress.show(JobProgress { label: "Checking", fraction });
        let ending = if case.kind == Kind::Intcode { "txt" } else { "bin" };
        let file = folder.path().join(format!("{index}.{ending}"));
        std::fs::write(&file, case.file()).map_err(unwritten)?;
        let limit = quickest.map_or(FIRST_TIME_LIMIT, |time| TIME_LIMIT + 4 * time);
        let started = Instant::now();
        let run = command.capture(&file, case.stream(case.input).as_bytes(), limit);
        quickest = Some(started.elapsed().min(quickest.unwrap_or(Duration::MAX)));
        run.map_err(Failure::new)
    });
    progress.clear();
    results
}
