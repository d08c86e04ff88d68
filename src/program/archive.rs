//! Takes the files out of a zip, tar or gzip archive, in memory and within the limit on size.

use std::fmt::Display;
use std::io::Read;

use flate2::bufread::{DeflateDecoder, MultiGzDecoder};
use rawzip::{CompressionMethod, ZipArchive};

use super::error::{Cause, MAX_BYTES};
use super::foreign::UNPACK;
use crate::asm::printable;

/// Is given the name and the content of each file.
type Visitor<'a> = &'a mut dyn FnMut(&str, &[u8]);

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Format {
    Zip,
    Tar,
    Gzip,
}

impl Format {
    pub fn of(bytes: &[u8]) -> Option<Self> {
        const TAR_MAGIC_AT: usize = 257;
        let is_tar =
            |magic: &[u8]| magic.starts_with(b"ustar\0") || magic.starts_with(b"ustar  \0");
        match bytes {
            [b'P', b'K', 3, 4, ..] | [b'P', b'K', 5, 6, ..] => Some(Self::Zip),
            [0x1f, 0x8b, ..] => Some(Self::Gzip),
            _ => bytes.get(TAR_MAGIC_AT..).is_some_and(is_tar).then_some(Self::Tar),
        }
    }

    /// An archive inside the archive is a file like any other.
    pub fn each_file(self, bytes: &[u8], visit: Visitor) -> Result<(), Cause> {
        match self {
            Self::Zip => zip(bytes, visit),
            Self::Tar => tar(bytes, visit),
            Self::Gzip => {
                let content = Allowance::new().read(MultiGzDecoder::new(bytes))?;
                if Self::of(&content) == Some(Self::Tar) {
                    return tar(&content, visit);
                }
                visit("the file inside", &content);
                Ok(())
            }
        }
    }
}

fn zip(bytes: &[u8], visit: Visitor) -> Result<(), Cause> {
    let archive = ZipArchive::from_slice(bytes).map_err(damaged)?;
    let (mut headers, mut allowance) = (archive.entries(), Allowance::new());
    while let Some(header) = headers.next_entry().map_err(damaged)? {
        let entry = archive.get_entry(header.wayfinder()).map_err(damaged)?;
        let packed = entry.data();
        let unsupported = |what| Err(Cause::Foreign { what, advice: UNPACK });
        let content = match header.compression_method() {
            _ if header.is_dir() => continue,
            _ if header.flags().is_encrypted() => {
                return unsupported("a zip archive with a password");
            }
            CompressionMethod::STORE => allowance.read(entry.verifying_reader(packed))?,
            CompressionMethod::DEFLATE => {
                allowance.read(entry.verifying_reader(DeflateDecoder::new(packed)))?
            }
            _ => return unsupported("a zip archive with an unusual kind of compression"),
        };
        // Entries may overlap, so packed bytes that come to nothing must count too.
        allowance.spend(packed.len().saturating_sub(content.len()))?;
        visit(&String::from_utf8_lossy(header.file_path().as_bytes()), &content);
    }
    Ok(())
}

fn tar(bytes: &[u8], visit: Visitor) -> Result<(), Cause> {
    let (mut archive, mut allowance) = (tar::Archive::new(bytes), Allowance::new());
    for entry in archive.entries().map_err(damaged)? {
        let mut entry = entry.map_err(damaged)?;
        if entry.header().entry_type().is_file() {
            let content = allowance.read(&mut entry)?;
            if content.len() as u64 != entry.size() {
                return Err(damaged("it ends too soon"));
            }
            visit(&String::from_utf8_lossy(&entry.path_bytes()), &content);
        }
    }
    Ok(())
}

/// How many more bytes may be unpacked. The sizes that an archive declares are not trusted.
struct Allowance(usize);

impl Allowance {
    fn new() -> Self {
        Self(MAX_BYTES)
    }

    fn read(&mut self, reader: impl Read) -> Result<Vec<u8>, Cause> {
        let mut content = Vec::new();
        reader.take(self.0 as u64 + 1).read_to_end(&mut content).map_err(damaged)?;
        self.spend(content.len()).map(|()| content)
    }

    fn spend(&mut self, bytes: usize) -> Result<(), Cause> {
        self.0 = self.0.checked_sub(bytes).ok_or(Cause::UnpacksTooLarge)?;
        Ok(())
    }
}

fn damaged(why: impl Display) -> Cause {
    Cause::DamagedArchive(printable(&why.to_string()))
}
