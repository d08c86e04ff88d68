//! The goal and the rules of the open game: on a card at first, and in the help after that.

use super::levels;
use crate::program::editions::as_bundled;
use crate::runtime::View;
use crate::scene::briefing;
use crate::scene::paint::{Canvas, Colour, Rect, pen, point};
use crate::window::action::GameAction;
use crate::window::ui::{BUTTON_HEIGHT, Button, SMALL_TEXT, Ui};

const MAX_CARD_WIDTH: f32 = 640.0;
/// The width and height that the card needs besides its text.
const CARD_FRAME: (f32, f32) = (36.0, 74.0 + BUTTON_HEIGHT);
const PARAGRAPH_GAP: f32 = 8.0;

pub(in crate::window) struct Briefing {
    /// The key under which the settings file records that this has been shown.
    pub(super) topic: String,
    pub(in crate::window) title: String,
    goals: Vec<String>,
    rules: &'static str,
}

impl Briefing {
    pub(in crate::window) fn of(view: &View) -> Self {
        let bundled = as_bundled(&view.program);
        let rules = briefing::rules(&view.device);
        let (topic, title, mut goals): (_, _, Vec<String>) = match (&view.puzzle, bundled) {
            (Some(puzzle), _) => {
                let (day, goal) = (puzzle.day, |(part, goal)| format!("Part {part}: {goal}"));
                let title = format!("Day {}: {}", day.number, day.title);
                (format!("day-{}", day.number), title, (1..).zip(day.goals).map(goal).collect())
            }
            (None, Some(program)) => {
                let topic = if program.group.has_goal() { program.name } else { rules.topic };
                (topic.into(), program.title.into(), vec![program.about.into()])
            }
            (None, None) => {
                let (title, task) = (briefing::title(&view.device), briefing::task(&view.device));
                (rules.topic.into(), title.into(), Vec::from_iter(task))
            }
        };
        goals.extend(levels::rules_line(view));
        Self { topic, title, goals, rules: rules.text }
    }

    /// Draws down from the top of `area`, as large as fits.
    pub(in crate::window) fn draw(&self, canvas: &mut Canvas, mut area: Rect) {
        let size = self.size_to_fit(canvas, area);
        for (text, colour) in self.paragraphs(canvas) {
            canvas.paragraph(text, &mut area, pen(size, colour));
            area.cut_top(PARAGRAPH_GAP);
        }
    }

    pub(in crate::window) fn height_within(&self, canvas: &Canvas, room: Rect) -> f32 {
        self.height(canvas, room.w, self.size_to_fit(canvas, room)).min(room.h)
    }

    pub(super) fn draw_card(&self, ui: &mut Ui, scene_area: Rect) {
        let (theme, width) = (ui.canvas.theme, scene_area.w.min(MAX_CARD_WIDTH));
        let room =
            Rect::around(scene_area.centre(), width - CARD_FRAME.0, scene_area.h - CARD_FRAME.1);
        let height = self.height_within(&ui.canvas, room) + CARD_FRAME.1;
        let centre =
            point(ui.canvas.snap(scene_area.centre().x), ui.canvas.snap(scene_area.centre().y));
        ui.canvas.fill(scene_area, theme.space.faded(0.7));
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
            canvas.wrap(text, width, size).len() as f32 * canvas.line_height(size) + PARAGRAPH_GAP
        };
        self.paragraphs(canvas).into_iter().map(height).sum()
    }

    fn size_to_fit(&self, canvas: &Canvas, room: Rect) -> f32 {
        let fits = |&size: &f32| self.height(canvas, room.w, size) <= room.h;
        [14.0, 13.0, 12.0].into_iter().find(fits).unwrap_or(11.0)
    }
}

/// The caption and text of the current goal, for the side panel.
pub(super) fn current_goal(view: &View) -> Option<(String, String)> {
    let Some(puzzle) = &view.puzzle else {
        if levels::solved_text(view).is_some() {
            let next = match view.is_by_bot {
                true => "Edit the bot and restart, or choose another level above.",
                false => {
                    "Play it again, or choose another level above. Your best try is among the saves, under Ctrl+S."
                }
            };
            return Some(("Solved".into(), next.into()));
        }
        if let Some(lesson) = levels::lesson(view) {
            return Some(lesson);
        }
        let goal = briefing::task(&view.device).map(|task| ("Goal", task));
        let about = as_bundled(&view.program).map(|bundled| {
            (if bundled.group.has_goal() { "Goal" } else { "About" }, bundled.about.into())
        });
        return goal.or(about).map(|(caption, text)| (caption.into(), text));
    };
    let day = puzzle.day;
    Some(match puzzle.present_part() {
        Some(part) => (format!("Day {}, part {}", day.number, part + 1), day.goals[part].into()),
        None => (format!("Day {}, done", day.number), "A click copies an answer.".into()),
    })
}
