//! Values as text: for `+` on strings, and for printing.

use impc_core::{Builtin, Expr, Line, RefOp, StmtKind};

use super::checker::Checker;
use super::value::Value;

impl<'t> Checker<'t, '_> {
    /// A string literal.
    pub fn string(&self, text: &'t str) -> Value<'t> {
        Value::String(Expr::Op(RefOp::String(self.alloc(text))))
    }

    /// The string that `print` would write for `value`, if it is printable.
    pub fn shown(&self, value: Value<'t>, line: Line) -> Option<Value<'t>> {
        let show = match value {
            Value::String(_) => return Some(value),
            Value::Int(_) => Builtin::ShowInt,
            Value::Long(_) => Builtin::ShowLong,
            Value::Bool(_) => Builtin::ShowBool,
            Value::Big(_) => Builtin::ShowBig,
            Value::Array(..) if value.ty().has_text() => Builtin::ShowArray,
            Value::Array(..) | Value::Function(..) => return None,
        };
        Some(Value::String(self.builtin(show, &[value], line)))
    }

    /// Adds the statement that writes `value`, if it is printable.
    pub fn print(&mut self, value: Value<'t>, line: Line) {
        let (print, value) = match value {
            Value::Int(_) => (Builtin::PrintInt, Some(value)),
            Value::Long(_) => (Builtin::PrintLong, Some(value)),
            Value::Bool(_) => (Builtin::PrintBool, Some(value)),
            _ => (Builtin::PrintString, self.shown(value, line)),
        };
        if let Some(value) = value {
            self.tree.push(line, StmtKind::Perform(self.builtin_call(print, &[value], line)));
        }
    }
}
