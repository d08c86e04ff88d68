//! Takes the files out of a zip, tar or gzip archive, in memory and within the limit on size.

use std::fmt::Display;
use std::io::Read;

use flate2::bufread::{DeflateDecoder, GzDecoder};
use rawzip::{CompressionMethod, ZipArchive};

use super::foreign::UNPACK;
use super::load_error::LoadCause;
use crate::asm::printable;

/// Called with the name and the content of each file.
type Visitor<'a> = &'a mut dyn FnMut(&str, &[u8]);

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum ArchiveFormat {
    Zip,
    Tar,
    Gzip,
}

impl ArchiveFormat {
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

    /// Unpacks at most `limit` bytes. An archive inside the archive is a file like any other.
    pub fn each_file(self, bytes: &[u8], limit: usize, visit: Visitor) -> Result<(), LoadCause> {
        let budget = UnpackBudget { limit, used: 0 };
        match self {
            Self::Zip => zip(bytes, budget, visit),
            Self::Tar => tar(bytes, budget, visit),
            Self::Gzip => {
                let content = gzip(bytes, budget)?;
                if Self::of(&content) == Some(Self::Tar) {
                    return tar(&content, budget, visit);
                }
                visit("the file inside", &content);
                Ok(())
            }
        }
    }
}

/// `tar` pads a compressed archive with zeros when it writes to a pipe or a tape.
fn gzip(mut bytes: &[u8], mut budget: UnpackBudget) -> Result<Vec<u8>, LoadCause> {
    let mut content = budget.read(GzDecoder::new(&mut bytes))?;
    while bytes.iter().any(|&byte| byte != 0) {
        content.extend(budget.read(GzDecoder::new(&mut bytes))?);
    }
    Ok(content)
}

fn zip(bytes: &[u8], mut budget: UnpackBudget, visit: Visitor) -> Result<(), LoadCause> {
    let archive = ZipArchive::from_slice(bytes).map_err(damaged)?;
    let mut headers = archive.entries();
    while let Some(header) = headers.next_entry().map_err(damaged)? {
        let entry = archive.get_entry(header.wayfinder()).map_err(damaged)?;
        let packed = entry.data();
        let unsupported = |what| Err(LoadCause::Foreign { what, advice: UNPACK });
        let content = match header.compression_method() {
            _ if header.is_dir() => continue,
            _ if header.flags().is_encrypted() => {
                return unsupported("a zip archive with a password");
            }
            CompressionMethod::STORE => budget.read(entry.verifying_reader(packed))?,
            CompressionMethod::DEFLATE => {
                budget.read(entry.verifying_reader(DeflateDecoder::new(packed)))?
            }
            _ => return unsupported("a zip archive with an unusual kind of compression"),
        };
        // Entries may overlap, so packed bytes that unpack to nothing must count too.
        budget.spend(packed.len().saturating_sub(content.len()))?;
        visit(&String::from_utf8_lossy(header.file_path().as_bytes()), &content);
    }
    Ok(())
}

fn tar(bytes: &[u8], mut budget: UnpackBudget, visit: Visitor) -> Result<(), LoadCause> {
    let mut archive = tar::Archive::new(bytes);
    for entry in archive.entries().map_err(damaged)? {
        let mut entry = entry.map_err(damaged)?;
        if entry.header().entry_type().is_file() {
            let content = budget.read(&mut entry)?;
            if content.len() as u64 != entry.size() {
                return Err(damaged("it ends too soon"));
            }
            visit(&String::from_utf8_lossy(&entry.path_bytes()), &content);
        }
    }
    Ok(())
}

/// How many more bytes may be unpacked. The sizes that an archive declares are not trusted.
#[derive(Clone, Copy)]
struct UnpackBudget {
    limit: usize,
    used: usize,
}

impl UnpackBudget {
    fn read(&mut self, reader: impl Read) -> Result<Vec<u8>, LoadCause> {
        let (mut content, left) = (Vec::new(), self.limit - self.used);
        reader.take(left as u64 + 1).read_to_end(&mut content).map_err(damaged)?;
        self.spend(content.len()).map(|()| content)
    }

    fn spend(&mut self, bytes: usize) -> Result<(), LoadCause> {
        self.used += bytes;
        if self.used > self.limit {
            Err(LoadCause::UnpacksTooLarge(self.limit >> 20))
        } else {
            Ok(())
        }
    }
}

fn damaged(why: impl Display) -> LoadCause {
    LoadCause::DamagedArchive(printable(&why.to_string()))
}
