//! The part of the tree that only textbook syntax writes.

use std::fmt;

use impc_base::source::Offset;

use super::{Expr, Name, Stmt};

/// A command that the brace syntax has no statement for.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Command<'a> {
    /// A loop, with the invariants that are checked before each of its tests.
    Loop {
        rounds: Rounds<'a>,
        invariants: &'a [Stmt<'a>],
        body: Stmt<'a>,
    },
    /// `p(a, b; x)`. `results_from` counts the arguments before the `;`, if there is one.
    Call {
        procedure: Name,
        arguments: &'a [Expr<'a>],
        results_from: Option<usize>,
    },
    /// `S [] S`, at the box.
    Either(Offset, [Stmt<'a>; 2]),
    Havoc(Name),
    Try {
        body: Stmt<'a>,
        catch_at: Offset,
        handler: Stmt<'a>,
    },
    Throw,
    Abort,
    Assume(Expr<'a>),
    Check(Claim, Expr<'a>),
}

/// What decides how often a loop goes round.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Rounds<'a> {
    /// The condition, and where it starts.
    While(Expr<'a>, Offset),
    /// The same, tested after the body.
    Until(Expr<'a>, Offset),
    Times(Expr<'a>),
    For(Range<'a>),
}

/// `counter := first to last`, or `downto`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Range<'a> {
    pub counter: Name,
    pub first: Expr<'a>,
    pub is_downward: bool,
    pub last: Expr<'a>,
}

/// The kinds of annotation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Claim {
    Annotation,
    Invariant,
    Precondition,
    Postcondition,
}

impl fmt::Display for Claim {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Claim::Annotation => "annotation",
            Claim::Invariant => "invariant",
            Claim::Precondition => "precondition",
            Claim::Postcondition => "postcondition",
        })
    }
}

/// A procedure's declaration. Its body starts and ends with the checks of its header.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Procedure<'a> {
    pub name: Name,
    pub style: Style,
    /// Whether its parameters show its style. If not, the word before its body has decided.
    pub shows_style: bool,
    pub parameters: &'a [Parameter],
    pub body: Stmt<'a>,
}

impl Procedure<'_> {
    /// The parameters that are passed in this way, in order.
    pub fn names(&self, mode: Mode) -> impl Iterator<Item = Name> {
        self.parameters.iter().filter(move |it| it.mode == mode).map(|it| it.name)
    }
}

/// What the names in a procedure mean, other than its parameters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Style {
    /// They are local to the call.
    Eth,
    /// They are the top-level variables.
    Nielson,
}

/// One parameter of a procedure.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Parameter {
    pub name: Name,
    pub mode: Mode,
}

/// Which way a parameter is copied.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Mode {
    Value,
    Result,
}
