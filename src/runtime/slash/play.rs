//! The commands of ordinary play.

use std::path::Path;

use super::{Command, count, help};
use crate::runtime::files::{self, FileError};
use crate::runtime::save::Save;
use crate::runtime::store::QUICK_SLOT;
use crate::runtime::{Event, Game, Input, Problem, Session};

#[rustfmt::skip]
pub(super) const COMMANDS: &[Command] = &[
    Command { name: "help", arguments: "", about: "List these commands", run: show_help },
    Command { name: "undo", arguments: "[N]", about: "Take back turns, a restart or a load", run: undo },
    Command { name: "redo", arguments: "", about: "Play an undone turn again", run: redo },
    Command { name: "restart", arguments: "", about: "Start the program again", run: restart },
    Command { name: "save", arguments: "[NAME]", about: "Save to a named slot, or the quick one", run: save },
    Command { name: "load", arguments: "[NAME]", about: "Load a named slot, or the quick one", run: load },
    Command { name: "transcript", arguments: "FILE", about: "Write all the text so far to a file", run: transcript },
    Command { name: "auto", arguments: "", about: "Switch the autopilot on or off", run: auto },
    Command { name: "quit", arguments: "", about: "Leave", run: quit },
];

fn show_help(session: &mut Session, _: &str) -> Result<(), Problem> {
    session.reply(help());
    Ok(())
}

fn undo(session: &mut Session, argument: &str) -> Result<(), Problem> {
    let undone = session.undo(usize::try_from(count(argument)?).unwrap_or(usize::MAX))?;
    session.notice(if undone == 1 { "Undone.".into() } else { format!("{undone} turns undone.") });
    Ok(())
}

fn redo(session: &mut Session, _: &str) -> Result<(), Problem> {
    session.redo()?;
    session.notice("Redone.");
    Ok(())
}

fn restart(session: &mut Session, _: &str) -> Result<(), Problem> {
    session.input(Input::Restart)?;
    session.notice("Restarted. Undo brings the last game back.");
    Ok(())
}

fn save(session: &mut Session, name: &str) -> Result<(), Problem> {
    let name = if name.is_empty() { QUICK_SLOT } else { name };
    let path = session.store.slot_path(&session.game.program, name)?;
    files::make_folder_for(&path)?;
    session.game.to_save().write(&path)?;
    session.notice(format!("Saved as \"{name}\"."));
    Ok(())
}

fn load(session: &mut Session, name: &str) -> Result<(), Problem> {
    let name = if name.is_empty() { QUICK_SLOT } else { name };
    let path = session.store.slot_path(&session.game.program, name)?;
    if !path.exists() {
        let slots = session.store.slots(&session.game.program);
        let names: Vec<String> = slots.into_iter().filter_map(|slot| slot.name).take(8).collect();
        let others = if names.is_empty() { "none yet".to_owned() } else { names.join(", ") };
        return Err(Problem::File(format!(
            "there is no save \"{name}\" (this program has: {others})"
        )));
    }
    session.load(&path)?;
    session.notice(format!("Loaded \"{name}\"."));
    Ok(())
}

impl Session {
    /// Loads a save in place of the game, in a way that can be undone.
    pub(in crate::runtime) fn load(&mut self, path: &Path) -> Result<(), Problem> {
        let mut save = Save::read(path)?;
        // The program as it was opened still has its labels and source lines.
        if save.program.words() == self.game.program.words() {
            save.program = self.game.program.clone();
        }
        self.replace(Game::resume(save).map_err(|error| FileError::new(path, error))?);
        self.input(Input::LetGo)
    }
}

fn transcript(session: &mut Session, file: &str) -> Result<(), Problem> {
    if file.is_empty() {
        return Err("/transcript needs a file name".into());
    }
    let device = session.device();
    let text = device.transcript().map_or_else(|| device.picture(), |transcript| transcript.text());
    files::write(Path::new(file), text.as_bytes())?;
    session.notice(format!("Wrote {}.", files::shown(Path::new(file))));
    Ok(())
}

fn auto(session: &mut Session, _: &str) -> Result<(), Problem> {
    session.input(Input::Autopilot(!session.autopilot()))
}

fn quit(session: &mut Session, _: &str) -> Result<(), Problem> {
    session.queue.clear();
    session.emit(Event::Quit);
    Ok(())
}
