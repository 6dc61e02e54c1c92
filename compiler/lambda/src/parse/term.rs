//! The grammar of terms.

use impc_base::source::{Offset, Span};

use super::parser::{Parse, Parser};
use super::token::Token;
use crate::syntax::{Arm, Binder, Label, Term, TermKind as T, Type};

impl<'a> Parser<'a> {
    /// ```text
    /// term = app [ ":=" app ] | app "[]" term | "lambda" ... | "let" ... | "letrec" ...
    ///      | "if" term "then" term "else" term | "try" term "with" term | "case" ...
    /// ```
    pub fn term(&mut self) -> Parse<&'a Term<'a>> {
        self.nested(|parser| {
            let start = parser.span().start;
            let kind = match (parser.token(), parser.ahead(1)) {
                (Token::Lambda, Token::TypeName) | (Token::TypeLambda, _) => parser.type_lambda(),
                (Token::Lambda, _) => parser.lambda(),
                (Token::If, _) => parser.conditional(),
                (Token::Try, _) => parser.handled(),
                (Token::Let, Token::OpenBrace) => parser.unpack(),
                (Token::Let, _) => parser.binding(),
                (Token::LetRec, _) => parser.recursive_binding(),
                (Token::Case, _) => parser.case(),
                _ => return parser.operation(),
            }?;
            Ok(parser.term_from(start, kind))
        })
    }

    fn operation(&mut self) -> Parse<&'a Term<'a>> {
        let (start, left) = (self.span().start, self.application()?);
        let kind = if self.eat(Token::Becomes) {
            T::Write(left, self.application()?)
        } else if self.eat(Token::OpenBracket) {
            self.advance();
            T::Choose(left, self.term()?)
        } else {
            return Ok(left);
        };
        Ok(self.term_from(start, kind))
    }

    fn lambda(&mut self) -> Parse<T<'a>> {
        self.advance();
        let (name, ty) = self.parameter()?;
        self.expect(Token::Dot, "`.`")?;
        let (parameter, body) = self.under(name, Self::term)?;
        Ok(T::Lambda(parameter, ty, body))
    }

    fn parameter(&mut self) -> Parse<(&'a str, &'a Type<'a>)> {
        if matches!(self.ahead(1), Token::Dot | Token::Equals)
            && matches!(self.token(), Token::Name | Token::Underscore)
        {
            let help = format!("give it one, as in `{}:Nat`", self.text(self.span()));
            return Err(self.unsupported("a parameter without a type").help(help));
        }
        let name = self.name_or_underscore()?;
        self.expect(Token::Colon, "`:`")?;
        Ok((name, self.ty()?))
    }

    fn type_lambda(&mut self) -> Parse<T<'a>> {
        let (name, bounds) = (self.type_name_after_keyword()?, self.bounds()?);
        self.expect(Token::Dot, "`.`")?;
        let (parameter, body) = self.under_type(name, Self::term)?;
        Ok(T::TypeLambda(parameter, bounds, body))
    }

    fn conditional(&mut self) -> Parse<T<'a>> {
        let condition = self.term_after(Token::If, "`if`")?;
        let yes = self.term_after(Token::Then, "`then`")?;
        Ok(T::If(condition, yes, self.term_after(Token::Else, "`else`")?))
    }

    fn handled(&mut self) -> Parse<T<'a>> {
        let body = self.term_after(Token::Try, "`try`")?;
        Ok(T::Try(body, self.term_after(Token::With, "`with`")?))
    }

    fn binding(&mut self) -> Parse<T<'a>> {
        self.advance();
        let (name, bound) = (self.name_or_underscore()?, self.term_after(Token::Equals, "`=`")?);
        let (variable, body) = self.body_of_let(name)?;
        Ok(T::Let(variable, bound, body))
    }

    /// `letrec x:T = t in u` is `let x = fix (lambda x:T. t) in u`.
    fn recursive_binding(&mut self) -> Parse<T<'a>> {
        self.advance();
        let (start, (name, ty)) = (self.span().start, self.parameter()?);
        let (itself, bound) = self.under(name, |it| it.term_after(Token::Equals, "`=`"))?;
        let function = self.term_from(start, T::Lambda(itself, ty, bound));
        let fixed = self.term_from(start, T::Fix(function));
        let (variable, body) = self.body_of_let(name)?;
        Ok(T::Let(variable, fixed, body))
    }

    fn unpack(&mut self) -> Parse<T<'a>> {
        self.advance();
        let type_name = self.type_name_after_keyword()?;
        self.expect(Token::Comma, "`,`")?;
        let name = self.name_or_underscore()?;
        self.expect(Token::CloseBrace, "`}`")?;
        let package = self.term_after(Token::Equals, "`=`")?;
        let (hidden, (variable, body)) = self.under_type(type_name, |it| it.body_of_let(name))?;
        Ok(T::Unpack([hidden, variable], package, body))
    }

    fn body_of_let(&mut self, name: &'a str) -> Parse<(&'a Binder<'a>, &'a Term<'a>)> {
        self.under(name, |it| it.term_after(Token::In, "`in`"))
    }

    /// `"case" term "of" arm { "|" arm }`, where `arm = "<" x "=" x ">" "==>" app`
    fn case(&mut self) -> Parse<T<'a>> {
        let subject = self.term_after(Token::Case, "`case`")?;
        self.expect(Token::Of, "`of`")?;
        let mut arms = Vec::new();
        while arms.is_empty() || self.eat(Token::Bar) {
            self.expect(Token::OpenAngle, "`<`")?;
            let label = self.label()?;
            self.expect(Token::Equals, "`=`")?;
            let name = self.name_or_underscore()?;
            self.expect(Token::CloseAngle, "`>`")?;
            self.expect(Token::Gives, "`==>`")?;
            let (payload, body) = self.under(name, Self::application)?;
            arms.push((label, Arm { span: label.span, payload, body }));
        }
        Ok(T::Case(subject, self.row(&arms)?))
    }

    /// `app = head { path | "[" type "]" }`
    fn application(&mut self) -> Parse<&'a Term<'a>> {
        let (start, mut function) = (self.span().start, self.head()?);
        loop {
            let kind = match self.token() {
                Token::OpenBracket if self.ahead(1) != Token::CloseBracket => {
                    T::TypeApply(function, self.type_argument()?)
                }
                token if starts_atom(token) || needs_brackets(token) => {
                    T::Apply(function, self.path()?)
                }
                _ => return Ok(function),
            };
            function = self.term_from(start, kind);
        }
    }

    /// ```text
    /// head = path | ("fix" | "ref" | "!" | "succ" | "pred" | "iszero") path
    ///      | "timesfloat" path path | ("fold" | "unfold") "[" type "]"
    /// ```
    fn head(&mut self) -> Parse<&'a Term<'a>> {
        let (start, token) = (self.span().start, self.token());
        if !starts_primitive(token) {
            return self.path();
        }
        self.advance();
        let kind = match token {
            Token::Fold => T::Fold(self.type_argument()?),
            Token::Unfold => T::Unfold(self.type_argument()?),
            Token::Fix => T::Fix(self.path()?),
            Token::NewRef => T::Ref(self.path()?),
            Token::Bang => T::Read(self.path()?),
            Token::Succ => T::Succ(self.path()?),
            Token::Pred => T::Pred(self.path()?),
            Token::IsZero => T::IsZero(self.path()?),
            _ => T::TimesFloat(self.path()?, self.path()?),
        };
        Ok(self.term_from(start, kind))
    }

    fn type_argument(&mut self) -> Parse<&'a Type<'a>> {
        self.expect(Token::OpenBracket, "`[`")?;
        let ty = self.ty()?;
        self.expect(Token::CloseBracket, "`]`")?;
        Ok(ty)
    }

    /// `path = atom [ "as" type ] { "." (x | INTEGER) }`
    fn path(&mut self) -> Parse<&'a Term<'a>> {
        let (start, mut path) = (self.span().start, self.atom()?);
        if self.eat(Token::As) {
            let ty = self.ty()?;
            path = self.term_from(start, T::Ascribe(path, ty));
        }
        while self.eat(Token::Dot) {
            if !matches!(self.token(), Token::Name | Token::Integer | Token::Float) {
                return Err(self.expected("a label"));
            }
            // `t.1.2` has what looks like a float.
            let mut at = self.span().start;
            for written in self.take().split('.') {
                let span = Span::at(at, written.len());
                let zeros = written.bytes().take_while(|&it| it == b'0').count();
                let label = Label { name: &written[zeros.min(written.len() - 1)..], span };
                path = self.term_from(start, T::Project(path, label));
                at = span.end + 1;
            }
        }
        Ok(path)
    }

    /// ```text
    /// atom = "(" term { ";" term } ")" | x | "true" | "false" | "unit" | "error" | INTEGER | FLOAT
    ///      | STRING | "{" fields "}" | "<" x "=" term ">" "as" type
    ///      | "{" "*" type "," term "}" "as" type | "{" "Type" "=" type "}"
    /// ```
    fn atom(&mut self) -> Parse<&'a Term<'a>> {
        let span = self.span();
        let kind = match self.token() {
            Token::OpenParen => return self.sequence(),
            Token::Name => {
                let name = self.take();
                T::Variable(self.scope.variable(name, span))
            }
            Token::True => self.just(T::Bool(true)),
            Token::False => self.just(T::Bool(false)),
            Token::Unit => self.just(T::Unit),
            Token::Error => self.just(T::Error),
            Token::Integer => self.integer()?,
            Token::Float => self.float(),
            Token::Text => self.string()?,
            Token::OpenBrace => self.braces()?,
            Token::OpenAngle => self.tag()?,
            token if needs_brackets(token) => {
                let help =
                    "put the term that starts here in brackets, or end the last one with `;`";
                return Err(self.expected("a simple term").help(help));
            }
            _ => return Err(self.expected("a term")),
        };
        Ok(self.term_from(span.start, kind))
    }

    fn sequence(&mut self) -> Parse<&'a Term<'a>> {
        let mut terms = vec![self.term_after(Token::OpenParen, "`(`")?];
        while self.eat(Token::Semicolon) {
            terms.push(self.term()?);
        }
        self.expect(Token::CloseParen, "`)`")?;
        let sequence = terms.into_iter().rev().reduce(|rest, first| {
            self.term_at(Span { end: rest.span.end, ..first.span }, T::Sequence(first, rest))
        });
        Ok(sequence.expect("there is a first term"))
    }

    fn braces(&mut self) -> Parse<T<'a>> {
        self.advance();
        if self.eat(Token::Star) {
            let (hidden, contents) = (self.ty()?, self.term_after(Token::Comma, "`,`")?);
            self.expect(Token::CloseBrace, "`}`")?;
            self.expect(Token::As, "`as` and the package's type")?;
            Ok(T::Pack(hidden, contents, self.ty()?))
        } else if self.eat(Token::Type) {
            self.expect(Token::Equals, "`=`")?;
            let ty = self.ty()?;
            self.expect(Token::CloseBrace, "`}`")?;
            Ok(T::TypeValue(ty))
        } else {
            let close = (Token::CloseBrace, "`,` or `}`");
            Ok(T::Record(self.fields(Token::Equals, close, Self::term)?))
        }
    }

    fn tag(&mut self) -> Parse<T<'a>> {
        self.advance();
        let (label, payload) = (self.label()?, self.term_after(Token::Equals, "`=`")?);
        self.expect(Token::CloseAngle, "`>`")?;
        self.expect(Token::As, "`as` and the variant's type")?;
        Ok(T::Tag(label, payload, self.ty()?))
    }

    fn term_after(&mut self, token: Token, wanted: &str) -> Parse<&'a Term<'a>> {
        self.expect(token, wanted)?;
        self.term()
    }

    fn name_or_underscore(&mut self) -> Parse<&'a str> {
        if self.eat(Token::Underscore) { Ok("_") } else { self.expect(Token::Name, "a variable") }
    }

    /// Parses `body` in the scope of a new variable.
    pub fn under<B>(
        &mut self,
        name: &'a str,
        body: impl FnOnce(&mut Self) -> Parse<B>,
    ) -> Parse<(&'a Binder<'a>, B)> {
        let binder = self.scope.bind(name, &self.arena);
        let body = body(self);
        self.scope.unbind(binder);
        Ok((binder, body?))
    }

    /// Reads a token that is all of `made`.
    pub fn just<K>(&mut self, made: K) -> K {
        self.advance();
        made
    }

    fn term_from(&mut self, start: Offset, kind: T<'a>) -> &'a Term<'a> {
        self.term_at(self.since(start), kind)
    }

    fn term_at(&mut self, span: Span, kind: T<'a>) -> &'a Term<'a> {
        self.terms += 1;
        self.arena.alloc(Term { span, kind })
    }
}

fn starts_atom(token: Token) -> bool {
    use Token::*;
    matches!(token, OpenParen | OpenBrace | OpenAngle | Name | Integer | Float | Text)
        || matches!(token, True | False | Unit | Error)
}

fn starts_primitive(token: Token) -> bool {
    use Token::*;
    matches!(token, Fix | NewRef | Bang | Succ | Pred | IsZero | TimesFloat | Fold | Unfold)
}

/// Whether it starts a term that cannot be an argument as it stands.
fn needs_brackets(token: Token) -> bool {
    use Token::*;
    starts_primitive(token) || matches!(token, Lambda | TypeLambda | If | Try | Let | LetRec | Case)
}
