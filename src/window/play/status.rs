//! Says what to do next: in a strip under the stage, or in a card over it.

use std::time::Duration;

use super::Play;
use crate::runtime::Status;
use crate::scene::paint::{Colour, Rect, Theme, pen, point};
use crate::scene::{Controls, Ending};
use crate::window::action::{Action, GameAction};
use crate::window::keys;
use crate::window::message::{self, sentence};
use crate::window::ui::{BUTTON_HEIGHT, Button, SMALL_TEXT, TEXT, Ui};

/// A program that has run this long with no prompt is said to be busy.
const LONG_RUN: Duration = Duration::from_millis(700);
const STRIP: f32 = 36.0;
const WIDEST_CARD: f32 = 560.0;

/// How things stand, and what can be done about it. Enter presses the first button.
struct Advice {
    title: &'static str,
    detail: String,
    colour: Colour,
    buttons: Vec<Button>,
    is_card: bool,
}

impl Play {
    /// What Enter does when there is nothing to send.
    pub(super) fn main_choice(&self) -> Option<Action> {
        let advice = self.advice(Theme::USUAL).filter(|_| self.view.status != Status::Waiting)?;
        advice.buttons.into_iter().find(|button| button.key == "Enter").map(|button| button.action)
    }

    fn advice(&self, theme: &Theme) -> Option<Advice> {
        let typing = self.is_typing();
        let strip = |title, detail: &str, colour, buttons| Advice {
            title,
            detail: detail.into(),
            colour,
            buttons,
            is_card: false,
        };
        let restart = Button::bound("Restart", GameAction::Restart, typing);
        let go_back = Button::new(
            if self.view.span.in_turns { "Undo" } else { "Go back a few seconds" },
            "Enter",
            GameAction::GoBack,
        );
        if let Some(progress) = self.worker.progress() {
            let stop = Button::new("Stop", "Esc", GameAction::Dismiss);
            return Some(strip(
                progress.doing,
                &format!("{:.0}%", 100.0 * progress.fraction),
                theme.cool,
                vec![stop],
            ));
        }
        if let Some(error) = self.source_error() {
            let detail = format!("{error}\n\nSave the file again to reload it.");
            let close = Button::new("Close", "Esc", GameAction::Dismiss);
            return Some(Advice {
                is_card: true,
                ..strip("Source error", &detail, theme.bad, vec![close])
            });
        }
        Some(match &self.view.status {
            _ if self.view.rewinding => return None,
            Status::Running => return None,
            Status::Waiting if typing => return None,
            Status::Waiting => {
                let awaited =
                    || format!("The program is waiting for {}.", self.view.device.awaited());
                strip("", &self.scene().hint().unwrap_or_else(awaited), theme.cool, Vec::new())
            }
            Status::Paused if self.debugger.is_some() => return None,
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
            Status::Fault(reason) if self.debugger.is_some() || self.card_dismissed => {
                strip("Fault", &sentence(reason), theme.bad, Vec::new())
            }
            Status::Fault(reason) => {
                let debug = Button::bound("Debug", GameAction::Debugger, typing);
                let mut buttons =
                    vec![Button { label: "Go back".into(), ..go_back }, debug, restart];
                buttons.drain(..usize::from(self.view.span.position == 0));
                Advice { is_card: true, ..strip("Fault", &sentence(reason), theme.bad, buttons) }
            }
            Status::Halted | Status::Finished => {
                let halted = || Ending {
                    lost: self.view.span.in_turns,
                    ..Ending::done("Halted", "The program has ended.")
                };
                let Ending { title, mut detail, lost, is_card } =
                    self.scene().ending().unwrap_or_else(halted);
                if is_card && self.view.aided {
                    detail += ", aided by the autopilot, rewind or an edit";
                }
                let colour = if lost { theme.warm } else { theme.good };
                let buttons = match (lost, is_card) {
                    // A few seconds back, a player who only watches could change nothing.
                    (true, false) if self.scene().controls() == Controls::Watch => {
                        vec![Button::new("Try again", "Enter", GameAction::Restart)]
                    }
                    (true, _) => vec![go_back, restart],
                    (_, true) => vec![Button::new("Play again", "Enter", GameAction::Restart)],
                    _ => vec![restart],
                };
                Advice {
                    is_card: is_card && self.debugger.is_none(),
                    ..strip(title, &detail, colour, buttons)
                }
            }
        })
    }

    /// Takes the input line and the strip off the bottom of `stage`.
    pub(super) fn draw_under_stage(&self, ui: &mut Ui, stage: &mut Rect) {
        let advice = self.advice(ui.canvas.theme).filter(|advice| !advice.is_card);
        let has_prompt = matches!(self.scene().controls(), Controls::Type(_));
        if self.is_typing() {
            let hint = self.scene().hint();
            let busy = match self.running_since.elapsed() > LONG_RUN {
                true => format!("Running, {} instructions so far", grouped(self.view.steps)),
                false => String::new(),
            };
            let notice = match self.view.status {
                Status::Waiting => hint.as_deref(),
                Status::Finished if hint.is_some() => hint.as_deref(),
                Status::Running => Some(&*busy),
                _ => Some("Slash commands still work: try /help"),
            };
            let size = if has_prompt { self.look.text_size } else { 14.0 };
            let line = stage.cut_bottom((ui.canvas.line_height(size) + 12.0).max(STRIP));
            self.line.draw(&mut ui.canvas, line, size, &self.view.device, notice);
            stage.cut_bottom(8.0);
        }
        // With no input line the strip keeps its room, so that the picture does not jump.
        if !self.is_typing() || has_prompt && advice.is_some() {
            let strip = stage.cut_bottom(STRIP);
            stage.cut_bottom(8.0);
            match advice {
                Some(advice) => draw_strip(ui, strip, &advice),
                None => self.draw_idle_strip(ui, strip),
            }
        }
    }

    fn draw_idle_strip(&self, ui: &mut Ui, mut area: Rect) {
        if !self.look.viewport.is_fitted() {
            ui.buttons(&mut area, &[Button::bound("Fit the view", GameAction::Fit, false)]);
        }
        let text = format!("{} instructions", grouped(self.view.steps));
        ui.canvas.text(&text, area.pad(4.0, 0.0), pen(SMALL_TEXT, ui.canvas.theme.dim));
    }

    pub(super) fn draw_over_stage(&mut self, ui: &mut Ui, stage: Rect) {
        if let Some(advice) = self.advice(ui.canvas.theme).filter(|advice| advice.is_card) {
            draw_card(ui, stage, &advice);
        }
        if let Some((text, first)) = &mut self.reply {
            draw_reply(ui, stage, text, first, self.look.text_size);
        }
    }
}

fn draw_strip(ui: &mut Ui, area: Rect, advice: &Advice) {
    let theme = ui.canvas.theme;
    ui.canvas.framed(area, theme.panel, theme.edge.toward(advice.colour, 0.5));
    let mut inside = area.inset(4.0);
    inside.cut_left(8.0);
    if ui.buttons_width(&advice.buttons) < inside.w * 0.8 {
        ui.buttons(&mut inside, &advice.buttons);
    }
    if !advice.title.is_empty() {
        let place = inside.cut_left(ui.canvas.text_width(advice.title, 14.0) + 12.0);
        ui.canvas.text(advice.title, place, pen(14.0, advice.colour).bold());
    }
    if ui.canvas.text_width(&advice.detail, TEXT) <= inside.w {
        ui.canvas.text(&advice.detail, inside, pen(TEXT, theme.text));
    } else {
        ui.canvas.paragraph(&advice.detail, &mut inside.pad(0.0, -2.0), pen(11.0, theme.text));
    }
}

fn draw_card(ui: &mut Ui, stage: Rect, advice: &Advice) {
    let longest =
        advice.detail.lines().map(|line| ui.canvas.text_width(line, 14.0)).fold(0.0, f32::max);
    let widest = if advice.detail.contains('\n') { stage.w } else { WIDEST_CARD };
    let width = (longest.max(ui.buttons_width(&advice.buttons)) + 40.0)
        .clamp(320.0, widest.max(320.0))
        .min(stage.w);
    let lines = message::lines(&advice.detail, ui.canvas.columns(width - 36.0, 14.0));
    let height =
        (lines.len() as f32 * ui.canvas.line_height(14.0) + 86.0 + BUTTON_HEIGHT).min(stage.h);
    let centre = point(ui.canvas.snap(stage.centre().x), ui.canvas.snap(stage.centre().y));
    let mut inside = ui.card(Rect::around(centre, width, height), advice.title, advice.colour);
    ui.buttons(&mut inside.cut_bottom(BUTTON_HEIGHT), &advice.buttons);
    ui.lines(&lines, inside, 14.0);
}

fn draw_reply(ui: &mut Ui, mut stage: Rect, text: &str, first: &mut usize, largest: f32) {
    let theme = ui.canvas.theme;
    // Replies are tables, written for a terminal of 80 columns.
    let size = (stage.w / 52.0).floor().min(largest).max(11.0);
    let (lines, height) = (ui.canvas.wrap(text, stage.w - 36.0, size), ui.canvas.line_height(size));
    let area = stage.cut_bottom(lines.len() as f32 * height + 44.0);
    ui.target(area, GameAction::Dismiss);
    ui.canvas.framed(area, theme.panel, theme.cool);
    let mut inside = area.pad(12.0, 10.0);
    let mut footer = inside.cut_bottom(22.0);
    ui.key_hint(&mut footer, &Button::new("close", "Esc", GameAction::Dismiss));
    let shown = (inside.h / height + 0.01) as usize;
    if shown < lines.len() {
        ui.key_hint(&mut footer, &Button::new("more", "PgDn", Action::Nothing));
    }
    *first = (*first).min(lines.len().saturating_sub(shown));
    ui.scroll_mark(inside.cut_right(5.0), *first as f32, shown as f32, lines.len() as f32);
    ui.lines(&lines[*first..], inside, size);
}

/// With commas between the thousands.
fn grouped(count: u64) -> String {
    match count / 1000 {
        0 => count.to_string(),
        thousands => format!("{},{:03}", grouped(thousands), count % 1000),
    }
}
