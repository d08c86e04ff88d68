//! Chooses the buttons and the status that a small screen shows now.

use super::banner::Banner;
use super::{PlayScreen, levels, transport_bar};
use crate::runtime::{HistoryCommand, Status};
use crate::scene::Controls;
use crate::scene::paint::Colour;
use crate::window::action::{Action, GameAction};
use crate::window::ui::{Button, Ui};

impl PlayScreen {
    pub(super) fn top_buttons(&self) -> [Button; 3] {
        [
            Button::with_sign("‹", "Launcher", Action::Launcher),
            Button::new(if self.shows_panel { "Game" } else { "Panel" }, "", GameAction::Panel),
            Button::new("Menu", "", Action::Menu),
        ]
    }

    pub(super) fn has_speed_buttons(&self) -> bool {
        let is_watched = self.scene().controls() == Controls::Watch || self.view.autopilot;
        (is_watched || self.view.bot_has_controls()) && !self.view.status.has_ended()
    }

    /// The buttons that this game needs now, with the most wanted first. The menu has the others. The flag
    /// says that the first is the banner's main one.
    pub(super) fn small_buttons(&self, ui: &Ui, banner: Option<&Banner>) -> (Vec<Button>, bool) {
        // The transport has its own button to resume.
        let with_buttons =
            banner.filter(|_| self.view.status != Status::Paused || self.view.progress.is_some());
        let mut buttons = with_buttons.map_or(Vec::new(), |banner| banner.buttons.clone());
        // Beside the arrows it would be hit by mistake, and the menu has it.
        buttons.retain(|it| {
            self.arrow_buttons().is_none() || it.action != HistoryCommand::Restart.into()
        });
        let (has_banner_buttons, real_time) = (!buttons.is_empty(), self.real_time_buttons());
        let (has_ended, [rewind, pause]) =
            (self.view.status.has_ended(), transport_bar::rewind_and_pause(&self.view));
        // At the end of a game against the clock, a late tap for Pause must not hit Rewind.
        if !real_time.is_empty()
            || self.arrow_buttons().is_some()
            || has_ended && self.is_real_time()
        {
            buttons.extend(real_time);
        } else if self.view.paused || !self.is_typing() || self.view.autopilot {
            buttons.push(rewind);
            buttons.extend((self.view.paused || !has_ended).then_some(pause));
        }
        if self.has_speed_buttons() {
            buttons.extend(transport_bar::slower_and_faster());
        }
        let is_temporary =
            |it: &Button| matches!(it.action, Action::Game(GameAction::Copy | GameAction::Fit));
        let (temporary, permanent): (Vec<_>, Vec<_>) =
            self.usual_buttons(ui).into_iter().partition(is_temporary);
        if has_banner_buttons {
            buttons.extend(permanent.into_iter().filter(|it| it.action == GameAction::Map.into()));
        } else {
            // Those that come and go replace the last shortcuts, so that nothing else moves.
            let mut shortcuts =
                if self.view.autopilot { Vec::new() } else { self.line.shortcuts() };
            shortcuts.truncate(shortcuts.len().saturating_sub(temporary.len()));
            buttons.extend(permanent.into_iter().chain(shortcuts));
        }
        buttons.extend(temporary);
        (buttons, has_banner_buttons)
    }

    /// What the large layout says in its status line, in its input line, and of a lesson in its panel.
    pub(super) fn small_status(
        &self,
        ui: &Ui,
        banner: Option<&Banner>,
        has_room: bool,
    ) -> Option<(String, Colour)> {
        let hint = self.prompt_hint().filter(|_| self.is_typing());
        let lesson = levels::lesson(&self.view)
            .filter(|_| !self.view.status.has_ended() && !self.view.paused);
        let as_advice =
            |text: Option<String>| text.filter(|_| has_room).map(|it| (it, ui.canvas.theme.cool));
        let lesson = as_advice(
            lesson.map(|(_, text)| ui.reword(&text)).filter(|_| self.view.progress.is_none()),
        );
        // A line that the keypad has half written is no mistake.
        let remark =
            self.line.remark(ui, &self.view.device).filter(|_| !self.line.text().ends_with(' '));
        remark.or(lesson).or(banner.map(Banner::text)).or(as_advice(hint))
    }
}
