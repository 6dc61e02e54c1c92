//! Assignments, and the operators that read a place and write it back.

use impc_base::source::Offset;
use impc_core::{Arithmetic, Declared, Element, Expr, IntOp, Sort, Type, Variable};

use super::checker::Checker;
use super::expr::Named;
use super::value::{Value, of_type};
use crate::parse::syntax::{self, Binary};

/// Something to store in.
#[derive(Clone, Copy)]
pub(super) enum Place<'t> {
    Variable(Variable, Type<'t>),
    Element(Element<'t>),
}

impl<'t> Place<'t> {
    fn ty(&self) -> Type<'t> {
        match self {
            Place::Variable(_, ty) | Place::Element(Element { ty, .. }) => *ty,
        }
    }
}

impl<'t> Checker<'t, '_> {
    /// `target = value`
    #[inline(never)]
    pub fn assignment(&mut self, target: &syntax::Expr, value: &syntax::Expr) -> Option<Value<'t>> {
        let Some(place) = self.place(target) else { return self.value(value).and(None) };
        let value = self.value_as(value, place.ty())?;
        Some(self.store(place, value))
    }

    /// `target += operand`, and its kind.
    #[inline(never)]
    pub fn update(
        &mut self,
        operator: Binary,
        at: Offset,
        operands: &[syntax::Expr; 2],
    ) -> Option<Value<'t>> {
        let [target, operand] = operands;
        let (place, line) = (self.place_and_value(target), self.lines.line(at));
        let right = self.value(operand);
        let (right, (place, old)) = (self.guarded(operator, right, line)?, place?);
        let Some(new) = self.apply(operator, line, old, right) else {
            return self.bad_operands(operator, at, operands, [old.ty(), right.ty()]);
        };
        let new = match (old, new) {
            (Value::Int(_), Value::Int(_) | Value::Long(_)) => {
                Value::Int(self.narrowed(new, line)?)
            }
            _ if new.ty() == old.ty() => new,
            _ => return self.mismatch(operand, right.ty(), old.ty()),
        };
        Some(self.store(place, new))
    }

    /// `++target`, or with `postfix` the value from before, which is found by undoing the step.
    #[inline(never)]
    pub fn step(
        &mut self,
        by: Binary,
        postfix: bool,
        at: Offset,
        target: &syntax::Expr,
    ) -> Option<Value<'t>> {
        let ((place, old), line) = (self.place_and_value(target)?, self.lines.line(at));
        if !matches!(old, Value::Int(_) | Value::Long(_) | Value::Big(_)) {
            return self.bad_operand(format_args!("{by}{by}"), at, target, old.ty());
        }
        if postfix && self.top.natural && by == Binary::Arithmetic(Arithmetic::Subtract) {
            return self.step_down_natural(place, old, at);
        }
        let one = self.integer(1, at);
        let new = self.apply(by, line, old, one)?;
        let new = self.store(place, new);
        if !postfix {
            return Some(new);
        }
        let back = match by {
            Binary::Arithmetic(Arithmetic::Add) => Arithmetic::Subtract,
            _ => Arithmetic::Add,
        };
        let one = self.integer(1, at);
        self.apply(Binary::Arithmetic(back), line, new, one)
    }

    /// `x--` cannot be undone at zero, so it is `(x = (old = x) - 1) * 0 + old`.
    fn step_down_natural(
        &mut self,
        place: Place<'t>,
        old: Value<'t>,
        at: Offset,
    ) -> Option<Value<'t>> {
        let (line, mut kept) = (self.lines.line(at), old.expr());
        let old = Value::Big(self.keep(&mut kept, Type::Big));
        let [zero, one] = [0, 1].map(|it| self.integer(it, at));
        let new =
            self.apply(Binary::Arithmetic(Arithmetic::Subtract), line, Value::Big(kept), one)?;
        let new = self.store(place, new);
        let nothing = self.apply(Binary::Arithmetic(Arithmetic::Multiply), line, new, zero)?;
        self.apply(Binary::Arithmetic(Arithmetic::Add), line, nothing, old)
    }

    /// Stores a value that has the type of the place.
    #[inline]
    pub fn store(&mut self, place: Place<'t>, value: Value<'t>) -> Value<'t> {
        self.effects += 1;
        match place {
            Place::Variable(variable, ty) => {
                of_type!(ty, self.tree.assign(variable, value.expr()))
            }
            Place::Element(at) => of_type!(at.ty, Expr::Store(self.alloc((at, value.expr())))),
        }
    }

    #[inline]
    fn place(&mut self, target: &syntax::Expr) -> Option<Place<'t>> {
        match *target {
            syntax::Expr::Name(name) => match self.resolve(name)? {
                Named::Variable(variable, ty) => Some(Place::Variable(variable, ty)),
                Named::Function(id) => self.assigned_function(name, id),
            },
            syntax::Expr::Index(at, operands) => self.element(at, operands).map(Place::Element),
            _ => self.not_a_place(target),
        }
    }

    /// A place, and how to read it once its array and index have been evaluated for the store.
    #[inline]
    fn place_and_value(&mut self, target: &syntax::Expr) -> Option<(Place<'t>, Value<'t>)> {
        let effects = self.effects;
        Some(match self.place(target)? {
            place @ Place::Variable(variable, ty) => {
                (place, of_type!(ty, self.tree.read(variable)))
            }
            Place::Element(mut first) => {
                let mut again = first;
                // The index is evaluated between the two mentions of the array, and may assign to it.
                if !matches!(first.array, Expr::Variable(_)) || self.effects != effects {
                    again.array = self.keep(&mut first.array, Type::Array(self.alloc(first.ty)));
                }
                if !matches!(first.index, Expr::Variable(_) | Expr::Op(IntOp::Literal(_))) {
                    again.index = self.keep(&mut first.index, Type::Int);
                }
                (Place::Element(first), of_type!(again.ty, Expr::Element(self.alloc(again))))
            }
        })
    }

    /// Makes `expr` save its value in a new temporary, and gives the expression that reads it.
    fn keep<T: Sort>(&mut self, expr: &mut Expr<'t, T>, ty: Type<'t>) -> Expr<'t, T> {
        let temporary = Variable::Local(self.tree.declare(Declared { name: "", ty }));
        *expr = self.tree.assign(temporary, *expr);
        self.tree.read(temporary)
    }
}
