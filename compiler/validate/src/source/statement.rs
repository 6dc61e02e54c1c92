//! Functions and statements.

use impc_base::recursion::deeper;
use impc_core::{Block, If, Local, Loop, Node, SortKind, Stmt, StmtKind, Try, Type};

use super::{EXIT, Label, Translator};
use crate::certificate::Point;
use crate::code::{Carrier, Effect, Op};
use crate::program::{Ty, slots};

impl<'a> Translator<'_, 'a> {
    pub(super) fn function(&mut self) {
        let function = self.function;
        self.on_line(function.line);
        if self.naming().is_wide(function.ty) {
            (0..).zip(function.ty.parameters).for_each(|(index, &ty)| self.unpack(index, ty));
        } else {
            self.take_parameters(function.ty.parameters);
        }
        self.block(function.body);
        if function.ty.result.is_some() {
            // Control should not come here. If it does, both sides fail alike.
            self.emit(Op::Null);
            self.emit_on(0, Op::Throw);
        }
        self.attach(EXIT);
        if let Some(ty) = function.ty.result {
            self.emit(Op::Load(self.out.variables.result));
            self.tell_type(ty);
        }
        self.emit(Op::Return { has_result: function.ty.result.is_some() });
    }

    /// The arguments arrive in the first slots of the first method, which are the first locations.
    fn take_parameters(&mut self, types: &[Type]) {
        let mut slot = 0;
        for &ty in types {
            self.emit(Op::Load(slot));
            self.tell_type(ty);
            slot += slots(ty.sort());
        }
        (0..types.len() as u32).rev().for_each(|parameter| self.store(Local(parameter)));
    }

    fn unpack(&mut self, index: u32, ty: Type) {
        self.emit(Op::Carrier(Carrier::Arguments));
        self.emit(Op::Int(index.cast_signed()));
        self.effect(Effect::LoadElement, 2, true, 0);
        let class = match ty.sort() {
            SortKind::Int => Ty::BOXED_INT,
            SortKind::Long => Ty::BOXED_LONG,
            SortKind::Bool => Ty::BOXED_BOOL,
            SortKind::Ref => self.context.names.types.of(ty),
        };
        self.effect(Effect::Cast(class), 1, true, 0);
        if ty.sort() != SortKind::Ref {
            self.effect(Effect::Unbox(ty.sort()), 1, true, 0);
            self.tell_type(ty);
        }
        self.store(Local(index));
    }

    fn block(&mut self, block: &'a Block<'a>) {
        block.statements.iter().for_each(|statement| self.statement(statement));
    }

    fn statement(&mut self, statement: &'a Stmt<'a>) {
        if !matches!(statement.kind, StmtKind::Skip | StmtKind::Block(_)) {
            self.on_line(statement.line);
        }
        let targets = || self.innermost_loop.expect("the tree has been checked");
        match statement.kind {
            StmtKind::Skip => {}
            StmtKind::Evaluate(expr) => match expr.node() {
                Node::Assign(variable, value) => {
                    self.value(value);
                    self.assign(variable);
                }
                _ => {
                    self.value(expr);
                    self.emit(Op::Pop);
                }
            },
            StmtKind::Perform(call) => self.call(call, false),
            StmtKind::Abort(call) => {
                self.call(call, true);
                self.emit_on(0, Op::Throw);
            }
            StmtKind::Break => self.emit(Op::Goto(targets().0)),
            StmtKind::Continue => self.emit(Op::Goto(targets().1)),
            StmtKind::Return(result) => {
                if let Some(result) = result {
                    self.value(result);
                    self.emit(Op::Store(self.out.variables.result));
                }
                self.emit(Op::Goto(EXIT));
            }
            StmtKind::Block(block) => deeper(|| self.block(block)),
            StmtKind::If(If { site, condition, yes, no }) => deeper(|| {
                self.choose(*site, condition.any(), [yes, no], |this, branch| {
                    this.statement(branch)
                });
            }),
            StmtKind::Loop(it) => deeper(|| self.repeat(it)),
            StmtKind::Try(it) => deeper(|| self.protect(it)),
        }
    }

    /// ```text
    /// test:  condition ? body : end        body:  body
    /// body:  body                          step:  step
    /// step:  step                          test:  condition ? again : end
    ///        goto test                     again: goto body
    /// end:                                 end:
    /// ```
    fn repeat(&mut self, it: &'a Loop<'a>) {
        let [test, body, step, end] = [Point::Test, Point::Body, Point::Step, Point::End]
            .map(|point| self.point(it.site, point));
        let check = |this: &mut Self, on_true: Label| {
            this.attach(test);
            this.on_line(it.condition_line);
            this.test(it.condition.any(), on_true, end);
        };
        self.out.variables.enter_loop(self.here());
        if it.tests_first {
            check(self, body);
        }
        self.attach(body);
        let outer = self.innermost_loop.replace((end, step));
        self.statement(&it.body);
        self.innermost_loop = outer;
        self.attach(step);
        self.statement(&it.step);
        if !it.tests_first {
            let again = self.label();
            check(self, again);
            self.attach(again);
        }
        self.out.variables.leave_loop(self.here());
        self.emit(Op::Goto(if it.tests_first { test } else { body }));
        self.attach(end);
    }

    fn protect(&mut self, it: &'a Try<'a>) {
        let [handler, end] = [Point::Handler, Point::End].map(|point| self.point(it.site, point));
        let outer = self.catch_at(Some(handler));
        self.block(it.body);
        self.catch_at(outer);
        self.emit(Op::Goto(end));
        self.attach(handler);
        self.on_line(it.catch_line);
        let sort = self.function.locals[it.caught.0 as usize].ty.sort();
        self.effect(Effect::Caught(sort), 1, true, 0);
        self.store(it.caught);
        self.block(it.handler);
        self.attach(end);
    }

    /// Changes the handler from here on, and gives the one before.
    fn catch_at(&mut self, handler: Option<Label>) -> Option<Label> {
        self.out.code.handlers.set(self.here(), handler);
        std::mem::replace(&mut self.handler, handler)
    }
}
