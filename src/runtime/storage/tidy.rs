//! Removing autosaves. A named save, a game that is open and a file that does not open always stay.

use super::autosave_file::AutosaveFile;
use super::current_games::{KeptGame, current_among};
use super::saves::{Saves, Slot};
use crate::runtime::game::{AmountPlayed, Save};

impl Saves {
    /// Called when `save` has been stored in `file`, as it gets a file and as it is left.
    pub(super) fn tidy(&self, file: &AutosaveFile, save: &Save) {
        let games = self.games();
        // While the game is only owed, an older file may be all that the disk has of it.
        if games.iter().any(|game| game.info.branch == file.branch() && game.slot().is_some()) {
            self.remove_redundant(&games, file, save);
            self.keep_to_budget();
        }
    }

    /// Removes the games that `save` contains, and those that are neither begun nor the latest.
    fn remove_redundant(&self, games: &[KeptGame], file: &AutosaveFile, save: &Save) {
        for game in games.iter().skip(1).filter(|game| game.info.branch != file.branch()) {
            let is_contained = |slot: &Slot| {
                save.may_contain(&game.info)
                    && self.store.files.read_save(&slot.path).is_ok_and(|it| save.contains(&it))
            };
            let is_empty =
                game.info.played == AmountPlayed::default() && game.info.last_input.is_none();
            if self.removable_slot(game).is_some_and(|slot| is_empty || is_contained(slot)) {
                self.remove(game);
            }
        }
    }

    /// Removes the least played autosaves of any program until all fit. The current games that have
    /// been played go last.
    fn keep_to_budget(&self) {
        let programs = Self::of_all_programs(&self.store);
        let autosaves = programs.iter().flat_map(Self::list).filter(|slot| slot.name.is_none());
        let mut total: u64 = autosaves.map(|slot| slot.bytes).sum();
        if total <= self.store.autosave_budget {
            return;
        }
        let mut candidates = Vec::new();
        for saves in &programs {
            let games = saves.games();
            let is_current = |(index, game): (usize, &KeptGame)| {
                game.info.is_played() && current_among(&games, game.info.level) == Some(index)
            };
            let are_current: Vec<bool> = games.iter().enumerate().map(is_current).collect();
            // Of two that are played as much, the one that was played earlier goes first.
            candidates.extend(are_current.into_iter().zip(games).rev().map(|it| (it, saves)));
        }
        candidates.sort_by_key(|((is_current, game), _)| (*is_current, game.info.played));
        for ((_, game), saves) in candidates {
            if total > self.store.autosave_budget {
                total = total.saturating_sub(saves.remove(&game));
            }
        }
    }

    fn removable_slot<'a>(&self, game: &'a KeptGame) -> Option<&'a Slot> {
        game.slot().filter(|slot| slot.name.is_none() && !self.is_open(&game.info))
    }

    /// Returns the bytes that were freed. The file is checked again under the lock, since another window
    /// may have written it meanwhile.
    fn remove(&self, game: &KeptGame) -> u64 {
        let Ok(_lock) = self.store.lock_for_writing(&self.folder) else { return 0 };
        let is_as_it_was = |slot: &&Slot| {
            self.checksum(slot).is_some() && self.info(slot).is_ok_and(|info| info == game.info)
        };
        let slot = self.removable_slot(game).filter(is_as_it_was);
        slot.filter(|slot| self.delete(slot).is_ok()).map_or(0, |slot| slot.bytes)
    }
}
