//! Naming the Java that is outside the subset. The grammar does not have it, so it is recognised
//! where parsing fails.

use impc_base::Diagnostic;
use impc_base::source::Span;

use super::lexer::Lexer;
use super::parser::Parser;
use super::token::Token;
use crate::operator::Operator::{Greater, Less, ShiftRight, ShiftUnsigned};
use crate::wording::unsupported;

/// How far from an error its cause is looked for, in tokens.
const REACH: usize = 256;

impl<'a> Parser<'a> {
    /// The error for a construct outside the subset, if the current token is in one.
    pub fn outside(&self) -> Option<Diagnostic> {
        let (word, (next, next_span)) = (self.current(), self.peek());
        let what = match self.token {
            Token::Reserved => return reserved(word, self.span),
            Token::Character => "`char` literals",
            Token::TextBlock => "text blocks",
            Token::Ellipsis => "varargs",
            Token::DoubleColon => "method references",
            Token::Dot if self.text.at(next_span) == "class" => "class literals",
            Token::Int | Token::Long | Token::Boolean | Token::Void
                if self.is_before_class_literal() =>
            {
                "class literals"
            }
            Token::Colon if self.is_after_first_word() => "labels",
            Token::Class if self.item().any(|it| self.text.at(it.1) == "final") => "nested classes",
            Token::Word if word == "record" && next == Token::Word => "records",
            Token::Word if matches!(word, "sealed" | "permits") => "sealed classes",
            Token::Word if word == "module" && next == Token::Word => "modules",
            _ => return self.lambda().or_else(|| self.generics()).or_else(|| self.record()),
        };
        Some(unsupported(self.span, what))
    }

    /// The tokens from the start of the current statement or member to the current one.
    pub fn item(&self) -> impl Iterator<Item = (Token, Span)> + Clone {
        let all = Lexer { text: self.text.all, at: self.item_start as usize }.tokens();
        all.take(REACH).take_while(|it| it.1.start < self.span.start)
    }

    pub fn is_after_first_word(&self) -> bool {
        self.item().map(|it| it.0).eq([Token::Word])
    }

    fn is_before_class_literal(&self) -> bool {
        let is_bracket = |token| matches!(token, Token::OpenBracket | Token::CloseBracket);
        let after = self.lexer.tokens().skip_while(|it| is_bracket(it.0));
        after.take(2).map(|it| self.text.at(it.1)).eq([".", "class"])
    }

    /// An arrow here, or after the parenthesis that is open.
    fn lambda(&self) -> Option<Diagnostic> {
        use Token::*;
        let is_in_parameters =
            |token| matches!(token, Word | Comma | Dot | OpenBracket | CloseBracket | CloseParen);
        let ahead = Lexer { text: self.text.all, at: self.span.start as usize }.tokens();
        let (token, span) = ahead.take(REACH).find(|it| !is_in_parameters(it.0))?;
        (token == Arrow).then(|| unsupported(span, "lambdas"))
    }

    /// `List<String> x` has been read as two comparisons.
    fn generics(&self) -> Option<Diagnostic> {
        let names_class = |span| self.text.at(span).starts_with(char::is_uppercase);
        let mut pairs = self.item().zip(self.item().skip(1));
        let (_, (_, opener)) = pairs.find(|&((_, name), (token, opener))| {
            token == Token::Binary(Less) && names_class(name) && self.has_type_arguments(opener)
        })?;
        Some(unsupported(opener, "generics"))
    }

    fn has_type_arguments(&self, opener: Span) -> bool {
        use Token::*;
        let mut depth = 0;
        for (token, _) in (Lexer { text: self.text.all, at: opener.start as usize }).tokens() {
            depth += match token {
                Binary(Less) => 1,
                Binary(Greater) => -1,
                Binary(ShiftRight) => -2,
                Binary(ShiftUnsigned) => -3,
                Word | Comma | Dot | Question | OpenBracket | CloseBracket => 0,
                _ => return false,
            };
            if depth <= 0 {
                return depth == 0;
            }
        }
        false
    }

    /// `record R(` has been read as the declaration of a variable.
    fn record(&self) -> Option<Diagnostic> {
        let (_, first) = self.item().next().filter(|_| self.token == Token::OpenParen)?;
        (self.text.at(first) == "record").then(|| unsupported(first, "records"))
    }
}

fn reserved(word: &str, span: Span) -> Option<Diagnostic> {
    let named = |what: &str| unsupported(span, what);
    Some(match word {
        "byte" | "short" | "char" | "float" | "double" => named(&format!("the type `{word}`"))
            .help("the primitive types are `int`, `long` and `boolean`"),
        "interface" | "implements" => named("interfaces").help("use an `abstract` class"),
        "enum" => named("enums").help("use `static final int` constants"),
        "import" => named("imports")
            .help("write the class in this file; `throws java.io.IOException` needs no import"),
        "package" => named("packages").help("remove this line"),
        "switch" => named("`switch`").help("use `if` and `else if`"),
        "try" | "throw" | "assert" | "synchronized" | "native" | "strictfp" | "transient"
        | "volatile" => named(&format!("`{word}`")),
        _ => return None,
    })
}
