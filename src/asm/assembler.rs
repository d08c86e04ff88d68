//! Walks through the source line by line, following includes and expanding macros.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::debug_info::{DebugInfo, LineSpan};
use super::emitter::{Assembled, Emitter, WordKind};
use super::error::{Diagnostic, Error, Result, suggestion};
use super::lexer::{Token, TokenKind, tokenize, unquote};
use super::local_scope::{LocalScope, SymbolId};
use super::macros::{Expansion, ExpansionBudget, Macro};
use super::opcode::{
    AddressMode, FIRST_REGISTER, Opcode, OperandRole, canonical_name, register_named,
};
use super::parser::{Argument, ArgumentValue, Parser};
use super::position::Position;
use super::printable::quoted;
use super::sources::{Includes, MAX_NESTING, SourceFile, SourceSpan, Sources};
use super::symbols::{SymbolValue, Symbols};
use crate::vm::{Int, Kind};

/// Assembles `main` and the files that it includes.
pub(crate) fn assemble_file(
    main: SourceFile,
    kind: Kind,
    includes: &mut dyn Includes,
) -> std::result::Result<(Vec<Int>, DebugInfo), Error> {
    let mut assembler = Assembler {
        kind,
        includes,
        sources: Sources::default(),
        symbols: Symbols::default(),
        emitter: Emitter::new(kind),
        line_start: Position::default(),
        macros: FxHashMap::default(),
        budget: ExpansionBudget::default(),
        lines: Vec::new(),
    };
    let read = assembler.file(main, SourceSpan::default(), 0);
    let Assembler { sources, symbols, emitter, lines, .. } = assembler;
    match read.and_then(|()| emitter.finish(&symbols)) {
        Ok(Assembled { words, addresses, constants }) => {
            Ok((words, DebugInfo::new(sources.files, &symbols, &lines, &addresses, constants)))
        }
        Err(diagnostic) => Err(diagnostic.into_error(&sources)),
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Directive {
    Data,
    Text,
    Zero,
    Include,
    Macro,
    EndMacro,
}

impl Directive {
    const ALL: [(&str, Self); 6] = [
        ("DATA", Self::Data),
        ("TEXT", Self::Text),
        ("ZERO", Self::Zero),
        ("INCLUDE", Self::Include),
        ("MACRO", Self::Macro),
        ("ENDM", Self::EndMacro),
    ];

    fn named(name: &str) -> Option<Self> {
        let found = Self::ALL.into_iter().find(|(word, _)| word.eq_ignore_ascii_case(name));
        found.map(|(_, directive)| directive)
    }
}

struct Assembler<'a> {
    kind: Kind,
    includes: &'a mut dyn Includes,
    sources: Sources,
    symbols: Symbols,
    emitter: Emitter,
    /// The value of `$`.
    line_start: Position,
    macros: FxHashMap<String, Rc<Macro>>,
    budget: ExpansionBudget,
    /// The lines that produced words, each with the position just past them.
    lines: Vec<(Position, LineSpan)>,
}

impl Assembler<'_> {
    fn file(&mut self, file: SourceFile, included_at: SourceSpan, depth: usize) -> Result<()> {
        let text = file.text.clone();
        let whole = self.sources.add_file(file);
        let whole = whole.ok_or_else(|| Diagnostic::new(included_at, "the source is too large"))?;
        let mut start = 0;
        let mut lines = text.split('\n').zip(1..).map(|(text, number)| {
            let span = whole.part(start, start + text.len());
            start += text.len() + 1;
            Ok((LineSpan { span, number }, tokenize(text, span)?))
        });
        while let Some((line, tokens)) = lines.next().transpose()? {
            let before = self.emitter.position();
            if self.leading_directive(&tokens) == Some(Directive::Macro) {
                self.define_macro(&tokens, lines.by_ref().map(|line| Ok(line?.1)))?;
            } else {
                self.line(&tokens, depth)?;
            }
            if self.emitter.position() != before {
                self.lines.push((self.emitter.position(), line));
            }
        }
        Ok(())
    }

    /// The directive that a line starts with. A label or constant may have the same name.
    fn leading_directive(&self, tokens: &[Token]) -> Option<Directive> {
        match tokens {
            [_, punctuation, ..] if punctuation.is(b':') || punctuation.is(b'=') => None,
            _ => Directive::named(self.sources.text(tokens.first()?.span)),
        }
    }

    fn line(&mut self, mut tokens: &[Token], depth: usize) -> Result<()> {
        self.line_start = self.emitter.position();
        while let [name, colon, rest @ ..] = tokens
            && name.is_name()
            && colon.is(b':')
        {
            let label = self.define(*name, SymbolValue::Label(self.emitter.position()))?;
            if name.kind == TokenKind::Name {
                self.symbols.scope = LocalScope::Label(label);
            }
            tokens = rest;
        }
        match tokens {
            [] => Ok(()),
            [name, equals, rest @ ..] if name.is_name() && equals.is(b'=') => {
                let value = self.parser(*equals, rest).sole_expression()?;
                self.define(*name, SymbolValue::Constant(value)).map(drop)
            }
            [head, rest @ ..] => self.statement(*head, rest, depth),
        }
    }

    fn statement(&mut self, head: Token, rest: &[Token], depth: usize) -> Result<()> {
        let name = self.sources.text(head.span);
        if let Some(opcode) = Opcode::named(self.kind, name) {
            return self.instruction(opcode, head, rest);
        }
        if let Some(definition) = self.macros.get(name).cloned() {
            return self.expand(&definition, head, rest, depth);
        }
        let misplaced = |message| Err(Diagnostic::new(head.span, message));
        match Directive::named(name).ok_or_else(|| self.unknown(head))? {
            Directive::Data => self.data(head, rest),
            Directive::Text => {
                let count = self.emitter.position();
                self.emitter.push(0, head.span)?;
                self.data(head, rest).map(|()| self.emitter.fill_count(count))
            }
            Directive::Zero => {
                self.parser(head, rest).sole_expression().map(|size| self.emitter.push_gap(size))
            }
            Directive::Include => self.include(head, rest, depth),
            Directive::Macro => misplaced("MACRO must start its line, outside any other macro"),
            Directive::EndMacro => misplaced("ENDM must stand alone on a line, after a MACRO"),
        }
    }

    fn instruction(&mut self, opcode: &Opcode, head: Token, rest: &[Token]) -> Result<()> {
        let operands = self.operands(head, rest, opcode.roles.len())?;
        let modes = operands.iter().map(|operand| operand.mode);
        self.emitter.push(opcode.with_modes(modes), head.span)?;
        for (operand, &role) in operands.into_iter().zip(opcode.roles) {
            if let Some(error) = operand_error(self.kind, &operand, role) {
                return Err(Diagnostic::new(operand.span(), error));
            }
            self.emit(operand, WordKind::Operand)?;
        }
        Ok(())
    }

    fn data(&mut self, head: Token, mut rest: &[Token]) -> Result<()> {
        loop {
            let mut parser = self.parser(head, rest);
            let Some(item) = parser.argument()? else { return Ok(()) };
            rest = parser.tokens;
            if item.mode != AddressMode::Plain {
                return Err(Diagnostic::new(item.span(), "data takes no `#` or `@`"));
            }
            self.emit(item, WordKind::Data)?;
        }
    }

    fn emit(&mut self, argument: Argument, word_kind: WordKind) -> Result<()> {
        let span = argument.span();
        if let Some(label) = argument.label {
            self.define(label, SymbolValue::Label(self.emitter.position()))?;
        }
        match argument.value {
            ArgumentValue::Expression(expression) => {
                self.emitter.push_expression(expression, word_kind)
            }
            ArgumentValue::Register(index) => {
                self.emitter.push(i64::from(FIRST_REGISTER) + i64::from(index), span)
            }
            ArgumentValue::String(bytes) => {
                bytes.into_iter().try_for_each(|byte| self.emitter.push(i64::from(byte), span))
            }
        }
    }

    fn define(&mut self, name: Token, value: SymbolValue) -> Result<SymbolId> {
        let text = self.sources.text(name.span);
        if self.kind == Kind::Synacor && register_named(text).is_some() {
            return Err(Diagnostic::new(name.span, format!("`{text}` is the name of a register")));
        }
        let id = self.symbols.intern(name, text);
        self.symbols.define(id, name.span, value).map(|()| id)
    }

    fn include(&mut self, head: Token, rest: &[Token], depth: usize) -> Result<()> {
        let &[Token { kind: TokenKind::String, span, .. }] = rest else {
            return Err(Diagnostic::new(head.span, "INCLUDE takes one path in double quotes"));
        };
        let path = unquote(self.sources.text(span), span)?;
        let path = String::from_utf8_lossy(&path);
        match self.includes.include(span.file as usize, &path) {
            Ok(Some(file)) => self.file(file, span, deeper(depth, head)?),
            Ok(None) => Ok(()),
            Err(why) => {
                Err(Diagnostic::new(span, format!("cannot include {}: {why}", quoted(&path))))
            }
        }
    }

    fn define_macro(
        &mut self,
        header: &[Token],
        lines: impl Iterator<Item = Result<Vec<Token>>>,
    ) -> Result<()> {
        let &[_, name @ Token { kind: TokenKind::Name, .. }, ref parameters @ ..] = header else {
            return Err(Diagnostic::new(header[0].span, "MACRO needs a name"));
        };
        let text = self.sources.text(name.span);
        if let Some(first) = self.macros.get(text) {
            return Err(Diagnostic::duplicate(name.span, &quoted(text), first.span));
        }
        if Opcode::named(self.kind, text).is_some() || Directive::named(text).is_some() {
            return Err(Diagnostic::new(
                name.span,
                format!("`{text}` is built in; pick a new name"),
            ));
        }
        let mut body = Vec::new();
        for tokens in lines {
            let tokens = tokens?;
            match self.leading_directive(&tokens) {
                Some(Directive::EndMacro) if tokens.len() == 1 => {
                    let definition = Macro::new(name, parameters, &body, &self.sources)?;
                    self.macros.insert(text.to_owned(), Rc::new(definition));
                    return Ok(());
                }
                Some(Directive::Macro) => break,
                _ if tokens.is_empty() => {}
                _ => body.push(tokens),
            }
        }
        Err(Diagnostic::new(name.span, "this macro needs an ENDM, alone on a line"))
    }

    fn expand(&mut self, body: &Macro, head: Token, rest: &[Token], depth: usize) -> Result<()> {
        let depth = deeper(depth, head)?;
        let arguments = self.operands(head, rest, body.parameters)?;
        let id = self.sources.add_macro_use(head.span);
        let (scope, here) = (self.symbols.scope, self.emitter.position());
        let expansion = Expansion::new(id, head.span, &arguments, scope, here);
        drop(arguments);
        for body_tokens in &body.lines {
            let tokens = expansion.line(body_tokens, &mut self.budget)?;
            self.budget.open_tokens += tokens.len();
            self.line(&tokens, depth)?;
            self.budget.open_tokens -= tokens.len();
        }
        Ok(())
    }

    /// Reads `rest` as exactly `count` operands of `head`.
    fn operands<'t>(
        &mut self,
        head: Token,
        rest: &'t [Token],
        count: usize,
    ) -> Result<Vec<Argument<'t>>> {
        let operands = self.parser(head, rest).arguments()?;
        if operands.len() == count {
            return Ok(operands);
        }
        let (name, found) = (quoted(self.sources.text(head.span)), operands.len());
        let plural = if count == 1 { "" } else { "s" };
        let span = operands.get(count).map_or(head.span, Argument::span);
        Err(Diagnostic::new(span, format!("{name} takes {count} operand{plural}, not {found}")))
    }

    fn parser<'t>(&mut self, head: Token, tokens: &'t [Token]) -> Parser<'t, '_> {
        let last = tokens.last().unwrap_or(&head).span;
        Parser {
            kind: self.kind,
            sources: &self.sources,
            symbols: &mut self.symbols,
            here: self.line_start,
            tokens,
            end: SourceSpan { start: last.end, ..last },
        }
    }

    fn unknown(&self, head: Token) -> Diagnostic {
        let text = self.sources.text(head.span);
        let belongs_to = |kind| Opcode::named(kind, text).is_some();
        let hint = match head.kind {
            // Directives are often spelt with a dot, as in `.db`.
            _ if let Some(canonical) = canonical_name(self.kind, text.trim_start_matches('.')) => {
                format!("; here it is called `{canonical}`")
            }
            _ if belongs_to(Kind::Intcode) => "; that is an Intcode instruction (.ints)".to_owned(),
            _ if belongs_to(Kind::Synacor) => "; that is a Synacor instruction (.syns)".to_owned(),
            TokenKind::Name => {
                let mnemonics = Opcode::all(self.kind).iter().map(|opcode| opcode.mnemonic);
                let built_in = mnemonics.chain(Directive::ALL.map(|(name, _)| name));
                suggestion(text, self.macros.keys().map(String::as_str).chain(built_in))
            }
            TokenKind::Local(_) => "; a label ends with `:`".to_owned(),
            TokenKind::Number | TokenKind::String => "; put DATA before plain values".to_owned(),
            _ => String::new(),
        };
        Diagnostic::new(
            head.span,
            format!("there is no instruction or macro {}{hint}", quoted(text)),
        )
    }
}

fn deeper(depth: usize, head: Token) -> Result<usize> {
    if depth == MAX_NESTING {
        let message = format!("macros and includes nest more than {MAX_NESTING} deep");
        return Err(Diagnostic::new(head.span, message));
    }
    Ok(depth + 1)
}

/// Why an instruction cannot take `operand` in this role, if it cannot.
fn operand_error(kind: Kind, operand: &Argument, role: OperandRole) -> Option<&'static str> {
    match (kind, operand.mode, &operand.value, role) {
        (_, _, ArgumentValue::String(_), _) => {
            Some("an operand is one word; write a character as 'c'")
        }
        (Kind::Intcode, AddressMode::Immediate, _, OperandRole::Write) => {
            Some("this operand is written to, so it cannot be an immediate")
        }
        (Kind::Synacor, AddressMode::Immediate | AddressMode::Relative, ..) => {
            Some("Synacor operands take no `#` or `@`")
        }
        (Kind::Synacor, _, ArgumentValue::Expression(_), OperandRole::Write) => {
            Some("this operand is written to, so it must be a register, r0 to r7")
        }
        _ => None,
    }
}
