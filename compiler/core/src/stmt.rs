//! Statements.

use super::{Any, Bool, Call, Expr, Line, Local, Site};

/// A statement, and the line that it starts on.
#[derive(Clone, Copy, Debug)]
pub struct Stmt<'a> {
    /// Where it starts.
    pub line: Line,
    /// What it does.
    pub kind: StmtKind<'a>,
}

/// What a statement does.
#[derive(Clone, Copy, Debug)]
pub enum StmtKind<'a> {
    /// Does nothing.
    Skip,
    /// Evaluates an expression and drops its value.
    Evaluate(Any<'a>),
    /// Calls something that has no result.
    Perform(&'a Call<'a>),
    /// Calls a builtin that never returns.
    Abort(&'a Call<'a>),
    /// Runs a block.
    Block(&'a Block<'a>),
    /// Runs one of two statements.
    If(&'a If<'a>),
    /// Runs a statement again and again.
    Loop(&'a Loop<'a>),
    /// Leaves the innermost loop.
    Break,
    /// Goes on with the step of the innermost loop.
    Continue,
    /// Leaves the function, with a value if it has a result.
    Return(Option<Any<'a>>),
    /// Runs a block, and catches what it throws.
    Try(&'a Try<'a>),
}

/// A scope. Every local but the parameters is declared by exactly one block.
#[derive(Clone, Copy, Debug)]
pub struct Block<'a> {
    /// The outer locals that the block mentions, in increasing order. They are a *thinning*, or
    /// subset, of the parent's `uses` and `declares`.
    pub uses: &'a [Local],
    /// The locals whose scope this is, in increasing order.
    pub declares: &'a [Local],
    /// They run in order.
    pub statements: &'a [Stmt<'a>],
}

/// `if`. A missing `else` is [`StmtKind::Skip`].
#[derive(Clone, Copy, Debug)]
pub struct If<'a> {
    /// Its number.
    pub site: Site,
    /// Evaluated first.
    pub condition: Expr<'a, Bool>,
    /// Runs if the condition holds.
    pub yes: Stmt<'a>,
    /// Runs if it does not.
    pub no: Stmt<'a>,
}

/// `while`, `do` and `for`: the test, the body and the step, round and round.
#[derive(Clone, Copy, Debug)]
pub struct Loop<'a> {
    /// Its number.
    pub site: Site,
    /// False for `do`, which starts at the body.
    pub tests_first: bool,
    /// The loop goes on while this holds.
    pub condition: Expr<'a, Bool>,
    /// Where the condition stands.
    pub condition_line: Line,
    /// What `break` and `continue` leave.
    pub body: Stmt<'a>,
    /// Holds no `break` or `continue`.
    pub step: Stmt<'a>,
}

/// `try`. What the body throws is stored in `caught`, which the handler declares.
#[derive(Clone, Copy, Debug)]
pub struct Try<'a> {
    /// Its number.
    pub site: Site,
    /// Runs first.
    pub body: &'a Block<'a>,
    /// Gets the thrown value.
    pub caught: Local,
    /// Where the handler starts.
    pub catch_line: Line,
    /// Runs only if the body throws.
    pub handler: &'a Block<'a>,
}
