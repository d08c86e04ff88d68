//! Filming the stage for a GIF.

use std::time::Instant;

use super::title_of;
use crate::device::Device;
use crate::runtime::files::shown;
use crate::runtime::worker::View;
use crate::scene::export::Reel;
use crate::window::shell::Shell;

pub(super) struct Recording {
    pub(super) reel: Reel,
    pub(super) started: Instant,
}

impl Recording {
    pub(super) fn new() -> Self {
        Self { reel: Reel::new(), started: Instant::now() }
    }

    pub(super) fn film(&mut self, device: &Device, phase: f32) {
        self.reel.film(self.started.elapsed().as_secs_f32(), device, phase);
    }

    pub(super) fn write(self, view: &View, shell: &Shell) {
        let (last, program) = (view.device.clone(), view.program.clone());
        shell.write(move |store| {
            let path = store.new_export_path(program.name(), "gif")?;
            self.reel.write_gif(&last, title_of(&program), &path)?;
            Ok(Some(format!("Saved the GIF as {}", shown(&path))))
        });
    }
}
