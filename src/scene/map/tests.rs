use proptest::prelude::*;
use rustc_hash::FxHashSet;
use serde_json::{Value, json};

use super::*;
use crate::device::adventure::Destination;
use crate::device::grid::Cell;
use crate::runtime::{AidCommand, Command};
use crate::scene::golden::{assert_picture, assert_scene, played};
use crate::scene::paint::rect;
use crate::scene::{self, Click, Viewer};
use crate::testing::seeded;

const WALKTHROUGH: &str = include_str!("../../../tests/scripts/lighthouse.txt");
const EXIT_NAMES: [&str; 8] =
    ["north", "east", "south", "west", "up", "ladder", "door", "northwest"];

fn lighthouse(lines: &[&str]) -> Device {
    played("lighthouse", false, lines, u64::MAX).view_of_device()
}

/// Each room is a list of exits: an index into [`EXIT_NAMES`], and where it leads.
fn map_of(rooms: &[Vec<(usize, Option<usize>)>]) -> Map {
    let room = |exits: &Vec<(usize, Option<usize>)>| {
        let exits = exits.iter().map(|&(way, to)| json!({ "name": EXIT_NAMES[way], "to": to }));
        json!({ "name": "Cave", "exits": exits.collect::<Value>() })
    };
    serde_json::from_value(json!({ "rooms": rooms.iter().map(room).collect::<Value>() })).unwrap()
}

/// A tree of compass links, whose rooms need not fit on a grid.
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

#[test]
fn rooms_of_one_name_are_captioned_by_their_signs_or_rarest_words() {
    let room = |name: &str, text: &str| json!({ "name": name, "description": text });
    let rooms = [
        room("Cell", "The tile is marked '7'."),
        room("Cell", "The tile is marked with a '*' sign."),
        room("Wood", "Tall trees. There is a fallen oak here."),
        room("Wood", "Tall trees. You can see a well."),
        room("Hut", "A low roof."),
    ];
    let listing = text::listing(&serde_json::from_value(json!({ "rooms": rooms })).unwrap());
    let expected = "  1 Cell: 7\n  2 Cell: *\n  3 Wood: fallen oak\n  4 Wood: well\n  5 Hut\n";
    assert!(listing.starts_with(expected), "{listing}");
}

#[test]
fn a_room_gets_no_caption_rather_than_a_misleading_one() {
    let texts = [
        "The wood stretches away to the west.",
        "You are at the east end.",
        "You do think that it hardly ever rains.",
        "It is a little darker. This is a thin, damp wood.",
        "A crow calls. You see a track winding on. It is a wood.",
        "Rain falls in the distance, on a meadow.",
        "There is a gate.",
        "The gate creaks.",
    ];
    let woods = texts.iter().map(|text| json!({ "name": "Wood", "description": text }));
    let rooms: Value = woods.chain([json!({ "name": "Meadow" })]).collect();
    let map = serde_json::from_value(json!({ "rooms": rooms })).unwrap();
    assert_eq!(captions::captions(&map), vec![None; texts.len() + 1]);
}

/// Twelve rooms that lead north to the corner of a four by four grid of marked cells.
fn road_to_a_grid(here: usize) -> Map {
    let exit = |name: &str, to: usize| json!({ "name": name, "to": to });
    let road =
        (0..12).map(|at| json!({ "name": format!("Mile {at}"), "exits": [exit("north", at + 1)] }));
    let grid = (0..16).map(|at| {
        let east = (at % 4 < 3).then(|| exit("east", at + 13));
        let exits: Value =
            east.into_iter().chain((at < 12).then(|| exit("north", at + 16))).collect();
        json!({ "name": "Cell", "description": format!("Marked '{at}'."), "exits": exits })
    });
    serde_json::from_value(json!({ "rooms": road.chain(grid).collect::<Value>(), "here": here }))
        .unwrap()
}

#[test]
fn the_pane_shows_the_player_and_all_of_a_grid_that_can_be_read() {
    for (width, height, fits) in [(226.0, 290.0, true), (200.0, 150.0, true), (130.0, 120.0, false)]
    {
        for here in 0..28 {
            let map = road_to_a_grid(here);
            let chart = Chart::of(&map);
            let view = framing::view(&map, &chart, rect(0.0, 0.0, width, height), false);
            let shows = |room| view.pad(0.43, 0.24).contains(chart.centre(room));
            assert!(shows(here) && width / view.w >= drawing::SIGNS_FROM, "{here} in {width}");
            assert_eq!((12..28).all(shows), fits && here >= 11, "{here} in {width}");
        }
    }
}

#[test]
fn rooms_that_no_exit_joins_lie_apart_and_undone_ones_under_the_rest() {
    let room = |name: &str| json!({ "name": name });
    let map = |names: &[&str]| -> Map {
        let rooms: Value = names.iter().copied().map(room).collect();
        serde_json::from_value(json!({ "rooms": rooms })).unwrap()
    };
    let mut view = map(&["Hall", "Shore"]);
    view.merge_undone(&map(&["Hall", "Pit"]));
    assert_eq!(placing::place(&view).0, [Cell::new(0, 0), Cell::new(2, 0), Cell::new(0, 3)]);
}

#[test]
fn every_exit_name_is_drawn_clear_of_the_others() {
    let room = |index: usize| {
        vec![(1, Some((index + 1) % 6)), (4, None), (5, Some((index + 2) % 6)), (6, None)]
    };
    let map = &map_of(&(0..6).map(room).collect::<Vec<_>>());
    let (chart, canvas) = (Chart::of(map), Canvas::new(4000, 4000, 1.0, Theme::USUAL));
    let labels =
        chart.links.iter().map(|it| &it.label).chain(chart.stubs.iter().map(|it| &it.label));
    let wanted = labels.flatten().count();
    assert!(wanted > 3);
    for scale in [drawing::NAMES_FROM, 60.0, 84.0, 126.0] {
        let drawing = Drawing { map, chart: &chart, origin: canvas.area().centre(), scale };
        let names = drawing.exit_names(&canvas);
        assert_eq!(names.len(), wanted, "at {scale}");
        for (index, (_, area)) in names.iter().enumerate() {
            assert!(names[..index].iter().all(|(_, other)| other.overlap(*area).is_empty()));
        }
    }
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
            let exits = prop::collection::btree_map(0..EXIT_NAMES.len(), prop::option::of(0..count), 0..8);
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
        let (cells, _) = placing::place(&Adventure::of(session.device()).unwrap().map);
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
fn graphviz_labels_are_escaped() {
    let room = json!({ "name": r#"a"];x\N&lt;\"#, "exits": [{ "name": "\"", "to": 0 }] });
    let source = text::graphviz(&serde_json::from_value(json!({ "rooms": [room] })).unwrap());
    assert!(source.contains(r#"r1 [label="1 a\"];x\\N&amp;lt;\\"];"#), "{source}");
    assert!(source.contains(r#"r1 -> r1 [label="\""];"#), "{source}");
}

#[test]
fn only_what_can_be_done_now_can_be_clicked() {
    let device = lighthouse(&["take torch", "n", "n", "read book"]);
    let (mut canvas, mut viewer) = (Canvas::new(1200, 1400, 1.0, Theme::USUAL), Viewer::still());
    scene::of(&device).draw(&mut canvas, rect(0.0, 0.0, 1200.0, 1400.0), &mut viewer);
    let in_view = viewer.hotspots.into_iter().filter(|(area, _)| !area.is_empty());
    let clicks: Vec<Click> = in_view.map(|(_, click)| click).collect();
    let (offers, clicks): (Vec<_>, Vec<_>) =
        clicks.into_iter().partition(|click| matches!(click, Click::Offer(_) | Click::Divider(_)));
    let rooms = [
        Click::Command(Command::Aid(AidCommand::Go(Destination::Numbered(1)))),
        Click::Line("south".into()),
    ];
    let untried = ["north", "south", "east"].map(|line| Click::Line(line.into()));
    let exits = ["north", "south", "east"].map(|line| Click::Line(line.into()));
    let code = Click::Copy(Adventure::of(&device).unwrap().codes[0].text.clone());
    // The `?` of another room leads to that room.
    assert_eq!(clicks, [&rooms[..], &rooms[1..], &untried, &exits, &[code]].concat());
    let [Click::Divider(_), Click::Offer(here), Click::Offer(torch)] = &offers[..] else {
        panic!("{offers:?}")
    };
    assert_eq!(here.choices[0].1, Click::Prefill("/note ".into()));
    let uses: Vec<Click> = torch.choices.iter().map(|(_, click)| click.clone()).collect();
    assert_eq!(uses, ["look torch", "use torch", "drop torch"].map(|it| Click::Line(it.into())));
}

#[test]
fn an_untried_way_back_has_its_question_mark_and_a_name_takes_a_click() {
    let mut map = serde_json::to_value(map_of(&[
        vec![(5, Some(1))],
        vec![(6, None), (0, Some(2))],
        vec![(2, None)],
    ]))
    .unwrap();
    map["here"] = 0.into();
    let map: Map = serde_json::from_value(map).unwrap();
    assert!(Chart::of(&map).stubs.iter().map(|stub| stub.room).eq([1, 2]));
    let (mut canvas, mut viewer) = (Canvas::new(600, 600, 1.0, Theme::USUAL), Viewer::still());
    draw(&mut canvas, rect(0.0, 0.0, 600.0, 600.0), &mut viewer, &map, false);
    assert!(viewer.hotspots.iter().any(|(_, click)| *click == Click::Line("ladder".into())));
}

#[test]
fn the_overview_and_the_legend_lie_outside_the_map() {
    let chart = Chart::of(&road_to_a_grid(0));
    for (width, height) in [(226.0, 290.0), (380.0, 540.0), (760.0, 200.0)] {
        let mut area = rect(0.0, 0.0, width, height);
        let (legend, overview) = pane::cut_margins(&mut area, &chart, false);
        assert!([legend, overview.unwrap()].iter().all(|it| it.overlap(area).is_empty()));
        assert!(area.w * area.h > 0.7 * width * height, "{area:?}");
    }
}

#[test]
fn a_click_on_an_adjacent_room_takes_the_untried_exit() {
    // Three sides of a square are walked: north, east and south. The player is back at the start.
    let click = |far_end: (usize, Option<usize>)| {
        let rooms = [
            vec![(0, Some(1)), (1, None)],
            vec![(1, Some(2)), (2, Some(0))],
            vec![(2, Some(3)), (3, Some(1))],
            vec![(0, Some(2)), far_end],
        ];
        let mut map = serde_json::to_value(map_of(&rooms)).unwrap();
        map["here"] = 0.into();
        let map: Map = serde_json::from_value(map).unwrap();
        pane::click_on(&map, &Chart::of(&map), 3)
    };
    assert_eq!(click((3, None)), Click::Line("east".into()));
    for elsewhere in [(3, Some(2)), (1, None)] {
        assert_eq!(
            click(elsewhere),
            Click::Command(Command::Aid(AidCommand::Go(Destination::Numbered(4))))
        );
    }
}

#[test]
fn the_console_matches_its_golden_picture() {
    let lines = ["take torch", "n", "n", "read book", "e", "n", "e", "e", "/undo", "w"];
    assert_scene("adventure", &lighthouse(&lines));
}

#[test]
fn the_finished_map_matches_its_golden_picture() {
    let device = lighthouse(&WALKTHROUGH.lines().collect::<Vec<_>>());
    assert_picture("map", &picture(&Adventure::of(&device).unwrap().map));
}
