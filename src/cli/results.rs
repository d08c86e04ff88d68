//! What a run leaves behind: the report and the files that were asked for.

use std::path::Path;

use super::arguments::Play;
use super::failure::{Exit, Failure};
use super::print;
use crate::runtime::files::FileError;
use crate::runtime::{Session, save};
use crate::scene::export::{Reel, write_png};
use crate::terminal::message;

/// Finds out before the run, not after it, that a file cannot be written.
pub(super) fn check_targets(play: &Play, program: Option<&Path>) -> Result<(), FileError> {
    for (index, path) in play.files().enumerate() {
        // A save may replace the save that it was resumed from, and no other kind of file.
        let resumes = index == 0 && play.save.is_some();
        let inputs = program.filter(|_| !resumes).into_iter().chain(play.script.as_deref());
        check_target(path, inputs.chain(play.files().take(index)))?;
    }
    play.save.as_deref().map_or(Ok(()), save::check_replaceable)
}

/// Refuses a path that has no folder, is a folder, or would replace a file that is in use.
pub(super) fn check_target<'a>(
    path: &Path,
    mut in_use: impl Iterator<Item = &'a Path>,
) -> Result<(), FileError> {
    let real = |path: &Path| path.canonicalize().unwrap_or_else(|_| path.to_owned());
    let is_special = path.exists() && !path.is_file();
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty());
    if path.is_dir() {
        Err(FileError::writing(path, "it is a folder"))
    } else if folder.is_some_and(|folder| !folder.is_dir()) {
        Err(FileError::writing(path, "its folder does not exist"))
    } else if !is_special && in_use.any(|other| real(other) == real(path)) {
        Err(FileError::writing(path, "this command already uses that file; choose another name"))
    } else {
        Ok(())
    }
}

/// Delivers all that it can. The exit code is `exit` unless something could not be.
pub(super) fn deliver(play: &Play, session: &Session, reel: Option<Reel>, exit: Exit) -> Exit {
    let (title, reel) = (session.game().program.name(), reel.unwrap_or_else(Reel::new));
    let outcomes = [
        play.save.as_deref().map(|path| Ok(session.game().to_save().write(path)?)),
        play.png.as_deref().map(|path| Ok(write_png(&session.view_of_device(), title, path)?)),
        play.gif
            .as_deref()
            .map(|path| Ok(reel.write_gif(&session.view_of_device(), title, path)?)),
        play.json.then(|| print_report(session)),
    ];
    let failures = outcomes.into_iter().flatten().filter_map(Result::err);
    failures.fold(exit, |_, failure: Failure| failure.report())
}

fn print_report(session: &Session) -> Result<(), Failure> {
    let dropped = session.device().transcript().map_or(0, |transcript| transcript.numbers().start);
    if dropped > 0 {
        message::notice(format_args!(
            "The report leaves out the oldest {dropped} lines. Without --json, every line is printed."
        ));
    }
    print(serde_json::to_string(&session.report())? + "\n")
}
