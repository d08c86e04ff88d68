//! The game's status and what to do next, in the status line or on a card over the scene.

use super::{levels, scores};
use crate::IS_BROWSER;
use crate::runtime::{Command, HistoryCommand, LevelProgress, Status, View};
use crate::scene::paint::{Colour, Rect, Theme, pen};
use crate::scene::{self, Controls, Ending, GameOption, briefing};
use crate::window::action::{Action, GameAction};
use crate::window::error_text::sentence;
use crate::window::ui::{Button, MessageCard, TEXT, Ui};

const MAX_CARD_WIDTH: f32 = 560.0;
const NOTE_HEIGHT: f32 = 36.0;

pub(super) struct Banner {
    title: &'static str,
    detail: String,
    colour: Colour,
    pub(super) buttons: Vec<Button>,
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
        let restart = Button::bound("Restart", HistoryCommand::Restart);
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
            let verb = if IS_BROWSER { "Open" } else { "Save" };
            let detail = format!("{error}\n\n{verb} the file again to reload it.");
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
            // A game against the clock has a sign of its own.
            Status::Waiting if typing || view.pacing.is_some() => return None,
            Status::Waiting => {
                let awaited =
                    || format!("The program is waiting for {}.", view.device.situation().awaited);
                strip("", &scene.hint().unwrap_or_else(awaited), theme.cool, Vec::new())
            }
            Status::Paused if is_debugging => return None,
            Status::Paused => {
                let resume = Button::new("Resume", "Enter", GameAction::Pause);
                strip("Paused", "", theme.warm, vec![resume])
            }
            Status::Limit => strip(
                "Stopped",
                "The run has reached its limit of steps.",
                theme.warm,
                vec![restart],
            ),
            Status::Fault(reason) if is_debugging || is_dismissed => {
                strip("Fault", &sentence(reason), theme.bad, Vec::new())
            }
            Status::Fault(reason) => {
                let debug = Button::bound("Debug", GameAction::Debugger);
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
                let Ending { title, mut detail, lost, is_card, is_one_try, easier, result } =
                    scene.ending().unwrap_or_else(halted);
                detail = view.truncation.clone().unwrap_or(detail) + &scores::card_lines(view);
                let verdict = view.bot.as_ref().and_then(|bot| bot.verdict.as_ref());
                if let Some(verdict) =
                    verdict.filter(|_| view.is_by_bot && !is_debugging && !is_dismissed)
                {
                    let colour = if lost { theme.warm } else { theme.good };
                    let again = Button::new("Run the bot again", "Enter", HistoryCommand::Restart);
                    let close = Button::new("Close", "Esc", GameAction::Dismiss);
                    // A picture that has no card of its own is covered as little as it can be.
                    let text =
                        if is_card { format!("{detail}\n\n{verdict}") } else { verdict.clone() };
                    let card = strip(title, &text, colour, vec![again, close]);
                    return Some(Self { is_card: true, is_low: !is_card, ..card });
                }
                let easier = easier.filter(|_| !view.is_by_bot);
                let colour = match (lost, is_one_try) {
                    (true, _) => theme.warm,
                    (_, true) => theme.cool,
                    _ => theme.good,
                };
                let next = briefing::next_part(&view.device, view.puzzle.is_some());
                let mut buttons = match (lost, is_card) {
                    _ if let Some((label, input)) = next => {
                        vec![Button::new(label, "Enter", Command::Input(input))]
                    }
                    // Going back is not offered, since a program that takes no input would end the
                    // same way.
                    (true, false) if scene.controls() == Controls::Watch => {
                        vec![Button::new("Try again", "Enter", HistoryCommand::Restart)]
                    }
                    (true, false) if view.device.situation().is_text_adventure => vec![go_back],
                    (true, false) => vec![go_back, restart],
                    (_, true) => last_card_buttons(view, easier),
                    _ => vec![restart],
                };
                buttons.extend(result.map(|text| Button::new("Copy", "", Action::CopyText(text))));
                match is_card && is_debugging {
                    true => strip(title, detail.lines().next()?, colour, Vec::new()),
                    false => Self { is_card, ..strip(title, &detail, colour, buttons) },
                }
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

    /// Draws a note in a frame of its own, in space cut from the top of `scene_area`.
    pub(super) fn draw_note(&self, ui: &mut Ui, scene_area: &mut Rect) {
        let (theme, text_width) = (ui.canvas.theme, scene_area.w - 16.0);
        let height = match ui.is_small() {
            true => ui.text_height(&self.detail, text_width, TEXT) + ui.button_height() + 10.0,
            false => NOTE_HEIGHT,
        };
        let area = scene_area.cut_top(height);
        scene_area.cut_top(8.0);
        ui.canvas.framed(area, theme.panel, theme.edge.toward(self.colour, 0.5));
        let mut inside = area.pad(4.0, 1.0);
        inside.cut_left(8.0);
        match ui.is_small() {
            true => ui.buttons(&mut inside.cut_bottom(ui.button_height() + 4.0), &self.buttons),
            false => ui.buttons(&mut inside, &self.buttons),
        }
        self.draw_text(ui, inside);
    }

    /// The title and the detail as one text, with the colour for its margin.
    pub(super) fn text(&self) -> (String, Colour) {
        let colon = if self.title.is_empty() || self.detail.is_empty() { "" } else { ": " };
        (format!("{}{colon}{}", self.title, self.detail), self.colour)
    }

    pub(super) fn draw_text(&self, ui: &mut Ui, mut area: Rect) {
        ui.announce(&self.text().0);
        if !self.title.is_empty() {
            let place = area.cut_left(ui.canvas.text_width(self.title, 14.0) + 12.0);
            ui.canvas.text(self.title, place, pen(14.0, self.colour).bold());
        }
        ui.strip_text(&self.detail, area);
    }

    pub(super) fn draw_card(&self, ui: &mut Ui, scene_area: Rect) {
        let longest =
            self.detail.lines().map(|line| ui.canvas.text_width(line, 14.0)).fold(0.0, f32::max);
        let widest = if self.detail.contains('^') { scene_area.w } else { MAX_CARD_WIDTH };
        let width = longest.max(ui.buttons_width(&self.buttons)) + 40.0;
        let card = MessageCard {
            title: self.title,
            accent: self.colour,
            paragraphs: &[(self.detail.clone(), ui.canvas.theme.text)],
            buttons: &self.buttons,
            footnote: "",
            action: Action::Nothing,
            is_low: self.is_low,
        };
        ui.message_card(scene_area, width.clamp(320.0, widest.max(320.0)), card);
    }
}

fn last_card_buttons(view: &View, easier: Option<GameOption>) -> Vec<Button> {
    let again = Button::new("Play again", "Enter", HistoryCommand::Restart);
    let easier =
        easier.map(|it| Button::new(it.label, it.key, GameAction::RestartWith(it.command)));
    let copy = scores::line_to_share(view).map(|_| Button::bound("Copy", GameAction::Copy));
    [Some(again), easier, copy].into_iter().flatten().collect()
}
