//! `if` with its chain of `elif`s, and `try`.

use impc_base::recursion::deeper;
use impc_base::source::{PhraseKind, Span};

use super::Grammar;
use super::tokens::Lookahead;
use super::words::Word;
use crate::parse::parser::Parse;
use crate::parse::syntax::{Command, If, Stmt, StmtKind};
use crate::parse::token::Token;

impl<'a> Grammar<'_, 'a, '_> {
    pub(super) fn conditional(&mut self) -> Parse<Stmt<'a>> {
        let (chain, is_closed) = self.chain(None)?;
        if is_closed {
            self.closing_word(Token::EndIf, chain.at);
        }
        Ok(chain)
    }

    /// Parses from an `if` or an `elif` up to the closing word, and says whether there is one. The
    /// first branch decides that: it has none if braces stand in for its `then`.
    fn chain(&mut self, is_closed: Option<bool>) -> Parse<(Stmt<'a>, bool)> {
        let at = self.parser.advance();
        let condition = self.head(|this| this.parser.token == Token::Then)?;
        self.phrase(at, PhraseKind::Test);
        let has_braces = self.parser.token == Token::OpenBrace;
        let is_closed = is_closed.unwrap_or(self.closes_ifs() && !has_braces);
        let yes = if has_braces {
            self.braces()?
        } else {
            self.before_body(Token::Then, "`then`")?;
            self.body(is_closed)?
        };
        let word = self.else_word();
        let no = match word {
            None => None,
            Some(_) if !self.parser.eat(Token::Else) => {
                Some(deeper(|| self.chain(Some(is_closed)))?.0)
            }
            Some(_) if self.parser.token == Token::If => Some(self.uncounted_body(is_closed)?),
            Some(_) if has_braces && self.parser.token == Token::OpenBrace => Some(self.braces()?),
            Some(_) => Some(self.body(is_closed)?),
        };
        if !is_closed {
            self.parser.check_else(at, word);
        }
        let kind = StmtKind::If(self.parser.arena.alloc(If { condition, yes, no }));
        Ok((Stmt { at, kind }, is_closed))
    }

    /// The `else` or `elif` that comes next, if one does. Pascal forbids a separator before it, but
    /// that can mean nothing else.
    fn else_word(&mut self) -> Option<Span> {
        let (at, ahead) = (Some(self.parser.span.start), Lookahead::at(self.parser));
        let has_separator = self.parser.token == Token::Semicolon;
        if self.no_else_at == at
            || !self.is_else(if has_separator { ahead.moved_on() } else { ahead })
        {
            self.no_else_at = at;
            return None;
        }
        self.parser.eat(Token::Semicolon);
        Some(self.parser.span)
    }

    /// Whether `ahead` is at `else`, or at `elif` as a keyword.
    pub(super) fn is_else(&self, ahead: Lookahead) -> bool {
        ahead.now.token == Token::Else || self.keyword(ahead) == Some(Word::Elif)
    }

    /// Parses `try S catch S`.
    pub(super) fn try_catch(&mut self) -> Parse<Stmt<'a>> {
        let at = self.opening_word();
        self.parser.program.catches = true;
        let body = self.body(true)?;
        let catch_at = self.expect_word(Word::Catch, "`catch`", at)?;
        self.phrase(catch_at, PhraseKind::Command);
        let is_closed = self.survey.closes_tries || self.closes_ifs();
        let handler = self.body(is_closed)?;
        if self.command_word() == Some(Word::Endc) {
            self.last_closer = Some(self.opening_word());
        } else if is_closed {
            let wanted = if self.closes_ifs() { "`endc` or `end`" } else { "`endc`" };
            let is_closer =
                self.closes_ifs() && matches!(self.parser.token, Token::EndAny | Token::EndIf);
            self.close_if(is_closer, wanted, at);
        }
        Ok(self.statement(at, Command::Try { body, catch_at, handler }))
    }
}
