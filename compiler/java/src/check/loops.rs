//! Loops.

use impc_core::build::Test;
use impc_core::{
    Arithmetic, Comparison, Element, Expr, IntOp, Line, Ref, Stmt, StmtKind, Type, Variable,
};

use super::checker::Checker;
use super::flow::{Entry, Jumps};
use super::place::Holder;
use super::value::{Value, int};

use crate::syntax::{self, Parameter};

/// The temporaries of a for-each loop.
#[derive(Clone, Copy)]
struct Cursor<'t> {
    array: Variable,
    index: Variable,
    element: Type<'t>,
}

impl<'t> Checker<'t, '_> {
    #[inline(never)]
    pub fn loop_statement(&mut self, it: &syntax::Loop) -> Option<StmtKind<'t>> {
        if it.start.is_empty() {
            return self.bare_loop(it);
        }
        let line = self.line;
        Some(StmtKind::Block(self.in_block(|this| {
            this.statements(it.start);
            this.bare_loop(it).into_iter().for_each(|kind| this.tree.push(line, kind));
        })))
    }

    fn bare_loop(&mut self, it: &syntax::Loop) -> Option<StmtKind<'t>> {
        let (begun, entry) = (self.tree.begin(), self.flow.enter_loop());
        let early = it.tests_first.then(|| self.test(&it.condition, true));
        let body = self.single(std::slice::from_ref(&it.body));
        self.flow.end_body();
        let (test, by_test) = early.unwrap_or_else(|| self.test(&it.condition, false));
        // Java does not mind a step that nothing reaches.
        self.flow.has_left = false;
        let step = self.single(it.step);
        self.end_loop(entry, by_test);
        Some(self.tree.repeat(begun, test?, body, step))
    }

    /// Checks a loop's condition, and goes on as if it holds. It also gives the way out if it does not.
    fn test(&mut self, expr: &syntax::Expr, is_first: bool) -> (Option<Test<'t>>, Jumps) {
        let (line, (condition, [if_false, if_true])) =
            (self.lines.line(expr.span.start), self.condition(expr));
        let constant = condition.and_then(|it| it.truth());
        let way_out =
            Jumps { facts: if_false, are_any: !self.flow.has_left && constant != Some(true) };
        (self.flow.facts, self.flow.has_left) = (if_true, constant == Some(false));
        (condition.map(|it| Test { is_first, condition: self.expr(it), line }), way_out)
    }

    fn end_loop(&mut self, entry: Entry, by_test: Jumps) {
        if let Some(repeated) = self.flow.end_loop(entry, by_test) {
            self.assigned_again(repeated, "may be assigned again by the loop");
        }
    }

    /// `{ a = array; i = 0; for (; i < a.length; i++) { variable = a[i]; body } }`
    #[inline(never)]
    pub fn for_each(&mut self, it: &syntax::ForEach) -> Option<StmtKind<'t>> {
        Some(StmtKind::Block(self.in_block(|this| {
            let (line, value) = (this.line, this.value(&it.array));
            let problem = "only an array can be looped over";
            let array = value.and_then(|value| this.array(value, &it.array, problem));
            let cursor = array.map(|(array, element)| this.cursor(array, element));

            let (begun, entry) = (this.tree.begin(), this.flow.enter_loop());
            let by_test = Jumps { facts: this.flow.facts, are_any: true };
            let body = this.in_block(|this| {
                let next = cursor.map(|it| this.element_at(it, line));
                this.loop_variable(&it.variable, next);
                this.statement(&it.body);
            });
            this.flow.end_body();
            this.end_loop(entry, by_test);

            let Some((test, step)) = cursor.map(|it| this.test_and_step(it, line)) else { return };
            let body = Stmt { line, kind: StmtKind::Block(body) };
            this.tree.push(line, this.tree.repeat(begun, test, body, step));
        })))
    }

    fn cursor(&mut self, array: Expr<'t, Ref>, element: Type<'t>) -> Cursor<'t> {
        let ty = self.alloc(Type::Array(self.alloc(element)));
        let array = self.start_temporary(*ty, Value::Ref(array, ty));
        Cursor { array, index: self.start_temporary(Type::Int, int(0)), element }
    }

    fn element_at(
        &mut self,
        Cursor { array, index, element: ty }: Cursor<'t>,
        line: Line,
    ) -> Value<'t> {
        let at = Element { array: self.tree.read(array), index: self.tree.read(index), ty, line };
        self.load(Holder::Element(self.alloc(at)), ty)
    }

    fn test_and_step(&mut self, cursor: Cursor<'t>, line: Line) -> (Test<'t>, Stmt<'t>) {
        let (array, index) = (self.tree.read(cursor.array), self.tree.read(cursor.index));
        let length = Expr::Op(IntOp::CheckedLength(line, self.alloc(array)));
        let condition = self.tree.compare_ints(Comparison::Less, index, length);
        let operands = self.alloc([index, Expr::Op(IntOp::Literal(1))]);
        let next = Expr::Op(IntOp::Arithmetic(Arithmetic::Add, line, operands));
        let step = Value::Int(self.tree.assign(cursor.index, next));
        let step = Stmt { line, kind: StmtKind::Evaluate(self.any(step)) };
        (Test { is_first: true, condition, line }, step)
    }

    /// A new temporary that holds `value`.
    fn start_temporary(&mut self, ty: Type<'t>, value: Value<'t>) -> Variable {
        let temporary = self.temporary(ty);
        self.set(Holder::Variable(temporary), ty, value);
        temporary
    }

    /// Declares the variable of a for-each loop, and gives it the `next` element.
    fn loop_variable(&mut self, variable: &Parameter, next: Option<Value<'t>>) {
        let ty = self.type_of(&variable.ty);
        let holder = Holder::Variable(self.declare(variable.name, ty, variable.is_final));
        let name = syntax::Expr { span: variable.name.span, kind: syntax::ExprKind::Null };
        if let Some((next, ty)) = next.zip(ty)
            && let Some(next) = self.assigned(next, ty, &name)
        {
            self.set(holder, ty, next);
        }
    }
}
