//! Draws the sensors' readings where the droid last stood, and whether the script jumps there.

use super::hull::{is_solid, last_standing_tile};
use super::keypad;
use crate::device::spring::Spring;
use crate::device::spring::script::{Gait, REGISTERS, jumps};
use crate::scene::paint::{Align, Canvas, Colour, Rect, pen};
use crate::scene::{Viewer, hardware};

pub(super) fn draw(canvas: &mut Canvas, area: Rect, viewer: &mut Viewer, spring: &Spring) {
    let (theme, reach) = (canvas.theme, Gait::Run.sensors());
    hardware::casing(canvas, area);
    let mut inside = area.pad(14.0, 8.0);
    let (mut titles, x) = (inside.cut_top(18.0), last_standing_tile(spring));
    inside.cut_bottom(4.0);
    let width = (inside.w / (reach as f32 + 2.0)).floor();
    let title = pen(11.0, theme.dim).bold();
    canvas.text("SENSORS", titles.cut_left(Gait::Walk.sensors() as f32 * width), title);
    canvas.text("RUN ONLY", titles, title);

    // The lamps look like keys, so they work as the keypad's do.
    let mut add_key = |canvas: &mut Canvas, lamp: Rect, name: &str| {
        if let Some(click) = keypad::click_for(viewer, spring.cursor(), 1, name) {
            viewer.hotspot(canvas, lamp, click);
        }
    };
    let mut ground = 0;
    for (sensor, name) in REGISTERS[..reach].iter().enumerate() {
        let is_ground = is_solid(spring, x + 1 + sensor as i64);
        ground |= u64::from(is_ground) << sensor;
        let colour = if sensor < spring.gait.sensors() { theme.cool } else { theme.dim };
        let state = if is_ground { "hull" } else { "hole" };
        let lamp = inside.cut_left(width).cut_left(width - 3.0);
        draw_lamp(canvas, lamp, name, state, colour, is_ground);
        add_key(canvas, lamp, name);
    }
    // Between attempts the edited script is used, to show at once what it would have done.
    let script = if spring.is_busy() { &spring.tried } else { &spring.script };
    let will_jump = script.compile(Gait::Run).ok().map(|code| jumps(&code, ground));
    let state = will_jump.map_or("?", |will_jump| if will_jump { "jump" } else { "step" });
    let lamp = inside.cut_right(1.5 * width);
    draw_lamp(canvas, lamp, "J", state, theme.warm, will_jump == Some(true));
    add_key(canvas, lamp, "J");
}

fn draw_lamp(
    canvas: &mut Canvas,
    mut area: Rect,
    name: &str,
    state: &str,
    colour: Colour,
    is_lit: bool,
) {
    let theme = canvas.theme;
    let (fill, ink) = if is_lit { (colour, theme.display) } else { (theme.display, colour) };
    canvas.framed(area, fill, if is_lit { colour } else { theme.edge });
    let size = if area.w > 40.0 { 12.0 } else { 10.0 };
    canvas.text(state, area.cut_bottom(size + 7.0), pen(size, ink).centred());
    canvas.heading(
        name,
        Rect::around(area.centre(), area.w, (area.h - 10.0).max(14.0)).shifted(0.0, 2.0),
        ink,
        Align::Centre,
    );
}
