//! The main menu, which lists every action, and the two menus that it leads to.

use super::Overlay;
use crate::device::{DeviceKind, Doubt};
use crate::runtime::{Command, HistoryCommand};
use crate::scene::hardware;
use crate::window::action::{Action, GameAction};
use crate::window::event::{Event, Key};
use crate::window::keys::{self, Binding};
use crate::window::play::PlayScreen;
use crate::window::shell::{MAX_VOLUME, Shell};
use crate::window::surface::IS_BROWSER;
use crate::window::ui::{Button, Ui};

const COLUMN: f32 = 290.0;
const ROW: f32 = 27.0;
/// The longest title must fit.
const MIN_WIDTH: f32 = 460.0;

/// A row, and its check box's state if it has one.
type MenuItem = (Button, Option<bool>);

#[derive(Clone, Copy, PartialEq, Eq)]
enum MenuPage {
    Main,
    PictureAndSound,
    Peripherals,
}

pub(in crate::window) struct Menu {
    page: MenuPage,
    /// An index into all the columns' items, one column after another.
    selected: usize,
}

impl Menu {
    pub(in crate::window) fn main() -> Self {
        Self { page: MenuPage::Main, selected: 0 }
    }

    pub(in crate::window) fn picture_and_sound() -> Self {
        Self { page: MenuPage::PictureAndSound, selected: 0 }
    }

    pub(in crate::window) fn peripherals(play: &PlayScreen) -> Self {
        let selected = DeviceKind::ALL.iter().position(|&kind| kind == play.view.device.kind());
        Self { page: MenuPage::Peripherals, selected: selected.unwrap_or(0) }
    }

    fn columns(
        &self,
        play: Option<&PlayScreen>,
        shell: &Shell,
    ) -> Vec<(&'static str, Vec<MenuItem>)> {
        let [mut playing, keeping, picture_and_sound] = keys::GROUPS.map(|(heading, bindings)| {
            (heading, Vec::from_iter(bindings.iter().filter_map(|it| item(it, play, shell))))
        });
        match (self.page, play) {
            (MenuPage::Main, Some(play)) => {
                let switches = play.switches(shell).into_iter();
                playing.1.extend(switches.map(|(switch, is_on)| (switch, Some(is_on))));
                vec![playing, keeping]
            }
            (MenuPage::Main, None) => {
                playing.1.extend(keeping.1);
                vec![playing, picture_and_sound]
            }
            (MenuPage::PictureAndSound, _) => vec![("For every game", picture_and_sound.1)],
            (MenuPage::Peripherals, _) => {
                let items = DeviceKind::ALL.iter().map(|&kind| peripheral(kind, play));
                vec![("Starts the program again", items.collect())]
            }
        }
    }
}

fn peripheral(kind: DeviceKind, play: Option<&PlayScreen>) -> MenuItem {
    let is_in_use = play.is_some_and(|play| play.view.device.kind() == kind);
    let is_doubt = play.is_some_and(|play| play.view.doubt.map(Doubt::device) == Some(kind));
    let command = if is_doubt {
        Command::History(HistoryCommand::TakeOtherChoice)
    } else {
        Command::History(HistoryCommand::ChangeDevice(kind))
    };
    (Button::new(kind.profile().title, kind.name(), command), Some(is_in_use))
}

fn item(binding: &Binding, play: Option<&PlayScreen>, shell: &Shell) -> Option<MenuItem> {
    let key = binding
        .best_key(play.is_some_and(PlayScreen::is_typing))
        .map_or(String::new(), |key| key.to_string());
    let mut button = Button::new(binding.label, key, binding.action.clone());
    let mut state = None;
    match &binding.action {
        Action::Menu => {
            button =
                Button::new(if play.is_some() { "Resume" } else { "Back" }, "Esc", Action::Close)
        }
        Action::Toggle(toggle) => state = Some(shell.is_on(*toggle)),
        Action::Volume(1) => button.label += &format!(" (now {} of {MAX_VOLUME})", shell.volume()),
        Action::Peripherals | Action::Launcher | Action::PictureAndSound => _ = play?,
        Action::Quit if IS_BROWSER => return None,
        Action::Paste => _ = play.filter(|play| play.is_typing())?,
        Action::Game(action) => {
            state = play.filter(|play| play.is_available(action))?.check_state(action, shell);
            if *action == GameAction::Rewind {
                button.action = GameAction::GoBack.into();
            }
        }
        _ => {}
    }
    Some((button, state))
}

impl Overlay for Menu {
    fn draw(&mut self, ui: &mut Ui, play: Option<&PlayScreen>, shell: &Shell) {
        let columns = self.columns(play, shell);
        let rows = columns.iter().map(|(_, items)| items.len()).max().unwrap_or(1) as f32;
        let title = match self.page {
            MenuPage::Main => "Menu",
            MenuPage::PictureAndSound => "Picture and sound",
            MenuPage::Peripherals => "Peripheral",
        };
        let width = (columns.len() as f32 * COLUMN + 36.0).max(MIN_WIDTH);
        let mut inside = ui.dialog(title, ui.canvas.theme.warm, width, rows * ROW + 92.0);
        let (width, height) =
            (inside.w / columns.len() as f32, ((inside.h - 20.0) / rows).floor().min(ROW));
        let mut index = 0;
        for (heading, items) in columns {
            let mut column = inside.cut_left(width).pad(4.0, 0.0);
            if index > 0 {
                ui.canvas.fill(column.shifted(-4.0, 0.0).cut_left(1.0), ui.canvas.theme.casing);
            }
            hardware::caption(&mut ui.canvas, &mut column.cut_top(20.0).pad(28.0, 0.0), heading);
            for (button, state) in items {
                let button = Button { action: Action::Choose(index), ..button };
                ui.item(column.cut_top(height), &button, state, index == self.selected);
                index += 1;
            }
        }
    }

    fn handle(
        &mut self,
        event: &Event,
        play: Option<&PlayScreen>,
        shell: &Shell,
    ) -> Option<Action> {
        let lengths: Vec<usize> =
            self.columns(play, shell).iter().map(|(_, items)| items.len()).collect();
        let total: usize = lengths.iter().sum();
        let sideways = |by: usize| {
            let start_of = |column: usize| lengths[..column].iter().sum::<usize>();
            let from =
                (0..lengths.len()).rfind(|&column| start_of(column) <= self.selected).unwrap_or(0);
            let to = (from + by) % lengths.len();
            start_of(to) + (self.selected - start_of(from)).min(lengths[to] - 1)
        };
        self.selected = match event.key()? {
            Key::Up => (self.selected + total - 1) % total,
            Key::Down | Key::Tab => (self.selected + 1) % total,
            Key::Left => sideways(lengths.len() - 1),
            Key::Right => sideways(1),
            Key::Enter => return Some(Action::Choose(self.selected)),
            _ => return None,
        };
        Some(Action::Nothing)
    }

    fn choose(&mut self, index: usize, play: Option<&PlayScreen>, shell: &Shell) -> Option<Action> {
        self.selected = index;
        let mut items = self.columns(play, shell).into_iter().flat_map(|(_, items)| items);
        items.nth(index).map(|(button, _)| button.action)
    }

    fn is_main_menu(&self) -> bool {
        self.page == MenuPage::Main
    }
}
