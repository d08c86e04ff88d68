//! Checks and writes the results of a run: the JSON report and the output files.

use std::path::Path;

use super::arguments::PlayOptions;
use super::failure::{ExitStatus, Failure};
use super::print;
use crate::runtime::{Command, FileError, FileKind, Files, LinesCommand, Session, slash};
use crate::scene::export::{self, Reel};
use crate::terminal::message;

/// Checks the output files before the run, so that a long run is not wasted.
pub(super) fn check_output_files(files: &Files, play: &PlayOptions) -> Result<(), FileError> {
    let written = || play.files().chain(play.trace.as_deref().map(|path| (path, FileKind::Trace)));
    for (index, (path, kind)) in written().enumerate() {
        let earlier = written().take(index).map(|(path, _)| path);
        let read = play.script.as_deref().into_iter().chain(play.compare.as_deref());
        check_unused(files, path, earlier.chain(read))?;
        files.check_writable(path, kind)?;
    }
    Ok(())
}

/// Checks the files that a script's commands would write.
pub(super) fn check_script(
    files: &Files,
    play: &PlayOptions,
    lines: &[String],
) -> Result<(), FileError> {
    let commands = lines.iter().filter_map(|line| slash::parse(line).ok());
    for command in commands.take_while(|command| *command != Command::Lines(LinesCommand::Quit)) {
        if let Some((path, kind)) = command.properties().writes {
            let logs = [&play.trace, &play.compare].into_iter().filter_map(Option::as_deref);
            check_unused(files, path, play.files().map(|(path, _)| path).chain(logs))?;
            files.check_for_script(path, kind)?;
        }
    }
    Ok(())
}

/// Refuses a file that the same command line uses for something else.
pub(super) fn check_unused<'a>(
    files: &Files,
    path: &Path,
    mut in_use: impl Iterator<Item = &'a Path>,
) -> Result<(), FileError> {
    if in_use.any(|other| files.is_same_file(path, other)) {
        return Err(FileError::writing(
            path,
            "this command already uses that file; choose another name",
        ));
    }
    Ok(())
}

/// Writes every result, even after one fails. Returns `exit` if none failed.
pub(super) fn write_all(
    play: &PlayOptions,
    session: &Session,
    reel: Option<Reel>,
    exit: ExitStatus,
) -> ExitStatus {
    let (game, reel) = (session.game(), reel.unwrap_or_else(Reel::new));
    let write = |(path, kind)| {
        let bytes = match kind {
            FileKind::Png => export::still(&game.view_of_device(), game.program().name()),
            FileKind::Gif => reel.gif(&game.view_of_device(), game.program().name()),
            _ => game.to_save().encode().map_err(|error| error.to_string()),
        };
        session.store().files.write(
            path,
            kind,
            &bytes.map_err(|cause| FileError::writing(path, cause))?,
        )?;
        Ok(())
    };
    let outcomes =
        play.files().map(write).chain(play.json.then_some(session).into_iter().map(print_report));
    outcomes.filter_map(Result::err).fold(exit, |_, failure: Failure| failure.report())
}

fn print_report(session: &Session) -> Result<(), Failure> {
    let dropped = session.device().transcript().map_or(0, |transcript| transcript.numbers().start);
    if dropped > 0 {
        message::notice(format_args!(
            "The report leaves out the oldest {dropped} lines. Without --json, every line is printed."
        ));
    }
    print(serde_json::to_string(&session.summary())? + "\n")
}
