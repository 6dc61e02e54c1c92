//! How the parser words its errors.

use impc_base::diagnostic::wording::{
    closest, did_you_mean, nested_too_deep, quoted, unclosed_brace, unexpected_character,
};
use impc_base::diagnostic::{Diagnostic, MOST};
use impc_base::source::{Offset, Span};

use super::lexer::Lexer;
use super::parser::{Lost, Parse, Parser};
use super::token::{Token, keywords};
use crate::operator::Operator;
use crate::syntax::{Expr, ExprKind};
use crate::wording::unsupported;

impl Parser<'_> {
    /// Records an error, unless it is where the last one was.
    #[cold]
    pub fn report(&mut self, error: Diagnostic) -> Lost {
        if !self.has_stopped && self.errors.last().is_none_or(|it| it.span() != error.span()) {
            self.errors.push(error);
        }
        let is_over = self.errors.len() > MOST || self.skimmer.is_some();
        if is_over || matches!(self.token, Token::OpenComment | Token::End) {
            return self.stop();
        }
        Lost
    }

    /// Gives up on the rest of the text.
    pub fn stop(&mut self) -> Lost {
        self.has_stopped = true;
        self.seek(self.text.all.len() as Offset);
        Lost
    }

    #[cold]
    pub fn too_deep(&mut self) -> Lost {
        self.report(nested_too_deep(self.span));
        self.stop()
    }

    /// Reports the `plain` error, unless the tokens show a better one.
    fn fail(&mut self, plain: impl FnOnce(&Self) -> Diagnostic) -> Lost {
        if self.has_stopped {
            return Lost;
        }
        self.report(self.explained().unwrap_or_else(|| plain(self)))
    }

    fn explained(&self) -> Option<Diagnostic> {
        self.broken_token().or_else(|| self.outside()).or_else(|| self.misspelt_keyword())
    }

    /// Reports that the current token is not what was `wanted`.
    #[cold]
    pub fn expected(&mut self, wanted: &str) -> Lost {
        self.fail(|this| this.mismatch(wanted))
    }

    #[cold]
    pub fn expected_name(&mut self) -> Lost {
        use Token::*;
        let is_word = self.current().starts_with(|it: char| it.is_ascii_alphabetic() || it == '_');
        let next = self.peek().0;
        if is_word
            && matches!(next, Semicolon | Assign | Comma | OpenParen | CloseParen | OpenBrace)
        {
            let help = format!("`{}` is a reserved word: choose another name", self.current());
            return self.report(self.mismatch("a name").help(help));
        }
        self.expected("a name")
    }

    #[cold]
    pub fn expected_class(&mut self) -> Lost {
        // After another error, this is most likely the rest of a class whose brace was skipped.
        if !self.errors.is_empty() && self.outside().is_none() {
            return Lost;
        }
        self.fail(|this| match (this.token, closest(this.current(), ["class"].into_iter())) {
            (Token::CloseBrace, _) => Diagnostic::error(this.span, "this `}` closes nothing"),
            (_, Some(word)) => this.mismatch("`class`").help(did_you_mean(word)),
            _ => this.mismatch("`class`").help("fields and methods belong inside a class"),
        })
    }

    #[cold]
    pub fn expected_member(&mut self) -> Lost {
        let help = "statements belong inside a method: is there a `}` too many before this?";
        let is_statement = self.token.starts_statement();
        self.fail(|this| {
            this.mismatch("a field or a method").maybe_help(is_statement.then_some(help))
        })
    }

    /// Reports that the current token does not close the bracket at `opener`.
    #[cold]
    pub fn unclosed(&mut self, opener: Offset) -> Lost {
        self.fail(|this| {
            let opener = Span::at(opener, 1);
            let (wanted, suspect) = match this.text.at(opener) {
                "(" => ("`)`", None),
                "[" => ("`]`", None),
                _ => ("`}`", (this.token == Token::End).then(|| this.unclosed_brace()).flatten()),
            };
            this.mismatch(wanted).also(suspect.unwrap_or(opener), "to close this")
        })
    }

    /// Reports a missing `;`. At the end of a line, parsing goes on as if it were there.
    #[cold]
    pub fn missing_semicolon(&mut self) -> Parse<()> {
        let starts_next = self.token.starts_statement() || self.token.is_modifier();
        let ends_here = self.token == Token::CloseBrace
            || (self.starts_line()
                && (starts_next || matches!(self.token, Token::Word | Token::This)));
        if ends_here {
            self.report(self.mismatch("`;`"));
            return Ok(());
        }
        let is_heading =
            self.token == Token::OpenParen && self.item().all(|it| it.0 != Token::Assign);
        Err(if is_heading { self.member_in_block() } else { self.expected("`;`") })
    }

    #[cold]
    pub fn member_in_block(&mut self) -> Lost {
        let is_class = |it: Span| self.text.at(it) == "class";
        let error = if is_class(self.span) || is_class(self.peek().1) {
            unsupported(self.span, "nested classes")
        } else if self.token == Token::Void && self.peek().0 != Token::Word {
            self.mismatch("a statement")
        } else {
            let message = "a method or a field cannot be declared inside a method";
            self.outside().unwrap_or_else(|| Diagnostic::error(self.span, message))
        };
        self.misplaced(error)
    }

    /// Reports a declaration that is too far in. If braces do not balance, that is the mistake.
    #[cold]
    pub fn misplaced(&mut self, error: Diagnostic) -> Lost {
        let Some(brace) = self.unclosed_brace() else { return self.report(error) };
        let error = Diagnostic::error(self.span, "a `}` is missing before this");
        self.report(error.also(brace, "this block is still open"));
        self.stop()
    }

    #[cold]
    pub fn not_a_statement(&mut self, expr: &Expr) -> Lost {
        let help = match expr.kind {
            ExprKind::Binary(Operator::Equal, ..) => "`==` compares; to assign, write `=`",
            ExprKind::Parenthesised(_) => "a statement cannot be in parentheses",
            _ => "only an assignment, `++`, `--`, a call or a new object can stand alone",
        };
        let error = Diagnostic::error(expr.span, "this expression is not a statement");
        self.fail(|_| error.label("its value is not used").help(help))
    }

    #[cold]
    pub fn not_a_place(&mut self, target: &Expr) -> Lost {
        let message = "only a variable, a field or an array element can be assigned";
        let is_test = self.token == Token::Assign && self.is_in_header();
        let help = is_test.then_some("to compare, write `==`");
        self.fail(|_| Diagnostic::error(target.span, message).maybe_help(help))
    }

    /// The error that names what was wanted and what was found.
    fn mismatch(&self, wanted: &str) -> Diagnostic {
        let (found, help) = match (self.token, self.current()) {
            (Token::End, _) => ("the end of the file".into(), None),
            (Token::String, _) => ("a string".into(), None),
            (_, word) => (quoted(word), habit(word)),
        };
        // What is missing at the end of a line belongs on that line.
        let is_missing = self.token == Token::End
            || (matches!(wanted, "`;`" | "`)`" | "`]`") && self.starts_line());
        let span = if is_missing { Span::at(self.previous_end, 0) } else { self.span };
        let expected = format!("expected {wanted}");
        Diagnostic::error(span, format!("{expected}, found {found}"))
            .label(expected)
            .maybe_help(help)
    }

    fn broken_token(&self) -> Option<Diagnostic> {
        let (message, span, help) = match self.token {
            Token::OpenString => {
                ("string", self.span, "end it with `\"` on this line; `\\n` breaks a line")
            }
            Token::OpenComment => ("comment", Span::at(self.span.start, 2), "end it with `*/`"),
            Token::Stray => {
                let character = self.current().chars().next()?;
                let is_quote = "'‘’“”„".contains(character);
                let help = is_quote.then_some("a string is written between plain `\"` marks");
                return Some(unexpected_character(character, self.span.start).maybe_help(help));
            }
            _ => return None,
        };
        Some(Diagnostic::error(span, format!("this {message} is not closed")).help(help))
    }

    /// The error for `whlie (x) {` or `pubilc int f()`, which have parsed as something else so far.
    fn misspelt_keyword(&self) -> Option<Diagnostic> {
        let (_, first) = self.item().next().filter(|it| it.0 == Token::Word)?;
        let word = self.text.at(first);
        let is_stuck = self.token == Token::OpenBrace
            || (self.is_after_first_word()
                && self.token != Token::Semicolon
                && !self.starts_line());
        if !is_stuck || keywords().any(|it| it == word) {
            return None;
        }
        let is_else_if = matches!(word, "elif" | "elsif" | "elseif");
        let keyword = if is_else_if { "else if" } else { closest(word, keywords())? };
        let error = Diagnostic::error(first, format!("{} is not a keyword", quoted(word)));
        Some(error.help(did_you_mean(keyword)))
    }

    fn unclosed_brace(&self) -> Option<Span> {
        let tokens = Lexer { text: self.text.all, at: 0 }.tokens();
        unclosed_brace(self.text.all, tokens.map(|(_, span)| span.range()))
    }
}

/// Help for a word that is right in another place, or in another language.
fn habit(word: &str) -> Option<String> {
    Some(match word {
        "else" => "this `else` follows no `if`".into(),
        "and" => did_you_mean("&&"),
        "or" => did_you_mean("||"),
        "extend" => did_you_mean("extends"),
        "instanceOf" => did_you_mean("instanceof"),
        _ => return None,
    })
}
