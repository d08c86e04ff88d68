//! A file chooser drawn in the window, so that it needs no desktop toolkit.

use std::path::{Path, PathBuf};

use super::Overlay;
use super::list_view::ListView;
use crate::runtime::printable_path;
use crate::scene::paint::pen;
use crate::window::action::Action;
use crate::window::event::{Event, Key};
use crate::window::play::PlayScreen;
use crate::window::shell::Shell;
use crate::window::text_editor::TextEditor;
use crate::window::ui::{Button, TEXT, Ui, draw_text_end};

const MAX_ENTRIES: usize = 20_000;
const ROW: f32 = 25.0;

#[derive(Clone, Debug)]
struct FileEntry {
    label: String,
    path: PathBuf,
    kind: FileEntryKind,
}

/// The list is sorted in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum FileEntryKind {
    /// The folder that is listed, to be searched for puzzles.
    ThisFolder,
    Folder,
    File,
}

pub(in crate::window) struct FileChooser {
    /// The folders that have a shortcut button.
    shortcuts: Vec<(&'static str, PathBuf)>,
    folder: PathBuf,
    entries: Vec<FileEntry>,
    problem: Option<String>,
    /// Part of a name, or a whole path.
    filter: TextEditor,
    list: ListView,
}

impl FileChooser {
    pub(in crate::window) fn new(start: Option<PathBuf>) -> Self {
        let (here, home) =
            (std::env::current_dir().unwrap_or_default(), std::env::home_dir().unwrap_or_default());
        let mut shortcuts = vec![
            ("Downloads", home.join("Downloads")),
            ("Home", home),
            ("Start folder", here.clone()),
        ];
        shortcuts.retain(|(_, path)| path.is_absolute() && path.is_dir());
        let (filter, list) = (TextEditor::default(), ListView::default());
        let mut chooser = Self {
            shortcuts,
            folder: PathBuf::new(),
            entries: Vec::new(),
            problem: None,
            filter,
            list,
        };
        chooser.enter(start.unwrap_or(here));
        chooser
    }

    fn enter(&mut self, folder: PathBuf) {
        let listing = std::fs::read_dir(&folder);
        let other_drives = folder.parent().is_none().then(drives).into_iter().flatten();
        self.problem =
            listing.as_ref().err().map(|error| format!("Cannot list this folder: {error}"));
        let entry = |path: PathBuf| {
            let label = printable_path(Path::new(path.file_name()?));
            // Opening a pipe or a device could wait for ever.
            let kind = if path.is_dir() {
                FileEntryKind::Folder
            } else {
                path.is_file().then_some(FileEntryKind::File)?
            };
            Some(FileEntry { label, path, kind })
        };
        let paths = listing.into_iter().flatten().flatten().map(|entry| entry.path());
        self.entries = paths.take(MAX_ENTRIES).filter_map(entry).collect();
        self.entries.sort_by_cached_key(|entry| (entry.kind, entry.label.to_lowercase()));
        self.entries.splice(..0, other_drives.filter(|drive| drive.path != folder));
        (self.folder, self.filter, self.list) =
            (folder, TextEditor::default(), ListView::default());
    }

    /// Goes into the folder that the typed text begins with, and keeps the rest as the filter.
    fn follow_typed_path(&mut self) {
        let text = self.filter.text();
        let text = text.trim_start_matches([' ', '"', '\'']);
        let Some(last_separator) = text.rfind(std::path::is_separator) else { return };
        let (start, rest) = text.split_at(last_separator + 1);
        let from_home = Path::new(start).strip_prefix("~").ok().zip(std::env::home_dir());
        let folder =
            from_home.map_or_else(|| self.folder.join(start), |(within, home)| home.join(within));
        if let Some(folder) = dunce::canonicalize(folder).ok().filter(|folder| folder.is_dir()) {
            self.enter(folder);
            self.filter.set(rest);
        }
    }

    /// The entries that match the typed text. Hidden files match only once a dot is typed.
    fn matching(&self) -> Vec<FileEntry> {
        let text = self.filter.text();
        let (text, mut found) = (text.trim().trim_matches(['"', '\'']), Vec::new());
        if text.is_empty() && self.problem.is_none() {
            let label = "Put this folder's puzzles on the shelf".into();
            found.push(FileEntry {
                label,
                path: self.folder.clone(),
                kind: FileEntryKind::ThisFolder,
            });
        }
        if let Some(parent) = self.folder.parent().filter(|_| "..".starts_with(text)) {
            found.push(FileEntry {
                label: "..".into(),
                path: parent.into(),
                kind: FileEntryKind::Folder,
            });
        }
        let query = text.to_lowercase();
        let fits = |entry: &&FileEntry| {
            (text.starts_with('.') || !entry.label.starts_with('.'))
                && entry.label.to_lowercase().contains(&query)
        };
        found.extend(self.entries.iter().filter(fits).cloned());
        // The file may be missing from `entries`, whose length is limited.
        let named = self.folder.join(text);
        if found.is_empty() && named.is_file() {
            found.push(FileEntry {
                label: printable_path(Path::new(text)),
                path: named,
                kind: FileEntryKind::File,
            });
        }
        found.sort_by_key(|entry| entry.label != text);
        found
    }
}

/// Windows has no folder above its drives, so each root lists the others. They are not opened here,
/// since a sleeping or remote drive is slow.
fn drives() -> Vec<FileEntry> {
    let roots: Vec<String> = cfg_select! {
        windows => winsafe::GetLogicalDriveStrings().unwrap_or_default(),
        _ => Vec::new(),
    };
    let entry = |root: String| FileEntry {
        label: root.trim_end_matches('\\').to_owned(),
        path: root.into(),
        kind: FileEntryKind::Folder,
    };
    roots.into_iter().map(entry).collect()
}

impl Overlay for FileChooser {
    fn draw(&mut self, ui: &mut Ui, _play: Option<&PlayScreen>, _shell: &Shell) {
        let theme = ui.canvas.theme;
        let mut inside = ui.dialog("Open", theme.warm, 720.0, 560.0);
        let mut top = inside.cut_top(ui.canvas.target_size(26.0) + 12.0);
        for (index, (label, _)) in self.shortcuts.iter().enumerate().rev() {
            let button = Button::new(*label, "", Action::Choose(index));
            ui.button(top.cut_right(ui.button_width(&button)).pad(0.0, 6.0), &button, false);
            top.cut_right(6.0);
        }
        draw_text_end(&mut ui.canvas, &printable_path(&self.folder), top, pen(TEXT, theme.cool));
        let field = inside.cut_top(ui.canvas.target_size(32.0));
        ui.text_field(field, &self.filter, "Type part of a name, or a whole path");
        inside.cut_top(8.0);

        let entries = self.matching();
        let note =
            self.problem.as_deref().or(entries.is_empty().then_some("Nothing here matches."));
        ui.canvas.text(note.unwrap_or_default(), inside, pen(TEXT, theme.dim).centred());
        for (index, area) in self.list.rows(ui, inside, entries.len(), ROW) {
            let FileEntry { label, kind, .. } = &entries[index];
            let (label, note) = match kind {
                FileEntryKind::ThisFolder => (format!("★ {label}"), "with its subfolders"),
                FileEntryKind::Folder => {
                    (format!("{label}{}", std::path::MAIN_SEPARATOR), "folder")
                }
                FileEntryKind::File => (label.clone(), ""),
            };
            let item = Button::new(label, note, Action::Choose(self.shortcuts.len() + index));
            ui.item(area, &item, None, index == self.list.selected);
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
        match event.key() {
            Some(Key::Enter) => {
                return Some(Action::Choose(self.shortcuts.len() + self.list.selected));
            }
            Some(Key::Left) if self.filter.is_empty() => self.enter(self.folder.parent()?.into()),
            _ if self.list.handle(event, self.matching().len()) => {}
            _ if self.filter.handle(event) => {
                self.list = ListView::default();
                self.follow_typed_path();
            }
            _ => return None,
        }
        Some(Action::Nothing)
    }

    fn choose(
        &mut self,
        index: usize,
        _play: Option<&PlayScreen>,
        _shell: &Shell,
    ) -> Option<Action> {
        let (path, kind) = match index.checked_sub(self.shortcuts.len()) {
            Some(index) => {
                self.matching().into_iter().nth(index).map(|entry| (entry.path, entry.kind))?
            }
            None => (self.shortcuts[index].1.clone(), FileEntryKind::Folder),
        };
        match kind {
            FileEntryKind::ThisFolder => Some(Action::OpenFolder(path)),
            FileEntryKind::File => Some(Action::OpenFile(path)),
            FileEntryKind::Folder => {
                self.enter(dunce::canonicalize(&path).unwrap_or(path));
                None
            }
        }
    }
}
