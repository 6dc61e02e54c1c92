//! Expressions: names, choices, and conversion to the type that a place needs.

use impc_base::recursion::deeper;
use impc_core::{Bool, BoolOp, Builtin, Expr, FunctionId, Type, Variable};

use super::checker::Checker;
use super::scope::Binding;
use super::top_level::Meaning;
use super::value::{Value, of_type};
use crate::parse::syntax::{self, Name};

/// What a name stands for.
#[derive(Clone, Copy)]
pub(super) enum Named<'t> {
    Variable(Variable, Type<'t>),
    Function(FunctionId),
}

impl<'t> Checker<'t, '_> {
    /// Checks an expression whose value is used.
    #[inline(always)]
    pub fn value(&mut self, expr: &syntax::Expr) -> Option<Value<'t>> {
        match *expr {
            syntax::Expr::Name(name) => self.name(name),
            syntax::Expr::Binary(operator, at, operands) => self.binary(operator, at, operands),
            _ => self.other_value(expr),
        }
    }

    #[inline(never)]
    fn other_value(&mut self, expr: &syntax::Expr) -> Option<Value<'t>> {
        deeper(|| self.compound(expr))
    }

    fn compound(&mut self, expr: &syntax::Expr) -> Option<Value<'t>> {
        use syntax::Expr as E;
        match *expr {
            E::Binary(operator, at, operands) => self.binary(operator, at, operands),
            E::Name(name) => self.name(name),
            E::Number { negative, at, digits } => self.number(negative, at, digits),
            E::Bool(value, _) => Some(Value::Bool(Expr::Op(BoolOp::Literal(value)))),
            E::String(_, text) => Some(self.string(self.tree.arena.alloc_str(text))),
            E::Unary(operator, at, operand) => self.unary(operator, at, operand),
            E::Assign(None, _, [target, value]) => self.assignment(target, value),
            E::Assign(Some(operator), at, operands) => self.update(operator, at, operands),
            E::Step { by, postfix, at, target } => self.step(by, postfix, at, target),
            E::Choice(_, parts) => self.choice(parts, None),
            E::Index(at, operands) => {
                let element = self.element(at, operands)?;
                Some(of_type!(element.ty, Expr::Element(self.alloc(element))))
            }
            E::Call(at, call) => self.call_for_value(expr, at, call),
            E::Array(at, elements) => self.array_literal(at, elements, None),
            E::Read(at) => {
                let line = self.lines.line(at);
                let reads = [Builtin::ReadInt, Builtin::ReadBig, Builtin::ReadNat];
                Some(self.integer_from(reads, line))
            }
        }
    }

    /// Most names are of `int` variables that have been mentioned before.
    #[inline(always)]
    fn name(&mut self, name: Name) -> Option<Value<'t>> {
        let Some(&Binding { variable: Some((variable, Type::Int)), .. }) = self.scopes.find(name)
        else {
            return self.other_name(name);
        };
        self.tree.count_mention(variable);
        Some(Value::Int(self.tree.read(variable)))
    }

    #[inline(never)]
    fn other_name(&mut self, name: Name) -> Option<Value<'t>> {
        Some(match self.resolve(name)? {
            Named::Variable(variable, ty) => of_type!(ty, self.tree.read(variable)),
            Named::Function(id) => {
                Value::Function(self.tree.function_value(id), self.top.functions[id.0 as usize])
            }
        })
    }

    #[inline]
    pub fn resolve(&mut self, name: Name) -> Option<Named<'t>> {
        let Some(binding) = self.scopes.find(name) else { return self.resolve_at_top_level(name) };
        let (variable, ty) = binding.variable?;
        self.tree.count_mention(variable);
        Some(Named::Variable(variable, ty))
    }

    /// A variable that is found here is bound, so that its next mention is quick.
    #[inline(never)]
    fn resolve_at_top_level(&mut self, name: Name) -> Option<Named<'t>> {
        let mut declared_as = name;
        let variable = match self.top.meaning(name) {
            Some(Meaning::Function(id)) => return Some(Named::Function(id)),
            Some(Meaning::Variable(index)) if self.function.is_some() => {
                self.findings.globals.push(index);
                let variable = &self.top.variables[index as usize];
                declared_as = variable.name;
                variable.global.map(Variable::Global).zip(variable.ty)
            }
            Some(Meaning::Contested(_)) => None,
            None if !self.top.program.declares => {
                Some((self.implicit_variable(name), self.top.int()))
            }
            _ => self.unknown_name(name, "name"),
        };
        self.scopes.bind_to_end(Binding { name: declared_as, variable });
        self.resolve(name)
    }

    /// Checks an expression in a place that needs the type `wanted`.
    pub fn value_as(&mut self, expr: &syntax::Expr, wanted: Type<'t>) -> Option<Value<'t>> {
        let value = self.value_for(expr, Some(wanted))?;
        self.convert(value, wanted).or_else(|| self.mismatch(expr, value.ty(), wanted))
    }

    /// Checks an expression. An array literal takes its type from `hint`, so `[1, 2]` can be `long[]`.
    #[inline]
    pub fn value_for(&mut self, expr: &syntax::Expr, hint: Option<Type<'t>>) -> Option<Value<'t>> {
        match (*expr, hint) {
            (syntax::Expr::Array(at, elements), Some(Type::Array(element))) => {
                deeper(|| self.array_literal(at, elements, Some(*element)))
            }
            (syntax::Expr::Choice(_, parts), Some(Type::Array(_))) => {
                deeper(|| self.choice(parts, hint))
            }
            _ => self.value(expr),
        }
    }

    /// `value` at the type `wanted`, if it has that type or widens to it.
    #[inline]
    pub fn convert(&self, value: Value<'t>, wanted: Type<'t>) -> Option<Value<'t>> {
        match (value, wanted) {
            (Value::Int(narrow), Type::Long) => Some(Value::Long(self.widened(narrow))),
            _ => (value.ty() == wanted).then_some(value),
        }
    }

    /// Both values at one type, if one converts to the type of the other.
    #[inline]
    pub fn unify(&self, left: Value<'t>, right: Value<'t>) -> Option<(Value<'t>, Value<'t>)> {
        match (left, right) {
            (Value::Int(_), Value::Int(_)) => Some((left, right)),
            (Value::Int(_), _) => Some((self.convert(left, right.ty())?, right)),
            _ => Some((left, self.convert(right, left.ty())?)),
        }
    }

    pub fn condition(&mut self, expr: &syntax::Expr) -> Option<Expr<'t, Bool>> {
        match self.value(expr)? {
            Value::Bool(condition) => Some(condition),
            other => self.mismatch(expr, other.ty(), Type::Bool),
        }
    }

    #[inline(never)]
    fn choice(&mut self, parts: &[syntax::Expr; 3], hint: Option<Type<'t>>) -> Option<Value<'t>> {
        let (begun, condition) = (self.tree.begin(), self.condition(&parts[0]));
        let (yes, no) = (self.value_for(&parts[1], hint), self.value_for(&parts[2], hint));
        let (yes, no) = (yes?, no?);
        let Some((yes, no)) = self.unify(yes, no) else {
            return self
                .disagreement("the two branches", [(&parts[1], yes.ty()), (&parts[2], no.ty())]);
        };
        let condition = condition?;
        Some(of_type!(yes.ty(), self.tree.choice(begun, condition, yes.expr(), no.expr())))
    }
}
