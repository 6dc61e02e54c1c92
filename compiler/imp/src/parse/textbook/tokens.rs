//! The textbook syntax's view of the tokens: its reserved words and its comments.

use std::ops::Range;

use impc_base::source::{Offset, Span};
use logos::{Lexer, Logos};

use crate::parse::parser::{self, Parser};
use crate::parse::token::Token;

/// A token, with its text.
#[derive(Clone, Copy)]
pub(super) struct Lexeme<'a> {
    pub token: Token,
    pub text: &'a str,
    pub span: Span,
}

/// The next token, with this syntax's keywords and comments.
#[inline(never)]
pub(in crate::parse) fn next(lexer: &mut Lexer<Token>) -> Token {
    let previous = lexer.span();
    loop {
        return match parser::next(lexer) {
            token if may_start_comment(token) && starts_comment(lexer, previous.clone()) => {
                skip_line(lexer);
                continue;
            }
            Token::Assign => Token::Equal,
            Token::Diamond | Token::Hash => Token::NotEqual,
            Token::Tilde => Token::Not,
            Token::Wedge => Token::And,
            Token::Vee => Token::Or,
            Token::Implies => Token::Arrow,
            _ if lexer.slice().starts_with(|it: char| it.is_ascii_alphabetic()) => {
                reserved(lexer.slice())
            }
            token => token,
        };
    }
}

fn may_start_comment(token: Token) -> bool {
    matches!(token, Token::Hash | Token::Percent | Token::PercentAssign)
}

/// Whether the `#` or `%` that `lexer` has just read is no operator, by the token at `previous`.
fn starts_comment(lexer: &mut Lexer<Token>, previous: Range<usize>) -> bool {
    use Token::*;
    let before = lexer.source()[..lexer.span().start].chars().rev();
    if before.take_while(|it| !matches!(it, '\n' | '\r')).all(char::is_whitespace) {
        return true;
    }
    let is_line_number = lexer.slice() == "%" && is_number_alone(lexer.remainder());
    let previous = &lexer.source()[previous];
    lexer.extras.numbered |= is_line_number && previous == ";";
    (is_line_number && lexer.extras.numbered)
        || matches!(previous, ";" | "(" | "[" | "{" | "}")
        || matches!(reserved(previous), Do | Then | Else | Begin | In | Skip)
        || matches!(reserved(previous), EndAny | EndIf | EndWhile)
}

/// Whether the first line of `text` is a number.
fn is_number_alone(text: &str) -> bool {
    let number = text.trim_start_matches([' ', '\t']);
    let after = number.trim_start_matches(|it: char| it.is_ascii_digit());
    let line_end = after.trim_start_matches([' ', '\t']);
    after.len() < number.len() && (line_end.is_empty() || line_end.starts_with(['\n', '\r']))
}

pub(super) fn skip_line(lexer: &mut Lexer<Token>) {
    let rest = lexer.remainder();
    lexer.bump(rest.find(['\n', '\r']).unwrap_or(rest.len()));
}

/// `word` in lower case, if it is short enough to be a keyword.
pub(super) fn folded<'b>(word: &str, buffer: &'b mut [u8; 9]) -> &'b [u8] {
    let Some(folded) = buffer.get_mut(..word.len()) else { return &[] };
    folded.copy_from_slice(word.as_bytes());
    folded.make_ascii_lowercase();
    folded
}

/// The token of a word that is never a name, or else [`Token::Word`].
pub(super) fn reserved(word: &str) -> Token {
    match folded(word, &mut Default::default()) {
        b"skip" => Token::Skip,
        b"print" => Token::Print,
        b"read" => Token::Read,
        b"assert" => Token::Assert,
        b"if" => Token::If,
        b"then" => Token::Then,
        b"else" => Token::Else,
        b"while" => Token::While,
        b"do" => Token::Do,
        b"var" | b"let" => Token::Var,
        b"in" => Token::In,
        b"begin" => Token::Begin,
        b"end" => Token::EndAny,
        b"fi" | b"endif" => Token::EndIf,
        b"od" | b"done" | b"endwhile" => Token::EndWhile,
        b"true" => Token::True,
        b"false" => Token::False,
        b"or" => Token::Or,
        b"and" => Token::And,
        b"not" => Token::Not,
        _ => Token::Word,
    }
}

/// Tokens without end: after the last, it gives [`Token::End`] for ever.
#[derive(Clone)]
pub(super) struct Lookahead<'a> {
    pub now: Lexeme<'a>,
    pub lexer: Lexer<'a, Token>,
}

impl<'a> Lookahead<'a> {
    /// At the first token of `text`.
    pub fn of(text: &'a str) -> Self {
        let mut lexer = Token::lexer(text);
        Lookahead { now: lex(&mut lexer), lexer }
    }

    /// At the parser's current token.
    pub fn at(parser: &Parser<'a, '_>) -> Self {
        let (token, span) = (parser.token, parser.span);
        Lookahead {
            now: Lexeme { token, text: parser.text(span), span },
            lexer: parser.lexer.clone(),
        }
    }

    /// Gives the current token, and moves past it.
    pub fn take(&mut self) -> Lexeme<'a> {
        std::mem::replace(&mut self.now, lex(&mut self.lexer))
    }

    /// The same, one token on.
    pub fn moved_on(mut self) -> Self {
        self.take();
        self
    }

    /// The tokens from here to the end of the text.
    pub fn rest(mut self) -> impl Iterator<Item = Lexeme<'a>> {
        std::iter::repeat_with(move || self.take()).take_while(|it| it.token != Token::End)
    }
}

fn lex<'a>(lexer: &mut Lexer<'a, Token>) -> Lexeme<'a> {
    let token = next(lexer);
    Lexeme {
        token,
        text: lexer.slice(),
        span: Span::at(lexer.span().start as Offset, lexer.span().len()),
    }
}

/// The token after the parser's current one.
pub(super) fn peek<'a>(parser: &Parser<'a, '_>) -> Lexeme<'a> {
    lex(&mut parser.lexer.clone())
}

/// Moves past a comment that the lexer took for an operator, because a name could stand before it.
pub(super) fn skip_comment(parser: &mut Parser) {
    if parser.text(parser.span).starts_with(['#', '%']) {
        let previous = parser.previous;
        skip_line(&mut parser.lexer);
        parser.advance();
        parser.previous = previous;
    }
}
