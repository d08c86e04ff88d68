//! The short main menu, the searchable list of every action, and two further menus.

use super::Overlay;
use super::list_view::ListView;
use super::menu_item::MenuItem;
use crate::device::DeviceKind;
use crate::runtime::{AidCommand, HistoryCommand};
use crate::window::action::Action;
use crate::window::event::{Event, Key};
use crate::window::keys;
use crate::window::play::PlayScreen;
use crate::window::shell::Shell;
use crate::window::text_editor::TextEditor;
use crate::window::ui::{Button, Ui};

const WIDTH: f32 = 460.0;
const ROW: f32 = 27.0;
/// The height that the dialog needs besides its rows.
const FRAME: f32 = 72.0;
const SEARCH_FIELD: f32 = 38.0;

#[derive(Clone, Copy, PartialEq, Eq)]
enum MenuPage {
    Main,
    AllActions,
    PictureAndSound,
    Peripherals,
}

pub(in crate::window) struct Menu {
    page: MenuPage,
    /// On the first two pages, what is typed searches every action.
    search: Option<TextEditor>,
    list: ListView,
}

impl Menu {
    pub(in crate::window) fn main() -> Self {
        Self { search: Some(TextEditor::default()), ..Self::new(MenuPage::Main) }
    }

    pub(in crate::window) fn all_actions() -> Self {
        Self { page: MenuPage::AllActions, ..Self::main() }
    }

    pub(in crate::window) fn picture_and_sound() -> Self {
        Self::new(MenuPage::PictureAndSound)
    }

    pub(in crate::window) fn peripherals(play: &PlayScreen) -> Self {
        let mut menu = Self::new(MenuPage::Peripherals);
        let selected = DeviceKind::ALL.iter().position(|&kind| kind == play.view.device.kind());
        menu.list.selected = selected.unwrap_or(0);
        menu
    }

    fn new(page: MenuPage) -> Self {
        Self { page, search: None, list: ListView::default() }
    }

    fn items(&self, play: Option<&PlayScreen>, shell: &Shell) -> Vec<MenuItem> {
        let search = self.search.as_ref().map(TextEditor::text).unwrap_or_default();
        let item = |binding| MenuItem::of(binding, play, shell);
        match self.page {
            MenuPage::Main if search.is_empty() => main_items(play, shell),
            MenuPage::Main | MenuPage::AllActions => {
                let mut found = MenuItem::all(play, shell);
                found.retain(|item| item.matches(&search));
                let start = search.trim().to_lowercase();
                found.sort_by_key(|item| !item.button.label.to_lowercase().starts_with(&start));
                found
            }
            MenuPage::PictureAndSound => keys::PICTURE_AND_SOUND.iter().filter_map(item).collect(),
            MenuPage::Peripherals => {
                DeviceKind::ALL.iter().map(|&kind| MenuItem::of_peripheral(kind, play)).collect()
            }
        }
    }
}

fn main_items(play: Option<&PlayScreen>, shell: &Shell) -> Vec<MenuItem> {
    let item = |action: Action| {
        let binding = keys::bindings().find(|binding| binding.action == action)?;
        MenuItem::of(binding, play, shell)
    };
    let plain = |label, key, action| Some(MenuItem::plain(Button::new(label, key, action)));
    let items = [
        plain(if play.is_some() { "Resume" } else { "Back" }, "Esc", Action::Close),
        item(if play.is_some() { HistoryCommand::Restart.into() } else { Action::Open }),
        // Otherwise it has a key, and a switch that is always in view.
        item(AidCommand::ToggleAutopilot.into())
            .filter(|_| shell.is_touch || shell.surface.is_small()),
        item(HistoryCommand::Undo(1).into()).filter(|_| shell.is_touch),
        item(Action::Paste).filter(|_| shell.is_touch && play.is_none()),
        item(Action::Saves),
        item(Action::Help),
        item(Action::CopyLink),
        item(Action::PictureAndSound),
        plain("All actions…", "", Action::AllActions),
        item(Action::Launcher),
        item(Action::Quit),
    ];
    items.into_iter().flatten().collect()
}

impl Overlay for Menu {
    fn draw(&mut self, ui: &mut Ui, play: Option<&PlayScreen>, shell: &Shell) {
        let items = self.items(play, shell);
        // The height does not depend on the search, so that the dialog stays still.
        let (title, rows) = match self.page {
            MenuPage::Main => ("Menu", main_items(play, shell).len()),
            MenuPage::AllActions => ("All actions", 20),
            MenuPage::PictureAndSound => ("Picture and sound", items.len()),
            MenuPage::Peripherals => ("Restart on", items.len()),
        };
        let field = self.search.as_ref().map_or(0.0, |_| SEARCH_FIELD);
        let height = FRAME + field + rows as f32 * ROW;
        let mut inside = ui.dialog(title, ui.canvas.theme.warm, WIDTH, height);
        if let Some(search) = &self.search {
            let place = inside.cut_top(ui.canvas.target_size(field - 8.0) + 8.0).pad(0.0, 4.0);
            ui.text_field(place, search, "Type to find any action");
        }
        if items.is_empty() {
            ui.strip_text("No action has those words.", inside.cut_top(ROW).pad(28.0, 0.0));
        }
        for (index, row) in self.list.rows(ui, inside, items.len(), ROW) {
            let MenuItem { button, is_on } = &items[index];
            let key = if shell.is_touch { String::new() } else { button.key.clone() };
            let button = Button { action: Action::Choose(index), key, ..button.clone() };
            ui.item(row, &button, *is_on, index == self.list.selected);
        }
    }

    fn handle(
        &mut self,
        event: &Event,
        play: Option<&PlayScreen>,
        shell: &Shell,
    ) -> Option<Action> {
        let (length, selected) = (self.items(play, shell).len(), self.list.selected);
        match event.key() {
            Some(Key::Enter) => return Some(Action::Choose(selected)),
            Some(Key::Up) if selected == 0 => self.list.selected = length.saturating_sub(1),
            Some(Key::Down | Key::Tab) => self.list.selected = (selected + 1) % length.max(1),
            _ if self.list.handle(event, length) => {}
            // A steering key may still be down from the game.
            _ if matches!(event, Event::Text { repeat: true, .. }) => {}
            _ if self.search.as_mut()?.handle(event) => self.list = ListView::default(),
            _ => return None,
        }
        Some(Action::Nothing)
    }

    fn choose(&mut self, index: usize, play: Option<&PlayScreen>, shell: &Shell) -> Option<Action> {
        let item = self.items(play, shell).into_iter().nth(index)?;
        self.list.selected = index;
        Some(item.button.action)
    }

    fn is_main_menu(&self) -> bool {
        self.page == MenuPage::Main
    }
}
