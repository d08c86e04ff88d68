//! Scenes and their peripherals, at awkward sizes and with forged state.

use ciborium::Value;

use super::golden::played;
use super::paint::{Canvas, Colour, Theme, rasterise};
use super::{Viewer, golden, hardware};
use crate::device::{Device, Rack};
use crate::program::bundled;
use crate::testing::{TestBus, show};
use crate::vm::Int;

/// Bundled programs, each with how many ticks of autopilot to stop after.
const MOMENTS: [(&str, u64); 9] = [
    ("scaffold", 3),
    ("scaffold", 40),
    ("life", 2),
    ("maze", 30),
    ("maze", 2600),
    ("maze", 2900),
    ("springdroid", 5),
    ("springdroid", 10),
    ("springdroid", 45),
];

fn draw(device: &Device, width: u32, height: u32) {
    let viewer = Viewer { phase: 0.5, typed: "é9".into(), ..Viewer::still() };
    show(device, Canvas::new(width, height, 1.0, Theme::HIGH_CONTRAST), viewer);
}

/// Copies of `value` with one number made extreme. Long lists, such as a grid's, are left alone.
fn forgeries(value: &Value) -> Vec<Value> {
    fn each<T: Clone>(items: &[T], inner: fn(&mut T) -> &mut Value) -> Vec<Vec<T>> {
        let with = |index: usize, forged| {
            let mut items = items.to_vec();
            *inner(&mut items[index]) = forged;
            items
        };
        let forged = |index: usize| forgeries(inner(&mut items[index].clone()));
        let indices = 0..items.len();
        indices.flat_map(|index| forged(index).into_iter().map(move |it| with(index, it))).collect()
    }
    match value {
        Value::Integer(_) => [0, 5, 70, -1, i64::MIN, i64::MAX]
            .map(Value::from)
            .into_iter()
            .chain([u64::MAX.into()])
            .collect(),
        Value::Array(items) if items.len() < 16 => {
            each(items, |item| item).into_iter().map(Value::Array).collect()
        }
        Value::Map(fields) => each(fields, |(_, item)| item).into_iter().map(Value::Map).collect(),
        _ => Vec::new(),
    }
}

#[test]
fn a_scene_can_be_drawn_at_any_size() {
    for (name, ticks) in MOMENTS {
        let device = played(name, true, &[], ticks).view_of_device();
        for (width, height) in [(0, 0), (1, 900), (900, 1), (60, 40), (200, 120), (3840, 2160)] {
            draw(&device, width, height);
        }
    }
}

#[test]
fn forged_state_is_refused_or_can_be_drawn_and_played() {
    // Without these floors, the test would pass if every forgery were refused.
    const MIN_DRAWN_EACH: usize = 8;
    const MIN_DRAWN_IN_ALL: usize = 300;
    let mut total = 0;
    for (name, ticks) in MOMENTS {
        let program = bundled::find(name).unwrap().load().unwrap();
        let rack = Rack::new(program.machine());
        let honest = played(name, true, &[], ticks).view_of_device();
        assert!(honest.is_valid(&rack), "{name} after {ticks}");
        let forged = forgeries(&Value::serialized(&honest).unwrap());
        let parsed = forged.iter().filter_map(|value| value.deserialized::<Device>().ok());
        let mut drawn = 0;
        // A forged number may equal the real one, and that copy does not count as a forgery.
        for mut device in parsed.filter(|device| *device != honest && device.is_valid(&rack)) {
            draw(&device, 300, 200);
            drawn += 1;
            _ = (device.picture(), device.readouts(&rack), device.situation().awaited);
            let mut rig = TestBus::new(&program);
            let bus = &mut rig.bus();
            bus.rack.autopilot = true;
            _ = (
                device.clone().on_halt(bus),
                device.on_read(bus),
                device.on_output(Int::from(1), bus),
            );
            assert!(device.is_valid(bus.rack), "{device:?}");
        }
        assert!(drawn >= MIN_DRAWN_EACH, "{name} after {ticks}: {drawn} forgeries were drawn");
        total += drawn;
    }
    assert!(total >= MIN_DRAWN_IN_ALL, "{total} forgeries were drawn");
}

/// The page's icons are files, which a browser reads before the program has started.
#[test]
fn the_pages_icons_match_the_logo() {
    for side in [192, 512] {
        let mut canvas = Canvas::new(side, side, 1.0, Theme::USUAL);
        // A phone may cut an icon to a circle of 80% of its side.
        let (centre, width) = (canvas.area().centre(), 0.58 * side as f32);
        canvas.figure(&hardware::LOGO, centre, width, 0.0, Colour::WHITE);
        golden::assert_picture(&format!("../../assets/web/icon-{side}"), &rasterise(&canvas));
    }
}
