//! Strings: constants, `+`, and printing.

use impc_base::Diagnostic;
use impc_base::limits::constant_bytes;
use impc_base::source::Span;
use impc_core::{Builtin, Call, Callee, Expr, Line, StmtKind, Type};

use super::checker::Checker;
use super::value::Value;

/// javac's limit on the bytes of a constant in a class file.
const MOST_BYTES: usize = 65_534;

/// A constant string. Its parts are copied only when it is used, so that a long sum is linear.
pub(super) struct Rope<'t> {
    /// Its length in a class file.
    bytes: usize,
    parts: Parts<'t>,
}

enum Parts<'t> {
    One(&'t str),
    Two([&'t Rope<'t>; 2]),
}

impl<'t> Checker<'t, '_> {
    pub fn rope(&self, text: &'t str) -> &'t Rope<'t> {
        self.alloc(Rope { bytes: constant_bytes(text), parts: Parts::One(text) })
    }

    /// The text of a constant.
    pub fn flat(&self, rope: &'t Rope<'t>) -> &'t str {
        if let Parts::One(text) = rope.parts {
            return text;
        }
        let (mut text, mut pending) = (String::with_capacity(rope.bytes), vec![rope]);
        while let Some(next) = pending.pop() {
            match next.parts {
                Parts::One(part) => text += part,
                Parts::Two([left, right]) => pending.extend([right, left]),
            }
        }
        self.tree.arena.alloc_str(&text)
    }

    pub fn string_literal(&mut self, text: &str, span: Span) -> Option<Value<'t>> {
        self.within_limit(Value::Text(self.rope(self.tree.arena.alloc_str(text))), span)
    }

    /// `value`, unless it is a constant that no class file can hold.
    pub fn within_limit(&mut self, value: Value<'t>, span: Span) -> Option<Value<'t>> {
        match value {
            Value::Text(rope) if rope.bytes > MOST_BYTES => self.error(|_| {
                let message = format!(
                    "this constant string is longer than Java's limit of {MOST_BYTES} bytes"
                );
                Diagnostic::error(span, message)
            }),
            _ => Some(value),
        }
    }

    /// `left + right`, one of which is a string.
    pub fn join(&self, left: Value<'t>, right: Value<'t>, line: Line) -> Value<'t> {
        match [left, right].map(|it| self.shown(it, line)) {
            [Value::Text(left), Value::Text(right)] => {
                let (bytes, parts) = (left.bytes + right.bytes, Parts::Two([left, right]));
                Value::Text(self.alloc(Rope { bytes, parts }))
            }
            parts => self.string_from(Builtin::Join, &parts, line),
        }
    }

    /// `value` as a string, which may be null.
    fn shown(&self, value: Value<'t>, line: Line) -> Value<'t> {
        if let Some(text) =
            (value.number().map(|it| it.to_string())).or(value.truth().map(|it| it.to_string()))
        {
            return Value::Text(self.rope(self.tree.arena.alloc_str(&text)));
        }
        match value {
            Value::Text(_) | Value::Ref(_, Type::String) => value,
            Value::Int(_) => self.string_from(Builtin::ShowInt, &[value], line),
            Value::Long(_) => self.string_from(Builtin::ShowLong, &[value], line),
            Value::Bool(_) => self.string_from(Builtin::ShowBool, &[value], line),
            Value::Null(_) | Value::Ref(..) => self.shown_as_object(value, line),
        }
    }

    fn shown_as_object(&self, value: Value<'t>, line: Line) -> Value<'t> {
        self.string_from(Builtin::ShowObject, &[self.widened(value, Type::OBJECT)], line)
    }

    fn string_from(&self, builtin: Builtin, arguments: &[Value<'t>], line: Line) -> Value<'t> {
        let call = self.call_of(Callee::Builtin(builtin), arguments, line);
        Value::Ref(Expr::Call(call), &Type::String)
    }

    /// Adds the statements of `print` or `println`.
    pub fn print(&mut self, value: Option<Value<'t>>, ends_line: bool, line: Line) {
        let printed = value.map(|value| match value {
            Value::Int(_) => (Builtin::PrintInt, value),
            Value::Long(_) => (Builtin::PrintLong, value),
            Value::Bool(_) => (Builtin::PrintBool, value),
            _ => (Builtin::PrintString, self.printable(value, ends_line, line)),
        });
        let ending = ends_line.then(|| (Builtin::PrintString, Value::Text(self.rope("\n"))));
        for (builtin, value) in printed.into_iter().chain(ending) {
            self.push(StmtKind::Perform(self.call_of(Callee::Builtin(builtin), &[value], line)));
        }
    }

    /// If `toString` gives null, Java's `println` writes `null`, and its `print` fails.
    fn printable(&self, value: Value<'t>, ends_line: bool, line: Line) -> Value<'t> {
        match value {
            Value::Text(_) => value,
            Value::Ref(Expr::Call(Call { callee: Callee::Builtin(Builtin::Join), .. }), _) => value,
            Value::Ref(_, Type::String) => self.shown_as_object(value, line),
            _ if ends_line => self.shown_as_object(self.shown(value, line), line),
            _ => self.shown(value, line),
        }
    }
}
