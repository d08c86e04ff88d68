//! The commands that need only the game and the store: saves, files and an adventure's aids.

use std::path::{Path, PathBuf};

use crate::device::adventure::{Adventure, Calibration, Destination, Jotting};
use crate::device::decimal::brief;
use crate::device::{Device, Input, end_of_input, guide};
use crate::runtime::game::{Game, Mark, State};
use crate::runtime::job::Effect;
use crate::runtime::message::{Message, Problem};
use crate::runtime::storage::{FileError, FileKind, QUICK_SLOT, Saves, Store, check_name};
use crate::vm::Int;

type Done = Result<Effect, Problem>;

pub(super) fn save(game: &Game, store: &Store, name: Option<&str>) -> Done {
    let name = name.unwrap_or(QUICK_SLOT);
    check_name(name)?;
    Saves::of(store, game.program()).write(name, &game.to_save())?;
    Ok(Effect::notice(format!("Saved as \"{name}\".")))
}

pub(super) fn load(game: &Game, store: &Store, name: Option<&str>) -> Done {
    let name = name.unwrap_or(QUICK_SLOT);
    check_name(name)?;
    let path = Saves::of(store, game.program()).find(name).map_err(Problem::File)?;
    load_file(game, store, &path, Some(name))
}

pub(super) fn load_file(game: &Game, store: &Store, path: &Path, name: Option<&str>) -> Done {
    let mut loaded =
        Game::resume(store.files.read_save(path)?).map_err(|error| FileError::new(path, error))?;
    loaded.relabel(game.program());
    loaded.mark(Mark::Save);
    _ = loaded.apply(Input::LetGo, &mut Default::default());
    let notice = match name {
        Some(name) => format!("Loaded \"{name}\"."),
        None => "Loaded. Undo brings the last game back.".to_owned(),
    };
    Ok(Effect::Replace(loaded.into(), notice))
}

pub(super) fn end_input(game: &Game, value: Option<Int>) -> Done {
    if game.world().state != State::Waiting {
        return Err("the program is not waiting for input".into());
    }
    let value = value.unwrap_or_else(|| end_of_input(game.world().rack.machine()).into());
    let notice = format!("Gave the program {} as the end of its input.", brief(&value));
    Ok(Effect::Give(Input::Numbers(vec![value]), Some(notice)))
}

pub(super) fn transcript(game: &Game, store: &Store, path: &Path) -> Done {
    let device = &game.world().device;
    let text = device.transcript().map_or_else(|| device.picture(), |transcript| transcript.text());
    Ok(Effect::notice(store.files.write(path, FileKind::Transcript, text.as_bytes())?))
}

pub(super) fn map(game: &Game, file: Option<(PathBuf, FileKind)>) -> Done {
    let device = game.view_of_device();
    adventure(&device)?;
    Ok(Effect::Say(Message::Map(device, file)))
}

pub(super) fn go(game: &Game, destination: &Destination) -> Done {
    let route = destination.route(&adventure(&game.view_of_device())?.map)?;
    Ok(if route.is_empty() {
        Effect::notice("You are there already.")
    } else {
        Effect::Give(Input::Walk(route), None)
    })
}

pub(super) fn codes(game: &Game) -> Done {
    Ok(Effect::reply(adventure(&game.view_of_device())?.list_codes()))
}

pub(super) fn notes(game: &Game) -> Done {
    Ok(Effect::reply(adventure(&game.view_of_device())?.list_notes()))
}

pub(super) fn jot(game: &mut Game, what: Jotting, words: &str) -> Done {
    let view = game.view_of_device();
    let map = &adventure(&view)?.map;
    Ok(Effect::notice(game.add_to_hindsight(|_, hindsight| hindsight.jot(map, what, words))?))
}

pub(super) fn hint(game: &mut Game) -> Done {
    let hint = game.add_to_hindsight(|world, hindsight| {
        guide::hint(adventure(&world.device)?, world.rack.machine(), hindsight)
    })?;
    Ok(Effect::Say(Message::Guidance(hint)))
}

pub(super) fn play_line(game: &Game, line: String) -> Done {
    Ok(Effect::Give(game.input_for(line)?, None))
}

pub(super) fn calibrate(game: &Game) -> Done {
    Ok(Effect::begin(Calibration::new(game.world().rack.machine())?))
}

fn adventure(device: &Device) -> Result<&Adventure, &'static str> {
    device.adventure().ok_or("this needs a text adventure, and the program has not shown a room")
}
