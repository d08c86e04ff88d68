//! Sound on Linux, with no library to link: through PulseAudio or PipeWire, or else ALSA's `aplay`.

use std::io::{BufReader, Write};
use std::os::unix::net::UnixStream;
use std::path::PathBuf;
use std::process::{self, Stdio};
use std::time::{Duration, Instant};

use pulseaudio::protocol::stream::{BufferAttr, StreamFlags};
use pulseaudio::protocol::{
    self, AuthParams, AuthReply, ChannelMap, Command, CommandReply, CreatePlaybackStreamReply,
    PlaybackStreamParams, Prop, Props, SampleFormat, SampleSpec, SetClientNameReply,
};

use super::sound_queue::{AudioResult, SoundQueue};
use crate::window::sound::mixer::Mixer;

/// The sample rate. Each sample is a little-endian `f32`.
const RATE: u32 = 44_100;
const SAMPLE_BYTES: u32 = 4;
/// The size of the playback buffer, which is the latency.
const BUFFER_SAMPLES: u32 = RATE / 20;
/// A server that sends nothing for this long is taken to have lost its device.
const TIMEOUT: Duration = Duration::from_secs(3);

pub(super) fn play(queue: &mut SoundQueue) -> AudioResult {
    match PulseClient::connect() {
        Ok(server) => server.play(queue),
        Err(_) => play_through_aplay(queue),
    }
}

/// A client of PulseAudio's protocol, which PipeWire serves too.
struct PulseClient {
    socket: BufReader<UnixStream>,
    version: u16,
}

impl PulseClient {
    fn connect() -> AudioResult<Self> {
        let paths = socket_paths(|name| std::env::var(name).ok());
        let socket = paths.iter().find_map(|path| UnixStream::connect(path).ok());
        let socket = socket.ok_or("no server")?;
        socket.set_read_timeout(Some(TIMEOUT))?;
        let mut server = Self { socket: BufReader::new(socket), version: protocol::MAX_VERSION };
        let cookie = pulseaudio::cookie_path_from_env().and_then(|path| std::fs::read(path).ok());
        let reply: AuthReply = server.request(&Command::Auth(AuthParams {
            version: server.version,
            supports_shm: false,
            supports_memfd: false,
            // The server accepts its own user without a valid cookie, but checks the cookie's
            // length.
            cookie: cookie.unwrap_or_else(|| vec![0; 256]),
        }))?;
        server.version = server.version.min(reply.version);
        server
            .request::<SetClientNameReply>(&Command::SetClientName(named(Prop::ApplicationName)))?;
        Ok(server)
    }

    fn request<T: CommandReply>(&mut self, command: &Command) -> AudioResult<T> {
        protocol::write_command_message(self.socket.get_mut(), 0, command, self.version)?;
        Ok(protocol::read_reply_message(&mut self.socket, self.version)?.1)
    }

    fn play(mut self, queue: &mut SoundQueue) -> AudioResult {
        let format = SampleFormat::Float32Le;
        let stream: CreatePlaybackStreamReply =
            self.request(&Command::CreatePlaybackStream(PlaybackStreamParams {
                sample_spec: SampleSpec { format, channels: 1, sample_rate: RATE },
                channel_map: ChannelMap::mono(),
                buffer_attr: BufferAttr {
                    target_length: BUFFER_SAMPLES * SAMPLE_BYTES,
                    ..Default::default()
                },
                flags: StreamFlags { adjust_latency: true, ..Default::default() },
                props: named(Prop::MediaName),
                ..Default::default()
            }))?;
        let (mut mixer, mut wanted) = (Mixer::new(RATE), stream.requested_bytes);
        while queue.drain_into(&mut mixer) {
            if wanted >= SAMPLE_BYTES {
                let bytes = mix(&mut mixer, wanted / SAMPLE_BYTES);
                protocol::write_memblock(self.socket.get_mut(), stream.channel, &bytes, 0)?;
            }
            wanted = match protocol::read_command_message(&mut self.socket, self.version)?.1 {
                Command::Request(request) => request.length,
                Command::PlaybackStreamKilled(_) => return Err("the device is gone".into()),
                _ => 0,
            };
        }
        Ok(())
    }
}

/// Where libpulse would look for a local server, in its order. The `pulseaudio` crate misses most.
fn socket_paths(variable: impl Fn(&str) -> Option<String>) -> Vec<PathBuf> {
    let servers = variable("PULSE_SERVER").unwrap_or_default();
    let named = servers.split_whitespace().filter_map(|server| {
        // An address may have a `{MACHINE}` prefix.
        let address = server.rsplit('}').next()?;
        address.strip_prefix("unix:").or(address.starts_with('/').then_some(address))
    });
    let under = |name, rest| Some(PathBuf::from(variable(name)?).join(rest));
    let usual = [under("PULSE_RUNTIME_PATH", "native"), under("XDG_RUNTIME_DIR", "pulse/native")];
    named.map(PathBuf::from).chain(usual.into_iter().flatten()).collect()
}

fn named(property: Prop) -> Props {
    let mut properties = Props::new();
    properties.set(property, c"Intcade");
    properties
}

fn play_through_aplay(queue: &mut SoundQueue) -> AudioResult {
    let mut aplay = process::Command::new("aplay")
        .args(["--quiet", "--nonblock", "--file-type=raw", "--format=FLOAT_LE"])
        .args([format!("--rate={RATE}"), format!("--buffer-size={BUFFER_SAMPLES}")])
        .stdin(Stdio::piped())
        .stdout(Stdio::null())
        .stderr(Stdio::null())
        .spawn()?;
    let played = aplay.stdin.take().map_or(Ok(()), |pipe| stream_to(pipe, queue));
    aplay.wait()?;
    played
}

/// Paces the writes by the clock, since a full pipe would delay every sound by a third of a second.
fn stream_to(mut pipe: impl Write, queue: &mut SoundQueue) -> AudioResult {
    const CHUNK: Duration = Duration::from_millis(10);
    let (mut mixer, mut due, mut samples) = (Mixer::new(RATE), Instant::now(), BUFFER_SAMPLES);
    while queue.drain_into(&mut mixer) {
        pipe.write_all(&mix(&mut mixer, samples))?;
        (due, samples) = (due + CHUNK, RATE * CHUNK.subsec_millis() / 1000);
        std::thread::sleep(due.saturating_duration_since(Instant::now()));
    }
    Ok(())
}

fn mix(mixer: &mut Mixer, count: u32) -> Vec<u8> {
    let mut samples = vec![0.0; count as usize];
    mixer.fill(&mut samples);
    samples.into_iter().flat_map(f32::to_le_bytes).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn socket_paths_come_from_the_environment() {
        let paths = socket_paths(|name| {
            Some(match name {
                "PULSE_SERVER" => "/bare tcp:far {id}unix:/marked".into(),
                other => format!("/{other}"),
            })
        });
        let wanted =
            ["/bare", "/marked", "/PULSE_RUNTIME_PATH/native", "/XDG_RUNTIME_DIR/pulse/native"];
        assert_eq!(paths, wanted.map(PathBuf::from));
    }
}
