//! Statements, and whether control can get past them.

use impc_base::recursion::deeper;
use impc_base::source::Offset;
use impc_core::build::{Catch, Test};
use impc_core::{Block, Builtin, Line, Stmt, StmtKind};

use super::checker::{Checker, Exits};
use super::constant;
use super::value::Value;
use crate::parse::syntax::{self, StmtKind as Written};

/// A missing branch or step.
pub(super) fn nothing<'t>() -> Stmt<'t> {
    Stmt { line: 0, kind: StmtKind::Skip }
}

impl<'t> Checker<'t, '_> {
    pub fn block(&mut self, statements: &[syntax::Stmt]) -> &'t Block<'t> {
        deeper(|| self.in_block(|this| statements.iter().for_each(|it| this.statement(it))))
    }

    /// Adds the statements that `statement` stands for to the innermost block.
    pub fn statement(&mut self, statement: &syntax::Stmt) {
        let line = self.lines.line(statement.at);
        match statement.kind {
            Written::Declare(all) => all.iter().for_each(|it| self.declaration(it, line)),
            Written::Print { arguments, ends_line } => self.print_all(arguments, ends_line, line),
            _ => {
                let Stmt { line, kind } = self.single(statement);
                self.tree.push(line, kind);
            }
        }
    }

    /// `statement` as one statement, which is a block if it has to be.
    pub fn single(&mut self, statement: &syntax::Stmt) -> Stmt<'t> {
        let (at, line) = (statement.at, self.lines.line(statement.at));
        let kind = match statement.kind {
            Written::Skip => Some(StmtKind::Skip),
            Written::Expr(expr) => self.effect(&expr),
            Written::Block(statements) => Some(StmtKind::Block(self.block(statements))),
            Written::If(it) => deeper(|| self.if_statement(it)),
            Written::Loop(it) => deeper(|| self.loop_statement(it, line)),
            Written::Try(it) => self.try_statement(it),
            Written::Print { arguments, ends_line }
                if arguments.len() + usize::from(ends_line) == 1 =>
            {
                let first = self.tree.mark();
                self.print_all(arguments, ends_line, line);
                self.tree.take_since(first).next().map(|it| it.kind)
            }
            Written::Declare(_) | Written::Print { .. } => {
                Some(StmtKind::Block(self.in_block(|this| this.statement(statement))))
            }
            Written::Assert(condition) => {
                let kind = StmtKind::Abort(self.builtin_call(Builtin::FailAssertion, &[], line));
                self.unless(&condition, Stmt { line, kind })
            }
            Written::Command(command) => return self.command(command, line),
            Written::Break => self.leave_body(at, StmtKind::Break),
            Written::Continue => self.leave_body(at, StmtKind::Continue),
            Written::Return(value) => self.return_statement(at, value.as_ref()),
            Written::Throw(value) => {
                self.reachable = false;
                self.value_as(&value, self.top.int()).map(|value| self.throw(value, line))
            }
            Written::Halt => {
                self.reachable = false;
                Some(StmtKind::Abort(self.builtin_call(Builtin::Halt, &[], line)))
            }
        };
        Stmt { line, kind: kind.unwrap_or(StmtKind::Skip) }
    }

    /// An expression whose value is not used.
    fn effect(&mut self, expr: &syntax::Expr) -> Option<StmtKind<'t>> {
        let value = match *expr {
            syntax::Expr::Call(at, call) => {
                let (call, result) = self.call(at, call)?;
                return Some(self.call_for_effect(call, result));
            }
            syntax::Expr::Step { by, at, target, .. } => self.step(by, false, at, target)?,
            _ => self.value(expr)?,
        };
        Some(StmtKind::Evaluate(self.any(value)))
    }

    fn print_all(&mut self, arguments: &[syntax::Expr], ends_line: bool, line: Line) {
        for argument in arguments {
            match self.value(argument) {
                Some(value) if value.ty().has_text() => self.print(value, line),
                Some(value) => self.unprintable(argument, value.ty()),
                None => {}
            }
        }
        if ends_line {
            self.print(self.string("\n"), line);
        }
    }

    #[inline(never)]
    fn if_statement(&mut self, it: &syntax::If) -> Option<StmtKind<'t>> {
        let (begun, condition, before) =
            (self.tree.begin(), self.condition(&it.condition), self.reachable);
        let yes = self.single(&it.yes);
        let after_yes = std::mem::replace(&mut self.reachable, before);
        let no = it.no.as_ref().map_or(nothing(), |no| self.single(no));
        self.reachable |= after_yes;
        Some(self.tree.if_else(begun, condition?, yes, no))
    }

    /// `if (condition) skip else otherwise`
    pub fn unless(
        &mut self,
        condition: &syntax::Expr,
        otherwise: Stmt<'t>,
    ) -> Option<StmtKind<'t>> {
        let (begun, condition) = (self.tree.begin(), self.condition(condition)?);
        Some(self.tree.if_else(begun, condition, nothing(), otherwise))
    }

    pub fn throw(&self, value: Value<'t>, line: Line) -> StmtKind<'t> {
        let throw = if self.top.big { Builtin::ThrowBig } else { Builtin::ThrowInt };
        StmtKind::Abort(self.builtin_call(throw, &[value], line))
    }

    #[inline(never)]
    fn loop_statement(&mut self, it: &syntax::Loop, line: Line) -> Option<StmtKind<'t>> {
        let Some(start) = &it.start else { return self.bare_loop(it) };
        Some(StmtKind::Block(self.in_block(|this| {
            this.statement(start);
            if let Some(kind) = this.bare_loop(it) {
                this.tree.push(line, kind);
            }
        })))
    }

    fn bare_loop(&mut self, it: &syntax::Loop) -> Option<StmtKind<'t>> {
        let (begun, tests_first, before) = (self.tree.begin(), it.tests_first, self.reachable);
        let condition_line = self.lines.line(it.condition_at);
        let condition = self.condition(&it.condition);
        let step = it.step.as_ref().map_or(nothing(), |step| self.single(step));

        let outer = self.exits.replace(Exits::default());
        let body = self.single(&it.body);
        let exits = std::mem::replace(&mut self.exits, outer).unwrap_or_default();
        let is_tested = if tests_first { before } else { self.reachable || exits.continues };
        let can_fail = condition.is_some_and(|it| !constant::is_true(self.alloc(it).any()));
        self.reachable = exits.breaks || (is_tested && can_fail);

        let test = Test { is_first: tests_first, condition: condition?, line: condition_line };
        Some(self.tree.repeat(begun, test, body, step))
    }

    /// `break` or `continue`.
    fn leave_body(&mut self, at: Offset, kind: StmtKind<'t>) -> Option<StmtKind<'t>> {
        let Some(exits) = &mut self.exits else { return self.outside(at, "a loop") };
        let exit =
            if let StmtKind::Break = kind { &mut exits.breaks } else { &mut exits.continues };
        *exit |= std::mem::take(&mut self.reachable);
        Some(kind)
    }

    fn return_statement(
        &mut self,
        at: Offset,
        value: Option<&syntax::Expr>,
    ) -> Option<StmtKind<'t>> {
        let Some((function, result)) = self.function else { return self.outside(at, "a function") };
        self.reachable = false;
        match (value, result) {
            (None, None) => Some(StmtKind::Return(None)),
            (Some(value), Some(ty)) => {
                let value = self.value_as(value, ty)?;
                Some(StmtKind::Return(Some(self.any(value))))
            }
            _ => self.wrong_return(at, function, result),
        }
    }

    #[inline(never)]
    fn try_statement(&mut self, it: &syntax::Try) -> Option<StmtKind<'t>> {
        let (begun, before) = (self.tree.begin(), self.reachable);
        let body = self.block(it.body);
        let after_body = std::mem::replace(&mut self.reachable, before);
        let (catch_line, mut caught) = (self.lines.line(it.catch_at), None);
        let handler = deeper(|| {
            self.in_block(|this| {
                caught = this.declare(it.caught, Some(this.top.int()));
                this.scopes.allow_shadowing();
                it.handler.iter().for_each(|statement| this.statement(statement));
            })
        });
        self.reachable |= after_body;
        Some(self.tree.try_catch(begun, body, Catch { caught: caught?, line: catch_line, handler }))
    }
}
