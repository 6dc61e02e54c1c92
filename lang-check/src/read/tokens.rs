//! The tokens of definitions and of programs.

use impc_base::diagnostic::wording::{
    closest, counted, did_you_mean, nested_too_deep, quoted, unexpected_character,
};
use impc_base::limits::NESTING;
use impc_base::source::{Offset, Span};
use impc_base::{Diagnostic, Source};

use crate::definition::{Definition, Operator, Sort};

pub type Parsed<T> = Result<T, Diagnostic>;

/// The size of a definition or a program, which keeps even a quadratic check quick.
const MOST_BYTES: usize = 256 << 10;

/// Each comes before its prefixes.
const SYMBOLS: [&str; 14] =
    ["::=", "<==", "-->", "|-", "/\\", "|", "(", ")", "[", "]", "/", ":", ",", "."];

/// A name or a symbol. The empty token ends the text.
#[derive(Clone, Copy)]
pub struct Token<'s> {
    pub text: &'s str,
    pub span: Span,
}

impl Token<'_> {
    pub fn is_name(self) -> bool {
        self.text.starts_with(is_in_name)
    }

    pub fn is_variable(self) -> bool {
        self.text.starts_with(char::is_uppercase)
    }
}

fn is_in_name(character: char) -> bool {
    unicode_ident::is_xid_continue(character) || character == '\''
}

/// The length of the name that `text` starts with. A hyphen may join its words.
fn name_length(text: &str) -> usize {
    let continues = |&(at, character): &(usize, char)| {
        is_in_name(character)
            || character == '-' && at > 0 && text[at + 1..].starts_with(is_in_name)
    };
    text.char_indices().find(|it| !continues(it)).map_or(text.len(), |(at, _)| at)
}

/// A place in the tokens of a text.
pub struct Tokens<'s> {
    all: Vec<Token<'s>>,
    next: usize,
    /// How many brackets are open.
    depth: u32,
}

impl<'s> Tokens<'s> {
    pub fn of(source: &'s Source) -> Parsed<Self> {
        let (text, mut all) = (source.text(), Vec::new());
        if text.len() > MOST_BYTES {
            let message = format!("this is longer than the limit of {} KiB", MOST_BYTES >> 10);
            return Err(Diagnostic::error(Span::default(), message));
        }
        let mut rest = text.trim_start();
        while let Some(first) = rest.chars().next() {
            let start = (text.len() - rest.len()) as Offset;
            let length = match SYMBOLS.iter().find(|&it| rest.starts_with(it)) {
                Some(symbol) => symbol.len(),
                None if is_in_name(first) => name_length(rest),
                None if first == '%' => return Err(subtyping(start, "%")),
                None if rest.starts_with("<:") => return Err(subtyping(start, "<:")),
                None => return Err(unexpected_character(first, start)),
            };
            all.push(Token { text: &rest[..length], span: Span::at(start, length) });
            rest = rest[length..].trim_start();
        }
        all.push(Token { text: "", span: Span::at(text.trim_end().len() as Offset, 0) });
        Ok(Tokens { all, next: 0, depth: 0 })
    }

    pub fn ahead(&self, by: usize) -> Token<'s> {
        self.all[(self.next + by).min(self.all.len() - 1)]
    }

    pub fn peek(&self) -> Token<'s> {
        self.ahead(0)
    }

    pub fn are_over(&self) -> bool {
        self.peek().text.is_empty()
    }

    pub fn take(&mut self) -> Token<'s> {
        let token = self.peek();
        self.next += usize::from(!self.are_over());
        token
    }

    pub fn eat(&mut self, text: &str) -> bool {
        let is_next = self.peek().text == text;
        self.next += usize::from(is_next);
        is_next
    }

    pub fn expect(&mut self, text: &str) -> Parsed<()> {
        if self.eat(text) { Ok(()) } else { Err(self.unexpected(&quoted(text))) }
    }

    /// The error for a next token that is not what is `wanted`.
    pub fn unexpected(&self, wanted: &str) -> Diagnostic {
        let found = if self.are_over() { "the end".into() } else { quoted(self.peek().text) };
        Diagnostic::error(self.peek().span, format!("expected {wanted}, found {found}"))
    }

    /// From the start of `first` to the end of the last token taken.
    pub fn since(&self, first: Span) -> Span {
        Span { start: first.start, end: self.all[self.next - 1].span.end }
    }

    /// Skips the rest of a rule.
    pub fn recover(&mut self) {
        while !matches!(self.take().text, "." | "") {}
        self.depth = 0;
    }

    pub fn open(&mut self, bracket: &str) -> Parsed<()> {
        self.depth += 1;
        if self.depth > NESTING {
            return Err(nested_too_deep(self.peek().span));
        }
        self.expect(bracket)
    }

    pub fn close(&mut self, bracket: &str) -> Parsed<()> {
        self.depth -= 1;
        self.expect(bracket)
    }

    /// Reads `(` and a name.
    pub fn open_form(&mut self) -> Parsed<Token<'s>> {
        self.open("(")?;
        if self.peek().is_name() { Ok(self.take()) } else { Err(self.unexpected("an operator")) }
    }

    /// Reads `(` and the name of a declared operator.
    pub fn open_operator<'d>(
        &mut self,
        definition: &'d Definition,
        sort: Sort,
    ) -> Parsed<&'d Operator> {
        let name = self.open_form()?;
        definition.named(sort, name.text).ok_or_else(|| undeclared(definition, sort, name))
    }

    /// Fails if the form of `operator` that started at `start` ends after only `given` arguments.
    pub fn expect_argument(&self, operator: &Operator, given: usize, start: Span) -> Parsed<()> {
        match self.peek() {
            Token { text: ")", span } => Err(wrong_arity(operator, given, start, span)),
            _ => Ok(()),
        }
    }

    /// Reads the `)` after the last argument of `operator`.
    pub fn close_operator(&mut self, operator: &Operator, start: Span) -> Parsed<Span> {
        let (mut given, mut depth) = (operator.kinds.len(), 0);
        for token in &self.all[self.next..] {
            given += usize::from(depth == 0 && (token.is_name() || token.text == "("));
            match token.text {
                ")" if depth == 0 && given > operator.kinds.len() => {
                    return Err(wrong_arity(operator, given, start, token.span));
                }
                "(" | "[" => depth += 1,
                ")" | "]" if depth > 0 => depth -= 1,
                _ if token.is_name() || token.text == "/" => {}
                _ => break,
            }
        }
        self.close(")").map_err(|error| error.also(start, "this is not closed"))?;
        Ok(self.since(start))
    }
}

fn subtyping(at: Offset, mark: &str) -> Diagnostic {
    Diagnostic::error(Span::at(at, mark.len()), "subtyping is not supported")
        .label(format!("`{mark}` belongs to definitions with subtyping"))
}

fn wrong_arity(operator: &Operator, given: usize, start: Span, end: Span) -> Diagnostic {
    let takes = counted(operator.kinds.len(), "argument");
    let message = format!("{} takes {takes}, but has {given} here", operator.quoted());
    Diagnostic::error(Span { start: start.start, end: end.end }, message)
}

fn undeclared(definition: &Definition, sort: Sort, name: Token) -> Diagnostic {
    let (line, other) = match sort {
        Sort::Expression => ("Expression", Sort::Type),
        Sort::Type => ("Type", Sort::Expression),
    };
    let word = quoted(name.text);
    if definition.named(other, name.text).is_some() {
        let message = format!("{word} makes {}, but {} is needed here", other.noun(), sort.noun());
        return Diagnostic::error(name.span, message);
    }
    let declared = definition.of_sort(sort).map(|it| it.name.as_str());
    Diagnostic::error(name.span, format!("{word} is not declared in the `{line}` line"))
        .maybe_help(closest(name.text, declared).map(did_you_mean))
}
