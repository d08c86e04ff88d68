//! Menus and dialogs, which lie over the screen and hold the game still.

mod browser;
mod card;
mod help;
mod list;
mod menu;
mod saves;

pub(super) use browser::Browser;
pub(super) use card::Card;
pub(super) use help::Help;
pub(super) use menu::Menu;
pub(super) use saves::Saves;

use super::action::Action;
use super::event::Event;
use super::play::Play;
use super::shell::Shell;
use super::ui::Ui;

pub(super) trait Overlay {
    fn draw(&mut self, ui: &mut Ui, play: Option<&Play>, shell: &Shell);

    /// With `None`, the event goes on to the table of keys.
    fn handle(&mut self, event: &Event, play: Option<&Play>, shell: &Shell) -> Option<Action>;

    /// Answers [`Action::Choose`].
    fn choose(&mut self, _index: usize, _play: Option<&Play>, _shell: &Shell) -> Option<Action> {
        None
    }

    fn update(&mut self) {}

    fn is_main_menu(&self) -> bool {
        false
    }

    fn is_card(&self) -> bool {
        false
    }
}
