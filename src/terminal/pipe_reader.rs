//! Reads piped standard input in chunks of bounded size.

use std::io::{self, BufRead, BufReader, Read};

/// In bytes. The longest integer that a cell can hold fits in one chunk.
const MAX_CHUNK_BYTES: usize = 512 << 10;

pub(super) struct PipeReader<R> {
    reader: BufReader<R>,
    /// The bytes after the last split of an overlong line. They start the next chunk.
    remainder: Vec<u8>,
    raw: bool,
}

/// Where an overlong line may be split.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum SplitRule {
    Anywhere,
    BetweenNumbers,
}

impl<R: Read> PipeReader<R> {
    pub(super) fn new(source: R, raw: bool) -> Self {
        Self { reader: BufReader::new(source), remainder: Vec::new(), raw }
    }

    /// Whether the next chunk can be read without blocking.
    pub(super) fn is_ready(&self) -> bool {
        self.reader.buffer().contains(&b'\n')
    }

    /// The complete lines that are already buffered. They are not consumed.
    pub(super) fn buffered_lines(&self) -> Vec<u8> {
        let lines = self.reader.buffer().split_inclusive(|&byte| byte == b'\n');
        let parts = lines.filter(|line| line.ends_with(b"\n")).flat_map(|line| {
            let text = line.strip_suffix(b"\r\n").filter(|_| !self.raw);
            text.map_or([line, b""], |text| [text, b"\n"])
        });
        parts.flatten().copied().collect()
    }

    /// A line with its newline, or part of an overlong one. `None` at the end of input.
    pub(super) fn next_chunk(&mut self, rule: SplitRule) -> io::Result<Option<Vec<u8>>> {
        let mut chunk = std::mem::take(&mut self.remainder);
        let room = MAX_CHUNK_BYTES - chunk.len();
        self.reader.by_ref().take(room as u64).read_until(b'\n', &mut chunk)?;
        if chunk.ends_with(b"\r\n") && !self.raw {
            chunk.remove(chunk.len() - 2);
        } else if chunk.len() == MAX_CHUNK_BYTES && !chunk.ends_with(b"\n") {
            self.remainder = chunk.split_off(split_index(&chunk, rule)?);
        }
        Ok(Some(chunk).filter(|chunk| !chunk.is_empty()))
    }
}

fn split_index(chunk: &[u8], rule: SplitRule) -> io::Result<usize> {
    match rule {
        SplitRule::Anywhere => Ok(chunk.len() - usize::from(chunk.ends_with(b"\r"))),
        SplitRule::BetweenNumbers => (chunk.iter())
            .rposition(|&byte| byte == b',' || byte.is_ascii_whitespace())
            .map(|separator| separator + 1)
            .ok_or_else(|| io::Error::other("it holds a word that is too long to be a number")),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn chunks(bytes: &[u8], rule: SplitRule, raw: bool) -> Vec<Vec<u8>> {
        let mut pipe = PipeReader::new(bytes, raw);
        std::iter::from_fn(|| pipe.next_chunk(rule).unwrap()).collect()
    }

    #[test]
    fn only_a_carriage_return_before_a_newline_is_dropped() {
        assert_eq!(chunks(b"a\r\nb\rc\r", SplitRule::Anywhere, false), [&b"a\n"[..], b"b\rc\r"]);
        assert_eq!(chunks(b"a\r\n", SplitRule::Anywhere, true), [b"a\r\n"]);
    }

    #[test]
    fn a_line_end_is_converted_even_where_a_long_line_is_cut() {
        let line = vec![b'x'; MAX_CHUNK_BYTES - 1];
        let given = [&line[..], b"\r\n"].concat();
        assert_eq!(chunks(&given, SplitRule::Anywhere, false), [&line[..], b"\n"]);
    }

    #[test]
    fn a_long_line_of_numbers_is_never_cut_inside_one() {
        let given = "123456,".repeat(MAX_CHUNK_BYTES / 3);
        let chunks = chunks(given.as_bytes(), SplitRule::BetweenNumbers, false);
        assert_eq!(chunks.len(), 3);
        assert!(chunks.iter().all(|chunk| chunk.ends_with(b",")));
        assert_eq!(chunks.concat(), given.as_bytes());
    }

    #[test]
    fn an_endless_number_is_refused() {
        let error = PipeReader::new(io::repeat(b'7'), false)
            .next_chunk(SplitRule::BetweenNumbers)
            .unwrap_err();
        assert!(error.to_string().contains("too long"));
    }
}
