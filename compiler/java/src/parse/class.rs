//! Classes and their members.

use impc_base::Diagnostic;
use impc_base::diagnostic::wording::{closest, did_you_mean, quoted};

use super::modifiers::{Declared, Written};
use super::parser::{Lost, Parse, Parser};
use super::token::Token;
use crate::operator::Operator;
use crate::syntax::{Body, Class, Field, Method, Name, TypeName};
use crate::wording::unsupported;

/// Names that Java allows for anything but a class.
const RESTRICTED: [&str; 5] = ["permits", "record", "sealed", "var", "yield"];

impl<'a> Parser<'a> {
    /// Parses all of the text.
    pub fn classes(&mut self) -> Vec<Class<'a>> {
        let mut classes = Vec::new();
        self.advance();
        while self.token != Token::End {
            if self.eat(Token::Semicolon) {
                continue;
            }
            let start = self.span.start;
            match self.class() {
                Ok(class) => classes.push(class),
                Err(Lost) => self.skip_to_class(start),
            }
        }
        classes
    }

    fn class(&mut self) -> Parse<Class<'a>> {
        (self.item_start, self.nodes) = (self.span.start, self.nodes + 1);
        let written = self.modifiers()?;
        if !self.eat(Token::Class) {
            return Err(self.expected_class());
        }
        let (modifiers, name) = (self.fit(&written, Declared::Class), self.name()?);
        if RESTRICTED.contains(&self.text.at(name.span)) {
            let message = format!("a class cannot be called {}", quoted(self.text.at(name.span)));
            self.report(Diagnostic::error(name.span, message));
        }
        self.refuse_generics()?;
        let superclass = self.eat(Token::Extends).then(|| self.class_name()).transpose()?;
        let mut class = Class { modifiers, name, superclass, fields: vec![], methods: vec![] };
        let opener = self.expect(Token::OpenBrace, "`{`")?;
        while !matches!(self.token, Token::CloseBrace | Token::End) {
            let start = self.span.start;
            if !self.eat(Token::Semicolon) && self.member(&mut class).is_err() {
                self.skip_item(start);
            }
        }
        self.close(Token::CloseBrace, opener).map(|()| class)
    }

    fn refuse_generics(&mut self) -> Parse<()> {
        match self.token {
            Token::Binary(Operator::Less) => Err(self.report(unsupported(self.span, "generics"))),
            _ => Ok(()),
        }
    }

    fn member(&mut self, class: &mut Class<'a>) -> Parse<()> {
        (self.item_start, self.nodes) = (self.span.start, self.nodes + 1);
        let written = self.modifiers()?;
        self.refuse_generics()?;
        let ty = match self.token {
            Token::Class => return Err(self.misplaced(unsupported(self.span, "nested classes"))),
            Token::OpenBrace => {
                return Err(self.misplaced(unsupported(self.span, "initialiser blocks")));
            }
            Token::Word if self.peek().0 == Token::OpenParen => {
                let name = self.constructor_name(class.name)?;
                class.methods.push(self.method(&written, Declared::Constructor, None, name)?);
                return Ok(());
            }
            Token::Void => self.expect(Token::Void, "`void`").map(|_| None)?,
            Token::Word if self.current() != "record" => Some(self.type_name()?),
            token if token.is_primitive_type() => Some(self.type_name()?),
            _ => return Err(self.expected_member()),
        };
        let name = self.name()?;
        match ty {
            Some(ty) if self.token != Token::OpenParen => {
                let declarators = self.declarators(ty, name)?.iter();
                self.semicolon()?;
                let modifiers = self.fit(&written, Declared::Field);
                class.fields.extend(declarators.map(|&declarator| Field { modifiers, declarator }));
                Ok(())
            }
            None if matches!(self.token, Token::Semicolon | Token::Assign | Token::Comma) => {
                Err(self.report(Diagnostic::error(name.span, "a field cannot be `void`")))
            }
            _ => self.method(&written, Declared::Method, ty, name).map(|it| class.methods.push(it)),
        }
    }

    fn constructor_name(&mut self, class: Name) -> Parse<Name> {
        let name = self.name()?;
        if name.symbol == class.symbol {
            return Ok(name);
        }
        let (word, class) = (self.text.at(name.span), self.text.at(class.span));
        let help = closest(word, [class].into_iter()).map_or_else(
            || format!("write a type or `void` before it; a constructor is called `{class}`"),
            did_you_mean,
        );
        let message = format!("the method {} has no result type", quoted(word));
        Err(self.report(Diagnostic::error(name.span, message).help(help)))
    }

    /// A method or a constructor, from just after its name.
    fn method(
        &mut self,
        written: &Written,
        kind: Declared,
        result: Option<TypeName<'a>>,
        name: Name,
    ) -> Parse<Method<'a>> {
        let (modifiers, opener) = (self.fit(written, kind), self.expect(Token::OpenParen, "`(`")?);
        let has_none = self.token == Token::CloseParen;
        let parameters = if has_none { &[] } else { self.list(Self::parameter)? };
        self.close(Token::CloseParen, opener)?;
        let result = result.map(|ty| self.brackets(ty)).transpose()?;
        let throws = self.current() == "throws" && self.eat(Token::Reserved);
        let throws = if throws { self.list(Self::class_name)? } else { &[] };

        let (start, is_constructor) = (self.span.start, matches!(kind, Declared::Constructor));
        let (body, braces) = match self.token {
            Token::OpenBrace => (self.body(parameters)?, Some(self.since(start))),
            Token::Semicolon => (self.expect(self.token, "`;`").map(|_| Body::default())?, None),
            _ => return Err(self.expected(if modifiers.is_abstract { "`;`" } else { "`{`" })),
        };
        if braces.is_some() == modifiers.is_abstract && !(is_constructor && braces.is_some()) {
            let problem =
                if braces.is_some() { "is abstract, but has a body" } else { "has no body" };
            let message = format!("{} {problem}", quoted(self.text.at(name.span)));
            let help = "write one between `{` and `}`, or make the method `abstract`";
            let help = (braces.is_none() && !is_constructor).then_some(help);
            self.report(Diagnostic::error(name.span, message).maybe_help(help));
        }
        Ok(Method { modifiers, is_constructor, result, name, parameters, throws, braces, body })
    }
}
