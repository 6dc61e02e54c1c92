//! Procedures in both styles, their calls, and the header of a program.

use impc_base::diagnostic::Diagnostic;
use impc_base::diagnostic::wording::{closest, did_you_mean, quoted};

use super::Grammar;
use super::block::Variables;
use super::expression::{expression, skip_label};
use super::outside::foreign_command;
use super::recovery::meant;
use super::tokens::{Lookahead, peek, skip_comment};
use super::words::Word;
use crate::parse::parser::{Failed, Parse};
use crate::parse::syntax::{Command, Mode, Parameter, Procedure, Stmt, Style, token_at};
use crate::parse::token::Token;

impl<'a> Grammar<'_, 'a, '_> {
    /// Parses a declaration, and adds it to the program's procedures.
    pub(super) fn procedure(&mut self, is_in_block: bool) -> Parse<()> {
        let (at, name) = (self.parser.advance(), self.parser.name()?);
        let mut parameters = Vec::new();
        let ends_list =
            |this: &Self| this.parser.token == Token::Begin || this.word() == Some(Word::Is);
        let style = self.recovering(|this| this.parameters(&mut parameters), ends_list)?.flatten();
        skip_comment(self.parser);

        self.binders += 1;
        let body = self.with_contract(at, |this| {
            let style = if this.parser.token == Token::Begin { Style::Eth } else { Style::Nielson };
            Ok((this.procedure_body(is_in_block)?, style))
        });
        self.binders -= 1;
        let (body, style_of_body) = body?;
        let (shows_style, style) = (style.is_some(), style.unwrap_or(style_of_body));
        if style == Style::Nielson && self.binders > 0 {
            let message = "this procedure could not see the local variables around it";
            let help = "declare it at the top level, or in a `begin` that is the whole file";
            let name = token_at(self.parser.program.text, name.at);
            self.parser.report(Diagnostic::error(name, message).help(help));
        }
        let parameters = self.parser.arena.alloc_slice_copy(&parameters);
        let procedure = Procedure { name, style, shows_style, parameters, body };
        self.parser.program.procedures.push(procedure);
        Ok(())
    }

    /// Parses `(a, b; r)` or `(val a, b res r)` if either is there, and says whose style it shows.
    fn parameters(&mut self, parameters: &mut Vec<Parameter>) -> Parse<Option<Style>> {
        let (opener, mut mode, mut style) = (self.parser.span.start, Mode::Value, None);
        if !self.parser.eat(Token::OpenParen) {
            return Ok(Some(Style::Nielson));
        }
        let mut needs_comma = false;
        while self.parser.token != Token::CloseParen {
            if style.is_none() && self.parser.eat(Token::Semicolon) {
                (mode, style, needs_comma) = (Mode::Result, Some(Style::Eth), false);
                continue;
            }
            let is_separated = !needs_comma || self.parser.eat(Token::Comma);
            match self.word().filter(|_| peek(self.parser).token == Token::Word) {
                Some(word @ (Word::Val | Word::Res)) if style != Some(Style::Eth) => {
                    self.parser.advance();
                    mode = if word == Word::Val { Mode::Value } else { Mode::Result };
                    style = Some(Style::Nielson);
                }
                _ if is_separated => {}
                _ => return Err(self.parser.unclosed("`,` or `)`", opener)),
            }
            parameters.push(Parameter { name: self.parser.name()?, mode });
            needs_comma = true;
        }
        self.parser.advance();
        Ok(style)
    }

    /// Parses `begin S end`, `is S end`, or `{ S }` with or without `is`.
    fn procedure_body(&mut self, is_in_block: bool) -> Parse<Stmt<'a>> {
        let opener = self.parser.span.start;
        match self.parser.token {
            Token::Begin => return self.group(Token::EndAny, "`end`", Variables::Local),
            Token::OpenBrace => return self.group(Token::CloseBrace, "`}`", Variables::Local),
            _ if self.word() == Some(Word::Is) => self.opening_word(),
            _ => return Err(self.parser.expected("`begin` or `is`")),
        };
        skip_label(self.parser);
        if self.parser.token == Token::OpenBrace && !self.is_at_annotation() {
            let body = self.group(Token::CloseBrace, "`}`", Variables::Local)?;
            // It may have an `end`, but the last word of the file closes the block around it.
            if self.parser.token == Token::EndAny
                && !(is_in_block && peek(self.parser).token == Token::End)
            {
                self.last_closer = Some(self.parser.advance());
            }
            return Ok(body);
        }
        let body = self.nested(|this| this.commands(Variables::Local))?;
        self.parser.close(Token::EndAny, "`end`", opener)?;
        skip_label(self.parser);
        self.last_closer = Some(self.parser.previous.start);
        Ok(body)
    }

    /// Parses `program NAME is S end`, with its conditions.
    pub(super) fn program(&mut self) -> Parse<Stmt<'a>> {
        let at = self.parser.advance();
        if !self
            .parser
            .text(self.parser.span)
            .starts_with(|it: char| it.is_alphabetic() || it == '_')
        {
            return Err(self.parser.expected("the program's name"));
        }
        self.opening_word();
        let body = self.with_contract(at, |this| {
            this.expect_word(Word::Is, "`is`", at)?;
            let body = this.nested(|this| this.commands(Variables::None))?;
            this.last_closer = Some(this.parser.close(Token::EndAny, "`end`", at)?);
            Ok((body, ()))
        });
        Ok(body?.0)
    }

    /// Parses `p(a, b; x)`, `p(a, b, x)`, or after `call` just `p`.
    pub(super) fn call(&mut self) -> Parse<Command<'a>> {
        let written = Lookahead::at(self.parser).now;
        if written.token == Token::Word && !self.survey.procedures.contains(written.text) {
            return Err(self.unknown_procedure());
        }
        let (procedure, mut arguments, mut results_from) = (self.parser.name()?, Vec::new(), None);
        let opener = self.parser.span.start;
        if !self.parser.starts_line() && self.parser.eat(Token::OpenParen) {
            while !self.parser.eat(Token::CloseParen) {
                if results_from.is_none() && self.parser.eat(Token::Semicolon) {
                    results_from = Some(arguments.len());
                    continue;
                }
                if arguments.len() > results_from.unwrap_or(0) {
                    self.parser.close(Token::Comma, "`,` or `)`", opener)?;
                }
                arguments.push(expression(self.parser)?);
            }
        }
        let arguments = self.parser.arena.alloc_slice_copy(&arguments);
        Ok(Command::Call { procedure, arguments, results_from })
    }

    #[cold]
    fn unknown_procedure(&mut self) -> Failed {
        let (span, name) = (self.parser.span, self.parser.text(self.parser.span));
        let error = foreign_command(name, span).unwrap_or_else(|| {
            let close = closest(name, self.survey.procedures.iter().copied());
            Diagnostic::error(span, format!("unknown procedure {}", quoted(name)))
                .label("not declared")
                .maybe_help(close.or_else(|| meant(name)).map(did_you_mean))
        });
        self.parser.report(error)
    }
}
