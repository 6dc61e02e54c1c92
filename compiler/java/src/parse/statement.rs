//! Statements.

use impc_base::Diagnostic;
use impc_base::recursion::deeper;
use impc_base::source::Span;

use super::modifiers::Declared;
use super::parser::{Nested, Parse, Parser};
use super::token::Token;
use crate::syntax::{Expr, ExprKind, ForEach, If, Loop, Parameter, Stmt, StmtKind, TypeName};
use crate::wording::unsupported;

impl<'a> Parser<'a> {
    /// Statements between braces, from the opening one.
    pub fn block(&mut self) -> Parse<&'a [Stmt<'a>]> {
        let (opener, first) = (self.advance(), self.statements.len());
        while !matches!(self.token, Token::CloseBrace | Token::End) {
            let start = self.span.start;
            match self.statement() {
                Ok(statement) => self.statements.push(statement),
                Err(_) => self.skip_item(start),
            }
        }
        let statements = self.arena.alloc_slice_copy(&self.statements[first..]);
        self.statements.truncate(first);
        self.close(Token::CloseBrace, opener).map(|()| &*statements)
    }

    fn statement(&mut self) -> Parse<Stmt<'a>> {
        let first = self.span;
        (self.item_start, self.nodes) = (first.start, self.nodes + 1);
        let kind = match self.token {
            Token::OpenBrace => StmtKind::Block(self.nested(Nested::Statement, Self::block)?),
            Token::If => self.if_statement()?,
            Token::While => self.while_loop()?,
            Token::Do => self.do_loop()?,
            Token::For => self.for_loop()?,
            _ => {
                let kind = self.simple_statement()?;
                self.semicolon().map(|()| kind)?
            }
        };
        Ok(Stmt { first, kind })
    }

    /// A statement that ends in a semicolon, without it.
    #[inline]
    fn simple_statement(&mut self) -> Parse<StmtKind<'a>> {
        let kind = match self.token {
            Token::Semicolon => return Ok(StmtKind::Empty),
            Token::Break => StmtKind::Break,
            Token::Continue => StmtKind::Continue,
            Token::Return => {
                self.advance();
                let has_value = !matches!(self.token, Token::Semicolon | Token::CloseBrace);
                let value = has_value.then(|| self.expression()).transpose()?;
                return Ok(StmtKind::Return(value.map(|it| self.alloc(it))));
            }
            _ => return self.declaration_or_effect(),
        };
        self.advance();
        if self.token == Token::Word && !self.starts_line() {
            return Err(self.report(unsupported(self.span, "labels")));
        }
        Ok(kind)
    }

    #[inline]
    fn declaration_or_effect(&mut self) -> Parse<StmtKind<'a>> {
        match self.token {
            Token::At if self.text.at(self.peek().1) == "Override" => Err(self.member_in_block()),
            Token::Final | Token::At | Token::Int | Token::Long | Token::Boolean => {
                let is_final = self.modifiers_of(Declared::Variable)?.is_final;
                let ty = self.type_name()?;
                self.declaration(is_final, ty)
            }
            Token::Public | Token::Protected | Token::Private | Token::Static => {
                Err(self.member_in_block())
            }
            Token::Abstract | Token::Void | Token::Class => Err(self.member_in_block()),
            _ => {
                let expr = self.expression()?;
                match (self.token == Token::Word).then(|| self.as_type(&expr)).flatten() {
                    Some(ty) => self.declaration(false, ty),
                    None => self.effect(expr),
                }
            }
        }
    }

    fn declaration(&mut self, is_final: bool, ty: TypeName<'a>) -> Parse<StmtKind<'a>> {
        let first = self.name()?;
        Ok(StmtKind::Declare { is_final, variables: self.declarators(ty, first)? })
    }

    /// `expr` as a statement.
    #[inline]
    fn effect(&mut self, expr: Expr<'a>) -> Parse<StmtKind<'a>> {
        use ExprKind::*;
        match expr.kind {
            Assign(..) | Step { .. } | Call(_) | New(_) | Delegate(_) => Ok(StmtKind::Expr(expr)),
            _ => Err(self.not_a_statement(&expr)),
        }
    }

    #[inline]
    pub fn semicolon(&mut self) -> Parse<()> {
        if self.eat(Token::Semicolon) { Ok(()) } else { self.missing_semicolon() }
    }

    /// The body of a loop, or a branch.
    fn inner_statement(&mut self) -> Parse<Stmt<'a>> {
        // A block counts as the level.
        let inner = match self.token {
            Token::OpenBrace => self.statement()?,
            _ => self.nested(Nested::Statement, Self::statement)?,
        };
        if let StmtKind::Declare { .. } = inner.kind {
            let error = Diagnostic::error(inner.first, "a declaration cannot stand alone here");
            self.report(error.help("put it between `{` and `}`"));
        }
        Ok(inner)
    }

    /// The keyword, and the condition in parentheses after it.
    fn test(&mut self) -> Parse<Expr<'a>> {
        self.advance();
        let opener = self.expect(Token::OpenParen, "`(`")?;
        let condition = self.expression()?;
        self.close(Token::CloseParen, opener).map(|()| condition)
    }

    fn if_statement(&mut self) -> Parse<StmtKind<'a>> {
        let (condition, yes) = (self.test()?, self.inner_statement()?);
        let no = match self.eat(Token::Else) {
            // A chain of `else if` is not nesting.
            true if self.token == Token::If => Some(deeper(|| self.statement())?),
            true => Some(self.inner_statement()?),
            false => None,
        };
        Ok(StmtKind::If(self.alloc(If { condition, yes, no })))
    }

    fn while_loop(&mut self) -> Parse<StmtKind<'a>> {
        let (condition, body) = (self.test()?, self.inner_statement()?);
        Ok(self.plain_loop(true, condition, body))
    }

    fn do_loop(&mut self) -> Parse<StmtKind<'a>> {
        self.advance();
        let body = self.inner_statement()?;
        if self.token != Token::While {
            return Err(self.expected("`while`"));
        }
        let condition = self.test()?;
        self.semicolon().map(|()| self.plain_loop(false, condition, body))
    }

    fn plain_loop(&self, tests_first: bool, condition: Expr<'a>, body: Stmt<'a>) -> StmtKind<'a> {
        StmtKind::Loop(self.alloc(Loop { start: &[], tests_first, condition, step: &[], body }))
    }

    fn for_loop(&mut self) -> Parse<StmtKind<'a>> {
        self.advance();
        let opener = self.expect(Token::OpenParen, "`(`")?;
        let start = self.for_start()?;
        if let [Stmt { kind: StmtKind::Declare { is_final, variables: &[only] }, .. }] = *start
            && only.value.is_none()
            && self.eat(Token::Colon)
        {
            let variable = Parameter { is_final, ty: only.ty, name: only.name };
            let array = self.expression()?;
            self.close(Token::CloseParen, opener)?;
            let body = self.inner_statement()?;
            return Ok(StmtKind::ForEach(self.alloc(ForEach { variable, array, body })));
        }
        self.expect(Token::Semicolon, "`;`")?;
        let condition = match self.token {
            Token::Semicolon => Expr { span: self.span, kind: ExprKind::Boolean(true) },
            _ => self.expression()?,
        };
        self.expect(Token::Semicolon, "`;`")?;
        let has_step = self.token != Token::CloseParen;
        let step = if has_step { self.list(Self::effect_in_for)? } else { &[] };
        self.close(Token::CloseParen, opener)?;
        let body = self.inner_statement()?;
        Ok(StmtKind::Loop(self.alloc(Loop { start, tests_first: true, condition, step, body })))
    }

    /// Nothing, a declaration, or expressions.
    fn for_start(&mut self) -> Parse<&'a [Stmt<'a>]> {
        if self.token == Token::Semicolon {
            return Ok(&[]);
        }
        let mut first: Option<Span> = Some(self.span);
        self.list(|this| match first.take() {
            Some(first) => Ok(Stmt { first, kind: this.declaration_or_effect()? }),
            None => this.effect_in_for(),
        })
    }

    fn effect_in_for(&mut self) -> Parse<Stmt<'a>> {
        let (first, expr) = (self.span, self.expression()?);
        Ok(Stmt { first, kind: self.effect(expr)? })
    }
}
