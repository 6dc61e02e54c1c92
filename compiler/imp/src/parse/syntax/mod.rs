//! The syntax tree, which both written forms parse to.
//!
//! A node holds one offset, that of its operator or first token. The rest of its extent is worked
//! out only if a diagnostic needs it.

mod display;
mod extent;
mod operator;
mod textbook;
mod walk;

pub(crate) use extent::token_at;
use impc_base::names::Symbol;
use impc_base::source::{Offset, Span};
use impc_core::Type;
pub use operator::Binary;
pub(crate) use operator::Unary;
pub(crate) use textbook::{Claim, Command, Mode, Parameter, Procedure, Range, Rounds, Style};
pub(crate) use walk::Node;

/// A whole file, as it was written. It displays as an indented tree.
#[derive(Debug, Default)]
pub struct Program<'a> {
    /// What the offsets refer to.
    pub(crate) text: &'a str,
    pub(crate) functions: Vec<Function<'a>>,
    /// A file has these or functions, but not both.
    pub(crate) procedures: Vec<Procedure<'a>>,
    /// The top-level statements.
    pub(crate) statements: Vec<Stmt<'a>>,
    /// The text of each [`Symbol`], but for those that only skimmed bodies have.
    pub(crate) names: Vec<&'a str>,
    /// Whether variables need declarations. If not, an unbound name is a top-level `int`.
    pub(crate) declares: bool,
    /// Whether there is a `print` or `println` anywhere.
    pub(crate) prints: bool,
    /// Whether there is a `try` that catches division by zero, as those of textbook syntax do.
    pub(crate) catches: bool,
    /// The top-level variables that are neither inputs nor part of the final state.
    pub(crate) unlisted: Vec<Name>,
}

impl<'a> Program<'a> {
    /// The names of the functions and procedures, in order.
    pub fn function_names(&self) -> impl Iterator<Item = &'a str> + Clone {
        let names = self.functions.iter().map(|it| it.name);
        names.chain(self.procedures.iter().map(|it| it.name)).map(|name| self.spelling(name))
    }

    /// A copy with only the functions that are `wanted`, and with or without the statements.
    pub fn part(&self, wanted: impl Fn(&str) -> bool, has_statements: bool) -> Self {
        let functions = self.functions.iter().filter(|it| wanted(self.spelling(it.name)));
        let procedures = self.procedures.iter().filter(|it| wanted(self.spelling(it.name)));
        Program {
            procedures: procedures.copied().collect(),
            unlisted: self.unlisted.clone(),
            functions: functions.copied().collect(),
            statements: if has_statements { self.statements.clone() } else { Vec::new() },
            names: self.names.clone(),
            ..*self
        }
    }

    /// How `name` is written.
    pub(crate) fn spelling(&self, name: Name) -> &'a str {
        let written = || &self.text[token_at(self.text, name.at).range()];
        self.names.get(name.symbol.index()).copied().unwrap_or_else(written)
    }

    /// Where `name` is written.
    pub(crate) fn span(&self, name: Name) -> Span {
        Span::at(name.at, self.spelling(name).len())
    }
}

/// One mention of a name.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Name {
    pub symbol: Symbol,
    pub at: Offset,
}

/// A function's declaration. Its types are as written: none is [`Type::Big`].
#[derive(Clone, Copy, Debug)]
pub(crate) struct Function<'a> {
    pub name: Name,
    pub parameters: &'a [(Type<'a>, Name)],
    pub result: Option<Type<'a>>,
    pub body: &'a [Stmt<'a>],
    /// The closing brace.
    pub end: Offset,
}

/// A statement, and where it starts.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Stmt<'a> {
    pub at: Offset,
    pub kind: StmtKind<'a>,
}

/// The forms of statement.
#[derive(Clone, Copy, Debug)]
pub(crate) enum StmtKind<'a> {
    Skip,
    Expr(Expr<'a>),
    Declare(&'a [Declarator<'a>]),
    Block(&'a [Stmt<'a>]),
    If(&'a If<'a>),
    Loop(&'a Loop<'a>),
    Break,
    Continue,
    Return(Option<Expr<'a>>),
    Halt,
    Print { arguments: &'a [Expr<'a>], ends_line: bool },
    Assert(Expr<'a>),
    Throw(Expr<'a>),
    Try(&'a Try<'a>),
    Command(&'a Command<'a>),
}

/// The declaration of one variable.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Declarator<'a> {
    pub name: Name,
    pub form: Form<'a>,
}

/// Where a variable's type and first value come from.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Form<'a> {
    /// `int x`
    Default(Type<'a>),
    /// `int x = e`
    Initialised(Type<'a>, Expr<'a>),
    /// `var x = e`
    Inferred(Expr<'a>),
    /// `int x[r, c]`: the type of the whole array, its first bracket, and the sizes.
    Sized(Type<'a>, Offset, &'a [Expr<'a>]),
}

/// `if`, as a statement.
#[derive(Clone, Copy, Debug)]
pub(crate) struct If<'a> {
    pub condition: Expr<'a>,
    pub yes: Stmt<'a>,
    pub no: Option<Stmt<'a>>,
}

/// `while`, `do` and `for`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Loop<'a> {
    pub start: Option<Stmt<'a>>,
    /// False for `do`.
    pub tests_first: bool,
    pub condition: Expr<'a>,
    /// Where the condition starts.
    pub condition_at: Offset,
    pub step: Option<Stmt<'a>>,
    pub body: Stmt<'a>,
}

/// `try` and its `catch`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Try<'a> {
    pub body: &'a [Stmt<'a>],
    pub catch_at: Offset,
    pub caught: Name,
    pub handler: &'a [Stmt<'a>],
}

/// An expression. Parentheses leave no trace.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Expr<'a> {
    Name(Name),
    /// Well-formed digits of any size. `at` is the minus sign if there is one.
    Number {
        negative: bool,
        at: Offset,
        digits: Span,
    },
    Bool(bool, Offset),
    /// Its escapes are already replaced.
    String(Offset, &'a &'a str),
    Read(Offset),
    Unary(Unary, Offset, &'a Expr<'a>),
    Binary(Binary, Offset, &'a [Expr<'a>; 2]),
    /// `=`, or `+=` and its kind.
    Assign(Option<Binary>, Offset, &'a [Expr<'a>; 2]),
    /// `++` or `--`, by adding or subtracting.
    Step {
        by: Binary,
        postfix: bool,
        at: Offset,
        target: &'a Expr<'a>,
    },
    /// The condition and the two branches, at the `?` or the `if`.
    Choice(Offset, &'a [Expr<'a>; 3]),
    /// The array and the index, at the bracket.
    Index(Offset, &'a [Expr<'a>; 2]),
    /// At the parenthesis.
    Call(Offset, &'a Call<'a>),
    /// At least one element.
    Array(Offset, &'a &'a [Expr<'a>]),
}

const _: () = assert!(size_of::<Expr>() <= 16, "most of a syntax tree is expressions");

/// A call.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Call<'a> {
    pub callee: Expr<'a>,
    pub arguments: &'a [Expr<'a>],
}
