//! The words before a declaration, and which of them go together.

use impc_base::Diagnostic;
use impc_base::diagnostic::wording::quoted;
use impc_base::source::Span;
use impc_core::Access;
use smallvec::SmallVec;

use super::parser::{Parse, Parser};
use super::token::Token::{self, Abstract, At, Final, Private, Protected, Public, Static};
use crate::syntax::Modifiers;

/// What modifiers stand before.
#[derive(Clone, Copy)]
pub(super) enum Declared {
    Class,
    Field,
    Method,
    Constructor,
    Variable,
}

/// Modifiers as they are written, each once. [`Token::At`] stands for `@Override`.
pub(super) type Written = SmallVec<[(Token, Span); 4]>;

impl Declared {
    /// What messages call it, and the modifiers that it can have.
    fn rules(self) -> (&'static str, &'static [Token]) {
        match self {
            Declared::Class => ("a class", &[Public, Abstract, Final]),
            Declared::Field => ("a field", &[Public, Protected, Private, Static, Final]),
            Declared::Method => {
                ("a method", &[Public, Protected, Private, Static, Final, Abstract, At])
            }
            Declared::Constructor => ("a constructor", &[Public, Protected, Private]),
            Declared::Variable => ("a variable", &[Final]),
        }
    }
}

fn exclude(a: Token, b: Token) -> bool {
    matches!((a, b), (Public | Protected, Private) | (Public, Protected))
        || matches!((a, b), (Abstract, Private | Static | Final))
}

impl Parser<'_> {
    pub fn modifiers_of(&mut self, declared: Declared) -> Parse<Modifiers> {
        let written = self.modifiers()?;
        Ok(self.fit(&written, declared))
    }

    pub fn modifiers(&mut self) -> Parse<Written> {
        let mut written = Written::new();
        while self.token.is_modifier() {
            let token = self.token;
            let span = if token == At { self.annotation()? } else { self.take() };
            match written.iter().find(|it| it.0 == token) {
                Some(&(_, first)) => {
                    let message = format!("{} is written twice", quoted(self.text.at(span)));
                    self.report(Diagnostic::error(span, message).also(first, "first here"));
                }
                None => written.push((token, span)),
            }
        }
        Ok(written)
    }

    fn annotation(&mut self) -> Parse<Span> {
        let start = self.advance();
        let name = self.name()?.span;
        if self.text.at(name) != "Override" || matches!(self.token, Token::Dot | Token::OpenParen) {
            let what = "annotations other than a plain `@Override`";
            let error = Diagnostic::error(self.since(start), format!("{what} are not supported"));
            return Err(self.report(error));
        }
        Ok(self.since(start))
    }

    /// Checks modifiers, once it is known what they stand before.
    pub fn fit(&mut self, written: &Written, declared: Declared) -> Modifiers {
        let (noun, allowed) = declared.rules();
        for (nth, &(token, span)) in written.iter().enumerate() {
            let (text, earlier) = (self.text, &written[..nth]);
            let word = |span| quoted(text.at(span));
            let clash = earlier.iter().find(|it| exclude(it.0, token) || exclude(token, it.0));
            let message = match clash {
                _ if !allowed.contains(&token) => format!("{noun} cannot be {}", word(span)),
                Some(other) => {
                    format!("{noun} cannot be both {} and {}", word(other.1), word(span))
                }
                None => continue,
            };
            self.report(Diagnostic::error(span, message));
            break;
        }
        let find = |token| written.iter().find(|it| it.0 == token).map(|it| it.1);
        let levels =
            [(Public, Access::Public), (Protected, Access::Protected), (Private, Access::Private)];
        let access = levels.into_iter().find(|it| find(it.0).is_some());
        Modifiers {
            access: access.map_or(Access::Package, |it| it.1),
            is_static: find(Static).is_some(),
            is_abstract: find(Abstract).is_some(),
            is_final: find(Final).is_some(),
            overrides: find(At),
        }
    }
}
