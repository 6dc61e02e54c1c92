//! How far a node reaches in the text, for diagnostics.

use impc_base::source::{Offset, Span};
use logos::Logos;

use super::Expr;
use crate::parse::token::Token;

impl<'a> Expr<'a> {
    /// Where its own token is: its operator, its bracket, or all of it.
    pub fn at(&self) -> Offset {
        match *self {
            Expr::Name(name) => name.at,
            Expr::Number { at, .. } | Expr::Step { at, .. } => at,
            Expr::Bool(_, at) | Expr::String(at, _) | Expr::Read(at) | Expr::Array(at, _) => at,
            Expr::Unary(_, at, _) | Expr::Binary(_, at, _) | Expr::Assign(_, at, _) => at,
            Expr::Choice(at, _) | Expr::Index(at, _) | Expr::Call(at, _) => at,
        }
    }

    /// The expressions directly inside it, in the order of the text.
    pub fn operands(&self) -> impl DoubleEndedIterator<Item = &'a Expr<'a>> + use<'a> {
        let (first, rest): (_, &[Expr]) = match *self {
            Expr::Unary(_, _, only) | Expr::Step { target: only, .. } => (Some(only), &[]),
            Expr::Binary(_, _, pair) | Expr::Assign(_, _, pair) | Expr::Index(_, pair) => {
                (None, pair)
            }
            Expr::Choice(_, parts) => (None, parts),
            Expr::Call(_, call) => (Some(&call.callee), call.arguments),
            Expr::Array(_, elements) => (None, elements),
            Expr::Name(_) | Expr::Number { .. } | Expr::Bool(..) => (None, &[]),
            Expr::String(..) | Expr::Read(_) => (None, &[]),
        };
        first.into_iter().chain(rest)
    }

    /// The whole expression in `text`, without the parentheses around it.
    pub fn span(&self, text: &str) -> Span {
        let leftmost = std::iter::successors(Some(self), |it| it.operands().next());
        let rightmost = std::iter::successors(Some(self), |it| it.operands().next_back());
        let last_token = |it: &Expr| match *it {
            Expr::Number { digits, .. } => digits.start,
            _ => it.at(),
        };
        let first = leftmost.map(Expr::at).fold(self.at(), Offset::min);
        balanced(text, first, rightmost.map(last_token).fold(first, Offset::max))
    }
}

/// The extent of the token that starts at `at`.
pub(crate) fn token_at(text: &str, at: Offset) -> Span {
    let mut lexer = Token::lexer(&text[at as usize..]);
    lexer.next();
    Span::at(at, lexer.span().end)
}

/// From the token at `first` to the one at `last`, and out to the partners of their brackets.
fn balanced(text: &str, first: Offset, last: Offset) -> Span {
    let mut span = Span::at(first, 0);
    let (mut open, mut previous) = (0, Token::End);
    for (token, range) in Token::lexer(&text[first as usize..]).spanned() {
        let token = token.unwrap_or(Token::Stray);
        let closes = matches!(token, Token::CloseParen | Token::CloseBracket);
        let belongs = (closes && open > 0) || (previous, token) == (Token::Read, Token::OpenParen);
        if first + range.start as Offset > last && !belongs {
            break;
        }
        if matches!(token, Token::OpenParen | Token::OpenBracket) {
            open += 1;
        } else if closes && open > 0 {
            open -= 1;
        } else if closes
            && let Some(before) = text[..span.start as usize].trim_end().strip_suffix('(')
        {
            span.start = before.len() as Offset;
        }
        (span.end, previous) = (first + range.end as Offset, token);
    }
    span
}
