//! Scenes and their peripherals, at awkward sizes and with forged state.

use ciborium::Value;

use super::Look;
use super::golden::played;
use super::paint::{Canvas, Theme};
use crate::device::{Bus, Device, Outbox, Rack};
use crate::program::bundled;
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

fn draw(device: &Device, width: u32, height: u32) -> Canvas {
    let mut canvas = Canvas::new(width, height, 1.0, Theme::HIGH_CONTRAST);
    let (scene, area) = (super::of(device), canvas.area());
    scene.draw(&mut canvas, area, &mut Look { phase: 0.5, typed: "é9".into(), ..Look::still() });
    _ = (scene.gauges(), scene.controls(), scene.hint(), scene.ending(), scene.objection("1"));
    canvas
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
            let canvas = draw(&device, width, height);
            let is_finite = |area: super::paint::Rect| (area.right() + area.bottom()).is_finite();
            assert!(canvas.quads().iter().all(|quad| is_finite(quad.area)), "{name} at {width}");
        }
    }
}

#[test]
fn forged_state_is_refused_or_can_be_drawn_and_played() {
    for (name, ticks) in MOMENTS {
        let boot = bundled::find(name).unwrap().load().unwrap().machine();
        let mut rack = Rack::new(boot.clone());
        rack.autopilot = true;
        let honest = played(name, true, &[], ticks).view_of_device();
        assert!(honest.is_sound(&rack), "{name} after {ticks}");
        let forged = forgeries(&Value::serialized(&honest).unwrap());
        let parsed = forged.iter().filter_map(|value| value.deserialized::<Device>().ok());
        for mut device in parsed.filter(|device| device.is_sound(&rack)) {
            draw(&device, 300, 200);
            _ = (device.picture(), device.readouts(&rack), device.awaited());
            let (rack, outbox) = (&mut rack.clone(), &mut Outbox::default());
            let bus = &mut Bus { rack, boot: &boot, outbox };
            _ = (
                device.clone().on_halt(bus),
                device.on_read(bus),
                device.on_output(Int::from(1), bus),
            );
            assert!(device.is_sound(bus.rack), "{device:?}");
        }
    }
}
