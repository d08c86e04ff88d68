//! The strip at the bottom of the play screen. Its height never changes, so nothing above it moves.

use super::banner::Banner;
use super::{PlayScreen, transport_bar};
use crate::runtime::{BotView, HistoryCommand, LinesCommand, Status, TransportCommand};
use crate::scene::paint::Rect;
use crate::window::action::{Action, GameAction};
use crate::window::debugger::DebuggerPanel;
use crate::window::event::Key;
use crate::window::ui::{Button, Ui};

const TOUCH_BUTTON_WIDTH: f32 = 70.0;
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
            None => ui.button_row(&mut area, &self.usual_buttons(ui), false),
        }
        if ui.is_touch {
            // They are at the left, where they stay in place.
            let buttons = self.arrow_buttons().map_or(self.real_time_buttons(), Vec::from);
            let width = buttons.len() as f32 * TOUCH_BUTTON_WIDTH;
            for (button, place) in
                buttons.iter().zip(area.cut_left(width).inset(3.0).grid(buttons.len(), 1, 6.0))
            {
                ui.button(place, button, false);
            }
        }
        ui.notice_area = area;
        let mut inside = area.pad(12.0, 1.0);
        if let Some(banner) = banner {
            return banner.draw_text(ui, inside);
        } else if ui.is_touch {
            return;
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

    /// They are laid out from the right, so those that come and go are first. Undo is last,
    /// where it also is after a death.
    pub(super) fn usual_buttons(&self, ui: &Ui) -> Vec<Button> {
        let is_on_map = ui.is_small() && !self.scene_view.viewer().viewport.area.is_empty();
        let copy = ui.is_touch && self.scene_view.viewer().reader.has_selection();
        let fit = !self.scene_view.viewer().viewport.is_fitted();
        // A small screen has it in place of the transport's buttons.
        let undo =
            self.view.device.situation().is_text_adventure || ui.is_small() && self.has_prompted;
        let buttons = [
            copy.then_some(("Copy", GameAction::Copy)),
            fit.then_some((if ui.is_small() { "Fit" } else { "Fit the view" }, GameAction::Fit)),
            Some((if is_on_map { "Text" } else { "Map" }, GameAction::Map)),
            Some(("End the input", GameAction::Send(LinesCommand::EndInput(None).into()))),
            undo.then(|| ("Undo", GameAction::Send(HistoryCommand::Undo(1).into()))),
        ];
        let available = buttons.into_iter().flatten().filter(|(_, it)| self.is_available(it));
        let buttons = available.map(|(label, action)| Button::bound(label, action));
        let shorten = |it: Button| Button { sign: ui.is_small().then_some("Skip"), ..it };
        buttons.chain(self.skip_button().map(shorten)).collect()
    }

    /// They stand for the arrow keys, in a game that waits for each move.
    pub(super) fn arrow_buttons(&self) -> Option<[Button; 4]> {
        let arrows = [("◀", Key::Left), ("▲", Key::Up), ("▼", Key::Down), ("▶", Key::Right)];
        let button =
            |(sign, key)| Button::with_sign(sign, &format!("{key:?}"), Action::HoldKey(key));
        (self.takes_moves() && !self.is_real_time()).then(|| arrows.map(button))
    }

    /// They stand for ↑ and the pause key, in a game against the clock.
    pub(super) fn real_time_buttons(&self) -> Vec<Button> {
        let [_, pause] = transport_bar::rewind_and_pause(&self.view);
        let is_wanted = self.takes_moves() && self.is_real_time() && !self.view.status.has_ended();
        let buttons = [Button::new("Hurry", "", Action::HoldKey(Key::Up)), pause];
        buttons.into_iter().filter(|_| is_wanted).collect()
    }

    fn takes_moves(&self) -> bool {
        self.is_steered() && !self.view.paused && !self.view.rewinding
    }

    pub(in crate::window) fn skip_button(&self) -> Option<Button> {
        let skip = GameAction::Send(TransportCommand::SkipToEnd.into());
        (self.view.status == Status::Running && self.is_available(&skip))
            .then(|| Button::new("Skip to the end", "Enter", skip))
    }
}
