//! The loops of textbook syntax. Each checks its invariants before each of its tests.

use impc_base::ForEnd;
use impc_core::build::{Begun, Test};
use impc_core::*;

use crate::check::checker::Checker;
use crate::check::number::int;
use crate::check::stmt::nothing;
use crate::check::value::Value;
use crate::parse::syntax::{self, Binary, Range, Rounds};

impl<'t> Checker<'t, '_> {
    pub(super) fn rounds(
        &mut self,
        rounds: Rounds,
        invariants: &[syntax::Stmt],
        body: &syntax::Stmt,
        line: Line,
    ) -> Option<()> {
        let begun = self.tree.begin();
        let kind = match rounds {
            Rounds::While(condition, at) => {
                invariants.iter().for_each(|it| self.statement(it));
                let (line, condition) = (self.lines.line(at), self.condition(&condition));
                let (body, step) = (self.single(body), self.step_then(None, invariants, line));
                self.tree.repeat(
                    begun,
                    Test { is_first: true, condition: condition?, line },
                    body,
                    step,
                )
            }
            Rounds::Until(condition, at) => {
                let (body, step) = (self.single(body), self.step_then(None, invariants, line));
                let (line, condition) = (self.lines.line(at), self.condition(&condition)?);
                let test = Test { is_first: false, condition: self.tree.not(condition), line };
                self.tree.repeat(begun, test, body, step)
            }
            Rounds::Times(count) => self.times(begun, &count, body, line)?,
            Rounds::For(range) => self.range(begun, &range, invariants, body, line)?,
        };
        self.tree.push(line, kind);
        Some(())
    }

    /// `for (left = count; left > 0; left--) body`
    fn times(
        &mut self,
        begun: Begun,
        count: &syntax::Expr,
        body: &syntax::Stmt,
        line: Line,
    ) -> Option<StmtKind<'t>> {
        let count = self.value_as(count, self.top.int());
        let (body, left) = (self.single(body), self.temporary(count?, line));
        let (value, zero) = (self.integer_in(left), self.default(self.top.int(), line));
        let condition = self.compared(Comparison::Greater, value, zero, line);
        let step = self.step_then(Some((left, Arithmetic::Subtract)), &[], line);
        Some(self.tree.repeat(begun, Test { is_first: true, condition, line }, body, step))
    }

    /// `for (x = first; x <= last; x++) body`, with `last` evaluated once, before `x` changes. With an
    /// exclusive end, the test is `x < last`, and evaluates it afresh.
    fn range(
        &mut self,
        begun: Begun,
        range: &Range,
        invariants: &[syntax::Stmt],
        body: &syntax::Stmt,
        line: Line,
    ) -> Option<StmtKind<'t>> {
        let counter = self.integer_variable(range.counter);
        let [first, last] = [range.first, range.last].map(|it| self.value_as(&it, self.top.int()));
        let (Some(counter), Some(mut first), Some(mut last)) = (counter, first, last) else {
            return Some(self.single(body).kind);
        };
        let is_inclusive = self.top.for_end == ForEnd::Inclusive;
        if is_inclusive && !matches!(range.last, syntax::Expr::Number { .. }) {
            if !matches!(range.first, syntax::Expr::Number { .. }) {
                first = self.evaluated_once(first, line);
            }
            last = self.evaluated_once(last, line);
        }
        self.set(counter, first, line);
        invariants.iter().for_each(|it| self.statement(it));

        let (goes_on, by) = match (range.is_downward, is_inclusive) {
            (false, true) => (Comparison::LessOrEqual, Arithmetic::Add),
            (false, false) => (Comparison::Less, Arithmetic::Add),
            (true, true) => (Comparison::GreaterOrEqual, Arithmetic::Subtract),
            (true, false) => (Comparison::Greater, Arithmetic::Subtract),
        };
        let value = self.integer_in(counter);
        let test =
            Test { is_first: true, condition: self.compared(goes_on, value, last, line), line };
        let body = match self.last_integer(range.is_downward, line).filter(|_| is_inclusive) {
            Some(edge) => self.then_leave_at(body, counter, edge, line),
            None => self.single(body),
        };
        let step = self.step_then(Some((counter, by)), invariants, line);
        Some(self.tree.repeat(begun, test, body, step))
    }

    fn evaluated_once(&mut self, value: Value<'t>, line: Line) -> Value<'t> {
        let temporary = self.temporary(value, line);
        self.integer_in(temporary)
    }

    /// The integer that no step gets past, if there is one.
    fn last_integer(&self, is_downward: bool, line: Line) -> Option<Value<'t>> {
        match (self.top.big, is_downward) {
            (false, false) => Some(Value::Int(int(i32::MAX))),
            (false, true) => Some(Value::Int(int(i32::MIN))),
            (true, _) => (is_downward && self.top.natural).then(|| self.default(Type::Big, line)),
        }
    }

    /// `body; if (counter == edge) break;`, for no test could end a loop whose range ends there.
    fn then_leave_at(
        &mut self,
        body: &syntax::Stmt,
        counter: Variable,
        edge: Value<'t>,
        line: Line,
    ) -> Stmt<'t> {
        let block = self.in_block(|this| {
            this.statement(body);
            let (begun, value) = (this.tree.begin(), this.integer_in(counter));
            let is_at_edge = this.compared(Comparison::Equal, value, edge, 0);
            let leave = Stmt { line: 0, kind: StmtKind::Break };
            this.tree.push(0, this.tree.if_else(begun, is_at_edge, leave, nothing()));
        });
        Stmt { line, kind: StmtKind::Block(block) }
    }

    /// What comes between a body and the next test: a variable's step by one, and the invariants.
    fn step_then(
        &mut self,
        step: Option<(Variable, Arithmetic)>,
        invariants: &[syntax::Stmt],
        line: Line,
    ) -> Stmt<'t> {
        if step.is_none() && invariants.is_empty() {
            return nothing();
        }
        let block = self.in_block(|this| {
            if let Some((variable, by)) = step {
                let (old, one) = (this.integer_in(variable), this.integer_on(1, line));
                let new = this.apply(Binary::Arithmetic(by), line, old, one);
                this.set(variable, new.expect("integers have arithmetic"), line);
            }
            invariants.iter().for_each(|it| this.statement(it));
        });
        Stmt { line, kind: StmtKind::Block(block) }
    }

    /// A comparison of two integers of one type.
    pub(super) fn compared(
        &mut self,
        how: Comparison,
        a: Value<'t>,
        b: Value<'t>,
        line: Line,
    ) -> Expr<'t, Bool> {
        self.apply(Binary::Compare(how), line, a, b).expect("integers have an order").expr()
    }
}
