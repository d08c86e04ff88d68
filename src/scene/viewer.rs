//! The viewer's side of a picture: time, settings, zoom, scrolling and the pointer.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::paint::{Canvas, Point, Rect};
use super::reader::Reader;
use super::viewport::{Lens, Viewport};
use crate::device::Input;
use crate::device::grid::Cell;
use crate::runtime::Command;

/// An on-or-off choice of the viewer's.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Toggle {
    /// Its name in the settings file.
    pub(crate) id: &'static str,
    pub(crate) label: &'static str,
    /// The letter that flips it: alone where nobody is typing, and with Alt anywhere.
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
    /// The pointer steers here: it aims at the cell under it, and a press is `Input::Point`.
    Aim(Lens),
    /// Picks up what stands at this cell. Both the press and the release become `Input::Put`.
    Carry(Lens, Cell),
    /// Puts this in the input line, for the player to finish.
    Prefill(String),
    /// Opens a small menu at the pointer.
    Offer(Arc<Offer>),
    /// Starts a drag, which ends as `Columns`.
    Divider(Ruler),
    /// Sets [`Viewer::text_columns`] for good.
    Columns(Option<u16>),
    /// Scrolls the text down.
    NextPage,
}

/// A few things that can be done with something.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Offer {
    pub(crate) title: String,
    pub(crate) about: String,
    pub(crate) choices: Vec<(&'static str, Click)>,
}

/// Turns a place on the canvas into the columns of text that fit to its left.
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

#[derive(Clone, Debug)]
pub(crate) struct Viewer {
    /// How far things have glided, from 0 (as before the last tick) to 1 (as now).
    pub(crate) phase: f32,
    /// Seconds since the last tick, for effects that should end though the game stands still.
    pub(crate) since_tick: f32,
    /// Seconds since the last frame.
    pub(crate) elapsed: f32,
    pub(crate) text_size: f32,
    /// The width of an adventure's text, once the player has dragged the divider.
    pub(crate) text_columns: Option<u16>,
    pub(crate) choices: BTreeMap<String, bool>,
    pub(crate) pointer: Option<Point>,
    /// Where the pointer has taken what it is carrying.
    pub(crate) carried: Option<Cell>,
    /// The line being typed.
    pub(crate) typed: String,
    pub(crate) viewport: Viewport,
    pub(crate) reader: Reader,
    /// The menu that is open, and where it was asked for.
    pub(crate) offer: Option<(Point, Arc<Offer>)>,
    /// Filled in by drawing. A later one lies on top.
    pub(crate) hotspots: Vec<(Rect, Click)>,
    /// Set by a scene whose next frame will differ even if the device does not change.
    pub(crate) moving: bool,
}

impl Viewer {
    /// For a picture with nobody at the controls, in which everything has come to rest.
    pub(crate) fn still() -> Self {
        Self {
            phase: 1.0,
            since_tick: f32::INFINITY,
            elapsed: f32::INFINITY,
            text_size: 14.0,
            text_columns: None,
            choices: [(Toggle::CRT.id.to_owned(), false)].into(),
            pointer: None,
            carried: None,
            typed: String::new(),
            viewport: Viewport::default(),
            reader: Reader::default(),
            offer: None,
            hotspots: Vec::new(),
            moving: false,
        }
    }

    pub(crate) fn is_on(&self, toggle: Toggle) -> bool {
        toggle.is_on_in(&self.choices)
    }

    /// Makes `area` clickable. Returns whether the pointer is over it.
    pub(crate) fn hotspot(&mut self, canvas: &Canvas, area: Rect, click: Click) -> bool {
        let area = area.overlap(canvas.area());
        self.hotspots.push((area, click));
        self.pointer.is_some_and(|pointer| area.contains(pointer))
    }

    /// Shows `world`, which is measured in cells, in `area`, unless the player has zoomed or
    /// panned. No cell is larger than `largest_cell` until they do. A scene has one such view.
    pub(crate) fn lens(
        &mut self,
        canvas: &Canvas,
        area: Rect,
        world: Rect,
        largest_cell: f32,
    ) -> Lens {
        let elapsed = if self.is_on(Toggle::MOTION) { self.elapsed } else { f32::INFINITY };
        // The ground must not move under something that is being carried over it.
        let elapsed = if self.carried.is_some() { 0.0 } else { elapsed };
        self.moving |= self.viewport.follow(canvas, area, world, largest_cell, elapsed);
        self.viewport.lens(canvas)
    }
}

/// Starts and ends gently, for a share from 0 to 1.
pub(crate) fn ease(share: f32) -> f32 {
    let share = share.clamp(0.0, 1.0);
    share * share * (3.0 - 2.0 * share)
}
