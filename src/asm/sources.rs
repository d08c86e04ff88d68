//! The files being assembled, and spans in them.

use std::borrow::Cow;
use std::sync::Arc;

use super::printable::printable;

/// How deep brackets, macros, includes and chains of constants may nest.
pub(super) const MAX_NESTING: usize = 256;

/// One file of source text.
#[derive(Clone, Debug)]
pub(crate) struct SourceFile {
    pub(super) name: String,
    pub(super) text: Arc<str>,
}

impl SourceFile {
    pub(crate) fn new(name: &str, text: &str) -> Self {
        Self { name: printable(name), text: normalize_lines(text).into() }
    }
}

/// Drops a byte-order mark, and turns CRLF and CR into LF.
pub(crate) fn normalize_lines(text: &str) -> Cow<'_, str> {
    let text = text.trim_start_matches('\u{feff}');
    if text.contains('\r') {
        text.replace("\r\n", "\n").replace('\r', "\n").into()
    } else {
        text.into()
    }
}

/// Finds the files that `INCLUDE` names.
pub(crate) trait Includes {
    /// The file that `path` means inside file number `from`, or `None` if it was read before.
    ///
    /// The main file is number 0, and the others are numbered in the order they are handed out.
    fn include(&mut self, from: usize, path: &str) -> Result<Option<SourceFile>, String>;
}

pub(super) struct NoIncludes;

impl Includes for NoIncludes {
    fn include(&mut self, _: usize, _: &str) -> Result<Option<SourceFile>, String> {
        Err("only source that was opened from a file can include another".to_owned())
    }
}

/// Identifies one use of a macro.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct ExpansionId(u32);

/// A range of bytes within one line. Every token carries one, so the fields are narrow.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct SourceSpan {
    pub file: u32,
    pub start: u32,
    pub end: u32,
    /// The macro expansion that produced this text, if it is in a macro's body.
    pub expansion: Option<ExpansionId>,
}

impl SourceSpan {
    /// The part of this span between two byte offsets from its start.
    pub fn part(self, start: usize, end: usize) -> Self {
        Self { start: self.start + start as u32, end: self.start + end as u32, ..self }
    }
}

/// Every file and every use of a macro met so far.
#[derive(Debug, Default)]
pub(super) struct Sources {
    pub files: Vec<SourceFile>,
    macro_uses: Vec<SourceSpan>,
}

impl Sources {
    /// Adds a file, and returns its whole span. `None` if it is too long for a [`SourceSpan`].
    pub fn add_file(&mut self, source: SourceFile) -> Option<SourceSpan> {
        let (file, end) = (self.files.len() as u32, u32::try_from(source.text.len()));
        self.files.push(source);
        Some(SourceSpan { file, start: 0, end: end.ok()?, expansion: None })
    }

    pub fn add_macro_use(&mut self, span: SourceSpan) -> ExpansionId {
        self.macro_uses.push(span);
        ExpansionId(self.macro_uses.len() as u32 - 1)
    }

    /// The uses of macros that led to `span`, innermost first.
    pub fn macro_uses(&self, span: SourceSpan) -> impl Iterator<Item = SourceSpan> {
        let user = |span: &SourceSpan| span.expansion.map(|id| self.macro_uses[id.0 as usize]);
        std::iter::successors(user(&span), user)
    }

    pub fn file(&self, span: SourceSpan) -> &SourceFile {
        &self.files[span.file as usize]
    }

    pub fn text(&self, span: SourceSpan) -> &str {
        &self.file(span).text[span.start as usize..span.end as usize]
    }
}
