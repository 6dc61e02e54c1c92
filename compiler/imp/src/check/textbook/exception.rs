//! `try` and `throw`, and catching a division by zero.
//!
//! In the core tree no handler sees a fault. So where a handler may be waiting, `a / b` becomes
//! `a / nonzero(b, is_waiting)`, which throws first. In a procedure, that is known only as the
//! program runs: `try$depth` counts the bodies of `try`s that are in progress.

use impc_base::source::Offset;
use impc_core::build::{Built, Catch};
use impc_core::*;

use crate::check::checker::Checker;
use crate::check::number::int;
use crate::check::stmt::nothing;
use crate::check::value::{Value, of_type};
use crate::parse::syntax::{self, Binary};

const TRIES: &str = "try$depth";

impl<'t> Checker<'t, '_> {
    /// `try$depth++; try { body; try$depth--; } catch (_) { try$depth--; handler }`
    pub(super) fn attempt(
        &mut self,
        body: &syntax::Stmt,
        catch_at: Offset,
        handler: &syntax::Stmt,
        line: Line,
    ) -> Option<()> {
        self.count_tries(1);
        let begun = self.tree.begin();
        self.shared.tries += 1;
        let body = self.in_block(|this| {
            this.statement(body);
            this.count_tries(-1);
        });
        self.shared.tries -= 1;
        let (catch_line, mut caught) = (self.lines.line(catch_at), None);
        let handler = self.in_block(|this| {
            caught = Some(this.tree.declare(Declared { name: "", ty: this.top.int() }));
            this.count_tries(-1);
            this.statement(handler);
        });
        let kind =
            self.tree.try_catch(begun, body, Catch { caught: caught?, line: catch_line, handler });
        self.tree.push(line, kind);
        Some(())
    }

    /// Only procedures read the count.
    fn count_tries(&mut self, change: i32) {
        if !self.top.program.procedures.is_empty() {
            let tries = Variable::Global(self.global(TRIES, Type::Int));
            let operands = [self.tree.read(tries), int(change)];
            let count = IntOp::Arithmetic(Arithmetic::Add, 0, self.alloc(operands));
            self.set(tries, Value::Int(Expr::Op(count)), 0);
        }
    }

    pub(super) fn throw_zero(&self, line: Line) -> StmtKind<'t> {
        self.throw(self.default(self.top.int(), line), line)
    }

    /// The right operand of `operator`, made to throw if it is a zero that a handler would catch.
    #[inline]
    pub fn guarded(
        &mut self,
        operator: Binary,
        right: Option<Value<'t>>,
        line: Line,
    ) -> Option<Value<'t>> {
        if self.top.program.catches {
            right.map(|it| self.guard(operator, it, line))
        } else {
            right
        }
    }

    #[inline(never)]
    fn guard(&mut self, operator: Binary, right: Value<'t>, line: Line) -> Value<'t> {
        let divides =
            matches!(operator, Binary::Arithmetic(Arithmetic::Divide | Arithmetic::Remainder));
        let may_be_caught = self.shared.tries > 0 || self.shared.is_in_procedure;
        let may_be_zero = !matches!(right, Value::Int(Expr::Op(IntOp::Literal(it))) if it != 0);
        if !(divides && may_be_caught && may_be_zero) {
            return right;
        }
        match right {
            Value::Int(_) | Value::Big(_) => self.guard_call(right, line),
            // `(kept = b) == 0 ? nonzero(0) : kept`, since `nonzero` takes no `long`.
            Value::Long(wide) => {
                let kept =
                    Variable::Local(self.tree.declare(Declared { name: "", ty: Type::Long }));
                let (begun, wide) = (self.tree.begin(), self.tree.assign(kept, wide));
                let is_zero =
                    self.tree.compare_longs(Comparison::Equal, wide, Expr::Op(LongOp::Literal(0)));
                let (zero, kept) =
                    (self.guard_call(Value::Int(int(0)), line), self.tree.read(kept));
                Value::Long(self.tree.choice(begun, is_zero, self.widened(zero.expr()), kept))
            }
            _ => right,
        }
    }

    /// `nonzero(divisor, is_waiting)`
    fn guard_call(&mut self, divisor: Value<'t>, line: Line) -> Value<'t> {
        self.shared.first_guard.get_or_insert(line);
        let is_waiting = if self.shared.tries > 0 {
            Expr::Op(BoolOp::Literal(true))
        } else {
            let tries = Variable::Global(self.global(TRIES, Type::Int));
            let tries = self.tree.read(tries);
            self.tree.compare_ints(Comparison::Greater, tries, int(0))
        };
        let callee = Callee::Function(FunctionId(self.top.program.procedures.len() as u32));
        let arguments = self.alloc([self.any(divisor), self.any(Value::Bool(is_waiting))]);
        of_type!(self.top.int(), Expr::Call(self.alloc(Call { callee, arguments, line })))
    }

    /// `nonzero(b, is_waiting) { if (is_waiting && b == 0) throw 0; return b; }`, if it is called.
    /// It comes straight after the procedures.
    pub fn divisor_function(&mut self) -> Option<Built<'t>> {
        let line = self.shared.first_guard?;
        let parameters = self.alloc([self.top.int(), Type::Bool]);
        let [divisor, is_waiting] =
            parameters.map(|ty| Variable::Local(self.tree.declare(Declared { name: "", ty })));
        let body = self.in_block(|this| {
            let (begun, is_waiting) = (this.tree.begin(), this.tree.read(is_waiting));
            let (value, zero) = (this.integer_in(divisor), this.default(this.top.int(), 0));
            let is_zero = this.compared(Comparison::Equal, value, zero, 0);
            let throws = this.tree.and(is_waiting, is_zero);
            // It is always caught, but the proof wants a line for whatever could fault.
            let throw = Stmt { line: 0, kind: this.throw_zero(line) };
            this.tree.push(0, this.tree.if_else(begun, throws, throw, nothing()));
            let value = this.integer_in(divisor);
            this.tree.push(0, StmtKind::Return(Some(this.any(value))));
        });
        let ty = self.alloc(FunctionType { parameters, result: Some(self.top.int()) });
        let mut name = "nonzero".to_owned();
        while self.shared.procedures.contains_key(&*name) {
            name.push('_');
        }
        Some(self.finish(Heading { name: self.tree.arena.alloc_str(&name), ty }, 0, body))
    }
}
