//! Statements: from the empty stack to the empty stack.

use impc_base::recursion::deeper;
use impc_core::{Any, Block, Expr, If, Int, Loop, Ref, Site, Stmt, StmtKind, Try, Type, Variable};
use impc_validate::certificate::Point;
use jvm_emit::typed::{self, AnyReturn, Empty, Gives, On, Reference, Void, Writer, Written};
use jvm_emit::{ClassName, Invoke};

use super::mark::Marking;
use super::{Lower, Lowered, each_sort, on_line};
use crate::symbols::{Support, java};

/// A writer between statements.
pub(super) type Between<'w> = Writer<'w, Empty>;

/// Where the statements that jump go.
#[derive(Clone, Copy, Default)]
pub(super) struct Targets<'w> {
    pub innermost: Option<LoopTargets<'w>>,
    /// Where to go once the result is in its cell. A function that is in one piece has no such place.
    pub exit: Option<Reference<'w, Empty>>,
    /// The right to return from the function, which only its own method has.
    pub result: Option<AnyReturn<'w>>,
}

#[derive(Clone, Copy)]
pub(super) struct LoopTargets<'w> {
    pub site: Site,
    pub end: Reference<'w, Empty>,
    pub step: Reference<'w, Empty>,
}

impl<'a> Lower<'_, 'a> {
    pub(super) fn statement<'w>(
        &mut self,
        statement: &'a Stmt<'a>,
        to: Targets<'w>,
        mut w: Between<'w>,
    ) -> Between<'w> {
        if !w.is_reachable() {
            return w;
        }
        let innermost = || to.innermost.expect("the checker allows this only in a loop");
        let w = match statement.kind {
            StmtKind::Skip | StmtKind::Block(_) => w,
            _ => on_line(statement.line, w),
        };
        match statement.kind {
            StmtKind::Skip => w,
            StmtKind::Evaluate(value) => each_sort!(value, |value| self.discard(value, w)),
            StmtKind::Perform(call) => self.call::<Void, _>(call, w),
            StmtKind::Abort(call) => self.call::<Gives<typed::Ref>, _>(call, w).throw(),
            StmtKind::Break => w.goto(innermost().end),
            StmtKind::Continue => w.goto(innermost().step),
            StmtKind::Return(value) => self.leave(value, to, w),
            StmtKind::Block(block) => deeper(|| self.block(block, to, w)),
            StmtKind::If(it) => deeper(|| self.conditional(it, to, w)),
            StmtKind::Loop(it) => deeper(|| self.repetition(it, to, w)),
            StmtKind::Try(it) => deeper(|| self.protected(it, to, w)),
        }
    }

    /// A branch or a loop's body, which may have been cut out.
    fn nested<'w>(
        &mut self,
        statement: &'a Stmt<'a>,
        to: Targets<'w>,
        w: Between<'w>,
    ) -> Between<'w> {
        match self.job.plan.statement(statement) {
            Some(method) => self.call_statements(method, to, w),
            None => self.statement(statement, to, w),
        }
    }

    pub(super) fn block<'w>(
        &mut self,
        block: &'a Block<'a>,
        to: Targets<'w>,
        w: Between<'w>,
    ) -> Between<'w> {
        let w = match self.job.plan.block(block) {
            Some(parts) => self.parts(parts, to, w),
            None => {
                block.statements.iter().fold(w, |w, statement| self.statement(statement, to, w))
            }
        };
        block.declares.iter().fold(w, |w, &local| self.unname(local, w))
    }

    fn leave<'w>(
        &mut self,
        value: Option<Any<'a>>,
        to: Targets<'w>,
        w: Between<'w>,
    ) -> Between<'w> {
        let Some(result) = to.result else {
            let w = match value {
                Some(value) => each_sort!(value, |value| self.set_result(value, w)),
                None => w,
            };
            return w.goto(to.exit.expect("a piece that returns has an exit"));
        };
        match (value, result) {
            (None, AnyReturn::Void(result)) => w.leave(result),
            (Some(Any::Int(it)), AnyReturn::Int(result)) => self.push(it, w).leave_with(result),
            (Some(Any::Long(it)), AnyReturn::Long(result)) => self.push(it, w).leave_with(result),
            (Some(Any::Bool(it)), AnyReturn::Bool(result)) => self.push(it, w).leave_with(result),
            (Some(Any::Ref(it)), AnyReturn::Ref(result)) => self.push(it, w).leave_with(result),
            (None | Some(Any::Int(_) | Any::Long(_) | Any::Bool(_) | Any::Ref(_)), _) => {
                unreachable!("the tree gives a `return` the type of its function's result")
            }
        }
    }

    fn set_result<'w, T: Lowered>(
        &mut self,
        value: &'a Expr<'a, T>,
        w: Between<'w>,
    ) -> Between<'w> {
        self.store_in(self.result_cell::<T>(), |lower, w| lower.push(value, w), w)
    }

    /// ```text
    ///         condition, to `else` if false
    ///         yes
    ///         goto end
    /// else:   no
    /// end:
    /// ```
    fn conditional<'w>(&mut self, it: &'a If<'a>, to: Targets<'w>, w: Between<'w>) -> Between<'w> {
        w.label(|w, end, to_end| {
            let w = if self.optimise && matches!(it.no.kind, StmtKind::Skip) {
                let w = self.jump_if(&it.condition, false, to_end, w);
                self.nested(&it.yes, to, w)
            } else {
                w.label(|w, otherwise, to_otherwise| {
                    let w = self.jump_if(&it.condition, false, to_otherwise, w);
                    let w = self.nested(&it.yes, to, w).goto(to_end);
                    w.attach_as(otherwise, Point::Else, it.site)
                        .bind(|w, bound| (self.nested(&it.no, to, w), bound))
                })
            };
            w.attach_as(end, Point::End, it.site)
        })
    }

    /// ```text
    /// top:    condition, to `end` if false       top:    body
    ///         body                               step:   condition, to `top` if true
    /// step:   step                               end:
    ///         goto top
    /// end:
    /// ```
    fn repetition<'w>(&mut self, it: &'a Loop<'a>, to: Targets<'w>, w: Between<'w>) -> Between<'w> {
        let first = if it.tests_first { Point::Test } else { Point::Body };
        w.label(|w, end, to_end| {
            w.label(|w, top, to_top| {
                let (mut w, bound) = w.attach_as(top, first, it.site);
                if it.tests_first {
                    w = self.jump_if(&it.condition, false, to_end, on_line(it.condition_line, w));
                }
                let w = w.label(|w, step, to_step| {
                    let inside = Targets {
                        innermost: Some(LoopTargets { site: it.site, end: to_end, step: to_step }),
                        ..to
                    };
                    self.nested(&it.body, inside, w).attach_as(step, Point::Step, it.site)
                });
                let w = self.nested(&it.step, to, w);
                if it.tests_first {
                    (w.goto(to_top), bound)
                } else {
                    (
                        self.jump_if(&it.condition, true, to_top, on_line(it.condition_line, w)),
                        bound,
                    )
                }
            })
            .attach_as(end, Point::End, it.site)
        })
    }

    /// ```text
    ///           body, protected by `handler`
    ///           goto end
    /// handler:  store what was thrown
    ///           handler
    /// end:
    /// ```
    fn protected<'w>(&mut self, it: &'a Try<'a>, to: Targets<'w>, w: Between<'w>) -> Between<'w> {
        let thrown = java::class(java::THROWN);
        w.label(|w, end, to_end| {
            w.label(|w, handler, to_handler| {
                let w = w
                    .protect(Some(&thrown), to_handler, |w| self.block(it.body, to, w))
                    .goto(to_end);
                let (w, bound) = w.attach_as(handler, Point::Handler, it.site);
                let w = on_line(it.catch_line, w).upcast(&ClassName::throwable());
                let w = match self.function.locals[it.caught.0 as usize].ty {
                    Type::Big => self.catch::<Ref>(it, Support::CaughtBig, w),
                    Type::Int => self.catch::<Int>(it, Support::CaughtInt, w),
                    _ => unreachable!("only integers are thrown"),
                };
                let w = self.name(it.caught, w);
                (self.block(it.handler, to, w), bound)
            })
            .attach_as(end, Point::End, it.site)
        })
    }

    /// Moves the value in the exception on top to the handler's variable.
    fn catch<'w, T>(
        &mut self,
        it: &Try,
        value_of: Support,
        w: Writer<'w, On<typed::Ref, Empty>>,
    ) -> Between<'w>
    where
        T: Lowered<Machine: typed::Narrow>,
    {
        let w = w
            .call()
            .take()
            .invoke::<Gives<T::Machine>>(Invoke::Static, self.job.symbols.support(value_of));
        self.place::<T>(Variable::Local(it.caught)).store_top(w)
    }
}
