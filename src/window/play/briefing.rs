//! The goal and the rules of the open game: on a card at first, and in the help after that.

use super::levels;
use crate::program::bundled::Group;
use crate::program::editions::as_bundled;
use crate::runtime::View;
use crate::scene::briefing;
use crate::scene::paint::{Canvas, Colour, Rect, pen, point};
use crate::window::action::GameAction;
use crate::window::ui::{BUTTON_HEIGHT, Button, SMALL_TEXT, Ui};

const WIDEST_CARD: f32 = 640.0;
/// What a card takes besides its text.
const CARD_FRAME: (f32, f32) = (36.0, 74.0 + BUTTON_HEIGHT);
const BETWEEN_PARAGRAPHS: f32 = 8.0;

pub(in crate::window) struct Briefing {
    /// Its name in the settings file.
    pub(super) topic: String,
    pub(in crate::window) title: String,
    goals: Vec<String>,
    rules: &'static str,
}

impl Briefing {
    pub(in crate::window) fn of(view: &View) -> Self {
        let ours = as_bundled(&view.program);
        let rules = briefing::rules(&view.device);
        let (topic, title, mut goals): (_, _, Vec<String>) = match (&view.puzzle, ours) {
            (Some(puzzle), _) => {
                let (day, goal) = (puzzle.day, |(part, goal)| format!("Part {part}: {goal}"));
                let title = format!("Day {}: {}", day.number, day.title);
                (format!("day-{}", day.number), title, (1..).zip(day.goals).map(goal).collect())
            }
            (None, Some(program)) => {
                let topic = if program.group == Group::Game { program.name } else { rules.topic };
                (topic.into(), program.title.into(), vec![program.about.into()])
            }
            (None, None) => {
                let task = briefing::task(&view.device).map(String::from);
                (
                    rules.topic.into(),
                    view.device.kind().profile().title.into(),
                    Vec::from_iter(task),
                )
            }
        };
        goals.extend(levels::terms(view));
        Self { topic, title, goals, rules: rules.text }
    }

    /// Draws down from the top of `area`, as large as fits.
    pub(in crate::window) fn draw(&self, canvas: &mut Canvas, mut area: Rect) {
        let size = self.size_to_fit(canvas, area);
        for (text, colour) in self.paragraphs(canvas) {
            canvas.paragraph(text, &mut area, pen(size, colour));
            area.cut_top(BETWEEN_PARAGRAPHS);
        }
    }

    pub(in crate::window) fn height_within(&self, canvas: &Canvas, room: Rect) -> f32 {
        self.height(canvas, room.w, self.size_to_fit(canvas, room)).min(room.h)
    }

    pub(super) fn draw_card(&self, ui: &mut Ui, stage: Rect) {
        let (theme, width) = (ui.canvas.theme, stage.w.min(WIDEST_CARD));
        let room = Rect::around(stage.centre(), width - CARD_FRAME.0, stage.h - CARD_FRAME.1);
        let height = self.height_within(&ui.canvas, room) + CARD_FRAME.1;
        let centre = point(ui.canvas.snap(stage.centre().x), ui.canvas.snap(stage.centre().y));
        ui.canvas.fill(stage, theme.space.faded(0.7));
        let card = Rect::around(centre, width, height);
        let mut inside = ui.card(card, &self.title, theme.warm);
        ui.target(card, GameAction::Dismiss);
        let mut foot = inside.cut_bottom(BUTTON_HEIGHT);
        ui.buttons(&mut foot, &[Button::new("Begin", "Enter", GameAction::Dismiss)]);
        ui.canvas.text("F1 shows this again.", foot, pen(SMALL_TEXT, theme.dim));
        self.draw(&mut ui.canvas, inside);
    }

    fn paragraphs(&self, canvas: &Canvas) -> Vec<(&str, Colour)> {
        let goals = self.goals.iter().map(|goal| (&**goal, canvas.theme.cool));
        goals.chain(self.rules.lines().map(|rule| (rule, canvas.theme.text))).collect()
    }

    fn height(&self, canvas: &Canvas, width: f32, size: f32) -> f32 {
        let height = |(text, _): (&str, Colour)| {
            canvas.wrap(text, width, size).len() as f32 * canvas.line_height(size)
                + BETWEEN_PARAGRAPHS
        };
        self.paragraphs(canvas).into_iter().map(height).sum()
    }

    fn size_to_fit(&self, canvas: &Canvas, room: Rect) -> f32 {
        let fits = |&size: &f32| self.height(canvas, room.w, size) <= room.h;
        [14.0, 13.0, 12.0].into_iter().find(fits).unwrap_or(11.0)
    }
}

/// What to do now, under a caption, for the side panel.
pub(super) fn present_goal(view: &View) -> Option<(String, &'static str)> {
    let Some(puzzle) = &view.puzzle else {
        if levels::verdict(view).is_some() {
            let next = "Try for less, or choose another level above. Ctrl+S has your best try.";
            return Some(("Solved".into(), next));
        }
        let goal = briefing::task(&view.device).map(|task| ("Goal", task));
        let about = as_bundled(&view.program)
            .map(|ours| (if ours.group == Group::Game { "Goal" } else { "About" }, ours.about));
        return goal.or(about).map(|(caption, text)| (caption.into(), text));
    };
    let day = puzzle.day;
    Some(match puzzle.present_part() {
        Some(part) => (format!("Day {}, part {}", day.number, part + 1), day.goals[part]),
        None => (format!("Day {}, done", day.number), "A click copies an answer."),
    })
}
