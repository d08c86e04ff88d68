//! Reads the files that a command line names, where `-` is standard input.

use std::path::Path;

use crate::program::{LoadError, STANDARD_INPUT, decode_text, read_file, read_standard_input};
use crate::runtime::open::{LoadedFile, OpenError};
use crate::runtime::{Files, printable_path};
use crate::terminal::message;
use crate::vm::Kind;

pub(super) fn is_standard_input(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// Loads a file, or the bundled program of that name.
pub(super) fn program(
    files: &Files,
    path: &Path,
    vm: Option<Kind>,
) -> Result<LoadedFile, OpenError> {
    let (name, loaded) = if is_standard_input(path) {
        let (name, bytes) = read(path)?;
        (name, LoadedFile::from_bytes(name, &bytes, vm)?)
    } else {
        (path, LoadedFile::load(files, path, vm)?)
    };
    print_note(name, loaded.note());
    Ok(loaded)
}

/// Prints the loader's note on which part of a file it used.
pub(super) fn print_note(path: &Path, note: Option<&str>) {
    if let Some(note) = note {
        message::notice(format_args!("{}: {note}.", printable_path(path)));
    }
}

pub(super) fn script(path: &Path) -> Result<String, LoadError> {
    let (name, bytes) = read(path)?;
    decode_text(&bytes).map_err(|error| error.about(&name.to_string_lossy()))
}

/// Returns the name to use in messages, and the bytes.
pub(super) fn read(path: &Path) -> Result<(&Path, Vec<u8>), LoadError> {
    Ok(if is_standard_input(path) {
        (Path::new(STANDARD_INPUT), read_standard_input()?)
    } else {
        (path, read_file(path)?)
    })
}
