//! Types, and the declarations of variables that follow them.

use impc_base::diagnostic::wording::type_too_deep;
use impc_base::source::Span;

use super::modifiers::Declared;
use super::parser::{Parse, Parser};
use super::token::Token;
use crate::operator::Operator;
use crate::syntax::{Base, Declarator, Expr, ExprKind, Name, Parameter, TypeName};
use crate::wording::unsupported;

impl<'a> Parser<'a> {
    pub fn type_name(&mut self) -> Parse<TypeName<'a>> {
        let base = self.base_type()?;
        self.brackets(base)
    }

    /// A type without its brackets.
    pub fn base_type(&mut self) -> Parse<TypeName<'a>> {
        let base = match self.token {
            Token::Int => Base::Int,
            Token::Long => Base::Long,
            Token::Boolean => Base::Boolean,
            Token::Word => return self.class_name(),
            _ => return Err(self.expected("a type")),
        };
        Ok(TypeName { base, dimensions: 0, span: self.take() })
    }

    pub fn class_name(&mut self) -> Parse<TypeName<'a>> {
        let mut path = smallvec::SmallVec::<[Span; 3]>::new();
        while path.is_empty() || self.eat(Token::Dot) {
            path.push(self.name()?.span);
        }
        if self.token == Token::Binary(Operator::Less) {
            return Err(self.report(unsupported(self.span, "generics")));
        }
        let base = Base::Class(self.arena.alloc_slice_copy(&path));
        Ok(TypeName { base, dimensions: 0, span: self.since(path[0].start) })
    }

    /// `ty` with a dimension for each `[]` that follows.
    pub fn brackets(&mut self, mut ty: TypeName<'a>) -> Parse<TypeName<'a>> {
        while self.token == Token::OpenBracket {
            let opener = self.advance();
            self.close(Token::CloseBracket, opener)?;
            ty = self.array_of(ty)?;
        }
        Ok(ty)
    }

    pub fn array_of(&mut self, ty: TypeName<'a>) -> Parse<TypeName<'a>> {
        match ty.dimensions.checked_add(1) {
            Some(dimensions) => Ok(TypeName { dimensions, ..ty }),
            None => Err(self.report(type_too_deep(ty.span))),
        }
    }

    /// The type that `expr` is, if it can be read as one. Only what follows it tells which it is.
    pub fn as_type(&self, expr: &Expr<'a>) -> Option<TypeName<'a>> {
        let (mut path, mut rest) = (smallvec::SmallVec::<[Span; 3]>::new(), expr);
        while let ExprKind::Select(select) = rest.kind {
            path.push(select.name);
            rest = &select.target;
        }
        match rest.kind {
            ExprKind::ArrayType(&ty) if path.is_empty() => return Some(ty),
            ExprKind::Name(_) => path.push(rest.span),
            _ => return None,
        }
        path.reverse();
        let base = Base::Class(self.arena.alloc_slice_copy(&path));
        Some(TypeName { base, dimensions: 0, span: expr.span })
    }

    /// The variables of a declaration, from just after the name of the `first`.
    pub fn declarators(&mut self, ty: TypeName<'a>, first: Name) -> Parse<&'a [Declarator<'a>]> {
        let mut first = Some(first);
        self.list(|this| {
            let name = first.take().map_or_else(|| this.name(), Ok)?;
            let ty = this.brackets(ty)?;
            let value = this.eat(Token::Assign).then(|| this.initialiser()).transpose()?;
            Ok(Declarator { ty, name, value })
        })
    }

    pub fn parameter(&mut self) -> Parse<Parameter<'a>> {
        let is_final = self.modifiers_of(Declared::Variable)?.is_final;
        let ty = self.type_name()?;
        if self.token == Token::This {
            return Err(self.report(unsupported(self.span, "receiver parameters")));
        }
        let name = self.name()?;
        Ok(Parameter { is_final, ty: self.brackets(ty)?, name })
    }
}
