//! Records the scene for a GIF.

use std::time::Duration;

use crate::device::Device;
use crate::program::editions::title_of;
use crate::runtime::{FileError, FileKind, View, printable_path};
use crate::scene::export::Reel;
use crate::window::clock::Stopwatch;
use crate::window::shell::Shell;

type Recording = (Reel, Stopwatch);

#[derive(Default)]
pub(super) struct Recorder {
    /// Started by the player.
    clip: Option<Recording>,
    /// Started by `--gif`.
    whole: Option<Recording>,
}

impl Recorder {
    pub(super) fn start_whole(&mut self) {
        self.whole = Some((Reel::new(), Stopwatch::start()));
    }

    /// The length of the player's clip, while it is being recorded.
    pub(super) fn elapsed(&self) -> Option<Duration> {
        self.clip.as_ref().map(|(_, began)| began.elapsed())
    }

    pub(super) fn add_frame(&mut self, device: &Device, phase: f32) {
        for (reel, began) in self.clip.iter_mut().chain(&mut self.whole) {
            reel.film(began.elapsed().as_secs_f32(), device, phase);
        }
    }

    pub(super) fn start_or_stop(&mut self, view: &View, shell: &mut Shell) {
        match self.clip.take() {
            Some((reel, _)) => {
                shell.toasts.notice("Making the GIF…");
                write(reel, view, shell);
            }
            None => self.clip = Some((Reel::new(), Stopwatch::start())),
        }
    }

    /// Writes the player's clip, and returns the recording of the whole game.
    pub(super) fn finish(self, view: &View, shell: &Shell) -> Option<Reel> {
        if let Some((reel, _)) = self.clip {
            write(reel, view, shell);
        }
        self.whole.map(|(reel, _)| reel)
    }
}

fn write(reel: Reel, view: &View, shell: &Shell) {
    let (last, program) = (view.device.clone(), view.program.clone());
    shell.write(move |store| {
        let gif = reel.gif(&last, title_of(&program)).map_err(FileError::plain)?;
        let path = store.export(program.name(), "gif", FileKind::Gif, &gif)?;
        Ok(Some(format!("Saved the GIF as {}", printable_path(&path))))
    });
}
