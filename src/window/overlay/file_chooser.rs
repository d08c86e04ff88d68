//! Choosing a file or a folder inside the window, which needs nothing from the desktop.

use std::path::{Path, PathBuf};

use super::Overlay;
use super::list::List;
use crate::runtime::printable_path;
use crate::scene::paint::pen;
use crate::window::action::Action;
use crate::window::editor::Editor;
use crate::window::event::{Event, Key};
use crate::window::play::Play;
use crate::window::shell::Shell;
use crate::window::ui::{Button, TEXT, Ui, draw_tail};

const MOST_ENTRIES: usize = 20_000;
const ROW: f32 = 25.0;

#[derive(Clone, Debug)]
struct Entry {
    label: String,
    path: PathBuf,
    kind: Kind,
}

/// In the order of the list.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Kind {
    /// The folder that is listed, to be searched for puzzles.
    ThisFolder,
    Folder,
    File,
}

pub(in crate::window) struct FileChooser {
    /// Folders worth a button.
    places: Vec<(&'static str, PathBuf)>,
    folder: PathBuf,
    entries: Vec<Entry>,
    problem: Option<String>,
    /// Part of a name, or a whole path.
    typed: Editor,
    list: List,
}

impl FileChooser {
    pub(in crate::window) fn new(start: Option<PathBuf>) -> Self {
        let (here, home) =
            (std::env::current_dir().unwrap_or_default(), std::env::home_dir().unwrap_or_default());
        let mut places = vec![
            ("Downloads", home.join("Downloads")),
            ("Home", home),
            ("Start folder", here.clone()),
        ];
        places.retain(|(_, path)| path.is_absolute() && path.is_dir());
        let (typed, list) = (Editor::default(), List::default());
        let mut chooser = Self {
            places,
            folder: PathBuf::new(),
            entries: Vec::new(),
            problem: None,
            typed,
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
            let kind =
                if path.is_dir() { Kind::Folder } else { path.is_file().then_some(Kind::File)? };
            Some(Entry { label, path, kind })
        };
        let paths = listing.into_iter().flatten().flatten().map(|entry| entry.path());
        self.entries = paths.take(MOST_ENTRIES).filter_map(entry).collect();
        self.entries.sort_by_cached_key(|entry| (entry.kind, entry.label.to_lowercase()));
        self.entries.splice(..0, other_drives.filter(|drive| drive.path != folder));
        (self.folder, self.typed, self.list) = (folder, Editor::default(), List::default());
    }

    /// Goes into the folder that the typed text begins with, and keeps the rest as the filter.
    fn follow_typed_path(&mut self) {
        let text = self.typed.text();
        let text = text.trim_start_matches([' ', '"', '\'']);
        let Some(last_separator) = text.rfind(std::path::is_separator) else { return };
        let (start, rest) = text.split_at(last_separator + 1);
        let from_home = Path::new(start).strip_prefix("~").ok().zip(std::env::home_dir());
        let folder =
            from_home.map_or_else(|| self.folder.join(start), |(within, home)| home.join(within));
        if let Some(folder) = dunce::canonicalize(folder).ok().filter(|folder| folder.is_dir()) {
            self.enter(folder);
            self.typed.set(rest);
        }
    }

    /// What matches the typed text. Hidden files show once a dot is typed.
    fn matching(&self) -> Vec<Entry> {
        let text = self.typed.text();
        let (text, mut found) = (text.trim().trim_matches(['"', '\'']), Vec::new());
        if text.is_empty() && self.problem.is_none() {
            let label = "Put this folder's puzzles on the shelf".into();
            found.push(Entry { label, path: self.folder.clone(), kind: Kind::ThisFolder });
        }
        if let Some(parent) = self.folder.parent().filter(|_| "..".starts_with(text)) {
            found.push(Entry { label: "..".into(), path: parent.into(), kind: Kind::Folder });
        }
        let sought = text.to_lowercase();
        let fits = |entry: &&Entry| {
            (text.starts_with('.') || !entry.label.starts_with('.'))
                && entry.label.to_lowercase().contains(&sought)
        };
        found.extend(self.entries.iter().filter(fits).cloned());
        // A folder may hold more than is listed.
        let named = self.folder.join(text);
        if found.is_empty() && named.is_file() {
            found.push(Entry {
                label: printable_path(Path::new(text)),
                path: named,
                kind: Kind::File,
            });
        }
        found.sort_by_key(|entry| entry.label != text);
        found
    }
}

/// Windows has no folder above its drives, so each root lists the others. They are not opened here,
/// since one that is asleep or far away would take its time.
fn drives() -> Vec<Entry> {
    let roots: Vec<String> = cfg_select! {
        windows => winsafe::GetLogicalDriveStrings().unwrap_or_default(),
        _ => Vec::new(),
    };
    let entry = |root: String| Entry {
        label: root.trim_end_matches('\\').to_owned(),
        path: root.into(),
        kind: Kind::Folder,
    };
    roots.into_iter().map(entry).collect()
}

impl Overlay for FileChooser {
    fn draw(&mut self, ui: &mut Ui, _play: Option<&Play>, _shell: &Shell) {
        let theme = ui.canvas.theme;
        let mut inside = ui.dialog("Open", theme.warm, 720.0, 560.0);
        let mut top = inside.cut_top(38.0);
        for (index, (label, _)) in self.places.iter().enumerate().rev() {
            let button = Button::new(*label, "", Action::Choose(index));
            ui.button(top.cut_right(ui.button_width(&button)).pad(0.0, 6.0), &button, false);
            top.cut_right(6.0);
        }
        draw_tail(&mut ui.canvas, &printable_path(&self.folder), top, pen(TEXT, theme.cool));
        self.typed.draw_field(
            &mut ui.canvas,
            inside.cut_top(32.0),
            "Type part of a name, or a whole path",
        );
        inside.cut_top(8.0);

        let entries = self.matching();
        let note =
            self.problem.as_deref().or(entries.is_empty().then_some("Nothing here matches."));
        ui.canvas.text(note.unwrap_or_default(), inside, pen(TEXT, theme.dim).centred());
        for (index, area) in self.list.rows(ui, inside, entries.len(), ROW) {
            let Entry { label, kind, .. } = &entries[index];
            let (label, note) = match kind {
                Kind::ThisFolder => (format!("★ {label}"), "with its subfolders"),
                Kind::Folder => (format!("{label}{}", std::path::MAIN_SEPARATOR), "folder"),
                Kind::File => (label.clone(), ""),
            };
            let item = Button::new(label, note, Action::Choose(self.places.len() + index));
            ui.item(area, &item, None, index == self.list.selected);
        }
    }

    fn has_field(&self) -> bool {
        true
    }

    fn handle(&mut self, event: &Event, _play: Option<&Play>, _shell: &Shell) -> Option<Action> {
        match event.key() {
            Some(Key::Enter) => {
                return Some(Action::Choose(self.places.len() + self.list.selected));
            }
            Some(Key::Left) if self.typed.is_empty() => self.enter(self.folder.parent()?.into()),
            _ if self.list.handle(event, self.matching().len()) => {}
            _ if self.typed.handle(event) => {
                self.list = List::default();
                self.follow_typed_path();
            }
            _ => return None,
        }
        Some(Action::Nothing)
    }

    fn choose(&mut self, index: usize, _play: Option<&Play>, _shell: &Shell) -> Option<Action> {
        let (path, kind) = match index.checked_sub(self.places.len()) {
            Some(index) => {
                self.matching().into_iter().nth(index).map(|entry| (entry.path, entry.kind))?
            }
            None => (self.places[index].1.clone(), Kind::Folder),
        };
        match kind {
            Kind::ThisFolder => Some(Action::OpenFolder(path)),
            Kind::File => Some(Action::Launch { target: path, afresh: false }),
            Kind::Folder => {
                self.enter(dunce::canonicalize(&path).unwrap_or(path));
                None
            }
        }
    }
}
