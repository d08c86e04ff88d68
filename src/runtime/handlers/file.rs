//! Handles [`FileCommand`].

use crate::runtime::command::FileCommand;
use crate::runtime::game::{Mark, Save, SaveError, Work};
use crate::runtime::history::History;
use crate::runtime::job::{Effect, Handled, Job, JobContext};
use crate::runtime::message::Problem;
use crate::runtime::storage::{FileError, FileKind, Pending, Saves, Store, slot_name};

pub(in crate::runtime) fn handle(
    command: FileCommand,
    history: &mut History,
    store: &Store,
) -> Handled {
    let game = history.game();
    match command {
        FileCommand::Save(name) => {
            let (name, save, copy) = (slot_name(name)?, game.to_save(), game.to_save());
            let bytes = store.files.in_background(move || copy.encode());
            Ok(Effect::start(Saving { store: store.clone(), name, save, bytes }))
        }
        FileCommand::Export(path) if !store.files.is_absent(&path) => {
            Err(FileError::writing(&path, "it exists already, so choose another name").into())
        }
        FileCommand::Export(path) => {
            let bytes = game.to_autosave().encode().map_err(|it| FileError::writing(&path, it))?;
            Ok(Effect::notice(store.files.write(&path, FileKind::Save, &bytes)?))
        }
        FileCommand::Deleted(checksum) => {
            history.forget_file(checksum);
            Ok(Effect::Nothing)
        }
        FileCommand::Draft(text) => {
            history.game_mut().set_draft(text);
            Ok(Effect::Nothing)
        }
        FileCommand::Transcript(path) => {
            let device = &game.world().device;
            let text = device.transcript().map_or_else(|| device.picture(), |text| text.text());
            Ok(Effect::notice(store.files.write(&path, FileKind::Transcript, text.as_bytes())?))
        }
    }
}

/// Writes only in its last slice, so a cancelled save leaves the slot as it was.
struct Saving {
    store: Store,
    name: String,
    save: Save,
    bytes: Pending<Result<Vec<u8>, SaveError>>,
}

impl Job for Saving {
    fn label(&self) -> &'static str {
        "Saving"
    }

    fn advance(&mut self, JobContext { history, .. }: JobContext) -> Result<Work<Effect>, Problem> {
        let Some(bytes) = self.bytes.poll()? else { return Ok(Work::Unfinished(0.0)) };
        let (name, save) = (self.name.clone(), self.save.clone());
        let saves = Saves::of(&self.store, &save.program);
        let is_in_window = history.is_autosaving();
        let write = self.store.files.in_background(move || match bytes {
            _ if is_in_window => saves.write_or_owe(&name, &save, bytes),
            Ok(bytes) => saves.write(&name, &bytes, false).map(|()| false),
            Err(error) => Err(FileError::plain(error.to_string())),
        });
        let rest = if write.wait()?? { " The game that it held is now an autosave." } else { "" };
        history.game_mut().mark(Mark::Save);
        Ok(Work::Done(Effect::notice(format!("Saved as \"{}\".{rest}", self.name))))
    }

    fn must_finish(&self) -> bool {
        true
    }
}
