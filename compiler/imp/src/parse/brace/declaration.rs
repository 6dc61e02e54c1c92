//! Declarations of variables and functions.

use impc_base::diagnostic::Diagnostic;
use impc_core::Type;
use smallvec::SmallVec;

use super::types::Written;
use crate::parse::parser::{Parse, Parser};
use crate::parse::syntax::{Declarator, Form, Function, Name, StmtKind};
use crate::parse::token::Token;

/// Where an item stands.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Place {
    TopLevel,
    Block,
}

impl<'a> Parser<'a, '_> {
    /// Parses what starts with a type. A function goes to the program, and gives no statement.
    pub(super) fn declaration_or_function(&mut self, place: Place) -> Parse<Option<StmtKind<'a>>> {
        self.statement_at = self.span.start;
        self.program.declares = true;
        let written = self.written_type()?;
        // The K framework's list of names may be empty.
        if written.ty == Some(Type::Int) && self.eat(Token::Semicolon) {
            return Ok(Some(StmtKind::Skip));
        }
        let name = self.name()?;
        match (self.token, place) {
            (Token::OpenParen, Place::TopLevel) => self.function(written.ty, name).map(|()| None),
            (Token::OpenParen, Place::Block) => Err(self.inner_function(name)),
            _ => self.declarators(written, name).map(Some),
        }
    }

    /// Parses a declaration of variables, with its semicolon.
    pub(super) fn declaration(&mut self) -> Parse<StmtKind<'a>> {
        Ok(self.declaration_or_function(Place::Block)?.unwrap_or(StmtKind::Skip))
    }

    /// Parses `var name = value`.
    pub(super) fn inferred_declaration(&mut self) -> Parse<StmtKind<'a>> {
        self.program.declares = true;
        self.advance();
        let name = self.name()?;
        if !self.eat(Token::Assign) {
            let help =
                "`var` takes its type from a first value; without one, write the type: `int x;`";
            return Err(self.report(self.mismatch("`=`").help(help)));
        }
        let form = Form::Inferred(self.expression()?);
        Ok(StmtKind::Declare(self.arena.alloc([Declarator { name, form }])))
    }

    fn declarators(&mut self, written: Written<'a>, mut name: Name) -> Parse<StmtKind<'a>> {
        let ty = self.value_type(written)?;
        let mut declarators = SmallVec::<[_; 8]>::new();
        loop {
            let form = match self.token {
                Token::OpenBracket => self.sizes(written)?,
                Token::Assign => {
                    self.advance();
                    Form::Initialised(ty, self.expression()?)
                }
                _ => Form::Default(ty),
            };
            declarators.push(Declarator { name, form });
            if !self.eat(Token::Comma) {
                break;
            }
            name = self.name()?;
        }
        self.semicolon()?;
        Ok(StmtKind::Declare(self.arena.alloc_slice_copy(&declarators)))
    }

    /// Parses `[r, c]` or `[r][c]` after a name.
    fn sizes(&mut self, element: Written<'a>) -> Parse<Form<'a>> {
        let help = "write `int a[3];` for a new array of a size, or `int[] a = [1, 2, 3];`";
        let (at, mut sizes) = (self.span.start, Vec::new());
        while self.token == Token::OpenBracket {
            let opener = self.advance();
            if self.token == Token::CloseBracket {
                return Err(self.report(self.mismatch("a size").help(help)));
            }
            sizes.extend(self.list(opener, Token::CloseBracket, Self::expression)?);
        }
        if self.token == Token::Assign {
            let message = "an array with a size cannot have an initialiser too";
            return Err(self.report(Diagnostic::error(self.span, message).help(help)));
        }
        let array = sizes.iter().try_fold(element, |element, _| self.array_of(element))?;
        Ok(Form::Sized(self.value_type(array)?, at, self.arena.alloc_slice_copy(&sizes)))
    }

    fn function(&mut self, result: Option<Type<'a>>, name: Name) -> Parse<()> {
        let opener = self.advance();
        let parameters = self.list(opener, Token::CloseParen, |this| {
            let written = this.written_type()?;
            Ok((this.value_type(written)?, this.name()?))
        })?;
        let parameters = self.arena.alloc_slice_copy(&parameters);
        if self.token == Token::Semicolon {
            let help =
                "functions see each other in any order, so none is declared ahead of its body";
            return Err(self.report(self.mismatch("`{`").help(help)));
        }
        let body = if self.skimmed.is_some() { self.skim_body()? } else { self.braces()? };
        let end = self.previous.start;
        self.program.functions.push(Function { name, parameters, result, body, end });
        Ok(())
    }
}
