//! Piped standard input, cut into pieces of bounded size.

use std::io::{self, BufRead, BufReader, Read};

/// Room for the longest integer that a cell can hold.
const LONGEST_PIECE: usize = 512 << 10;

pub(super) struct Pipe<R> {
    reader: BufReader<R>,
    /// The end of an overlong line, which could not be cut from what follows it.
    carried: Vec<u8>,
    raw: bool,
}

/// Where an overlong line may be cut.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Cut {
    Anywhere,
    BetweenNumbers,
}

impl<R: Read> Pipe<R> {
    pub(super) fn new(source: R, raw: bool) -> Self {
        Self { reader: BufReader::new(source), carried: Vec::new(), raw }
    }

    /// Whether the next piece can be had without waiting.
    pub(super) fn is_ready(&self) -> bool {
        self.reader.buffer().contains(&b'\n')
    }

    /// The whole lines that have come already, and are next.
    pub(super) fn lines_ahead(&self) -> Vec<u8> {
        let lines = self.reader.buffer().split_inclusive(|&byte| byte == b'\n');
        let parts = lines.filter(|line| line.ends_with(b"\n")).flat_map(|line| {
            let text = line.strip_suffix(b"\r\n").filter(|_| !self.raw);
            text.map_or([line, b""], |text| [text, b"\n"])
        });
        parts.flatten().copied().collect()
    }

    /// A line with its newline, or part of an overlong one. `None` at the end of input.
    pub(super) fn next_piece(&mut self, cut: Cut) -> io::Result<Option<Vec<u8>>> {
        let mut piece = std::mem::take(&mut self.carried);
        let room = LONGEST_PIECE - piece.len();
        self.reader.by_ref().take(room as u64).read_until(b'\n', &mut piece)?;
        if piece.ends_with(b"\r\n") && !self.raw {
            piece.remove(piece.len() - 2);
        } else if piece.len() == LONGEST_PIECE && !piece.ends_with(b"\n") {
            self.carried = piece.split_off(place_to_cut(&piece, cut)?);
        }
        Ok(Some(piece).filter(|piece| !piece.is_empty()))
    }
}

fn place_to_cut(piece: &[u8], cut: Cut) -> io::Result<usize> {
    match cut {
        Cut::Anywhere => Ok(piece.len() - usize::from(piece.ends_with(b"\r"))),
        Cut::BetweenNumbers => (piece.iter())
            .rposition(|&byte| byte == b',' || byte.is_ascii_whitespace())
            .map(|separator| separator + 1)
            .ok_or_else(|| io::Error::other("it holds a word that is too long to be a number")),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn pieces(bytes: &[u8], cut: Cut, raw: bool) -> Vec<Vec<u8>> {
        let mut pipe = Pipe::new(bytes, raw);
        std::iter::from_fn(|| pipe.next_piece(cut).unwrap()).collect()
    }

    #[test]
    fn only_a_carriage_return_before_a_newline_is_dropped() {
        assert_eq!(pieces(b"a\r\nb\rc\r", Cut::Anywhere, false), [&b"a\n"[..], b"b\rc\r"]);
        assert_eq!(pieces(b"a\r\n", Cut::Anywhere, true), [b"a\r\n"]);
    }

    #[test]
    fn a_line_end_is_converted_even_where_a_long_line_is_cut() {
        let line = vec![b'x'; LONGEST_PIECE - 1];
        let given = [&line[..], b"\r\n"].concat();
        assert_eq!(pieces(&given, Cut::Anywhere, false), [&line[..], b"\n"]);
    }

    #[test]
    fn a_long_line_of_numbers_is_never_cut_inside_one() {
        let given = "123456,".repeat(LONGEST_PIECE / 3);
        let pieces = pieces(given.as_bytes(), Cut::BetweenNumbers, false);
        assert_eq!(pieces.len(), 3);
        assert!(pieces.iter().all(|piece| piece.ends_with(b",")));
        assert_eq!(pieces.concat(), given.as_bytes());
    }

    #[test]
    fn an_endless_number_is_refused() {
        let error = Pipe::new(io::repeat(b'7'), false).next_piece(Cut::BetweenNumbers).unwrap_err();
        assert!(error.to_string().contains("too long"));
    }
}
