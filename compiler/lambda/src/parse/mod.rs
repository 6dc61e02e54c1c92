//! From text to the syntax tree. A name is resolved as it is read, as in the book's checkers.

mod literal;
mod parser;
mod scope;
mod term;
mod token;
mod types;

use bumpalo_herd::Herd;
use impc_base::diagnostic::{self, Diagnostic, MOST};
use impc_base::source::Source;
use logos::Logos;
use parser::{Parse, Parser};
use token::Token;

use crate::syntax::{Command, CommandKind, Program};

/// Parses `source`. There is a tree unless one of the new `diagnostics` is an error.
pub fn parse<'a>(
    source: &'a Source,
    arenas: &'a Herd,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Program<'a>> {
    let complaint = source.complaint();
    if complaint.as_ref().is_some_and(Diagnostic::is_error) {
        diagnostics.extend(complaint);
        return None;
    }
    let mut parser = Parser::new(source.text(), arenas.get());
    let (mut commands, mut errors) = (Vec::new(), Vec::new());
    while parser.token() != Token::End && errors.len() <= MOST {
        let (mark, start) = (parser.mark(), parser.span().start);
        match parser.command() {
            Ok(kind) => {
                let (line, _) = source.line_at(start);
                commands.push(Command { span: parser.since(start), line, kind });
            }
            Err(error) => {
                errors.push(error);
                parser.skip_command(mark);
            }
        }
    }
    // A command that could not be read may have been the one to define them.
    if errors.is_empty() {
        errors = std::mem::take(&mut parser.scope.unknown);
    }
    let program = errors.is_empty().then(|| Program {
        source,
        commands: parser.arena.alloc_slice_copy(&commands),
        binders: parser.scope.binders,
        terms: parser.terms,
    });
    errors.extend(complaint);
    diagnostic::publish(errors, source, diagnostics);
    program
}

impl<'a> Parser<'a> {
    fn command(&mut self) -> Parse<CommandKind<'a>> {
        let kind = match (self.token(), self.ahead(1)) {
            (Token::Name, Token::Equals) => {
                let name = self.take();
                self.advance();
                let term = self.term()?;
                CommandKind::Define(self.scope.define(name, &self.arena), term)
            }
            (Token::Name, Token::Colon) => {
                let help = "give it a value, as in `x = 0;`, or make it a parameter";
                return Err(self.unsupported("a variable with no value").help(help));
            }
            (Token::TypeName, _) => self.type_command()?,
            (Token::OpenBrace, Token::TypeName) => {
                let help = "open it around the term that uses it, as in `let {X, x} = p in t`";
                return Err(self.unsupported("opening a package at the top level").help(help));
            }
            _ => CommandKind::Evaluate(self.term()?),
        };
        self.expect(Token::Semicolon, "`;`")?;
        Ok(kind)
    }

    fn type_command(&mut self) -> Parse<CommandKind<'a>> {
        let (start, name) = (self.span().start, self.take());
        if self.token() == Token::TypeName {
            return Err(self.type_operator());
        }
        if self.eat(Token::Equals) {
            let definition = self.ty()?;
            return Ok(CommandKind::Abbreviate(
                self.scope.bind_type(name, &self.arena),
                definition,
            ));
        }
        let bounds = self.upper_bound()?;
        let text = self.arena.alloc_str(&on_one_line(self.text(self.since(start))));
        Ok(CommandKind::Declare(self.scope.bind_type(name, &self.arena), bounds, text))
    }
}

/// The tokens of `text`, with one space in place of whatever separates two.
pub(crate) fn on_one_line(text: &str) -> String {
    let (mut line, mut end) = (String::new(), 0);
    for (_, range) in Token::lexer(text).spanned() {
        line.extend((range.start > end).then_some(' '));
        end = range.end;
        line.push_str(&text[range]);
    }
    line
}

/// The natural numbers that are written in `text`.
pub(crate) fn numbers_in(text: &str) -> impl Iterator<Item = u64> {
    let integers = Token::lexer(text).spanned().filter(|(token, _)| *token == Ok(Token::Integer));
    integers.filter_map(|(_, range)| text[range].parse().ok())
}
