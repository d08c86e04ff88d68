//! Looks through a folder and its subfolders for puzzle inputs and the Synacor Challenge.

use std::collections::{BTreeSet, VecDeque};
use std::path::{Path, PathBuf};

use super::game::why_no_answer;
use super::puzzle_input::{LARGEST_FILE, PuzzleInput, name_with_place};
use super::storage::{EntryType, Files, printable_path};
use crate::device::puzzle::{is_synacor_challenge, looks_like_an_input};
use crate::program::{Program, decode_lossy, name_of};

const MOST_ENTRIES: usize = 20_000;
const MOST_FINDS: usize = 240;
/// An encrypted repository has hundreds of files that could be named.
const MOST_NAMED: usize = 12;
/// Build tools fill these with thousands of files.
const SKIPPED_FOLDERS: [&str; 3] = ["target", "node_modules", "__pycache__"];
/// A hidden folder belongs to some tool, unless its name has one of these.
const INPUT_WORDS: [&str; 3] = ["input", "aoc", "advent"];

pub(crate) struct PuzzleFile {
    pub(crate) path: PathBuf,
    pub(crate) input: PuzzleInput,
}

impl PuzzleFile {
    /// What opens it.
    pub(crate) fn target(&self) -> PathBuf {
        self.input.start.map_or_else(|| self.path.clone(), |at| name_with_place(&self.path, at))
    }
}

/// Of files that hold one program, it has the nearest to the top.
#[derive(Default)]
pub(crate) struct FolderScan {
    /// In order of day.
    pub(crate) inputs: Vec<PuzzleFile>,
    pub(crate) challenges: Vec<(PathBuf, Program)>,
    /// A line for each limit that was reached, and each file that looks like an input but is none.
    pub(crate) notices: Vec<String>,
}

impl FolderScan {
    pub(crate) fn run(files: &Files, top: &Path) -> Self {
        let (mut finds, mut left, mut limit) = (Self::default(), MOST_ENTRIES, None);
        let (mut folders, mut large_files) = (BTreeSet::new(), 0);
        let mut waiting = VecDeque::from([top.to_owned()]);
        while let Some(path) = waiting.pop_front() {
            if finds.inputs.len() + finds.challenges.len() >= MOST_FINDS {
                limit = Some((format!("{MOST_FINDS} programs"), path));
                break;
            }
            let Some(metadata) = files.metadata(&path) else { continue };
            match metadata.entry_type {
                EntryType::Folder if path != top && is_skipped(&path) => {}
                // A link may lead back up.
                EntryType::Folder if folders.insert(files.resolve(&path)) => {
                    let mut inside = files.list(&path);
                    if inside.len() > left {
                        limit.get_or_insert((format!("{MOST_ENTRIES} files and folders"), path));
                    }
                    inside.sort();
                    inside.truncate(left);
                    left -= inside.len();
                    waiting.extend(inside);
                }
                EntryType::File if metadata.length > LARGEST_FILE as u64 => large_files += 1,
                // A system's pseudo-files have no length, and reading one may wait for ever.
                EntryType::File if metadata.length > 0 && !Program::is_source(&path) => {
                    finds.look_at(files, path)
                }
                _ => {}
            }
        }
        finds.inputs.sort_by_key(|find| find.input.day.number);
        finds.add_limits(top, limit, large_files);
        finds
    }

    fn look_at(&mut self, files: &Files, path: PathBuf) {
        let bytes = match files.read(&path) {
            Ok(bytes) => bytes,
            Err(error) => return self.notices.push(format!("Passed over {error}")),
        };
        let whole = Program::from_bytes_within(&name_of(&path), &bytes, None, LARGEST_FILE);
        let inputs = PuzzleInput::all_in(&path, &bytes, &whole);
        let looks_like_one = || decode_lossy(&bytes).is_some_and(|text| looks_like_an_input(&text));
        match whole {
            _ if !inputs.is_empty() => inputs.into_iter().for_each(|input| self.add(&path, input)),
            Ok(program) if is_synacor_challenge(&program.machine()) => {
                self.add_challenge(path, program);
            }
            Ok(program) if looks_like_one() => {
                let (name, cause) = (printable_path(&path), why_no_answer(&program, None));
                self.notices.push(format!("Passed over {name}: {cause}"));
            }
            Err(error) if error.may_hide_a_program() || looks_like_one() => {
                self.notices.push(format!("Passed over {}", error.about(&path.to_string_lossy())));
            }
            _ => {}
        }
    }

    fn add(&mut self, path: &Path, input: PuzzleInput) {
        if !self.inputs.iter().any(|known| known.input.is_same_as(&input)) {
            self.inputs.push(PuzzleFile { path: path.to_owned(), input });
        }
    }

    fn add_challenge(&mut self, path: PathBuf, program: Program) {
        if !self.challenges.iter().any(|(_, known)| known.words() == program.words()) {
            self.challenges.push((path, program));
        }
    }

    /// `limit` is the one that stopped the search, and where.
    fn add_limits(&mut self, top: &Path, limit: Option<(String, PathBuf)>, large_files: usize) {
        let (top, more) = (printable_path(top), self.notices.len().saturating_sub(MOST_NAMED));
        if more > 0 {
            self.notices.truncate(MOST_NAMED);
            self.notices.push(format!("Passed over {more} more such files in {top}."));
        }
        // Most repositories have a large picture or two, so those matter only if all else fails.
        if large_files > 0 && self.inputs.is_empty() && self.challenges.is_empty() {
            self.notices.push(format!(
                "Files over the limit of {} MiB were not read, and {top} has {large_files}. Copy \
                 your input into a file of its own.",
                LARGEST_FILE >> 20
            ));
        }
        if let Some((limit, place)) = limit {
            let place = printable_path(&place);
            let notice = format!(
                "The search of {top} stopped at its limit of {limit}, at {place}. Choose a folder \
                 nearer to your inputs."
            );
            self.notices.insert(0, notice);
        }
    }
}

fn is_skipped(folder: &Path) -> bool {
    let name = folder.file_name().unwrap_or_default().to_string_lossy();
    let is_for_inputs = || INPUT_WORDS.iter().any(|word| name.to_lowercase().contains(word));
    name.starts_with('.') && !is_for_inputs() || SKIPPED_FOLDERS.contains(&&*name)
}
