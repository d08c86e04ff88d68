//! Everything that can be clicked in one frame.

use super::action::{Action, GameAction};
use crate::scene::Click;
use crate::scene::paint::{Point, Rect};

/// In drawing order, so a later target lies on top.
#[derive(Default)]
pub(super) struct ClickTargets(Vec<(Rect, Action)>);

impl ClickTargets {
    pub(super) fn push(&mut self, area: Rect, action: Action) {
        self.0.push((area, action));
    }

    pub(super) fn top_down(&self) -> impl Iterator<Item = &(Rect, Action)> {
        self.0.iter().rev()
    }

    pub(super) fn action_at(&self, at: Point) -> Option<&Action> {
        self.top_down().find(|(area, _)| area.contains(at)).map(|(_, action)| action)
    }

    /// Ignores what covers the scene, so that the pointer still steers over a panel.
    pub(super) fn hotspot_at(&self, at: Point) -> Option<&Click> {
        self.top_down().find_map(|(area, action)| match action {
            Action::Game(GameAction::PressScene(click)) if area.contains(at) => click.as_ref(),
            _ => None,
        })
    }
}
