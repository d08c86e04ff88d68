//! The strip at the bottom of the play screen. Its height never changes, so nothing above it moves.

use super::PlayScreen;
use super::banner::Banner;
use crate::runtime::{BotView, HistoryCommand, LinesCommand, Status, TransportCommand};
use crate::scene::paint::Rect;
use crate::window::action::{Action, GameAction};
use crate::window::debugger::DebuggerPanel;
use crate::window::ui::{Button, Ui};

const BOT_KEYS: &[(&str, &str)] = &[("F7 F8", "speed"), ("Any move", "take over")];

impl PlayScreen {
    /// Draws the banner, or with none, the keys and the few buttons that this game needs.
    pub(super) fn draw_status_line(&self, ui: &mut Ui, mut area: Rect, banner: Option<&Banner>) {
        ui.canvas.fill(area, ui.canvas.theme.panel);
        ui.canvas.fill({ area }.cut_top(1.0), ui.canvas.theme.casing);
        area.cut_right(10.0);
        let own = banner.map(|banner| &banner.buttons).filter(|buttons| !buttons.is_empty());
        match own {
            Some(buttons) => ui.buttons(&mut area, buttons),
            None => ui.button_row(&mut area, &self.usual_buttons(), false),
        }
        ui.notice_area = area;
        let mut inside = area.pad(12.0, 1.0);
        if let Some(banner) = banner {
            return banner.draw_text(ui, inside);
        }
        let has_keys = !self.debugger.as_ref().is_some_and(DebuggerPanel::has_focus);
        let keys = match self.view.bot.as_ref().is_some_and(BotView::is_playing) {
            true => BOT_KEYS,
            false => self.scene().keys(),
        };
        let keys = keys.iter().filter(|_| has_keys);
        for (key, label) in keys.chain(&[("F1", "help")]) {
            ui.key_hint(&mut inside, &Button::new(*label, *key, Action::Nothing));
        }
    }

    /// They are laid out from the right, so the one that comes and goes is first. Undo is last,
    /// where it also is after a death.
    fn usual_buttons(&self) -> Vec<Button> {
        let fit = !self.scene_view.viewer().viewport.is_fitted();
        let undo = self.view.device.situation().is_text_adventure;
        let buttons = [
            fit.then_some(("Fit the view", GameAction::Fit)),
            Some(("Map", GameAction::Map)),
            Some(("End the input", GameAction::Send(LinesCommand::EndInput(None).into()))),
            undo.then(|| ("Undo", GameAction::Send(HistoryCommand::Undo(1).into()))),
        ];
        let available = buttons.into_iter().flatten().filter(|(_, it)| self.is_available(it));
        let buttons = available.map(|(label, action)| Button::bound(label, action));
        buttons.chain(self.skip_button()).collect()
    }

    pub(in crate::window) fn skip_button(&self) -> Option<Button> {
        let skip = GameAction::Send(TransportCommand::SkipToEnd.into());
        (self.view.status == Status::Running && self.is_available(&skip))
            .then(|| Button::new("Skip to the end", "Enter", skip))
    }
}
