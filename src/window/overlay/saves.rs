//! A program's saves, each with a picture, a place and a time, and a line to name one.

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use super::Overlay;
use super::list::List;
use crate::runtime::{
    FileCommand, FileError, FileKind, HistoryCommand, Save, Saves, Slot, printable_path,
};
use crate::scene::paint::{Rect, Sprite, pen};
use crate::scene::{self, Gauge};
use crate::window::action::Action;
use crate::window::background::Background;
use crate::window::cover;
use crate::window::editor::Editor;
use crate::window::event::{Event, Key};
use crate::window::message::sentence;
use crate::window::play::Play;
use crate::window::shell::Shell;
use crate::window::ui::{Button, SMALL_TEXT, Ui};

const ROW: f32 = 84.0;

/// A save's picture, and a line about it.
type Preview = Result<(Arc<Sprite>, String), FileError>;

/// What Enter or a button would do.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Aim {
    Save,
    /// This and those below are for the selected save.
    Load,
    Export,
    Rename,
    Delete,
    /// Thinks better of renaming or deleting it.
    Keep,
}

impl Aim {
    const ALL: [Self; 6] =
        [Self::Save, Self::Load, Self::Export, Self::Rename, Self::Delete, Self::Keep];

    fn on(self, row: usize) -> Action {
        Action::Choose(row * Self::ALL.len() + self as usize)
    }
}

pub(in crate::window) struct SavedGames {
    saves: Saves,
    slots: Vec<Slot>,
    previews: HashMap<PathBuf, Preview>,
    reader: Background<(PathBuf, Preview)>,
    name: Editor,
    aim: Aim,
    list: List,
    /// Why the latest renaming or deleting failed.
    problem: Option<FileError>,
}

impl SavedGames {
    pub(in crate::window) fn new(play: &Play, shell: &Shell) -> Self {
        let (saves, (slots, previews, name, list, problem)) =
            (Saves::of(&shell.store, &play.view.program), Default::default());
        let mut dialog = Self {
            saves,
            slots,
            previews,
            reader: Background::new(),
            name,
            aim: Aim::Save,
            list,
            problem,
        };
        dialog.list_again(shell);
        dialog
    }

    fn list_again(&mut self, shell: &Shell) {
        self.slots = self.saves.list();
        // Autosaves are newer than anything, and would push the player's own out of view.
        self.slots.sort_by_key(|slot| slot.name.is_none());
        self.list.selected = self.list.selected.min(self.slots.len().saturating_sub(1));
        for slot in self.slots.iter().filter(|slot| !self.previews.contains_key(&slot.path)) {
            let (files, path) = (shell.store.files.clone(), slot.path.clone());
            let preview = |save: Save| (cover::of(save.device()), summary(&save));
            self.reader.start(move || (path.clone(), files.read_save(&path).map(preview)));
        }
    }

    fn is_taken(&self, name: &str) -> bool {
        self.slots.iter().any(|slot| slot.name.as_deref() == Some(name))
    }

    /// The name used if none is typed.
    fn free_name(&self) -> String {
        (1..)
            .map(|number| format!("Save {number}"))
            .find(|name| !self.is_taken(name))
            .unwrap_or_default()
    }

    fn new_name(&self) -> String {
        Some(self.name.text().trim().to_owned())
            .filter(|name| !name.is_empty())
            .unwrap_or_else(|| self.free_name())
    }

    fn draw_name(&self, ui: &mut Ui, mut area: Rect) {
        let (label, aim) = match self.aim {
            Aim::Rename => ("Rename", Aim::Rename),
            _ if self.is_taken(&self.new_name()) => ("Replace", Aim::Save),
            _ => ("Save", Aim::Save),
        };
        let button = Button::new(
            label,
            if aim == self.aim { "Enter" } else { "" },
            aim.on(self.list.selected),
        );
        ui.button(area.cut_right(132.0), &button, aim == self.aim);
        area.cut_right(8.0);
        self.name.draw_field(
            &mut ui.canvas,
            area,
            &format!("{}, or type a name", self.free_name()),
        );
    }

    fn draw_slot(&self, ui: &mut Ui, row: usize, area: Rect) {
        let (theme, slot) = (ui.canvas.theme, &self.slots[row]);
        let preview = self.previews.get(&slot.path);
        let selected = self.aim != Aim::Save && row == self.list.selected;
        let is_changing = selected && matches!(self.aim, Aim::Rename | Aim::Delete);
        let hovered =
            ui.target(area, if is_changing { Action::Nothing } else { Aim::Load.on(row) });
        ui.highlight(area, selected, hovered);
        let mut inside = area.inset(6.0);
        let picture = preview.and_then(|preview| preview.as_ref().ok()).map(|(picture, _)| picture);
        cover::draw(&mut ui.canvas, inside.cut_left(inside.h * cover::SHAPE), picture);
        inside = inside.pad(12.0, 0.0);
        let mut top = inside.cut_top(38.0);
        let button =
            |label, key, aim: Aim| Button::new(label, if selected { key } else { "" }, aim.on(row));
        match self.aim {
            // The second stands where Delete stood, so that a double click deletes nothing.
            Aim::Delete if selected => ui.buttons(
                &mut top,
                &[
                    button("Delete for good", "Enter", Aim::Delete),
                    button("Keep it", "Esc", Aim::Keep),
                ],
            ),
            Aim::Rename if selected => {}
            _ if selected || hovered => ui.buttons(
                &mut top,
                &[
                    button("Load", "", Aim::Load),
                    button("Export", "F3", Aim::Export),
                    button("Rename", "F2", Aim::Rename),
                    button("Delete", "Del", Aim::Delete),
                ],
            ),
            _ => {}
        }
        let name = slot.name.as_deref().unwrap_or("Autosave");
        ui.canvas.text(
            name,
            top.cut_top(22.0),
            pen(15.0, if selected { theme.warm } else { theme.text }).bold(),
        );
        ui.canvas.text(&ago(slot.age), top, pen(SMALL_TEXT, theme.dim));
        let (text, colour) = match preview {
            Some(Ok((_, summary))) => (&**summary, theme.cool),
            Some(Err(_)) => ("Damaged, or from a newer Intcade", theme.bad),
            None => return,
        };
        ui.canvas.paragraph(text, &mut inside, pen(SMALL_TEXT, colour));
    }
}

impl Overlay for SavedGames {
    fn draw(&mut self, ui: &mut Ui, _play: Option<&Play>, _shell: &Shell) {
        let theme = ui.canvas.theme;
        let height = 140.0 + ROW * self.slots.len().clamp(1, 5) as f32;
        let mut inside = ui.dialog("Saved games", theme.warm, 720.0, height);
        self.draw_name(ui, inside.cut_top(44.0).pad(0.0, 6.0));
        let problem = self.problem.as_ref().map(|problem| sentence(&problem.to_string()));
        ui.canvas.text(
            &problem.unwrap_or_default(),
            inside.cut_top(18.0),
            pen(SMALL_TEXT, theme.bad),
        );
        if self.slots.is_empty() {
            ui.canvas.text(
                "This program has no saves yet.",
                inside,
                pen(14.0, theme.dim).centred(),
            );
        }
        for (row, area) in self.list.rows(ui, inside, self.slots.len(), ROW) {
            self.draw_slot(ui, row, area);
        }
    }

    fn has_field(&self) -> bool {
        true
    }

    fn handle(&mut self, event: &Event, _play: Option<&Play>, _shell: &Shell) -> Option<Action> {
        let (row, in_list) =
            (self.list.selected, if self.slots.is_empty() { Aim::Save } else { Aim::Load });
        match (event.key(), self.aim) {
            (Some(Key::Enter), aim) => return Some(aim.on(row)),
            (Some(Key::F(3)), Aim::Load) => return Some(Aim::Export.on(row)),
            (Some(Key::F(2)), Aim::Load) => return Some(Aim::Rename.on(row)),
            (Some(Key::Delete | Key::Backspace), Aim::Load) => return Some(Aim::Delete.on(row)),
            (Some(Key::Escape), Aim::Rename | Aim::Delete) => return Some(Aim::Keep.on(row)),
            (Some(Key::F(2 | 3)), _) | (Some(Key::Delete | Key::Backspace), Aim::Delete) => {}
            (_, Aim::Rename) => self.name.handle(event).then_some(())?,
            (Some(Key::Down), Aim::Save) => self.aim = in_list,
            (Some(Key::Up), _) if row == 0 => self.aim = Aim::Save,
            // Whoever scrolls with a name typed still means to save.
            (None, Aim::Save)
                if !self.name.is_empty() && self.list.handle(event, self.slots.len()) => {}
            _ if self.list.handle(event, self.slots.len()) => self.aim = in_list,
            _ if self.name.handle(event) => (self.aim, self.list.selected) = (Aim::Save, 0),
            _ => return None,
        }
        self.problem = None;
        Some(Action::Nothing)
    }

    /// Renaming and deleting are chosen twice: once to begin, and once to do it.
    fn choose(&mut self, index: usize, play: Option<&Play>, shell: &Shell) -> Option<Action> {
        let (row, aim) = (index / Aim::ALL.len(), Aim::ALL[index % Aim::ALL.len()]);
        let outcome = match (aim, self.slots.get(row)) {
            (Aim::Save, _) => return Some(FileCommand::Save(Some(self.new_name())).into()),
            (Aim::Load, slot) => return Some(HistoryCommand::LoadFile(slot?.path.clone()).into()),
            (Aim::Export, slot) => {
                export(slot?.path.clone(), play?.view.program.name().to_owned(), shell);
                return None;
            }
            (Aim::Keep, _) => {
                (self.aim, self.name, self.problem) = (Aim::Load, Editor::default(), None);
                return None;
            }
            (_, slot) if (aim, row) != (self.aim, self.list.selected) => {
                self.name
                    .set(slot?.name.as_deref().filter(|_| aim == Aim::Rename).unwrap_or_default());
                (self.aim, self.list.selected) = (aim, row);
                return None;
            }
            (Aim::Rename, slot) => self.saves.rename(slot?, &self.new_name()),
            (Aim::Delete, slot) => self.saves.delete(slot?),
        };
        self.problem = outcome.err();
        if self.problem.is_none() {
            self.previews.remove(&self.slots[row].path);
            self.list_again(shell);
            (self.aim, self.name) =
                (if self.slots.is_empty() { Aim::Save } else { Aim::Load }, Editor::default());
        }
        None
    }

    fn update(&mut self) {
        self.previews.extend(self.reader.finished());
    }
}

/// Copies a save to where the player can take it to another computer, or out of a browser.
fn export(path: PathBuf, program: String, shell: &Shell) {
    shell.write(move |store| {
        let copy = store.export(&program, "sav", FileKind::Save, &store.files.read(&path)?)?;
        Ok(Some(format!("Copied the save to {}", printable_path(&copy))))
    });
}

/// Where the player was, how far into the game, and its readouts.
fn summary(save: &Save) -> String {
    let known = |Gauge { label, value }| Some(format!("{label}: {}", value?));
    // Some readouts are filled in only for a view.
    let device = &save.device().view(&save.current.rack, &save.knowledge);
    let played = save.amount_played();
    let gauges = scene::of(device).gauges().into_iter().filter_map(known);
    let how_far = if device.transcript().is_some() {
        format!("Turn {}", played.turns)
    } else {
        format!("Tick {}", played.ticks)
    };
    let level = save.setup.level.map(|level| format!("Level {level}"));
    level
        .into_iter()
        .chain(device.situation().place)
        .chain([how_far])
        .chain(gauges)
        .collect::<Vec<_>>()
        .join("   ")
}

fn ago(age: Duration) -> String {
    let units = [("day", 86_400), ("hour", 3600), ("minute", 60)];
    match units
        .into_iter()
        .map(|(unit, seconds)| (age.as_secs() / seconds, unit))
        .find(|&(count, _)| count > 0)
    {
        Some((1, unit)) => format!("1 {unit} ago"),
        Some((count, unit)) => format!("{count} {unit}s ago"),
        None => "Just now".to_owned(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_summary_has_the_readouts_that_the_game_had() {
        let bytes =
            std::fs::read(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/saves/v1-numbers.sav"));
        let save = Save::decode(&bytes.unwrap()).unwrap();
        let cell0 = save.current.rack.machine().read(0);
        assert_ne!(cell0, 0.into());
        assert!(summary(&save).ends_with(&format!("Cell 0: {cell0}")), "{}", summary(&save));
    }
}
