//! How included files are found and read, and how a file is named in messages, in a page.

use std::borrow::Cow;
use std::path::{Component, Path, PathBuf};

use super::name_of;
use crate::browser::{self, OPENED_FILES};

/// The player knows an opened file by its own name and folders, and any other by its name alone.
pub(crate) fn shown_path(path: &Path) -> Cow<'_, str> {
    match path.strip_prefix(OPENED_FILES) {
        Ok(_) => browser::own_path(path).to_string_lossy(),
        Err(_) if path.has_root() => name_of(path),
        Err(_) => path.to_string_lossy(),
    }
}

/// The path that `relative` means in the file `includer`.
pub(super) fn beside(includer: &Path, relative: &str) -> PathBuf {
    let mut path = includer.parent().unwrap_or(includer).to_owned();
    for part in Path::new(relative).components() {
        match part {
            Component::Normal(name) => path.push(name),
            Component::ParentDir if path != Path::new(OPENED_FILES) => _ = path.pop(),
            _ => {}
        }
    }
    path
}

pub(super) fn identity(path: &Path) -> PathBuf {
    path.to_owned()
}

pub(super) fn exists(path: &Path) -> bool {
    browser::ask("metadata", &path.to_string_lossy(), &[]).is_ok_and(|reply| reply != b"null")
}

pub(super) fn read(path: &Path) -> Result<Vec<u8>, String> {
    browser::ask("read", &path.to_string_lossy(), &[])
        .map_err(|_| "it was not opened together with this file".to_owned())
}
