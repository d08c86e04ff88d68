//! Keeps the audio device open only while there are sounds to play.

use std::error::Error;
use std::sync::mpsc::Receiver;
use std::time::{Duration, Instant};

use crate::device::Cue;
use crate::window::sound::mixer::Mixer;

/// The device is closed after this much silence, so that an idle game uses no CPU.
const IDLE_TIMEOUT: Duration = Duration::from_secs(5);
/// The time before a device that has failed is opened again.
const RETRY_DELAY: Duration = Duration::from_millis(if cfg!(test) { 0 } else { 1000 });

/// A cue and its gain.
pub(super) type Sound = (Cue, f32);
/// An audio error is not reported: the game goes on without sound.
pub(super) type AudioResult<T = ()> = Result<T, Box<dyn Error>>;

/// The sounds that wait for an open device.
pub(super) struct SoundQueue<'a> {
    first: Option<Sound>,
    later: &'a Receiver<Sound>,
    last_played: Instant,
}

impl SoundQueue<'_> {
    /// Starts every queued sound. Returns whether the device should stay open.
    pub(super) fn drain_into(&mut self, mixer: &mut Mixer) -> bool {
        for (cue, gain) in self.first.take().into_iter().chain(self.later.try_iter()) {
            mixer.play(cue, gain);
            self.last_played = Instant::now();
        }
        self.last_played.elapsed() < IDLE_TIMEOUT
    }
}

/// Plays sounds until the channel closes. `play` reopens the default device each time, so it finds
/// one that was plugged in later.
pub(super) fn run(sounds: &Receiver<Sound>, mut play: impl FnMut(&mut SoundQueue) -> AudioResult) {
    for first in sounds {
        let mut queue =
            SoundQueue { first: Some(first), later: sounds, last_played: Instant::now() };
        if play(&mut queue).is_err() {
            std::thread::sleep(RETRY_DELAY);
            // The sounds that were queued meanwhile are stale.
            sounds.try_iter().for_each(drop);
        }
    }
}

#[cfg(test)]
mod tests {
    use std::sync::mpsc;

    use super::*;

    #[test]
    fn a_device_that_failed_is_tried_again_at_a_later_sound() {
        let (sender, sounds) = mpsc::channel();
        let (reporter, openings) = mpsc::channel();
        let mut is_plugged_in = false;
        let server = std::thread::spawn(move || {
            run(&sounds, |queue| {
                if !std::mem::replace(&mut is_plugged_in, true) {
                    return Err("unplugged".into());
                }
                let (mut mixer, mut samples) = (Mixer::new(8000), [0.0; 400]);
                let is_wanted = queue.drain_into(&mut mixer);
                mixer.fill(&mut samples);
                Ok(reporter.send(is_wanted && samples.iter().any(|&sample| sample != 0.0))?)
            });
        });
        let heard = (0..10_000).find_map(|_| {
            sender.send((Cue::Brick, 1.0)).unwrap();
            openings.recv_timeout(Duration::from_millis(10)).ok()
        });
        assert_eq!(heard, Some(true));
        drop(sender);
        server.join().unwrap();
    }
}
