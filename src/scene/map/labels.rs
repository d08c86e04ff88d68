//! Places each exit's label near its line.

use crate::scene::paint::{Point, Rect, point};

/// Covering this many square points of an obstacle costs as much as moving one point further away.
const AREA_FOR_A_POINT: f32 = 4.0;
const STEPS_ACROSS: i8 = 3;
const STEPS_DOWN: i8 = 8;

#[derive(Clone, Copy)]
pub(super) struct Label<'a> {
    pub(super) text: &'a str,
    /// The room whose exit it names.
    pub(super) room: usize,
    /// The point that it labels.
    pub(super) at: Point,
    pub(super) size: Point,
}

/// Places each label within `reach` of its point, where it covers the least. None covers another, and
/// one whose point is in the `pane` is not cut by its sides.
pub(super) fn arrange<'a>(
    labels: impl Iterator<Item = Label<'a>>,
    obstacles: &[Rect],
    reach: f32,
    pane: Rect,
) -> Vec<(Label<'a>, Rect)> {
    let mut placed: Vec<(Label, Rect)> = Vec::new();
    for label @ Label { at, size, .. } in labels {
        let step =
            point((size.x / 2.0 + 6.0) / f32::from(STEPS_ACROSS), reach / f32::from(STEPS_DOWN));
        let region = Rect::around(at, 2.0 * size.x + 16.0, 2.0 * reach + size.y + 4.0);
        let is_near = |other: &Rect| !other.overlap(region).is_empty();
        let near: Vec<Rect> = obstacles.iter().copied().filter(is_near).collect();
        let taken: Vec<Rect> =
            placed.iter().map(|(_, area)| area.pad(-2.0, 0.0)).filter(is_near).collect();
        let offsets = (-STEPS_DOWN..=STEPS_DOWN).flat_map(|down| {
            (-STEPS_ACROSS..=STEPS_ACROSS).rev().map(move |across| {
                point((f32::from(across) * step.x).round(), (f32::from(down) * step.y).round())
            })
        });
        let candidates = offsets.filter_map(|offset| {
            let area = Rect::around(at + offset, size.x, size.y);
            let covered: f32 = near.iter().map(|it| it.overlap(area)).map(|it| it.w * it.h).sum();
            let is_cut = pane.contains(at) && (area.x < pane.x || area.right() > pane.right());
            let cost = covered / AREA_FOR_A_POINT + offset.y.abs() + offset.x.abs() / 4.0;
            taken
                .iter()
                .all(|other| other.overlap(area).is_empty())
                .then_some(((is_cut, cost), area))
        });
        let best = candidates.min_by(|(a, _), (b, _)| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
        placed.extend(best.map(|(_, area)| (label, area)));
    }
    placed
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scene::paint::rect;

    #[test]
    fn a_name_at_the_side_of_the_pane_is_whole_even_if_it_must_cover_something() {
        let (pane, room) = (rect(0.0, 0.0, 300.0, 300.0), rect(20.0, 0.0, 260.0, 300.0));
        for x in [8.0, 292.0] {
            let label = Label {
                text: "investigate",
                room: 0,
                at: point(x, 150.0),
                size: point(60.0, 10.0),
            };
            let area = arrange([label].into_iter(), &[room], 30.0, pane)[0].1;
            assert!(area.x >= 0.0 && area.right() <= 300.0, "{area:?}");
        }
    }
}
