//! Finds the files that source includes: beside the including file, or else among the bundled ones.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use super::load_error::{LoadCause, MAX_BYTES, MAX_MEBIBYTES};
use super::{catalog, content, source_files};
use crate::asm::{Includes, SourceFile};

#[derive(Clone, PartialEq, Eq, Hash)]
enum FileOrigin {
    Disk(PathBuf),
    /// A path under `programs/`.
    Bundled(&'static str),
}

pub(super) struct IncludeResolver {
    /// Where each file came from, by its number.
    files: Vec<FileOrigin>,
    /// The same with canonical paths, so that a file is read once however it is named.
    seen: HashSet<FileOrigin>,
    watched: Vec<PathBuf>,
    bytes: usize,
}

impl IncludeResolver {
    pub fn for_file(path: &Path) -> Self {
        let seen = [FileOrigin::Disk(source_files::identity(path))].into();
        let files = vec![FileOrigin::Disk(path.to_owned())];
        Self { files, seen, watched: vec![path.to_owned()], bytes: 0 }
    }

    pub fn for_bundled(path: &'static str) -> Self {
        let origin = FileOrigin::Bundled(path);
        Self { files: vec![origin.clone()], seen: [origin].into(), watched: Vec::new(), bytes: 0 }
    }

    /// The files on disk that were read, and any that was needed and could not be.
    pub fn into_watched(self) -> Vec<PathBuf> {
        self.watched
    }

    /// The path and the text of each bundled file that was read.
    pub fn bundled_files(&self) -> impl Iterator<Item = (&'static str, &'static str)> {
        self.files.iter().filter_map(|origin| match origin {
            FileOrigin::Bundled(path) => embedded(path),
            FileOrigin::Disk(_) => None,
        })
    }

    fn bundled(&mut self, (path, text): (&'static str, &str)) -> Option<SourceFile> {
        self.seen.insert(FileOrigin::Bundled(path)).then(|| {
            self.files.push(FileOrigin::Bundled(path));
            SourceFile::new(path, text)
        })
    }

    fn disk(&mut self, path: PathBuf) -> Result<Option<SourceFile>, String> {
        if !self.seen.insert(FileOrigin::Disk(source_files::identity(&path))) {
            return Ok(None);
        }
        self.watched.push(path.clone());
        let text = content::source_text(&source_files::read(&path)?);
        let text = text.map_err(|cause| cause.to_string())?;
        self.bytes += text.len();
        if self.bytes > MAX_BYTES {
            return Err(format!("the included files come to more than {MAX_MEBIBYTES} MiB"));
        }
        let file = SourceFile::new(&source_files::shown_path(&path), &text);
        self.files.push(FileOrigin::Disk(path));
        Ok(Some(file))
    }
}

impl Includes for IncludeResolver {
    fn include(&mut self, from: usize, path: &str) -> Result<Option<SourceFile>, String> {
        match &self.files[from] {
            FileOrigin::Bundled(includer) => {
                let folder = includer.rfind('/').map_or("", |slash| &includer[..=slash]);
                let found = embedded(&format!("{folder}{path}")).or_else(|| embedded(path));
                found.map(|file| self.bundled(file)).ok_or_else(|| LoadCause::Missing.to_string())
            }
            FileOrigin::Disk(includer) => {
                let beside = source_files::beside(includer, path);
                match embedded(path)
                    .filter(|_| path.starts_with("lib/") && !source_files::exists(&beside))
                {
                    Some(file) => Ok(self.bundled(file)),
                    None => self.disk(beside),
                }
            }
        }
    }
}

/// The path and the text of a bundled file.
pub(super) fn embedded(path: &str) -> Option<(&'static str, &'static str)> {
    catalog::FILES.iter().copied().find(|&(name, _)| name == path)
}
