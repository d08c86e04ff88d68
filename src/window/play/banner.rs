//! The game's status and what to do next, as a strip under the scene or a card over it.

use super::levels;
use crate::runtime::records::Score;
use crate::runtime::{Command, HistoryCommand, LevelProgress, Status, View};
use crate::scene::paint::{Colour, Rect, Theme, pen, point};
use crate::scene::{self, Controls, Ending, briefing};
use crate::window::action::{Action, GameAction};
use crate::window::error_text::{self, sentence};
use crate::window::keys;
use crate::window::ui::{BUTTON_HEIGHT, Button, TEXT, Ui};

const MAX_CARD_WIDTH: f32 = 560.0;

pub(super) struct Banner {
    title: &'static str,
    detail: String,
    colour: Colour,
    buttons: Vec<Button>,
    pub(super) is_card: bool,
    /// The card is drawn at the bottom, so that it does not cover a solved level.
    is_low: bool,
}

/// The window's state on which a banner depends.
#[derive(Clone, Copy)]
pub(super) struct BannerContext {
    pub(super) typing: bool,
    pub(super) is_debugging: bool,
    /// The player has closed the card.
    pub(super) is_dismissed: bool,
}

impl Banner {
    pub(super) fn of(view: &View, context: BannerContext, theme: &Theme) -> Option<Self> {
        let (scene, BannerContext { typing, is_debugging, is_dismissed }) =
            (scene::of(&view.device), context);
        let strip = |title, detail: &str, colour, buttons| Self {
            title,
            detail: detail.into(),
            colour,
            buttons,
            is_card: false,
            is_low: false,
        };
        let restart = Button::bound("Restart", HistoryCommand::Restart, typing);
        let go_back = Button::new(
            if view.span.in_turns { "Undo" } else { "Go back a few seconds" },
            "Enter",
            GameAction::GoBack,
        );
        if let Some(progress) = view.progress {
            let stop = Button::new("Stop", "Esc", GameAction::Dismiss);
            return Some(strip(
                progress.label,
                &format!("{:.0}%", 100.0 * progress.fraction),
                theme.cool,
                vec![stop],
            ));
        }
        if let Some(error) = view.source_error.as_ref().filter(|_| !is_dismissed) {
            let detail = format!("{error}\n\nSave the file again to reload it.");
            let close = Button::new("Close", "Esc", GameAction::Dismiss);
            return Some(Self {
                is_card: true,
                ..strip("Source error", &detail, theme.bad, vec![close])
            });
        }
        if let Some((title, verdict)) = levels::solved_text(view)
            && matches!(view.status, Status::Halted | Status::Finished)
            && !view.rewinding
        {
            let next = view.levels.as_ref().and_then(LevelProgress::next);
            let next =
                next.map(|level| Button::new("Next level", "Enter", HistoryCommand::Level(level)));
            let buttons = next.into_iter().chain([restart]).collect();
            let is_card = !is_debugging && !is_dismissed;
            return Some(Self {
                is_card,
                is_low: true,
                ..strip(title, &verdict, theme.good, buttons)
            });
        }
        Some(match &view.status {
            _ if view.rewinding => return None,
            Status::Running => return None,
            Status::Waiting if typing => return None,
            Status::Waiting => {
                let awaited =
                    || format!("The program is waiting for {}.", view.device.situation().awaited);
                strip("", &scene.hint().unwrap_or_else(awaited), theme.cool, Vec::new())
            }
            Status::Paused if is_debugging => return None,
            Status::Paused => {
                let key = if typing {
                    "Enter".into()
                } else {
                    keys::name_for(&GameAction::Pause.into(), false)
                };
                strip("Paused", "", theme.warm, vec![Button::new("Resume", key, GameAction::Pause)])
            }
            Status::Limit => {
                strip("Stopped", "The run has reached --max-steps.", theme.warm, vec![restart])
            }
            Status::Fault(reason) if is_debugging || is_dismissed => {
                strip("Fault", &sentence(reason), theme.bad, Vec::new())
            }
            Status::Fault(reason) => {
                let debug = Button::bound("Debug", GameAction::Debugger, typing);
                let mut buttons =
                    vec![Button { label: "Go back".into(), ..go_back }, debug, restart];
                buttons.drain(..usize::from(view.span.position == 0));
                let cut_off = view.truncation.iter().map(|cut_off| format!(". {cut_off}"));
                let detail = sentence(reason) + &cut_off.collect::<String>();
                Self { is_card: true, ..strip("Fault", &detail, theme.bad, buttons) }
            }
            Status::Halted | Status::Finished => {
                let halted = || Ending {
                    lost: view.span.in_turns,
                    ..Ending::done("Halted", "The program has ended.")
                };
                let Ending { title, mut detail, lost, is_card, is_one_try } =
                    scene.ending().unwrap_or_else(halted);
                detail = view.truncation.clone().unwrap_or(detail) + &score_lines(view);
                let colour = match (lost, is_one_try) {
                    (true, _) => theme.warm,
                    (_, true) => theme.cool,
                    _ => theme.good,
                };
                let next = briefing::next_part(&view.device, view.puzzle.is_some());
                let buttons = match (lost, is_card) {
                    _ if let Some((label, input)) = next => {
                        vec![Button::new(label, "Enter", Command::Input(input))]
                    }
                    // Going back is not offered, since a program that takes no input would end the
                    // same way.
                    (true, false) if scene.controls() == Controls::Watch => {
                        vec![Button::new("Try again", "Enter", HistoryCommand::Restart)]
                    }
                    (true, _) => vec![go_back, restart],
                    (_, true) => vec![Button::new("Play again", "Enter", HistoryCommand::Restart)],
                    _ => vec![restart],
                };
                Self { is_card: is_card && !is_debugging, ..strip(title, &detail, colour, buttons) }
            }
        })
    }

    /// Suggests another peripheral, if the guess was uncertain.
    pub(super) fn other_peripheral(view: &View, theme: &Theme) -> Option<Self> {
        let doubt = view.doubt?;
        let buttons = vec![
            Button::new(doubt.button_label(), "", HistoryCommand::TakeOtherChoice),
            Button::new("Keep", "", GameAction::KeepPeripheral),
        ];
        Some(Self::note(doubt.sentence().into(), theme.cool, buttons))
    }

    /// Shows what the loader took from the file, unless that was one plain program.
    pub(super) fn loader_note(view: &View, theme: &Theme) -> Option<Self> {
        let close = Button::new("OK", "", GameAction::CloseLoaderNote);
        Some(Self::note(format!("{}.", sentence(view.program.note()?)), theme.warm, vec![close]))
    }

    fn note(detail: String, colour: Colour, buttons: Vec<Button>) -> Self {
        Self { title: "", detail, colour, buttons, is_card: false, is_low: false }
    }

    /// The action of the button that Enter presses.
    pub(super) fn default_action(self) -> Option<Action> {
        self.buttons.into_iter().find(|button| button.key == "Enter").map(|button| button.action)
    }

    pub(super) fn draw_strip(&self, ui: &mut Ui, area: Rect) {
        let theme = ui.canvas.theme;
        ui.canvas.framed(area, theme.panel, theme.edge.toward(self.colour, 0.5));
        let mut inside = area.inset(4.0);
        inside.cut_left(8.0);
        if ui.buttons_width(&self.buttons) < inside.w * 0.8 {
            ui.buttons(&mut inside, &self.buttons);
        }
        if !self.title.is_empty() {
            let place = inside.cut_left(ui.canvas.text_width(self.title, 14.0) + 12.0);
            ui.canvas.text(self.title, place, pen(14.0, self.colour).bold());
        }
        let fits = |&size: &f32| ui.canvas.text_width(&self.detail, size) <= inside.w;
        if let Some(size) = [TEXT, 11.0].into_iter().find(fits) {
            ui.canvas.text(&self.detail, inside, pen(size, theme.text));
        } else {
            ui.canvas.paragraph(&self.detail, &mut inside.pad(0.0, -2.0), pen(11.0, theme.text));
        }
    }

    pub(super) fn draw_card(&self, ui: &mut Ui, scene_area: Rect) {
        let longest =
            self.detail.lines().map(|line| ui.canvas.text_width(line, 14.0)).fold(0.0, f32::max);
        let widest = if self.detail.contains('\n') { scene_area.w } else { MAX_CARD_WIDTH };
        let width = (longest.max(ui.buttons_width(&self.buttons)) + 40.0)
            .clamp(320.0, widest.max(320.0))
            .min(scene_area.w);
        let lines = error_text::lines(&self.detail, ui.canvas.columns(width - 36.0, 14.0));
        let height = (lines.len() as f32 * ui.canvas.line_height(14.0) + 86.0 + BUTTON_HEIGHT)
            .min(scene_area.h);
        let y =
            if self.is_low { scene_area.bottom() - height / 2.0 } else { scene_area.centre().y };
        let centre = point(ui.canvas.snap(scene_area.centre().x), ui.canvas.snap(y));
        let mut inside = ui.card(Rect::around(centre, width, height), self.title, self.colour);
        ui.buttons(&mut inside.cut_bottom(BUTTON_HEIGHT), &self.buttons);
        ui.lines(&lines, inside, 14.0);
    }
}

/// Lines that compare a finished game's score with the best comparable one.
fn score_lines(view: &View) -> String {
    let Some(score) = Score::of(&view.device.situation(), view.aided) else { return String::new() };
    let is_rival = |other: &&Score| other.pacing == score.pacing && (score.aided || !other.aided);
    let best = match view.scores.iter().filter(is_rival).map(|other| other.points).max() {
        Some(best) if best > score.points => best.to_string(),
        _ => format!("{}, this game", score.points),
    };
    let aid = if score.aided { "\nAided by the autopilot, rewind or an edit" } else { "" };
    format!("\nBest   {best}{aid}")
}
