//! Statements.

use impc_base::Diagnostic;
use impc_base::diagnostic::wording::{declared_twice, quoted};
use impc_base::recursion::deeper;
use impc_base::source::Span;
use impc_core::{Block, Declared, Stmt, StmtKind, Type, Variable};

use super::call::Called;
use super::checker::Checker;
use super::name::Binding;
use super::place::{Holder, Writes};
use super::value::Value;
use crate::syntax::{self, Declarator, ExprKind, Name, StmtKind as Written};

/// A missing branch or step.
fn nothing<'t>() -> Stmt<'t> {
    Stmt { line: 0, kind: StmtKind::Skip }
}

impl<'t> Checker<'t, '_> {
    /// Makes a block of the statements and the declarations that `fill` adds.
    #[inline]
    pub fn in_block(&mut self, fill: impl FnOnce(&mut Self)) -> &'t Block<'t> {
        let (block, scope, slots) = (self.tree.open_block(), self.locals.mark(), self.flow.slots);
        let outer = self.recorder.as_mut().map(|it| it.open_block());
        deeper(|| fill(self));
        if let Some((recorder, outer)) = self.recorder.as_mut().zip(outer) {
            recorder.close_block(outer);
        }
        self.locals.end_since(scope);
        self.flow.slots = slots;
        self.tree.close_block(block)
    }

    /// Adds a part of the current statement to the innermost block.
    #[inline]
    pub fn push(&mut self, kind: StmtKind<'t>) {
        self.tree.push(self.line, kind);
    }

    #[inline]
    pub fn evaluate(&mut self, value: Value<'t>) {
        self.push(StmtKind::Evaluate(self.any(value)));
    }

    /// Adds the statement that stores `value`.
    #[inline]
    pub fn set(&mut self, holder: Holder<'t>, ty: Type<'t>, value: Value<'t>) {
        let stored = self.store(holder, ty, value);
        self.evaluate(stored);
    }

    pub fn statements(&mut self, statements: &[syntax::Stmt]) {
        statements.iter().for_each(|it| self.statement(it));
    }

    /// Some statements as one, which is a block if it has to be.
    pub fn single(&mut self, statements: &[syntax::Stmt]) -> Stmt<'t> {
        match statements {
            [] => nothing(),
            // A call may be spelled as several statements.
            [only]
                if !matches!(
                    only.kind,
                    Written::Expr(syntax::Expr { kind: ExprKind::Call(_), .. })
                ) =>
            {
                let mark = self.tree.mark();
                deeper(|| self.statement(only));
                self.tree.take_since(mark).next().unwrap_or_else(nothing)
            }
            [first, ..] => {
                let line = self.lines.line(first.first.start);
                Stmt {
                    line,
                    kind: StmtKind::Block(self.in_block(|this| this.statements(statements))),
                }
            }
        }
    }

    /// Adds the statements that `statement` stands for to the innermost block.
    pub fn statement(&mut self, statement: &syntax::Stmt) {
        let (first, line) = (statement.first, self.lines.line(statement.first.start));
        self.line = line;
        if self.flow.has_left {
            self.unreachable(first);
        }
        let kind = match statement.kind {
            Written::Expr(ref expr) => return self.effect(expr),
            Written::Declare { is_final, variables } => {
                return variables.iter().for_each(|it| self.declaration(is_final, it));
            }
            Written::Empty => Some(StmtKind::Skip),
            Written::Block(all) => {
                Some(StmtKind::Block(self.in_block(|this| this.statements(all))))
            }
            Written::If(it) => self.if_statement(it),
            Written::Loop(it) => self.loop_statement(it),
            Written::ForEach(it) => self.for_each(it),
            Written::Break => self.leave_body(first, StmtKind::Break),
            Written::Continue => self.leave_body(first, StmtKind::Continue),
            Written::Return(value) => self.return_statement(first, value),
        };
        self.tree.push(line, kind.unwrap_or(StmtKind::Skip));
    }

    /// An expression whose value is not used.
    #[inline]
    fn effect(&mut self, expr: &syntax::Expr) {
        let value = match expr.kind {
            ExprKind::Assign(Some(by), at, operands) => self.update(by, at, operands),
            ExprKind::Step { by, at, target, .. } => self.step(by, false, at, target),
            ExprKind::Call(call) => match self.call(call) {
                Some(Called::Value(value)) => Some(value),
                Some(Called::Void(_)) | None => None,
            },
            _ => self.value(expr),
        };
        value.into_iter().for_each(|it| self.evaluate(it));
    }

    /// Declares a local variable that has a value, or a parameter.
    pub fn declare(&mut self, name: Name, ty: Option<Type<'t>>, is_final: bool) -> Variable {
        let declared = self.declared(name, ty);
        let local = self.tree.declare(declared);
        self.bind(name, self.binding(local, ty, is_final));
        Variable::Local(local)
    }

    pub fn declared(&self, name: Name, ty: Option<Type<'t>>) -> Declared<'t> {
        let name = self.tree.arena.alloc_str(self.table.text.at(name.span));
        Declared { name, ty: ty.unwrap_or(Type::Int) }
    }

    /// That of a variable that has its value.
    pub fn binding(
        &self,
        local: impc_core::Local,
        ty: Option<Type<'t>>,
        is_final: bool,
    ) -> Binding<'t> {
        let writes = if is_final { Writes::Never } else { Writes::Any };
        let is_plain_int = matches!(ty, Some(Type::Int)) && self.recorder.is_none();
        Binding { local, ty, writes, slot: None, constant: None, is_plain_int }
    }

    /// Brings a variable into scope. In Java it cannot hide another of its method.
    pub fn bind(&mut self, name: Name, binding: Binding<'t>) {
        if let Some((recorder, ty)) = self.recorder.as_mut().zip(binding.ty) {
            recorder.declare(name.span, ty);
        }
        // `retrun x;` is read as a declaration too.
        if let Some(first) = self.locals.declare(name, binding).filter(|_| binding.ty.is_some()) {
            self.report(|this| declared_twice(quoted(this.table.text.at(first)), first, name.span));
        }
    }

    /// A variable is in scope in its own initialiser, and is unset there.
    fn declaration(&mut self, is_final: bool, Declarator { ty, name, value }: &Declarator) {
        let ty = self.type_of(ty);
        let local = self.tree.declare(self.declared(*name, ty));
        let (set, slot) = (self.binding(local, ty, is_final), self.flow.declare());
        let writes = if is_final && value.is_none() { Writes::Once } else { set.writes };
        self.bind(*name, Binding { writes, slot: Some(slot), is_plain_int: false, ..set });

        (self.initialised_local, self.mentions_itself) = (Some(local), false);
        let first = value.as_ref().and_then(|it| self.initialiser(it, ty));
        if value.is_some() {
            self.flow.assign(slot);
            self.flow.slots -= 1;
            let constant = first
                .filter(|_| is_final)
                .and_then(|it| self.constant(it))
                .map(|it| self.alloc(self.literal(it)));
            let is_plain_int = set.is_plain_int && constant.is_none();
            self.locals
                .last()
                .into_iter()
                .for_each(|it| *it = Binding { constant, is_plain_int, ..set });
        }
        let Some(ty) = ty else { return };
        // The core tree wants an assignment on every path to the other mentions of a local.
        let default = (first.is_none() || self.mentions_itself).then(|| self.default(ty));
        for value in default.into_iter().chain(first) {
            self.set(Holder::Variable(Variable::Local(local)), ty, value);
        }
    }

    #[inline(never)]
    fn if_statement(&mut self, it: &syntax::If) -> Option<StmtKind<'t>> {
        let (begun, (condition, [if_false, if_true])) =
            (self.tree.begin(), self.condition(&it.condition));
        self.flow.facts = if_true;
        let yes = self.single(std::slice::from_ref(&it.yes));
        let after_yes = self.flow.leave();
        (self.flow.facts, self.flow.has_left) = (if_false, false);
        let no = self.single(it.no.as_slice());
        self.flow.join(after_yes);
        Some(self.tree.if_else(begun, self.expr(condition?), yes, no))
    }

    /// `break` or `continue`.
    fn leave_body(&mut self, keyword: Span, kind: StmtKind<'t>) -> Option<StmtKind<'t>> {
        self.flow.leave_body(matches!(kind, StmtKind::Break)).map(|()| kind).or_else(|| {
            self.error(|this| {
                Diagnostic::error(
                    keyword,
                    format!("`{}` is outside a loop", this.table.text.at(keyword)),
                )
            })
        })
    }

    fn return_statement(
        &mut self,
        keyword: Span,
        value: Option<&syntax::Expr>,
    ) -> Option<StmtKind<'t>> {
        let value = match (value, self.table.method(self.method).ty.result) {
            (None, None) => Some(None),
            (Some(value), Some(ty)) => self.value_as(value, ty).map(|it| Some(self.any(it))),
            (_, result) => self.wrong_return(keyword, result),
        };
        self.end_here(keyword);
        value.map(StmtKind::Return)
    }
}
