//! Which game opening a program, or one of its levels, continues.

use serde::{Deserialize, Serialize};

use super::autosave_file::AutosaveFile;
use super::file_error::FileError;
use super::owed_writes::SaveTarget;
use super::records::Record;
use super::saves::{Saves, Slot};
use crate::runtime::game::{Save, SaveInfo};

/// The earlier ones are for when the latest is deleted.
const MAX_GAMES_PER_LEVEL: usize = 16;

/// The order in which one program's games were last played. No clock has a part in it.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct CurrentGames {
    /// The latest first.
    games: Vec<CurrentGame>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
struct CurrentGame {
    /// See [`SaveInfo::branch`].
    branch: u64,
    level: Option<u32>,
}

impl Record for CurrentGames {
    const FILE: &str = "current.json";
    const HOLDS_PLAY: bool = false;
}

impl CurrentGames {
    fn position(&self, branch: Option<u64>) -> Option<usize> {
        self.games.iter().position(|game| Some(game.branch) == branch)
    }

    /// Puts `game` just before the branch `before`, or else first.
    fn insert(&mut self, game: CurrentGame, before: Option<u64>) {
        self.games.retain(|other| other.branch != game.branch);
        self.games.insert(self.position(before).unwrap_or(0), game);
        let mut of_level = 0;
        self.games.retain(|other| {
            of_level += usize::from(other.level == game.level);
            other.level != game.level || of_level <= MAX_GAMES_PER_LEVEL
        });
    }
}

/// A game that can be continued.
pub(crate) struct KeptGame {
    pub(crate) info: SaveInfo,
    pub(super) place: KeptIn,
}

pub(super) enum KeptIn {
    File(Slot),
    /// Its latest write has failed.
    Memory(AutosaveFile, Box<Save>),
}

impl KeptGame {
    pub(crate) fn slot(&self) -> Option<&Slot> {
        if let KeptIn::File(slot) = &self.place { Some(slot) } else { None }
    }
}

/// The game to continue, if there is one, and an error for each autosave that does not open and may be
/// a later one.
pub(crate) type Continued = (Option<(AutosaveFile, Save)>, Vec<FileError>);

impl Saves {
    /// The autosaves, and the named saves that have been a current game, the last played first. Those
    /// that the record does not list, such as an earlier release's, follow with the newest first.
    pub(crate) fn games(&self) -> Vec<KeptGame> {
        let order = self.order();
        let owed = self.store.owed.saves_in(&self.folder).into_iter().filter_map(|owed| {
            let SaveTarget::Autosave(file) = owed.target else { return None };
            let info = SaveInfo { branch: file.branch(), ..owed.save.info() };
            Some(KeptGame { info, place: KeptIn::Memory(file, owed.save.into()) })
        });
        let mut games: Vec<_> = owed.collect();
        let owed_count = games.len();
        for slot in self.list() {
            let Ok(info) = self.info(&slot) else { continue };
            let is_outdated = games[..owed_count].iter().any(|it| it.info.branch == info.branch);
            if !is_outdated && (slot.name.is_none() || order.position(info.branch).is_some()) {
                games.push(KeptGame { info, place: KeptIn::File(slot) });
            }
        }
        games.sort_by_key(|game| order.position(game.info.branch).unwrap_or(usize::MAX));
        games
    }

    /// The current game of a level, or with `None`, of the program.
    pub(crate) fn current_game(&self, level: Option<u32>) -> Continued {
        let (mut games, mut errors) = (self.games(), Vec::new());
        let listed = self.order().games;
        let is_latest_missing =
            listed.first().map(|it| it.branch) != games.first().and_then(|it| it.info.branch);
        if is_latest_missing {
            let autosaves = self.list().into_iter().filter(|slot| slot.name.is_none());
            errors.extend(autosaves.filter_map(|slot| self.info(&slot).err()));
        }
        while let Some(index) = current_among(&games, level) {
            match self.open_game(games.remove(index)) {
                Ok(found) => {
                    return (Some(found).filter(|(_, save)| save.is_worth_continuing()), errors);
                }
                Err(error) => errors.push(error),
            }
        }
        (None, errors)
    }

    pub(crate) fn game_of_branch(&self, branch: u64) -> Option<(AutosaveFile, Save)> {
        self.open_game(self.games().into_iter().find(|game| game.info.branch == Some(branch))?).ok()
    }

    /// Whether opening the program would continue a game that has begun.
    pub(crate) fn is_in_progress(&self) -> bool {
        let (found, _) = self.current_game(None);
        found.is_some_and(|(_, save)| save.amount_played() != Default::default())
    }

    /// The game that the player has played on from `save`, which lies outside the data folder.
    pub(crate) fn later_play_of(&self, save: &Save) -> Option<(AutosaveFile, Save)> {
        let latest = self.games().into_iter().find(|game| game.info.game == save.id)?;
        self.open_game(latest).ok().filter(|(_, later)| !save.contains(later))
    }

    /// Whether an unfinished game of the same level has far more play in it than `save`.
    pub(crate) fn has_far_longer_game(&self, save: &Save) -> bool {
        let own = save.info();
        self.games().iter().any(|KeptGame { info, .. }| {
            (info.level, info.is_over) == (own.level, false)
                && info.played.actions >= 2 * own.played.actions + 10
        })
    }

    pub(super) fn open_game(&self, game: KeptGame) -> Result<(AutosaveFile, Save), FileError> {
        match game.place {
            KeptIn::File(slot) => self.open(&slot.path),
            KeptIn::Memory(file, save) => Ok((file, *save)),
        }
    }

    /// Records that a branch is the last played, or with `before`, that it was played just after that
    /// one. A failure stays owed.
    pub(super) fn record_play(&self, branch: u64, level: Option<u32>, before: Option<u64>) {
        if self.order().position(Some(branch)) != Some(0) {
            let game = CurrentGame { branch, level };
            let insert = move |games: &mut CurrentGames| games.insert(game, before);
            _ = self.store.update_in(&self.folder, insert);
        }
    }

    /// A record that does not open is reported when it is next written.
    fn order(&self) -> CurrentGames {
        self.store.read_in(&self.folder).unwrap_or_default()
    }
}

/// The index of the current game. One that nobody has played takes no place from one that is played
/// and unfinished, nor from any played game of its own level.
pub(super) fn current_among(games: &[KeptGame], level: Option<u32>) -> Option<usize> {
    let infos = || games.iter().map(|game| &game.info).enumerate();
    let latest = infos().find(|(_, info)| info.is_played()).filter(|(_, info)| !info.is_over);
    let (index, latest) = latest.or_else(|| infos().next())?;
    let Some(level) = level.or(latest.level) else { return Some(index) };
    let mut of_level = infos().filter(|(_, info)| info.level == Some(level));
    let played = of_level.clone().find(|(_, info)| info.is_played());
    Some(played.or_else(|| of_level.next())?.0)
}
