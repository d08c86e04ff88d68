//! Assembles a program again when one of its source files changes.

use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use crate::IS_BROWSER;
use crate::program::Program;
use crate::runtime::open::OpenError;
use crate::runtime::storage::Files;
use crate::runtime::time::{Time, Wake};

const POLL_INTERVAL: Duration = Duration::from_millis(200);

/// A file's modification time and length, or `None` if it is missing.
type FileStamp = Option<(SystemTime, u64)>;

pub(super) struct SourceWatch {
    files: Files,
    main: PathBuf,
    sources: Vec<PathBuf>,
    assembled: Vec<FileStamp>,
    seen: Vec<FileStamp>,
    next_poll: Time,
}

impl SourceWatch {
    pub(super) fn new(files: &Files, main: &Path, sources: &[PathBuf]) -> Option<Self> {
        let seen: Vec<FileStamp> = sources.iter().map(|path| stamp(files, path)).collect();
        let (files, main, assembled) = (files.clone(), main.to_owned(), seen.clone());
        (!sources.is_empty()).then(|| Self {
            files,
            main,
            sources: sources.to_vec(),
            assembled,
            seen,
            next_poll: Time::default(),
        })
    }

    pub(super) fn wake(&self) -> Wake {
        Wake::At(self.next_poll)
    }

    /// The new program, or why the source does not assemble, if it has changed.
    pub(super) fn poll(&mut self, now: Time) -> Option<Result<Program, String>> {
        if now < self.next_poll {
            return None;
        }
        self.next_poll = now + POLL_INTERVAL;
        let stamps = self.sources.iter().map(|path| stamp(&self.files, path)).collect();
        let before = std::mem::replace(&mut self.seen, stamps);
        // An editor may be half-way through saving, so the files must be unchanged for two polls.
        if self.seen != before || self.seen == self.assembled {
            return None;
        }
        self.assembled = before;
        let outcome = match self.files.read(&self.main) {
            Ok(bytes) => Program::from_file(&self.main, &bytes, None),
            Err(error) => return Some(Err(error.to_string())),
        };
        for source in outcome.as_ref().map_or_else(|error| error.sources(), Program::sources) {
            if !self.sources.contains(source) {
                self.sources.push(source.clone());
                self.assembled.push(stamp(&self.files, source));
            }
        }
        Some(outcome.map_err(|error| error.to_string()))
    }
}

/// Source that did not assemble when it was to be opened.
pub(crate) struct BrokenSource {
    pub(super) watch: SourceWatch,
    error: String,
}

impl BrokenSource {
    /// `None` unless the error is in a source file.
    pub(crate) fn of(files: &Files, target: &Path, error: &OpenError) -> Option<Self> {
        let OpenError::Program(error) = error else { return None };
        let watch = SourceWatch::new(files, target, error.sources())?;
        Some(Self { watch, error: error.to_string() })
    }

    pub(crate) fn error(&self) -> &str {
        &self.error
    }

    pub(super) fn message(error: &str) -> String {
        let advice = match IS_BROWSER {
            true => "Mend the file and open it again, together with any that it includes.",
            false => "Mend the file and save it, and it will open.",
        };
        format!("{error}\n\n{advice}")
    }
}

fn stamp(files: &Files, path: &Path) -> FileStamp {
    files.metadata(path).map(|metadata| (metadata.modified, metadata.length))
}
