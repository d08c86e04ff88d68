//! Writes an analysed program out as source.

use std::collections::BTreeMap;
use std::fmt::{self, Display, Formatter};
use std::ops::Range;

use super::annotations::{Annotations, LabelKind};
use super::flow_analysis::{FlowAnalysis, WordUsage};
use super::instruction::Instruction;
use crate::vm::Int;

/// The width of a statement, after which a comment gives its address.
const STATEMENT_WIDTH: usize = 44;
const NUMBERS_PER_LINE: usize = 8;
const CHARACTERS_PER_LINE: usize = 64;
const SHORTEST_STRING: usize = 4;
const SHORTEST_ZERO: usize = 8;

/// Its `Display` output is the whole source.
pub(super) struct Listing<'a> {
    analysis: FlowAnalysis<'a>,
    pub labels: BTreeMap<usize, LabelKind>,
    annotations: &'a Annotations,
}

impl<'a> Listing<'a> {
    pub fn new(analysis: FlowAnalysis<'a>, annotations: &'a Annotations) -> Self {
        let mut listing = Self { analysis, labels: BTreeMap::new(), annotations };
        for address in 0..listing.analysis.words.len() {
            let Some(instruction) = listing.instruction(address) else { continue };
            for index in 0..instruction.operands.len() {
                if let Some((to, kind)) = listing.reference(address, &instruction, index) {
                    let known = listing.labels.entry(to).or_insert(kind);
                    *known = kind.max(*known);
                }
            }
        }
        listing
    }

    /// The instruction to write at `address`. One with spare mode digits has to be written as data.
    fn instruction(&self, address: usize) -> Option<Instruction> {
        let FlowAnalysis { usage, words, .. } = &self.analysis;
        (usage[address] == WordUsage::Opcode)
            .then(|| self.analysis.instruction(address))?
            .filter(|instruction| instruction.is_encoded_as(&words[address]))
    }

    /// The address that an operand refers to, and the kind of label that it needs.
    fn reference(
        &self,
        address: usize,
        instruction: &Instruction,
        index: usize,
    ) -> Option<(usize, LabelKind)> {
        let (analysis, cell) = (&self.analysis, address + 1 + index);
        let to = analysis.address(&analysis.words[cell])?;
        let jumps =
            instruction.target() == Some(index) && instruction.operands[index].is_constant();
        let kind = if analysis.written.contains(&cell) {
            return None;
        } else if jumps && analysis.routines.contains(&to) {
            LabelKind::Routine
        } else if jumps || analysis.return_addresses.contains(&cell) {
            LabelKind::Jump
        } else {
            instruction.cell(index).map(|_| LabelKind::Cell)?
        };
        Some((to, kind))
    }

    fn label(&self, address: usize) -> Option<String> {
        let given = self.annotations.name_at(address as u64).map(str::to_owned);
        given.or_else(|| Some(self.labels.get(&address)?.label(address)))
    }

    /// Writes the statement that stands for `words`, with their comments.
    fn write_line(
        &self,
        f: &mut Formatter<'_>,
        statement: &str,
        words: Range<usize>,
    ) -> fmt::Result {
        write!(f, "    {statement:STATEMENT_WIDTH$} ; {}", words.start)?;
        let mut comments = words.filter_map(|address| self.annotations.comment_at(address as u64));
        comments.try_for_each(|comment| write!(f, " {comment}"))?;
        writeln!(f)
    }

    fn statement(&self, address: usize, instruction: &Instruction) -> String {
        let operands = instruction.operands.iter().enumerate().map(|(index, operand)| {
            let named = self.reference(address, instruction, index);
            let value = named.and_then(|(to, _)| self.label(to)).unwrap_or_else(|| operand.bare());
            let sign = operand.mode().sign();
            match self.label(address + 1 + index) {
                Some(label) => format!("{sign}[{label}: {value}]"),
                None => format!("{sign}{value}"),
            }
        });
        format!("{} {}", instruction.mnemonic, operands.collect::<Vec<_>>().join(", "))
    }

    /// Where the data that starts at `start` meets a label or an instruction.
    fn end_of_data(&self, start: usize) -> usize {
        let label = self.labels.range(start + 1..).next().map(|(&address, _)| address);
        let noted = self.annotations.next_from(start as u64 + 1).and_then(|at| at.try_into().ok());
        let limit = label.into_iter().chain(noted).fold(self.analysis.words.len(), usize::min);
        (start + 1..limit).find(|&address| self.instruction(address).is_some()).unwrap_or(limit)
    }
}

impl Display for Listing<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let FlowAnalysis { kind, words, .. } = self.analysis;
        writeln!(f, "; {} words of {}. Each comment is an address.", words.len(), kind.name())?;
        let mut address = 0;
        while address < words.len() {
            if address == 0 || self.analysis.routines.contains(&address) {
                writeln!(f)?;
            }
            if let Some(label) = self.label(address) {
                writeln!(f, "{label}:")?;
            }
            if let Some(instruction) = self.instruction(address) {
                let end = instruction.end(address);
                self.write_line(f, &self.statement(address, &instruction), address..end)?;
                address = end;
                continue;
            }
            let end = self.end_of_data(address);
            while address < end {
                let (statement, length) = data(&words[address..end]);
                self.write_line(f, &statement, address..address + length)?;
                address += length;
            }
        }
        Ok(())
    }
}

/// One statement for the start of `words`, and how many of them it covers.
fn data(words: &[Int]) -> (String, usize) {
    if starts_with_zeros(words) {
        let length = words.iter().take_while(|word| word.to_i64() == Some(0)).count();
        return (format!("ZERO {length}"), length);
    }
    if let Some(text) = leading_text(words) {
        return (format!("DATA {text:?}"), text.len());
    }
    let limit = words.len().min(NUMBERS_PER_LINE);
    let is_special =
        |&at: &usize| starts_with_zeros(&words[at..]) || leading_text(&words[at..]).is_some();
    let length = (1..limit).find(is_special).unwrap_or(limit);
    let numbers: Vec<String> = words[..length].iter().map(Int::to_string).collect();
    (format!("DATA {}", numbers.join(", ")), length)
}

fn starts_with_zeros(words: &[Int]) -> bool {
    words.get(..SHORTEST_ZERO).is_some_and(|run| run.iter().all(|word| word.to_i64() == Some(0)))
}

/// Up to a line of ASCII, if it reads as prose or a picture rather than as a table of numbers.
fn leading_text(words: &[Int]) -> Option<String> {
    let mut text = String::new();
    for word in words.iter().take(CHARACTERS_PER_LINE) {
        match word.to_u8() {
            Some(byte @ (b' '..=b'~' | b'\n')) if !text.ends_with('\n') => text.push(byte.into()),
            _ => break,
        }
    }
    let usual = text.matches(|c: char| c.is_ascii_lowercase() || " .#\n".contains(c)).count();
    let is_capitals = text.chars().all(|c| c.is_ascii_uppercase() || " \n".contains(c));
    (text.len() >= SHORTEST_STRING && (2 * usual > text.len() || is_capitals)).then_some(text)
}
