//! Looks through a folder and its subfolders for puzzle inputs and the Synacor Challenge.

use std::collections::{BTreeSet, VecDeque};
use std::path::{Path, PathBuf};

use super::storage::{Files, Nature};
use crate::device::puzzle::{Day, is_synacor_challenge};
use crate::program::Program;
use crate::program::editions::identity;

const DEEPEST: usize = 6;
const MOST_ENTRIES: usize = 20_000;
const MOST_FINDS: usize = 240;
/// Several times the largest input, and the challenge.
const LARGEST_FILE: u64 = 256 << 10;
/// Build tools fill these with thousands of files.
const SKIPPED_FOLDERS: [&str; 3] = ["target", "node_modules", "__pycache__"];

pub(crate) struct Find {
    pub(crate) path: PathBuf,
    pub(crate) program: Program,
    /// `None` for the Synacor Challenge.
    pub(crate) day: Option<&'static Day>,
}

#[derive(Default)]
pub(crate) struct Finds {
    /// By day, with the challenge last. Of files that hold one program, the nearest to the top.
    pub(crate) all: Vec<Find>,
    /// A limit was reached before all of the folder had been seen.
    pub(crate) is_cut_short: bool,
}

impl Finds {
    pub(crate) fn under(files: &Files, top: &Path) -> Self {
        let (mut finds, mut left) = (Self::default(), MOST_ENTRIES);
        let (mut folders, mut programs) = (BTreeSet::new(), BTreeSet::new());
        let mut waiting = VecDeque::from([(top.to_owned(), 0)]);
        while let Some((path, depth)) = waiting.pop_front() {
            let Some(facts) = files.facts(&path) else { continue };
            match facts.nature {
                Nature::Folder if depth > 0 && is_skipped(&path) => {}
                Nature::Folder if depth > DEEPEST => finds.is_cut_short = true,
                // A link may lead back up.
                Nature::Folder if folders.insert(files.resolve(&path)) => {
                    let mut inside = files.list(&path);
                    inside.sort();
                    finds.is_cut_short |= inside.len() > left;
                    inside.truncate(left);
                    left -= inside.len();
                    waiting.extend(inside.into_iter().map(|path| (path, depth + 1)));
                }
                // A system's pseudo-files have no length, and reading one may wait for ever.
                Nature::File if (1..=LARGEST_FILE).contains(&facts.length) => finds.all.extend(
                    Find::at(files, path).filter(|find| programs.insert(identity(&find.program))),
                ),
                _ => {}
            }
            if finds.all.len() == MOST_FINDS {
                finds.is_cut_short |= !waiting.is_empty();
                break;
            }
        }
        finds.all.sort_by_key(|find| find.day.map_or(u8::MAX, |day| day.number));
        finds
    }
}

impl Find {
    fn at(files: &Files, path: PathBuf) -> Option<Self> {
        if Program::is_source(&path) {
            return None;
        }
        let program = Program::from_file(&path, &files.read(&path).ok()?, None).ok()?;
        let boot = program.machine();
        let day = Day::of(&boot);
        (day.is_some() || is_synacor_challenge(&boot)).then_some(Self { path, program, day })
    }
}

fn is_skipped(folder: &Path) -> bool {
    let name = folder.file_name().unwrap_or_default().to_string_lossy();
    name.starts_with('.') || SKIPPED_FOLDERS.contains(&&*name)
}
