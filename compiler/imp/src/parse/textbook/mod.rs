//! The textbook syntax: commands.

mod expression;
mod recovery;
mod tokens;

use expression::expression;
use impc_base::recursion::deeper;
use impc_base::source::Offset;
use tokens::Closed;
pub(super) use tokens::{guess, is_in_coq_brackets, next};

use super::parser::{Level, Parse, Parser};
use super::syntax::{Declarator, Expr, Form, If, Name, Stmt, StmtKind};
use super::token::Token;

/// Parses commands up to the end of the text.
pub(super) fn file(parser: &mut Parser) {
    let closed = match Closed::in_text(parser.program.text) {
        Ok(closed) => closed,
        Err(error) => return parser.diagnostics.push(error),
    };
    let mut commands = Commands { parser, closed, last_closer: None };
    commands.sequence();
    while commands.parser.token != Token::End {
        commands.stray_closer();
        commands.sequence();
    }
}

/// Whether `token` ends a sequence of commands.
fn ends_sequence(token: Token) -> bool {
    use Token::*;
    matches!(token, End | Else | EndAny | EndIf | EndWhile | CloseParen | CloseBrace)
}

struct Commands<'p, 'a, 'n> {
    parser: &'p mut Parser<'a, 'n>,
    closed: Closed,
    /// Where the latest word or bracket that closed a command is.
    last_closer: Option<Offset>,
}

impl<'a> Commands<'_, 'a, '_> {
    /// Parses commands onto the parser's pending statements.
    fn sequence(&mut self) {
        while self.parser.eat(Token::Semicolon) {}
        while !ends_sequence(self.parser.token) {
            let at = self.parser.span.start;
            let Ok(command) = self.command() else {
                self.skip_command(at);
                continue;
            };
            self.parser.pending.push(command);
            let is_closed = self.last_closer == Some(self.parser.previous.start);
            if !is_closed
                && self.parser.token != Token::Semicolon
                && !ends_sequence(self.parser.token)
            {
                self.missing_separator();
                continue;
            }
            while self.parser.eat(Token::Semicolon) {}
            if !is_closed && !ends_sequence(self.parser.token) {
                self.check_indentation(&command);
            }
        }
    }

    /// A sequence as one statement.
    fn commands(&mut self) -> Stmt<'a> {
        let (at, first) = (self.parser.span.start, self.parser.pending.len());
        self.sequence();
        if self.parser.pending.len() == first + 1 {
            return self.parser.pending.swap_remove(first);
        }
        Stmt { at, kind: StmtKind::Block(self.parser.take_statements(first)) }
    }

    /// Parses something one level further in.
    fn nested(&mut self, parse: impl FnOnce(&mut Self) -> Parse<Stmt<'a>>) -> Parse<Stmt<'a>> {
        self.parser.descend(Level::Statement)?;
        let parsed = deeper(|| parse(self));
        self.parser.ascend(Level::Statement);
        parsed
    }

    /// The body of an `if` or a loop. With its brackets, it is one level.
    fn body(&mut self, closed: bool) -> Parse<Stmt<'a>> {
        match self.parser.token {
            Token::OpenParen | Token::OpenBrace | Token::Begin => self.uncounted_body(closed),
            _ => self.nested(|this| this.uncounted_body(closed)),
        }
    }

    fn uncounted_body(&mut self, closed: bool) -> Parse<Stmt<'a>> {
        deeper(|| if closed { Ok(self.commands()) } else { self.command() })
    }

    fn command(&mut self) -> Parse<Stmt<'a>> {
        let at = self.parser.span.start;
        self.parser.statement_at = at;
        let kind = match self.parser.token {
            Token::Word => self.assignment()?,
            Token::If => self.conditional()?,
            Token::While => self.while_loop()?,
            Token::Var => self.binding()?,
            Token::Read => self.read()?,
            Token::OpenParen => return self.group(Token::CloseParen, "`)`"),
            Token::OpenBrace => return self.group(Token::CloseBrace, "`}`"),
            Token::Begin => return self.group(Token::EndAny, "`end`"),
            Token::Skip => {
                self.parser.advance();
                StmtKind::Skip
            }
            Token::Assert => {
                self.parser.advance();
                StmtKind::Assert(expression(self.parser)?)
            }
            Token::Print => {
                self.parser.advance();
                self.parser.program.prints = true;
                let argument = expression(self.parser)?;
                StmtKind::Print { arguments: self.parser.arena.alloc([argument]), ends_line: true }
            }
            _ => return Err(self.parser.expected("a command")),
        };
        Ok(Stmt { at, kind })
    }

    fn assignment(&mut self) -> Parse<StmtKind<'a>> {
        let name = self.parser.name()?;
        let (at, value) = (self.becomes()?, expression(self.parser)?);
        Ok(self.assign(name, at, value))
    }

    fn assign(&self, name: Name, at: Offset, value: Expr<'a>) -> StmtKind<'a> {
        StmtKind::Expr(Expr::Assign(None, at, self.parser.arena.alloc([Expr::Name(name), value])))
    }

    /// Parses `read x` or `read(x)`.
    fn read(&mut self) -> Parse<StmtKind<'a>> {
        let at = self.parser.advance();
        let parenthesised = self.parser.eat(Token::OpenParen);
        let name = self.parser.name()?;
        if parenthesised {
            self.parser.expect(Token::CloseParen, "`)`")?;
        }
        Ok(self.assign(name, at, Expr::Read(at)))
    }

    fn conditional(&mut self) -> Parse<StmtKind<'a>> {
        let (opener, closed) = (self.parser.advance(), self.closed.ifs);
        let condition = self.head(Token::Then, "`then`")?;
        let yes = self.body(closed)?;
        // Pascal forbids a separator before `else`, but it can mean nothing else.
        if self.parser.token == Token::Semicolon
            && next(&mut self.parser.lexer.clone()) == Token::Else
        {
            self.parser.advance();
        }
        let no = match self.parser.eat(Token::Else) {
            true if self.parser.token == Token::If => Some(self.uncounted_body(closed)?),
            true => Some(self.body(closed)?),
            false => None,
        };
        if closed {
            self.closing_word(Token::EndIf, opener)?;
        }
        Ok(StmtKind::If(self.parser.arena.alloc(If { condition, yes, no })))
    }

    fn while_loop(&mut self) -> Parse<StmtKind<'a>> {
        let (opener, condition_at) = (self.parser.advance(), self.parser.span.start);
        let condition = self.head(Token::Do, "`do`")?;
        let body = self.body(self.closed.loops)?;
        if self.closed.loops {
            self.closing_word(Token::EndWhile, opener)?;
        }
        Ok(self.parser.simple_loop(true, (condition, condition_at), body))
    }

    /// Parses `var x := e in commands end`.
    fn binding(&mut self) -> Parse<StmtKind<'a>> {
        let (at, name) = (self.parser.advance(), self.parser.name()?);
        self.becomes()?;
        let form = Form::Inferred(self.head(Token::In, "`in`")?);
        let body = self.body(true)?;
        self.last_closer = Some(self.parser.close(Token::EndAny, "`end`", at)?);
        let kind = StmtKind::Declare(self.parser.arena.alloc([Declarator { name, form }]));
        Ok(StmtKind::Block(self.parser.arena.alloc([Stmt { at, kind }, body])))
    }

    fn group(&mut self, closer: Token, wanted: &str) -> Parse<Stmt<'a>> {
        let opener = self.parser.advance();
        let body = self.nested(|this| Ok(this.commands()))?;
        self.last_closer = Some(self.parser.close(closer, wanted, opener)?);
        Ok(body)
    }
}
