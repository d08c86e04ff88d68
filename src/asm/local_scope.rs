//! Identifies symbols, and what a local name belongs to.

use super::sources::ExpansionId;

/// An index into the table of symbols.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct SymbolId(pub u32);

/// What a `.local` name belongs to.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum LocalScope {
    /// The lines above the first ordinary label.
    #[default]
    Top,
    Label(SymbolId),
    Expansion(ExpansionId),
}
