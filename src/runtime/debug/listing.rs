//! Disassembly of memory as it is now, so that it stays right when code rewrites itself.

use std::fmt;

use super::symbol_resolver::{SymbolResolver, abbreviate, as_address, as_character, register};
use crate::asm::{Instruction, Operand, SourceLine, decode};
use crate::vm::Int;

const DATA: &str = "DATA";
const LONGEST_INSTRUCTION: u64 = 4;
/// How many preceding instructions are decoded to guess where one begins.
const LOOKBEHIND: u32 = 6;

/// One disassembled instruction, or one word of data.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct ListingRow {
    pub(crate) address: u64,
    pub(crate) size: u64,
    pub(crate) label: Option<String>,
    pub(crate) mnemonic: &'static str,
    pub(crate) operands: String,
    /// What the operands that are not constants hold now.
    pub(crate) values: Vec<String>,
    /// Where it would jump or call to.
    pub(crate) target: Option<u64>,
    /// The player's comment on this address.
    pub(crate) comment: Option<String>,
    pub(crate) source: Option<SourceLine>,
}

impl ListingRow {
    pub(crate) fn is_data(&self) -> bool {
        self.mnemonic == DATA
    }
}

impl fmt::Display for ListingRow {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (Self { address, mnemonic, operands, .. }, values) = (self, self.values.join(" "));
        let mut line = format!("{address:>6}  {mnemonic:<4} {operands:<22} {values:<20}");
        if let Some(source) = &self.source {
            // Only the line's comment is added, since the disassembly shows the rest.
            let comment = source.parts().1.trim_start_matches(';').trim();
            line += &format!(" ; {} {comment}", source.place());
        }
        line.extend(self.comment.iter().map(|comment| format!(" ; {comment}")));
        f.write_str(line.trim_end())
    }
}

impl SymbolResolver<'_> {
    /// Up to `count` rows, of which one begins at `anchor` and at most `before` come before it.
    pub(super) fn listing(self, anchor: u64, before: usize, count: usize) -> Vec<ListingRow> {
        let earlier = |row: &ListingRow| self.row_ending_at(row.address);
        let mut rows: Vec<ListingRow> =
            std::iter::successors(self.row_ending_at(anchor), earlier).take(before).collect();
        rows.reverse();
        let later = |row: &ListingRow| self.row_after(row);
        let room = count.saturating_sub(rows.len());
        rows.extend(std::iter::successors(Some(self.row(anchor)), later).take(room));
        rows
    }

    pub(super) fn row_after(self, row: &ListingRow) -> Option<ListingRow> {
        let address = Some(row.address + row.size).filter(|&next| next <= self.last_address())?;
        let (row, pc) = (self.row(address), self.machine.pc());
        // Whatever else the words could be, an instruction begins at the program counter.
        Some(if address < pc && pc < address + row.size { self.data(address) } else { row })
    }

    /// The start of the instruction that a word is most likely to be part of.
    pub(super) fn start_of(self, address: u64) -> u64 {
        let covers =
            |&start: &u64| self.decode(start).is_some_and(|it| start + it.size() > address);
        let starts = (address.saturating_sub(LONGEST_INSTRUCTION - 1)..=address).filter(covers);
        starts
            .max_by_key(|&start| {
                (self.is_known_start(start), self.code_length_before(start, LOOKBEHIND))
            })
            .unwrap_or(address)
    }

    /// Whether an instruction is known to begin here. A `cell_` label may be on an operand, so it
    /// does not count.
    fn is_known_start(self, start: u64) -> bool {
        start == self.machine.pc()
            || self.label_at(start).is_some_and(|it| !it.starts_with("cell_"))
    }

    pub(super) fn row(self, address: u64) -> ListingRow {
        let Some(instruction) = self.decode(address) else { return self.data(address) };
        let operands = instruction.operands.iter().enumerate();
        let formatted =
            operands.map(|(index, operand)| self.format(operand, instruction.is_address(index)));
        let mut values: Vec<String> = Vec::new();
        let indices = 0..instruction.operands.len();
        for value in indices.filter_map(|index| self.current_value(address, &instruction, index)) {
            if !values.contains(&value) {
                values.push(value);
            }
        }
        ListingRow {
            size: instruction.size(),
            mnemonic: instruction.mnemonic,
            operands: formatted.collect::<Vec<_>>().join(", "),
            values,
            target: instruction
                .target()
                .and_then(|index| self.destination(&instruction.operands[index])),
            ..self.data(address)
        }
    }

    fn data(self, address: u64) -> ListingRow {
        let word = self.machine.read(address);
        ListingRow {
            address,
            size: 1,
            label: self.label_at(address).map(str::to_owned),
            mnemonic: DATA,
            operands: abbreviate(&word),
            values: as_character(&word)
                .map(|character| format!("{character:?}"))
                .into_iter()
                .collect(),
            target: None,
            comment: self.labels.user.comment_at(address).map(str::to_owned),
            source: self.source.and_then(|source| source.line_at(address)),
        }
    }

    fn decode(self, address: u64) -> Option<Instruction> {
        let found = decode(self.machine.kind(), address, |address| self.machine.read(address))?;
        // The source shows whether words that decode as an instruction are really data.
        let [first, last] =
            [address, address + found.size() - 1].map(|at| self.source?.line_at(at));
        let is_code = first == last && !first.is_some_and(|line| is_data(&line));
        (is_code || address == self.machine.pc()).then_some(found)
    }

    /// The row before `end`. Instructions vary in length, so this takes the one that the longest
    /// run of valid instructions leads to.
    pub(super) fn row_ending_at(self, end: u64) -> Option<ListingRow> {
        let starts = self.starts_ending_at(end);
        match starts.max_by_key(|&start| {
            (self.is_known_start(start), end - start + self.code_length_before(start, LOOKBEHIND))
        }) {
            Some(start) => Some(self.row(start)),
            None => end.checked_sub(1).map(|address| self.data(address)),
        }
    }

    fn starts_ending_at(self, end: u64) -> impl Iterator<Item = u64> {
        let ends_there =
            move |&start: &u64| self.decode(start).is_some_and(|found| start + found.size() == end);
        (end.saturating_sub(LONGEST_INSTRUCTION)..end).filter(ends_there)
    }

    /// How many words just before `end` can be read as at most `depth` instructions.
    fn code_length_before(self, end: u64, depth: u32) -> u64 {
        if depth == 0 {
            return 0;
        } else if end == 0 {
            return u64::from(depth) * LONGEST_INSTRUCTION;
        }
        let runs = self
            .starts_ending_at(end)
            .map(|start| end - start + self.code_length_before(start, depth - 1));
        runs.max().unwrap_or(0)
    }

    fn format(self, operand: &Operand, is_address: bool) -> String {
        let named = |word: &Int| {
            let label = as_address(word).and_then(|address| self.label_at(address));
            label.map_or_else(|| abbreviate(word), str::to_owned)
        };
        match operand {
            Operand::Position(word) => named(word),
            Operand::Immediate(word) if is_address => format!("#{}", named(word)),
            Operand::Immediate(word) => format!("#{}", abbreviate(word)),
            Operand::Relative(word) => format!("@{}", abbreviate(word)),
            Operand::Literal(word) if is_address => named(&i64::from(*word).into()),
            Operand::Literal(_) | Operand::Register(_) => operand.to_string(),
        }
    }

    /// The cell that an Intcode operand stands for.
    fn cell_of(self, operand: &Operand) -> Option<u64> {
        match operand {
            Operand::Position(word) => as_address(word),
            Operand::Relative(offset) => {
                let base = register(self.machine, "rb")?.1;
                u64::try_from(base.to_i64()?.checked_add(offset.to_i64()?)?).ok()
            }
            _ => None,
        }
    }

    fn destination(self, operand: &Operand) -> Option<u64> {
        let value = match operand {
            Operand::Immediate(word) => word.clone(),
            Operand::Literal(word) => i64::from(*word).into(),
            Operand::Register(_) => register(self.machine, &operand.to_string())?.1,
            Operand::Position(_) | Operand::Relative(_) => {
                self.machine.read(self.cell_of(operand)?)
            }
        };
        as_address(&value).filter(|&address| address <= self.last_address())
    }

    /// A label as the line of source at `address` would write it.
    pub(super) fn label_seen_from(self, address: u64, labelled: u64) -> Option<String> {
        let label = self.label_at(labelled)?;
        Some(self.source.map_or(label, |source| source.as_written_at(label, address)).to_owned())
    }

    fn cell_value(self, address: u64, cell: u64) -> String {
        let name = self.label_seen_from(address, cell).unwrap_or_else(|| format!("[{cell}]"));
        format!("{name}={}", abbreviate(&self.machine.read(cell)))
    }

    fn current_value(
        self,
        address: u64,
        instruction: &Instruction,
        index: usize,
    ) -> Option<String> {
        let operand = &instruction.operands[index];
        let printed = |word: &Int| {
            let character =
                as_character(word).filter(|_| instruction.mnemonic.eq_ignore_ascii_case("out"));
            character.map(|character| format!("{character:?}"))
        };
        match operand {
            Operand::Position(_) | Operand::Relative(_) => {
                Some(self.cell_value(address, self.cell_of(operand)?))
            }
            Operand::Literal(cell)
                if instruction.is_address(index) && instruction.target().is_none() =>
            {
                Some(self.cell_value(address, (*cell).into()))
            }
            Operand::Register(_) => register(self.machine, &operand.to_string())
                .map(|(name, value)| format!("{name}={value}")),
            Operand::Immediate(word) => printed(word),
            Operand::Literal(word) => printed(&i64::from(*word).into()),
        }
    }
}

pub(super) fn is_data(line: &SourceLine) -> bool {
    let mut symbols = line.text.split_inclusive([' ', ':']).map(str::trim);
    let directive = symbols.find(|word| !word.is_empty() && !word.ends_with(':'));
    directive
        .is_some_and(|word| [DATA, "TEXT", "ZERO"].iter().any(|it| word.eq_ignore_ascii_case(it)))
}
