//! Operands, and what follows them: members, calls and indices.

use impc_base::Diagnostic;
use impc_base::source::Offset;

use super::parser::{Nested, Parse, Parser};
use super::token::Token;
use crate::operator::Operator;
use crate::syntax::{Base, Call, Delegate, Expr, ExprKind, New, Select, TypeName};
use crate::wording::unsupported;

impl<'a> Parser<'a> {
    /// An operand that starts with a reserved word or a quote.
    pub fn primary(&mut self) -> Parse<ExprKind<'a>> {
        let kind = match self.token {
            Token::String => return Ok(self.string()),
            Token::New => return self.creation(),
            Token::This | Token::Super => return self.receiver(),
            Token::True => ExprKind::Boolean(true),
            Token::False => ExprKind::Boolean(false),
            Token::Null => ExprKind::Null,
            _ => return Err(self.expected("an expression")),
        };
        self.advance();
        Ok(kind)
    }

    /// `this` or `super`, and their arguments if they have any.
    fn receiver(&mut self) -> Parse<ExprKind<'a>> {
        let (is_super, keyword) = (self.token == Token::Super, self.take());
        match self.token {
            Token::OpenParen => {
                let arguments = self.arguments()?;
                Ok(ExprKind::Delegate(self.alloc(Delegate { is_super, keyword, arguments })))
            }
            _ if !is_super => Ok(ExprKind::This),
            Token::Dot => Ok(ExprKind::Super),
            _ => Err(self.expected("`.` or `(` after `super`")),
        }
    }

    #[inline(never)]
    pub fn postfixes(&mut self, left: &mut Expr<'a>) -> Parse<()> {
        loop {
            let kind = match (self.token, left.kind) {
                (Token::Dot, _) => self.select(left)?,
                (Token::OpenParen, ExprKind::Name(_)) => {
                    let (name, arguments) = (left.span, self.arguments()?);
                    ExprKind::Call(self.alloc(Call { target: None, name, arguments }))
                }
                (Token::OpenParen, ExprKind::Select(Select { target, name })) => {
                    let (name, arguments) = (*name, self.arguments()?);
                    ExprKind::Call(self.alloc(Call { target: Some(target), name, arguments }))
                }
                (Token::OpenBracket, _) => self.index(left)?,
                (Token::Step(by), _) => {
                    self.require_place(left)?;
                    let at = self.advance();
                    ExprKind::Step { by, is_postfix: true, at, target: self.alloc(*left) }
                }
                _ => return Ok(()),
            };
            *left = self.node(left.span.start, kind);
        }
    }

    fn select(&mut self, target: &Expr<'a>) -> Parse<ExprKind<'a>> {
        self.advance();
        let outside = match self.token {
            Token::Class => "class literals",
            Token::This | Token::Super | Token::New => "the qualifiers of nested classes",
            Token::Binary(Operator::Less) => "generics",
            _ => {
                let name = self.name()?.span;
                return Ok(ExprKind::Select(self.alloc(Select { target: *target, name })));
            }
        };
        Err(self.report(unsupported(self.span, outside)))
    }

    /// `[index]`, or the brackets of a type.
    fn index(&mut self, left: &Expr<'a>) -> Parse<ExprKind<'a>> {
        let opener = self.advance();
        if self.token == Token::CloseBracket
            && let Some(element) = self.as_type(left)
        {
            self.advance();
            let ty = self.array_of(element).and_then(|ty| self.brackets(ty))?;
            return match self.token {
                Token::Word | Token::CloseParen => Ok(ExprKind::ArrayType(self.alloc(ty))),
                _ => Err(self.expected("an index between the brackets, or a name after them")),
            };
        }
        let index = self.bracketed(opener)?;
        Ok(ExprKind::Index(opener, self.alloc([*left, index])))
    }

    fn bracketed(&mut self, opener: Offset) -> Parse<Expr<'a>> {
        let inside = self.inner_expression()?;
        self.close(Token::CloseBracket, opener).map(|()| inside)
    }

    fn arguments(&mut self) -> Parse<&'a [Expr<'a>]> {
        let opener = self.advance();
        let has_none = self.token == Token::CloseParen;
        let arguments = if has_none { &[] } else { self.list(Self::inner_expression)? };
        self.close(Token::CloseParen, opener).map(|()| arguments)
    }

    fn creation(&mut self) -> Parse<ExprKind<'a>> {
        self.advance();
        let ty = self.base_type()?;
        match (self.token, ty.base) {
            (Token::OpenBracket, _) => self.new_array(ty),
            (Token::OpenParen, Base::Class(_)) => {
                let arguments = self.arguments()?;
                if self.token == Token::OpenBrace && !self.is_in_header() {
                    return Err(self.report(unsupported(self.span, "anonymous nested classes")));
                }
                Ok(ExprKind::New(self.alloc(New { ty, arguments })))
            }
            (_, Base::Class(_)) => Err(self.expected("`(` or `[`")),
            _ => Err(self.expected("`[`")),
        }
    }

    fn new_array(&mut self, mut ty: TypeName<'a>) -> Parse<ExprKind<'a>> {
        let mut sizes = smallvec::SmallVec::<[Expr; 2]>::new();
        while self.token == Token::OpenBracket && self.peek().0 != Token::CloseBracket {
            let opener = self.advance();
            sizes.push(self.bracketed(opener)?);
            ty = self.array_of(ty)?;
        }
        let ty = self.brackets(ty)?;
        let problem = match (sizes.is_empty(), self.token == Token::OpenBrace) {
            (true, true) => {
                let arguments = self.elements()?;
                return Ok(ExprKind::NewElements(self.alloc(New { ty, arguments })));
            }
            (false, false) => {
                let arguments = self.arena.alloc_slice_copy(&sizes);
                return Ok(ExprKind::NewArray(self.alloc(New { ty, arguments })));
            }
            (true, false) => "a new array needs a size, or its elements",
            (false, true) => "a new array cannot have both a size and its elements",
        };
        let error = Diagnostic::error(self.since(ty.span.start), problem);
        Err(self.report(error.help("write `new int[2]`, or `new int[] {1, 2}`")))
    }

    /// What a variable starts as.
    pub fn initialiser(&mut self) -> Parse<Expr<'a>> {
        if self.token != Token::OpenBrace {
            return self.expression();
        }
        let (start, elements) = (self.span.start, self.elements()?);
        Ok(self.node(start, ExprKind::Elements(self.alloc(elements))))
    }

    /// `{a, b}`, which may end in a comma even if it is empty.
    fn elements(&mut self) -> Parse<&'a [Expr<'a>]> {
        let (opener, mut elements) = (self.advance(), Vec::new());
        let mut goes_on = !self.eat(Token::Comma);
        while goes_on && self.token != Token::CloseBrace {
            elements.push(self.nested(Nested::Expression, Self::initialiser)?);
            goes_on = self.eat(Token::Comma);
        }
        self.close(Token::CloseBrace, opener)?;
        Ok(self.arena.alloc_slice_copy(&elements))
    }
}
