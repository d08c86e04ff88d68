//! When a device is opened and closed: it is open only while there are sounds to play.

use std::error::Error;
use std::sync::mpsc::Receiver;
use std::time::{Duration, Instant};

use crate::device::Cue;
use crate::window::sound::mixer::Mixer;

/// After this much silence the device is closed, so that a game at rest costs nothing.
const PATIENCE: Duration = Duration::from_secs(5);
/// A device that has failed is left alone for this long.
const RETRY: Duration = Duration::from_millis(if cfg!(test) { 0 } else { 1000 });

/// A cue and its gain.
pub(super) type Sound = (Cue, f32);
/// How playing on a device ended. Nobody is told of an error: the game goes on in silence.
pub(super) type Played<T = ()> = Result<T, Box<dyn Error>>;

/// The sounds that wait for an open device.
pub(super) struct Queue<'a> {
    first: Option<Sound>,
    later: &'a Receiver<Sound>,
    last_heard: Instant,
}

impl Queue<'_> {
    /// Starts every waiting sound. Returns whether the device is still wanted.
    pub(super) fn start_in(&mut self, mixer: &mut Mixer) -> bool {
        for (cue, gain) in self.first.take().into_iter().chain(self.later.try_iter()) {
            mixer.play(cue, gain);
            self.last_heard = Instant::now();
        }
        self.last_heard.elapsed() < PATIENCE
    }
}

/// `play` opens the default device anew each time, which is how one that was plugged in is found.
pub(super) fn serve(sounds: &Receiver<Sound>, mut play: impl FnMut(&mut Queue) -> Played) {
    for first in sounds {
        let mut queue = Queue { first: Some(first), later: sounds, last_heard: Instant::now() };
        if play(&mut queue).is_err() {
            std::thread::sleep(RETRY);
            // They would come too late to mean anything.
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
            serve(&sounds, |queue| {
                if !std::mem::replace(&mut is_plugged_in, true) {
                    return Err("unplugged".into());
                }
                let (mut mixer, mut samples) = (Mixer::new(8000), [0.0; 400]);
                let is_wanted = queue.start_in(&mut mixer);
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
