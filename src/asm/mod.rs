//! Source to words and back, for both machines.
//!
//! The language is described in `docs/assembly.md`.

mod annotations;
mod assembler;
mod debug_info;
mod emitter;
mod error;
mod evaluator;
mod expression;
mod flow_analysis;
mod instruction;
mod lexer;
mod listing;
mod local_scope;
mod macros;
mod opcode;
mod overruns;
mod parser;
mod position;
mod printable;
mod sources;
mod symbols;
#[cfg(test)]
mod tests;

pub(crate) use annotations::Annotations;
pub(crate) use assembler::assemble_file;
pub(crate) use debug_info::{DebugInfo, SourceLine};
pub use error::Error;
pub(crate) use error::closest;
pub(crate) use instruction::{Instruction, Operand, decode};
pub(crate) use overruns::{Overruns, find_overruns};
pub(crate) use printable::{printable, quoted};
pub(crate) use sources::{Includes, SourceFile, normalize_lines};

use crate::vm::{Int, Kind};

/// Assembles source text into the words of a program.
///
/// No file is read, so `INCLUDE` is an error here; [`Program::open`](crate::program::Program::open)
/// assembles a file together with its includes.
///
/// ```
/// use intcade::asm::assemble;
/// use intcade::vm::{Int, Kind};
///
/// let words = assemble("again: OUT #'A'\nJNZ #1, #again", Kind::Intcode)?;
/// assert_eq!(words, [104, 65, 1105, 1, 0].map(Int::from));
/// # Ok::<(), intcade::asm::Error>(())
/// ```
///
/// # Errors
///
/// Returns the first mistake found, with its place in the source.
pub fn assemble(source: &str, kind: Kind) -> Result<Vec<Int>, Error> {
    assemble_with_info(source, kind).map(|(words, _)| words)
}

pub(crate) fn assemble_with_info(source: &str, kind: Kind) -> Result<(Vec<Int>, DebugInfo), Error> {
    assemble_file(SourceFile::new("<source>", source), kind, &mut sources::NoIncludes)
}

/// Writes source that assembles back to `words`.
///
/// It follows the program's jumps to tell instructions from data, names the addresses that they
/// use, and shows text as strings. Words that do not fit the machine, which a
/// [`Program`](crate::program::Program) never holds, are listed as they are.
///
/// ```
/// use intcade::asm::{assemble, disassemble};
/// use intcade::vm::{Int, Kind};
///
/// let words = [104, 65, 1105, 1, 0].map(Int::from);
/// let source = disassemble(&words, Kind::Intcode);
/// assert!(source.contains("JNZ #1, #at_0"));
/// assert_eq!(assemble(&source, Kind::Intcode)?, words);
/// # Ok::<(), intcade::asm::Error>(())
/// ```
pub fn disassemble(words: &[Int], kind: Kind) -> String {
    disassemble_with(words, kind, &Annotations::default())
}

pub(crate) fn disassemble_with(words: &[Int], kind: Kind, annotations: &Annotations) -> String {
    listing::Listing::new(flow_analysis::FlowAnalysis::new(words, kind), annotations).to_string()
}

/// The labels that [`disassemble`] would write.
pub(crate) fn find_labels(words: &[Int], kind: Kind) -> Annotations {
    let none = Annotations::default();
    Annotations::from_labels(
        &listing::Listing::new(flow_analysis::FlowAnalysis::new(words, kind), &none).labels,
    )
}
