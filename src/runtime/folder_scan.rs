//! Searches a folder and its subfolders for puzzle inputs and the Synacor Challenge.

use std::collections::{BTreeSet, VecDeque};
use std::path::{Path, PathBuf};

use super::game::why_no_answer;
use super::puzzle_input::{MAX_FILE_BYTES, PuzzleInput, name_with_position};
use super::storage::{EntryType, Files, printable_path};
use crate::device::puzzle::{is_synacor_challenge, looks_like_an_input};
use crate::program::{Program, decode_lossy, name_of, shown_path};

const MAX_ENTRIES: usize = 20_000;
const MAX_PROGRAMS: usize = 240;
/// Notices are capped, since an encrypted repository would cause hundreds.
const MAX_NOTICES: usize = 12;
/// Build tools fill these with thousands of files.
const SKIPPED_FOLDERS: [&str; 3] = ["target", "node_modules", "__pycache__"];
/// A hidden folder is skipped unless its name contains one of these.
const INPUT_WORDS: [&str; 3] = ["input", "aoc", "advent"];

pub(crate) struct PuzzleFile {
    pub(crate) path: PathBuf,
    pub(crate) input: PuzzleInput,
}

impl PuzzleFile {
    /// The path that opens this input, with its position if the file holds several.
    pub(crate) fn target(&self) -> PathBuf {
        self.input.start.map_or_else(|| self.path.clone(), |at| name_with_position(&self.path, at))
    }
}

/// The result of a breadth-first search. Of files with the same program, the shallowest is kept.
#[derive(Default)]
pub(crate) struct FolderScan {
    /// The puzzle inputs, in order of day.
    pub(crate) inputs: Vec<PuzzleFile>,
    pub(crate) challenges: Vec<(PathBuf, Program)>,
    /// A line for each limit that was reached, and each file that looks like an input but is none.
    pub(crate) notices: Vec<String>,
    /// The files that added nothing to any of those.
    pub(crate) left_out: Vec<PathBuf>,
}

impl FolderScan {
    pub(crate) fn run(files: &Files, root: &Path) -> Self {
        let (mut scan, mut left, mut limit) = (Self::default(), MAX_ENTRIES, None);
        let (mut visited, mut large_files) = (BTreeSet::new(), 0);
        let mut queue = VecDeque::from([root.to_owned()]);
        while let Some(path) = queue.pop_front() {
            if scan.inputs.len() + scan.challenges.len() >= MAX_PROGRAMS {
                limit = Some((format!("{MAX_PROGRAMS} programs"), path));
                break;
            }
            let Some(metadata) = files.metadata(&path) else { continue };
            let (found, file) = (scan.found(), path.clone());
            match metadata.entry_type {
                EntryType::Folder if path != root && is_skipped(&path) => {}
                // A folder is visited once, since symbolic links can form a cycle.
                EntryType::Folder if visited.insert(files.resolve(&path)) => {
                    let mut entries = files.list(&path);
                    if entries.len() > left {
                        limit.get_or_insert((format!("{MAX_ENTRIES} files and folders"), path));
                    }
                    entries.sort();
                    entries.truncate(left);
                    left -= entries.len();
                    queue.extend(entries);
                }
                EntryType::File if metadata.length > MAX_FILE_BYTES as u64 => large_files += 1,
                // Empty files are skipped: a pseudo-file has length 0, and reading it may block.
                EntryType::File if metadata.length > 0 && !Program::is_source(&path) => {
                    scan.scan_file(files, path)
                }
                _ => {}
            }
            if metadata.entry_type == EntryType::File && scan.found() == found {
                scan.left_out.push(file);
            }
        }
        scan.inputs.sort_by_key(|file| file.input.day.number);
        scan.add_limits(root, limit, large_files);
        scan
    }

    fn found(&self) -> usize {
        self.inputs.len() + self.challenges.len() + self.notices.len()
    }

    fn scan_file(&mut self, files: &Files, path: PathBuf) {
        let bytes = match files.read(&path) {
            Ok(bytes) => bytes,
            Err(error) => return self.notices.push(format!("Passed over {error}")),
        };
        let whole = Program::from_bytes_within(&name_of(&path), &bytes, None, MAX_FILE_BYTES);
        let inputs = PuzzleInput::all_in(&path, &bytes, &whole);
        let looks_like_one = || decode_lossy(&bytes).is_some_and(|text| looks_like_an_input(&text));
        match whole {
            _ if !inputs.is_empty() => self.add_inputs(&path, inputs),
            Ok(program) if is_synacor_challenge(&program.machine()) => {
                self.add_challenge(path, program);
            }
            Ok(program) if looks_like_one() => {
                let (name, cause) = (printable_path(&path), why_no_answer(&program, None));
                self.notices.push(format!("Passed over {name}: {cause}"));
            }
            Err(error) if error.may_hide_a_program() || looks_like_one() => {
                self.notices.push(format!("Passed over {}", error.about(&shown_path(&path))));
            }
            _ => {}
        }
    }

    fn add_inputs(&mut self, path: &Path, inputs: Vec<PuzzleInput>) {
        for input in inputs {
            if !self.inputs.iter().any(|known| known.input.is_same_as(&input)) {
                self.inputs.push(PuzzleFile { path: path.to_owned(), input });
            }
        }
    }

    fn add_challenge(&mut self, path: PathBuf, program: Program) {
        if !self.challenges.iter().any(|(_, known)| known.words() == program.words()) {
            self.challenges.push((path, program));
        }
    }

    /// `limit` describes the limit that stopped the search, and the path at which it did.
    fn add_limits(&mut self, root: &Path, limit: Option<(String, PathBuf)>, large_files: usize) {
        let root = Some(printable_path(root)).filter(|name| !name.is_empty());
        // Files that were picked together in a page are in no folder.
        let (root, more) = (
            root.unwrap_or("what you opened".into()),
            self.notices.len().saturating_sub(MAX_NOTICES),
        );
        if more > 0 {
            self.notices.truncate(MAX_NOTICES);
            self.notices.push(format!("Passed over {more} more such files in {root}."));
        }
        // Most repositories have large files, so they are reported only if nothing was found.
        if large_files > 0 && self.inputs.is_empty() && self.challenges.is_empty() {
            self.notices.push(format!(
                "Files over the limit of {} MiB were not read, and {root} has {large_files}. Copy \
                 your input into a file of its own.",
                MAX_FILE_BYTES >> 20
            ));
        }
        if let Some((limit, place)) = limit {
            let place = printable_path(&place);
            let notice = format!(
                "The search of {root} stopped at its limit of {limit}, at {place}. Choose a folder \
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
