//! Operators, by precedence climbing.
//!
//! The commonest rules write an expression where it will stay, because handing nodes back through
//! their calls takes a large part of the time of parsing.

use impc_base::recursion::deeper;
use impc_base::source::{Offset, Span};

use super::parser::{Nested, Parse, Parser};
use super::token::Token;
use crate::operator::Operator;
use crate::syntax::{Conversion, Expr, ExprKind, TypeName, Unary};
use crate::wording::unsupported;

/// These bind less tightly than any [`Operator`], and a prefix binds more tightly.
const ASSIGNMENT: u8 = 1;
const CHOICE: u8 = 2;
const PREFIX: u8 = u8::MAX;

/// Holds the place of an expression until it is parsed.
const UNPARSED: Expr = Expr { span: Span { start: 0, end: 0 }, kind: ExprKind::Null };

impl<'a> Parser<'a> {
    #[inline]
    pub fn expression(&mut self) -> Parse<Expr<'a>> {
        self.tighter_than(ASSIGNMENT)
    }

    /// An expression inside brackets of some kind.
    pub fn inner_expression(&mut self) -> Parse<Expr<'a>> {
        self.nested(Nested::Expression, Self::expression)
    }

    #[inline]
    fn tighter_than(&mut self, loosest: u8) -> Parse<Expr<'a>> {
        let mut expr = UNPARSED;
        self.climb(loosest, &mut expr).map(|()| expr)
    }

    /// An expression whose operators bind at least as tightly as `loosest`.
    fn climb(&mut self, loosest: u8, left: &mut Expr<'a>) -> Parse<()> {
        let start = self.span.start;
        match self.token {
            Token::Word => {
                *left = Expr { span: self.span, kind: ExprKind::Name(self.symbol) };
                self.advance();
            }
            Token::OpenParen => self.parenthesised_or_cast(left)?,
            _ => *left = self.other_operand()?,
        }
        if let Token::Dot | Token::OpenParen | Token::OpenBracket | Token::Step(_) = self.token {
            self.postfixes(left)?;
        }
        loop {
            if let Token::Binary(operator) = self.token {
                if operator.power() < loosest {
                    return Ok(());
                }
                let (at, operands) = (self.advance(), self.arena.alloc([*left, UNPARSED]));
                self.climb(operator.power() + 1, &mut operands[1])?;
                *left = self.node(start, ExprKind::Binary(operator, at, operands));
            } else if self.token == Token::CloseParen || !self.other_infix(loosest, left)? {
                return Ok(());
            }
        }
    }

    /// Says whether an infix that is no [`Operator`] has taken `left` in.
    #[inline(never)]
    fn other_infix(&mut self, loosest: u8, left: &mut Expr<'a>) -> Parse<bool> {
        let kind = match self.token {
            Token::Assign if loosest <= ASSIGNMENT => self.assignment(None, left)?,
            Token::Update(by) if loosest <= ASSIGNMENT => self.assignment(Some(by), left)?,
            Token::Question if loosest <= CHOICE => self.branches(left)?,
            Token::InstanceOf if loosest <= Operator::Less.power() => self.class_test(left)?,
            _ => return Ok(false),
        };
        *left = self.node(left.span.start, kind);
        Ok(true)
    }

    #[inline(always)]
    fn assignment(&mut self, by: Option<Operator>, target: &Expr<'a>) -> Parse<ExprKind<'a>> {
        self.require_place(target)?;
        let (at, operands) = (self.advance(), self.arena.alloc([*target, UNPARSED]));
        deeper(|| self.climb(ASSIGNMENT, &mut operands[1]))?;
        Ok(ExprKind::Assign(by, at, operands))
    }

    #[inline]
    pub fn require_place(&mut self, target: &Expr<'a>) -> Parse<()> {
        match target.bare().kind {
            ExprKind::Name(_) | ExprKind::Select(_) | ExprKind::Index(..) => Ok(()),
            _ => Err(self.not_a_place(target)),
        }
    }

    /// `? yes : no`. A chain of them is not nesting.
    #[inline(never)]
    fn branches(&mut self, condition: &Expr<'a>) -> Parse<ExprKind<'a>> {
        self.advance();
        let yes = self.inner_expression()?;
        self.expect(Token::Colon, "`:`")?;
        let no = deeper(|| self.tighter_than(CHOICE))?;
        Ok(ExprKind::Choice(self.alloc([*condition, yes, no])))
    }

    #[inline(never)]
    fn class_test(&mut self, value: &Expr<'a>) -> Parse<ExprKind<'a>> {
        self.advance();
        let ty = (self.token != Token::Final).then(|| self.type_name()).transpose()?;
        match ty.filter(|_| self.token != Token::Word || self.starts_line()) {
            Some(ty) => Ok(ExprKind::InstanceOf(self.alloc(Conversion { ty, value: *value }))),
            None => Err(self.report(unsupported(self.span, "`instanceof` patterns"))),
        }
    }

    #[inline]
    fn parenthesised_or_cast(&mut self, inside: &mut Expr<'a>) -> Parse<()> {
        let opener = self.advance();
        if self.token.is_primitive_type() {
            let ty = self.type_name()?;
            self.close(Token::CloseParen, opener)?;
            return self.cast(opener, ty).map(|cast| *inside = cast);
        }
        self.nested(Nested::Expression, |this| this.climb(ASSIGNMENT, inside))?;
        self.close(Token::CloseParen, opener)?;
        match inside.kind {
            ExprKind::Binary(..) | ExprKind::Choice(_) => inside.span = self.since(opener),
            _ => *inside = self.after_parentheses(opener, inside)?,
        }
        Ok(())
    }

    /// `(a) b` is a cast, and `(a) - b` is not.
    #[inline(never)]
    fn after_parentheses(&mut self, opener: Offset, inside: &Expr<'a>) -> Parse<Expr<'a>> {
        use Token::*;
        let is_cast = matches!(inside.kind, ExprKind::ArrayType(_))
            || matches!(self.token, Word | Number | String | True | False | Null | This | Super)
            || matches!(self.token, New | OpenParen | Not | Tilde);
        match is_cast.then(|| self.as_type(inside)).flatten() {
            Some(ty) => self.cast(opener, ty),
            None => Ok(self.node(opener, ExprKind::Parenthesised(self.alloc(*inside)))),
        }
    }

    fn cast(&mut self, opener: Offset, ty: TypeName<'a>) -> Parse<Expr<'a>> {
        let value = self.after_prefix()?;
        Ok(self.node(opener, ExprKind::Cast(self.alloc(Conversion { ty, value }))))
    }

    /// The operand of a prefix. A parenthesis right after it does not count as a second level.
    fn after_prefix(&mut self) -> Parse<Expr<'a>> {
        let operand = |this: &mut Self| this.tighter_than(PREFIX);
        match self.token {
            Token::OpenParen => deeper(|| operand(self)),
            _ => self.nested(Nested::Expression, operand),
        }
    }

    #[inline(never)]
    fn other_operand(&mut self) -> Parse<Expr<'a>> {
        let start = self.span.start;
        let kind = match self.token {
            Token::Number => self.number(false),
            Token::Binary(Operator::Plus) => self.unary(Unary::Plus)?,
            Token::Binary(Operator::Minus) => self.unary(Unary::Negate)?,
            Token::Tilde => self.unary(Unary::Complement)?,
            Token::Not => self.unary(Unary::Not)?,
            Token::Step(by) => {
                let (at, target) = (self.advance(), self.after_prefix()?);
                self.require_place(&target)?;
                ExprKind::Step { by, is_postfix: false, at, target: self.alloc(target) }
            }
            _ => self.primary()?,
        };
        Ok(self.node(start, kind))
    }

    fn unary(&mut self, operator: Unary) -> Parse<ExprKind<'a>> {
        self.advance();
        let operand = if operator == Unary::Negate && self.token == Token::Number {
            Expr { span: self.span, kind: self.number(true) }
        } else {
            self.after_prefix()?
        };
        Ok(ExprKind::Unary(operator, self.alloc(operand)))
    }
}
