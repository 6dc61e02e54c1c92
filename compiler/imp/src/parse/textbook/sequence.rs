//! Putting commands together: separators, bodies, brackets and choice.

use impc_base::recursion::deeper;
use impc_base::source::{Offset, PhraseKind};

use super::Grammar;
use super::block::Variables;
use super::expression::skip_label;
use super::tokens::{peek, skip_comment};
use super::words::Word;
use crate::parse::parser::{Level, Parse};
use crate::parse::syntax::{Command, Rounds, Stmt, StmtKind};
use crate::parse::token::Token;

impl<'a> Grammar<'_, 'a, '_> {
    /// Whether the current token ends a sequence of commands.
    pub(super) fn ends_sequence(&self) -> bool {
        match self.parser.token {
            Token::Else | Token::EndAny | Token::EndIf | Token::EndWhile => true,
            Token::CloseParen | Token::CloseBrace | Token::CloseBracket => true,
            Token::Word => {
                matches!(
                    self.command_word(),
                    Some(Word::Until | Word::Elif | Word::Catch | Word::Endc)
                )
            }
            _ => self.is_at_end(),
        }
    }

    /// Parses commands onto the parser's pending statements.
    pub(super) fn sequence(&mut self) {
        self.sequence_with(Variables::None);
    }

    pub(super) fn sequence_with(&mut self, variables: Variables) {
        let binders = self.binders;
        while self.parser.eat(Token::Semicolon) {}
        while !self.ends_sequence() {
            let at = self.parser.span.start;
            match self.item(variables) {
                Ok(command) => self.separator(command),
                Err(_) => self.skip_command(at),
            }
        }
        self.binders = binders;
    }

    /// Parses a command onto the pending statements, and gives it; or else a procedure.
    fn item(&mut self, variables: Variables) -> Parse<Option<Stmt<'a>>> {
        let command = match self.parser.token {
            Token::Var if variables != Variables::None => {
                let command = self.binding(variables)?;
                if let StmtKind::Declare(_) = command.kind {
                    command
                } else {
                    self.alternatives(command)?
                }
            }
            _ if self.command_word() == Some(Word::Procedure) => {
                return self.procedure(variables != Variables::None).map(|()| None);
            }
            _ => self.choice()?,
        };
        self.parser.pending.push(command);
        Ok(Some(command))
    }

    /// Moves past what separates `command` from the next.
    fn separator(&mut self, command: Option<Stmt>) {
        skip_comment(self.parser);
        let is_closed = self.last_closer == Some(self.parser.previous.start);
        // The end comes first: every open sequence meets it, and a long gap may lie before it.
        let is_separated = is_closed
            || self.parser.token == Token::Semicolon
            || self.ends_sequence()
            || self.parser.starts_line()
            || self.is_at_annotation();
        if !is_separated {
            return self.missing_separator();
        }
        while self.parser.eat(Token::Semicolon) {}
        if let Some(command) = command.filter(has_body)
            && !is_closed
            && !self.ends_sequence()
        {
            self.parser.check_indentation(command.at);
        }
    }

    /// Makes one statement, which starts `at`, of those that `fill` adds to the pending ones.
    pub(super) fn gathered(
        &mut self,
        at: Offset,
        fill: impl FnOnce(&mut Self) -> Parse<()>,
    ) -> Parse<Stmt<'a>> {
        let first = self.parser.pending.len();
        fill(self)?;
        Ok(match self.parser.pending[first..] {
            [only] if !matches!(only.kind, StmtKind::Declare(_)) => {
                self.parser.pending.swap_remove(first)
            }
            _ => Stmt { at, kind: StmtKind::Block(self.parser.take_statements(first)) },
        })
    }

    /// A sequence as one statement.
    pub(super) fn commands(&mut self, variables: Variables) -> Parse<Stmt<'a>> {
        self.gathered(self.parser.span.start, |this| {
            this.sequence_with(variables);
            Ok(())
        })
    }

    /// Parses something one level further in.
    pub(super) fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parse<T>) -> Parse<T> {
        self.parser.descend(Level::Statement)?;
        let parsed = deeper(|| parse(self));
        self.parser.ascend(Level::Statement);
        parsed
    }

    /// The body of an `if` or a loop. With its brackets, it is one level.
    pub(super) fn body(&mut self, is_closed: bool) -> Parse<Stmt<'a>> {
        let is_group =
            matches!(self.parser.token, Token::OpenParen | Token::OpenBrace | Token::Begin);
        match is_group && !self.is_at_annotation() {
            true => self.uncounted_body(is_closed),
            false => self.nested(|this| this.uncounted_body(is_closed)),
        }
    }

    pub(super) fn uncounted_body(&mut self, is_closed: bool) -> Parse<Stmt<'a>> {
        deeper(|| if is_closed { self.commands(Variables::None) } else { self.open_body() })
    }

    /// One command, with the annotations before it, and those after it if an `else` follows them.
    fn open_body(&mut self) -> Parse<Stmt<'a>> {
        self.gathered(self.parser.span.start, |this| {
            this.annotations()?;
            let command = this.choice()?;
            this.parser.pending.push(command);
            if this.annotations_precede_else() { this.annotations() } else { Ok(()) }
        })
    }

    /// Parses commands with `[]` between them. A chain of them is not nesting.
    pub(super) fn choice(&mut self) -> Parse<Stmt<'a>> {
        let left = self.command()?;
        self.alternatives(left)
    }

    fn alternatives(&mut self, left: Stmt<'a>) -> Parse<Stmt<'a>> {
        if self.parser.token != Token::OpenBracket || peek(self.parser).token != Token::CloseBracket
        {
            return Ok(left);
        }
        let at = self.parser.advance();
        self.opening_word();
        self.phrase(at, PhraseKind::Command);
        let right = deeper(|| self.choice())?;
        Ok(self.statement(left.at, Command::Either(at, [left, right])))
    }

    /// Parses commands between the current token and `closer`.
    pub(super) fn group(
        &mut self,
        closer: Token,
        wanted: &str,
        variables: Variables,
    ) -> Parse<Stmt<'a>> {
        let opener = self.parser.advance();
        let body = self.nested(|this| this.commands(variables))?;
        self.last_closer = Some(self.parser.close(closer, wanted, opener)?);
        Ok(body)
    }

    pub(super) fn braces(&mut self) -> Parse<Stmt<'a>> {
        self.group(Token::CloseBrace, "`}`", Variables::None)
    }

    /// Parses `[S]^3`.
    pub(super) fn labelled(&mut self) -> Parse<Stmt<'a>> {
        if peek(self.parser).token == Token::CloseBracket {
            let error = self.parser.mismatch("a command").help("`[]` stands between two commands");
            return Err(self.parser.report(error));
        }
        let command = self.group(Token::CloseBracket, "`]`", Variables::None)?;
        self.last_closer = None;
        skip_label(self.parser);
        Ok(command)
    }
}

/// Whether `command` can end in a body that has no closing word.
fn has_body(command: &Stmt) -> bool {
    use Command::{Loop, Try};
    match command.kind {
        StmtKind::Command(Loop { rounds, .. }) => !matches!(rounds, Rounds::Until(..)),
        StmtKind::If(_) | StmtKind::Loop(_) | StmtKind::Command(Try { .. }) => true,
        _ => false,
    }
}
