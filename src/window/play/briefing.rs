//! The goal and the rules of the open game: on a card at first, and in the help after that.

use super::levels;
use crate::program::editions::as_bundled;
use crate::runtime::View;
use crate::scene::briefing;
use crate::scene::paint::{Colour, Rect};
use crate::window::action::GameAction;
use crate::window::ui::{Button, MessageCard, Ui};

const MAX_CARD_WIDTH: f32 = 640.0;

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

    pub(super) fn draw_card(&self, ui: &mut Ui, scene_area: Rect) {
        let theme = ui.canvas.theme;
        ui.canvas.fill(scene_area, theme.space.faded(0.7));
        let card = MessageCard {
            title: &self.title,
            accent: theme.warm,
            paragraphs: &self.paragraphs(ui),
            buttons: &[Button::new("Begin", "Enter", GameAction::Dismiss)],
            footnote: if ui.shows_keys() { "F1 shows this again." } else { "" },
            action: GameAction::Dismiss.into(),
            is_low: false,
        };
        ui.message_card(scene_area, MAX_CARD_WIDTH, card);
    }

    pub(in crate::window) fn paragraphs(&self, ui: &Ui) -> Vec<(String, Colour)> {
        let theme = ui.canvas.theme;
        let goals = self.goals.iter().map(|goal| (&**goal, theme.cool));
        let all = goals.chain(self.rules.lines().map(|rule| (rule, theme.text)));
        all.map(|(text, colour)| (ui.reword(text), colour)).collect()
    }
}

/// The caption and text of the current goal, for the side panel.
pub(super) fn current_goal(view: &View) -> Option<(String, String)> {
    let Some(puzzle) = &view.puzzle else {
        if levels::solved_text(view).is_some() {
            let next = match view.is_by_bot {
                true => "Edit the bot and restart, or choose another level above.",
                false => {
                    "Play it again, or choose another level above. Your best try is among the saved games."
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
