//! Why a file did not load, and what to do about it.

use std::path::PathBuf;
use std::{fmt, io};

use super::foreign;
use crate::IS_BROWSER;
use crate::asm::{self, printable};
use crate::vm::{Fault, ValueError};

/// A page has no command line.
const FLAG_ADVICE: &str =
    if IS_BROWSER { "" } else { "; `--vm synacor` loads it as a program anyway" };

/// The limit on the size of a file.
pub(super) const MAX_MEBIBYTES: usize = 64;
pub(super) const MAX_BYTES: usize = MAX_MEBIBYTES << 20;

/// A file that cannot be read, or is not a program.
///
/// The message names the file, the cause and what to do, and is safe to print on a terminal.
///
/// ```
/// use intcade::program::Program;
///
/// let error = Program::from_bytes("input.txt", b"1,0,0,\n3,x9,99", None).unwrap_err();
/// assert!(error.to_string().starts_with("input.txt: line 2, column 3: `x9` is not a"));
/// ```
#[derive(Debug)]
pub struct LoadError(Box<LoadErrorDetails>);

#[derive(Debug)]
struct LoadErrorDetails {
    /// The file's name. It is empty until a caller sets it with [`LoadError::about`].
    subject: String,
    cause: LoadCause,
    sources: Vec<PathBuf>,
}

#[derive(Debug, thiserror::Error)]
pub(super) enum LoadCause {
    #[error("there is no such file; check the name and the folder")]
    Missing,
    #[error("this is a dangling link: it points to {0}, which is not there")]
    DanglingLink(String),
    #[error("this is a folder; name a file inside it")]
    Folder,
    #[error("the file cannot be read: {0}")]
    Unreadable(io::Error),
    #[error("the file is too large: the limit is {MAX_MEBIBYTES} MiB")]
    TooLarge,
    #[error("the archive unpacks to more than {0} MiB; take the program out of it")]
    UnpacksTooLarge(usize),
    #[error("this is a damaged zip archive, tar or gzip file ({0}); copy or download it again")]
    DamagedArchive(String),
    #[error("the archive holds no program{0}; unpack it to see what it holds")]
    NoProgramInside(String),
    #[error("the archive holds more than one program, {0} and {1}; unpack it, and open one")]
    SeveralInside(String, String),
    #[error("the file is empty; save the program into it again")]
    Empty,
    #[error("the program is empty: the file holds no numbers")]
    NoNumbers,
    #[error("the program is empty: the source holds no instructions and no data")]
    NoCode,
    #[error("these numbers are no program, since they fault at once: {0}")]
    NoProgram(Fault),
    #[error("no list of numbers starts on line {0}")]
    NoListAt(usize),
    #[error("this is {what}; {advice}")]
    Foreign { what: &'static str, advice: &'static str },
    #[error(
        "this file holds only the path {0}, as a symbolic link does after a checkout without \
         links; open the file that it names"
    )]
    Link(String),
    #[error(
        "this is neither Intcode text nor a Synacor binary, though it may be another VM's saved \
         state{FLAG_ADVICE}"
    )]
    Unrecognised,
    #[error("this is binary data, not text")]
    NotText,
    #[error("line {0} is damaged, or not in UTF-8 or UTF-16; save the file as UTF-8")]
    Encoding(usize),
    #[error(
        "a Synacor binary is made of 2-byte words, but this has an odd length ({0} bytes); it may \
         be truncated, so copy or download it again"
    )]
    OddLength(usize),
    #[error(
        "this has {0} words, and Synacor's memory holds 32,768; it may be another VM's saved \
         state, so open the program itself"
    )]
    TooManyWords(usize),
    #[error("line {line}, column {column}: {problem}")]
    List { line: usize, column: usize, problem: String },
    #[error(transparent)]
    Value(#[from] ValueError),
    #[error(transparent)]
    Assembly(#[from] asm::Error),
}

impl LoadError {
    pub(super) fn new(subject: &str, cause: LoadCause) -> Self {
        Self(Box::new(LoadErrorDetails { subject: printable(subject), cause, sources: Vec::new() }))
    }

    /// The same error, with `subject` as the name of the file.
    pub(crate) fn about(mut self, subject: &str) -> Self {
        self.0.subject = printable(subject);
        self
    }

    pub(super) fn with_sources(mut self, sources: Vec<PathBuf>) -> Self {
        self.0.sources = sources;
        self
    }

    /// Whether the file may hold or point to a program that could not be read, as an encrypted file
    /// does.
    pub(crate) fn may_hide_a_program(&self) -> bool {
        match self.0.cause {
            LoadCause::Foreign { advice, .. } => foreign::PLACEHOLDER_ADVICE.contains(&advice),
            LoadCause::UnpacksTooLarge(_)
            | LoadCause::DamagedArchive(_)
            | LoadCause::SeveralInside(..)
            | LoadCause::OddLength(_) => true,
            _ => false,
        }
    }

    /// The source files in which an edit could fix this error.
    pub(crate) fn sources(&self) -> &[PathBuf] {
        &self.0.sources
    }
}

impl fmt::Display for LoadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let LoadErrorDetails { subject, cause, .. } = &*self.0;
        // A mistake in source names its own file, which may be an included one.
        if subject.is_empty() || matches!(cause, LoadCause::Assembly(_)) {
            cause.fmt(f)
        } else {
            write!(f, "{subject}: {cause}")
        }
    }
}

impl std::error::Error for LoadError {}
