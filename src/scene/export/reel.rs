//! Samples a run of unknown length at even intervals, and encodes the samples as a GIF.

use gif::{DisposalMethod, Encoder, EncodingError, Frame, Repeat};
use image::{RgbaImage, imageops};

use super::{palette, render};
use crate::device::Device;
use crate::scene::Viewer;

const SIZE: (u32, u32) = (720, 450);
const MAX_SAMPLES: usize = 320;
const MAX_SAMPLE_BYTES: usize = 512 << 20;
const MAX_FILE_BYTES: usize = 9_500_000;
/// In hundredths of a second.
const DELAY: u16 = 5;
const LAST_DELAY: u16 = 200;
/// A short run gets interpolated frames between its ticks, up to this many frames in all.
const MAX_INTERPOLATED_FRAMES: usize = 240;
const MAX_FRAMES_PER_TICK: usize = 4;

/// Holds copies of the device, which share most of their memory, and draws only at the end.
#[derive(Clone, Debug)]
pub(crate) struct Reel {
    /// Each sample has its `Viewer::phase`, if it was taken from the live window.
    samples: Vec<(Device, Option<f32>)>,
    interval: u64,
    next_sample: u64,
}

impl Reel {
    /// The sampling rate at which the GIF plays back in real time.
    pub(crate) const SHOTS_A_SECOND: f32 = 100.0 / DELAY as f32;

    pub(crate) fn new() -> Self {
        Self { samples: Vec::new(), interval: 1, next_sample: 1 }
    }

    /// How many ticks a run that is at `ticks` can go before the next sample is due.
    pub(crate) fn ticks_until_next(&self, ticks: u64) -> u64 {
        self.next_sample.saturating_sub(ticks).max(1)
    }

    /// Takes a sample if one is due at `ticks`.
    pub(crate) fn offer(&mut self, ticks: u64, device: impl FnOnce() -> Device) {
        self.sample_if_due(ticks, || (device(), None));
    }

    /// Like [`Self::offer`], for a live window that has been recorded for `seconds`.
    pub(crate) fn film(&mut self, seconds: f32, device: &Device, phase: f32) {
        self.sample_if_due(1 + (seconds * Self::SHOTS_A_SECOND) as u64, || {
            (device.clone(), Some(phase))
        });
    }

    fn sample_if_due(&mut self, time: u64, sample: impl FnOnce() -> (Device, Option<f32>)) {
        if time < self.next_sample {
            return;
        }
        let sample = sample();
        let capacity = (MAX_SAMPLE_BYTES / sample.0.footprint().max(1)).clamp(2, MAX_SAMPLES);
        self.samples.push(sample);
        if self.samples.len() > capacity {
            self.samples = self.samples.drain(..).step_by(2).collect();
            self.interval = self.interval.saturating_mul(2);
        }
        self.next_sample = time.saturating_add(self.interval);
    }

    /// Encodes the samples and then `last`, skipping as many samples as it takes to stay under 10
    /// MB.
    pub(crate) fn gif(&self, last: &Device, title: &str) -> Result<Vec<u8>, String> {
        let mut stride = 1;
        loop {
            match encode(self.frames(last, title, stride)) {
                Ok(Some(gif)) => return Ok(gif),
                Ok(None) => stride *= 2,
                Err(error) => return Err(error.to_string()),
            }
        }
    }

    fn frames<'a>(
        &'a self,
        last: &'a Device,
        title: &'a str,
        stride: usize,
    ) -> impl Iterator<Item = (RgbaImage, u16)> {
        let steps = (MAX_INTERPOLATED_FRAMES / self.samples.len().max(1) / stride)
            .clamp(1, MAX_FRAMES_PER_TICK);
        let moments = self.samples.iter().step_by(stride).flat_map(move |(device, live_phase)| {
            let steps = if live_phase.is_some() { 1 } else { steps };
            (1..=steps)
                .map(move |step| (device, live_phase.unwrap_or(step as f32 / steps as f32), DELAY))
        });
        let mut viewer = Viewer::still();
        moments.chain([(last, 1.0, LAST_DELAY)]).map(move |(device, phase, delay)| {
            let is_last = delay == LAST_DELAY;
            viewer.phase = phase;
            (viewer.since_tick, viewer.elapsed) =
                if is_last { (f32::INFINITY, f32::INFINITY) } else { (0.0, 0.15) };
            (render(device, title, SIZE, &mut viewer), delay)
        })
    }
}

/// Gives up with `None` once the file is too large.
fn encode(
    frames: impl Iterator<Item = (RgbaImage, u16)>,
) -> Result<Option<Vec<u8>>, EncodingError> {
    let mut encoder = Encoder::new(Vec::new(), SIZE.0 as u16, SIZE.1 as u16, &[])?;
    encoder.set_repeat(Repeat::Infinite)?;
    let mut shown = RgbaImage::new(SIZE.0, SIZE.1);
    for (picture, delay) in frames {
        encoder.write_frame(&Frame {
            delay,
            dispose: DisposalMethod::Keep,
            ..delta_frame(&shown, &picture)
        })?;
        shown = picture;
        if encoder.get_ref().len() > MAX_FILE_BYTES {
            return Ok(None);
        }
    }
    encoder.into_inner().map(Some)
}

/// The smallest frame that turns one picture into the next. What stays the same is transparent.
fn delta_frame(before: &RgbaImage, after: &RgbaImage) -> Frame<'static> {
    let mut difference = after.clone();
    let (mut left, mut top, mut right, mut bottom) = (SIZE.0 - 1, SIZE.1 - 1, 0, 0);
    for ((x, y, pixel), old) in difference.enumerate_pixels_mut().zip(before.pixels()) {
        if pixel == old {
            pixel.0 = [0; 4];
        } else {
            (left, top, right, bottom) = (left.min(x), top.min(y), right.max(x), bottom.max(y));
        }
    }
    let (width, height) = (right.saturating_sub(left) + 1, bottom.saturating_sub(top) + 1);
    let mut part = imageops::crop_imm(&difference, left, top, width, height).to_image();
    palette::quantise(&mut part);
    let frame = Frame::from_rgba(width as u16, height as u16, &mut part);
    Frame { left: left as u16, top: top as u16, ..frame }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::device::{DeviceKind, Options};

    #[test]
    fn a_long_run_is_sampled_evenly_with_a_bounded_number_of_samples() {
        let (mut reel, mut ticks) = (Reel::new(), 0);
        while ticks < 10_000_000 {
            ticks += reel.ticks_until_next(ticks);
            let Device::Hull(mut hull) = DeviceKind::Hull.build(&Options::default()) else {
                panic!()
            };
            hull.moves = ticks;
            reel.offer(ticks, || Device::Hull(hull));
        }
        let moves = |(sample, _): &(Device, _)| {
            if let Device::Hull(hull) = sample { hull.moves } else { 0 }
        };
        let moves: Vec<u64> = reel.samples.iter().map(moves).collect();
        assert!((MAX_SAMPLES / 2..=MAX_SAMPLES).contains(&moves.len()));
        assert!(moves.windows(2).all(|pair| pair[1] - pair[0] == reel.interval));
    }
}
