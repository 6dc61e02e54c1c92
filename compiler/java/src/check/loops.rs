//! Loops.

use impc_core::build::Test;
use impc_core::{Element, Stmt, StmtKind, Type};

use super::checker::Checker;
use super::flow::{Entry, Jumps};
use super::place::Holder;
use super::value::{Value, int};
use crate::operator::Operator;
use crate::syntax::{self, Parameter};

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

    /// `{ a = array; for (i = 0; i < a.length; i++) { variable = a[i]; body } }`
    #[inline(never)]
    pub fn for_each(&mut self, it: &syntax::ForEach) -> Option<StmtKind<'t>> {
        Some(StmtKind::Block(self.in_block(|this| {
            let (line, value) = (this.line, this.value(&it.array));
            let checked = value
                .and_then(|value| this.array(value, &it.array, "only an array can be looped over"));
            // After an error, the body is still checked.
            let element = checked.map_or(Type::Int, |it| it.1);
            let array_type = Type::Array(this.alloc(element));
            let array = this.start_temporary(
                array_type,
                checked.and(value).unwrap_or(this.default(array_type)),
            );
            let index = this.start_temporary(Type::Int, int(0));

            let (begun, entry) = (this.tree.begin(), this.flow.enter_loop());
            let by_test = Jumps { facts: this.flow.facts, are_any: true };
            let body = this.in_block(|this| {
                let (array, index) = (this.load(array, array_type), this.load(index, Type::Int));
                let at =
                    Element { array: this.expr(array), index: this.expr(index), ty: element, line };
                let next = checked.map(|_| this.load(Holder::Element(this.alloc(at)), element));
                this.loop_variable(&it.variable, next);
                this.statement(&it.body);
            });
            this.flow.end_body();
            this.end_loop(entry, by_test);

            let (array, old) = (this.load(array, array_type), this.load(index, Type::Int));
            let length = this.load(Holder::Length(this.alloc(this.expr(array)), line), Type::Int);
            let goes_on = this.apply(Operator::Less.meaning(), line, [old, length]);
            let new = this.apply(Operator::Plus.meaning(), line, [old, int(1)]);
            let (goes_on, new) = goes_on.zip(new).expect("the operands are numbers");
            let new = this.store(index, Type::Int, new);
            let [body, step] = [StmtKind::Block(body), StmtKind::Evaluate(this.any(new))]
                .map(|kind| Stmt { line, kind });
            let test = Test { is_first: true, condition: this.expr(goes_on), line };
            this.tree.push(line, this.tree.repeat(begun, test, body, step));
        })))
    }

    /// A new temporary that holds `value`.
    fn start_temporary(&mut self, ty: Type<'t>, value: Value<'t>) -> Holder<'t> {
        let holder = Holder::Variable(self.temporary(ty));
        let stored = self.store(holder, ty, value);
        self.evaluate(stored);
        holder
    }

    /// Declares the variable of a for-each loop, and gives it the `next` element.
    fn loop_variable(&mut self, variable: &Parameter, next: Option<Value<'t>>) {
        let ty = self.type_of(&variable.ty);
        let holder = Holder::Variable(self.declare(variable.name, ty, variable.is_final));
        let name = syntax::Expr { span: variable.name.span, kind: syntax::ExprKind::Null };
        if let Some((next, ty)) = next.zip(ty)
            && let Some(next) = self.assigned(next, ty, &name)
        {
            let stored = self.store(holder, ty, next);
            self.evaluate(stored);
        }
    }
}
