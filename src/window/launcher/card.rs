//! What the launcher shows of each program. Making a card reads files, so it is done in the
//! background.

use std::path::{Path, PathBuf};

use crate::IS_BROWSER;
use crate::device::puzzle::Day;
use crate::program::Program;
use crate::program::bundled::{Bundled, Group};
use crate::runtime::open::LoadedFile;
use crate::runtime::records::StoredAnswers;
use crate::runtime::{
    FolderScan, LevelProgress, PuzzleProgress, Saves, Store, day_of, printable_path,
};
use crate::window::error_text::list_of_paths;

/// The days, with the one that is most worth playing first. A Synacor Challenge comes second.
const DAYS_BY_APPEAL: [u8; 12] = [13, 25, 11, 15, 21, 17, 7, 19, 23, 2, 5, 9];

#[derive(Clone, Debug, Default)]
pub(super) struct Card {
    /// A path or a bundled name.
    pub(super) target: PathBuf,
    /// `None` for the player's own programs.
    pub(super) group: Option<Group>,
    pub(super) day: Option<&'static Day>,
    pub(super) title: String,
    /// Empty for a bundled program. Its start is cut off if it does not fit.
    pub(super) subtitle: String,
    pub(super) about: String,
    /// The line under `about`.
    pub(super) detail: String,
    /// For each part or level, whether it is done.
    pub(super) stars: Vec<bool>,
    /// There is a game to continue.
    pub(super) is_in_progress: bool,
    /// The file is a saved game, and not a program.
    pub(super) is_save: bool,
}

/// The puzzle inputs and Synacor challenges found in a folder.
#[derive(Default)]
pub(super) struct PuzzleFolder {
    pub(super) path: PathBuf,
    pub(super) cards: Vec<Card>,
    /// What the scan skipped, and why.
    pub(super) notices: Vec<String>,
}

impl Card {
    /// Reads no files, so the card shows no progress.
    pub(super) fn of_bundled(program: &Bundled) -> Self {
        Self {
            target: program.name.into(),
            group: Some(program.group),
            title: program.title.into(),
            about: program.about.into(),
            detail: program.controls.into(),
            ..Self::default()
        }
    }

    pub(super) fn of_bundled_with_progress(program: &Bundled, store: &Store) -> Self {
        let card = Self::of_bundled(program);
        match program.load() {
            Ok(loaded) => card.with_progress(&loaded, store),
            Err(_) => card,
        }
    }

    fn with_progress(self, program: &Program, store: &Store) -> Self {
        Self {
            is_in_progress: Saves::of(store, program).is_in_progress(),
            stars: LevelProgress::of(program, || store.read().unwrap_or_default())
                .iter()
                .flat_map(LevelProgress::stars)
                .collect(),
            ..self
        }
    }

    /// Returns `None` if the file no longer exists.
    pub(super) fn of_recent(path: &Path, store: &Store, answers: &StoredAnswers) -> Option<Self> {
        if !store.files.is_file(path) {
            return None;
        }
        Some(match LoadedFile::load(&store.files, path, None) {
            Ok(LoadedFile::Program(program)) => {
                let day = day_of(&program);
                Self::of_program(path, &program, day, store, answers)
            }
            Ok(LoadedFile::Save(save, _)) => {
                let is_in_progress = Saves::of(store, &save.program).later_play_of(&save).is_some();
                let about = if is_in_progress {
                    "A saved game. You have played this game since."
                } else {
                    "A saved game."
                };
                Self { is_in_progress, is_save: true, ..Self::of_file(path, about) }
            }
            Err(_) => Self::of_file(path, "As this file now stands, it does not open."),
        })
    }

    fn of_file(path: &Path, about: &str) -> Self {
        Self {
            target: path.to_owned(),
            title: printable_path(path.file_name().map_or(path, Path::new)),
            subtitle: printable_path(path.parent().unwrap_or(path)),
            about: about.into(),
            detail: printable_path(path),
            ..Self::default()
        }
    }

    fn of_program(
        path: &Path,
        program: &Program,
        day: Option<&'static Day>,
        store: &Store,
        answers: &StoredAnswers,
    ) -> Self {
        let card = Self::of_file(path, "One of your own programs.").with_progress(program, store);
        let Some(day) = day else { return card };
        let puzzle = PuzzleProgress::of(day, program, answers);
        let about = match puzzle.present_part() {
            Some(part) => format!("Part {}: {}", part + 1, day.goals[part]),
            None => "Done. Open it to copy the answers.".into(),
        };
        let (title, subtitle) = (day.title.into(), printable_path(path));
        Self { day: Some(day), title, subtitle, about, stars: puzzle.stars().collect(), ..card }
    }
}

impl PuzzleFolder {
    pub(super) fn search(path: PathBuf, store: &Store) -> Self {
        let FolderScan { inputs, challenges, mut notices, left_out } =
            FolderScan::run(&store.files, &path);
        // On a desktop they stay in their folder.
        if IS_BROWSER && !left_out.is_empty() {
            notices.push(format!(
                "Puzzles on the shelf: {}. Left out, since they add none: {}. To run one of those, open it alone.",
                inputs.len() + challenges.len(),
                list_of_paths(&left_out)
            ));
        }
        let answers = store.read().unwrap_or_default();
        let card = |target: &Path, program, day| Card {
            subtitle: printable_path(target.strip_prefix(&path).unwrap_or(target)),
            ..Card::of_program(target, program, day, store, &answers)
        };
        let puzzles =
            inputs.iter().map(|it| card(&it.target(), &it.input.program, Some(it.input.day)));
        let challenges = challenges.iter().map(|(file, program)| Card {
            title: "Synacor Challenge".into(),
            about: "A text adventure, with eight codes to find.".into(),
            ..card(file, program, None)
        });
        let mut cards: Vec<Card> = puzzles.chain(challenges).collect();
        let rank = |day: &Day| DAYS_BY_APPEAL.iter().position(|&number| number == day.number);
        cards.sort_by_key(|card| card.day.map_or(Some(0), rank));
        Self { cards, path, notices }
    }
}
