//! A hint, which stays under the scene during play. A solution's steps are ticked off as they are
//! played, and can be played by a click.

use crate::device::guide::hint::{HintProgress, lines_for};
use crate::device::guide::{Hint, HintSubject};
use crate::runtime::{AidCommand, LinesCommand, Status, View};
use crate::scene::paint::{Canvas, Rect, pen};
use crate::window::action::{Action, GameAction};
use crate::window::ui::{Button, GAP, SMALL_TEXT, TextBlock, Ui};

const HEADER: f32 = 22.0;
const PADDING: (f32, f32) = (10.0, 5.0);
/// The text shrinks until the panel takes no more than this share of the scene.
const SHARE_OF_SCENE: f32 = 0.27;
const STEP_ROW: f32 = 20.0;
const STEP_GAP: f32 = 4.0;
/// A lower scene gets one row of steps, and a taller one two.
const MIN_HEIGHT_FOR_TWO_ROWS: f32 = 420.0;
const STRAYED: &str = "You have left these steps.";

pub(super) struct HintPanel {
    hint: Hint,
    progress: HintProgress,
}

impl HintPanel {
    pub(super) fn new(hint: Hint) -> Self {
        let text = hint.text.replace('`', "\"");
        Self { hint: Hint { text, ..hint }, progress: HintProgress::default() }
    }

    /// Ticks off what has been played. Returns whether the hint is of any more use.
    pub(super) fn follow(&mut self, before: &View, now: &View) -> bool {
        let Self { hint, progress } = self;
        if now.status != Status::Running && !hint.steps.is_empty() {
            *progress = hint.progress(&now.device);
        }
        let has_ended = now.status == Status::Halted && before.status != Status::Halted;
        let topic = now.device.hint_topic().filter(|&it| Some(it) != before.device.hint_topic());
        let is_played = progress.done > 0 && progress.done == hint.steps.len();
        !has_ended && !is_played && topic.is_none_or(|it| hint.title.starts_with(it))
    }

    /// Draws in space cut from the bottom of `scene_area`.
    pub(super) fn draw(&self, ui: &mut Ui, scene_area: &mut Rect, largest: f32) {
        let (theme, width) = (ui.canvas.theme, scene_area.w - 2.0 * PADDING.0);
        let is_tall = scene_area.h >= MIN_HEIGHT_FOR_TWO_ROWS && !ui.is_small();
        let rows = self.rows_of_steps(&ui.canvas, width, if is_tall { 2 } else { 1 });
        let (buttons, step_row) = (self.buttons(), ui.canvas.target_size(STEP_ROW - 2.0) + 2.0);
        // A small screen has the buttons under the text, and not beside the title.
        let footer = if ui.is_small() { ui.button_rows_height(width, &buttons) + GAP } else { 0.0 };
        let fixed = HEADER + 2.0 * PADDING.1 + step_row * rows.len() as f32 + footer;
        let paragraphs = [(self.hint.text.clone(), theme.text)];
        let room = (width, SHARE_OF_SCENE * scene_area.h - fixed);
        let text = TextBlock::fitting(&ui.canvas, &paragraphs, largest - 2.0, room);
        let area = scene_area.cut_bottom((fixed + text.height()).ceil());
        scene_area.cut_bottom(6.0);
        ui.target(area, Action::Nothing);
        ui.canvas.framed(area, theme.panel, theme.cool);
        let mut inside = area.pad(PADDING.0, PADDING.1);
        let mut header = inside.cut_top(HEADER);
        match ui.is_small() {
            true => ui.button_rows(&mut inside.cut_bottom(footer), &buttons, false),
            false => ui.button_row(&mut header, &buttons, false),
        }
        let title = if self.progress.has_strayed { STRAYED } else { &self.hint.title };
        ui.canvas.text(title, header, pen(SMALL_TEXT, theme.cool).bold());
        ui.announce(title);
        for row in rows.into_iter().rev() {
            let mut strip = inside.cut_bottom(step_row).pad(0.0, 1.0).shifted(0.0, 2.0);
            for index in row {
                let place = strip.cut_left(self.step_width(&ui.canvas, index) + STEP_GAP);
                self.draw_step(ui, place.pad(STEP_GAP / 2.0, 0.0), index);
            }
        }
        text.draw(ui, "hint", inside);
        let steps = self.hint.steps.iter().map(|step| &*step.line);
        ui.announce(&Vec::from_iter(steps).join(", "));
    }

    fn buttons(&self) -> Vec<Button> {
        let (hint, again) = (&self.hint, AidCommand::Hint(self.hint.subject));
        let left = hint.steps.len() - self.progress.done;
        let mut buttons = match hint.next {
            Some(next) => vec![Button::new(format!("The {next}"), "", again)],
            None if left == 0 => Vec::new(),
            None if self.progress.has_strayed => vec![Button::new("Steps from here", "", again)],
            None => vec![
                Button::new("Play next", "", self.play_next()),
                Button::new(format!("Play all {left}"), "", self.play_until(hint.steps.len())),
            ],
        };
        if hint.mentions_tallies {
            buttons.push(Button::new("Tallies", "", AidCommand::Hint(HintSubject::Tallies)));
        }
        buttons.push(Button::new("Close", "", GameAction::CloseHint));
        buttons
    }

    fn play_next(&self) -> LinesCommand {
        self.play_until(self.hint.end_of_next_turn(self.progress.done))
    }

    fn play_until(&self, end: usize) -> LinesCommand {
        LinesCommand::Queue(lines_for(&self.hint.steps[self.progress.done..end]))
    }

    fn label(&self, index: usize) -> String {
        let tick = if index < self.progress.done { "✓ " } else { "" };
        format!("{tick}{}", self.hint.steps[index].line)
    }

    fn step_width(&self, canvas: &Canvas, index: usize) -> f32 {
        canvas.target_size(canvas.text_width(&self.label(index), SMALL_TEXT) + 10.0)
    }

    /// The indices of the steps that fit, by row. They start just before the next, unless all fit.
    fn rows_of_steps(&self, canvas: &Canvas, width: f32, most: usize) -> Vec<Vec<usize>> {
        const TICKED_IN_VIEW: usize = 2;
        let rows_from = |first: usize| {
            let (mut rows, mut left) = (Vec::<Vec<usize>>::new(), 0.0);
            for index in first..self.hint.steps.len() {
                let needed = self.step_width(canvas, index) + STEP_GAP;
                match rows.last_mut().filter(|_| needed <= left) {
                    Some(row) => row.push(index),
                    None => {
                        rows.push(vec![index]);
                        left = width;
                    }
                }
                left -= needed;
            }
            rows
        };
        let mut rows = rows_from(0);
        if rows.len() > most {
            rows = rows_from(self.progress.done.saturating_sub(TICKED_IN_VIEW));
        }
        rows.truncate(most);
        rows
    }

    /// A click on a step plays as far as that.
    fn draw_step(&self, ui: &mut Ui, area: Rect, index: usize) {
        let (theme, HintProgress { done, has_strayed }) = (ui.canvas.theme, self.progress);
        let is_playable = index >= done && !has_strayed;
        let is_hovered =
            is_playable && ui.target(area, self.play_until(self.hint.end_of_next_turn(index)));
        let (ink, border) = match index {
            _ if index < done => (theme.good, theme.panel),
            _ if has_strayed => (theme.dim, theme.casing),
            _ if index == done => (theme.warm, theme.warm),
            _ => (theme.text, theme.edge),
        };
        let fill = if is_playable { theme.display } else { theme.panel };
        ui.canvas.framed(area, fill, if is_hovered { theme.text } else { border });
        ui.canvas.text(&self.label(index), area, pen(SMALL_TEXT, ink).centred());
    }
}
