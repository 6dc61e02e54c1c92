//! Telling commands apart, and those that hold no other command.

use impc_base::source::{Offset, PhraseKind};
use impc_core::Arithmetic;

use super::Grammar;
use super::block::Variables;
use super::expression::expression;
use super::tokens::peek;
use super::words::Word;
use crate::parse::parser::Parse;
use crate::parse::syntax::{Binary, Command, Expr, Name, Stmt, StmtKind};
use crate::parse::token::Token;

impl<'a> Grammar<'_, 'a, '_> {
    pub(super) fn command(&mut self) -> Parse<Stmt<'a>> {
        let (at, phrases) = (self.parser.span.start, self.phrases.len());
        let command = self.command_at(at)?;
        // One that has no phrase inside is one itself.
        if self.phrases.len() == phrases {
            self.phrase(at, PhraseKind::Command);
        }
        Ok(command)
    }

    fn command_at(&mut self, at: Offset) -> Parse<Stmt<'a>> {
        self.parser.statement_at = at;
        if self.is_at_annotation() {
            return self.annotation();
        }
        let kind = match self.parser.token {
            Token::Word => return self.worded(at),
            Token::If => return self.conditional(),
            Token::While => return self.while_loop(),
            Token::Do => return self.do_loop(),
            Token::Var => return self.binding(Variables::None),
            Token::Read => return self.read(),
            Token::OpenParen => return self.group(Token::CloseParen, "`)`", Variables::None),
            Token::OpenBrace => return self.braces(),
            Token::OpenBracket => return self.labelled(),
            Token::Begin => return self.block(),
            Token::Skip => {
                self.parser.advance();
                StmtKind::Skip
            }
            Token::Assert => StmtKind::Assert(self.operand()?),
            Token::Print => {
                self.parser.program.prints = true;
                let argument = self.operand()?;
                StmtKind::Print { arguments: self.parser.arena.alloc([argument]), ends_line: true }
            }
            _ => return Err(self.parser.expected("a command")),
        };
        Ok(Stmt { at, kind })
    }

    /// A command that starts with a word that is not reserved.
    fn worded(&mut self, at: Offset) -> Parse<Stmt<'a>> {
        let command = match self.command_word() {
            Some(Word::For) => return self.for_loop(),
            Some(Word::Repeat) => return self.repeat_loop(),
            Some(Word::Test) => return self.conditional(),
            Some(Word::Try) => return self.try_catch(),
            Some(Word::Program) => return self.program(),
            Some(Word::Input) => return self.read(),
            Some(Word::Havoc) => {
                return self.each_name(|this, name| this.statement(at, Command::Havoc(name)));
            }
            Some(word @ (Word::Abort | Word::Throw)) => {
                self.opening_word();
                if word == Word::Abort { Command::Abort } else { Command::Throw }
            }
            Some(Word::Assume) => Command::Assume(self.operand()?),
            Some(Word::Call) => {
                self.parser.advance();
                self.call()?
            }
            _ if self.ends_sequence() => return Err(self.parser.expected("a command")),
            _ if peek(self.parser).token == Token::OpenParen => self.call()?,
            _ => return Ok(Stmt { at, kind: self.assignment()? }),
        };
        Ok(self.statement(at, command))
    }

    /// The expression after the current keyword.
    fn operand(&mut self) -> Parse<Expr<'a>> {
        self.parser.advance();
        expression(self.parser)
    }

    /// Parses `x := e`, `x += e` and its kind, `x++` or `x--`.
    fn assignment(&mut self) -> Parse<StmtKind<'a>> {
        let name = self.parser.name()?;
        let operator = Binary::Arithmetic(match self.parser.token {
            Token::PlusAssign | Token::PlusPlus => Arithmetic::Add,
            Token::MinusAssign | Token::MinusMinus => Arithmetic::Subtract,
            Token::StarAssign => Arithmetic::Multiply,
            Token::SlashAssign => Arithmetic::Divide,
            Token::PercentAssign => Arithmetic::Remainder,
            _ => {
                let (at, value) = (self.becomes()?, expression(self.parser)?);
                return Ok(self.assign(name, None, at, value));
            }
        });
        let is_step = matches!(self.parser.token, Token::PlusPlus | Token::MinusMinus);
        let at = self.parser.advance();
        if is_step {
            let target = self.parser.arena.alloc(Expr::Name(name));
            return Ok(StmtKind::Expr(Expr::Step { by: operator, postfix: true, at, target }));
        }
        let value = expression(self.parser)?;
        Ok(self.assign(name, Some(operator), at, value))
    }

    pub(super) fn assign(
        &self,
        name: Name,
        operator: Option<Binary>,
        at: Offset,
        value: Expr<'a>,
    ) -> StmtKind<'a> {
        StmtKind::Expr(Expr::Assign(
            operator,
            at,
            self.parser.arena.alloc([Expr::Name(name), value]),
        ))
    }

    fn read(&mut self) -> Parse<Stmt<'a>> {
        let at = self.parser.span.start;
        self.each_name(|this, name| Stmt { at, kind: this.assign(name, None, at, Expr::Read(at)) })
    }

    /// Parses a keyword and `x, y` or `(x, y)`, and gives the `command` for each of the names.
    fn each_name(&mut self, command: impl Fn(&Self, Name) -> Stmt<'a>) -> Parse<Stmt<'a>> {
        let at = self.parser.advance();
        self.gathered(at, |this| {
            let is_parenthesised = this.parser.eat(Token::OpenParen);
            loop {
                let name = this.parser.name()?;
                let command = command(this, name);
                this.parser.pending.push(command);
                if !this.parser.eat(Token::Comma) {
                    break;
                }
            }
            if is_parenthesised {
                this.parser.expect(Token::CloseParen, "`)`")?;
            }
            Ok(())
        })
    }
}
