//! Expressions, by precedence climbing. Unlike the brace syntax, `not` binds more loosely than `=`.

use impc_base::source::Offset;
use impc_core::{Arithmetic, Comparison};

use crate::parse::parser::{Parse, Parser};
use crate::parse::syntax::{Binary, Expr, Unary};
use crate::parse::token::Token;

const COMPARISON: u8 = 3;
const SUM: u8 = 4;

/// The operator that `token` is, and how tightly it binds.
fn infix(token: Token) -> Option<(Binary, u8)> {
    Some(match token {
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
        Token::Star => (Binary::Arithmetic(Arithmetic::Multiply), 5),
        Token::Slash => (Binary::Arithmetic(Arithmetic::Divide), 5),
        Token::Percent => (Binary::Arithmetic(Arithmetic::Remainder), 5),
        _ => return None,
    })
}

pub(super) fn expression<'a>(parser: &mut Parser<'a, '_>) -> Parse<Expr<'a>> {
    climb(parser, 0)
}

/// An expression whose operators bind at least as tightly as `loosest`.
fn climb<'a>(parser: &mut Parser<'a, '_>, loosest: u8) -> Parse<Expr<'a>> {
    let mut left = operand(parser)?;
    while let Some((operator, power)) = infix(parser.token)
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
            if parser.eat(Token::OpenParen) {
                parser.expect(Token::CloseParen, "`)`")?;
            }
            Ok(Expr::Read(at))
        }
        _ => parser.literal(),
    }
}
