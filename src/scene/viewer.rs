//! The state of a picture that is not part of the game: animation time, settings, zoom, scrolling
//! and the pointer.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::paint::{Canvas, Point, Rect};
use super::reader::Reader;
use super::viewport::{Lens, Viewport};
use crate::device::Input;
use crate::device::grid::Cell;
use crate::runtime::Command;

/// A display setting that is on or off.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Toggle {
    /// Its name in the settings file.
    pub(crate) id: &'static str,
    pub(crate) label: &'static str,
    /// The letter that flips it: with Alt anywhere, and alone where there is no input line.
    pub(crate) key: Option<char>,
    pub(crate) default: bool,
}

impl Toggle {
    pub(crate) const MOTION: Self =
        Self { id: "motion", label: "Smooth motion", key: None, default: true };
    pub(crate) const PARTICLES: Self =
        Self { id: "particles", label: "Particles", key: None, default: true };
    pub(crate) const CRT: Self = Self { id: "crt", label: "CRT lines", key: None, default: true };
    /// A scene that lists this gets the Map key.
    pub(crate) const MAP: Self = Self { id: "map", label: "Map", key: None, default: true };

    pub(crate) fn is_on_in(self, choices: &BTreeMap<String, bool>) -> bool {
        choices.get(self.id).copied().unwrap_or(self.default)
    }
}

/// What a click on part of a scene does.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Click {
    Input(Input),
    /// Plays a line as if typed.
    Line(String),
    Command(Command),
    Copy(String),
    /// Becomes `Input::Point` for the cell that this lens shows under the press.
    Cell(Lens),
    /// Steers by pointer: moving aims at the cell under it, and a press becomes `Input::Point`.
    Aim(Lens),
    /// Starts dragging the object at this cell. Both the press and the release become `Input::Put`.
    Carry(Lens, Cell),
    /// Puts this in the input line, for the player to finish.
    Prefill(String),
    /// Opens a context menu at the pointer.
    Offer(Arc<Offer>),
    /// Starts dragging the divider between text and map. The release becomes `Columns`.
    Divider(Ruler),
    /// Sets [`Viewer::text_columns`], and stores it in the settings.
    Columns(Option<u16>),
    /// Scrolls the text down.
    NextPage,
}

impl Click {
    /// What a screen reader calls the hotspot, if it stands for words.
    pub(crate) fn label(&self) -> Option<&str> {
        match self {
            Self::Line(text) | Self::Copy(text) => Some(text),
            Self::Offer(offer) => Some(&offer.title),
            _ => None,
        }
    }
}

/// A context menu.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Offer {
    pub(crate) title: String,
    pub(crate) about: String,
    pub(crate) choices: Vec<(String, Click)>,
}

/// Converts the divider's position on the canvas into the columns of text that fit to its left.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Ruler {
    pub(super) zero: f32,
    pub(super) column: f32,
    pub(super) range: (u16, u16),
}

impl Ruler {
    pub(crate) fn columns_at(self, at: Point) -> u16 {
        (((at.x - self.zero) / self.column).round() as u16).min(self.range.1).max(self.range.0)
    }
}

/// What a scene is drawn for: the pointer, the zoom, the settings and the animation time.
#[derive(Clone, Debug)]
pub(crate) struct Viewer {
    /// The interpolation between ticks, from 0 (the state before the last tick) to 1 (the current
    /// state).
    pub(crate) phase: f32,
    /// Seconds since the last tick, for effects that must finish while the game is stopped.
    pub(crate) since_tick: f32,
    /// Seconds since the last frame.
    pub(crate) elapsed: f32,
    pub(crate) text_size: f32,
    /// The width of an adventure's text, once the player has dragged the divider.
    pub(crate) text_columns: Option<u16>,
    pub(crate) choices: BTreeMap<String, bool>,
    pub(crate) pointer: Option<Point>,
    /// The player uses a finger, and may have no keys.
    pub(crate) is_touch: bool,
    /// The cell to which the pointer has dragged an object.
    pub(crate) carried: Option<Cell>,
    /// The line being typed.
    pub(crate) typed: String,
    pub(crate) viewport: Viewport,
    pub(crate) reader: Reader,
    /// Set by a scene that has drawn something else in the map's place.
    pub(crate) is_map_covered: bool,
    /// The player has asked for the map since it was covered.
    pub(crate) wants_map: bool,
    /// The number of the room that the map last showed the player in.
    pub(crate) last_room: Option<usize>,
    /// The open context menu, and where it was opened.
    pub(crate) offer: Option<(Point, Arc<Offer>)>,
    /// The clickable areas, which drawing adds. A later one lies on top.
    pub(crate) hotspots: Vec<(Rect, Click)>,
    /// The index and the text of each hotspot that is a key, for a screen reader.
    pub(crate) key_labels: Vec<(usize, String)>,
    /// Set by a scene whose next frame will differ even if the device does not change.
    pub(crate) moving: bool,
}

impl Viewer {
    /// The state for an exported picture: no pointer, and every animation finished.
    pub(crate) fn still() -> Self {
        Self {
            phase: 1.0,
            since_tick: f32::INFINITY,
            elapsed: f32::INFINITY,
            text_size: 14.0,
            text_columns: None,
            choices: [(Toggle::CRT.id.to_owned(), false)].into(),
            pointer: None,
            is_touch: false,
            carried: None,
            typed: String::new(),
            viewport: Viewport::default(),
            reader: Reader::default(),
            is_map_covered: false,
            last_room: None,
            wants_map: false,
            offer: None,
            hotspots: Vec::new(),
            key_labels: Vec::new(),
            moving: false,
        }
    }

    pub(crate) fn is_on(&self, toggle: Toggle) -> bool {
        toggle.is_on_in(&self.choices)
    }

    /// The verb for a prompt.
    pub(crate) fn click_or_tap(&self) -> &'static str {
        if self.is_touch { "Tap" } else { "Click" }
    }

    /// Makes `area` clickable. Returns whether the pointer is over it.
    pub(crate) fn hotspot(&mut self, canvas: &Canvas, area: Rect, click: Click) -> bool {
        let area = area.overlap(canvas.area());
        self.hotspots.push((area, click));
        self.pointer.is_some_and(|pointer| area.contains(pointer))
    }

    /// Like [`Self::hotspot`], for a key with this text on it.
    pub(crate) fn key(&mut self, canvas: &Canvas, area: Rect, label: &str, click: Click) -> bool {
        self.key_labels.push((self.hotspots.len(), label.to_owned()));
        self.hotspot(canvas, area, click)
    }

    /// Fits `world`, which is measured in cells, into `area` with cells of at most `largest_cell`.
    /// The player's zoom and pan override the fit. A scene can have only one such view.
    pub(crate) fn lens(
        &mut self,
        canvas: &Canvas,
        area: Rect,
        world: Rect,
        largest_cell: f32,
    ) -> Lens {
        let elapsed = if self.is_on(Toggle::MOTION) { self.elapsed } else { f32::INFINITY };
        // The view is frozen during a drag, so that the cell under the pointer does not change.
        let elapsed = if self.carried.is_some() { 0.0 } else { elapsed };
        self.moving |= self.viewport.follow(canvas, area, world, largest_cell, elapsed);
        self.viewport.lens(canvas)
    }
}

/// The smoothstep easing curve, on a fraction from 0 to 1.
pub(crate) fn ease(fraction: f32) -> f32 {
    let fraction = fraction.clamp(0.0, 1.0);
    fraction * fraction * (3.0 - 2.0 * fraction)
}
