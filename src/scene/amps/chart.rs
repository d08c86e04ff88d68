//! A bar chart of the thrust for each order of the phases. Clicking a bar sets the dials to it.

use super::{format_phases, ratio};
use crate::device::Input;
use crate::device::amps::{Amps, ORDERS};
use crate::device::decimal::brief;
use crate::scene::paint::{Canvas, Rect, pen, point, rect};
use crate::scene::{Click, Viewer, hardware};
use crate::vm::Int;

pub(super) fn draw(
    canvas: &mut Canvas,
    area: Rect,
    amps: &Amps,
    text_size: f32,
    viewer: &mut Viewer,
) {
    let (theme, display) = (canvas.theme, hardware::draw_display(canvas, area));
    let mut plot = display.pad(8.0, 3.0);
    let title = plot.cut_top(canvas.line_height(text_size));
    plot.cut_top(10.0);
    let marks = plot.cut_bottom(6.0);
    let pitch = canvas.cell_size(rect(0.0, 0.0, plot.w, plot.w), ORDERS as f32, 1.0);
    let left = canvas.snap(plot.centre().x - pitch * ORDERS as f32 / 2.0);
    let (best, current, mut hovered) = (amps.best(), amps.order_index(), None);

    if amps.target().is_some() {
        for index in (0..ORDERS).step_by(2) {
            canvas.fill(rect(left + index as f32 * pitch, plot.y, pitch, 1.0), theme.good);
        }
    }
    for (index, signal) in amps.tried.iter().enumerate() {
        let column = rect(left + index as f32 * pitch, plot.y, pitch, plot.h);
        let phases = amps.order(index).map(|phase| Int::from(i64::from(phase)));
        if viewer.hotspot(canvas, column, Click::Input(Input::Numbers(phases.to_vec()))) {
            canvas.fill(column, theme.casing);
            hovered = Some(index);
        }
        let mut bar = { column }.cut_left(pitch - 1.0);
        if current == Some(index) {
            canvas.fill(rect(bar.x - 1.0, marks.y + 2.0, bar.w + 2.0, 3.0), theme.text);
        }
        let Some((signal, (best_index, strongest))) = signal.as_ref().zip(best) else {
            canvas.fill(bar.cut_bottom(2.0), theme.edge);
            continue;
        };
        let whole = amps.target().unwrap_or(strongest);
        let bar = bar.cut_bottom((plot.h * ratio(signal, whole)).max(2.0));
        let colour = if index == best_index { theme.warm } else { theme.cool };
        canvas.gradient(bar, colour, colour.toward(theme.display, 0.6));
        if index == best_index {
            let tip = point(bar.centre().x, bar.y - 3.0);
            for row in [0.0, 1.0, 2.0] {
                canvas
                    .fill(Rect::around(tip - point(0.0, 2.0 * row), 2.0 + 4.0 * row, 2.0), colour);
            }
        }
    }

    canvas.text("THRUST BY ORDER", title, pen(text_size, theme.dim).bold());
    let caption = hovered.map_or(
        format!("{} a bar to try it", viewer.click_or_tap().to_lowercase()),
        |index| {
            let signal = amps.tried[index].as_ref().map_or("not tried".into(), brief);
            format!("phases {}: {signal}", format_phases(amps.order(index)))
        },
    );
    let colour = if hovered.is_some() { theme.text } else { theme.dim };
    canvas.text(&caption, { title }.cut_right(title.w * 0.7), pen(text_size, colour).right());
}
