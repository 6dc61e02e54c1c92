//! What the two grammars share: the current token, the arena, and the count of nesting.

use bumpalo_herd::{Herd, Member};
use impc_base::Syntax;
use impc_base::diagnostic::Diagnostic;
use impc_base::diagnostic::wording::name_too_long;
use impc_base::limits::{NAME_BYTES, NESTING};
use impc_base::names::{Interner, Numbering, Symbol};
use impc_base::recursion::deeper;
use impc_base::source::{Offset, Source, Span};
use logos::{Lexer, Logos};

use super::layout::Askew;
use super::syntax::{Binary, Expr, Loop, Name, Program, Stmt, StmtKind, Unary};
use super::textbook;
use super::token::Token;

/// Says that an error has been reported, and that the parser must find its footing again.
pub(super) struct Failed;

pub(super) type Parse<T> = Result<T, Failed>;

/// A rule of either grammar for expressions.
pub(super) type Rule<'a, 'n> = fn(&mut Parser<'a, 'n>) -> Parse<Expr<'a>>;

/// What came of parsing a stretch of text.
pub(super) struct Parsed<'a> {
    pub syntax: Syntax,
    /// It has no `names` yet.
    pub program: Program<'a>,
    pub diagnostics: Vec<Diagnostic>,
    /// Whether more text could have closed a nested comment, and so changed the tokens.
    pub depends_on_what_follows: bool,
    /// The body of each function, if bodies were skimmed.
    pub skimmed: Vec<Span>,
}

impl Parsed<'_> {
    pub fn is_rejected(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::is_error)
    }
}

/// The two kinds of nesting, which each have the whole of [`NESTING`].
#[derive(Clone, Copy)]
pub(super) enum Level {
    Statement,
    Expression,
}

/// A recursive-descent parser. Each grammar adds its own methods.
pub(super) struct Parser<'a, 'n> {
    pub syntax: Syntax,
    pub lexer: Lexer<'a, Token>,
    /// The next token, and where it is.
    pub token: Token,
    pub span: Span,
    /// Where the token before it is.
    pub previous: Span,
    /// Where the innermost statement starts.
    pub statement_at: Offset,
    pub arena: Member<'a>,
    pub program: Program<'a>,
    /// The statements so far of every open block, outermost first.
    pub pending: Vec<Stmt<'a>>,
    pub diagnostics: Vec<Diagnostic>,
    pub errors: usize,
    /// Counts the errors and their repeats.
    pub failures: usize,
    /// Set when nothing more is to be read or reported.
    pub stopped: bool,
    /// If this is there, the bodies of functions are only noted in it, and are left empty.
    pub skimmed: Option<Vec<Span>>,
    pub askew: Option<Askew>,
    interner: Interner<'a, 'n>,
    /// If the next token is a word, its symbol, where that is known already.
    symbol: Option<Symbol>,
    depth: [u32; 2],
}

impl<'a, 'n> Parser<'a, 'n> {
    /// A parser of the text in `span`.
    pub fn new(
        source: &'a Source,
        span: Span,
        syntax: Syntax,
        arenas: &'a Herd,
        names: Numbering<'a, 'n>,
    ) -> Self {
        let mut lexer = Token::lexer(&source.text()[..span.end as usize]);
        lexer.bump(span.start as usize);
        let start = Span::at(span.start, 0);
        Parser {
            syntax,
            lexer,
            token: Token::End,
            span: start,
            previous: start,
            statement_at: span.start,
            arena: arenas.get(),
            program: Program { text: source.text(), ..Program::default() },
            pending: Vec::new(),
            diagnostics: Vec::new(),
            errors: 0,
            failures: 0,
            stopped: false,
            skimmed: None,
            askew: None,
            interner: Interner::new(names),
            symbol: None,
            depth: [0; 2],
        }
    }

    /// Parses all of the text.
    pub fn file(mut self) -> Parsed<'a> {
        self.advance();
        match self.syntax == Syntax::Textbook {
            true => _ = textbook::file(&mut self),
            false => self.items(),
        }
        Parsed {
            syntax: self.syntax,
            program: Program { statements: self.pending, ..self.program },
            diagnostics: self.diagnostics,
            depends_on_what_follows: self.lexer.extras.flat,
            skimmed: self.skimmed.unwrap_or_default(),
        }
    }

    /// Moves past the current token, and says where that was.
    #[inline(never)]
    pub fn advance(&mut self) -> Offset {
        if self.syntax != Syntax::Textbook
            && let Some((token, span)) = self.common_token()
        {
            // The lexer has the same end. To copy `span` whole would wait for the stores of both halves.
            let end = self.lexer.span().end;
            self.previous = Span { start: self.span.start, end: end as Offset };
            self.lexer.bump(span.end as usize - end);
            (self.token, self.span) = (token, span);
        } else {
            self.lex();
        }
        self.previous.start
    }

    #[inline(never)]
    fn lex(&mut self) {
        (self.previous, self.symbol) = (self.span, None);
        self.token = match self.syntax == Syntax::Textbook {
            true => textbook::next(&mut self.lexer),
            false => next(&mut self.lexer),
        };
        let range = self.lexer.span();
        self.span = Span::at(range.start as Offset, range.len());
    }

    /// Whether this stretch of the text is a name that was met lately, and so is no keyword.
    #[inline(always)]
    pub fn is_recent_name(&mut self, start: usize, end: usize) -> bool {
        self.symbol = self.interner.recent(self.program.text, start, end - start);
        self.symbol.is_some()
    }

    /// The tokens of brace syntax after the current one.
    pub fn ahead(&self) -> impl Iterator<Item = Token> + use<'a> {
        let mut lexer = self.lexer.clone();
        std::iter::repeat_with(move || next(&mut lexer))
    }

    /// Moves past the current token if it is `token`.
    #[inline]
    pub fn eat(&mut self, token: Token) -> bool {
        let found = self.token == token;
        if found {
            self.advance();
        }
        found
    }

    /// Moves past `token`, which messages call `wanted`.
    #[inline]
    pub fn expect(&mut self, token: Token, wanted: &str) -> Parse<Offset> {
        if self.token == token { Ok(self.advance()) } else { Err(self.expected(wanted)) }
    }

    /// Moves past `token`, which closes what was opened at `opener`.
    #[inline]
    pub fn close(&mut self, token: Token, wanted: &str, opener: Offset) -> Parse<Offset> {
        if self.token == token { Ok(self.advance()) } else { Err(self.unclosed(wanted, opener)) }
    }

    /// The text in `span`.
    #[inline]
    pub fn text(&self, span: Span) -> &'a str {
        &self.program.text[span.range()]
    }

    /// Whether a line ends between the previous token and the current one.
    pub fn starts_line(&self) -> bool {
        self.text(Span { start: self.previous.end, end: self.span.start }).contains(['\n', '\r'])
    }

    #[inline(always)]
    pub fn name(&mut self) -> Parse<Name> {
        if self.token != Token::Word {
            return Err(self.expected_name());
        }
        let symbol = match self.symbol {
            Some(symbol) => symbol,
            None => self.look_up_name()?,
        };
        Ok(Name { symbol, at: self.advance() })
    }

    #[inline(never)]
    fn look_up_name(&mut self) -> Parse<Symbol> {
        if let Some(symbol) = self.interner.get(self.program.text, self.span) {
            return Ok(symbol);
        }
        let spelling = self.text(self.span);
        if spelling.len() > NAME_BYTES {
            return Err(self.report(name_too_long(self.span)));
        }
        let fits = |&(at, character): &(usize, char)| match at {
            0 => character == '_' || unicode_ident::is_xid_start(character),
            _ => unicode_ident::is_xid_continue(character),
        };
        match spelling.char_indices().find(|it| !fits(it)) {
            Some((at, _)) => Err(self.report(self.stray(self.span.start + at as Offset))),
            None => Ok(self.interner.add(spelling)),
        }
    }

    /// Parses something one level further in.
    #[inline]
    pub fn nested<T>(
        &mut self,
        level: Level,
        parse: impl FnOnce(&mut Self) -> Parse<T>,
    ) -> Parse<T> {
        self.descend(level)?;
        let parsed = deeper(|| parse(self));
        self.ascend(level);
        parsed
    }

    #[inline]
    pub fn descend(&mut self, level: Level) -> Parse<()> {
        if self.depth[level as usize] == NESTING {
            return Err(self.too_deep());
        }
        self.depth[level as usize] += 1;
        Ok(())
    }

    #[inline]
    pub fn ascend(&mut self, level: Level) {
        self.depth[level as usize] -= 1;
    }

    /// Parses what follows a prefix. A parenthesis right after it does not count as a second level.
    pub fn prefixed(&mut self, parse: Rule<'a, 'n>) -> Parse<Expr<'a>> {
        if self.token == Token::OpenParen {
            deeper(|| parse(self))
        } else {
            self.nested(Level::Expression, parse)
        }
    }

    /// Parses the operand of the prefix operator at `at`.
    pub fn unary(&mut self, operator: Unary, at: Offset, operand: Rule<'a, 'n>) -> Parse<Expr<'a>> {
        let operand = self.prefixed(operand)?;
        Ok(Expr::Unary(operator, at, self.arena.alloc(operand)))
    }

    /// Parses `( inside )`, from the parenthesis.
    #[inline]
    pub fn parenthesised<T>(&mut self, inside: impl FnOnce(&mut Self) -> Parse<T>) -> Parse<T> {
        let opener = self.advance();
        let inside = self.nested(Level::Expression, inside)?;
        self.close(Token::CloseParen, "`)`", opener)?;
        Ok(inside)
    }

    /// Parses `if c then a else b`, from the `if`. A chain of them is not nesting.
    pub fn if_expression(&mut self, part: Rule<'a, 'n>) -> Parse<Expr<'a>> {
        let at = self.advance();
        let condition = self.nested(Level::Expression, part)?;
        self.expect(Token::Then, "`then`")?;
        let yes = self.nested(Level::Expression, part)?;
        self.expect(Token::Else, "`else`")?;
        let no = deeper(|| part(self))?;
        Ok(Expr::Choice(at, self.arena.alloc([condition, yes, no])))
    }

    #[inline]
    pub fn binary(
        &self,
        operator: Binary,
        at: Offset,
        left: Expr<'a>,
        right: Expr<'a>,
    ) -> Expr<'a> {
        Expr::Binary(operator, at, self.arena.alloc([left, right]))
    }

    /// A `while` or `do` loop.
    pub fn simple_loop(
        &self,
        tests_first: bool,
        test: (Expr<'a>, Offset),
        body: Stmt<'a>,
    ) -> StmtKind<'a> {
        let (condition, condition_at) = test;
        let it = Loop { start: None, tests_first, condition, condition_at, step: None, body };
        StmtKind::Loop(self.arena.alloc(it))
    }

    /// Moves the statements from `pending[first]` on into the arena.
    pub fn take_statements(&mut self, first: usize) -> &'a [Stmt<'a>] {
        let statements = self.arena.alloc_slice_copy(&self.pending[first..]);
        self.pending.truncate(first);
        statements
    }
}

/// The next token as the lexer sees it.
#[inline]
pub(super) fn next(lexer: &mut Lexer<Token>) -> Token {
    lexer.next().map_or(Token::End, |token| token.unwrap_or(Token::Stray))
}
