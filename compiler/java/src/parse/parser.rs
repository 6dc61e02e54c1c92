//! The state of the parser: the current token, the arena, and the count of nesting.

use bumpalo_herd::{Herd, Member};
use impc_base::Diagnostic;
use impc_base::diagnostic::wording::name_too_long;
use impc_base::limits::{NAME_BYTES, NESTING};
use impc_base::names::{Interner, Numbering, Symbol};
use impc_base::recursion::deeper;
use impc_base::source::{Offset, Span};

use super::lexer::Lexer;
use super::skim::Skimmer;
use super::token::{Token, WORDS};
use crate::syntax::{Expr, ExprKind, Name, Stmt};
use crate::text::Text;

/// Says that an error has been reported, and that the parser has lost its place.
pub(super) struct Lost;

pub(super) type Parse<T> = Result<T, Lost>;

/// Statements and expressions each have the whole of [`NESTING`].
#[derive(Clone, Copy)]
pub(super) enum Nested {
    Statement,
    Expression,
}

/// A recursive-descent parser.
pub(super) struct Parser<'a> {
    pub text: Text<'a>,
    pub lexer: Lexer<'a>,
    /// The next token, where it is, and its symbol if it is a word.
    pub token: Token,
    pub span: Span,
    pub symbol: Symbol,
    /// Where the token before it ends.
    pub previous_end: Offset,
    /// Where the innermost statement or member starts.
    pub item_start: Offset,
    pub arena: Member<'a>,
    /// The statements so far of every open block, the outermost first.
    pub statements: Vec<Stmt<'a>>,
    pub errors: Vec<Diagnostic>,
    /// Set when nothing more is to be read or reported.
    pub has_stopped: bool,
    /// If this is there, it steps over the bodies of methods.
    pub skimmer: Option<Skimmer>,
    pub nodes: usize,
    interner: Interner<'a, 'a>,
    depth: [u32; 2],
}

impl<'a> Parser<'a> {
    /// A parser that has not read its first token.
    pub fn new(text: Text<'a>, arenas: &'a Herd) -> Self {
        Parser {
            text,
            lexer: Lexer { text: text.all, at: 0 },
            token: Token::End,
            span: Span::default(),
            symbol: Symbol(0),
            previous_end: 0,
            item_start: 0,
            arena: arenas.get(),
            statements: Vec::new(),
            errors: Vec::new(),
            has_stopped: false,
            skimmer: None,
            nodes: 0,
            interner: Interner::new(Numbering::After(&WORDS)),
            depth: [0; 2],
        }
    }

    /// Goes on with the first token from `at` on.
    pub fn seek(&mut self, at: Offset) {
        (self.lexer.at, self.span.end) = (at as usize, at);
        self.advance();
    }

    /// Moves past the current token, and says where that starts.
    #[inline(never)]
    pub fn advance(&mut self) -> Offset {
        let start = self.span.start;
        self.previous_end = self.span.end;
        let (token, span) = self.lexer.token();
        (self.token, self.span) = (token, span);
        if token == Token::Word {
            self.symbol = self.intern(span);
            self.token = Token::of_word(self.symbol);
        }
        start
    }

    /// Moves past the current token, and says where that is.
    #[inline]
    pub fn take(&mut self) -> Span {
        let start = self.advance();
        self.since(start)
    }

    #[inline(always)]
    pub fn intern(&mut self, word: Span) -> Symbol {
        let recent = self.interner.recent(self.text.all, word.start as usize, word.range().len());
        recent.unwrap_or_else(|| self.look_up(word))
    }

    #[inline(never)]
    fn look_up(&mut self, word: Span) -> Symbol {
        self.interner.get(self.text.all, word).unwrap_or_else(|| {
            if word.range().len() > NAME_BYTES {
                self.errors.push(name_too_long(word));
            }
            self.interner.add(self.text.at(word))
        })
    }

    /// The text of the current token.
    pub fn current(&self) -> &'a str {
        self.text.at(self.span)
    }

    /// The token after the current one, where any word is a [`Token::Word`].
    pub fn peek(&self) -> (Token, Span) {
        self.lexer.clone().token()
    }

    /// From `start` to the end of the last token that was read.
    #[inline]
    pub fn since(&self, start: Offset) -> Span {
        Span { start, end: self.previous_end }
    }

    /// The expression that has just been read, from `start`.
    #[inline]
    pub fn node(&self, start: Offset, kind: ExprKind<'a>) -> Expr<'a> {
        Expr { span: self.since(start), kind }
    }

    #[inline]
    pub fn alloc<T>(&self, node: T) -> &'a T {
        self.arena.alloc(node)
    }

    /// Moves past the current token if it is `token`.
    #[inline]
    pub fn eat(&mut self, token: Token) -> bool {
        (self.token == token).then(|| self.advance()).is_some()
    }

    /// Moves past `token`, which messages call `wanted`.
    #[inline]
    pub fn expect(&mut self, token: Token, wanted: &str) -> Parse<Offset> {
        match self.token == token {
            true => Ok(self.advance()),
            false => Err(self.expected(wanted)),
        }
    }

    /// Moves past `token`, which closes the bracket at `opener`.
    #[inline]
    pub fn close(&mut self, token: Token, opener: Offset) -> Parse<()> {
        if self.eat(token) { Ok(()) } else { Err(self.unclosed(opener)) }
    }

    #[inline]
    pub fn name(&mut self) -> Parse<Name> {
        match self.token {
            Token::Word => Ok(Name { symbol: self.symbol, span: self.take() }),
            _ => Err(self.expected_name()),
        }
    }

    /// One `item` or more, with commas between them.
    pub fn list<T: Copy>(&mut self, mut item: impl FnMut(&mut Self) -> Parse<T>) -> Parse<&'a [T]> {
        let mut items = smallvec::SmallVec::<[T; 4]>::new();
        loop {
            items.push(item(self)?);
            if !self.eat(Token::Comma) {
                return Ok(self.arena.alloc_slice_copy(&items));
            }
        }
    }

    /// Parses something one level further in.
    #[inline]
    pub fn nested<T>(
        &mut self,
        kind: Nested,
        rule: impl FnOnce(&mut Self) -> Parse<T>,
    ) -> Parse<T> {
        if self.depth[kind as usize] == NESTING {
            return Err(self.too_deep());
        }
        self.depth[kind as usize] += 1;
        let parsed = deeper(|| rule(self));
        self.depth[kind as usize] -= 1;
        parsed
    }
}
