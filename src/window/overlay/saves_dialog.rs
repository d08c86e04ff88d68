//! The dialog that lists a program's saves, with a field to name a new one.

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use super::Overlay;
use super::list_view::ListView;
use crate::runtime::{
    FileCommand, FileError, FileKind, HistoryCommand, Save, Saves, Slot, printable_path,
};
use crate::scene::paint::{Rect, Sprite, pen};
use crate::scene::{self, Gauge};
use crate::window::action::Action;
use crate::window::error_text::sentence;
use crate::window::event::{Event, Key};
use crate::window::play::PlayScreen;
use crate::window::shell::Shell;
use crate::window::task_queue::TaskQueue;
use crate::window::text_editor::TextEditor;
use crate::window::thumbnail;
use crate::window::ui::{Button, SMALL_TEXT, Ui};

const ROW: f32 = 84.0;

/// A save's thumbnail and summary.
type SavePreview = Result<(Arc<Sprite>, String), FileError>;

/// What Enter or a button would do.
#[derive(Clone, Copy, PartialEq, Eq)]
enum SaveAction {
    Save,
    /// This and the variants below act on the selected save.
    Load,
    Export,
    Rename,
    Delete,
    /// Cancels a rename or a delete.
    Cancel,
}

impl SaveAction {
    const ALL: [Self; 6] =
        [Self::Save, Self::Load, Self::Export, Self::Rename, Self::Delete, Self::Cancel];

    fn for_row(self, row: usize) -> Action {
        Action::Choose(row * Self::ALL.len() + self as usize)
    }
}

pub(in crate::window) struct SavesDialog {
    saves: Saves,
    slots: Vec<Slot>,
    previews: HashMap<PathBuf, SavePreview>,
    reader: TaskQueue<(PathBuf, SavePreview)>,
    name: TextEditor,
    action: SaveAction,
    list: ListView,
    /// Why the latest rename or delete failed.
    problem: Option<FileError>,
}

impl SavesDialog {
    pub(in crate::window) fn new(play: &PlayScreen, shell: &Shell) -> Self {
        let (saves, (slots, previews, name, list, problem)) =
            (Saves::of(&shell.store, &play.view.program), Default::default());
        let mut dialog = Self {
            saves,
            slots,
            previews,
            reader: TaskQueue::new(),
            name,
            action: SaveAction::Save,
            list,
            problem,
        };
        dialog.reload(shell);
        dialog
    }

    fn reload(&mut self, shell: &Shell) {
        self.slots = self.saves.list();
        // Autosaves go last, since they are the newest and would push named saves out of view.
        self.slots.sort_by_key(|slot| slot.name.is_none());
        self.list.selected = self.list.selected.min(self.slots.len().saturating_sub(1));
        for slot in self.slots.iter().filter(|slot| !self.previews.contains_key(&slot.path)) {
            let (files, path) = (shell.store.files.clone(), slot.path.clone());
            let preview = |save: Save| (thumbnail::of(save.device()), summary(&save));
            self.reader.push(move || (path.clone(), files.read_save(&path).map(preview)));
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
        let (label, action) = match self.action {
            SaveAction::Rename => ("Rename", SaveAction::Rename),
            _ if self.is_taken(&self.new_name()) => ("Replace", SaveAction::Save),
            _ => ("Save", SaveAction::Save),
        };
        let button = Button::new(
            label,
            if action == self.action { "Enter" } else { "" },
            action.for_row(self.list.selected),
        );
        ui.button(area.cut_right(132.0), &button, action == self.action);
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
        let selected = self.action != SaveAction::Save && row == self.list.selected;
        let is_changing =
            selected && matches!(self.action, SaveAction::Rename | SaveAction::Delete);
        let hovered = ui.target(
            area,
            if is_changing { Action::Nothing } else { SaveAction::Load.for_row(row) },
        );
        ui.highlight(area, selected, hovered);
        let mut inside = area.inset(6.0);
        let picture = preview.and_then(|preview| preview.as_ref().ok()).map(|(picture, _)| picture);
        thumbnail::draw(
            &mut ui.canvas,
            inside.cut_left(inside.h * thumbnail::ASPECT_RATIO),
            picture,
        );
        inside = inside.pad(12.0, 0.0);
        let mut top = inside.cut_top(38.0);
        let button = |label, key, action: SaveAction| {
            Button::new(label, if selected { key } else { "" }, action.for_row(row))
        };
        match self.action {
            // "Keep it" is where Delete was, so that a double click deletes nothing.
            SaveAction::Delete if selected => ui.buttons(
                &mut top,
                &[
                    button("Delete for good", "Enter", SaveAction::Delete),
                    button("Keep it", "Esc", SaveAction::Cancel),
                ],
            ),
            SaveAction::Rename if selected => {}
            _ if selected || hovered => ui.buttons(
                &mut top,
                &[
                    button("Load", "", SaveAction::Load),
                    button("Export", "F3", SaveAction::Export),
                    button("Rename", "F2", SaveAction::Rename),
                    button("Delete", "Del", SaveAction::Delete),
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

impl Overlay for SavesDialog {
    fn draw(&mut self, ui: &mut Ui, _play: Option<&PlayScreen>, _shell: &Shell) {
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

    fn has_text_field(&self) -> bool {
        true
    }

    fn handle(
        &mut self,
        event: &Event,
        _play: Option<&PlayScreen>,
        _shell: &Shell,
    ) -> Option<Action> {
        let (row, in_list) = (
            self.list.selected,
            if self.slots.is_empty() { SaveAction::Save } else { SaveAction::Load },
        );
        match (event.key(), self.action) {
            (Some(Key::Enter), action) => return Some(action.for_row(row)),
            (Some(Key::F(3)), SaveAction::Load) => return Some(SaveAction::Export.for_row(row)),
            (Some(Key::F(2)), SaveAction::Load) => return Some(SaveAction::Rename.for_row(row)),
            (Some(Key::Delete | Key::Backspace), SaveAction::Load) => {
                return Some(SaveAction::Delete.for_row(row));
            }
            (Some(Key::Escape), SaveAction::Rename | SaveAction::Delete) => {
                return Some(SaveAction::Cancel.for_row(row));
            }
            (Some(Key::F(2 | 3)), _) | (Some(Key::Delete | Key::Backspace), SaveAction::Delete) => {
            }
            (_, SaveAction::Rename) => self.name.handle(event).then_some(())?,
            (Some(Key::Down), SaveAction::Save) => self.action = in_list,
            (Some(Key::Up), _) if row == 0 => self.action = SaveAction::Save,
            // Scrolling with a name typed does not change what Enter does.
            (None, SaveAction::Save)
                if !self.name.is_empty() && self.list.handle(event, self.slots.len()) => {}
            _ if self.list.handle(event, self.slots.len()) => self.action = in_list,
            _ if self.name.handle(event) => {
                (self.action, self.list.selected) = (SaveAction::Save, 0)
            }
            _ => return None,
        }
        self.problem = None;
        Some(Action::Nothing)
    }

    /// Rename and Delete are chosen twice: once to begin, and once to confirm.
    fn choose(&mut self, index: usize, play: Option<&PlayScreen>, shell: &Shell) -> Option<Action> {
        let (row, action) =
            (index / SaveAction::ALL.len(), SaveAction::ALL[index % SaveAction::ALL.len()]);
        let outcome = match (action, self.slots.get(row)) {
            (SaveAction::Save, _) => return Some(FileCommand::Save(Some(self.new_name())).into()),
            (SaveAction::Load, slot) => {
                return Some(HistoryCommand::LoadFile(slot?.path.clone()).into());
            }
            (SaveAction::Export, slot) => {
                export(slot?.path.clone(), play?.view.program.name().to_owned(), shell);
                return None;
            }
            (SaveAction::Cancel, _) => {
                (self.action, self.name, self.problem) =
                    (SaveAction::Load, TextEditor::default(), None);
                return None;
            }
            (_, slot) if (action, row) != (self.action, self.list.selected) => {
                self.name.set(
                    slot?
                        .name
                        .as_deref()
                        .filter(|_| action == SaveAction::Rename)
                        .unwrap_or_default(),
                );
                (self.action, self.list.selected) = (action, row);
                return None;
            }
            (SaveAction::Rename, slot) => self.saves.rename(slot?, &self.new_name()),
            (SaveAction::Delete, slot) => self.saves.delete(slot?),
        };
        self.problem = outcome.err();
        if self.problem.is_none() {
            self.previews.remove(&self.slots[row].path);
            self.reload(shell);
            (self.action, self.name) = (
                if self.slots.is_empty() { SaveAction::Save } else { SaveAction::Load },
                TextEditor::default(),
            );
        }
        None
    }

    fn update(&mut self) {
        self.previews.extend(self.reader.take_results());
    }
}

/// Copies a save to the exports folder, or downloads it in a browser.
fn export(path: PathBuf, program: String, shell: &Shell) {
    shell.write(move |store| {
        let copy = store.export(&program, "sav", FileKind::Save, &store.files.read(&path)?)?;
        Ok(Some(format!("Copied the save to {}", printable_path(&copy))))
    });
}

/// One line with the save's level, place, turn or tick, and readouts.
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
