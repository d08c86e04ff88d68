//! Handles [`HistoryCommand`]. Each load and restart can be undone.

use crate::device::{DeviceKind, Input};
use crate::program::{Levels, Program, editions};
use crate::runtime::command::HistoryCommand::{self, *};
use crate::runtime::game::{Game, Mark, Moment, Save, Setup, Work};
use crate::runtime::history::{History, Restore};
use crate::runtime::job::{Effect, Handled, Job, JobContext};
use crate::runtime::lines::{LineQueue, Origin, escape};
use crate::runtime::message::Problem;
use crate::runtime::open::Opening;
use crate::runtime::outbox::Outbox;
use crate::runtime::storage::{AutosaveFile, FileError, Pending, Saves, Store, slot_name};

/// From this clock on, a restart makes a new game, so that its steps can still be counted.
const LAST_RESTART_CLOCK: u64 = Moment::NEVER.clock >> 6;
const RESTARTED: &str = "Restarted. Undo brings the last game back.";
const LEVEL_LEFT: &str = "Undo goes back to the level that you left.";

/// A save, and where it is stored.
type StoredSave = (AutosaveFile, Save);

pub(in crate::runtime) fn handle(
    command: HistoryCommand,
    origin: Origin,
    context: JobContext,
    store: &Store,
) -> Handled {
    let JobContext { history, lines, outbox, bot, .. } = context;
    let (game, device) = (history.game(), history.game().world().device.kind());
    match command {
        Undo(count) => {
            let restore = history.undo(usize::try_from(count).unwrap_or(usize::MAX))?;
            Ok(effect_of(restore, history.game(), undone))
        }
        Redo => Ok(effect_of(history.redo()?, history.game(), |_| "Redone.".into())),
        Restart if game.world().now.clock >= LAST_RESTART_CLOCK => restart_on(game, device),
        // A restart would keep the routine or script that the bot is about to write again.
        Restart if bot.is_some() => restart_on(game, device),
        // A restart would keep the autopilot's solution, and so stay aided.
        Restart if origin == Origin::Window && game.holds_autopilot_solution() => {
            restart_on(game, device)
        }
        Restart => restart(history, origin, outbox),
        ChangeDevice(kind) if kind == device => {
            Err("the program is on that peripheral already".into())
        }
        ChangeDevice(kind) => restart_on(game, kind),
        TakeOtherChoice => take_other_choice(game, lines, origin),
        Level(level) if origin != Origin::Window || bot.is_some() => new_level(game, level),
        Level(level) if game.level() == Some(level) => Ok(Effect::notice(format!(
            "{} is open. Restart starts it again.",
            Levels::title(level)
        ))),
        Level(level) => {
            let saves = Saves::of(store, game.program());
            let found = store.files.in_background(move || saves.current_game(Some(level)));
            Ok(Effect::start(OpeningLevel { level, found }))
        }
        Load(name) => {
            let (name, saves) = (slot_name(name)?, Saves::of(store, game.program()));
            let advice =
                if origin == Origin::Window { " Undo brings the last game back." } else { "" };
            let notice = format!("Loaded \"{name}\".{advice}");
            let found = store.files.in_background(move || match saves.find_owed(&name) {
                Some(save) => Ok((AutosaveFile::default(), save)),
                None => saves.open(&saves.find(&name).map_err(FileError::plain)?),
            });
            Ok(Effect::start(Loading { found, notice }))
        }
        LoadFile(path) => {
            let saves = Saves::of(store, game.program());
            let found = store.files.in_background(move || saves.open(&path));
            let notice = "Loaded. Undo brings the last game back.".into();
            Ok(Effect::start(Loading { found, notice }))
        }
    }
}

/// A game from an older edition of a bundled program goes on to the levels of today's.
fn new_level(game: &Game, level: u32) -> Handled {
    let (program, mut setup) = (editions::latest(game.program()), game.setup().clone());
    (setup.device, setup.level) = (Some(game.world().device.kind()), Some(level));
    setup.patches.retain(|_| program.words() == game.program().words());
    new_game(&program, setup, LEVEL_LEFT)
}

pub(super) fn undone(turns: usize) -> String {
    if turns == 1 { "Undone.".into() } else { format!("{turns} turns undone.") }
}

fn effect_of(restore: Restore, game: &Game, notice: fn(usize) -> String) -> Effect {
    match restore {
        Restore::Seek(goal, turns) => Effect::seek(game, goal, Effect::Restored(notice(turns))),
        Restore::Switched => Effect::Switched(notice(1)),
    }
}

/// In the window, a restart also switches the autopilot off.
fn restart(history: &mut History, origin: Origin, outbox: &mut Outbox) -> Handled {
    history.apply(Input::Restart, outbox).or_else(Problem::unless_ignored)?;
    if origin == Origin::Window {
        _ = history.apply(Input::Autopilot(false), outbox);
    }
    Ok(Effect::notice(RESTARTED))
}

pub(in crate::runtime) fn restart_with_build(game: &Game, program: &Program) -> Handled {
    let notice = "The source changed, so the program has started again.";
    let level = game.setup().level.filter(|&level| Levels::check_level(program, level).is_ok());
    new_game(program, Setup { level, ..game.setup().clone() }, notice)
}

fn restart_on(game: &Game, kind: DeviceKind) -> Handled {
    new_game(game.program(), Setup { device: Some(kind), ..game.setup().clone() }, RESTARTED)
}

fn new_game(program: &Program, setup: Setup, notice: &'static str) -> Handled {
    let opening = Opening::new(program.clone(), setup).map_err(|error| error.to_string())?;
    Ok(Effect::start(NewGame { opening, notice }))
}

/// Starts on the other peripheral that the guess found possible, and queues the same input for it.
fn take_other_choice(game: &Game, lines: &mut LineQueue, origin: Origin) -> Handled {
    let doubt = game.doubt.ok_or("there is no doubt about this program's peripheral")?;
    let setup = Setup { device: Some(doubt.device()), ..game.setup().clone() };
    let other = Game::new(game.program().clone(), setup, doubt.device());
    let (mut other, mut typed) = (other.map_err(|error| error.to_string())?, Vec::new());
    for input in doubt.first_input().into_iter().chain(game.inputs_since_restart()) {
        match input {
            Input::Line(line) => typed.push(escape(line)),
            // Those before any line are from `--input`.
            Input::Numbers(ends) if !typed.is_empty() => {
                typed.extend(ends.iter().map(|end| format!("/eof {end}")))
            }
            Input::Numbers(_) | Input::Flip(_) => _ = other.apply(input, &mut Default::default()),
            _ => {}
        }
    }
    lines.put_first(typed, origin);
    let notice = "Started again with the same input.".into();
    Ok(Effect::Replace(other.into(), AutosaveFile::default(), notice))
}

/// Makes a stored game ready to take the place of `present`.
pub(in crate::runtime) fn resume(save: Save, present: &Game) -> Result<Game, Problem> {
    let mut game = Game::resume(save).map_err(|error| Problem::File(error.to_string()))?;
    game.relabel(present.program());
    // Any input would cut off what can be redone.
    if !game.has_future() {
        _ = game.apply(Input::ReleaseControls, &mut Default::default());
    }
    Ok(game)
}

struct Loading {
    found: Pending<Result<StoredSave, FileError>>,
    notice: String,
}

impl Job for Loading {
    fn label(&self) -> &'static str {
        "Loading"
    }

    fn advance(&mut self, JobContext { history, .. }: JobContext) -> Result<Work<Effect>, Problem> {
        let Some((file, mut save)) = self.found.poll()?.transpose()? else {
            return Ok(Work::Unfinished(0.0));
        };
        if !file.is_autosave() {
            save.mark_present(Mark::Save);
        } else if file.checksum() == history.file().checksum() {
            return Ok(Work::Done(Effect::notice("That is the game in play.")));
        }
        let mut game = resume(save, history.game())?;
        // A load would take back the time and the balls that were lost since the save.
        if game.is_timed() {
            game.record_untimed_play();
        }
        Ok(Work::Done(Effect::Replace(game.into(), file, self.notice.clone())))
    }
}

/// Continues a level's current game, or starts the level if it has none.
struct OpeningLevel {
    level: u32,
    found: Pending<(Option<StoredSave>, Vec<FileError>)>,
}

impl Job for OpeningLevel {
    fn label(&self) -> &'static str {
        "Opening"
    }

    fn advance(&mut self, context: JobContext) -> Result<Work<Effect>, Problem> {
        let Some((found, errors)) = self.found.poll()? else { return Ok(Work::Unfinished(0.0)) };
        report_unopened(&errors, found.is_some(), context.outbox);
        let present = context.history.game();
        let Some((file, save)) = found else {
            return new_level(present, self.level).map(Work::Done);
        };
        let notice = match save.info().is_played() {
            true => format!("{} is as you left it.", Levels::title(self.level)),
            false => LEVEL_LEFT.into(),
        };
        Ok(Work::Done(Effect::Replace(resume(save, present)?.into(), file, notice)))
    }
}

/// Says that the game is not the latest, if an autosave did not open.
pub(in crate::runtime) fn report_unopened(
    errors: &[FileError],
    is_found: bool,
    outbox: &mut Outbox,
) {
    if let Some(error) = errors.first() {
        let instead = if is_found { "an earlier game" } else { "a new game" };
        let problem = format!("The autosave does not open, so this is {instead}. {error}");
        outbox.problem(Problem::File(problem));
    }
}

struct NewGame {
    opening: Opening,
    notice: &'static str,
}

impl Job for NewGame {
    fn label(&self) -> &'static str {
        "Opening"
    }

    fn advance(&mut self, _: JobContext) -> Result<Work<Effect>, Problem> {
        Ok(match self.opening.advance().map_err(|error| error.to_string())? {
            Some(game) => Work::Done(Effect::Replace(
                game.into(),
                AutosaveFile::default(),
                self.notice.into(),
            )),
            None => Work::Unfinished(0.0),
        })
    }
}
