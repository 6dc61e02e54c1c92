//! The commands that only textbook syntax has, each spelled out in the core tree.

mod exception;
mod loops;
mod procedure;
mod shared;

use impc_base::recursion::deeper;
use impc_core::{Builtin, Declared, Line, Stmt, StmtKind, Variable};
pub(super) use shared::Shared;

use super::checker::Checker;
use super::expr::Named;
use super::value::{Value, of_type};
use crate::parse::syntax::{self, Command, Name};

impl<'t> Checker<'t, '_> {
    /// `command`, which starts on `line`, as one statement.
    #[inline(never)]
    pub fn command(&mut self, command: &Command, mut line: Line) -> Stmt<'t> {
        let kind = deeper(|| match *command {
            Command::Loop { rounds, invariants, ref body } => {
                Some(self.several(|this| this.rounds(rounds, invariants, body, line)))
            }
            Command::Call { procedure, arguments, results_from } => Some(
                self.several(|this| this.procedure_call(procedure, arguments, results_from, line)),
            ),
            Command::Either(at, [ref left, ref right]) => {
                let begun = self.tree.begin();
                line = self.lines.line(at);
                let takes_left = self.builtin(Builtin::Choose, &[], line);
                let (left, right) = (self.single(left), self.single(right));
                Some(self.tree.if_else(begun, takes_left, left, right))
            }
            Command::Havoc(name) => {
                let variable = self.integer_variable(name)?;
                let any = [Builtin::HavocInt, Builtin::HavocBig, Builtin::HavocNat];
                Some(self.assignment_of(variable, self.integer_from(any, line)))
            }
            Command::Try { ref body, catch_at, ref handler } => {
                Some(self.several(|this| this.attempt(body, catch_at, handler, line)))
            }
            Command::Throw => Some(self.throw_zero(line)),
            Command::Abort => Some(self.fault("aborted", line)),
            Command::Assume(ref condition) => {
                let end = StmtKind::Abort(self.builtin_call(Builtin::FailAssumption, &[], line));
                self.unless(condition, Stmt { line, kind: end })
            }
            Command::Check(claim, ref condition) => {
                let message = self.tree.arena.alloc_str(&format!("assertion failed: {claim}"));
                self.unless(condition, Stmt { line, kind: self.fault(message, line) })
            }
        });
        Stmt { line, kind: kind.unwrap_or(StmtKind::Skip) }
    }

    fn fault(&self, message: &'t str, line: Line) -> StmtKind<'t> {
        StmtKind::Abort(self.builtin_call(Builtin::Fail, &[self.string(message)], line))
    }

    /// A block of the statements that `fill` adds before it ends or meets an error.
    fn several(&mut self, fill: impl FnOnce(&mut Self) -> Option<()>) -> StmtKind<'t> {
        StmtKind::Block(self.in_block(|this| _ = fill(this)))
    }

    /// The variable that `name` means, which has to hold an integer.
    fn integer_variable(&mut self, name: Name) -> Option<Variable> {
        match self.resolve(name)? {
            Named::Variable(variable, ty) if ty == self.top.int() => Some(variable),
            Named::Variable(_, ty) => self.mismatch(&syntax::Expr::Name(name), ty, self.top.int()),
            Named::Function(id) => self.assigned_function(name, id),
        }
    }

    /// What a variable that holds an integer holds.
    fn integer_in(&mut self, variable: Variable) -> Value<'t> {
        of_type!(self.top.int(), self.tree.read(variable))
    }

    /// Adds the statement that saves `value` in a new local with no name.
    fn temporary(&mut self, value: Value<'t>, line: Line) -> Variable {
        let ty = value.ty();
        let temporary = Variable::Local(self.tree.declare(Declared { name: "", ty }));
        self.set(temporary, value, line);
        temporary
    }
}
