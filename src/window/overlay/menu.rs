//! The main menu, which lists every action, and the menu of peripherals.

use super::Overlay;
use crate::device::DeviceKind;
use crate::scene::hardware;
use crate::window::action::{Action, GameAction};
use crate::window::event::{Event, Key};
use crate::window::keys::{self, Binding};
use crate::window::play::Play;
use crate::window::shell::{LOUDEST, Shell};
use crate::window::ui::{Button, Ui};

const COLUMN: f32 = 244.0;
const ROW: f32 = 27.0;

/// A line of the menu, and whether it is on if it can be.
type Item = (Button, Option<bool>);

pub(in crate::window) struct Menu {
    is_main: bool,
    /// Counted through the columns in turn.
    selected: usize,
}

impl Menu {
    pub(in crate::window) fn main() -> Self {
        Self { is_main: true, selected: 0 }
    }

    pub(in crate::window) fn peripherals(play: &Play) -> Self {
        let selected = DeviceKind::ALL.iter().position(|&kind| kind == play.view.device.kind());
        Self { is_main: false, selected: selected.unwrap_or(0) }
    }

    fn columns(&self, play: Option<&Play>, shell: &Shell) -> Vec<(&'static str, Vec<Item>)> {
        if !self.is_main {
            let item = |&kind: &DeviceKind| {
                let is_in_use = play.is_some_and(|play| play.view.device.kind() == kind);
                (
                    Button::new(kind.profile().title, kind.name(), GameAction::ChangeDevice(kind)),
                    Some(is_in_use),
                )
            };
            return vec![("Starts the program again", DeviceKind::ALL.iter().map(item).collect())];
        }
        let items = |bindings: &[Binding]| {
            bindings.iter().filter_map(|binding| item(binding, play, shell)).collect()
        };
        let mut columns: Vec<(_, Vec<Item>)> =
            keys::GROUPS.iter().map(|&(heading, bindings)| (heading, items(bindings))).collect();
        match play {
            Some(play) => columns[0]
                .1
                .extend(play.switches(shell).into_iter().map(|(item, on)| (item, Some(on)))),
            None => {
                let (_, rest) = columns.remove(1);
                columns[0].1.extend(rest);
            }
        }
        columns
    }
}

fn item(binding: &Binding, play: Option<&Play>, shell: &Shell) -> Option<Item> {
    let key = binding
        .best_key(play.is_some_and(Play::is_typing))
        .map_or(String::new(), |key| key.to_string());
    let mut button = Button::new(binding.label, key, binding.action.clone());
    let mut state = None;
    match &binding.action {
        Action::Menu => {
            button =
                Button::new(if play.is_some() { "Resume" } else { "Back" }, "Esc", Action::Close)
        }
        Action::Toggle(toggle) => state = Some(shell.is_on(*toggle)),
        Action::Volume(1) => button.label += &format!(" (now {} of {LOUDEST})", shell.volume()),
        Action::Saves | Action::Peripherals | Action::Launcher | Action::TextSize(_) => _ = play?,
        Action::Paste => _ = play.filter(|play| play.is_typing())?,
        Action::Game(action) => {
            state = play.filter(|play| play.offers(action))?.state_of(action, shell);
            if *action == GameAction::Rewind {
                button.action = GameAction::GoBack.into();
            }
        }
        _ => {}
    }
    Some((button, state))
}

impl Overlay for Menu {
    fn draw(&mut self, ui: &mut Ui, play: Option<&Play>, shell: &Shell) {
        let columns = self.columns(play, shell);
        let rows = columns.iter().map(|(_, items)| items.len()).max().unwrap_or(1) as f32;
        let (title, least_width) = if self.is_main { ("Menu", 0.0) } else { ("Peripheral", 380.0) };
        let width = (columns.len() as f32 * COLUMN + 36.0).max(least_width);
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

    fn handle(&mut self, event: &Event, play: Option<&Play>, shell: &Shell) -> Option<Action> {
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

    fn choose(&mut self, index: usize, play: Option<&Play>, shell: &Shell) -> Option<Action> {
        self.selected = index;
        let mut items = self.columns(play, shell).into_iter().flat_map(|(_, items)| items);
        items.nth(index).map(|(button, _)| button.action)
    }

    fn is_main_menu(&self) -> bool {
        self.is_main
    }
}
