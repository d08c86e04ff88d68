//! The dialog that lists what each program's saves take, and leads to them.

use std::cmp::Reverse;

use super::list_view::ListView;
use super::save_row::{nothing_found, plural, size};
use super::{Overlay, SavesDialog};
use crate::program::printable;
use crate::runtime::{Saves, Store};
use crate::scene::paint::pen;
use crate::window::action::Action;
use crate::window::event::{Event, Key};
use crate::window::play::PlayScreen;
use crate::window::shell::Shell;
use crate::window::task_queue::TaskQueue;
use crate::window::ui::{Button, SMALL_TEXT, Ui};

const ROW: f32 = 30.0;

struct ProgramSaves {
    saves: Saves,
    title: String,
    count: u64,
    bytes: u64,
    autosave_bytes: u64,
}

pub(in crate::window) struct AllSavesDialog {
    /// The largest first. `None` until the data folder has been read.
    programs: Option<Vec<ProgramSaves>>,
    reader: TaskQueue<Vec<ProgramSaves>>,
    list: ListView,
}

impl AllSavesDialog {
    pub(in crate::window) fn new(shell: &Shell) -> Self {
        let (reader, store) = (TaskQueue::new(), shell.store.clone());
        reader.push(move || read_programs(&store));
        Self { programs: None, reader, list: ListView::default() }
    }

    fn programs(&self) -> &[ProgramSaves] {
        self.programs.as_deref().unwrap_or_default()
    }

    /// The dialog for the program that was chosen last.
    pub(in crate::window) fn chosen(
        &self,
        play: Option<&PlayScreen>,
        shell: &Shell,
    ) -> Option<SavesDialog> {
        let ProgramSaves { saves, title, .. } = self.programs().get(self.list.selected)?;
        let is_in_play =
            |play: &&PlayScreen| Saves::of(&shell.store, &play.view.program).is_same_as(saves);
        Some(match play.filter(is_in_play) {
            Some(play) => SavesDialog::new(play, shell),
            None => SavesDialog::of(saves.clone(), Some(title.clone())),
        })
    }
}

fn read_programs(store: &Store) -> Vec<ProgramSaves> {
    let describe = |saves: Saves| {
        let slots = Some(saves.list()).filter(|slots| !slots.is_empty())?;
        let info = slots.iter().find_map(|slot| saves.info(slot).ok());
        Some(ProgramSaves {
            title: info.map_or("Saves that do not open".to_owned(), |info| printable(&info.title)),
            count: slots.len() as u64,
            bytes: slots.iter().map(|slot| slot.bytes).sum(),
            autosave_bytes: slots.iter().filter(|it| it.name.is_none()).map(|it| it.bytes).sum(),
            saves,
        })
    };
    let mut programs =
        Vec::from_iter(Saves::of_all_programs(store).into_iter().filter_map(describe));
    programs.sort_by_key(|program| Reverse(program.bytes));
    programs
}

impl Overlay for AllSavesDialog {
    fn draw(&mut self, ui: &mut Ui, _play: Option<&PlayScreen>, shell: &Shell) {
        let (theme, count) = (ui.canvas.theme, self.programs().len());
        let height = 116.0 + ROW * count.clamp(2, 12) as f32;
        let mut inside = ui.dialog("All saved games", theme.warm, 740.0, height);
        let sum = |of: fn(&ProgramSaves) -> u64| size(self.programs().iter().map(of).sum());
        let total = format!(
            "{} in all. Autosaves take {} of {}, and past that the least played go. \
             A save with a name stays until you delete it.",
            sum(|program| program.bytes),
            sum(|program| program.autosave_bytes),
            size(shell.store.autosave_budget),
        );
        let text = match count {
            _ if self.programs.is_none() => "Reading…",
            0 => nothing_found(shell),
            _ => &total,
        };
        let height = (ui.text_height(text, inside.w, SMALL_TEXT) + 6.0).max(42.0);
        ui.canvas.paragraph(text, &mut inside.cut_top(height), pen(SMALL_TEXT, theme.dim));
        ui.announce(text);
        for (row, area) in self.list.rows(ui, inside, count, ROW) {
            let ProgramSaves { title, count, bytes, .. } = &self.programs()[row];
            let facts = format!("{}   {:>9}", plural(*count, "save"), size(*bytes));
            let item = Button::new(title, facts, Action::Choose(row));
            ui.item(area, &item, None, row == self.list.selected);
        }
    }

    fn handle(
        &mut self,
        event: &Event,
        _play: Option<&PlayScreen>,
        _shell: &Shell,
    ) -> Option<Action> {
        if event.key() == Some(Key::Enter) {
            return Some(Action::Choose(self.list.selected));
        }
        self.list.handle(event, self.programs().len()).then_some(Action::Nothing)
    }

    fn choose(&mut self, index: usize, _: Option<&PlayScreen>, _shell: &Shell) -> Option<Action> {
        self.list.selected = index;
        Some(Action::SavesOfChosenProgram)
    }

    fn update(&mut self) {
        self.programs = self.reader.take_results().pop().or(self.programs.take());
    }
}
