//! Everything that can be clicked in one frame.

use super::action::{Action, GameAction};
use crate::scene::Click;
use crate::scene::paint::{MIN_TARGET, Point, Rect};

/// A target of more than this width and height is a background, such as a picture or a card.
const BACKGROUND_SIDE: f32 = 2.0 * MIN_TARGET;

#[derive(Default)]
pub(super) struct ClickTargets {
    /// In drawing order, so a later target lies on top.
    targets: Vec<(Rect, Action)>,
    /// The index and the name of each target that a screen reader lists.
    labels: Vec<(usize, String)>,
}

impl ClickTargets {
    pub(super) fn push(&mut self, area: Rect, action: Action) {
        self.targets.push((area, action));
    }

    pub(super) fn label_last(&mut self, label: &str) {
        self.labels.extend(self.targets.len().checked_sub(1).map(|last| (last, label.to_owned())));
    }

    /// Called before something is drawn that covers all the targets so far.
    pub(super) fn clear_labels(&mut self) {
        self.labels.clear();
    }

    /// In drawing order. One that has scrolled out of view has an empty area.
    pub(super) fn labelled(&self) -> impl DoubleEndedIterator<Item = (&str, &(Rect, Action))> {
        self.labels.iter().map(|(index, label)| (&**label, &self.targets[*index]))
    }

    pub(super) fn top_down(&self) -> impl Iterator<Item = &(Rect, Action)> {
        self.targets.iter().rev()
    }

    pub(super) fn action_at(&self, at: Point) -> Option<&Action> {
        self.top_down().find(|(area, _)| area.contains(at)).map(|(_, action)| action)
    }

    /// Whether only a background is at the middle of `area`.
    #[cfg(any(test, target_family = "wasm"))]
    pub(super) fn is_free(&self, area: Rect) -> bool {
        let action = self.action_at(area.centre());
        matches!(action, None | Some(Action::Nothing | Action::Game(GameAction::PressScene(None))))
    }

    /// The point that a tap at `at` is meant for. A tap on a background goes to the nearest small target
    /// on that, as if each were [`MIN_TARGET`] across.
    pub(super) fn aim_of_tap(&self, at: Point) -> Point {
        let mut near = Vec::new();
        for (area, action) in self.top_down() {
            let reach = Rect::around(area.centre(), area.w.max(MIN_TARGET), area.h.max(MIN_TARGET));
            if area.contains(at) {
                if area.w.min(area.h) <= BACKGROUND_SIDE && *action != Action::Nothing {
                    return at;
                }
                break;
            } else if reach.contains(at) && !area.is_empty() && !action.is_held() {
                near.push(area.inset(0.5).nearest_to(at));
            }
        }
        let distance = |to: &Point| (*to - at).length();
        near.into_iter()
            .min_by(|one, other| distance(one).total_cmp(&distance(other)))
            .unwrap_or(at)
    }

    /// Ignores what covers the scene, so that the pointer still steers over a panel.
    pub(super) fn hotspot_at(&self, at: Point) -> Option<&Click> {
        self.top_down().find_map(|(area, action)| match action {
            Action::Game(GameAction::PressScene(click)) if area.contains(at) => click.as_ref(),
            _ => None,
        })
    }
}
