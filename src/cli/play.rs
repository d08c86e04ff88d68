//! The two commands that play a program, with the window and without.

use std::path::{Path, PathBuf};

use super::arguments::{PlayOptions, RunArguments};
use super::failure::{ExitStatus, Failure};
use super::{input, results};
use crate::process::{BotCommand, BotErrors, UserCommand};
use crate::program::bundled;
use crate::runtime::debug::DebugCommand;
use crate::runtime::open::{LoadedFile, OpenError};
use crate::runtime::{BrokenSource, ExecutionOptions, Input, LinesCommand, Origin, Session, Store};
use crate::scene::export::Reel;
use crate::signals::{self, CtrlC};
use crate::terminal::{self, RunOutcome, message};
use crate::window::{self, Launch, Start};

pub(super) fn in_terminal(run: RunArguments) -> Result<ExitStatus, Failure> {
    let RunArguments { program, play, eof, raw } = run;
    let store = Store::locate();
    results::check_output_files(&store.files, &play)?;
    check_standard_input(&program, &play)?;
    let loaded = input::program(&store.files, &program, play.vm);
    let (mut session, _) = build_session(
        loaded,
        &play,
        ExecutionOptions { few_snapshots: true, ..play.execution_options() },
        store,
    )?;
    attach_bot(&mut session, &play, BotErrors::Printed);
    let options = terminal::RunOptions {
        quiet: play.json,
        eof,
        writes_files: play.files().next().is_some() || play.trace.is_some(),
        raw,
        has_bot: !play.bot.is_empty(),
    };
    let mut reel = play.gif.is_some().then(Reel::new);
    let exit = match terminal::run(&mut session, options, reel.as_mut()) {
        Ok(_) if session.has_difference() => ExitStatus::Failed,
        Ok(RunOutcome::Quit) => ExitStatus::Done,
        Ok(RunOutcome::Stopped) => session.status().into(),
        Err(error) => Failure::from(error).report(),
    };
    Ok(results::write_all(&play, &session, reel, exit))
}

pub(super) fn in_window(
    mut target: Option<PathBuf>,
    play: &PlayOptions,
) -> Result<ExitStatus, Failure> {
    // A bundled program takes precedence over a folder of the same name.
    let folder =
        target.take_if(|path| path.is_dir() && bundled::find(&path.to_string_lossy()).is_none());
    if target.is_none() && play.needs_a_program() {
        return Err(Failure::usage("these options need a PROGRAM; `intcade list` shows some"));
    }
    let store = Store::locate();
    results::check_output_files(&store.files, play)?;
    let launch = target.map(|target| launch(target, play, store.clone())).transpose()?;
    let is_broken = matches!(launch, Some(Launch { start: Start::WhenFixed(..), .. }));
    signals::catch_endings(CtrlC::Ends);
    let closed = window::show(launch, folder, store)?;
    match closed.session {
        Some(session) => Ok(results::write_all(play, &session, closed.reel, ExitStatus::Done)),
        None if is_broken => Ok(ExitStatus::Failed),
        None if play.files().next().is_none() => Ok(ExitStatus::Done),
        None => Err(Failure::new("no program was open, so no file was written")),
    }
}

fn launch(target: PathBuf, play: &PlayOptions, store: Store) -> Result<Launch, Failure> {
    check_standard_input(&target, play)?;
    let loaded = input::program(&store.files, &target, play.vm);
    let broken =
        loaded.as_ref().err().and_then(|error| BrokenSource::of(&store.files, &target, error));
    let (start, from_save) = match broken {
        Some(source) => {
            // The error is printed too, since the window may fail to open.
            message::error(source.error());
            let (target, play) = (target.clone(), play.clone());
            let retry = move || {
                let loaded = input::program(&store.files, &target, play.vm);
                let prepared = build_for_window(loaded, &play, store.clone());
                prepared.map(|(session, _)| session).map_err(Failure::into_message)
            };
            (Start::WhenFixed(source, Box::new(retry)), false)
        }
        None => {
            let (session, from_save) = build_for_window(loaded, play, store)?;
            (Start::Now(session.into()), from_save)
        }
    };
    let may_continue = !from_save && !play.customises_start();
    Ok(Launch { start, target, may_continue, debug: play.debug, record: play.gif.is_some() })
}

fn build_for_window(
    loaded: Result<LoadedFile, OpenError>,
    play: &PlayOptions,
    store: Store,
) -> Result<(Session, bool), Failure> {
    let (mut session, from_save) = build_session(loaded, play, play.execution_options(), store)?;
    attach_bot(&mut session, play, BotErrors::Kept);
    Ok((session, from_save))
}

fn attach_bot(session: &mut Session, play: &PlayOptions, errors: BotErrors) {
    if let Some(command) = UserCommand::new(&play.bot) {
        // A save may have the autopilot on, which would leave the bot nothing to do.
        _ = session.try_handle(Input::Autopilot(false), Origin::Terminal);
        session.attach_bot(Box::new(BotCommand { command, errors }));
    }
}

fn check_standard_input(target: &Path, play: &PlayOptions) -> Result<(), Failure> {
    if input::is_standard_input(target)
        && play.script.as_deref().is_some_and(input::is_standard_input)
    {
        return Err(Failure::usage("standard input cannot hold both the program and the script"));
    }
    Ok(())
}

/// Returns the session that the options describe, and whether it was loaded from a save.
fn build_session(
    loaded: Result<LoadedFile, OpenError>,
    play: &PlayOptions,
    execution_options: ExecutionOptions,
    store: Store,
) -> Result<(Session, bool), Failure> {
    let numbers = play.input.concat();
    let opened = loaded.and_then(|loaded| loaded.open(play.setup())).and_then(|mut opened| {
        if !numbers.is_empty() {
            opened.expect_numbers();
        }
        Ok((opened.is_save(), opened.finish()?))
    });
    let (from_save, mut game) = opened.map_err(|error| match error {
        OpenError::Setup(_) => Failure::usage(error),
        _ => Failure::new(error),
    })?;
    game.set_options(execution_options);
    let mut session = Session::new(game, store);
    let mut give = |input: Input| session.try_handle(input, Origin::Terminal);
    if from_save {
        _ = give(Input::ReleaseControls);
    }
    if !numbers.is_empty() {
        give(Input::Numbers(numbers))
            .map_err(|problem| Failure::usage(format_args!("--input: {problem}")))?;
    }
    if play.auto
        && let Err(problem) = give(Input::Autopilot(true))
    {
        session.outbox.notice(format!("--auto does nothing here: {problem}."));
    }
    if play.debug {
        session.pause_for_debugger();
    }
    if let Some(script) = &play.script {
        let lines: Vec<String> = input::script(script)?.lines().map(str::to_owned).collect();
        results::check_script(&session.store().files, play, &lines)?;
        session.handle(LinesCommand::Queue(lines), Origin::Script);
    }
    // The trace comes last, so that its file is left alone if anything else is wrong.
    let compare = play.compare.clone().map(DebugCommand::Compare);
    for command in
        compare.into_iter().chain(play.trace.clone().map(|it| DebugCommand::Trace(Some(it))))
    {
        session.try_handle(command, Origin::Terminal)?;
    }
    warn_of_unused_options(play, &session);
    Ok((session, from_save))
}

fn warn_of_unused_options(play: &PlayOptions, session: &Session) {
    let device = session.device().kind().name();
    for (flag, owner) in play.setup().options.flags().filter(|&(_, owner)| owner != device) {
        message::notice(format_args!(
            "{flag} is for `{owner}`, and this program is on `{device}`."
        ));
    }
}
