//! `while`, `for`, `repeat` and `do`.

use impc_base::source::{Offset, PhraseKind};

use super::block::Variables;
use super::expression::expression;
use super::tokens::{Lookahead, peek};
use super::words::Word;
use super::{Closers, Grammar};
use crate::parse::parser::Parse;
use crate::parse::syntax::{Command, Expr, Loop, Range, Rounds, Stmt, StmtKind};
use crate::parse::token::Token;

impl<'a> Grammar<'_, 'a, '_> {
    pub(super) fn while_loop(&mut self) -> Parse<Stmt<'a>> {
        let (at, condition_at) = (self.parser.advance(), self.parser.span.start);
        let condition = self.head(Self::ends_loop_head)?;
        self.phrase(at, PhraseKind::Test);
        let (invariants, body) = self.loop_body(at)?;
        if invariants.is_empty() {
            return Ok(Stmt {
                at,
                kind: self.parser.simple_loop(true, (condition, condition_at), body),
            });
        }
        let rounds = Rounds::While(condition, condition_at);
        Ok(self.statement(at, Command::Loop { rounds, invariants, body }))
    }

    fn ends_loop_head(&self) -> bool {
        self.parser.token == Token::Do || self.word() == Some(Word::Invariant)
    }

    /// Parses what follows the head of the loop at `opener`: its invariants, and its body.
    fn loop_body(&mut self, opener: Offset) -> Parse<(&'a [Stmt<'a>], Stmt<'a>)> {
        let first = self.parser.pending.len();
        self.invariants_before_do()?;
        if self.parser.token == Token::OpenBrace {
            return Ok((self.parser.take_statements(first), self.braces()?));
        }
        self.before_body(Token::Do, "`do`")?;
        self.invariant_after_do()?;
        let (invariants, body) =
            (self.parser.take_statements(first), self.body(self.closes_loops())?);
        if self.closes_loops() {
            self.closing_word(Token::EndWhile, opener);
        }
        Ok((invariants, body))
    }

    /// Parses `for x := a to b do S`, or C's form.
    pub(super) fn for_loop(&mut self) -> Parse<Stmt<'a>> {
        if peek(self.parser).token == Token::OpenParen {
            return self.c_loop();
        }
        let at = self.parser.advance();
        let range = self.recovering(Self::range, Self::ends_loop_head)?;
        self.phrase(at, PhraseKind::Test);
        let (invariants, body) = self.loop_body(at)?;
        let command = |range| Command::Loop { rounds: Rounds::For(range), invariants, body };
        Ok(range.map_or(body, |range| self.statement(at, command(range))))
    }

    fn range(&mut self) -> Parse<Range<'a>> {
        let counter = self.parser.name()?;
        if self.parser.token == Token::In {
            let help = "a loop over a range is written `for x := a to b do`";
            return Err(self.parser.report(self.parser.mismatch("`:=`").help(help)));
        }
        self.becomes()?;
        let first = expression(self.parser)?;
        let Some(word @ (Word::To | Word::Downto)) = self.word() else {
            return Err(self.parser.expected("`to` or `downto`"));
        };
        self.parser.advance();
        Ok(Range {
            counter,
            first,
            is_downward: word == Word::Downto,
            last: expression(self.parser)?,
        })
    }

    /// Parses `for (S; b; S) S`. With a `do`, its body is that of a `while`.
    fn c_loop(&mut self) -> Parse<Stmt<'a>> {
        let (at, opener) = (self.parser.advance(), self.parser.advance());
        let start = self.clause(Token::Semicolon)?;
        self.parser.expect(Token::Semicolon, "`;`")?;
        let condition_at = self.parser.span.start;
        let condition = match self.parser.token {
            Token::Semicolon => Expr::Bool(true, condition_at),
            _ => {
                expression(self.parser).inspect(|_| self.phrase(condition_at, PhraseKind::Test))?
            }
        };
        self.parser.expect(Token::Semicolon, "`;`")?;
        let step = self.clause(Token::CloseParen)?;
        self.parser.close(Token::CloseParen, "`)`", opener)?;
        let (invariants, body) = match self.ends_loop_head() && !self.is_at_assignment() {
            true => self.loop_body(at)?,
            false => (&[][..], self.body(false)?),
        };
        // The invariants are checked after each clause, and so before each test.
        let [start, step] = [start, step].map(|clause| match invariants {
            [] => clause,
            _ => {
                let commands = [clause.as_slice(), invariants].concat();
                Some(Stmt {
                    at,
                    kind: StmtKind::Block(self.parser.arena.alloc_slice_copy(&commands)),
                })
            }
        });
        let it = Loop { start, tests_first: true, condition, condition_at, step, body };
        Ok(Stmt { at, kind: StmtKind::Loop(self.parser.arena.alloc(it)) })
    }

    fn is_at_assignment(&self) -> bool {
        self.parser.token == Token::Word && self.command_word().is_none()
    }

    /// A command, unless `end` comes first.
    fn clause(&mut self, end: Token) -> Parse<Option<Stmt<'a>>> {
        if self.parser.token == end { Ok(None) } else { self.nested(Self::choice).map(Some) }
    }

    /// Parses `repeat S until b` or `repeat e times S end`.
    pub(super) fn repeat_loop(&mut self) -> Parse<Stmt<'a>> {
        let at = self.opening_word();
        if self.is_counted() {
            return self.counted_loop(at);
        }
        let command = self.until_loop(at, &[])?;
        if self.closers == Closers::BodiesAndRepeat {
            self.closing_word(Token::EndWhile, at);
        }
        Ok(command)
    }

    /// Whether an expression comes next. A name with no operator after it is a broken command.
    fn is_counted(&self) -> bool {
        let ahead = Lookahead::at(self.parser);
        let is_broken = ahead.now.token == Token::Word && peek(self.parser).token == Token::Equal;
        !is_broken && !self.is_command(ahead)
    }

    fn counted_loop(&mut self, at: Offset) -> Parse<Stmt<'a>> {
        let rounds = Rounds::Times(expression(self.parser)?);
        let has_braces = self.parser.token == Token::OpenBrace;
        if !has_braces {
            self.expect_word(Word::Times, "`times`", at)?;
        }
        self.phrase(at, PhraseKind::Test);
        let body = if has_braces {
            self.braces()?
        } else {
            let body = self.nested(|this| this.commands(Variables::None))?;
            self.end_of_loop(at)?;
            body
        };
        Ok(self.statement(at, Command::Loop { rounds, invariants: &[], body }))
    }

    /// Parses `do S until b end`.
    pub(super) fn do_loop(&mut self) -> Parse<Stmt<'a>> {
        let (at, first) = (self.parser.advance(), self.parser.pending.len());
        self.invariant_after_do()?;
        let invariants = self.parser.take_statements(first);
        let command = self.until_loop(at, invariants)?;
        self.end_of_loop(at)?;
        Ok(command)
    }

    /// Parses `S until b`, for the loop that starts `at`.
    fn until_loop(&mut self, at: Offset, invariants: &'a [Stmt<'a>]) -> Parse<Stmt<'a>> {
        let body = self.body(true)?;
        let until = self.expect_word(Word::Until, "`until`", at)?;
        let condition_at = self.parser.span.start;
        let rounds = Rounds::Until(expression(self.parser)?, condition_at);
        self.phrase(until, PhraseKind::OppositeTest);
        Ok(self.statement(at, Command::Loop { rounds, invariants, body }))
    }

    /// Moves past the closing word of a loop that has one in every file.
    fn end_of_loop(&mut self, opener: Offset) -> Parse<()> {
        let closer =
            if self.parser.token == Token::EndWhile { Token::EndWhile } else { Token::EndAny };
        self.last_closer = Some(self.parser.close(closer, "`end`", opener)?);
        Ok(())
    }
}
