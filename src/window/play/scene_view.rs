//! The part of the window where the peripheral is drawn, and what the mouse or a finger does there.

use std::sync::Arc;
use std::time::Duration;

use crate::device::grid::{Cell, Direction};
use crate::device::transcript::Transcript;
use crate::runtime::{AidCommand, Command, Input, TransportCommand, View};
use crate::scene::paint::{Point, Rect, point};
use crate::scene::reader::Reader;
use crate::scene::{self, Click, Lens, Ruler, Toggle, Viewer};
use crate::window::action::GameAction;
use crate::window::click_targets::ClickTargets;
use crate::window::clock::{self, Stopwatch};
use crate::window::event::ScrollArea;
use crate::window::scroll_bar::ScrollBar;
use crate::window::shell::Shell;
use crate::window::toggles::MOTION_EFFECTS;
use crate::window::ui::Ui;

const MIN_WIDTH_FOR_MAP: f32 = 1000.0;
/// Interpolation between two ticks takes no longer than this, however slow the game.
const MAX_INTERPOLATION: Duration = Duration::from_millis(400);
/// A press that moves less than this is a click.
const DRAG_THRESHOLD: f32 = 5.0;
const ZOOM_PER_NOTCH: f32 = 1.25;
const PAGE_ZOOM: f32 = 1.5;
const PAN_STEP: f32 = 48.0;

#[derive(Clone, Debug)]
enum SceneDrag {
    /// The seek bar is being dragged along this track.
    Timeline(Rect),
    /// A cell of the scene is being dragged, from this point of the press.
    Carry(Point, Lens, Cell),
    /// The pointer has not moved yet, so a release is a click.
    Pressed(Point, Option<Click>),
    Select(Point),
    /// A finger selects whole words.
    SelectWords,
    Pan(Point),
    Divider(Ruler),
}

pub(super) struct SceneView {
    viewer: Viewer,
    drag: Option<SceneDrag>,
    last_drawn: Stopwatch,
    /// In a narrow window the map is off by default, since it crowds the text.
    has_room_for_map: bool,
}

impl SceneView {
    pub(super) fn new() -> Self {
        Self {
            viewer: Viewer::still(),
            drag: None,
            last_drawn: Stopwatch::start(),
            has_room_for_map: true,
        }
    }

    pub(super) fn viewer(&self) -> &Viewer {
        &self.viewer
    }

    pub(super) fn reader(&mut self) -> &mut Reader {
        &mut self.viewer.reader
    }

    pub(super) fn is_moving(&self) -> bool {
        self.viewer.moving
    }

    pub(super) fn map_toggle(&self, view: &View) -> Option<Toggle> {
        let has_map = scene::of(&view.device).toggles().contains(&Toggle::MAP);
        has_map.then_some(Toggle { default: self.has_room_for_map, ..Toggle::MAP })
    }

    pub(super) fn uncover_map(&mut self) {
        self.viewer.wants_map = true;
    }

    /// Updates the interpolation between ticks, and returns its phase from 0 to 1.
    pub(super) fn update_phase(&mut self, view: &View, shell: &Shell) -> f32 {
        (self.viewer.phase, self.viewer.since_tick) =
            match view.last_tick.filter(|_| shell.is_on(Toggle::MOTION)) {
                None => (1.0, f32::INFINITY),
                Some((when, interval)) => {
                    let since = clock::now() - when;
                    let phase = since.div_duration_f32(interval.min(MAX_INTERPOLATION)).min(1.0);
                    (
                        if view.rewinding && view.span.position > view.span.start.max(1) {
                            1.0 - phase
                        } else {
                            phase
                        },
                        since.as_secs_f32(),
                    )
                }
            };
        self.viewer.phase
    }

    /// Called before anything is drawn in a frame. `width` excludes the debugger's panel.
    pub(super) fn prepare(
        &mut self,
        ui: &Ui,
        width: f32,
        view: &View,
        typed: String,
        shell: &Shell,
    ) {
        self.has_room_for_map = width >= MIN_WIDTH_FOR_MAP;
        let map = self.map_toggle(view).map(|map| (map.id.to_owned(), shell.is_on(map)));
        let viewer = &mut self.viewer;
        viewer.elapsed = self.last_drawn.restart().as_secs_f32().min(0.1);
        viewer.text_size = shell.text_size().into();
        viewer.choices.clone_from(&shell.settings.toggles);
        let effects = MOTION_EFFECTS.map(|toggle| (toggle.id.to_owned(), shell.is_on(toggle)));
        viewer.choices.extend(map.into_iter().chain(effects));
        if !matches!(self.drag, Some(SceneDrag::Divider(_))) {
            viewer.text_columns = shell.settings.text_columns;
        }
        viewer.typed = typed;
        (viewer.pointer, viewer.is_touch) = (ui.pointer, ui.is_touch);
        viewer.moving = viewer.phase < 1.0;
        (viewer.viewport.area, viewer.reader.area, viewer.reader.bar) = Default::default();
    }

    pub(super) fn draw(&mut self, ui: &mut Ui, area: Rect, view: &View) {
        ui.canvas.clipped(area.inset(-4.0), |canvas| {
            scene::draw(&view.device, canvas, area, &mut self.viewer)
        });
        // The scene draws the transcript's bar itself, since exported pictures have it too.
        ScrollBar::jump_on_press(ui, ScrollArea::Transcript, self.viewer.reader.bar, 0.0..1.0);
        self.add_hotspots(ui);
    }

    /// Draws the peripheral's own part of the panel, in space cut from the top of `area`.
    pub(super) fn draw_panel(&mut self, ui: &mut Ui, area: &mut Rect, view: &View) {
        let scene = scene::of(&view.device);
        ui.canvas.clipped(*area, |canvas| scene.panel(canvas, area, &mut self.viewer));
        self.add_hotspots(ui);
    }

    /// The menu stays within `area`, so that it covers no button of the bars.
    pub(super) fn draw_context_menu(&mut self, ui: &mut Ui, area: Rect) {
        scene::offer::draw(&mut ui.canvas, area, &mut self.viewer);
        self.add_hotspots(ui);
    }

    fn add_hotspots(&mut self, ui: &mut Ui) {
        let mut keys = self.viewer.key_labels.drain(..).peekable();
        for (index, (area, click)) in self.viewer.hotspots.drain(..).enumerate() {
            let of_key = keys.next_if(|(key, _)| *key == index).map(|(_, label)| label);
            let label = of_key.or_else(|| click.label().map(str::to_owned));
            ui.target(area, GameAction::PressScene(Some(click)));
            label.inspect(|label| ui.targets.label_last(label));
        }
    }

    /// Returns whether the menu was open.
    pub(super) fn close_context_menu(&mut self) -> bool {
        self.viewer.offer.take().is_some()
    }

    /// The text that a drag is selecting.
    pub(super) fn dragged_selection(&self, transcript: &Transcript) -> Option<String> {
        let is_selecting = matches!(self.drag, Some(SceneDrag::Select(_)));
        is_selecting.then(|| self.viewer.reader.selected_text(transcript))?
    }

    pub(super) fn press(&mut self, click: Option<Click>) -> Option<Input> {
        let at = self.viewer.pointer?;
        self.viewer.reader.deselect();
        if let (Some((_, open)), Some(Click::Offer(pressed))) = (self.viewer.offer.take(), &click)
            && Arc::ptr_eq(&open, pressed)
        {
            return None;
        }
        match click {
            Some(Click::Aim(lens)) => Some(Input::Point(lens.cell_at(at))),
            Some(Click::Carry(lens, cell)) => {
                (self.drag, self.viewer.carried) =
                    (Some(SceneDrag::Carry(at, lens, cell)), Some(cell));
                Some(Input::Put(cell))
            }
            _ => {
                self.drag = Some(SceneDrag::Pressed(at, click));
                None
            }
        }
    }

    pub(super) fn press_timeline(&mut self, track: Rect, view: &View) -> Option<Command> {
        self.drag = Some(SceneDrag::Timeline(track));
        self.drag_to(self.viewer.pointer?, view)
    }

    pub(super) fn move_pointer(
        &mut self,
        at: Point,
        targets: &ClickTargets,
        view: &View,
    ) -> Option<Command> {
        let aim_at = |at| match targets.hotspot_at(at)? {
            Click::Aim(lens) => Some(lens.cell_at(at)),
            _ => None,
        };
        let aim_before = self.viewer.pointer.replace(at).and_then(aim_at);
        match aim_at(at).filter(|_| self.drag.is_none() && !view.held) {
            Some(cell) => (aim_before != Some(cell)).then_some(AidCommand::Aim(cell).into()),
            None => self.drag_to(at, view),
        }
    }

    fn drag_to(&mut self, at: Point, view: &View) -> Option<Command> {
        let (reader, viewport) = (&mut self.viewer.reader, &mut self.viewer.viewport);
        if let Some(SceneDrag::Pressed(from, ref click)) = self.drag
            && (at - from).length() > DRAG_THRESHOLD
        {
            self.drag = match click {
                Some(Click::Divider(ruler)) => Some(SceneDrag::Divider(*ruler)),
                _ if viewport.area.contains(from) => Some(SceneDrag::Pan(from)),
                _ => reader.area.contains(from).then_some(SceneDrag::Select(from)),
            };
        }
        match self.drag.as_mut()? {
            SceneDrag::Timeline(track) => {
                let fraction = f64::from((at.x - track.x) / track.w).clamp(0.0, 1.0);
                let position = (fraction * view.span.length as f64).round() as u64;
                return Some(TransportCommand::Seek(position).into());
            }
            SceneDrag::Carry(from, lens, cell) => {
                let corner = lens.square(*cell).centre() + (at - *from);
                self.viewer.carried = Some(lens.cell_at(corner));
            }
            SceneDrag::Select(from) => reader.select(*from, at),
            SceneDrag::Pan(last) => viewport.pan(at - std::mem::replace(last, at)),
            SceneDrag::Divider(ruler) => self.viewer.text_columns = Some(ruler.columns_at(at)),
            SceneDrag::SelectWords => reader.select_words(view.device.transcript()?, at),
            SceneDrag::Pressed(..) => {}
        }
        None
    }

    /// Ends the drag, and returns what was clicked, if anything.
    pub(super) fn release(&mut self) -> Option<Click> {
        let carried = self.viewer.carried.take();
        match self.drag.take()? {
            SceneDrag::Carry(..) => Some(Click::Command(Input::Put(carried?).into())),
            SceneDrag::Pressed(at, Some(Click::Cell(lens))) => {
                Some(Click::Command(Input::Point(lens.cell_at(at)).into()))
            }
            SceneDrag::Divider(_) => Some(Click::Columns(self.viewer.text_columns)),
            SceneDrag::Pressed(_, Some(Click::Divider(_))) => Some(Click::Columns(None)),
            SceneDrag::Pressed(at, Some(Click::Offer(offer))) => {
                self.viewer.offer = Some((at, Arc::clone(&offer)));
                Some(Click::Offer(offer))
            }
            SceneDrag::Pressed(_, click) => click,
            _ => None,
        }
    }

    /// Selects the word under a finger, or lets the finger rest on a picture without a click. Returns
    /// `false` for any other place.
    pub(super) fn long_press(&mut self, at: Point, view: &View) -> bool {
        match view.device.transcript().filter(|_| self.viewer.reader.area.contains(at)) {
            _ if self.viewer.offer.is_some() => return false,
            Some(transcript) => {
                self.viewer.reader.deselect();
                self.viewer.reader.select_words(transcript, at);
                self.drag = Some(SceneDrag::SelectWords);
            }
            None => return self.viewer.viewport.area.contains(at),
        }
        true
    }

    pub(super) fn swipe(&mut self, from: Point, by: Point) {
        if self.viewer.viewport.area.contains(from) {
            self.viewer.viewport.pan(by);
        } else if self.viewer.reader.area.contains(from) {
            self.viewer.reader.swipe(by.y);
        }
    }

    pub(super) fn pinch(&mut self, about: Point, factor: f32) {
        if self.viewer.viewport.area.contains(about) {
            self.viewer.viewport.zoom(about, factor);
        }
    }

    pub(super) fn handle_wheel(&mut self, notches: f32, rows: isize) {
        match self.viewer.pointer.filter(|&at| self.viewer.viewport.area.contains(at)) {
            Some(at) => self.viewer.viewport.zoom(at, ZOOM_PER_NOTCH.powf(notches)),
            None => self.viewer.reader.scroll_rows(rows as i64),
        }
    }

    pub(super) fn scroll_page(&mut self, down: i32) {
        if self.viewer.reader.area.is_empty() {
            self.viewer.viewport.zoom(self.viewer.viewport.area.centre(), PAGE_ZOOM.powi(-down));
        } else {
            self.viewer.reader.scroll_pages(down.into());
        }
    }

    pub(super) fn pan(&mut self, direction: Direction) {
        let (dx, dy) = direction.offset();
        self.viewer.viewport.pan(point(dx as f32, dy as f32) * -PAN_STEP);
    }

    pub(super) fn fit(&mut self) {
        self.viewer.viewport.fit();
    }
}
