//! Sound on Windows and macOS.

use std::sync::{Arc, Mutex, mpsc};
use std::time::Duration;

use cpal::traits::{DeviceTrait, HostTrait, StreamTrait};
use cpal::{ErrorKind, StreamConfig};

use super::sound_queue::{AudioResult, SoundQueue};
use crate::window::sound::mixer::Mixer;

/// How long a sound may wait in the queue.
const POLL: Duration = Duration::from_millis(4);

pub(super) fn play(queue: &mut SoundQueue) -> AudioResult {
    let device = cpal::default_host().default_output_device().ok_or("no device")?;
    // Asking for any other rate would change it for every program on macOS.
    let config: StreamConfig = device.default_output_config()?.into();
    let channels = usize::from(config.channels).max(1);
    let mixer = Arc::new(Mutex::new(Mixer::new(config.sample_rate)));
    let (shared, mut mono) = (Arc::clone(&mixer), Vec::new());
    let fill = move |output: &mut [f32], _: &_| {
        mono.resize(output.len() / channels, 0.0);
        _ = shared.lock().map(|mut mixer| mixer.fill(&mut mono));
        for (frame, &sample) in output.chunks_mut(channels).zip(&mono) {
            frame.fill(sample);
        }
    };
    let (reporter, errors) = mpsc::channel();
    let report = move |error: cpal::Error| {
        let is_transient = matches!(
            error.kind(),
            ErrorKind::DeviceChanged | ErrorKind::RealtimeDenied | ErrorKind::Xrun
        );
        if !is_transient {
            _ = reporter.send(error);
        }
    };
    let stream = device.build_output_stream(config, fill, report, None)?;
    stream.play()?;
    while mixer.lock().is_ok_and(|mut mixer| queue.drain_into(&mut mixer)) {
        match errors.recv_timeout(POLL) {
            Ok(error) => return Err(error.into()),
            Err(mpsc::RecvTimeoutError::Timeout) => {}
            Err(ended) => return Err(ended.into()),
        }
    }
    Ok(())
}
