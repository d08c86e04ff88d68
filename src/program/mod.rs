//! Turns a file into a program: works out its encoding and its machine, and assembles source.
//!
//! ```
//! use intcade::program::Program;
//! use intcade::vm::{Int, Kind, Stop};
//!
//! let program = Program::from_bytes("answer", b"[104, 42, 99]  # prints 42\r\n", None)?;
//! assert_eq!(program.kind(), Kind::Intcode);
//! assert_eq!(program.machine().run(10), Stop::Output(Int::from(42)));
//! # Ok::<(), intcade::program::LoadError>(())
//! ```

mod archive_format;
pub(crate) mod bundled;
mod catalog;
mod content;
pub(crate) mod editions;
mod file;
mod foreign;
mod include_resolver;
mod levels;
mod list;
mod load_error;
mod load_note;
mod notebook;
#[cfg_attr(target_family = "wasm", path = "source_files_in_browser.rs")]
mod source_files;
#[cfg(test)]
mod tests;
mod text;
pub(crate) mod truncation;

use std::borrow::Cow;
use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use self::content::Content;
use self::include_resolver::IncludeResolver;
use self::load_error::{LoadCause, MAX_BYTES};
use crate::asm::{self, DebugInfo, Overruns, SourceFile};
use crate::vm::{Int, Kind, Machine};

pub(crate) use content::could_be_binary;
pub(crate) use content::encode_words;
pub(crate) use file::{STANDARD_INPUT, read_file, read_standard_input};
pub(crate) use levels::Levels;
pub use load_error::LoadError;
pub(crate) use source_files::shown_path;
pub(crate) use text::{decode_lossy, decode_text};

pub(crate) use crate::asm::printable;

/// The words of a program, known to fit the machine that they are for. Clones share them.
///
/// Serialising keeps the name, the kind and the words.
#[derive(Clone)]
pub struct Program(Arc<ProgramData>);

struct ProgramData {
    image: Image,
    debug_info: Option<DebugInfo>,
    sources: Vec<PathBuf>,
    note: Option<String>,
    fingerprint: OnceLock<String>,
    overruns: OnceLock<Overruns>,
}

/// The part of a program that a save holds. These field names are part of the save format.
#[derive(Serialize, Deserialize)]
struct Image {
    name: String,
    kind: Kind,
    words: Vec<Int>,
}

impl From<Image> for ProgramData {
    fn from(image: Image) -> Self {
        let (debug_info, sources, note, fingerprint, overruns) = Default::default();
        Self { image, debug_info, sources, note, fingerprint, overruns }
    }
}

impl Image {
    fn checked(name: &str, kind: Kind, words: Vec<Int>) -> Result<Self, LoadCause> {
        if kind == Kind::Synacor {
            Machine::new(kind, &words)?;
        }
        Ok(Self { name: printable(name), kind, words })
    }
}

impl Program {
    /// Reads Intcode text, a Synacor binary or an archive that holds one. `name` is what messages
    /// call it.
    ///
    /// The content decides the machine unless `kind` does. With [`Kind::Synacor`], a list of
    /// numbers is read as Synacor words.
    ///
    /// # Errors
    ///
    /// Anything that is not a program is refused, with the cause and what to do about it.
    pub fn from_bytes(name: &str, bytes: &[u8], kind: Option<Kind>) -> Result<Self, LoadError> {
        Self::from_bytes_within(name, bytes, kind, MAX_BYTES)
    }

    /// Like [`from_bytes`](Self::from_bytes), with a limit on what an archive may unpack to.
    pub(crate) fn from_bytes_within(
        name: &str,
        bytes: &[u8],
        kind: Option<Kind>,
        max_unpacked: usize,
    ) -> Result<Self, LoadError> {
        content::read(bytes, kind, max_unpacked)
            .and_then(|content| Self::from_content(name, content))
            .map_err(|cause| LoadError::new(name, cause))
    }

    /// Each list in a text file that could be a program, with the line and column where it starts.
    pub(crate) fn each_in(
        path: &Path,
        bytes: &[u8],
        kind: Option<Kind>,
    ) -> Vec<((usize, usize), Self)> {
        let (lists, name) = (content::read_each(bytes, kind).into_iter(), name_of(path));
        lists.filter_map(|(at, list)| Some((at, Self::from_content(&name, list).ok()?))).collect()
    }

    /// The first list in a text file that starts on `line`, at `column` or after it.
    pub(crate) fn at_line(
        path: &Path,
        bytes: &[u8],
        kind: Option<Kind>,
        (line, column): (usize, usize),
    ) -> Result<Self, LoadError> {
        let mut lists = Self::each_in(path, bytes, kind).into_iter();
        let list = lists.find(|&(start, _)| start.0 == line && start.1 >= column);
        let missing = || LoadError::new(&shown_path(path), LoadCause::NoListAt(line));
        list.map(|(_, program)| program).ok_or_else(missing)
    }

    /// Reads a file as [`from_bytes`](Self::from_bytes) does, or assembles it and its includes if
    /// its name ends in `.ints` or `.syns`.
    ///
    /// ```
    /// # let folder = tempfile::tempdir()?;
    /// # let path = folder.path().join("seven.ints");
    /// use intcade::{program::Program, vm::Int};
    ///
    /// std::fs::write(&path, "OUT #7\nHALT")?;
    /// assert_eq!(Program::open(&path, None)?.words(), [104, 7, 99].map(Int::from));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// The file cannot be read, is over 64 MiB, is not a program or does not assemble.
    pub fn open(path: impl AsRef<Path>, kind: Option<Kind>) -> Result<Self, LoadError> {
        let path = path.as_ref();
        Self::from_file(path, &read_file(path)?, kind)
    }

    /// Like [`open`](Self::open), for a file that has been read already.
    pub(crate) fn from_file(
        path: &Path,
        bytes: &[u8],
        kind: Option<Kind>,
    ) -> Result<Self, LoadError> {
        let (name, shown) = (name_of(path), shown_path(path));
        let Some(language) = source_kind(path) else {
            return Self::from_bytes(&name, bytes, kind).map_err(|error| error.about(&shown));
        };
        let text = content::source_text(bytes)
            .map_err(|cause| LoadError::new(&shown, cause).with_sources(vec![path.to_owned()]))?;
        let main = SourceFile::new(&shown, &text);
        Self::assemble(&name, kind.unwrap_or(language), main, IncludeResolver::for_file(path))
    }

    fn assemble(
        name: &str,
        kind: Kind,
        main: SourceFile,
        mut includes: IncludeResolver,
    ) -> Result<Self, LoadError> {
        let assembled = asm::assemble_file(main, kind, &mut includes);
        let sources = includes.into_watched();
        let checked = assembled.map_err(LoadCause::from).and_then(|(words, debug_info)| {
            if words.is_empty() {
                return Err(LoadCause::NoCode);
            }
            Ok((Image::checked(name, kind, words)?, Some(debug_info)))
        });
        match checked {
            Ok((image, debug_info)) => {
                Ok(Self(Arc::new(ProgramData { debug_info, sources, ..image.into() })))
            }
            Err(cause) => Err(LoadError::new(name, cause).with_sources(sources)),
        }
    }

    fn from_content(name: &str, content: Content) -> Result<Self, LoadCause> {
        let image = Image::checked(name, content.kind, content.words)?;
        Ok(Self(Arc::new(ProgramData { note: content.note, ..image.into() })))
    }

    /// The machine that the program is for.
    pub fn kind(&self) -> Kind {
        self.0.image.kind
    }

    /// The contents of memory at the start, from address 0.
    pub fn words(&self) -> &[Int] {
        &self.0.image.words
    }

    /// A fresh machine, about to run the first instruction.
    pub fn machine(&self) -> Machine {
        Machine::new(self.kind(), self.words()).expect("the words were checked on loading")
    }

    /// The file's name without its folder, or the name of a bundled program. It is printable.
    pub(crate) fn name(&self) -> &str {
        &self.0.image.name
    }

    /// What was taken from its file and what was left out, unless that was one plain program.
    pub(crate) fn note(&self) -> Option<&str> {
        self.0.note.as_deref()
    }

    /// Labels and source lines, if the program was assembled on loading.
    pub(crate) fn debug_info(&self) -> Option<&DebugInfo> {
        self.0.debug_info.as_ref()
    }

    /// The source files on disk that the program was assembled from, the main one first.
    pub(crate) fn sources(&self) -> &[PathBuf] {
        &self.0.sources
    }

    /// Whether a file with that name is read as source.
    pub(crate) fn is_source(path: &Path) -> bool {
        source_kind(path).is_some()
    }

    /// The program as a file: one line of text for Intcode, a binary for Synacor.
    pub(crate) fn to_bytes(&self) -> Vec<u8> {
        encode_words(self.kind(), self.words())
    }

    fn overruns(&self) -> Overruns {
        *self.0.overruns.get_or_init(|| asm::find_overruns(self.words(), self.kind()))
    }

    /// The machine, the number of words and their checksum. Stored files are named by it.
    fn fingerprint(&self) -> &str {
        self.0.fingerprint.get_or_init(|| {
            let (kind, words) = (self.kind().name(), self.words().len());
            format!("{kind}-{words}-{:08x}", crc32fast::hash(&self.to_bytes()))
        })
    }
}

/// The name of a program that is loaded from `path`.
pub(crate) fn name_of(path: &Path) -> Cow<'_, str> {
    path.file_name().unwrap_or(path.as_os_str()).to_string_lossy()
}

/// The machine that a file holds source for, going by its extension.
fn source_kind(path: &Path) -> Option<Kind> {
    match path.extension()?.to_ascii_lowercase().to_str()? {
        "ints" => Some(Kind::Intcode),
        "syns" => Some(Kind::Synacor),
        _ => None,
    }
}

impl fmt::Debug for Program {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Program")
            .field("name", &self.name())
            .field("kind", &self.kind())
            .field("words", &self.words().len())
            .finish_non_exhaustive()
    }
}

impl Serialize for Program {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.0.image.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Program {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let Image { name, kind, words } = Image::deserialize(deserializer)?;
        let image = Image::checked(&name, kind, words).map_err(de::Error::custom)?;
        Ok(Self(Arc::new(image.into())))
    }
}
