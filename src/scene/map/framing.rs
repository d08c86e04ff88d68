//! Which part of a map the pane shows while it follows the player.

use super::captions::Caption;
use super::chart::Chart;
use super::drawing::{NAMES_FROM, SIGNS_FROM};
use crate::device::adventure::Map;
use crate::scene::paint::{Rect, point, rect};

/// Widths of a column, in points. Rather than go below the narrowest, the view shows only a part.
const NARROWEST_BESIDE_TEXT: f32 = 60.0;
const NARROWEST_WHEN_WIDE: f32 = NAMES_FROM;
const WHILE_FOLLOWING: f32 = 84.0;
/// A chart's margin is wider than its rooms and their stubs need, by this many columns a side.
const SPARE_MARGIN: f32 = 0.08;

pub(super) struct Framing {
    /// In the chart's units.
    pub(super) view: Rect,
    /// The rooms that nothing should hide.
    pub(super) subject: Vec<usize>,
}

impl Framing {
    /// The whole map if it can be read in `area`, or else the player's group of namesakes, or else
    /// the part round the player.
    pub(super) fn of(map: &Map, chart: &Chart, area: Rect, is_wide: bool) -> Self {
        let here = map.here().unwrap_or(0);
        let fitted = |part: Rect| (area.w / part.w).min(area.h / part.h);
        let narrowest = if is_wide { NARROWEST_WHEN_WIDE } else { NARROWEST_BESIDE_TEXT };
        if fitted(chart.extent()) >= narrowest {
            return Self { view: chart.extent(), subject: vec![here] };
        }
        let snug = |rooms: &[usize]| chart.extent_of(rooms).pad(SPARE_MARGIN, 0.0);
        let group = group_at(map, chart, here);
        // Signs are drawn large, so they can be read in smaller rooms than words can.
        let has_signs = |&room: &usize| matches!(chart.captions[room], Some(Caption::Signs(_)));
        let narrowest = if group.iter().any(has_signs) { SIGNS_FROM } else { narrowest };
        let subject = if fitted(snug(&group)) >= narrowest { group } else { vec![here] };
        let wanted = snug(&subject);
        // Even a narrow pane shows the rooms on either side.
        let usual = (area.w / 3.0).clamp(NARROWEST_BESIDE_TEXT, WHILE_FOLLOWING);
        let scale = usual.min(fitted(wanted)).max(narrowest.min(NAMES_FROM));
        let (w, h) = (area.w / scale, area.h / scale);

        // The overview should have somewhere to stand that hides no room.
        let headroom = (chart.extent().h * overview_scale(area, chart.extent()) + 12.0) / scale;
        let under_overview = |it: Rect| rect(it.x, it.y - headroom, it.w, it.h + headroom);
        let island = chart.extent_of(&chart.island_of(here));
        let mut centre = wanted.centre();
        // Each overrules those before it.
        for part in [under_overview(island), under_overview(wanted), wanted] {
            let (middle, reach) = (part.centre(), point(part.w - w, part.h - h) * 0.5);
            centre.x = centre.x.max(middle.x - reach.x.abs()).min(middle.x + reach.x.abs());
            centre.y = centre.y.max(middle.y - reach.y.abs()).min(middle.y + reach.y.abs());
        }
        Self { view: Rect::around(centre, w, h), subject }
    }
}

pub(super) fn overview_scale(area: Rect, extent: Rect) -> f32 {
    (0.33 * area.w / extent.w).min(0.25 * area.h / extent.h).min(14.0)
}

/// A room with its namesakes. One that has none goes with the largest group that it adjoins.
fn group_at(map: &Map, chart: &Chart, here: usize) -> Vec<usize> {
    let rooms = || 0..chart.cells.len();
    let namesakes = |room: usize| -> Vec<usize> {
        let district = chart.districts.get(room).copied().flatten();
        rooms().filter(|&it| district.is_some() && chart.districts[it] == district).collect()
    };
    let leads = |from: usize, to| {
        map.rooms().get(from).is_some_and(|room| room.exits.iter().any(|it| it.to == Some(to)))
    };
    let mut group = namesakes(here);
    if group.is_empty() {
        let neighbours = rooms().filter(|&room| leads(here, room) || leads(room, here));
        group = neighbours.map(namesakes).max_by_key(Vec::len).unwrap_or_default();
        group.push(here);
    }
    group
}
