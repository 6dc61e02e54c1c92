//! Making trees. A front end says what its program does, and the builder keeps the books: it numbers
//! locals and sites, works out each block's variables, and lists the program's function values.

mod classes;
mod locals;
mod program;

use bumpalo_herd::Member;
pub use classes::ClassTable;
use locals::{Enclosing, Locals};
pub use program::Built;

use crate::*;

/// Makes one function after another, in one arena.
///
/// Statements are pushed to the innermost open block. Expressions that do not mention a variable, a
/// site or a function value need no help, and are written directly.
pub struct Builder<'a> {
    /// Where the tree goes.
    pub arena: Member<'a>,
    locals: Locals<'a>,
    /// The statements so far of every open block, the outermost first.
    statements: Vec<Stmt<'a>>,
    sites: u32,
    values: FunctionValues<'a>,
}

/// A construct with branches that has been begun. Making the construct uses it up.
#[must_use]
pub struct Begun(Site);

/// A point among the statements of the innermost block.
#[derive(Clone, Copy)]
pub struct Mark(usize);

/// A block that is open.
#[must_use]
pub struct OpenBlock {
    start: Mark,
    enclosing: Enclosing,
}

/// A loop's condition, and where it stands.
pub struct Test<'a> {
    /// Whether it comes before the first round too.
    pub is_first: bool,
    /// The loop goes on while this holds.
    pub condition: Expr<'a, Bool>,
    /// The line of the condition.
    pub line: Line,
}

/// What a `try` does with a thrown value.
pub struct Catch<'a> {
    /// Gets the value. `handler` declares it.
    pub caught: Local,
    /// The line of the `catch`.
    pub line: Line,
    /// Runs next.
    pub handler: &'a Block<'a>,
}

impl<'a> Builder<'a> {
    /// Starts the first function. Its parameters are the locals declared before any block opens.
    pub fn new(arena: Member<'a>) -> Self {
        let (locals, statements, sites, values) = Default::default();
        Builder { arena, locals, statements, sites, values }
    }

    /// Ends the function, and starts the next.
    pub fn finish(&mut self, heading: Heading<'a>, line: Line, body: &'a Block<'a>) -> Built<'a> {
        let Heading { name, ty } = heading;
        let ((locals, mentions), sites) =
            (self.locals.finish(&self.arena), std::mem::take(&mut self.sites));
        Built {
            function: Function { name, line, ty, locals, mentions, body, sites },
            values: std::mem::take(&mut self.values),
        }
    }

    /// Puts a node in the arena.
    #[inline(always)]
    pub fn alloc<T>(&self, node: T) -> &'a T {
        self.arena.alloc(node)
    }
}

/// Blocks and their statements.
impl<'a> Builder<'a> {
    /// Opens a block inside the innermost one.
    #[inline]
    pub fn open_block(&mut self) -> OpenBlock {
        OpenBlock { start: self.mark(), enclosing: self.locals.open() }
    }

    /// Closes the innermost block, which has to be `block`.
    pub fn close_block(&mut self, block: OpenBlock) -> &'a Block<'a> {
        let statements = self.arena.alloc_slice_copy(&self.statements[block.start.0..]);
        self.statements.truncate(block.start.0);
        let (uses, declares) = self.locals.close(block.enclosing, &self.arena);
        self.alloc(Block { uses, declares, statements })
    }

    /// Adds a statement to the innermost block.
    #[inline]
    pub fn push(&mut self, line: Line, kind: StmtKind<'a>) {
        self.statements.push(Stmt { line, kind });
    }

    /// Where the next statement will go.
    #[inline]
    pub fn mark(&self) -> Mark {
        Mark(self.statements.len())
    }

    /// Takes back the statements that were pushed since `mark`.
    pub fn take_since(&mut self, mark: Mark) -> impl Iterator<Item = Stmt<'a>> {
        self.statements.drain(mark.0..)
    }

    /// Moves the statements that were pushed since `mark` to the `earlier` mark.
    pub fn move_back(&mut self, mark: Mark, earlier: Mark) {
        self.statements[earlier.0..].rotate_left(mark.0 - earlier.0);
    }
}

/// Variables and function values.
impl<'a> Builder<'a> {
    /// A new local of the innermost block.
    pub fn declare(&mut self, declared: Declared<'a>) -> Local {
        self.locals.declare(declared)
    }

    /// A new local of the function's body, whichever block is open.
    pub fn declare_in_body(&mut self, declared: Declared<'a>) -> Local {
        self.locals.declare_in_body(declared)
    }

    /// Counts a place where the source names `variable`, for [`Function::mentions`].
    #[inline]
    pub fn count_mention(&mut self, variable: Variable) {
        variable.local().into_iter().for_each(|local| self.locals.count_mention(local));
    }

    /// The value of `variable`.
    #[inline]
    pub fn read<T: Sort>(&mut self, variable: Variable) -> Expr<'a, T> {
        variable.local().into_iter().for_each(|local| self.locals.note_use(local));
        Expr::Variable(variable)
    }

    /// `variable = value`
    #[inline]
    pub fn assign<T: Sort>(&mut self, variable: Variable, value: Expr<'a, T>) -> Expr<'a, T> {
        variable.local().into_iter().for_each(|local| self.locals.note_use(local));
        Expr::Assign(self.alloc((variable, value)))
    }

    /// A declared function as a value.
    pub fn function_value(&mut self, function: FunctionId) -> Expr<'a, Int> {
        self.values.made.push(function);
        Expr::Op(IntOp::Function(function))
    }

    /// What calls a function value of type `ty`.
    pub fn callee(&mut self, function: Expr<'a, Int>, ty: &'a FunctionType<'a>) -> Callee<'a> {
        self.values.called.push(ty);
        Callee::Value(self.alloc(function), ty)
    }
}

/// Constructs that branch, each of which gets a [`Site`].
impl<'a> Builder<'a> {
    /// Begins an `if`, a `?:`, a loop or a `try`, which is numbered before what is inside it.
    pub fn begin(&mut self) -> Begun {
        Begun(self.site())
    }

    /// `condition ? yes : no`
    pub fn choice<T: Sort>(
        &self,
        Begun(site): Begun,
        condition: Expr<'a, Bool>,
        yes: Expr<'a, T>,
        no: Expr<'a, T>,
    ) -> Expr<'a, T> {
        Expr::If(self.alloc(Choice { site, condition, yes, no }))
    }

    /// `if (condition) yes else no`
    pub fn if_else(
        &self,
        Begun(site): Begun,
        condition: Expr<'a, Bool>,
        yes: Stmt<'a>,
        no: Stmt<'a>,
    ) -> StmtKind<'a> {
        StmtKind::If(self.alloc(If { site, condition, yes, no }))
    }

    /// A [`Loop`].
    pub fn repeat(
        &self,
        Begun(site): Begun,
        test: Test<'a>,
        body: Stmt<'a>,
        step: Stmt<'a>,
    ) -> StmtKind<'a> {
        let Test { is_first: tests_first, condition, line: condition_line } = test;
        StmtKind::Loop(self.alloc(Loop {
            site,
            tests_first,
            condition,
            condition_line,
            body,
            step,
        }))
    }

    /// A [`Try`].
    pub fn try_catch(
        &self,
        Begun(site): Begun,
        body: &'a Block<'a>,
        catch: Catch<'a>,
    ) -> StmtKind<'a> {
        let Catch { caught, line: catch_line, handler } = catch;
        StmtKind::Try(self.alloc(Try { site, body, caught, catch_line, handler }))
    }

    /// `!operand`
    pub fn not(&mut self, operand: Expr<'a, Bool>) -> Expr<'a, Bool> {
        Expr::Op(BoolOp::Not(self.site(), self.alloc(operand)))
    }

    /// `a && b`
    pub fn and(&mut self, a: Expr<'a, Bool>, b: Expr<'a, Bool>) -> Expr<'a, Bool> {
        Expr::Op(BoolOp::And(self.site(), self.alloc([a, b])))
    }

    /// `a || b`
    pub fn or(&mut self, a: Expr<'a, Bool>, b: Expr<'a, Bool>) -> Expr<'a, Bool> {
        Expr::Op(BoolOp::Or(self.site(), self.alloc([a, b])))
    }

    /// `a < b`, and its kind.
    #[inline]
    pub fn compare_ints(
        &mut self,
        how: Comparison,
        a: Expr<'a, Int>,
        b: Expr<'a, Int>,
    ) -> Expr<'a, Bool> {
        Expr::Op(BoolOp::CompareInts(how, self.site(), self.alloc([a, b])))
    }

    /// `a < b`, and its kind.
    pub fn compare_longs(
        &mut self,
        how: Comparison,
        a: Expr<'a, Long>,
        b: Expr<'a, Long>,
    ) -> Expr<'a, Bool> {
        Expr::Op(BoolOp::CompareLongs(how, self.site(), self.alloc([a, b])))
    }

    /// `a == b`, on references.
    pub fn same(&mut self, a: Expr<'a, Ref>, b: Expr<'a, Ref>) -> Expr<'a, Bool> {
        Expr::Op(BoolOp::Same(self.site(), self.alloc([a, b])))
    }

    #[inline]
    fn site(&mut self) -> Site {
        self.sites += 1;
        Site(self.sites - 1)
    }
}
