//! Statements.

use super::{Any, Bool, Call, Expr, Line, Local, Site};

/// A statement, and the line that it starts on.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Stmt<'a> {
    pub line: Line,
    pub kind: StmtKind<'a>,
}

/// What a statement does.
#[derive(Clone, Copy, Debug)]
pub(crate) enum StmtKind<'a> {
    Skip,
    /// Evaluates an expression and drops its value.
    Evaluate(Any<'a>),
    /// Calls something that has no result.
    Perform(&'a Call<'a>),
    /// Calls a builtin that never returns.
    Abort(&'a Call<'a>),
    Block(&'a Block<'a>),
    If(&'a If<'a>),
    Loop(&'a Loop<'a>),
    /// Leaves the innermost loop.
    Break,
    /// Goes on with the step of the innermost loop.
    Continue,
    Return(Option<Any<'a>>),
    Try(&'a Try<'a>),
}

/// A scope. Every local but the parameters is declared by exactly one block.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Block<'a> {
    /// The outer locals that the block mentions, in increasing order. This is a thinning of the
    /// parent's context, which is the parent's `uses` and `declares`.
    pub uses: &'a [Local],
    /// The locals whose scope this is, in increasing order.
    pub declares: &'a [Local],
    pub statements: &'a [Stmt<'a>],
}

/// `if`. A missing `else` is [`StmtKind::Skip`].
#[derive(Clone, Copy, Debug)]
pub(crate) struct If<'a> {
    pub site: Site,
    pub condition: Expr<'a, Bool>,
    pub yes: Stmt<'a>,
    pub no: Stmt<'a>,
}

/// `while`, `do` and `for`: the test, the body and the step, round and round.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Loop<'a> {
    pub site: Site,
    /// False for `do`, which starts at the body.
    pub tests_first: bool,
    pub condition: Expr<'a, Bool>,
    pub condition_line: Line,
    pub body: Stmt<'a>,
    /// Holds no `break` or `continue`.
    pub step: Stmt<'a>,
}

/// `try`. What the body throws is stored in `caught`, which the handler declares.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Try<'a> {
    pub site: Site,
    pub body: &'a Block<'a>,
    pub caught: Local,
    pub catch_line: Line,
    pub handler: &'a Block<'a>,
}
