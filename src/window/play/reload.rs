//! Assembles a program again when one of its source files changes.

use std::path::PathBuf;
use std::time::{Duration, Instant, SystemTime};

use crate::program::Program;

const BETWEEN_LOOKS: Duration = Duration::from_millis(200);

/// When a file was written and how long it is, if it is there.
type Stamp = Option<(SystemTime, u64)>;

pub(super) struct Watch {
    main: PathBuf,
    sources: Vec<PathBuf>,
    assembled: Vec<Stamp>,
    seen: Vec<Stamp>,
    last_look: Instant,
    /// Why the source as it stands does not assemble.
    pub(super) error: Option<String>,
}

impl Watch {
    pub(super) fn new(main: PathBuf, sources: &[PathBuf]) -> Option<Self> {
        let (assembled, seen, sources) = (stamps(sources), stamps(sources), sources.to_vec());
        (!sources.is_empty()).then(|| Self {
            main,
            sources,
            assembled,
            seen,
            last_look: Instant::now(),
            error: None,
        })
    }

    pub(super) fn poll(&mut self) -> Option<Program> {
        if self.last_look.elapsed() < BETWEEN_LOOKS {
            return None;
        }
        self.last_look = Instant::now();
        let before = std::mem::replace(&mut self.seen, stamps(&self.sources));
        // An editor may be half-way through saving, so wait until the files stand still.
        if self.seen != before || self.seen == self.assembled {
            return None;
        }
        self.assembled = before;
        let outcome = Program::open(&self.main, None);
        self.error = outcome.as_ref().err().map(ToString::to_string);
        for source in outcome.as_ref().map_or_else(|error| error.sources(), Program::sources) {
            if !self.sources.contains(source) {
                self.sources.push(source.clone());
                self.assembled.push(stamp(source));
            }
        }
        outcome.ok()
    }

    pub(super) fn dismiss_error(&mut self) -> bool {
        self.error.take().is_some()
    }
}

fn stamps(paths: &[PathBuf]) -> Vec<Stamp> {
    paths.iter().map(|path| stamp(path)).collect()
}

fn stamp(path: &std::path::Path) -> Stamp {
    let metadata = path.metadata().ok()?;
    Some((metadata.modified().ok()?, metadata.len()))
}
