//! The mouse on the stage and the timeline.

use super::Play;
use crate::runtime::Input;
use crate::runtime::worker::Command;
use crate::scene::Click;
use crate::scene::paint::Point;
use crate::window::shell::Shell;

/// A press that moves less than this is a click.
const SLOP: f32 = 5.0;
const ROWS_A_NOTCH: f32 = 3.0;
const ZOOM_A_NOTCH: f32 = 1.25;

/// What the mouse button is doing while it is down.
#[derive(Clone, Debug)]
pub(super) enum Drag {
    Rewind,
    Timeline,
    ScrollBar,
    /// Holding a direction on the picture.
    Steer,
    /// Not yet a drag: it may be let go as a click.
    Pressed(Point, Option<Click>),
    Select(Point),
    Pan(Point),
}

impl Play {
    /// A press that no button took.
    pub(in crate::window) fn press(&mut self, at: Point) {
        let click = self
            .look
            .hotspots
            .iter()
            .rfind(|(area, _)| area.contains(at))
            .map(|(_, click)| click.clone());
        self.look.reader.deselect();
        self.give_keys_to_game();
        self.drag = Some(match click {
            Some(Click::Input(steer @ Input::Steer(_))) => {
                self.send_input(steer);
                self.resume();
                Drag::Steer
            }
            _ if self.look.reader.bar.contains(at) => Drag::ScrollBar,
            click => Drag::Pressed(at, click),
        });
        self.drag_to(at);
    }

    pub(super) fn begin_scrub(&mut self) {
        self.drag = Some(Drag::Timeline);
        self.look.pointer.into_iter().for_each(|at| self.drag_to(at));
    }

    pub(super) fn drag_to(&mut self, at: Point) {
        let (reader, viewport) = (&mut self.look.reader, &mut self.look.viewport);
        if let Some(Drag::Pressed(from, _)) = self.drag
            && (at - from).length() > SLOP
        {
            let pan = viewport.area.contains(from).then_some(Drag::Pan(from));
            self.drag = pan.or(reader.area.contains(from).then_some(Drag::Select(from)));
        }
        match (&mut self.drag, self.view.device.transcript()) {
            (Some(Drag::Timeline), _) => {
                let share = f64::from((at.x - self.timeline.x) / self.timeline.w).clamp(0.0, 1.0);
                self.worker
                    .send(Command::Seek((share * self.view.span.length as f64).round() as u64));
            }
            (Some(Drag::ScrollBar), Some(text)) => {
                reader.scroll_to(text, (at.y - reader.bar.y) / reader.bar.h)
            }
            (Some(Drag::Select(from)), _) => reader.select(*from, at),
            (Some(Drag::Pan(last)), _) => viewport.pan(at - std::mem::replace(last, at)),
            _ => {}
        }
    }

    pub(super) fn release(&mut self, shell: &mut Shell) {
        match self.drag.take() {
            Some(Drag::Rewind) => self.set_rewinding(false),
            Some(Drag::Steer) => self.send_input(Input::Steer(None)),
            Some(Drag::Pressed(_, Some(Click::Line(line)))) => self.send_line(line),
            Some(Drag::Pressed(_, Some(Click::Copy(text)))) => shell.copy(text),
            Some(Drag::Pressed(at, Some(Click::Cell(lens)))) => {
                self.send_input(Input::Point(lens.cell_at(at)));
                self.resume();
            }
            Some(Drag::Pressed(_, Some(Click::Input(input)))) => {
                self.line.expect_prefill();
                self.send_input(input);
                self.resume();
            }
            _ => {}
        }
    }

    pub(super) fn turn_wheel(&mut self, notches: f32) {
        let rows = -(notches * ROWS_A_NOTCH).round() as isize;
        let over_the_view = self.look.pointer.filter(|&at| self.look.viewport.area.contains(at));
        match (&mut self.reply, over_the_view) {
            (Some((_, first)), _) => *first = first.saturating_add_signed(rows),
            (None, Some(at)) => self.look.viewport.zoom(at, ZOOM_A_NOTCH.powf(notches)),
            (None, None) => self.look.reader.scroll_rows(rows as i64),
        }
    }
}
