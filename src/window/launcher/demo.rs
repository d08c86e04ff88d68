//! What the launcher learns about a program by trying it.

use std::path::Path;
use std::sync::Arc;

use crate::device::DeviceKind;
use crate::program::bundled::{Bundled, Demo};
use crate::runtime::store::Store;
use crate::runtime::{Game, Session, Setup, open};
use crate::scene::paint::Sprite;
use crate::window::cover;

/// A picture of the program after it has played itself for a while.
pub(super) fn cover(program: &Bundled) -> Option<Arc<Sprite>> {
    let setup = Setup { device: DeviceKind::from_name(program.device), ..Setup::default() };
    let mut session = Session::new(Game::new(program.load().ok()?, setup).ok()?, Store::locate());
    let Demo { lines, ticks } = program.demo;
    session.play_through(lines.is_empty(), lines, ticks);
    Some(cover::of(&session.view_of_device()))
}

pub(super) fn is_in_progress(target: &Path, store: &Store) -> bool {
    // With the peripheral given, nothing is run.
    let setup = Setup { device: Some(DeviceKind::Numbers), ..Setup::default() };
    let opened = open::open(target, None, setup).ok().filter(|opened| !opened.from_save);
    let autosave = opened.and_then(|opened| store.latest_autosave(&opened.game.program).0);
    autosave.is_some_and(|(_, save)| save.is_worth_continuing())
}
