//! A run sampled evenly, however long it turns out to be, and written as a GIF.

use gif::{DisposalMethod, Encoder, EncodingError, Frame, Repeat};
use image::{RgbaImage, imageops};

use super::{palette, poster};
use crate::device::Device;
use crate::scene::Viewer;

const SIZE: (u32, u32) = (720, 450);
const MOST_SHOTS: usize = 320;
const MOST_SHOT_BYTES: usize = 512 << 20;
const LARGEST_FILE: usize = 9_500_000;
/// In hundredths of a second.
const DELAY: u16 = 5;
const LAST_DELAY: u16 = 200;
/// A short run has frames between its ticks, up to this many in all.
const FRAMES_OF_A_SHORT_RUN: usize = 240;
const MOST_FRAMES_A_TICK: usize = 4;

/// Holds copies of the device, which share most of their memory, and draws only at the end.
#[derive(Clone, Debug)]
pub(crate) struct Reel {
    /// Each with how far things had glided, if it was taken from a live picture.
    shots: Vec<(Device, Option<f32>)>,
    between_shots: u64,
    next_shot: u64,
}

impl Reel {
    /// How often a live picture should be filmed to play back at its own speed.
    pub(crate) const SHOTS_A_SECOND: f32 = 100.0 / DELAY as f32;

    pub(crate) fn new() -> Self {
        Self { shots: Vec::new(), between_shots: 1, next_shot: 1 }
    }

    /// How far a run that is at `ticks` can go before the next shot.
    pub(crate) fn ticks_until_next(&self, ticks: u64) -> u64 {
        self.next_shot.saturating_sub(ticks).max(1)
    }

    /// Takes a shot if one is due at `ticks`.
    pub(crate) fn offer(&mut self, ticks: u64, device: impl FnOnce() -> Device) {
        self.shoot(ticks, || (device(), None));
    }

    /// Like [`Self::offer`], for a live picture that has been filmed for `seconds`.
    pub(crate) fn film(&mut self, seconds: f32, device: &Device, phase: f32) {
        self.shoot(1 + (seconds * Self::SHOTS_A_SECOND) as u64, || (device.clone(), Some(phase)));
    }

    fn shoot(&mut self, time: u64, shot: impl FnOnce() -> (Device, Option<f32>)) {
        if time < self.next_shot {
            return;
        }
        let shot = shot();
        let room = (MOST_SHOT_BYTES / shot.0.footprint().max(1)).clamp(2, MOST_SHOTS);
        self.shots.push(shot);
        if self.shots.len() > room {
            self.shots = self.shots.drain(..).step_by(2).collect();
            self.between_shots = self.between_shots.saturating_mul(2);
        }
        self.next_shot = time.saturating_add(self.between_shots);
    }

    /// The shots and then `last`, leaving out as many as it takes to stay under 10 MB.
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
        let steps =
            (FRAMES_OF_A_SHORT_RUN / self.shots.len().max(1) / stride).clamp(1, MOST_FRAMES_A_TICK);
        let moments = self.shots.iter().step_by(stride).flat_map(move |(device, filmed)| {
            let steps = if filmed.is_some() { 1 } else { steps };
            (1..=steps)
                .map(move |step| (device, filmed.unwrap_or(step as f32 / steps as f32), DELAY))
        });
        let mut viewer = Viewer::still();
        moments.chain([(last, 1.0, LAST_DELAY)]).map(move |(device, phase, delay)| {
            let is_last = delay == LAST_DELAY;
            viewer.phase = phase;
            (viewer.since_tick, viewer.elapsed) =
                if is_last { (f32::INFINITY, f32::INFINITY) } else { (0.0, 0.15) };
            (poster(device, title, SIZE, &mut viewer), delay)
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
            ..changes(&shown, &picture)
        })?;
        shown = picture;
        if encoder.get_ref().len() > LARGEST_FILE {
            return Ok(None);
        }
    }
    encoder.into_inner().map(Some)
}

/// The smallest frame that turns one picture into the next. What stays the same is transparent.
fn changes(before: &RgbaImage, after: &RgbaImage) -> Frame<'static> {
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
    palette::reduce(&mut part);
    let frame = Frame::from_rgba(width as u16, height as u16, &mut part);
    Frame { left: left as u16, top: top as u16, ..frame }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::device::{DeviceKind, Options};

    #[test]
    fn a_long_run_is_sampled_evenly_into_a_bounded_reel() {
        let (mut reel, mut ticks) = (Reel::new(), 0);
        while ticks < 10_000_000 {
            ticks += reel.ticks_until_next(ticks);
            let Device::Hull(mut hull) = DeviceKind::Hull.build(&Options::default()) else {
                panic!()
            };
            hull.moves = ticks;
            reel.offer(ticks, || Device::Hull(hull));
        }
        let moves =
            |(shot, _): &(Device, _)| if let Device::Hull(hull) = shot { hull.moves } else { 0 };
        let moves: Vec<u64> = reel.shots.iter().map(moves).collect();
        assert!((MOST_SHOTS / 2..=MOST_SHOTS).contains(&moves.len()));
        assert!(moves.windows(2).all(|pair| pair[1] - pair[0] == reel.between_shots));
    }
}
