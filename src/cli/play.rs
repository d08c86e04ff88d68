//! The two commands that play a program, with the window and without.

use std::io::{self, Read};
use std::path::{Path, PathBuf};

use super::arguments::{Play, Run};
use super::failure::{Exit, Failure};
use super::results;
use crate::program::{decode_text, read_file};
use crate::runtime::open::{OpenError, Opened, open};
use crate::runtime::store::Store;
use crate::runtime::{Input, Session};
use crate::scene::export::Reel;
use crate::terminal::{self, Ending, message};
use crate::window::{self, Launch};

const LARGEST_PIPED_SCRIPT: u64 = 64 << 20;

pub(super) fn without_window(run: Run) -> Result<Exit, Failure> {
    let Run { program, play, eof, raw } = run;
    results::check_targets(&play, Some(&program))?;
    let (mut session, _) = prepare(&program, &play)?;
    session.take_few_snapshots();
    let options = terminal::Options { quiet: play.json, eof, raw };
    let mut reel = play.gif.is_some().then(Reel::new);
    let exit = match terminal::run(&mut session, options, reel.as_mut()) {
        Ok(Ending::Left) => Exit::Done,
        Ok(Ending::Stopped) => session.status().into(),
        Err(error) => Failure::from(error).report(),
    };
    Ok(results::deliver(&play, &session, reel, exit))
}

pub(super) fn in_window(target: Option<PathBuf>, play: &Play) -> Result<Exit, Failure> {
    if target.is_none() && play.needs_a_program() {
        return Err(Failure::usage("these options need a PROGRAM; `intcade list` shows some"));
    }
    results::check_targets(play, target.as_deref())?;
    let (session, from_save) =
        target.as_deref().map(|target| prepare(target, play)).transpose()?.unzip();
    let closed = window::show(Launch {
        session,
        target,
        may_continue: from_save != Some(true) && !play.shapes_the_run(),
        debug: play.debug,
        record: play.gif.is_some(),
    })?;
    match closed.session {
        Some(session) => Ok(results::deliver(play, &session, closed.reel, Exit::Done)),
        None if play.files().next().is_none() => Ok(Exit::Done),
        None => Err(Failure::new("no program was open, so no file was written")),
    }
}

/// The session as the options describe it, and whether it came from a save.
fn prepare(target: &Path, play: &Play) -> Result<(Session, bool), Failure> {
    let Opened { game, from_save } =
        open(target, play.vm, play.setup()).map_err(|error| match error {
            OpenError::Setup(_) => Failure::usage(error),
            _ => Failure::new(error),
        })?;
    let mut session = Session::new(game, Store::locate());
    session.set_memoise(!play.no_memo);
    session.max_steps = play.max_steps;
    session.paused = play.debug;
    if from_save {
        session.offer(Input::LetGo);
    }
    let numbers = play.input.concat();
    if !numbers.is_empty() {
        let given = session.input(Input::Numbers(numbers));
        given.map_err(|problem| Failure::usage(format_args!("--input: {problem}")))?;
    }
    if play.auto
        && let Err(problem) = session.input(Input::Autopilot(true))
    {
        session.notice(format!("--auto does nothing here: {problem}."));
    }
    if let Some(script) = &play.script {
        session.enqueue(read_script(script)?.lines().map(str::to_owned));
    }
    warn_of_idle_options(play, &session);
    Ok((session, from_save))
}

fn read_script(path: &Path) -> Result<String, Failure> {
    let (name, bytes) = match path.to_str() {
        Some("-") => ("standard input".into(), read_standard_input()?),
        _ => (path.to_string_lossy(), read_file(path)?),
    };
    Ok(decode_text(&bytes).map_err(|error| error.about(&name))?)
}

fn read_standard_input() -> Result<Vec<u8>, Failure> {
    let mut bytes = Vec::new();
    io::stdin()
        .take(LARGEST_PIPED_SCRIPT + 1)
        .read_to_end(&mut bytes)
        .map_err(terminal::Error::Input)?;
    if bytes.len() as u64 > LARGEST_PIPED_SCRIPT {
        let limit = LARGEST_PIPED_SCRIPT >> 20;
        return Err(Failure::new(format_args!(
            "the script is too large: the limit is {limit} MiB"
        )));
    }
    Ok(bytes)
}

fn warn_of_idle_options(play: &Play, session: &Session) {
    let device = session.device().kind().name();
    for (option, given, owner) in [
        ("--start-white", play.start_white, "hull"),
        ("--feedback", play.feedback, "amps"),
        ("--phases", play.phases.is_some(), "amps"),
    ] {
        if given && device != owner {
            message::notice(format_args!(
                "{option} is for `{owner}`, and this program is on `{device}`."
            ));
        }
    }
}
