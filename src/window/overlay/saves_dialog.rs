//! The dialog that lists a program's saves, with a field to name a new one.

use std::collections::HashMap;
use std::path::PathBuf;
use std::time::SystemTime;

use super::Overlay;
use super::list_view::ListView;
use super::save_row::{self, RowState, SavePreview};
use crate::IS_BROWSER;
use crate::runtime::{
    EngineCommand, FileCommand, FileError, HistoryCommand, Save, Saves, Slot, printable_path,
    slot_name,
};
use crate::scene::paint::{Rect, pen};
use crate::window::action::Action;
use crate::window::error_text::sentence;
use crate::window::event::{Event, Key};
use crate::window::play::PlayScreen;
use crate::window::shell::Shell;
use crate::window::task_queue::TaskQueue;
use crate::window::text_editor::TextEditor;
use crate::window::ui::{Button, SMALL_TEXT, Ui};

const ROW: f32 = 84.0;
/// In a narrower list a row's buttons are under its picture, and not beside it.
const MIN_WIDTH_FOR_LOW_ROWS: f32 = 560.0;
const BROWSER_WARNING: &str =
    "A browser may erase them, Safari after a week away. Export those that matter.";

/// One version of a file.
type PreviewKey = (PathBuf, SystemTime);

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
    /// The program's title, unless it is the one in play. Only that one can be saved here.
    other_program: Option<String>,
    slots: Vec<Slot>,
    /// Has an entry for each save that has come into view, which is `None` until it has been read.
    previews: HashMap<PreviewKey, Option<Option<SavePreview>>>,
    reader: TaskQueue<(PreviewKey, Option<SavePreview>)>,
    name: TextEditor,
    action: SaveAction,
    list: ListView,
    /// Why the latest name was refused, or the latest rename or delete failed.
    problem: Option<FileError>,
}

impl SavesDialog {
    pub(in crate::window) fn new(play: &PlayScreen, shell: &Shell) -> Self {
        // This brings the game's own row up to date. It would stop a job that is running.
        if play.view.progress.is_none() {
            shell.worker.send(EngineCommand::Flush);
        }
        Self::of(Saves::of(&shell.store, &play.view.program), None)
    }

    pub(super) fn of(saves: Saves, other_program: Option<String>) -> Self {
        let action = if other_program.is_some() { SaveAction::Load } else { SaveAction::Save };
        let (slots, previews, name, list, problem) = Default::default();
        let reader = TaskQueue::new();
        let mut dialog =
            Self { saves, other_program, slots, previews, reader, name, action, list, problem };
        dialog.reload();
        dialog
    }

    /// The selection stays with its save.
    fn reload(&mut self) {
        let selected = self.slots.get(self.list.selected).map(|slot| slot.path.clone());
        self.slots = self.saves.list();
        // Autosaves go last, since they are the newest and would push named saves out of view.
        self.slots.sort_by_key(|slot| slot.name.is_none());
        match self.slots.iter().position(|slot| Some(&slot.path) == selected.as_ref()) {
            Some(row) if self.action != SaveAction::Save => self.list.selected = row,
            _ if self.action == SaveAction::Save => self.list.selected = 0,
            _ => {
                self.list.selected = self.list.selected.min(self.slots.len().saturating_sub(1));
                self.return_to_list();
            }
        }
    }

    fn return_to_list(&mut self) {
        let only_saves = self.slots.is_empty() && self.other_program.is_none();
        self.action = if only_saves { SaveAction::Save } else { SaveAction::Load };
        (self.name, self.problem) = (TextEditor::default(), None);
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
        let (label, action) = match (self.action, &self.other_program) {
            (SaveAction::Rename, _) => ("Rename", SaveAction::Rename),
            (_, Some(title)) => {
                return ui.canvas.text(title, area, pen(15.0, ui.canvas.theme.text).bold());
            }
            _ if self.is_taken(&self.new_name()) => ("Replace", SaveAction::Save),
            _ => ("Save", SaveAction::Save),
        };
        let button = Button::new(
            label,
            if action == self.action { "Enter" } else { "" },
            action.for_row(self.list.selected),
        );
        let width = if ui.is_small() { 80.0 } else { 132.0 };
        ui.button(area.cut_right(width), &button, action == self.action);
        area.cut_right(8.0);
        ui.text_field(area, &self.name, &format!("{}, or type a name", self.free_name()));
    }

    fn draw_slot(&self, ui: &mut Ui, row: usize, area: Rect, play: Option<&PlayScreen>) {
        let slot = &self.slots[row];
        let is_selected = self.action != SaveAction::Save && row == self.list.selected;
        let is_changing =
            is_selected && matches!(self.action, SaveAction::Rename | SaveAction::Delete);
        let action = if is_changing { Action::Nothing } else { SaveAction::Load.for_row(row) };
        let hovered = ui.target(area, action);
        ui.highlight(area, is_selected, hovered);
        let button = |label, key, action: SaveAction| {
            Button::new(label, if is_selected { key } else { "" }, action.for_row(row))
        };
        let buttons = match self.action {
            // "Keep it" is where Delete was, so that a double click deletes nothing.
            SaveAction::Delete if is_selected => vec![
                button("Delete for good", "Enter", SaveAction::Delete),
                button("Keep it", "Esc", SaveAction::Cancel),
            ],
            SaveAction::Rename if is_selected => Vec::new(),
            _ => vec![
                button("Load", "", SaveAction::Load),
                button("Export", "F3", SaveAction::Export),
                button("Rename", "F2", SaveAction::Rename),
                button("Delete", "Del", SaveAction::Delete),
            ],
        };
        let preview = self.previews.get(&(slot.path.clone(), slot.modified));
        let preview = preview.and_then(Option::as_ref).map(Option::as_ref);
        let in_play = play.and_then(|play| play.view.autosave);
        let description = save_row::describe(slot, preview);
        ui.targets.label_last(&description);
        if is_selected {
            ui.summary.selection = description;
        }
        let mut inside = area.inset(6.0);
        let mut strip = { inside }.cut_bottom(ui.button_height());
        let is_stacked = area.w < MIN_WIDTH_FOR_LOW_ROWS;
        if is_stacked {
            inside.cut_bottom(strip.h + 2.0);
        }
        let state = RowState {
            is_selected,
            is_in_play: in_play.is_some()
                && preview.flatten().is_some_and(|it| it.checksum == in_play),
            buttons_width: if is_stacked { 0.0 } else { ui.buttons_width(&buttons) + 8.0 },
        };
        save_row::draw(&mut ui.canvas, inside, slot, preview, state);
        ui.button_row(&mut strip, &buttons, is_selected);
    }

    fn request_preview(&mut self, row: usize, shell: &Shell) {
        let key = (self.slots[row].path.clone(), self.slots[row].modified);
        self.previews.entry(key.clone()).or_insert_with(|| {
            let (files, saves) = (shell.store.files.clone(), self.saves.clone());
            let slot = self.slots[row].clone();
            self.reader.push(move || {
                let save = files.read_save(&slot.path).ok();
                (key, save.map(|save| SavePreview::of(&save, saves.checksum(&slot))))
            });
            None
        });
    }

    fn delete(&self, slot: &Slot, shell: &Shell) -> Result<(), FileError> {
        let checksum = self.saves.checksum(slot);
        self.saves.delete(slot)?;
        if let Some(checksum) = checksum {
            shell.send(FileCommand::Deleted(checksum));
        }
        // There may now be room for what is owed.
        shell.worker.send(EngineCommand::Flush);
        Ok(())
    }
}

impl Overlay for SavesDialog {
    fn draw(&mut self, ui: &mut Ui, play: Option<&PlayScreen>, shell: &Shell) {
        let theme = ui.canvas.theme;
        let height =
            if IS_BROWSER { 151.0 } else { 134.0 } + ROW * self.slots.len().clamp(1, 5) as f32;
        let all = Button::new("All programs", "F4", Action::SavesOfAllPrograms);
        let mut inside = ui.dialog_with("Saved games", theme.warm, 740.0, height, &[all]);
        let margin = if ui.is_small() { 2.0 } else { 6.0 };
        self.draw_name(
            ui,
            inside.cut_top(ui.canvas.target_size(32.0) + 2.0 * margin).pad(0.0, margin),
        );
        let (text, colour) = match &self.problem {
            Some(problem) => (sentence(&problem.to_string()), theme.bad),
            None if self.slots.is_empty() => (String::new(), theme.dim),
            None => {
                let bytes = self.slots.iter().map(|slot| slot.bytes).sum();
                let count = save_row::plural(self.slots.len() as u64, "save");
                let warning =
                    if IS_BROWSER { format!(". {BROWSER_WARNING}") } else { String::new() };
                (format!("{count}, {}{warning}", save_row::size(bytes)), theme.dim)
            }
        };
        let lines = ui.canvas.wrap(&text, inside.w, SMALL_TEXT).len().clamp(1, 3);
        let mut status = inside.cut_top(lines as f32 * ui.canvas.line_height(SMALL_TEXT) + 3.0);
        ui.canvas.paragraph(&text, &mut status, pen(SMALL_TEXT, colour));
        ui.announce(&text);
        if self.slots.is_empty() {
            let mut place = Rect::around(inside.centre(), inside.w, 40.0);
            ui.canvas.paragraph(
                save_row::nothing_found(shell),
                &mut place,
                pen(14.0, theme.dim).centred(),
            );
        }
        let height = match ui.is_small() {
            // The scroll bar takes some of the width.
            true if inside.w - 12.0 < MIN_WIDTH_FOR_LOW_ROWS => ROW + 40.0,
            true => ROW + 12.0,
            false => ROW,
        };
        for (row, area) in self.list.rows(ui, inside, self.slots.len(), height) {
            self.request_preview(row, shell);
            self.draw_slot(ui, row, area, play);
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
        let (row, can_save) = (self.list.selected, self.other_program.is_none());
        let in_list =
            if self.slots.is_empty() && can_save { SaveAction::Save } else { SaveAction::Load };
        match (event.key(), self.action) {
            (Some(Key::Enter), action) => return Some(action.for_row(row)),
            (Some(Key::F(4)), _) => return Some(Action::SavesOfAllPrograms),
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
            (Some(Key::Up), _) if row == 0 && can_save => self.action = SaveAction::Save,
            // Scrolling does not change what Enter does.
            (None, SaveAction::Save) if self.list.handle(event, self.slots.len()) => {}
            _ if self.list.handle(event, self.slots.len()) => self.action = in_list,
            _ if can_save && self.name.handle(event) => {
                (self.action, self.list.selected) = (SaveAction::Save, 0)
            }
            _ => return None,
        }
        self.problem = None;
        Some(Action::Nothing)
    }

    /// Rename and Delete are chosen twice: once to begin, and once to confirm.
    fn choose(&mut self, index: usize, _: Option<&PlayScreen>, shell: &Shell) -> Option<Action> {
        let (row, action) =
            (index / SaveAction::ALL.len(), SaveAction::ALL[index % SaveAction::ALL.len()]);
        let outcome = match (action, self.slots.get(row)) {
            (SaveAction::Save, _) => match slot_name(Some(self.new_name())) {
                Ok(name) => return Some(FileCommand::Save(Some(name)).into()),
                Err(reason) => Err(FileError::plain(reason)),
            },
            (SaveAction::Load, slot) if self.other_program.is_none() => {
                return Some(HistoryCommand::LoadFile(slot?.path.clone()).into());
            }
            (SaveAction::Load, slot) => return Some(Action::OpenFile(slot?.path.clone())),
            (SaveAction::Export, slot) => {
                export(slot?.clone(), shell);
                return None;
            }
            (SaveAction::Cancel, _) => {
                self.return_to_list();
                return None;
            }
            (_, slot) if (action, row) != (self.action, self.list.selected) => {
                let name = slot?.name.as_deref().filter(|_| action == SaveAction::Rename);
                self.name.set(name.unwrap_or_default());
                (self.action, self.list.selected, self.problem) = (action, row, None);
                return None;
            }
            (SaveAction::Rename, slot) => self.saves.rename(slot?, &self.new_name()),
            (SaveAction::Delete, slot) => self.delete(slot?, shell),
        };
        self.problem = outcome.err();
        if self.problem.is_none() {
            let name = Some(self.new_name()).filter(|_| action == SaveAction::Rename);
            self.reload();
            self.return_to_list();
            let renamed = self.slots.iter().position(|slot| name.is_some() && slot.name == name);
            self.list.selected = renamed.unwrap_or(self.list.selected);
        }
        None
    }

    fn update(&mut self) {
        let finished = self.reader.take_results().into_iter();
        self.previews.extend(finished.map(|(key, preview)| (key, Some(preview))));
    }

    fn on_flush(&mut self) {
        self.reload();
    }
}

/// Copies a save to the exports folder, or downloads it in a browser.
fn export(slot: Slot, shell: &Shell) {
    shell.write(move |store| {
        let bytes = store.files.read(&slot.path)?;
        let save = Save::decode(&bytes).ok();
        let name = slot.name.or(save.as_ref().map(save_row::position)).unwrap_or_default();
        let program = save.as_ref().map_or("unreadable", |save| save.program.name());
        let copy = store.export_save(program, &name, &bytes)?;
        Ok(Some(format!("Exported the save as {}", printable_path(&copy))))
    });
}
