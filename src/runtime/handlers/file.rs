//! Handles [`FileCommand`].

use crate::runtime::command::FileCommand;
use crate::runtime::game::{Game, Mark, SaveError, Work};
use crate::runtime::job::{Effect, Handled, Job, JobContext};
use crate::runtime::message::Problem;
use crate::runtime::storage::{FileKind, Pending, Saves, Store, slot_name};

pub(in crate::runtime) fn handle(command: FileCommand, game: &Game, store: &Store) -> Handled {
    match command {
        FileCommand::Save(name) => {
            let (name, save) = (slot_name(name)?, game.to_save());
            let bytes = store.files.in_background(move || save.encode());
            Ok(Effect::start(Saving { saves: Saves::of(store, game.program()), name, bytes }))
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
    saves: Saves,
    name: String,
    bytes: Pending<Result<Vec<u8>, SaveError>>,
}

impl Job for Saving {
    fn label(&self) -> &'static str {
        "Saving"
    }

    fn advance(&mut self, JobContext { history, .. }: JobContext) -> Result<Work<Effect>, Problem> {
        let Some(bytes) = self.bytes.poll()? else { return Ok(Work::Unfinished(0.0)) };
        self.saves.write_encoded(&self.name, bytes)?;
        history.game_mut().mark(Mark::Save);
        Ok(Work::Done(Effect::notice(format!("Saved as \"{}\".", self.name))))
    }

    fn must_finish(&self) -> bool {
        true
    }
}
