//! Commands, terms and types as they are written, with each name resolved to its binder.

mod labels;
mod outline;

use impc_base::source::{Line, Source, Span};
pub(crate) use labels::{Labels, Row};

/// A file.
#[derive(Clone, Copy, Debug)]
pub struct Program<'a> {
    pub(crate) source: &'a Source,
    pub(crate) commands: &'a [Command<'a>],
    /// Every [`Binder::id`] is below this.
    pub(crate) binders: usize,
    /// How many terms there are, with those inside others.
    pub terms: usize,
}

impl<'a> Program<'a> {
    /// The last command that is a term, and its position.
    pub(crate) fn last_term(&self) -> Option<(usize, &'a Term<'a>)> {
        self.commands.iter().enumerate().rev().find_map(|(position, command)| match command.kind {
            CommandKind::Evaluate(term) => Some((position, term)),
            _ => None,
        })
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Command<'a> {
    pub span: Span,
    pub line: Line,
    pub kind: CommandKind<'a>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum CommandKind<'a> {
    /// `t`
    Evaluate(&'a Term<'a>),
    /// `x = t`
    Define(&'a Binder<'a>, &'a Term<'a>),
    /// `X = T`
    Abbreviate(&'a Binder<'a>, &'a Type<'a>),
    /// `X` or `X <: T`, and that text on one line.
    Declare(&'a Binder<'a>, Bounds<'a>, &'a str),
}

/// The place that introduces a name of a term or of a type.
#[derive(Debug)]
pub(crate) struct Binder<'a> {
    pub name: &'a str,
    /// No other binder of the file has it.
    pub id: usize,
    pub place: Place,
}

/// Where the value of a variable is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Place {
    /// It is the value of the definition that has this many others before it.
    Global(usize),
    /// It is bound inside this many other variables of its command.
    Local(usize),
    /// It names a type, so it has none.
    Erased,
}

#[derive(Debug)]
pub(crate) struct Term<'a> {
    pub span: Span,
    pub kind: TermKind<'a>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum TermKind<'a> {
    Variable(&'a Binder<'a>),
    Unit,
    Bool(bool),
    Nat(u64),
    Float(f64),
    /// The text as it is printed: on one line, with its quotes and escapes.
    String(&'a str),
    Error,

    /// `lambda x:T. t`
    Lambda(&'a Binder<'a>, &'a Type<'a>, &'a Term<'a>),
    /// `t u`
    Apply(&'a Term<'a>, &'a Term<'a>),
    /// `lambda X:S..U. t`
    TypeLambda(&'a Binder<'a>, Bounds<'a>, &'a Term<'a>),
    /// `t [T]`
    TypeApply(&'a Term<'a>, &'a Type<'a>),
    /// `fix t`. A `letrec` is a `let` of one.
    Fix(&'a Term<'a>),
    /// `let x = t in u`
    Let(&'a Binder<'a>, &'a Term<'a>, &'a Term<'a>),
    /// `(t; u)`
    Sequence(&'a Term<'a>, &'a Term<'a>),
    /// `t as T`
    Ascribe(&'a Term<'a>, &'a Type<'a>),

    /// `if t then u else v`
    If(&'a Term<'a>, &'a Term<'a>, &'a Term<'a>),
    /// `try t with u`
    Try(&'a Term<'a>, &'a Term<'a>),
    /// `t [] u`
    Choose(&'a Term<'a>, &'a Term<'a>),

    /// `{a=t, b=u}`
    Record(Row<'a, &'a Term<'a>>),
    /// `t.a`
    Project(&'a Term<'a>, Label<'a>),
    /// `<a=t> as T`
    Tag(Label<'a>, &'a Term<'a>, &'a Type<'a>),
    /// `case t of <a=x> ==> u | ...`
    Case(&'a Term<'a>, Row<'a, Arm<'a>>),
    /// `{*S, t} as T`
    Pack(&'a Type<'a>, &'a Term<'a>, &'a Type<'a>),
    /// `let {X, x} = t in u`
    Unpack([&'a Binder<'a>; 2], &'a Term<'a>, &'a Term<'a>),
    /// `{Type = T}`
    TypeValue(&'a Type<'a>),
    /// `fold [T]`
    Fold(&'a Type<'a>),
    /// `unfold [T]`
    Unfold(&'a Type<'a>),

    /// `ref t`
    Ref(&'a Term<'a>),
    /// `!t`
    Read(&'a Term<'a>),
    /// `t := u`
    Write(&'a Term<'a>, &'a Term<'a>),

    Succ(&'a Term<'a>),
    Pred(&'a Term<'a>),
    IsZero(&'a Term<'a>),
    TimesFloat(&'a Term<'a>, &'a Term<'a>),
}

/// The largest `Nat`. Its successor is 0.
pub(crate) const LARGEST_NAT: u64 = u64::MAX >> 1;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Label<'a> {
    pub name: &'a str,
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Arm<'a> {
    /// Where its label is.
    pub span: Span,
    pub payload: &'a Binder<'a>,
    pub body: &'a Term<'a>,
}

#[derive(Debug)]
pub(crate) struct Type<'a> {
    pub span: Span,
    pub kind: TypeKind<'a>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum TypeKind<'a> {
    Top,
    Bot,
    /// `Nat` and its kind, or a name that nothing binds.
    Base(&'a str),
    /// `X`
    Name(&'a Binder<'a>),
    /// `x.Type`
    Member(&'a Binder<'a>),
    /// `S -> T` or `(x:S) -> T`
    Function(Option<&'a Binder<'a>>, &'a Type<'a>, &'a Type<'a>),
    /// `Ref T`, `Source T` or `Sink T`
    Cell(Access, &'a Type<'a>),
    /// `All X:S..U. T` or `{Some X<:U, T}`
    Quantified(Quantifier, &'a Binder<'a>, Bounds<'a>, &'a Type<'a>),
    /// `Rec X. T`
    Rec(&'a Binder<'a>, &'a Type<'a>),
    Record(Row<'a, &'a Type<'a>>),
    Variant(Row<'a, &'a Type<'a>>),
    /// `{Type : S..U}`
    Value(Bounds<'a>),
    /// `{Type = T}`
    ExactValue(&'a Type<'a>),
}

/// Those that are left out are `Bot` and `Top`.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Bounds<'a> {
    pub lower: Option<&'a Type<'a>>,
    pub upper: Option<&'a Type<'a>>,
}

/// What may be done with a reference.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Access {
    Ref,
    Source,
    Sink,
}

impl Access {
    pub fn reads(self) -> bool {
        self != Access::Sink
    }

    pub fn writes(self) -> bool {
        self != Access::Source
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Quantifier {
    All,
    Some,
}
