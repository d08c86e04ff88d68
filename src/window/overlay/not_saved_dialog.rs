//! The dialog that says why the data folder cannot be written, and asks before the player leaves.

use super::Overlay;
use crate::IS_BROWSER;
use crate::runtime::{FileCommand, typed_path};
use crate::scene::paint::{Rect, pen};
use crate::window::action::Action;
use crate::window::error_text::sentence;
use crate::window::event::{Event, Key};
use crate::window::keys;
use crate::window::play::PlayScreen;
use crate::window::shell::Shell;
use crate::window::text_editor::TextEditor;
use crate::window::ui::{Button, TEXT, Ui};

const ROW_GAP: f32 = 8.0;

pub(in crate::window) struct NotSavedDialog {
    /// What the player was about to do. Doing it again goes ahead.
    pub(in crate::window) leaving: Option<Action>,
    /// Where Export writes the game in play. `None` at the launcher.
    path: Option<TextEditor>,
}

impl NotSavedDialog {
    pub(in crate::window) fn new(
        leaving: Option<Action>,
        play: Option<&PlayScreen>,
        shell: &Shell,
    ) -> Self {
        let path = play.map(|play| {
            let mut editor = TextEditor::default();
            editor.set(
                &shell.store.path_for_unsaved_game(play.view.program.name()).to_string_lossy(),
            );
            editor
        });
        Self { leaving, path }
    }

    fn export(&self) -> Option<Action> {
        Some(FileCommand::Export(typed_path(self.path.as_ref()?.text().trim())).into())
    }

    fn text(&self, shell: &Shell) -> String {
        let Some(failure) = &shell.write_failure else { return "Everything is saved now.".into() };
        let advice = match self.path {
            _ if !failure.holds_play => "No game is at risk.",
            Some(_) => "Export the game to keep it. If room is short, delete some saves.",
            None => "Open the game again to export it. If room is short, delete some saves.",
        };
        let closing = if IS_BROWSER { "this page closes" } else { "you quit" };
        format!(
            "{}\n\nIntcade tries again every few seconds. What is not saved when {closing} is lost. {advice}",
            sentence(&failure.error.to_string())
        )
    }

    fn draw_export(&self, ui: &mut Ui, mut area: Rect) {
        let (Some(path), Some(export)) = (&self.path, self.export()) else { return };
        let button = Button::new("Export this game", "Enter", export);
        ui.button(area.cut_right(ui.button_width(&button)), &button, true);
        area.cut_right(8.0);
        if IS_BROWSER {
            ui.canvas.text("As a download:", area, pen(TEXT, ui.canvas.theme.dim));
        } else {
            ui.text_field(area, path, "A path on another disk");
        }
    }
}

impl Overlay for NotSavedDialog {
    fn draw(&mut self, ui: &mut Ui, _play: Option<&PlayScreen>, shell: &Shell) {
        let theme = ui.canvas.theme;
        let (title, accent) = match shell.write_failure {
            Some(_) => ("Not saved", theme.bad),
            None => ("Saved", theme.good),
        };
        let leave = self.leaving.clone().map(|action| {
            let verb = if action == Action::Quit { "Quit" } else { "Leave" };
            let anyway = if shell.write_failure.is_some() { " anyway" } else { "" };
            Button::new(format!("{verb}{anyway}"), keys::name_for(&action), action)
        });
        let saves = Button::new("All saved games", "F4", Action::SavesOfAllPrograms);
        let buttons = Vec::from_iter([saves].into_iter().chain(leave));
        let export_height = if self.path.is_some() { ui.button_height() + ROW_GAP } else { 0.0 };
        let text = [(self.text(shell), theme.text)];
        let mut footer = ui.text_dialog(title, accent, &text, export_height + ui.button_height());
        ui.button_rows(&mut footer, &buttons, false);
        self.draw_export(ui, footer.cut_top(ui.button_height()));
    }

    fn handle(
        &mut self,
        event: &Event,
        _play: Option<&PlayScreen>,
        _shell: &Shell,
    ) -> Option<Action> {
        match (event, event.key()) {
            // A key that is still held from leaving must not answer the question.
            (Event::Key { chord, repeat: true }, _) if chord.key == Key::Enter => {
                Some(Action::Nothing)
            }
            (_, Some(Key::Enter)) => self.export().or(Some(Action::Close)),
            (_, Some(Key::F(4))) => Some(Action::SavesOfAllPrograms),
            _ if IS_BROWSER => None,
            _ => self.path.as_mut()?.handle(event).then_some(Action::Nothing),
        }
    }

    fn has_text_field(&self) -> bool {
        true
    }
}
