//! The table of labels and constants.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::error::{Diagnostic, Result, suggestion};
use super::expression::Expression;
use super::lexer::{Token, TokenKind};
use super::local_scope::{LocalScope, SymbolId};
use super::position::Position;
use super::printable::quoted;
use super::sources::{ExpansionId, SourceSpan};

pub(super) enum SymbolValue {
    Label(Position),
    Constant(Expression),
}

/// A full name such as `draw.loop`, and the use of a macro that it is private to, if any.
type SymbolKey = (Rc<str>, Option<ExpansionId>);

struct Symbol {
    key: SymbolKey,
    definition: Option<(SourceSpan, SymbolValue)>,
}

/// Every name that was used or defined, in order of first appearance.
#[derive(Default)]
pub(super) struct Symbols {
    ids: FxHashMap<SymbolKey, SymbolId>,
    symbols: Vec<Symbol>,
    constants: Vec<(SymbolId, SourceSpan)>,
    /// The scope of a `.local` name on the current line.
    pub scope: LocalScope,
}

impl Symbols {
    /// The symbol that `token`, which reads `text`, refers to.
    pub fn intern(&mut self, token: Token, text: &str) -> SymbolId {
        let scope = match token.kind {
            TokenKind::Local(bound) => bound.unwrap_or(self.scope),
            _ => LocalScope::Top,
        };
        let key: SymbolKey = match scope {
            LocalScope::Top => (text.into(), None),
            LocalScope::Label(owner) => ([self.name(owner), text].concat().into(), None),
            LocalScope::Expansion(expansion) => (text.into(), Some(expansion)),
        };
        *self.ids.entry(key).or_insert_with_key(|key| {
            self.symbols.push(Symbol { key: key.clone(), definition: None });
            SymbolId(self.symbols.len() as u32 - 1)
        })
    }

    pub fn define(&mut self, id: SymbolId, span: SourceSpan, value: SymbolValue) -> Result<()> {
        if let Some((first, _)) = self.symbols[id.0 as usize].definition {
            return Err(Diagnostic::duplicate(span, &quoted(self.name(id)), first));
        }
        if let SymbolValue::Constant(_) = value {
            self.constants.push((id, span));
        }
        self.symbols[id.0 as usize].definition = Some((span, value));
        Ok(())
    }

    pub fn name(&self, id: SymbolId) -> &str {
        &self.symbols[id.0 as usize].key.0
    }

    /// `None` if it is private to a macro.
    pub fn shared_name(&self, id: SymbolId) -> Option<&str> {
        self.symbols[id.0 as usize].key.1.is_none().then(|| self.name(id))
    }

    /// The symbol's definition, or an error at `span` if it has none.
    pub fn value(&self, id: SymbolId, span: SourceSpan) -> Result<&SymbolValue> {
        let definition = self.symbols[id.0 as usize].definition.as_ref();
        definition.map(|(_, value)| value).ok_or_else(|| {
            let defined = self.symbols.iter().filter(|symbol| symbol.definition.is_some());
            let shared = defined.filter(|symbol| symbol.key.1.is_none());
            let hint = suggestion(self.name(id), shared.map(|symbol| &*symbol.key.0));
            Diagnostic::new(span, format!("{} is not defined{hint}", quoted(self.name(id))))
        })
    }

    /// The constants and where they are defined, from the top of the source down.
    pub fn constants(&self) -> &[(SymbolId, SourceSpan)] {
        &self.constants
    }

    /// The labels that are not private to a macro.
    pub fn labels(&self) -> impl Iterator<Item = (&str, Position)> {
        self.symbols.iter().filter_map(|symbol| match (&symbol.key, &symbol.definition) {
            ((name, None), Some((_, SymbolValue::Label(position)))) => Some((&**name, *position)),
            _ => None,
        })
    }
}
