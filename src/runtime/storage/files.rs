//! File access with the overwrite policy: a write replaces only an empty file or one of the same
//! kind, and a transcript only the start of itself.

use std::io::{BufRead, Write};
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use super::disk::{Disk, EntryType, Metadata};
use super::file_error::{FileError, printable_path};
use crate::program::{Program, could_be_binary, decode_text};
use crate::runtime::game::{self, Save};
use crate::runtime::trace::is_trace;
use crate::vm::Kind;

/// An existing file counts as the same program's transcript if its first this many bytes match.
const TRANSCRIPT_PREFIX_BYTES: usize = 200;

/// Enough to hold the first line of a trace, which may be too large to read whole.
const TRACE_PREFIX_BYTES: usize = 4096;

/// The kind of file that is being written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FileKind {
    Save,
    Png,
    Gif,
    Graphviz,
    /// Words, as the assembler writes them.
    Program(Kind),
    Transcript,
    Trace,
    /// A machine's memory, in the form of a program.
    Dump,
    /// One of the JSON files in the data folder.
    Record,
}

/// What a write does with an existing file.
enum Overwrite {
    Replace,
    KeepBackup,
}

#[derive(Clone)]
pub(crate) struct Files {
    pub(super) disk: Arc<dyn Disk>,
}

impl Files {
    pub(crate) fn metadata(&self, path: &Path) -> Option<Metadata> {
        self.disk.metadata(path).ok().flatten()
    }

    /// False if the check is denied permission, since the file may exist.
    pub(crate) fn is_absent(&self, path: &Path) -> bool {
        matches!(self.disk.metadata(path), Ok(None))
    }

    pub(crate) fn is_file(&self, path: &Path) -> bool {
        self.metadata(path).is_some_and(|metadata| metadata.entry_type == EntryType::File)
    }

    pub(crate) fn is_folder(&self, path: &Path) -> bool {
        self.metadata(path).is_some_and(|metadata| metadata.entry_type == EntryType::Folder)
    }

    /// Empty for a folder that cannot be read.
    pub(crate) fn list(&self, folder: &Path) -> Vec<PathBuf> {
        self.disk.list(folder)
    }

    /// The absolute path, with links followed.
    pub(crate) fn resolve(&self, path: &Path) -> PathBuf {
        self.disk.resolve(path)
    }

    pub(crate) fn read(&self, path: &Path) -> Result<Vec<u8>, FileError> {
        self.disk.read(path)
    }

    pub(crate) fn is_save(&self, path: &Path) -> bool {
        self.is_file(path)
            && self.disk.read_prefix(path, 64).is_ok_and(|start| game::is_meant_as_save(&start))
    }

    pub(crate) fn read_save(&self, path: &Path) -> Result<Save, FileError> {
        Save::decode(&self.read(path)?).map_err(|error| FileError::new(path, error))
    }

    /// Whether writing to one path would replace the file at the other.
    pub(crate) fn is_same_file(&self, one: &Path, other: &Path) -> bool {
        self.metadata(one).is_none_or(|metadata| metadata.entry_type != EntryType::Stream)
            && self.disk.resolve(one) == self.disk.resolve(other)
    }

    /// Checks the overwrite policy as far as is possible without the new contents.
    pub(crate) fn check_writable(&self, path: &Path, kind: FileKind) -> Result<(), FileError> {
        self.plan_write(path, kind, None).map(drop)
    }

    /// Like [`Self::check`], but refuses hidden files too, since a script is not trusted.
    pub(crate) fn check_for_script(&self, path: &Path, kind: FileKind) -> Result<(), FileError> {
        if self.is_hidden(path) {
            return Err(FileError::writing(path, "a script may not write a hidden file"));
        }
        self.check_writable(path, kind)
    }

    /// Returns a notice for the player.
    pub(crate) fn write(
        &self,
        path: &Path,
        kind: FileKind,
        bytes: &[u8],
    ) -> Result<String, FileError> {
        let notice = self.write_quietly(path, kind, bytes)?;
        Ok(notice.unwrap_or_else(|| format!("Wrote {}.", printable_path(path))))
    }

    /// Returns a notice only if the old file was renamed as a backup.
    pub(crate) fn write_quietly(
        &self,
        path: &Path,
        kind: FileKind,
        bytes: &[u8],
    ) -> Result<Option<String>, FileError> {
        let failure = |error| FileError::writing(path, error);
        if let Overwrite::Replace = self.plan_write(path, kind, Some(bytes))? {
            return self.disk.write(path, bytes).map(|()| None).map_err(failure);
        }
        let backup = self.backup_path(path);
        // The old file is renamed, since a copy would lose its permissions.
        self.disk.rename(path, &backup).map_err(failure)?;
        self.disk
            .write(path, bytes)
            .inspect_err(|_| _ = self.disk.rename(&backup, path))
            .map_err(failure)?;
        Ok(Some(format!(
            "Wrote {}. What it held is now in {}.",
            printable_path(path),
            printable_path(&backup)
        )))
    }

    /// See [`Disk::open_text`].
    pub(crate) fn open_text(&self, path: &Path) -> Result<Box<dyn BufRead + Send>, FileError> {
        match self.is_folder(path) {
            true => Err(FileError::new(path, "it is a folder")),
            false => self.disk.open_text(path).map_err(|error| FileError::new(path, error)),
        }
    }

    /// Starts a trace, which is too large to be written in one piece.
    pub(crate) fn create_trace(&self, path: &Path) -> Result<Box<dyn Write + Send>, FileError> {
        self.check_writable(path, FileKind::Trace)?;
        self.disk.create(path).map_err(|error| FileError::writing(path, error))
    }

    /// Writes files at relative paths under `folder`, or none if one would replace other contents.
    pub(crate) fn write_tree(
        &self,
        folder: &Path,
        files: &[(impl AsRef<Path>, impl AsRef<[u8]>)],
    ) -> Result<(), FileError> {
        let all = files.iter().map(|(path, bytes)| (folder.join(path), bytes.as_ref()));
        if self.metadata(folder).is_some_and(|metadata| metadata.entry_type != EntryType::Folder) {
            return Err(FileError::writing(folder, "it is not a folder"));
        }
        let mut missing = Vec::new();
        for (path, bytes) in all {
            match self.disk.metadata(&path).map_err(|error| FileError::writing(&path, error))? {
                None => missing.push((path, bytes)),
                Some(metadata)
                    if metadata.entry_type == EntryType::File && self.read(&path)? == bytes => {}
                Some(_) => {
                    let cause =
                        "it holds something else. Nothing was written: choose another folder";
                    return Err(FileError::writing(&path, cause));
                }
            }
        }
        missing.iter().try_for_each(|(path, bytes)| {
            (self.disk.make_folder(path.parent().unwrap_or(folder)))
                .and_then(|()| self.disk.write(path, bytes))
                .map_err(|error| FileError::writing(path, error))
        })
    }

    fn plan_write(
        &self,
        path: &Path,
        kind: FileKind,
        new: Option<&[u8]>,
    ) -> Result<Overwrite, FileError> {
        let refusal = |cause: &str| Err(FileError::writing(path, cause));
        let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty());
        let old = match self.disk.metadata(path).map_err(|error| FileError::writing(path, error))? {
            None if !folder.is_none_or(|folder| self.is_folder(folder)) => {
                return refusal("its folder does not exist");
            }
            Some(Metadata { entry_type: EntryType::Folder, .. }) => {
                return refusal("it is a folder");
            }
            None | Some(Metadata { entry_type: EntryType::Stream, .. }) => {
                return Ok(Overwrite::Replace);
            }
            Some(Metadata { is_read_only: true, .. }) => return refusal("it is read-only"),
            Some(Metadata { length: 0, .. }) => return Ok(Overwrite::Replace),
            Some(_) if kind == FileKind::Trace => (self.disk.read_prefix(path, TRACE_PREFIX_BYTES))
                .map_err(|error| FileError::writing(path, error))?,
            Some(_) => self.read(path)?,
        };
        policy(&self.disk.resolve(path), &old, kind, new).or_else(|what| {
            refusal(&format!("{what}. It was left as it is: move it away, or choose another name"))
        })
    }

    /// Whether the file is hidden, or any folder between it and the current or home folder.
    fn is_hidden(&self, path: &Path) -> bool {
        let is_dotted = |part: Component| matches!(part, Component::Normal(name) if name.as_encoded_bytes().starts_with(b"."));
        let resolved = self.disk.resolve(path);
        let here = self.disk.resolve(Path::new("."));
        let home = std::env::home_dir().map(|home| self.disk.resolve(&home));
        let mut bases = [&*here].into_iter().chain(home.as_deref()).chain(here.ancestors());
        let relative = bases.find_map(|base| resolved.strip_prefix(base).ok()).unwrap_or(&resolved);
        let names = [path, &resolved].into_iter().filter_map(|path| path.components().next_back());
        relative.components().chain(names).any(is_dotted)
    }

    /// NAME~, or NAME~2 and so on if that is taken.
    fn backup_path(&self, path: &Path) -> PathBuf {
        self.first_free(|number| {
            let mut name = path.as_os_str().to_owned();
            name.push(if number == 1 { "~".to_owned() } else { format!("~{number}") });
            name.into()
        })
    }

    pub(super) fn first_free(&self, numbered: impl Fn(u32) -> PathBuf) -> PathBuf {
        (1..u32::MAX)
            .map(&numbered)
            .find(|path| self.metadata(path).is_none())
            .unwrap_or_else(|| numbered(0))
    }
}

/// Applies the overwrite policy. An error describes `old`. `new` is `None` during an early check.
fn policy(
    path: &Path,
    old: &[u8],
    kind: FileKind,
    new: Option<&[u8]>,
) -> Result<Overwrite, String> {
    if kind == FileKind::Save {
        return game::verify_checksum(old)
            .map(|_| Overwrite::Replace)
            .map_err(|error| error.to_string());
    } else if game::is_meant_as_save(old) {
        return Err("it holds a saved game".into());
    } else if Program::is_source(path) {
        return Err("it holds source".into());
    }
    let program = || Program::from_bytes("", old, None).ok();
    let is_same_kind = match kind {
        FileKind::Png => old.starts_with(b"\x89PNG\r\n\x1a\n"),
        FileKind::Gif => old.starts_with(b"GIF8"),
        FileKind::Graphviz => old.starts_with(b"digraph map {"),
        FileKind::Program(_) => program()
            .is_some_and(|program| program.to_bytes().trim_ascii_end() == old.trim_ascii_end()),
        // Any difference may be something that the player wrote.
        FileKind::Transcript => new.is_some_and(|new| new.starts_with(old)),
        FileKind::Trace => is_trace(old),
        FileKind::Dump => false,
        // A record has just been read by the caller, and a save was checked above.
        FileKind::Record | FileKind::Save => true,
    };
    let is_text = decode_text(old).is_ok_and(|text| !text.contains('\0'));
    match kind {
        _ if is_same_kind || new == Some(old) => Ok(Overwrite::Replace),
        // Any bytes decode as Synacor words, so an earlier build cannot be recognised for certain.
        FileKind::Program(Kind::Synacor)
            if could_be_binary(old)
                && (!is_text || path.extension().is_some_and(|ending| ending == "bin")) =>
        {
            Ok(Overwrite::KeepBackup)
        }
        // Without the new text an earlier transcript cannot be recognised, so the check passes.
        FileKind::Transcript
            if is_text
                && (new.is_none_or(|new| is_earlier_transcript(old, new))
                    || program().is_none()) =>
        {
            Ok(Overwrite::KeepBackup)
        }
        // An earlier dump cannot be told from a puzzle input.
        FileKind::Dump if program().is_some() => Ok(Overwrite::KeepBackup),
        _ if program().is_some() => Err("it holds a program".into()),
        _ if is_text => Err("it holds other text".into()),
        _ => Err("it holds another kind of file".into()),
    }
}

/// A transcript may read as a program too, as a teletype's does with its one number a line.
fn is_earlier_transcript(old: &[u8], new: &[u8]) -> bool {
    new.starts_with(&old[..old.len().min(TRANSCRIPT_PREFIX_BYTES)])
        || is_numbers(old) && is_numbers(new)
}

fn is_numbers(text: &[u8]) -> bool {
    text.iter().all(|byte| byte.is_ascii_digit() || b"-\n".contains(byte))
}

/// Parses a typed or pasted path: strips quotes, and expands `~` to the home folder.
pub(crate) fn typed_path(text: &str) -> PathBuf {
    let unquoted = |quote| text.strip_prefix(quote)?.strip_suffix(quote);
    let path = Path::new(unquoted('"').or_else(|| unquoted('\'')).unwrap_or(text));
    match (path.strip_prefix("~"), std::env::home_dir()) {
        (Ok(rest), Some(home)) => home.join(rest),
        _ => path.to_owned(),
    }
}
