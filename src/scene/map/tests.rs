use proptest::prelude::*;
use rustc_hash::FxHashSet;
use serde_json::{Value, json};

use super::*;
use crate::device::grid::Cell;
use crate::scene::golden::{assert_picture, assert_scene, played};
use crate::scene::paint::rect;
use crate::scene::{self, Click, Look};
use crate::testing::seeded;

const WALKTHROUGH: &str = include_str!("../../../tests/scripts/lighthouse.txt");
const WAYS: [&str; 8] = ["north", "east", "south", "west", "up", "ladder", "door", "northwest"];

fn lighthouse(lines: &[&str]) -> Device {
    played("lighthouse", false, lines, u64::MAX).view_of_device()
}

/// Each room is a list of exits: an index into [`WAYS`], and where it leads.
fn map_of(rooms: &[Vec<(usize, Option<usize>)>]) -> Map {
    let room = |exits: &Vec<(usize, Option<usize>)>| {
        let exits = exits.iter().map(|&(way, to)| json!({ "name": WAYS[way], "to": to }));
        json!({ "name": "Cave", "exits": exits.collect::<Value>() })
    };
    serde_json::from_value(json!({ "rooms": rooms.iter().map(room).collect::<Value>() })).unwrap()
}

/// A tree of compass links that pays no heed to whether its rooms would fit on a grid.
fn tree(growth: &[(usize, usize)]) -> Map {
    let mut rooms = vec![Vec::new()];
    for &(parent, way) in growth {
        let (parent, child) = (parent % rooms.len(), rooms.len());
        if rooms[parent].iter().all(|&(taken, _)| taken != way) {
            rooms[parent].push((way, Some(child)));
            rooms.push(vec![((way + 2) % 4, Some(parent))]);
        }
    }
    map_of(&rooms)
}

fn nothing_overlaps(chart: &Chart) -> bool {
    let rooms = chart.cells.iter().copied().map(wiring::node_of);
    let lines = chart.links.iter().flat_map(|link| &link.nodes[1..link.nodes.len() - 1]);
    let mut taken = FxHashSet::default();
    rooms.chain(lines.copied()).all(|node| taken.insert(node))
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn any_tree_gets_straight_lines_that_follow_the_compass(
        growth in prop::collection::vec((0..99_usize, 0..4_usize), 0..60),
    ) {
        let map = tree(&growth);
        let chart = Chart::of(&map);
        prop_assert!(nothing_overlaps(&chart) && chart.stubs.is_empty());
        for link in &chart.links {
            let heading = heading::Heading::between(link.nodes[0], link.nodes[1]).unwrap();
            prop_assert!(link.nodes.windows(2).all(|pair| heading.step(pair[0]) == pair[1]));
            prop_assert!(link.two_way && link.label.is_none());
        }
    }

    #[test]
    fn rooms_and_lines_never_overlap_in_any_maze(
        rooms in (1..30_usize).prop_flat_map(|count| {
            let exits = prop::collection::btree_map(0..WAYS.len(), prop::option::of(0..count), 0..8);
            prop::collection::vec(exits.prop_map(Vec::from_iter), count)
        }),
    ) {
        prop_assert!(nothing_overlaps(&Chart::of(&map_of(&rooms))));
    }
}

#[test]
fn exploring_a_world_that_fits_a_grid_moves_no_room() {
    let mut session = played("lighthouse", false, &[], u64::MAX);
    let mut before: Vec<Cell> = Vec::new();
    for line in WALKTHROUGH.lines() {
        session.play(line);
        session.run(u64::MAX, 1_000_000);
        let cells = placing::place(&session.device().adventure().unwrap().map);
        assert!(cells.starts_with(&before), "after {line}");
        before = cells;
    }
    assert_eq!(before.len(), 31);
}

#[test]
fn a_map_that_has_not_changed_is_not_laid_out_again() {
    let map = tree(&[(0, 1), (1, 2)]);
    assert!(std::rc::Rc::ptr_eq(&Chart::of(&map), &Chart::of(&map.clone())));
}

#[test]
fn graphviz_gets_the_programs_text_as_text() {
    let room = json!({ "name": r#"a"];x\N&lt;\"#, "exits": [{ "name": "\"", "to": 0 }] });
    let source = text::graphviz(&serde_json::from_value(json!({ "rooms": [room] })).unwrap());
    assert!(source.contains(r#"r1 [label="1 a\"];x\\N&amp;lt;\\"];"#), "{source}");
    assert!(source.contains(r#"r1 -> r1 [label="\""];"#), "{source}");
}

#[test]
fn only_what_can_be_done_now_can_be_clicked() {
    let device = lighthouse(&["take torch", "n", "n", "read book"]);
    let (mut canvas, mut look) = (Canvas::new(1200, 1400, 1.0, Theme::USUAL), Look::still());
    scene::of(&device).draw(&mut canvas, rect(0.0, 0.0, 1200.0, 1400.0), &mut look);
    let in_view = look.hotspots.into_iter().filter(|(area, _)| !area.is_empty());
    let clicks: Vec<Click> = in_view.map(|(_, click)| click).collect();
    let lines = ["/go 1", "/go 2", "/go 3", "look torch", "north", "south", "east"];
    let code = Click::Copy(device.adventure().unwrap().codes[0].text.clone());
    assert_eq!(clicks, [&lines.map(|line| Click::Line(line.into()))[..], &[code]].concat());
}

#[test]
fn the_console_matches_its_golden_picture() {
    let lines = ["take torch", "n", "n", "read book", "e", "n", "e", "e", "/undo", "w"];
    assert_scene("adventure", &lighthouse(&lines));
}

#[test]
fn the_finished_map_matches_its_golden_picture() {
    let device = lighthouse(&WALKTHROUGH.lines().collect::<Vec<_>>());
    assert_picture("map", &picture(&device.adventure().unwrap().map));
}
