//! Calls of functions, of function values and of builtins.

use impc_base::source::Offset;
use impc_core::{Builtin, Call, Callee, Expr, FunctionType, Line, Sort, StmtKind, Type};
use smallvec::SmallVec;

use super::checker::Checker;
use super::top_level::Meaning;
use super::value::{Value, of_type};
use crate::parse::syntax;

impl<'t> Checker<'t, '_> {
    /// A call whose value is used. `expr` is the whole of it.
    #[inline(never)]
    pub fn call_for_value(
        &mut self,
        expr: &syntax::Expr,
        at: Offset,
        call: &syntax::Call,
    ) -> Option<Value<'t>> {
        match self.call(at, call)? {
            (call, Some(result)) => Some(of_type!(result, Expr::Call(call))),
            (_, None) => self.no_value(expr, &call.callee),
        }
    }

    /// The statement that makes a call and drops its result, if it has one.
    pub fn call_for_effect(&self, call: &'t Call<'t>, result: Option<Type<'t>>) -> StmtKind<'t> {
        match result {
            Some(result) => StmtKind::Evaluate(self.any(of_type!(result, Expr::Call(call)))),
            None => StmtKind::Perform(call),
        }
    }

    /// A call, and the type of its result. `at` is its parenthesis.
    pub fn call(
        &mut self,
        at: Offset,
        call: &syntax::Call,
    ) -> Option<(&'t Call<'t>, Option<Type<'t>>)> {
        self.effects += 1;
        let callee = self.callee(&call.callee);
        let line =
            self.lines.line(if let syntax::Expr::Name(name) = call.callee { name.at } else { at });
        let callee =
            callee.and_then(|(callee, ty)| match ty.parameters.len() == call.arguments.len() {
                true => Some((callee, ty)),
                false => self.wrong_count(call, ty),
            });
        let Some((callee, ty)) = callee else {
            call.arguments.iter().for_each(|argument| _ = self.value(argument));
            return None;
        };
        let mut arguments = SmallVec::<[_; 4]>::new();
        for (argument, &ty) in call.arguments.iter().zip(ty.parameters) {
            arguments.extend(self.value_as(argument, ty).map(|value| self.any(value)));
        }
        let arguments = self.tree.arena.alloc_slice_copy(&arguments);
        (arguments.len() == ty.parameters.len())
            .then(|| (self.alloc(Call { callee, arguments, line }), ty.result))
    }

    fn callee(&mut self, expr: &syntax::Expr) -> Option<(Callee<'t>, &'t FunctionType<'t>)> {
        if let syntax::Expr::Name(name) = *expr
            && self.scopes.find(name).is_none()
        {
            match self.top.meaning(name) {
                Some(Meaning::Function(id)) => {
                    return Some((Callee::Function(id), self.top.functions[id.0 as usize]));
                }
                Some(Meaning::Variable(_) | Meaning::Contested(_)) => {}
                None => return self.unknown_function(name),
            }
        }
        match self.value(expr)? {
            Value::Function(function, ty) => Some((self.tree.callee(function, ty), ty)),
            other => self.not_a_function(expr, other.ty()),
        }
    }

    /// A call of a builtin whose result is of sort `T`.
    pub fn builtin<T: Sort>(
        &self,
        builtin: Builtin,
        arguments: &[Value<'t>],
        line: Line,
    ) -> Expr<'t, T> {
        Expr::Call(self.builtin_call(builtin, arguments, line))
    }

    pub fn builtin_call(
        &self,
        builtin: Builtin,
        arguments: &[Value<'t>],
        line: Line,
    ) -> &'t Call<'t> {
        let arguments =
            self.tree.arena.alloc_slice_fill_iter(arguments.iter().map(|&it| self.any(it)));
        self.alloc(Call { callee: Callee::Builtin(builtin), arguments, line })
    }
}
