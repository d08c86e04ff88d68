//! Stores the names, comments and breakpoints that the player has given a program.

use std::collections::BTreeMap;

use crate::asm::Annotations;
use crate::program::Program;
use crate::program::editions::identity;
use crate::runtime::storage::records::{Notes, StoredNotes};
use crate::runtime::storage::{FileError, Store};

/// A stored name that `/name` would refuse is skipped.
pub(crate) fn annotations(store: &Store, program: &Program) -> Result<Annotations, FileError> {
    let (notes, mut annotations) = (read(store, program)?, Annotations::default());
    for (at, name) in by_address(notes.names) {
        _ = annotations.name(at, Some(&name));
    }
    for (at, text) in by_address(notes.comments) {
        annotations.comment(at, Some(&text));
    }
    Ok(annotations)
}

/// Each address with its condition, which may be empty.
pub(super) fn breakpoints(store: &Store, program: &Program) -> Vec<(u64, String)> {
    by_address(read(store, program).unwrap_or_default().breakpoints).collect()
}

/// Writes only the changed addresses, so that two windows do not overwrite each other's notes.
pub(super) fn update(
    store: &Store,
    program: &Program,
    list: fn(&mut Notes) -> &mut BTreeMap<String, String>,
    changes: impl IntoIterator<Item = (u64, Option<String>)>,
) -> Result<(), FileError> {
    let (program, changes) = (identity(program), Vec::from_iter(changes));
    let change = move |notebook: &mut StoredNotes| {
        let list = list(notebook.programs.entry(program.clone()).or_default());
        for (address, text) in changes.iter().cloned() {
            match text {
                Some(text) => list.insert(address.to_string(), text),
                None => list.remove(&address.to_string()),
            };
        }
        notebook.programs.retain(|_, notes| *notes != Notes::default());
    };
    store.update(change)
}

fn read(store: &Store, program: &Program) -> Result<Notes, FileError> {
    Ok(store.read::<StoredNotes>()?.programs.remove(&identity(program)).unwrap_or_default())
}

fn by_address(list: BTreeMap<String, String>) -> impl Iterator<Item = (u64, String)> {
    list.into_iter().filter_map(|(address, text)| Some((address.parse().ok()?, text)))
}
