//! Sound in a browser. The page plays each cue's samples, once the player has pressed something.

use super::gain;
use super::mixer::Mixer;
use crate::browser;
use crate::device::Cue;
use crate::window::clock::Stopwatch;

const RATE: u32 = 44_100;

/// The mixer is created at the first sound. It only limits how often a cue repeats: the page mixes.
pub(in crate::window) struct Speaker(Option<(Mixer, Stopwatch)>);

impl Speaker {
    pub(in crate::window) fn new() -> Self {
        Self(None)
    }

    pub(in crate::window) fn play(&mut self, cue: Cue, volume: u8) {
        let (mixer, since) = self.0.get_or_insert_with(|| (Mixer::new(RATE), Stopwatch::start()));
        mixer.skip((since.restart().as_secs_f64() * f64::from(RATE)) as usize);
        if let Some(samples) = mixer.play(cue, 1.0) {
            let bytes = samples.iter().flat_map(|sample| (sample * gain(volume)).to_le_bytes());
            _ = browser::ask("sound", &RATE.to_string(), &bytes.collect::<Vec<_>>());
        }
    }
}
