//! Menus and dialogs. The game is held while one is open.

mod all_saves_dialog;
mod error_dialog;
mod file_chooser;
mod help;
mod list_view;
mod menu;
mod menu_item;
mod not_saved_dialog;
mod save_row;
mod saves_dialog;

use std::any::Any;

pub(super) use all_saves_dialog::AllSavesDialog;
pub(super) use error_dialog::ErrorDialog;
pub(super) use file_chooser::FileChooser;
pub(super) use help::Help;
pub(super) use menu::Menu;
pub(super) use not_saved_dialog::NotSavedDialog;
pub(super) use saves_dialog::SavesDialog;

use super::action::Action;
use super::event::Event;
use super::play::PlayScreen;
use super::shell::Shell;
use super::ui::Ui;

pub(super) trait Overlay: Any {
    fn draw(&mut self, ui: &mut Ui, play: Option<&PlayScreen>, shell: &Shell);

    /// Handles an event. `None` passes it to the key bindings.
    fn handle(&mut self, event: &Event, play: Option<&PlayScreen>, shell: &Shell)
    -> Option<Action>;

    /// Handles [`Action::Choose`].
    fn choose(
        &mut self,
        _index: usize,
        _play: Option<&PlayScreen>,
        _shell: &Shell,
    ) -> Option<Action> {
        None
    }

    fn update(&mut self) {}

    /// Called when all that the engine had to write is on disk.
    fn on_flush(&mut self) {}

    fn is_main_menu(&self) -> bool {
        false
    }

    /// Whether the overlay has a text field. If so, no key reaches the game.
    fn has_text_field(&self) -> bool {
        false
    }
}

impl dyn Overlay {
    pub(super) fn is<T: Overlay>(&self) -> bool {
        self.downcast::<T>().is_some()
    }

    pub(super) fn downcast<T: Overlay>(&self) -> Option<&T> {
        (self as &dyn Any).downcast_ref()
    }
}
