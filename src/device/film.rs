//! ASCII pictures, as the camera and the springdroid send them: rows of text, then a blank line.

use std::sync::Arc;

use imbl::Vector;
use serde::{Deserialize, Serialize};

use super::PICTURE_LIMIT;
use super::grid::{Bounds, Cell};

const LIMIT: usize = PICTURE_LIMIT as usize;

/// Rows of printable ASCII, which need not be of one length.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct AsciiFrame(Arc<Vec<String>>);

impl AsciiFrame {
    pub(crate) fn rows(&self) -> &[String] {
        &self.0
    }

    pub(crate) fn bounds(&self) -> Bounds {
        let width = self.0.iter().map(String::len).max().unwrap_or(0);
        let max = Cell::new(width.max(1) as i64 - 1, self.0.len().max(1) as i64 - 1);
        Bounds { min: Cell::default(), max }
    }

    /// The character at `cell`, or a space outside the picture.
    pub(crate) fn at(&self, cell: Cell) -> u8 {
        let row = usize::try_from(cell.y).ok().and_then(|y| self.0.get(y));
        let symbol =
            row.zip(usize::try_from(cell.x).ok()).and_then(|(row, x)| row.as_bytes().get(x));
        symbol.copied().unwrap_or(b' ')
    }

    /// Every cell with its character, in reading order.
    pub(crate) fn cells(&self) -> impl Iterator<Item = (Cell, u8)> {
        (0..).zip(self.rows()).flat_map(|(y, row)| {
            (0..).zip(row.bytes()).map(move |(x, symbol)| (Cell::new(x, y), symbol))
        })
    }

    pub(crate) fn text(&self) -> String {
        self.0.iter().flat_map(|row| [row, "\n"]).collect()
    }

    pub(crate) fn footprint(&self) -> usize {
        self.0.iter().map(|row| size_of::<String>() + row.len()).sum()
    }

    pub(crate) fn is_valid(&self) -> bool {
        self.0.len() <= LIMIT && self.0.iter().all(|row| is_valid_row(row))
    }
}

impl<Row: Into<String>> FromIterator<Row> for AsciiFrame {
    fn from_iter<Rows: IntoIterator<Item = Row>>(rows: Rows) -> Self {
        Self(Arc::new(rows.into_iter().map(Into::into).collect()))
    }
}

pub(crate) fn is_valid_row(row: &str) -> bool {
    row.len() <= LIMIT && row.bytes().all(|byte| matches!(byte, b' '..=b'~'))
}

/// The text between two blank lines.
#[derive(Debug, PartialEq)]
pub(crate) enum OutputBlock {
    Picture(AsciiFrame),
    /// A block of just one line.
    Message(String),
}

/// Splits a program's output into blocks.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct FrameParser {
    rows: Vector<String>,
    row: String,
}

impl FrameParser {
    /// Returns the block that this byte ends, if any.
    pub(crate) fn write(&mut self, byte: u8) -> Result<Option<OutputBlock>, String> {
        let too_many = |what| {
            Err(format!(
                "the program wrote more than {LIMIT} {what}, and a picture is at most {LIMIT} by {LIMIT}"
            ))
        };
        match byte {
            b'\r' => {}
            b'\n' if self.row.is_empty() => return Ok(self.take_block()),
            _ if self.rows.len() >= LIMIT => return too_many("lines with no blank line"),
            b'\n' => {
                let next = String::with_capacity(self.row.len());
                self.rows.push_back(std::mem::replace(&mut self.row, next));
            }
            _ if self.row.len() >= LIMIT => return too_many("characters in a line"),
            b' '..=b'~' => self.row.push(byte.into()),
            _ => self.row.push('?'),
        }
        Ok(None)
    }

    /// Takes the last line, which is a question if the program now reads.
    pub(crate) fn take_prompt(&mut self) -> Option<String> {
        if self.row.is_empty() { self.rows.pop_back() } else { Some(std::mem::take(&mut self.row)) }
    }

    /// Takes the unfinished block at the end of the output.
    pub(crate) fn finish(&mut self) -> Result<Option<OutputBlock>, String> {
        if !self.row.is_empty() {
            if self.rows.back().is_some_and(|above| self.row.len() < above.len()) {
                return Err("the program stopped in the middle of a picture".into());
            }
            self.write(b'\n')?;
        }
        Ok(self.take_block())
    }

    pub(crate) fn take_block(&mut self) -> Option<OutputBlock> {
        let mut rows = std::mem::take(&mut self.rows);
        if rows.len() > 1 {
            Some(OutputBlock::Picture(rows.into_iter().collect()))
        } else {
            rows.pop_back().map(OutputBlock::Message)
        }
    }

    pub(crate) fn footprint(&self) -> usize {
        (self.rows.len() + 1) * self.rows.back().unwrap_or(&self.row).len()
    }

    pub(crate) fn is_valid(&self) -> bool {
        self.rows.len() <= LIMIT && self.rows.iter().chain([&self.row]).all(|row| is_valid_row(row))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn blocks(parser: &mut FrameParser, text: &str) -> Result<Vec<OutputBlock>, String> {
        text.bytes().filter_map(|byte| parser.write(byte).transpose()).collect()
    }

    #[test]
    fn blank_lines_separate_pictures_and_messages() {
        assert_eq!(
            blocks(&mut FrameParser::default(), "\nab\r\nc\x1b\n\n\nHello\n\nmore"),
            Ok(vec![
                OutputBlock::Picture(AsciiFrame::from_iter(["ab", "c?"])),
                OutputBlock::Message("Hello".into())
            ])
        );
    }

    #[test]
    fn a_picture_may_reach_the_limit_and_not_pass_it() {
        for (piece, end) in [("#", "\n\n"), ("#\n", "\n")] {
            let mut parser = FrameParser::default();
            assert_eq!(blocks(&mut parser, &(piece.repeat(LIMIT) + end)).unwrap().len(), 1);
            assert!(blocks(&mut parser, &piece.repeat(LIMIT + 1)).unwrap_err().contains("1024"));
            assert!(parser.is_valid());
        }
    }

    #[test]
    fn a_last_picture_needs_no_newline_but_needs_its_whole_row() {
        let finished = |text| {
            let mut parser = FrameParser::default();
            blocks(&mut parser, text).and_then(|_| parser.finish())
        };
        assert_eq!(
            finished("##\n.#"),
            Ok(Some(OutputBlock::Picture(AsciiFrame::from_iter(["##", ".#"]))))
        );
        assert!(finished("##\n.").is_err());
    }
}
