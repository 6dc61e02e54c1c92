//! The parser's place in the text, and its errors.

use bumpalo_herd::Member;
use impc_base::diagnostic::Diagnostic;
use impc_base::diagnostic::wording::{quoted, unexpected_character};
use impc_base::recursion::deeper;
use impc_base::source::{Offset, Span};
use logos::Logos;

use super::scope::Scope;
use super::token::Token;
use crate::limits::NESTING;
use crate::syntax::{Label, Row};

/// The first error ends a command.
pub(super) type Parse<T> = Result<T, Diagnostic>;

pub(super) struct Parser<'a> {
    text: &'a str,
    /// The last is [`Token::End`].
    tokens: Vec<(Token, Span)>,
    next: usize,
    depth: u32,
    pub arena: Member<'a>,
    pub scope: Scope<'a>,
    /// How many terms have been made.
    pub terms: usize,
}

/// Where a command starts among the tokens.
pub(super) struct Mark(usize);

impl<'a> Parser<'a> {
    pub fn new(text: &'a str, arena: Member<'a>) -> Self {
        let mut tokens = Vec::from_iter(Token::lexer(text).spanned().map(|(token, range)| {
            (token.unwrap_or(Token::Stray), Span::at(range.start as Offset, range.len()))
        }));
        tokens.push((Token::End, Span::at(tokens.last().map_or(0, |it| it.1.end), 0)));
        Parser { text, tokens, next: 0, depth: 0, arena, scope: Scope::default(), terms: 0 }
    }

    pub fn token(&self) -> Token {
        self.ahead(0)
    }

    pub fn ahead(&self, distance: usize) -> Token {
        self.tokens.get(self.next + distance).map_or(Token::End, |it| it.0)
    }

    pub fn span(&self) -> Span {
        self.tokens[self.next].1
    }

    /// From `start` to the end of the last token that was read.
    pub fn since(&self, start: Offset) -> Span {
        Span { start, end: self.tokens[self.next - 1].1.end }
    }

    pub fn text(&self, span: Span) -> &'a str {
        &self.text[span.range()]
    }

    pub fn advance(&mut self) {
        self.next = (self.next + 1).min(self.tokens.len() - 1);
    }

    /// Reads a token, and gives its text.
    pub fn take(&mut self) -> &'a str {
        let text = self.text(self.span());
        self.advance();
        text
    }

    pub fn eat(&mut self, token: Token) -> bool {
        let is_there = self.token() == token;
        if is_there {
            self.advance();
        }
        is_there
    }

    pub fn expect(&mut self, token: Token, wanted: &str) -> Parse<&'a str> {
        if self.token() == token { Ok(self.take()) } else { Err(self.expected(wanted)) }
    }

    pub fn label(&mut self) -> Parse<Label<'a>> {
        Ok(Label { span: self.span(), name: self.expect(Token::Name, "a label")? })
    }

    /// Parses a term or a type inside another.
    pub fn nested<T>(&mut self, rule: impl FnOnce(&mut Self) -> Parse<T>) -> Parse<T> {
        if self.depth == NESTING {
            let message = format!("this is nested deeper than the limit of {NESTING} levels");
            return Err(Diagnostic::error(self.span(), message));
        }
        self.depth += 1;
        let parsed = deeper(|| rule(self));
        self.depth -= 1;
        parsed
    }

    /// Parses fields and their closing bracket. A field has a label if `separator` follows a name.
    pub fn fields<T: Copy>(
        &mut self,
        separator: Token,
        (close, wanted): (Token, &str),
        item: fn(&mut Self) -> Parse<T>,
    ) -> Parse<Row<'a, T>> {
        let mut fields = Vec::new();
        while !self.eat(close) {
            if !fields.is_empty() {
                self.expect(Token::Comma, wanted)?;
            }
            let label = if (self.token(), self.ahead(1)) == (Token::Name, separator) {
                let label = self.label()?;
                self.advance();
                label
            } else {
                let name = self.arena.alloc_str(&(fields.len() + 1).to_string());
                Label { name, span: self.span() }
            };
            fields.push((label, item(self)?));
        }
        self.row(&fields)
    }

    pub fn row<T: Copy>(&self, fields: &[(Label<'a>, T)]) -> Parse<Row<'a, T>> {
        let named = Vec::from_iter(fields.iter().map(|&(label, item)| (label.name, item)));
        let row = Row::new(&named, &self.arena);
        let Some([first, again]) = row.labels.repeated().map(|it| it.map(|at| fields[at].0)) else {
            return Ok(row);
        };
        let message = format!("the label {} is used twice", quoted(again.name));
        Err(Diagnostic::error(again.span, message).also(first.span, "it is first used here"))
    }

    pub fn mark(&self) -> Mark {
        Mark(self.next)
    }

    /// Goes on after the `;` that ends the command at `start`.
    pub fn skip_command(&mut self, Mark(start): Mark) {
        let (failed, mut open) = (self.next, 0);
        self.next = start;
        while self.token() != Token::End {
            let is_last = self.token() == Token::Semicolon && open <= 0 && self.next >= failed;
            open += self.token().brackets();
            self.advance();
            if is_last {
                break;
            }
        }
    }

    /// The error for a token that is not what was `wanted`.
    #[cold]
    pub fn expected(&self, wanted: &str) -> Diagnostic {
        let (span, found) = (self.span(), quoted(self.text(self.span())));
        let opening = |length| Span::at(span.start, length);
        match self.token() {
            Token::OpenComment => Diagnostic::error(opening(2), "this comment never ends")
                .help("comments nest, so each `/*` needs a `*/` of its own"),
            Token::OpenText => Diagnostic::error(opening(1), "this string never ends"),
            Token::Stray if let Some(stray) = self.text(span).chars().next() => {
                unexpected_character(stray, span.start)
            }
            Token::Colons => self.unsupported("a kind").help(ONLY_PROPER_TYPES),
            Token::Inert => {
                self.unsupported("`inert`").help("`error as T` is a term of any type `T`")
            }
            Token::End => {
                Diagnostic::error(span, format!("expected {wanted}, found the end of the file"))
            }
            _ => Diagnostic::error(span, format!("expected {wanted}, found {found}")),
        }
    }

    /// The error for something that other checkers of the book have.
    #[cold]
    pub fn unsupported(&self, what: &str) -> Diagnostic {
        Diagnostic::error(self.span(), format!("{what} is not supported"))
    }

    #[cold]
    pub fn type_operator(&self) -> Diagnostic {
        self.unsupported("a type operator").help(ONLY_PROPER_TYPES)
    }
}

const ONLY_PROPER_TYPES: &str = "types take no arguments here, so every type has the kind `*`";
