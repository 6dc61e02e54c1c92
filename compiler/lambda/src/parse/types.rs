//! The grammar of types.

use impc_base::source::Offset;

use super::parser::{Parse, Parser};
use super::token::Token;
use crate::syntax::{Access, Binder, Bounds, Quantifier, Type, TypeKind};

impl<'a> Parser<'a> {
    /// ```text
    /// type = atype [ "->" type ] | "(" x ":" type ")" "->" type
    ///      | ("Ref" | "Source" | "Sink") atype | "All" X bounds "." type | "Rec" X "." type
    /// ```
    pub fn ty(&mut self) -> Parse<&'a Type<'a>> {
        self.nested(|parser| {
            let start = parser.span().start;
            let kind = match (parser.token(), parser.ahead(1), parser.ahead(2)) {
                (Token::OpenParen, Token::Name, Token::Colon) => parser.dependent_function()?,
                (Token::Ref, ..) => parser.cell(Access::Ref)?,
                (Token::Source, ..) => parser.cell(Access::Source)?,
                (Token::Sink, ..) => parser.cell(Access::Sink)?,
                (Token::All, ..) => {
                    let (name, bounds) = (parser.type_name_after_keyword()?, parser.bounds()?);
                    parser.expect(Token::Dot, "`.`")?;
                    let (binder, body) = parser.under_type(name, Self::ty)?;
                    TypeKind::Quantified(Quantifier::All, binder, bounds, body)
                }
                (Token::Rec, ..) => {
                    let name = parser.type_name_after_keyword()?;
                    parser.expect(Token::Dot, "`.`")?;
                    let (binder, body) = parser.under_type(name, Self::ty)?;
                    TypeKind::Rec(binder, body)
                }
                _ => {
                    let domain = parser.atomic_type()?;
                    if !parser.eat(Token::Arrow) {
                        return Ok(domain);
                    }
                    TypeKind::Function(None, domain, parser.ty()?)
                }
            };
            Ok(parser.type_from(start, kind))
        })
    }

    fn dependent_function(&mut self) -> Parse<TypeKind<'a>> {
        self.advance();
        let name = self.take();
        self.advance();
        let domain = self.ty()?;
        self.expect(Token::CloseParen, "`)`")?;
        self.expect(Token::Arrow, "`->`")?;
        let (parameter, result) = self.under(name, Self::ty)?;
        Ok(TypeKind::Function(Some(parameter), domain, result))
    }

    fn cell(&mut self, access: Access) -> Parse<TypeKind<'a>> {
        self.advance();
        let contents = self.atomic_type()?;
        if self.token() == Token::Arrow {
            let help = format!("write `({access:?} S) -> T` or `{access:?} (S -> T)`");
            return Err(self.expected("the end of the type").help(help));
        }
        Ok(TypeKind::Cell(access, contents))
    }

    /// ```text
    /// atype = "(" type ")" | X | x "." "Type" | "Top" | "Bot" | "Bool" | "Nat" | ...
    ///       | "{" fields "}" | "<" fields ">" | "{" "Some" X [ "<:" type ] "," type "}"
    ///       | "{" "Type" (bounds | "=" type) "}"
    /// ```
    fn atomic_type(&mut self) -> Parse<&'a Type<'a>> {
        let span = self.span();
        let kind = match (self.token(), self.ahead(1)) {
            (Token::OpenParen, _) => {
                self.advance();
                let inner = self.ty()?;
                self.expect(Token::CloseParen, "`)`")?;
                inner.kind
            }
            (Token::TypeName, _) => {
                let name = self.take();
                self.scope.find(name).map_or(TypeKind::Base(name), TypeKind::Name)
            }
            (Token::Name, Token::Dot) if self.ahead(2) == Token::Type => {
                let name = self.take();
                self.advance();
                self.advance();
                TypeKind::Member(self.scope.variable(name, span))
            }
            (Token::BaseType, _) => TypeKind::Base(self.take()),
            (Token::Top, _) => self.just(TypeKind::Top),
            (Token::Bot, _) => self.just(TypeKind::Bot),
            (Token::OpenBrace, _) => {
                self.advance();
                self.in_braces()?
            }
            (Token::OpenAngle, _) => {
                self.advance();
                let close = (Token::CloseAngle, "`,` or `>`");
                TypeKind::Variant(self.fields(Token::Colon, close, Self::ty)?)
            }
            (Token::Lambda | Token::TypeLambda, _) => return Err(self.type_operator()),
            (Token::Ref | Token::Source | Token::Sink | Token::All | Token::Rec, _) => {
                return Err(self.expected("a simple type").help("put this type in brackets"));
            }
            (Token::Name, _) => {
                return Err(self.expected("a type").help("a type's name starts with a capital"));
            }
            _ => return Err(self.expected("a type")),
        };
        if matches!(self.token(), Token::TypeName | Token::BaseType | Token::Top | Token::Bot) {
            return Err(self.type_operator());
        }
        Ok(self.type_from(span.start, kind))
    }

    fn in_braces(&mut self) -> Parse<TypeKind<'a>> {
        let kind = match self.token() {
            Token::Some => {
                let (name, bounds) = (self.type_name_after_keyword()?, self.upper_bound()?);
                self.expect(Token::Comma, "`,`")?;
                let (binder, body) = self.under_type(name, Self::ty)?;
                TypeKind::Quantified(Quantifier::Some, binder, bounds, body)
            }
            Token::Type => {
                self.advance();
                match self.eat(Token::Equals) {
                    true => TypeKind::ExactValue(self.ty()?),
                    false => TypeKind::Value(self.bounds()?),
                }
            }
            _ => {
                let close = (Token::CloseBrace, "`,` or `}`");
                return Ok(TypeKind::Record(self.fields(Token::Colon, close, Self::ty)?));
            }
        };
        self.expect(Token::CloseBrace, "`}`")?;
        Ok(kind)
    }

    /// `bounds = [ "<:" type | ":" type ".." type ]`
    pub fn bounds(&mut self) -> Parse<Bounds<'a>> {
        if !self.eat(Token::Colon) {
            return self.upper_bound();
        }
        let lower = self.ty()?;
        self.expect(Token::Dots, "`..` and an upper bound")?;
        Ok(Bounds { lower: Some(lower), upper: Some(self.ty()?) })
    }

    pub fn upper_bound(&mut self) -> Parse<Bounds<'a>> {
        let upper = self.eat(Token::Below).then(|| self.ty()).transpose()?;
        Ok(Bounds { lower: None, upper })
    }

    pub fn type_name_after_keyword(&mut self) -> Parse<&'a str> {
        self.advance();
        self.expect(Token::TypeName, "a type variable")
    }

    /// Parses `body` in the scope of a new type variable.
    pub fn under_type<T>(
        &mut self,
        name: &'a str,
        body: impl FnOnce(&mut Self) -> Parse<T>,
    ) -> Parse<(&'a Binder<'a>, T)> {
        let binder = self.scope.bind_type(name, &self.arena);
        let body = body(self);
        self.scope.unbind(binder);
        Ok((binder, body?))
    }

    fn type_from(&self, start: Offset, kind: TypeKind<'a>) -> &'a Type<'a> {
        self.arena.alloc(Type { span: self.since(start), kind })
    }
}
