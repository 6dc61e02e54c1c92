//! Expressions, by precedence climbing.

use impc_base::recursion::deeper;
use impc_base::source::Offset;
use impc_core::{Arithmetic, Comparison, Shift};
use smallvec::SmallVec;

use crate::parse::parser::{Level, Parse, Parser};
use crate::parse::syntax::{Binary, Call, Expr, Unary};
use crate::parse::token::Token;

const ASSIGNMENT: u8 = 1;
const CHOICE: u8 = 2;

/// Holds the place of an expression until it is parsed.
const UNPARSED: Expr = Expr::Bool(false, 0);

/// What a token does between two operands.
#[derive(Clone, Copy)]
enum Infix {
    Binary(Binary),
    Assign(Option<Binary>),
    Choice,
}

/// The operator that `token` is, and how tightly it binds.
#[inline]
fn infix(token: Token) -> Option<(Infix, u8)> {
    use Arithmetic as A;
    use Binary as B;
    use Comparison as C;
    let binary = |operator, power| Some((Infix::Binary(operator), power));
    let assign = |operator| Some((Infix::Assign(Some(operator)), ASSIGNMENT));
    match token {
        Token::Assign => Some((Infix::Assign(None), ASSIGNMENT)),
        Token::PlusAssign => assign(B::Arithmetic(A::Add)),
        Token::MinusAssign => assign(B::Arithmetic(A::Subtract)),
        Token::StarAssign => assign(B::Arithmetic(A::Multiply)),
        Token::SlashAssign => assign(B::Arithmetic(A::Divide)),
        Token::PercentAssign => assign(B::Arithmetic(A::Remainder)),
        Token::AmpersandAssign => assign(B::Arithmetic(A::And)),
        Token::BarAssign => assign(B::Arithmetic(A::Or)),
        Token::CaretAssign => assign(B::Arithmetic(A::Xor)),
        Token::ShiftLeftAssign => assign(B::Shift(Shift::Left)),
        Token::ShiftRightAssign => assign(B::Shift(Shift::Right)),
        Token::ShiftUnsignedAssign => assign(B::Shift(Shift::UnsignedRight)),
        Token::Question => Some((Infix::Choice, CHOICE)),
        Token::Or => binary(B::Or, 3),
        Token::And => binary(B::And, 4),
        Token::Bar => binary(B::Arithmetic(A::Or), 5),
        Token::Caret => binary(B::Arithmetic(A::Xor), 6),
        Token::Ampersand => binary(B::Arithmetic(A::And), 7),
        Token::Equal => binary(B::Compare(C::Equal), 8),
        Token::NotEqual => binary(B::Compare(C::NotEqual), 8),
        Token::Less => binary(B::Compare(C::Less), 9),
        Token::LessOrEqual => binary(B::Compare(C::LessOrEqual), 9),
        Token::Greater => binary(B::Compare(C::Greater), 9),
        Token::GreaterOrEqual => binary(B::Compare(C::GreaterOrEqual), 9),
        Token::ShiftLeft => binary(B::Shift(Shift::Left), 10),
        Token::ShiftRight => binary(B::Shift(Shift::Right), 10),
        Token::ShiftUnsigned => binary(B::Shift(Shift::UnsignedRight), 10),
        Token::Plus => binary(B::Arithmetic(A::Add), 11),
        Token::Minus => binary(B::Arithmetic(A::Subtract), 11),
        Token::Star => binary(B::Arithmetic(A::Multiply), 12),
        Token::Slash => binary(B::Arithmetic(A::Divide), 12),
        Token::Percent => binary(B::Arithmetic(A::Remainder), 12),
        _ => None,
    }
}

/// What `++` or `--` does.
fn step(token: Token) -> Binary {
    Binary::Arithmetic(if token == Token::PlusPlus {
        Arithmetic::Add
    } else {
        Arithmetic::Subtract
    })
}

impl<'a> Parser<'a, '_> {
    #[inline]
    pub(super) fn expression(&mut self) -> Parse<Expr<'a>> {
        self.level(ASSIGNMENT)
    }

    /// An expression whose operators bind at least as tightly as `loosest`.
    #[inline]
    fn level(&mut self, loosest: u8) -> Parse<Expr<'a>> {
        let mut expr = UNPARSED;
        self.climb(loosest, &mut expr)?;
        Ok(expr)
    }

    /// Like [`Parser::level`], but writes the expression where it will stay. Handing nodes back
    /// through the calls of the commonest path takes a large part of the time of parsing.
    fn climb(&mut self, loosest: u8, left: &mut Expr<'a>) -> Parse<()> {
        let first = self.token;
        match first {
            Token::Word => *left = Expr::Name(self.name()?),
            Token::OpenParen => self.parenthesised(|this| this.climb(ASSIGNMENT, left))?,
            _ => *left = self.other_operand()?,
        }
        if let Token::OpenParen | Token::OpenBracket | Token::PlusPlus | Token::MinusMinus =
            self.token
        {
            *left = self.postfixes(*left)?;
        }
        while let Some((operator, power)) = infix(self.token)
            && power >= loosest
        {
            let at = self.advance();
            match operator {
                Infix::Binary(operator) => {
                    let operands = self.arena.alloc([*left, UNPARSED]);
                    self.climb(power + 1, &mut operands[1])?;
                    *left = Expr::Binary(operator, at, operands);
                    if first == Token::Not {
                        self.widen_not(left);
                    }
                }
                Infix::Assign(operator) => {
                    let operands = self.arena.alloc([*left, UNPARSED]);
                    deeper(|| self.climb(ASSIGNMENT, &mut operands[1]))?;
                    *left = Expr::Assign(operator, at, operands);
                }
                Infix::Choice => *left = self.branches(*left, at)?,
            }
        }
        Ok(())
    }

    /// The K framework reads `!a < b` as `!(a < b)`. So do we, where Java's reading has no type or
    /// the same value. `comparison` starts with `!`.
    #[cold]
    fn widen_not(&self, comparison: &mut Expr<'a>) {
        let Expr::Binary(Binary::Compare(operator), ..) = *comparison else { return };
        let is_equality = matches!(operator, Comparison::Equal | Comparison::NotEqual);
        let (mut spine, mut leftmost) = (Vec::new(), *comparison);
        while let Expr::Binary(operator, at, &[left, right]) = leftmost {
            // `!b + s == t` may join strings.
            let may_join = operator == Binary::Arithmetic(Arithmetic::Add) && is_equality;
            if may_join || (matches!(operator, Binary::Compare(_)) && !spine.is_empty()) {
                return;
            }
            spine.push((operator, at, right));
            leftmost = left;
        }
        if let Expr::Unary(Unary::Not, not, &operand) = leftmost {
            let rebuild = |left, (operator, at, right)| self.binary(operator, at, left, right);
            let inside = spine.into_iter().rev().fold(operand, rebuild);
            *comparison = Expr::Unary(Unary::Not, not, self.arena.alloc(inside));
        }
    }

    /// Parses what follows `condition ?`.
    #[inline(never)]
    fn branches(&mut self, condition: Expr<'a>, at: Offset) -> Parse<Expr<'a>> {
        let yes = self.nested(Level::Expression, Self::expression)?;
        self.expect(Token::Colon, "`:`")?;
        let no = deeper(|| self.level(CHOICE))?;
        Ok(Expr::Choice(at, self.arena.alloc([condition, yes, no])))
    }

    /// An expression with no infix operator outside brackets.
    fn operand(&mut self) -> Parse<Expr<'a>> {
        self.level(u8::MAX)
    }

    #[inline(never)]
    fn other_operand(&mut self) -> Parse<Expr<'a>> {
        let prefix = |this: &mut Self, operator| {
            let at = this.advance();
            this.unary(operator, at, Self::operand)
        };
        match self.token {
            Token::Minus => self.negation(Self::operand),
            Token::Not => prefix(self, Unary::Not),
            Token::Tilde => prefix(self, Unary::Complement),
            Token::PlusPlus | Token::MinusMinus => {
                let (by, at) = (step(self.token), self.advance());
                let target = self.prefixed(Self::operand)?;
                Ok(Expr::Step { by, postfix: false, at, target: self.arena.alloc(target) })
            }
            Token::SizeOf => self.applied(Unary::SizeOf),
            Token::Int => self.applied(Unary::ToInt),
            Token::Long => self.applied(Unary::ToLong),
            Token::If => self.if_expression(Self::expression),
            Token::Read => {
                let at = self.advance();
                let opener = self.expect(Token::OpenParen, "`(`")?;
                self.close(Token::CloseParen, "`)`", opener)?;
                Ok(Expr::Read(at))
            }
            Token::OpenBracket => {
                let at = self.advance();
                if self.token == Token::CloseBracket {
                    let help = "an array literal has at least one element; `int[] a;` is empty";
                    return Err(self.report(self.mismatch("an element").help(help)));
                }
                let elements = self.expressions(at, Token::CloseBracket)?;
                Ok(Expr::Array(at, self.arena.alloc(elements)))
            }
            Token::OpenBrace if self.text(self.previous) == "=" => {
                let help = "an array is written in square brackets: `[1, 2, 3]`";
                Err(self.report(self.mismatch("an expression").help(help)))
            }
            _ => self.literal(),
        }
    }

    /// Parses `word(operand)`.
    fn applied(&mut self, operator: Unary) -> Parse<Expr<'a>> {
        let at = self.advance();
        if self.token != Token::OpenParen {
            let help = format!("in an expression, this is written `{operator}(x)`");
            return Err(self.report(self.mismatch("`(`").help(help)));
        }
        let operand = self.parenthesised(Self::expression)?;
        Ok(Expr::Unary(operator, at, self.arena.alloc(operand)))
    }

    #[inline(never)]
    fn postfixes(&mut self, mut operand: Expr<'a>) -> Parse<Expr<'a>> {
        loop {
            operand = match self.token {
                Token::OpenParen => {
                    let at = self.advance();
                    let arguments = self.expressions(at, Token::CloseParen)?;
                    Expr::Call(at, self.arena.alloc(Call { callee: operand, arguments }))
                }
                Token::OpenBracket => self.indexes(operand)?,
                Token::PlusPlus | Token::MinusMinus => {
                    let (by, at) = (step(self.token), self.advance());
                    Expr::Step { by, postfix: true, at, target: self.arena.alloc(operand) }
                }
                _ => return Ok(operand),
            };
        }
    }

    /// Parses `[i]` or `[i, j]`.
    fn indexes(&mut self, mut array: Expr<'a>) -> Parse<Expr<'a>> {
        let opener = self.span.start;
        loop {
            let at = self.advance();
            let index = self.nested(Level::Expression, Self::expression)?;
            array = Expr::Index(at, self.arena.alloc([array, index]));
            if self.token != Token::Comma {
                self.close(Token::CloseBracket, "`]`", opener)?;
                return Ok(array);
            }
        }
    }

    fn expressions(&mut self, opener: Offset, closer: Token) -> Parse<&'a [Expr<'a>]> {
        self.nested(Level::Expression, |this| {
            let list = this.list(opener, closer, Self::expression)?;
            Ok(&*this.arena.alloc_slice_copy(&list))
        })
    }

    /// Parses items between commas, and then `closer`.
    pub(super) fn list<T>(
        &mut self,
        opener: Offset,
        closer: Token,
        mut item: impl FnMut(&mut Self) -> Parse<T>,
    ) -> Parse<SmallVec<[T; 4]>> {
        let mut items = SmallVec::new();
        if self.token != closer {
            items.push(item(self)?);
            while self.eat(Token::Comma) {
                items.push(item(self)?);
            }
        }
        let wanted = if closer == Token::CloseParen { "`,` or `)`" } else { "`,` or `]`" };
        self.close(closer, wanted, opener)?;
        Ok(items)
    }
}
