//! Plays cues through the audio device, if there is one.

mod mixer;

use std::fs::DirEntry;
use std::sync::mpsc::{self, Receiver, Sender};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use maudio::MaResult;
use maudio::audio::sample_rate::SampleRate;
use maudio::backend::Backend;
use maudio::context::ContextBuilder;
use maudio::device::device_builder::{DeviceBuilder, DeviceBuilderOps};
use mixer::Mixer;

use super::shell::LOUDEST;
use crate::device::Cue;

/// After this much silence the device is stopped, so that a game at rest costs nothing.
const PATIENCE: Duration = Duration::from_secs(5);

/// Opening a device can take a while, so a thread does it, at the first sound.
pub(super) struct Speaker(Sender<(Cue, f32)>);

impl Speaker {
    pub(super) fn new() -> Self {
        let (sender, cues) = mpsc::channel();
        // With no device the thread ends, and the game goes on in silence.
        std::thread::spawn(move || _ = serve(&cues));
        Self(sender)
    }

    pub(super) fn play(&self, cue: Cue, volume: u8) {
        // The ear hears loudness on a curve.
        _ = self.0.send((cue, (f32::from(volume) / f32::from(LOUDEST)).powi(2)));
    }
}

fn serve(cues: &Receiver<(Cue, f32)>) -> MaResult<()> {
    let mut cues_after_silence = cues.iter().peekable();
    if cues_after_silence.peek().is_none() {
        return Ok(());
    }
    let mixer = Arc::new(Mutex::new(Mixer::new()));
    let heard = Arc::clone(&mixer);
    let context = ContextBuilder::new().preferred_backends(backends()).build()?;
    let mut device = DeviceBuilder::playback()
        .f32()
        .context(&context)
        .playback_channels(1)
        .sample_rate(SampleRate::Sr44100)
        .with_callback(move |_, output| _ = heard.lock().map(|mut mixer| mixer.fill(output)))?;
    for first in cues_after_silence {
        device.device_start()?;
        for (cue, gain) in std::iter::successors(Some(first), |_| cues.recv_timeout(PATIENCE).ok())
        {
            _ = mixer.lock().map(|mut mixer| mixer.play(cue, gain));
        }
        device.device_stop()?;
    }
    Ok(())
}

/// ALSA complains on standard error when it has no card, so it is tried only if there is one.
fn backends() -> Vec<Backend> {
    let is_card = |node: DirEntry| node.file_name().to_string_lossy().starts_with("pcm");
    let has_card = cfg!(target_os = "linux")
        && std::fs::read_dir("/dev/snd").is_ok_and(|nodes| nodes.flatten().any(is_card));
    let quiet =
        [Backend::Wasapi, Backend::CoreAudio, Backend::Sndio, Backend::Oss, Backend::PulseAudio];
    quiet.into_iter().chain(has_card.then_some(Backend::Alsa)).collect()
}
