//! The textbook syntax's view of the tokens, and what they say about a whole file.

use impc_base::Syntax;
use impc_base::diagnostic::Diagnostic;
use impc_base::source::{Offset, Span};
use logos::{Lexer, Logos};
use memchr::memmem;

use crate::parse::parser;
use crate::parse::token::Token;

/// The next token, with this syntax's keywords and comments.
#[inline(never)]
pub(in crate::parse) fn next(lexer: &mut Lexer<Token>) -> Token {
    loop {
        return match parser::next(lexer) {
            Token::Hash | Token::Percent | Token::PercentAssign if starts_line(lexer) => {
                let rest = lexer.remainder();
                lexer.bump(rest.find(['\n', '\r']).unwrap_or(rest.len()));
                continue;
            }
            Token::Assign => Token::Equal,
            Token::Diamond | Token::Hash => Token::NotEqual,
            Token::Tilde => Token::Not,
            _ if lexer.slice().starts_with(|it: char| it.is_ascii_alphabetic()) => {
                keyword(lexer.slice())
            }
            token => token,
        };
    }
}

fn starts_line(lexer: &Lexer<Token>) -> bool {
    let before = lexer.source()[..lexer.span().start].chars().rev();
    let mut before = before.take_while(|it| !matches!(it, '\n' | '\r'));
    before.all(char::is_whitespace)
}

fn keyword(word: &str) -> Token {
    let mut folded = [0; "endwhile".len()];
    let Some(folded) = folded.get_mut(..word.len()) else { return Token::Word };
    folded.copy_from_slice(word.as_bytes());
    folded.make_ascii_lowercase();
    match &*folded {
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
        b"div" => Token::Slash,
        b"mod" => Token::Percent,
        _ => Token::Word,
    }
}

fn all(text: &str) -> impl Iterator<Item = (Token, Span)> {
    let mut lexer = Token::lexer(text);
    let spanned =
        move || (next(&mut lexer), Span::at(lexer.span().start as Offset, lexer.span().len()));
    std::iter::repeat_with(spanned).take_while(|&(token, _)| token != Token::End)
}

/// A text is in textbook syntax if it has `:=` outside comments and strings.
pub(in crate::parse) fn guess(text: &str) -> Syntax {
    let may_be =
        [":=", "≔"].iter().any(|it| memmem::find(text.as_bytes(), it.as_bytes()).is_some());
    let is = may_be && all(text).any(|(token, _)| token == Token::Becomes);
    if is { Syntax::Textbook } else { Syntax::Brace }
}

/// Whether a text starts with the `<{` of Software Foundations.
pub(in crate::parse) fn is_in_coq_brackets(text: &str) -> bool {
    all(text).next().is_some_and(|(_, first)| text[first.start as usize..].starts_with("<{"))
}

/// Which constructs a file ends with a closing word.
#[derive(Clone, Copy)]
pub(super) struct Closed {
    pub ifs: bool,
    pub loops: bool,
}

impl Closed {
    /// Counts the closing words. A keyword that is assigned to would spoil the count, so that is
    /// an error here.
    pub fn in_text(text: &str) -> Result<Self, Diagnostic> {
        let (mut ifs, mut loops, mut spare_ends) = (false, false, 0_isize);
        let mut last_keyword: Option<Span> = None;
        for (token, span) in all(text) {
            match (token, last_keyword) {
                (Token::EndIf, _) => ifs = true,
                (Token::EndWhile, _) => loops = true,
                (Token::EndAny, _) => spare_ends += 1,
                (Token::Begin | Token::Var, _) => spare_ends -= 1,
                (Token::Becomes, Some(keyword)) => {
                    let message = format!("expected a name, found `{}`", &text[keyword.range()]);
                    let help = "this is a reserved word, in any letter case: choose another name";
                    return Err(Diagnostic::error(keyword, message).help(help));
                }
                _ => {}
            }
            let is_word = text.as_bytes()[span.start as usize].is_ascii_alphabetic();
            last_keyword = (is_word && token != Token::Word).then_some(span);
        }
        Ok(Closed { ifs: ifs || spare_ends > 0, loops: loops || spare_ends > 0 })
    }
}
