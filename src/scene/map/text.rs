//! The map in words, for a terminal or a screen reader, and as Graphviz source.

use std::fmt::Write;

use super::captions::{Caption, captions};
use crate::device::adventure::{Map, Room, RoomExit};

pub(super) fn listing(map: &Map) -> String {
    let (mut text, captions) = (String::new(), captions(map));
    for index in map.by_number() {
        let (room, number) = (&map.rooms()[index], map.number(index));
        let title = title(room, captions[index].as_ref());
        _ = writeln!(text, "{number:>3} {title}{}", status(map, index));
        for line in
            [exits(map, room), items(room), note(room)].iter().filter(|line| !line.is_empty())
        {
            _ = writeln!(text, "      {line}");
        }
    }
    text + "/go NUMBER or /go NAME walks to a room."
}

/// The room's name and its caption.
pub(super) fn title(room: &Room, caption: Option<&Caption>) -> String {
    match caption {
        Some(Caption::Signs(signs)) => format!("{}: {}", room.title(), signs.join(", ")),
        Some(Caption::Words(words)) => format!("{}: {words}", room.title()),
        None => room.title().to_owned(),
    }
}

pub(super) fn status(map: &Map, room: usize) -> &'static str {
    match room {
        _ if map.here() == Some(room) => " (you are here)",
        _ if room >= map.visited() => " (seen before an undo)",
        _ => "",
    }
}

pub(super) fn note(room: &Room) -> String {
    if room.note.is_empty() { String::new() } else { format!("note: {}", room.note) }
}

pub(super) fn exits(map: &Map, room: &Room) -> String {
    let describe = |exit: &RoomExit| match (exit.to, room.is_deadly(&exit.name)) {
        (Some(to), false) => format!("{} to {}", exit.name, map.number(to)),
        (Some(to), true) => format!("{} to {} (has been deadly)", exit.name, map.number(to)),
        (None, false) => format!("{} untried", exit.name),
        (None, true) => format!("{} deadly", exit.name),
    };
    let ejection = room.ejects_to.map(|to| format!("throws you to {}", map.number(to)));
    room.exits
        .iter()
        .chain(&room.leaps)
        .map(describe)
        .chain(ejection)
        .collect::<Vec<_>>()
        .join(", ")
}

pub(super) fn items(room: &Room) -> String {
    let describe = |item: &String| {
        if room.is_deadly(item) { format!("{item} (deadly)") } else { item.clone() }
    };
    let items: Vec<String> = room.items.iter().map(describe).collect();
    if items.is_empty() { String::new() } else { format!("items: {}", items.join(", ")) }
}

pub(super) fn graphviz(map: &Map) -> String {
    let mut text = String::from("digraph map {\n    node [shape=box];\n");
    for (index, (room, caption)) in map.rooms().iter().zip(captions(map)).enumerate() {
        let number = map.number(index);
        let lines =
            [format!("{number} {}", title(room, caption.as_ref())), items(room), note(room)];
        let lines = lines.iter().filter(|line| !line.is_empty());
        let label = lines.map(|line| escape(line)).collect::<Vec<_>>().join("\\n");
        let style = match number {
            _ if map.here() == Some(index) => ", style=bold",
            _ if index >= map.visited() => ", style=dotted",
            _ => "",
        };
        _ = writeln!(text, "    r{number} [label=\"{label}\"{style}];");
        let ways = room
            .exits
            .iter()
            .map(|exit| (exit, ""))
            .chain(room.leaps.iter().map(|leap| (leap, ", style=dashed")));
        for (place, (exit, style)) in ways.enumerate() {
            let (mark, colour) =
                if room.is_deadly(&exit.name) { ("deadly", ", color=red") } else { ("?", "") };
            let target =
                exit.to.map_or(format!("r{number}_{place}"), |to| format!("r{}", map.number(to)));
            if exit.to.is_none() {
                _ = writeln!(text, "    {target} [label=\"{mark}\", shape=plain];");
            }
            _ = writeln!(
                text,
                "    r{number} -> {target} [label=\"{}\"{style}{colour}];",
                escape(&exit.name)
            );
        }
        if let Some(to) = room.ejects_to {
            _ = writeln!(text, "    r{number} -> r{} [style=dashed];", map.number(to));
        }
    }
    text + "}\n"
}

/// Graphviz reads both backslash escapes and HTML entities in a quoted label.
fn escape(text: &str) -> String {
    text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
}
