//! The save format, which docs/save-format.md describes.

use std::path::Path;

use ciborium_ll::{Decoder, Header};
use imbl::Vector;
use serde::{Deserialize, Serialize};

use super::Setup;
use super::files::{self, FileError};
use super::timeline::Entry;
use super::world::{Moment, State, World};
use crate::device::Device;
use crate::device::adventure::Hindsight;
use crate::program::{Program, read_file};

const MAGIC: &[u8; 12] = b"\x89INTCADE\r\n\x1a\n";
const VERSION: u32 = 1;
/// The magic number, then four 32-bit fields.
const HEADER: usize = MAGIC.len() + 16;
const LARGEST_FILE: usize = 64 << 20;
const LARGEST_BODY: usize = 256 << 20;
/// A value can take one byte in the body and dozens in memory.
const MOST_VALUES: usize = 1 << 26;
/// From here, no count can be counted on to an overflow.
const LARGEST_NUMBER: u64 = 1 << 63;
const COMPRESSION_LEVEL: u8 = 4;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Save {
    pub(crate) program: Program,
    pub(crate) setup: Setup,
    /// Where the history begins.
    pub(super) first: World,
    pub(super) log: Vector<Entry>,
    pub(super) current: World,
    /// Where the history ends, if the player had gone back from there.
    #[serde(default)]
    pub(super) end: Option<Moment>,
    pub(super) aided: bool,
    #[serde(default)]
    pub(super) hindsight: Hindsight,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum SaveError {
    #[error("this is not a saved game")]
    NotASave,
    #[error("this saved game is damaged: {0}")]
    Damaged(&'static str),
    #[error("this saved game is in format {0}, from a newer Intcade; update Intcade to open it")]
    Newer(u32),
    #[error("this game is too large to save")]
    TooLarge,
}

impl Save {
    /// Whether a file is meant as a save, even one that is cut short or has a damaged first byte.
    pub(crate) fn recognises(bytes: &[u8]) -> bool {
        let wrong = bytes.iter().zip(MAGIC).filter(|(byte, magic)| byte != magic).count();
        !bytes.is_empty() && wrong <= bytes.len().min(MAGIC.len()) / 6
    }

    pub(crate) fn device(&self) -> &Device {
        &self.current.device
    }

    /// Whether a player would want to come back to this rather than start again.
    pub(crate) fn is_worth_continuing(&self) -> bool {
        let played = self.log.iter().any(|entry| entry.input.starts_turn());
        match self.current.state {
            State::Running => self.current.now.ticks > 0,
            State::Waiting => played,
            // A death can be undone, and a lost game taken back a few seconds.
            _ => match &self.current.device {
                Device::Console(_) => played,
                Device::Arcade(arcade) => played && !arcade.won(),
                _ => false,
            },
        }
    }

    pub(crate) fn encode(&self) -> Result<Vec<u8>, SaveError> {
        if self.current.footprint() > LARGEST_BODY {
            return Err(SaveError::TooLarge);
        }
        let mut body = Vec::new();
        ciborium::into_writer(self, &mut body).map_err(|_| SaveError::TooLarge)?;
        Some(body)
            .filter(|body| body.len() <= LARGEST_BODY && is_bounded(body))
            .map(|body| wrap(VERSION, &body))
            .filter(|file| file.len() <= LARGEST_FILE)
            .ok_or(SaveError::TooLarge)
    }

    pub(crate) fn decode(bytes: &[u8]) -> Result<Self, SaveError> {
        let (packed, length) = check(bytes)?;
        let body =
            miniz_oxide::inflate::decompress_to_vec_with_limit(packed, length.min(LARGEST_BODY))
                .map_err(|_| SaveError::Damaged("it does not decompress"))?;
        let save: Self = is_bounded(&body)
            .then(|| ciborium::from_reader(&body[..]).ok())
            .flatten()
            .ok_or(SaveError::Damaged("its contents are not a game"))?;
        if save.is_sound() {
            Ok(save)
        } else {
            Err(SaveError::Damaged("its contents do not agree"))
        }
    }

    pub(crate) fn read(path: &Path) -> Result<Self, FileError> {
        Self::decode(&read_file(path)?).map_err(|error| FileError::new(path, error))
    }

    pub(crate) fn write(&self, path: &Path) -> Result<(), FileError> {
        check_replaceable(path)?;
        files::write(path, &self.encode().map_err(|error| FileError::writing(path, error))?)
    }

    fn is_sound(&self) -> bool {
        let (first, current) = (&self.first, &self.current);
        let end = self.end.unwrap_or(current.now);
        let clocks = self.log.iter().map(|entry| entry.clock).chain([end.clock]);
        let worlds_are_sound = [first, current].iter().all(|world| {
            let kind = self.program.kind();
            world.is_sound() && world.rack.machines().iter().all(|machine| machine.kind() == kind)
        });
        worlds_are_sound
            && first.device.kind() == current.device.kind()
            && [first.now, current.now, end, Moment::NEVER]
                .is_sorted_by(|a, b| a.is_no_later_than(*b))
            && clocks.clone().next() >= Some(first.now.clock)
            && clocks.is_sorted_by(|earlier, later| earlier < later)
            && self.hindsight.is_sound()
            && self.setup.boot(&self.program).is_ok()
    }
}

/// Refuses a path that holds anything but nothing, or a whole save that this release can read.
pub(crate) fn check_replaceable(path: &Path) -> Result<(), FileError> {
    if !path.metadata().is_ok_and(|existing| existing.is_file() && existing.len() > 0) {
        return Ok(());
    }
    match check(&read_file(path)?) {
        Ok(_) => Ok(()),
        Err(error) => Err(FileError::new(
            path,
            format!("{error}. It was left as it is: move it away, or save under another name"),
        )),
    }
}

pub(super) fn wrap(version: u32, body: &[u8]) -> Vec<u8> {
    let packed = miniz_oxide::deflate::compress_to_vec(body, COMPRESSION_LEVEL);
    let fields = [version, packed.len() as u32, body.len() as u32].map(u32::to_le_bytes).concat();
    let checked = [fields, packed].concat();
    [&MAGIC[..], &crc32fast::hash(&checked).to_le_bytes(), &checked].concat()
}

/// Whether the body holds as many values as its lists promise, and none too many or too large.
/// A reader makes room for a whole list on the strength of its promise.
fn is_bounded(mut body: &[u8]) -> bool {
    let (mut found, mut promised) = (0, 0_usize);
    while !body.is_empty() && found <= MOST_VALUES {
        match Decoder::from(&mut body).pull() {
            Ok(Header::Array(Some(length)) | Header::Map(Some(length))) => {
                promised = promised.saturating_add(length);
            }
            Ok(Header::Bytes(Some(length)) | Header::Text(Some(length))) => {
                body = body.get(length..).unwrap_or_default();
            }
            Ok(Header::Positive(number)) if number > LARGEST_NUMBER => return false,
            Ok(_) => {}
            Err(_) => return false,
        }
        found += 1;
    }
    promised <= found && found <= MOST_VALUES
}

/// Checks the envelope. Returns the compressed body and the length that it should inflate to.
fn check(bytes: &[u8]) -> Result<(&[u8], usize), SaveError> {
    if !Save::recognises(bytes) {
        return Err(SaveError::NotASave);
    }
    let (header, packed) =
        bytes.split_at_checked(HEADER).ok_or(SaveError::Damaged("it is truncated"))?;
    let fields = header[MAGIC.len()..].as_chunks::<4>().0;
    let [checksum, version, packed_length, length] =
        [0, 1, 2, 3].map(|at| u32::from_le_bytes(fields[at]));
    if !header.starts_with(MAGIC) || crc32fast::hash(&bytes[MAGIC.len() + 4..]) != checksum {
        let is_short = packed.len() < packed_length as usize;
        return Err(SaveError::Damaged(if is_short {
            "it is truncated"
        } else {
            "its checksum is wrong"
        }));
    }
    match version {
        VERSION => Ok((packed, length as usize)),
        0 => Err(SaveError::Damaged("it has no version")),
        _ => Err(SaveError::Newer(version)),
    }
}
