//! The annotations of Hoare logic, which become checks.

use impc_base::diagnostic::Diagnostic;
use impc_base::source::{Offset, PhraseKind, Span};

use super::Grammar;
use super::expression::expression;
use super::tokens::{Lookahead, skip_comment};
use super::words::{Word, is_quantifier_sign};
use crate::parse::parser::Parse;
use crate::parse::syntax::{Claim, Command, Stmt, StmtKind};
use crate::parse::token::Token;

/// What was last found by looking past a brace. Every body that ends there asks the same.
#[derive(Default)]
pub(super) struct Braces {
    /// The brace, and how many braces the annotation there has on each side, if it is one.
    annotation: Option<(Offset, Option<usize>)>,
    /// A brace whose annotations no `else` follows.
    not_before_else: Option<Offset>,
}

impl<'a> Grammar<'_, 'a, '_> {
    /// Whether the current token opens `{ P }` or `{{ P }}`, and not a block.
    pub(super) fn is_at_annotation(&mut self) -> bool {
        self.annotation_braces().is_some()
    }

    fn annotation_braces(&mut self) -> Option<usize> {
        let at = Some(self.parser.span.start).filter(|_| self.parser.token == Token::OpenBrace)?;
        if self.braces.annotation.is_none_or(|(known, _)| known != at) {
            let count = self.past_annotation(Lookahead::at(self.parser)).map(|(count, _)| count);
            self.braces.annotation = Some((at, count));
        }
        self.braces.annotation?.1
    }

    /// If an annotation starts at `ahead`, how many braces open it, and what follows it.
    fn past_annotation<'t>(&self, mut ahead: Lookahead<'t>) -> Option<(usize, Lookahead<'t>)> {
        let mut count = 0;
        while count < 2 && ahead.now.token == Token::OpenBrace {
            (count, ahead) = (count + 1, ahead.moved_on());
        }
        if count == 0 || self.is_command(ahead.clone()) {
            return None;
        }
        while !ends_claim(ahead.now.token) {
            ahead.take();
        }
        (0..count).all(|_| ahead.take().token == Token::CloseBrace).then_some((count, ahead))
    }

    pub(super) fn annotations_precede_else(&mut self) -> bool {
        let at = Some(self.parser.span.start);
        if !self.is_at_annotation() || self.braces.not_before_else == at {
            return false;
        }
        let mut ahead = Lookahead::at(self.parser);
        while let Some((_, after)) = self.past_annotation(ahead.clone()) {
            ahead = after;
            while matches!(ahead.now.token, Token::Arrow | Token::Greater) {
                ahead.take();
            }
        }
        self.is_else(ahead) || {
            self.braces.not_before_else = at;
            false
        }
    }

    /// Parses any annotations in braces onto the pending statements.
    pub(super) fn annotations(&mut self) -> Parse<()> {
        while self.is_at_annotation() {
            let check = self.annotation()?;
            self.parser.pending.push(check);
        }
        Ok(())
    }

    /// Parses `{ P }` or `{{ P }}`, and the `->>` that may lead to the next.
    pub(super) fn annotation(&mut self) -> Parse<Stmt<'a>> {
        let check = self.check(Claim::Annotation, self.parser.span.start)?;
        if self.parser.eat(Token::Arrow) {
            self.parser.eat(Token::Greater);
        }
        self.last_closer = Some(self.parser.previous.start);
        Ok(check)
    }

    /// Parses onto the pending statements each `inv P`, and `{ P }` unless it is the body.
    pub(super) fn invariants_before_do(&mut self) -> Parse<()> {
        loop {
            let at = self.parser.span.start;
            if self.word() == Some(Word::Invariant) {
                self.parser.advance();
            } else {
                let after = self.past_annotation(Lookahead::at(self.parser));
                if after.is_none_or(|(_, after)| after.now.token != Token::Do) {
                    return Ok(());
                }
            }
            let check = self.check(Claim::Invariant, at)?;
            self.parser.pending.push(check);
        }
    }

    /// Parses `{ P }`, if it is there. In double braces, `P` would hold only as the body starts.
    pub(super) fn invariant_after_do(&mut self) -> Parse<()> {
        if self.annotation_braces() == Some(1) {
            let check = self.check(Claim::Invariant, self.parser.span.start)?;
            self.parser.pending.push(check);
        }
        Ok(())
    }

    /// Parses the conditions of the header that starts `at`, and puts their checks around its `body`.
    pub(super) fn with_contract<T>(
        &mut self,
        at: Offset,
        body: impl FnOnce(&mut Self) -> Parse<(Stmt<'a>, T)>,
    ) -> Parse<(Stmt<'a>, T)> {
        let (mut before, mut after) = (Vec::new(), Vec::new());
        loop {
            let (claim, checks) = match self.word() {
                Some(Word::Pre) => (Claim::Precondition, &mut before),
                Some(Word::Post) => (Claim::Postcondition, &mut after),
                _ => break,
            };
            let at = self.parser.advance();
            checks.push(self.check(claim, at)?);
            self.parser.eat(Token::Semicolon);
        }
        let (body, more) = body(self)?;
        if before.is_empty() && after.is_empty() {
            return Ok((body, more));
        }
        let commands = self.parser.arena.alloc_slice_copy(&[before, vec![body], after].concat());
        Ok((Stmt { at, kind: StmtKind::Block(commands) }, more))
    }

    /// Parses `P`, in any braces, for the annotation that starts `at`.
    fn check(&mut self, claim: Claim, at: Offset) -> Parse<Stmt<'a>> {
        let (opener, count) = (self.parser.span.start, self.annotation_braces().unwrap_or(0));
        (0..count).for_each(|_| _ = self.parser.advance());
        let check = match self.skip_if_quantified(count > 0) {
            Some(quantifier) => {
                let message = format!("this {claim} is skipped: a run cannot check a quantifier");
                let help = "only an annotation without `forall` and `exists` is checked";
                self.parser.warn(Diagnostic::warning(quantifier, message).help(help));
                Stmt { at, kind: StmtKind::Skip }
            }
            None => {
                let condition = expression(self.parser)?;
                self.statement(at, Command::Check(claim, condition))
            }
        };
        for _ in 0..count {
            self.parser.close(Token::CloseBrace, "`}`", opener)?;
        }
        self.phrase(at, PhraseKind::Test);
        skip_comment(self.parser);
        Ok(check)
    }

    /// Moves to the end of the annotation if it has a quantifier, and says where that is.
    fn skip_if_quantified(&mut self, is_in_braces: bool) -> Option<Span> {
        let ends_clause = |text| {
            matches!(Word::of(text), Some(Word::Invariant | Word::Pre | Word::Post | Word::Is))
        };
        let (mut ahead, mut quantifier) = (Lookahead::at(self.parser), None);
        while !ends_claim(ahead.now.token) && (is_in_braces || !ends_clause(ahead.now.text)) {
            let (now, next) = (ahead.take(), ahead.now);
            let binds = matches!(next.token, Token::Word | Token::OpenParen)
                && !matches!(Word::of(next.text), Some(Word::Div | Word::Mod))
                && (is_in_braces || !ends_clause(next.text));
            if is_quantifier_sign(now.text)
                || (binds && Word::of(now.text) == Some(Word::Quantifier))
            {
                quantifier.get_or_insert(now.span);
            }
        }
        while quantifier.is_some() && self.parser.span.start < ahead.now.span.start {
            self.parser.advance();
        }
        quantifier
    }
}

/// Whether `token` cannot be part of an annotation's claim.
fn ends_claim(token: Token) -> bool {
    use Token::*;
    matches!(token, OpenBrace | CloseBrace | Semicolon | Becomes | Do | Begin | End)
}
