//! Reads the files that a command line names, where `-` is standard input.

use std::path::Path;

use crate::program::{LoadError, STANDARD_INPUT, decode_text, read_file, read_standard_input};
use crate::runtime::Files;
use crate::runtime::open::{Found, OpenError};
use crate::vm::Kind;

pub(super) fn is_standard_input(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// A file, or a bundled program of that name.
pub(super) fn program(files: &Files, path: &Path, vm: Option<Kind>) -> Result<Found, OpenError> {
    if is_standard_input(path) { file(path, vm) } else { Found::at(files, path, vm) }
}

/// Like [`program`], but never a bundled one.
pub(super) fn file(path: &Path, vm: Option<Kind>) -> Result<Found, OpenError> {
    let (name, bytes) = read(path)?;
    Found::in_bytes(name, &bytes, vm)
}

pub(super) fn script(path: &Path) -> Result<String, LoadError> {
    let (name, bytes) = read(path)?;
    decode_text(&bytes).map_err(|error| error.about(&name.to_string_lossy()))
}

/// With what messages call it.
fn read(path: &Path) -> Result<(&Path, Vec<u8>), LoadError> {
    Ok(if is_standard_input(path) {
        (Path::new(STANDARD_INPUT), read_standard_input()?)
    } else {
        (path, read_file(path)?)
    })
}
