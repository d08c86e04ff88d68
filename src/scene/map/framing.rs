//! Which part of a map the pane shows while it follows the player.

use super::captions::Caption;
use super::chart::Chart;
use super::drawing::{NAMES_FROM, SIGNS_FROM};
use crate::device::adventure::Map;
use crate::scene::paint::{Rect, point};

/// Widths of a column, in points. If the whole map would need less than the minimum, only a part is
/// shown.
const MIN_COLUMN_BESIDE_TEXT: f32 = 60.0;
const MIN_COLUMN_WHEN_WIDE: f32 = NAMES_FROM;
const PREFERRED_COLUMN: f32 = 84.0;
/// A layout's margin is wider than its rooms and their stubs need, by this many columns on each
/// side.
const SPARE_MARGIN: f32 = 0.08;

/// Whether the whole map is legible in `area`.
pub(super) fn fits(chart: &Chart, area: Rect, is_wide: bool) -> bool {
    column_to_fit(chart.extent(), area) >= min_column(is_wide)
}

fn column_to_fit(part: Rect, area: Rect) -> f32 {
    (area.w / part.w).min(area.h / part.h)
}

fn min_column(is_wide: bool) -> f32 {
    if is_wide { MIN_COLUMN_WHEN_WIDE } else { MIN_COLUMN_BESIDE_TEXT }
}

/// The visible area, in the layout's units: the whole map if it fits, or else the rooms that share
/// the current room's name, or else the area around the player.
pub(super) fn view(map: &Map, chart: &Chart, area: Rect, is_wide: bool) -> Rect {
    if fits(chart, area, is_wide) {
        return chart.extent();
    }
    let (here, min_column) = (map.here().unwrap_or(0), min_column(is_wide));
    let fitted = |part: Rect| column_to_fit(part, area);
    let tight_extent = |rooms: &[usize]| chart.extent_of(rooms).pad(SPARE_MARGIN, 0.0);
    let group = group_at(map, chart, here);
    // Signs are drawn large, so they can be read in smaller rooms than words can.
    let has_signs = |&room: &usize| matches!(chart.captions[room], Some(Caption::Signs(_)));
    let min_column = if group.iter().any(has_signs) { SIGNS_FROM } else { min_column };
    let subject = if fitted(tight_extent(&group)) >= min_column { group } else { vec![here] };
    let wanted = tight_extent(&subject);
    // Even a narrow pane shows the rooms on either side.
    let usual = (area.w / 3.0).clamp(MIN_COLUMN_BESIDE_TEXT, PREFERRED_COLUMN);
    let scale = usual.min(fitted(wanted)).max(min_column.min(NAMES_FROM));
    let (w, h) = (area.w / scale, area.h / scale);

    let component = chart.extent_of(&chart.component_of(here));
    let mut centre = wanted.centre();
    // The centre is clamped to show each of these in turn, so the last has priority.
    for part in [component, wanted] {
        let (middle, reach) = (part.centre(), point(part.w - w, part.h - h) * 0.5);
        centre.x = centre.x.max(middle.x - reach.x.abs()).min(middle.x + reach.x.abs());
        centre.y = centre.y.max(middle.y - reach.y.abs()).min(middle.y + reach.y.abs());
    }
    Rect::around(centre, w, h)
}

/// The rooms that share a name with `here`. A room with a unique name is added to the largest group
/// next to it.
fn group_at(map: &Map, chart: &Chart, here: usize) -> Vec<usize> {
    let rooms = || 0..chart.cells.len();
    let namesakes = |room: usize| -> Vec<usize> {
        let name_group = chart.name_groups.get(room).copied().flatten();
        rooms().filter(|&it| name_group.is_some() && chart.name_groups[it] == name_group).collect()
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
