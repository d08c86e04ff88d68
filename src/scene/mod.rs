//! Draws each peripheral. The window, PNG and GIF all use the same drawing code.

mod amps;
mod arcade;
mod beam;
pub(crate) mod briefing;
mod camera;
mod console;
mod curve;
mod droid;
pub(crate) mod export;
#[cfg(test)]
pub(crate) mod golden;
mod grid_bitmap;
pub(crate) mod hardware;
mod hull;
pub(crate) mod map;
mod network;
mod numbers;
pub(crate) mod offer;
pub(crate) mod paint;
pub(crate) mod reader;
mod sky;
mod spring;
#[cfg(test)]
mod tests;
pub(crate) mod touch_wording;
mod viewer;
mod viewport;

use paint::{Canvas, Rect};
pub(crate) use viewer::{Click, Offer, Ruler, Toggle, Viewer};
pub(crate) use viewport::Lens;

use crate::device::Device;
use crate::runtime::Command;

pub(crate) fn of(device: &Device) -> &dyn Scene {
    match device {
        Device::Amps(amps) => &**amps,
        Device::Arcade(arcade) => &**arcade,
        Device::Camera(camera) => &**camera,
        Device::Beam(beam) => &**beam,
        Device::Console(console) => &**console,
        Device::Droid(droid) => &**droid,
        Device::Hull(hull) => &**hull,
        Device::Network(network) => &**network,
        Device::Numbers(numbers) => &**numbers,
        Device::Spring(spring) => &**spring,
    }
}

/// Draws a device's scene. The large layout is scaled down if `area` is smaller than it needs.
pub(crate) fn draw(device: &Device, canvas: &mut Canvas, area: Rect, viewer: &mut Viewer) {
    const MIN_SCALE: f32 = 0.25;
    let (scene, (width, height)) = (of(device), of(device).min_size());
    let factor = (area.w / width).min(area.h / height).max(MIN_SCALE);
    if factor >= 1.0 || canvas.is_small() {
        return scene.draw(canvas, area, viewer);
    }
    // The factor is rounded to eighths, so that resizing the window does not rasterise glyphs at
    // every size.
    let factor = (factor * 8.0).floor() / 8.0;
    let (pointer, earlier) = (viewer.pointer, viewer.hotspots.len());
    viewer.pointer = pointer.map(|at| at * (1.0 / factor));
    canvas.shrunk(factor, |canvas| scene.draw(canvas, area.scaled(1.0 / factor), viewer));
    viewer.pointer = pointer;
    let hotspots = viewer.hotspots[earlier..].iter_mut().map(|(area, _)| area);
    hotspots.chain([&mut viewer.viewport.area]).for_each(|area| *area = area.scaled(factor));
}

/// The readouts of a device, less those that are of no use in a bundled level.
pub(crate) fn gauges(device: &Device, is_level: bool) -> Vec<Gauge> {
    of(device).gauges().into_iter().filter(|gauge| !(is_level && gauge.is_answer)).collect()
}

/// A peripheral's picture and user interface. Drawing must take time in proportion to what is
/// visible, however much is stored.
pub(crate) trait Scene {
    /// Draws the hardware and its picture. `area` may be of any size, down to nothing.
    fn draw(&self, canvas: &mut Canvas, area: Rect, viewer: &mut Viewer);

    /// The width and height below which the large layout breaks.
    fn min_size(&self) -> (f32, f32) {
        (1.0, 1.0)
    }

    /// The side panel is hidden if it would leave the scene less than this width.
    fn width_needed(&self, _canvas: &Canvas, _viewer: &Viewer) -> f32 {
        0.0
    }

    /// The large readouts in the side panel. Each must be of use to the player.
    fn gauges(&self) -> Vec<Gauge>;

    /// Draws in space cut from the top of what is left of the panel.
    fn panel(&self, _canvas: &mut Canvas, _area: &mut Rect, _viewer: &mut Viewer) {}

    /// The kind of input that the scene takes now.
    fn controls(&self) -> Controls {
        Controls::Watch
    }

    /// The peripheral's own keys for the status line and the list of actions, each with what it does.
    fn keys(&self) -> &'static [(&'static str, &'static str)] {
        &[]
    }

    /// What to do next, shown while the program waits for the player. Like an [`Ending`], it names no
    /// key and no click, since a phone has neither.
    fn hint(&self) -> Option<String> {
        None
    }

    /// Why the line being typed cannot be sent. The window shows this and keeps the line.
    fn why_invalid(&self, _line: &str) -> Option<String> {
        None
    }

    /// The message to show once the program has halted or the puzzle is solved.
    fn ending(&self) -> Option<Ending> {
        None
    }

    /// Choices that change only the picture. They are remembered in the settings.
    fn toggles(&self) -> &'static [Toggle] {
        &[]
    }

    /// Choices that change the game, which the scene itself shows.
    fn options(&self) -> Vec<GameOption> {
        Vec::new()
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct GameOption {
    pub(crate) label: &'static str,
    pub(crate) key: char,
    pub(crate) command: Command,
    pub(crate) is_on: bool,
}

/// One large readout.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Gauge {
    pub(crate) label: &'static str,
    /// `None` until the peripheral has a value to show.
    pub(crate) value: Option<String>,
    /// It is an answer to the day's puzzle, and of no use in a bundled level.
    pub(crate) is_answer: bool,
}

impl Gauge {
    pub(crate) fn new(label: &'static str, value: impl ToString) -> Self {
        Self::maybe(label, Some(value))
    }

    pub(crate) fn maybe(label: &'static str, value: Option<impl ToString>) -> Self {
        Self { label, value: value.map(|value| value.to_string()), is_answer: false }
    }

    pub(crate) fn answer(label: &'static str, value: Option<impl ToString>) -> Self {
        Self { is_answer: true, ..Self::maybe(label, value) }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Controls {
    /// The arrows pan the view.
    Watch,
    /// The arrows and WASD become `Input::Steer`.
    Steer,
    /// There is an input line under the picture.
    Type(Prompt),
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Prompt {
    pub(crate) label: String,
    /// Shown dimly while the line is empty.
    pub(crate) example: &'static str,
    /// The input line is set to this whenever this or the label changes.
    pub(crate) prefill: Option<String>,
    /// Lines that a click sends, shown while the line is empty.
    pub(crate) shortcuts: &'static [&'static str],
    /// Up and down become `Input::Steer` instead of going through the history.
    pub(crate) steers: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Ending {
    pub(crate) title: &'static str,
    pub(crate) detail: String,
    /// The player has lost.
    pub(crate) lost: bool,
    /// The message is shown on a card over the picture, instead of under it.
    pub(crate) is_card: bool,
    /// Only one attempt has ended, and the player can make the next without a restart.
    pub(crate) is_one_try: bool,
    /// A choice that would make the next game easier.
    pub(crate) easier: Option<GameOption>,
    /// A result that the player may want to copy.
    pub(crate) result: Option<String>,
}

impl Ending {
    /// A success, shown under the picture.
    pub(crate) fn done(title: &'static str, detail: impl Into<String>) -> Self {
        let (lost, is_card, is_one_try, easier, result) = Default::default();
        Self { title, detail: detail.into(), lost, is_card, is_one_try, easier, result }
    }

    pub(crate) fn of_one_try(title: &'static str, detail: impl Into<String>) -> Self {
        Self { is_one_try: true, ..Self::done(title, detail) }
    }
}
