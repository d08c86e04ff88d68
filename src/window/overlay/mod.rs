//! Menus and dialogs, which lie over the screen and hold the game still.

mod error_card;
mod file_chooser;
mod help;
mod list;
mod menu;
mod saves;

use std::any::Any;

pub(super) use error_card::ErrorCard;
pub(super) use file_chooser::FileChooser;
pub(super) use help::Help;
pub(super) use menu::Menu;
pub(super) use saves::SavedGames;

use super::action::Action;
use super::event::Event;
use super::play::Play;
use super::shell::Shell;
use super::ui::Ui;

pub(super) trait Overlay: Any {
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

    /// The player types into it, so no key may reach the game behind.
    fn has_field(&self) -> bool {
        false
    }
}

impl dyn Overlay {
    pub(super) fn is<T: Overlay>(&self) -> bool {
        (self as &dyn Any).is::<T>()
    }
}
