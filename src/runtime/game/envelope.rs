//! The header, checksum and compression round a save's body.

const MAGIC: &[u8; 12] = b"\x89INTCADE\r\n\x1a\n";
pub(super) const VERSION: u32 = 1;
/// The magic number, then four 32-bit fields.
const HEADER: usize = MAGIC.len() + 16;
pub(super) const LARGEST_BODY: usize = 256 << 20;
const COMPRESSION_LEVEL: u8 = 4;

/// A save's CRC-32, which shows whether a file has been replaced.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Checksum(u32);

impl From<Checksum> for u64 {
    fn from(checksum: Checksum) -> Self {
        checksum.0.into()
    }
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

/// True even of a save that is cut short or has a damaged first byte.
pub(crate) fn is_meant_as_save(bytes: &[u8]) -> bool {
    let wrong = bytes.iter().zip(MAGIC).filter(|(byte, magic)| byte != magic).count();
    !bytes.is_empty() && wrong <= bytes.len().min(MAGIC.len()) / 6
}

pub(crate) fn wrap(version: u32, body: &[u8]) -> Vec<u8> {
    let packed = miniz_oxide::deflate::compress_to_vec(body, COMPRESSION_LEVEL);
    let fields = [version, packed.len() as u32, body.len() as u32].map(u32::to_le_bytes).concat();
    let checked = [fields, packed].concat();
    [&MAGIC[..], &crc32fast::hash(&checked).to_le_bytes(), &checked].concat()
}

pub(crate) fn unwrap(bytes: &[u8]) -> Result<Vec<u8>, SaveError> {
    let length = header(bytes)?.1.min(LARGEST_BODY);
    miniz_oxide::inflate::decompress_to_vec_with_limit(&bytes[HEADER..], length)
        .map_err(|_| SaveError::Damaged("it does not decompress"))
}

/// The checksum that a file states, and up to `length` bytes of its body. Nothing is verified.
pub(super) fn unwrap_prefix(bytes: &[u8], length: usize) -> Option<(Checksum, Vec<u8>)> {
    let (header, packed) = bytes.split_at_checked(HEADER)?;
    let fields = header.strip_prefix(MAGIC)?.as_chunks::<4>().0;
    let [checksum, version] = [0, 1].map(|at| u32::from_le_bytes(fields[at]));
    let body = miniz_oxide::inflate::decompress_to_vec_with_limit(packed, length);
    (version == VERSION).then(|| (Checksum(checksum), body.unwrap_or_else(|cut| cut.output)))
}

/// Checks that a file is a whole save of a version that this release reads.
pub(crate) fn verify_checksum(bytes: &[u8]) -> Result<Checksum, SaveError> {
    Ok(header(bytes)?.0)
}

/// Checks the header. Returns the checksum, and the length that the body should inflate to.
fn header(bytes: &[u8]) -> Result<(Checksum, usize), SaveError> {
    if !is_meant_as_save(bytes) {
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
        VERSION => Ok((Checksum(checksum), length as usize)),
        0 => Err(SaveError::Damaged("it has no version")),
        _ => Err(SaveError::Newer(version)),
    }
}
