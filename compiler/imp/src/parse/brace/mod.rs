//! The brace syntax: files, blocks and statements.

mod common;
mod declaration;
mod expression;
mod phrases;
mod recovery;
mod skim;
mod types;

use declaration::Place;
use impc_base::recursion::deeper;
use impc_base::source::Offset;

use super::parser::{Level, Parse, Parser};
use super::syntax::{Expr, If, Loop, Stmt, StmtKind, Try};
use super::token::Token;

impl<'a> Parser<'a, '_> {
    /// Parses functions and statements up to the end of the text.
    pub fn items(&mut self) {
        while self.token != Token::End {
            if self.token == Token::CloseBrace {
                self.unmatched_brace();
            } else {
                self.item(Place::TopLevel);
            }
        }
    }

    /// Parses a statement onto `pending`, or a function, or else skips what is there.
    fn item(&mut self, place: Place) {
        let at = self.span.start;
        let parsed = match self.at_type() {
            true => self.declaration_or_function(place),
            false => self.plain_statement().map(Some),
        };
        match parsed {
            Ok(None) => {}
            Ok(Some(kind)) => {
                self.pending.push(Stmt { at, kind });
                if ends_unbraced(kind) && !matches!(self.token, Token::CloseBrace | Token::End) {
                    self.check_indentation(at);
                }
            }
            Err(_) => self.skip_statement(at),
        }
    }

    /// Parses `{ statements }`, without counting a level.
    fn braces(&mut self) -> Parse<&'a [Stmt<'a>]> {
        let opener = self.expect(Token::OpenBrace, "`{`")?;
        let first = self.pending.len();
        while !matches!(self.token, Token::CloseBrace | Token::End) {
            self.item(Place::Block);
        }
        let statements = self.take_statements(first);
        if self.eat(Token::CloseBrace) { Ok(statements) } else { Err(self.unclosed_block(opener)) }
    }

    fn block(&mut self) -> Parse<&'a [Stmt<'a>]> {
        self.nested(Level::Statement, Self::braces)
    }

    fn statement(&mut self) -> Parse<Stmt<'a>> {
        let at = self.span.start;
        let kind = if self.at_type() { self.declaration()? } else { self.plain_statement()? };
        Ok(Stmt { at, kind })
    }

    /// The body of an `if` or a loop. With its braces, it is one level.
    fn body(&mut self) -> Parse<Stmt<'a>> {
        match self.token {
            Token::OpenBrace => self.statement(),
            _ => self.nested(Level::Statement, Self::statement),
        }
    }

    /// A statement that does not start with a type.
    fn plain_statement(&mut self) -> Parse<StmtKind<'a>> {
        self.statement_at = self.span.start;
        let keyword = |this: &mut Self, kind| {
            this.advance();
            kind
        };
        let operand = |this: &mut Self| {
            this.advance();
            this.expression()
        };
        let kind = match self.token {
            Token::OpenBrace => return self.block().map(StmtKind::Block),
            Token::If => return self.if_statement(),
            Token::While => return self.while_loop(),
            Token::For => return self.for_loop(),
            Token::Try => return self.try_statement(),
            Token::Do => self.do_loop()?,
            Token::Var => self.inferred_declaration()?,
            Token::Print | Token::Println => self.print()?,
            Token::Semicolon => StmtKind::Skip,
            Token::Skip => keyword(self, StmtKind::Skip),
            Token::Break => keyword(self, StmtKind::Break),
            Token::Continue => keyword(self, StmtKind::Continue),
            Token::Halt => keyword(self, StmtKind::Halt),
            Token::Assert => StmtKind::Assert(operand(self)?),
            Token::Throw => StmtKind::Throw(operand(self)?),
            Token::Return => {
                self.advance();
                let is_bare = matches!(self.token, Token::Semicolon | Token::CloseBrace);
                StmtKind::Return(if is_bare { None } else { Some(self.expression()?) })
            }
            Token::Else | Token::Catch | Token::CloseBrace | Token::End => {
                return Err(self.expected("a statement"));
            }
            _ => StmtKind::Expr(self.expression()?),
        };
        self.semicolon()?;
        Ok(kind)
    }

    #[inline]
    fn semicolon(&mut self) -> Parse<()> {
        if self.eat(Token::Semicolon) { Ok(()) } else { self.missing_semicolon() }
    }

    /// Parses `( condition )`, and says where the condition starts.
    fn condition(&mut self) -> Parse<(Expr<'a>, Offset)> {
        let opener = self.expect(Token::OpenParen, "`(`")?;
        let (at, condition) = (self.span.start, self.expression()?);
        self.close(Token::CloseParen, "`)`", opener)?;
        Ok((condition, at))
    }

    fn if_statement(&mut self) -> Parse<StmtKind<'a>> {
        let at = self.advance();
        let (condition, _) = self.condition()?;
        let yes = self.body()?;
        let word = (self.token == Token::Else).then_some(self.span);
        let no = match self.eat(Token::Else) {
            true if self.token == Token::If => Some(deeper(|| self.statement())?),
            true => Some(self.body()?),
            false => None,
        };
        self.check_else(at, word);
        Ok(StmtKind::If(self.arena.alloc(If { condition, yes, no })))
    }

    fn while_loop(&mut self) -> Parse<StmtKind<'a>> {
        self.advance();
        let (condition, body) = (self.condition()?, self.body()?);
        Ok(self.simple_loop(true, condition, body))
    }

    fn do_loop(&mut self) -> Parse<StmtKind<'a>> {
        self.advance();
        let body = self.body()?;
        self.expect(Token::While, "`while`")?;
        let condition = self.condition()?;
        Ok(self.simple_loop(false, condition, body))
    }

    fn for_loop(&mut self) -> Parse<StmtKind<'a>> {
        self.advance();
        let opener = self.expect(Token::OpenParen, "`(`")?;
        let header = self.for_header(opener).inspect_err(|_| self.skip_for_header(opener));
        let body = self.body()?;
        Ok(match header {
            Ok(header) => StmtKind::Loop(self.arena.alloc(Loop { body, ..header })),
            Err(_) => StmtKind::Skip,
        })
    }

    /// Parses up to the closing parenthesis, and gives a loop with an empty body.
    fn for_header(&mut self, opener: Offset) -> Parse<Loop<'a>> {
        let start = if self.token == Token::Var || self.at_type() {
            Some(self.statement()?)
        } else {
            let start = self.clause(Token::Semicolon)?;
            self.expect(Token::Semicolon, "`;`")?;
            start
        };
        let condition_at = self.span.start;
        let condition = match self.token {
            Token::Semicolon => Expr::Bool(true, condition_at),
            _ => self.expression()?,
        };
        self.expect(Token::Semicolon, "`;`")?;
        let step = self.clause(Token::CloseParen)?;
        let body = Stmt { at: self.close(Token::CloseParen, "`)`", opener)?, kind: StmtKind::Skip };
        Ok(Loop { start, tests_first: true, condition, condition_at, step, body })
    }

    /// An expression as a statement, unless `end` comes first.
    fn clause(&mut self, end: Token) -> Parse<Option<Stmt<'a>>> {
        if self.token == end {
            return Ok(None);
        }
        Ok(Some(Stmt { at: self.span.start, kind: StmtKind::Expr(self.expression()?) }))
    }

    fn try_statement(&mut self) -> Parse<StmtKind<'a>> {
        self.advance();
        let body = self.block()?;
        let catch_at = self.expect(Token::Catch, "`catch`")?;
        let opener = self.expect(Token::OpenParen, "`(`")?;
        self.expect(Token::Int, "`int`")?;
        let caught = self.name()?;
        self.close(Token::CloseParen, "`)`", opener)?;
        let handler = self.block()?;
        Ok(StmtKind::Try(self.arena.alloc(Try { body, catch_at, caught, handler })))
    }

    fn print(&mut self) -> Parse<StmtKind<'a>> {
        let ends_line = self.token == Token::Println;
        self.program.prints = true;
        self.advance();
        let opener = self.expect(Token::OpenParen, "`(`")?;
        let arguments = self.list(opener, Token::CloseParen, Self::expression)?;
        Ok(StmtKind::Print { arguments: self.arena.alloc_slice_copy(&arguments), ends_line })
    }
}

/// Whether `statement` is an `if` or a loop whose last body has no braces.
#[inline]
fn ends_unbraced(statement: StmtKind) -> bool {
    let body = match statement {
        StmtKind::Loop(it) if it.tests_first => &it.body,
        StmtKind::If(mut it) => {
            while let Some(Stmt { kind: StmtKind::If(next), .. }) = it.no {
                it = next;
            }
            it.no.as_ref().unwrap_or(&it.yes)
        }
        _ => return false,
    };
    !matches!(body.kind, StmtKind::Block(_))
}
