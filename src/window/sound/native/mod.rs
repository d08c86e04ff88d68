//! Plays cues through the audio device, if there is one.

#[cfg(any(windows, target_os = "macos"))]
#[path = "cpal.rs"]
mod device;
#[cfg(all(unix, not(target_os = "macos")))]
#[path = "linux.rs"]
mod device;
mod sound_queue;

use std::sync::mpsc::{self, Sender};

use super::gain;
use crate::device::Cue;

/// Sends sounds to an audio thread, since opening a device can be slow.
pub(in crate::window) struct Speaker(Sender<sound_queue::Sound>);

impl Speaker {
    pub(in crate::window) fn new() -> Self {
        let (sender, sounds) = mpsc::channel();
        std::thread::spawn(move || sound_queue::run(&sounds, device::play));
        Self(sender)
    }

    pub(in crate::window) fn play(&self, cue: Cue, volume: u8) {
        _ = self.0.send((cue, gain(volume)));
    }
}
