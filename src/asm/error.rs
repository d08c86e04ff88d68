//! Mistakes in source, and how they are shown.

use super::printable::printable;
use super::sources::{SourceSpan, Sources};

/// A mistake in assembly source.
///
/// It displays as `file:line:column: message`, then the line with a caret under the place, then the
/// uses of macros that led there. The text is safe to print on a terminal.
///
/// ```
/// use intcade::{asm::assemble, vm::Kind};
///
/// let error = assemble("HALT\nOUT nowhere", Kind::Intcode).unwrap_err();
/// assert!(error.to_string().starts_with("<source>:2:5: `nowhere` is not defined"));
/// ```
#[derive(Clone, Debug, thiserror::Error)]
#[error("{report}")]
pub struct Error {
    report: String,
}

/// An error whose span has not yet been resolved to a file, line and column.
#[derive(Debug)]
pub(super) struct Diagnostic {
    span: SourceSpan,
    message: String,
    first_definition: Option<SourceSpan>,
}

pub(super) type Result<T> = std::result::Result<T, Diagnostic>;

/// How many uses of macros an error shows, besides the outermost.
const INNER_USES_SHOWN: usize = 2;
/// How much of a line an error shows on each side of the caret, in characters.
const CONTEXT: usize = 60;

impl Diagnostic {
    pub fn new(span: SourceSpan, message: impl Into<String>) -> Self {
        Self { span, message: message.into(), first_definition: None }
    }

    /// `name`, already quoted, was defined at `first` and again at `span`.
    pub fn duplicate(span: SourceSpan, name: &str, first: SourceSpan) -> Self {
        Self { span, message: format!("{name} is defined twice"), first_definition: Some(first) }
    }

    pub fn into_error(self, sources: &Sources) -> Error {
        let mut parts = vec![excerpt(sources, self.span, &self.message)];
        let mut uses = sources.macro_uses(self.span);
        let mut shown: Vec<SourceSpan> = uses.by_ref().take(INNER_USES_SHOWN).collect();
        shown.extend(uses.last());
        parts.extend(shown.iter().map(|&span| excerpt(sources, span, "in the macro used here")));
        parts.extend(self.first_definition.map(|at| excerpt(sources, at, "first defined here")));
        Error { report: parts.join("\n") }
    }
}

fn excerpt(sources: &Sources, span: SourceSpan, message: &str) -> String {
    let file = sources.file(span);
    let (above, below) = file.text.split_at(span.start as usize);
    let line = above.matches('\n').count() + 1;
    let before = above.rsplit('\n').next().unwrap_or_default();
    let after = below.split('\n').next().unwrap_or_default();
    let column = before.chars().count() + 1;

    let before = match before.char_indices().nth_back(CONTEXT) {
        Some((cut, _)) => format!("...{}", displayed(&before[cut..])),
        None => displayed(before),
    };
    let after = match after.char_indices().nth(CONTEXT) {
        Some((cut, _)) => format!("{}...", displayed(&after[..cut])),
        None => displayed(after),
    };
    let indent = " ".repeat(textwrap::core::display_width(&before));
    format!("{}:{line}:{column}: {message}\n  {before}{after}\n  {indent}^", file.name)
}

/// Source text as it is shown to a person.
pub(super) fn displayed(text: &str) -> String {
    printable(&text.replace('\t', "    "))
}

/// The end of a message about an unknown `name`: the closest of `known`, if any is close.
pub(super) fn suggestion<'a>(name: &str, known: impl Iterator<Item = &'a str>) -> String {
    closest(name, known).map(|closest| format!("; did you mean `{closest}`?")).unwrap_or_default()
}

/// The name in `known` with the least edit distance from `name`, if that could be a typo.
pub(crate) fn closest<'a>(name: &str, known: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    /// Each comparison takes time that grows with the square of the length.
    const LONGEST: usize = 48;

    let name = (name.len() <= LONGEST).then(|| name.to_lowercase())?;
    let tolerance = name.len().div_ceil(4).min(3);
    known
        .filter(|candidate| candidate.len().abs_diff(name.len()) <= tolerance)
        .map(|candidate| (strsim::osa_distance(&name, &candidate.to_lowercase()), candidate))
        .filter(|&(distance, _)| distance <= tolerance && distance < name.len())
        .min()
        .map(|(_, closest)| closest)
}
