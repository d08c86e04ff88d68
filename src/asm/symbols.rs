//! The table of labels and constants.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::error::{Problem, Result, suggestion};
use super::expression::Expression;
use super::lexer::{Token, TokenKind};
use super::position::Position;
use super::printable::quoted;
use super::scope::{Scope, SymbolId};
use super::source::{ExpansionId, Place};

pub(super) enum Meaning {
    Label(Position),
    Constant(Expression),
}

/// A full name such as `draw.loop`, and the use of a macro that it is private to, if any.
type Key = (Rc<str>, Option<ExpansionId>);

struct Symbol {
    key: Key,
    definition: Option<(Place, Meaning)>,
}

/// Every name that was used or defined, in order of first appearance.
#[derive(Default)]
pub(super) struct Symbols {
    ids: FxHashMap<Key, SymbolId>,
    symbols: Vec<Symbol>,
    constants: Vec<(SymbolId, Place)>,
    /// Where a `.local` name on the current line belongs.
    pub scope: Scope,
}

impl Symbols {
    /// The symbol that `token`, which reads `text`, refers to.
    pub fn intern(&mut self, token: Token, text: &str) -> SymbolId {
        let scope = match token.kind {
            TokenKind::Local(bound) => bound.unwrap_or(self.scope),
            _ => Scope::Top,
        };
        let key: Key = match scope {
            Scope::Top => (text.into(), None),
            Scope::Label(owner) => ([self.name(owner), text].concat().into(), None),
            Scope::Expansion(expansion) => (text.into(), Some(expansion)),
        };
        *self.ids.entry(key).or_insert_with_key(|key| {
            self.symbols.push(Symbol { key: key.clone(), definition: None });
            SymbolId(self.symbols.len() as u32 - 1)
        })
    }

    pub fn define(&mut self, id: SymbolId, place: Place, meaning: Meaning) -> Result<()> {
        if let Some((first, _)) = self.symbols[id.0 as usize].definition {
            return Err(Problem::duplicate(place, &quoted(self.name(id)), first));
        }
        if let Meaning::Constant(_) = meaning {
            self.constants.push((id, place));
        }
        self.symbols[id.0 as usize].definition = Some((place, meaning));
        Ok(())
    }

    pub fn name(&self, id: SymbolId) -> &str {
        &self.symbols[id.0 as usize].key.0
    }

    /// `None` if it is private to a macro.
    pub fn shared_name(&self, id: SymbolId) -> Option<&str> {
        self.symbols[id.0 as usize].key.1.is_none().then(|| self.name(id))
    }

    /// What the symbol stands for, or why the use of it at `place` is a mistake.
    pub fn meaning(&self, id: SymbolId, place: Place) -> Result<&Meaning> {
        let definition = self.symbols[id.0 as usize].definition.as_ref();
        definition.map(|(_, meaning)| meaning).ok_or_else(|| {
            let defined = self.symbols.iter().filter(|symbol| symbol.definition.is_some());
            let shared = defined.filter(|symbol| symbol.key.1.is_none());
            let hint = suggestion(self.name(id), shared.map(|symbol| &*symbol.key.0));
            Problem::new(place, format!("{} is not defined{hint}", quoted(self.name(id))))
        })
    }

    /// The constants and where they are defined, from the top of the source down.
    pub fn constants(&self) -> &[(SymbolId, Place)] {
        &self.constants
    }

    /// The labels that are not private to a macro.
    pub fn labels(&self) -> impl Iterator<Item = (&str, Position)> {
        self.symbols.iter().filter_map(|symbol| match (&symbol.key, &symbol.definition) {
            ((name, None), Some((_, Meaning::Label(position)))) => Some((&**name, *position)),
            _ => None,
        })
    }
}
