//! The player's own files in a page: where those that are opened go, and which are kept in storage.

use std::path::{Path, PathBuf};

use crate::browser::{self, OPENED_FILES};
use crate::program::Program;
use crate::runtime::open::LoadedFile;
use crate::runtime::records::RecentFiles;
use crate::runtime::{FolderScan, PuzzleFile, Store, split_position};
use crate::window::action::Action;
use crate::window::app::App;
use crate::window::error_text::list_of_paths;
use crate::window::shell::Shell;

/// Opens the files that the page holds in the new folder `set`.
pub(super) fn open(app: &mut App, set: &Path, paths: &[PathBuf]) {
    let store = app.shell.store.clone();
    let recent = store.read::<RecentFiles>().unwrap_or_default().opened;
    let has_source = paths.iter().any(|path| Program::is_source(path));
    match paths {
        _ if has_source && shelf_targets(&store, set).is_empty() => {
            open_source(app, paths, &recent)
        }
        [path] if path.parent() == Some(set) => {
            app.act(Action::OpenFile(place_single(&store, path, &recent)))
        }
        _ => {
            // One dropped folder gives the shelf its name.
            let listing = store.files.list(set);
            let only = listing.first().filter(|it| listing.len() == 1 && store.files.is_folder(it));
            app.act(Action::OpenFolder(only.map_or(set, PathBuf::as_path).to_owned()));
        }
    }
}

/// A file that is known already keeps its card. Many are called `input.txt`, so another of that name is
/// left as it is, and so is one that will be refused.
fn place_single(store: &Store, path: &Path, recent: &[PathBuf]) -> PathBuf {
    let (contents, usual) = (|path: &Path| store.files.read(path).ok(), usual_place(path));
    let is_same = |other: &&PathBuf| {
        other.file_name() == path.file_name() && contents(other) == contents(path)
    };
    match recent.iter().find(is_same) {
        Some(known) => replace(path, known.clone()),
        None if store.files.is_absent(&usual)
            && LoadedFile::load(&store.files, path, None).is_ok() =>
        {
            replace(path, usual)
        }
        None => path.to_owned(),
    }
}

/// Source and its includes replace their earlier versions. The one that no other includes is opened.
fn open_source(app: &mut App, paths: &[PathBuf], recent: &[PathBuf]) {
    let store = app.shell.store.clone();
    let may_replace =
        |path: &&PathBuf| Program::is_source(path) || !recent.contains(&usual_place(path));
    let placed =
        Vec::from_iter(paths.iter().filter(may_replace).map(|it| replace(it, usual_place(it))));
    // The engine watches the sources of the open game, and reloads it.
    let in_play = app.play.as_ref().map_or(&[][..], |play| play.view.program.sources());
    if placed.iter().all(|path| in_play.contains(path)) {
        return;
    }
    let uses_new = |(_, sources): &(_, Vec<PathBuf>)| sources.iter().any(|it| placed.contains(it));
    let mains = placed.iter().chain(recent).filter(|path| Program::is_source(path));
    let mains = Vec::from_iter(mains.map(|main| (main, sources_of(&store, main))).filter(uses_new));
    let is_included =
        |path| mains.iter().any(|(main, sources)| *main != path && sources.contains(path));
    let Some((main, sources)) = mains.iter().find(|(main, _)| !is_included(main)).or(mains.first())
    else {
        return;
    };
    app.act(Action::OpenFile(main.to_path_buf()));
    let left_out =
        Vec::from_iter(paths.iter().map(|it| usual_place(it)).filter(|it| !sources.contains(it)));
    if !left_out.is_empty() {
        app.shell
            .toasts
            .problem(format!("Left out, since not included: {}.", list_of_paths(&left_out)));
    }
}

/// Stores the files that have a card and those that they include, and erases all others.
pub(super) fn keep_those_with_cards(store: &Store) {
    // Another tab may have changed the record, so the launcher's copy is not used.
    let Ok(RecentFiles { opened, folder, removed }) = store.read() else { return };
    let on_shelf = folder.iter().flat_map(|folder| shelf_targets(store, folder));
    let files_of = |target: PathBuf| sources_of(store, file_of(store, &target));
    let targets = opened.into_iter().chain(on_shelf.filter(|target| !removed.contains(target)));
    let kept = serde_json::to_vec(&Vec::from_iter(targets.flat_map(files_of))).unwrap_or_default();
    _ = browser::ask("keep", &folder.unwrap_or_default().to_string_lossy(), &kept);
}

/// Names the recent files that storage no longer has. A save may have pushed one out as the page closed.
pub(super) fn report_lost(shell: &mut Shell) {
    let store = &shell.store;
    let mut lost = store.read::<RecentFiles>().unwrap_or_default().opened;
    lost.retain(|target| target.has_root() && !store.files.is_file(file_of(store, target)));
    if !lost.is_empty() {
        shell.toasts.problem(format!(
            "Storage had no room to keep {}. Open it again to play on.",
            list_of_paths(&lost)
        ));
        shell.store.update_in_background(move |recent: &mut RecentFiles| {
            recent.opened.retain(|it| !lost.contains(it))
        });
    }
}

fn shelf_targets(store: &Store, folder: &Path) -> Vec<PathBuf> {
    let FolderScan { inputs, challenges, .. } = FolderScan::run(&store.files, folder);
    inputs
        .iter()
        .map(PuzzleFile::target)
        .chain(challenges.into_iter().map(|(path, _)| path))
        .collect()
}

/// One of several puzzles in a file has the target `FILE:LINE:COLUMN`.
fn file_of<'a>(store: &Store, target: &'a Path) -> &'a Path {
    let position = split_position(target).filter(|_| !store.files.is_file(target));
    position.map_or(target, |(file, _)| file)
}

/// The file, and if it is source, each file that it includes.
fn sources_of(store: &Store, path: &Path) -> Vec<PathBuf> {
    let source = Program::is_source(path).then(|| store.files.read(path).ok()).flatten();
    let includes = source.map(|bytes| match Program::from_file(path, &bytes, None) {
        Ok(program) => program.sources().to_vec(),
        Err(error) => error.sources().to_vec(),
    });
    includes.filter(|files| !files.is_empty()).unwrap_or_else(|| vec![path.to_owned()])
}

fn usual_place(path: &Path) -> PathBuf {
    Path::new(OPENED_FILES).join(browser::own_path(path))
}

fn replace(from: &Path, to: PathBuf) -> PathBuf {
    _ = browser::ask("replace", &from.to_string_lossy(), to.to_string_lossy().as_bytes());
    to
}
