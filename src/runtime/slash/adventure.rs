//! The commands that help with a text adventure.

use super::Command;
use crate::device::Device;
use crate::device::adventure::teleporter::{Check, VALUES};
use crate::device::adventure::{Adventure, Map, Room};
use crate::program::printable;
use crate::runtime::{Event, Input, Problem, Session};

#[rustfmt::skip]
pub(super) const COMMANDS: &[Command] = &[
    Command { name: "map", arguments: "[FILE]", about: "Show the map, or write it as .png or .dot", run: map },
    Command { name: "go", arguments: "ROOM", about: "Walk to a room, by its number, its name or an item in it", run: go },
    Command { name: "codes", arguments: "", about: "List the codes found so far", run: codes },
    Command { name: "calibrate", arguments: "", about: "Spoiler: solve the Synacor teleporter and set r7", run: calibrate },
];

fn adventure(device: &Device) -> Result<&Adventure, Problem> {
    device
        .adventure()
        .ok_or("this needs a text adventure, and the program has not shown a room".into())
}

fn map(session: &mut Session, file: &str) -> Result<(), Problem> {
    let device = session.view_of_device();
    adventure(&device)?;
    session.emit(Event::Map(device, (!file.is_empty()).then(|| file.into())));
    Ok(())
}

fn go(session: &mut Session, wish: &str) -> Result<(), Problem> {
    let device = session.view_of_device();
    let map = &adventure(&device)?.map;
    let rooms = rooms_meant(map, wish)?;
    // Of several that share a name, the player cannot mean the one that they are in.
    let wanted = |room| rooms.contains(&room) && (rooms.len() == 1 || map.here() != Some(room));
    match map.route(wanted) {
        None => Err(format!("you know no way from here to {}", map.rooms()[rooms[0]].name).into()),
        Some(route) if route.is_empty() => {
            session.notice("You are there already.");
            Ok(())
        }
        Some(route) => session.input(Input::Walk(route)),
    }
}

/// At least one room.
fn rooms_meant(map: &Map, wish: &str) -> Result<Vec<usize>, String> {
    let rooms = map.rooms();
    if wish.is_empty() {
        return Err("/go needs a room's number or name: /map lists them".into());
    } else if let Ok(number) = wish.parse::<usize>() {
        let room = number.checked_sub(1).filter(|&room| room < rooms.len());
        return room
            .map(|room| vec![room])
            .ok_or(format!("the rooms are numbered 1 to {}", rooms.len()));
    }
    let sought = wish.split_whitespace().collect::<Vec<_>>().join(" ").to_lowercase();
    let has_it = |text: &String| text.to_lowercase().contains(&sought);
    let those = |fits: &dyn Fn(&Room) -> bool| {
        Some((0..rooms.len()).filter(|&room| fits(&rooms[room])).collect::<Vec<_>>())
            .filter(|found| !found.is_empty())
    };
    let found = those(&|room| room.name.to_lowercase() == sought)
        .or_else(|| those(&|room| has_it(&room.name)))
        .or_else(|| those(&|room| room.items.iter().any(has_it)))
        .ok_or_else(|| format!("no room or item on the map is called `{}`", printable(wish)))?;
    let mut names: Vec<&str> = found.iter().map(|&room| &*rooms[room].name).collect();
    names.sort_unstable();
    names.dedup();
    match &names[..] {
        [_] => Ok(found),
        [first, second] => Err(format!("that could be {first} or {second}")),
        _ => Err(format!(
            "that could be any of {} rooms, such as {}",
            found.len(),
            names[..2].join(" or ")
        )),
    }
}

fn codes(session: &mut Session, _: &str) -> Result<(), Problem> {
    let codes = adventure(session.device())?.codes.iter();
    let lines: Vec<String> = (1..)
        .zip(codes)
        .map(|(number, code)| match code.turned_round() {
            Some(real) => format!("{number}. {} in the mirror, {real} turned round", code.text),
            None => format!("{number}. {}", code.text),
        })
        .collect();
    session.reply(if lines.is_empty() { "No codes yet.".to_owned() } else { lines.join("\n") });
    Ok(())
}

fn calibrate(session: &mut Session, _: &str) -> Result<(), Problem> {
    const BETWEEN_REPORTS: u16 = 64;
    let machine = session.game.world.rack.machine().clone();
    let check = Check::find(&machine).ok_or("this program has no teleporter check to solve")?;
    let Check { m, n, wanted, .. } = check;
    // With 0 in the register, the game does not run the check at all.
    for value in 1..VALUES {
        if value % BETWEEN_REPORTS == 1 {
            session.progress("Calibrating", f32::from(value) / f32::from(VALUES))?;
        }
        if !check.passes(value) {
            continue;
        } else if !check.is_confirmed_by(&machine, value) {
            return Err("this program's check is not the one that /calibrate knows".into());
        }
        session.input(Input::SetRegister {
            machine: 0,
            name: "r7".into(),
            value: i64::from(value).into(),
        })?;
        session.notice(format!(
            "Set r7 to {value}, which makes the check f({m}, {n}) come to {wanted}."
        ));
        return Ok(());
    }
    Err(format!("no value of r7 makes the check f({m}, {n}) come to {wanted}").into())
}
