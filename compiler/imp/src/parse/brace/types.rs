//! Types as they are written.

use impc_base::diagnostic::Diagnostic;
use impc_base::diagnostic::wording::type_too_deep;
use impc_base::limits::TYPE_DEPTH;
use impc_base::source::{Offset, Span};
use impc_core::{FunctionType, Type};
use smallvec::SmallVec;

use crate::parse::parser::{Level, Parse, Parser};
use crate::parse::syntax::token_at;
use crate::parse::token::Token;

/// A type, or `None` for `void`.
#[derive(Clone, Copy)]
pub(super) struct Written<'a> {
    pub ty: Option<Type<'a>>,
    at: Offset,
    /// How many `[]` and `->` lie around its innermost part.
    depth: usize,
}

fn is_type_word(token: Token) -> bool {
    matches!(token, Token::Int | Token::Long | Token::Bool | Token::String | Token::Void)
}

impl<'a> Parser<'a, '_> {
    /// Whether a type starts here, and not a conversion such as `int(x)`.
    #[inline]
    pub(super) fn at_type(&self) -> bool {
        (is_type_word(self.token) || self.token == Token::OpenParen) && {
            let tokens = [self.token].into_iter().chain(self.ahead());
            let mut tokens = tokens.skip_while(|&token| token == Token::OpenParen);
            tokens.next().is_some_and(is_type_word) && tokens.next() != Some(Token::OpenParen)
        }
    }

    /// A type before a name, where the K framework's `int, int -> int` needs no parentheses.
    pub(super) fn written_type(&mut self) -> Parse<Written<'a>> {
        let first = self.type_operand()?;
        self.type_list(first, true)
    }

    /// Parses what follows `first`: more parameters if `commas` are allowed, and then an arrow.
    fn type_list(&mut self, first: Written<'a>, commas: bool) -> Parse<Written<'a>> {
        let mut parameters = SmallVec::<[_; 4]>::from_slice(&[first]);
        while commas && self.token == Token::Comma && self.type_follows() {
            self.advance();
            parameters.push(self.type_operand()?);
        }
        if parameters.len() == 1 && self.token != Token::Arrow {
            return Ok(first);
        }
        self.arrow(first.at, &parameters)
    }

    fn type_follows(&self) -> bool {
        self.ahead().next().is_some_and(|next| is_type_word(next) || next == Token::OpenParen)
    }

    /// A type with no comma outside parentheses.
    fn single_type(&mut self) -> Parse<Written<'a>> {
        let first = self.type_operand()?;
        self.type_list(first, false)
    }

    /// Parses `-> result`.
    fn arrow(&mut self, at: Offset, parameters: &[Written<'a>]) -> Parse<Written<'a>> {
        self.expect(Token::Arrow, "`->`")?;
        let result = self.nested(Level::Expression, Self::single_type)?;
        self.function_type(at, parameters, result)
    }

    fn function_type(
        &mut self,
        at: Offset,
        parameters: &[Written<'a>],
        result: Written<'a>,
    ) -> Parse<Written<'a>> {
        let depth = parameters.iter().map(|it| it.depth).fold(result.depth, usize::max);
        let parameters = match parameters {
            [Written { ty: None, .. }] => Vec::new(),
            _ => parameters.iter().map(|&it| self.value_type(it)).collect::<Parse<_>>()?,
        };
        let parameters = self.arena.alloc_slice_copy(&parameters);
        let function = self.arena.alloc(FunctionType { parameters, result: result.ty });
        self.around(Type::Function(function), at, depth)
    }

    /// A word or a parenthesised type, and its `[]`s.
    fn type_operand(&mut self) -> Parse<Written<'a>> {
        let mut written = match self.token {
            Token::OpenParen => self.nested(Level::Expression, Self::type_group)?,
            word => {
                let ty = match word {
                    Token::Int => Some(Type::Int),
                    Token::Long => Some(Type::Long),
                    Token::Bool => Some(Type::Bool),
                    Token::String => Some(Type::String),
                    Token::Void => None,
                    _ => return Err(self.expected_type()),
                };
                Written { ty, at: self.advance(), depth: 0 }
            }
        };
        while self.eat(Token::OpenBracket) {
            if !self.eat(Token::CloseBracket) {
                let help = "the size goes after the name: `int a[3];`";
                return Err(self.report(self.mismatch("`]`").help(help)));
            }
            written = self.array_of(written)?;
        }
        Ok(written)
    }

    /// Parses `(A)`, `(A, B) -> R`, or the K framework's `(A, B -> R)`.
    fn type_group(&mut self) -> Parse<Written<'a>> {
        let at = self.advance();
        let mut list = self.list(at, Token::CloseParen, Self::single_type)?;
        match *list.as_slice() {
            [only] => Ok(Written { at, ..only }),
            [.., Written { ty: Some(Type::Function(last)), depth, .. }]
                if self.token != Token::Arrow =>
            {
                let part = |ty| Written { ty, at, depth: depth - 1 };
                list.pop();
                list.extend(last.parameters.iter().map(|&ty| part(Some(ty))));
                self.function_type(at, &list, part(last.result))
            }
            _ => self.arrow(at, &list),
        }
    }

    pub(super) fn array_of(&mut self, element: Written<'a>) -> Parse<Written<'a>> {
        let ty = self.value_type(element)?;
        self.around(Type::Array(self.arena.alloc(ty)), element.at, element.depth)
    }

    /// `ty`, which is one level around parts of depth `inner`.
    fn around(&mut self, ty: Type<'a>, at: Offset, inner: usize) -> Parse<Written<'a>> {
        if inner == TYPE_DEPTH {
            return Err(self.report(type_too_deep(Span { start: at, end: self.previous.end })));
        }
        Ok(Written { ty: Some(ty), at, depth: inner + 1 })
    }

    /// The type, which must not be `void`.
    pub(super) fn value_type(&mut self, written: Written<'a>) -> Parse<Type<'a>> {
        written.ty.ok_or_else(|| {
            let span = token_at(self.program.text, written.at);
            let error = Diagnostic::error(span, "no value has the type `void`");
            self.report(error.help("`void` is only the result of a function, or the left of `->`"))
        })
    }
}
