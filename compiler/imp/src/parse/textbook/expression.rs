//! Expressions, by precedence climbing. Unlike the brace syntax, `not` binds more loosely than `=`.

use impc_base::recursion::deeper;
use impc_base::source::Offset;
use impc_core::{Arithmetic, Comparison};

use super::outside::arrays;
use super::tokens::{Lookahead, peek, skip_comment};
use super::words::{Word, assigns};
use crate::parse::parser::{Level, Parse, Parser};
use crate::parse::syntax::{Binary, Expr, Unary};
use crate::parse::token::Token;

const COMPARISON: u8 = 3;
const SUM: u8 = 4;
const PRODUCT: u8 = 5;

/// The operator that the current token is, and how tightly it binds.
fn infix(parser: &Parser) -> Option<(Binary, u8)> {
    Some(match parser.token {
        Token::Or => (Binary::Or, 1),
        Token::And => (Binary::And, 2),
        Token::Equal => (Binary::Compare(Comparison::Equal), COMPARISON),
        Token::NotEqual => (Binary::Compare(Comparison::NotEqual), COMPARISON),
        Token::Less => (Binary::Compare(Comparison::Less), COMPARISON),
        Token::LessOrEqual => (Binary::Compare(Comparison::LessOrEqual), COMPARISON),
        Token::Greater => (Binary::Compare(Comparison::Greater), COMPARISON),
        Token::GreaterOrEqual => (Binary::Compare(Comparison::GreaterOrEqual), COMPARISON),
        Token::Plus => (Binary::Arithmetic(Arithmetic::Add), SUM),
        Token::Minus | Token::MinusMinus => (Binary::Arithmetic(Arithmetic::Subtract), SUM),
        Token::Star => (Binary::Arithmetic(Arithmetic::Multiply), PRODUCT),
        Token::Slash => (Binary::Arithmetic(Arithmetic::Divide), PRODUCT),
        Token::Percent => (Binary::Arithmetic(Arithmetic::Remainder), PRODUCT),
        Token::Word => match Word::of(parser.text(parser.span))? {
            Word::Div if !starts_command(parser) => {
                (Binary::Arithmetic(Arithmetic::Divide), PRODUCT)
            }
            Word::Mod if !starts_command(parser) => {
                (Binary::Arithmetic(Arithmetic::Remainder), PRODUCT)
            }
            _ => return None,
        },
        _ => return None,
    })
}

/// Whether the current word is assigned to or called, and so cannot continue an expression.
fn starts_command(parser: &Parser) -> bool {
    let ahead = Lookahead::at(parser).moved_on();
    match ahead.now.token {
        Token::MinusMinus => false,
        Token::OpenParen => {
            let ends_argument = |token: &Token| {
                token.parenthesis() != 0 || matches!(token, Token::Comma | Token::Semicolon)
            };
            let end = ahead.moved_on().rest().map(|it| it.token).find(ends_argument);
            matches!(end, Some(Token::Comma | Token::Semicolon))
        }
        token => assigns(token),
    }
}

/// `a ==> b` binds most loosely, groups to the right, and is `not a or b`.
pub(super) fn expression<'a>(parser: &mut Parser<'a, '_>) -> Parse<Expr<'a>> {
    let left = climb(parser, 0)?;
    if parser.token != Token::Arrow {
        return Ok(left);
    }
    let (at, right) = (parser.advance(), deeper(|| expression(parser))?);
    let left = Expr::Unary(Unary::Not, at, parser.arena.alloc(left));
    Ok(parser.binary(Binary::Or, at, left, right))
}

/// An expression whose operators bind at least as tightly as `loosest`.
fn climb<'a>(parser: &mut Parser<'a, '_>, loosest: u8) -> Parse<Expr<'a>> {
    let mut left = operand(parser)?;
    while let Some((operator, power)) = infix(parser)
        && power >= loosest
    {
        let at =
            if parser.token == Token::MinusMinus { first_sign(parser) } else { parser.advance() };
        let right = climb(parser, power + 1)?;
        left = parser.binary(operator, at, left, right);
    }
    Ok(left)
}

/// There is no decrement, so `x--1` has two signs. Moves past the first, and says where it was.
fn first_sign(parser: &mut Parser) -> Offset {
    let at = parser.span.start;
    parser.token = Token::Minus;
    parser.span.start += (parser.span.end - at) / 2;
    at
}

fn operand<'a>(parser: &mut Parser<'a, '_>) -> Parse<Expr<'a>> {
    match parser.token {
        Token::Word => parser.name().map(Expr::Name),
        Token::OpenParen => parser.parenthesised(expression),
        Token::Minus => parser.negation(operand),
        Token::MinusMinus => {
            let at = first_sign(parser);
            parser.unary(Unary::Negate, at, operand)
        }
        Token::Not => {
            let at = parser.advance();
            parser.unary(Unary::Not, at, |it| climb(it, COMPARISON))
        }
        Token::If => parser.if_expression(expression),
        Token::Read => {
            let at = parser.advance();
            if parser.token == Token::OpenParen && peek(parser).token == Token::CloseParen {
                parser.advance();
                parser.advance();
            }
            Ok(Expr::Read(at))
        }
        Token::OpenBracket => labelled(parser),
        _ => parser.literal(),
    }
}

/// Parses `[b]^3`. Without its label, it would be an array.
fn labelled<'a>(parser: &mut Parser<'a, '_>) -> Parse<Expr<'a>> {
    let opener = parser.span;
    parser.advance();
    if parser.token != Token::CloseBracket {
        let inside = parser.nested(Level::Expression, expression)?;
        if parser.token != Token::Comma {
            parser.close(Token::CloseBracket, "`]`", opener.start)?;
            if skip_label(parser) {
                return Ok(inside);
            }
        }
    }
    Err(parser.report(arrays(opener)))
}

/// Moves past `^3`, `^l`, `3` or `³` and any comment after it, and says whether one was there.
pub(super) fn skip_label(parser: &mut Parser) -> bool {
    let is_raised = |parser: &Parser| {
        let text = parser.text(parser.span);
        !text.is_empty() && text.chars().all(|it| "⁰¹²³⁴⁵⁶⁷⁸⁹".contains(it))
    };
    let tokens = match parser.token {
        _ if parser.starts_line() => 0,
        Token::Number => 1,
        Token::Caret if matches!(peek(parser).token, Token::Number | Token::Word) => 2,
        _ => usize::from(is_raised(parser)),
    };
    (0..tokens).for_each(|_| _ = parser.advance());
    while tokens > 0 && is_raised(parser) {
        parser.advance();
    }
    if tokens > 0 {
        skip_comment(parser);
    }
    tokens > 0
}

/// Whether `text` is numbers and variables with arithmetic between them, and perhaps a `;`.
pub(crate) fn is_arithmetic(text: &str, is_variable: &dyn Fn(&str) -> bool) -> bool {
    let mut wants_operand = true;
    for lexeme in Lookahead::of(text).rest().take_while(|it| it.token != Token::Semicolon) {
        wants_operand = match (lexeme.token, wants_operand) {
            (Token::OpenParen | Token::Minus, true) | (Token::CloseParen, false) => wants_operand,
            (Token::Number, true) if lexeme.text.bytes().all(|it| it.is_ascii_digit()) => false,
            (Token::Word, true) if is_variable(lexeme.text) => false,
            (Token::Plus | Token::Minus | Token::Star | Token::Slash | Token::Percent, false) => {
                true
            }
            _ => return false,
        };
    }
    !wants_operand
}
