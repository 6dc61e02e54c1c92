//! Expressions, with no more parentheses than they need.

use impc_base::recursion::deeper;
use impc_core::{
    Any, Arithmetic, Call, Callee, Comparison, Element, FieldOf, Logic, MethodId, MethodKind, Node,
    Type, Variable,
};
use impc_imp::syntax::Binary;

use super::{Printer, View};
use crate::inspect::styled::Ink;

/// How tightly an expression binds, as in Java.
type Level = u8;

pub(super) const LOOSEST: Level = 0;
const CHOICE: Level = 1;
const RELATION: Level = 8;
const PREFIX: Level = 12;
const POSTFIX: Level = 13;

fn binary<'a>(node: Node<'a>) -> Option<(Binary, Any<'a>, Any<'a>)> {
    Some(match node {
        Node::Arithmetic(op, _, a, b) => (Binary::Arithmetic(op), a, b),
        Node::Shift(op, a, b) => (Binary::Shift(op), a, b),
        Node::Compare(op, _, a, b) => (Binary::Compare(op), a, b),
        Node::Same(_, a, b) => (Binary::Compare(Comparison::Equal), a, b),
        Node::And(_, a, b) => (Binary::And, a, b),
        Node::Or(_, a, b) => (Binary::Or, a, b),
        Node::Logic(Logic::And, a, b) => (Binary::Arithmetic(Arithmetic::And), a, b),
        Node::Logic(Logic::Or, a, b) => (Binary::Arithmetic(Arithmetic::Or), a, b),
        Node::Logic(Logic::Xor, a, b) => (Binary::Arithmetic(Arithmetic::Xor), a, b),
        _ => return None,
    })
}

fn level(node: Node) -> Level {
    match (binary(node).map(|it| it.0), node) {
        (Some(Binary::Or), _) => 2,
        (Some(Binary::And), _) => 3,
        (Some(Binary::Arithmetic(Arithmetic::Or)), _) => 4,
        (Some(Binary::Arithmetic(Arithmetic::Xor)), _) => 5,
        (Some(Binary::Arithmetic(Arithmetic::And)), _) => 6,
        (Some(Binary::Compare(Comparison::Equal | Comparison::NotEqual)), _) => 7,
        (Some(Binary::Compare(_)), _) | (_, Node::InstanceOf(_)) => RELATION,
        (Some(Binary::Shift(_)), _) => 9,
        (Some(Binary::Arithmetic(Arithmetic::Add | Arithmetic::Subtract)), _) => 10,
        (Some(Binary::Arithmetic(_)), _) => 11,
        (_, Node::Assign(..) | Node::Store(..) | Node::SetField(..)) => LOOSEST,
        (_, Node::If(..)) => CHOICE,
        (_, Node::Negate(_) | Node::Not(..) | Node::NewArray(_) | Node::Cast(..)) => PREFIX,
        (_, Node::Int(..0) | Node::Long(..0)) => PREFIX,
        _ => POSTFIX,
    }
}

impl Printer<'_, '_, '_> {
    /// In parentheses if it binds more loosely than `least`.
    pub(super) fn expression(&mut self, expr: Any, least: Level) {
        match self.view {
            View::Split(plan) if let Some(method) = plan.expression(expr) => {
                self.call_piece(method)
            }
            _ => deeper(|| self.node(expr.node(), least)),
        }
    }

    pub(super) fn call_piece(&mut self, method: u32) {
        self.ink(Ink::Note, &format!("{}()", self.piece_name(method)));
    }

    pub(super) fn node(&mut self, node: Node, least: Level) {
        let own = level(node);
        self.put(if own < least { "(" } else { "" });
        if let Some((operator, left, right)) = binary(node) {
            self.expression(left, own);
            self.after(&format!(" {operator} "), right, own + 1);
        } else {
            self.other(node);
        }
        self.put(if own < least { ")" } else { "" });
    }

    fn other(&mut self, node: Node) {
        match node {
            Node::Int(value) => self.ink(Ink::Literal, &value.to_string()),
            Node::Long(value) => self.ink(Ink::Literal, &format!("{value}L")),
            Node::Bool(value) => self.ink(Ink::Literal, &value.to_string()),
            Node::String(text) => self.ink(Ink::Literal, &format!("{text:?}")),
            Node::Function(function) => self.put(self.program.function(function).name),
            Node::Variable(variable) => self.variable(variable),
            Node::Assign(variable, value) => {
                self.variable(variable);
                self.after(" = ", value, LOOSEST);
            }
            Node::Element(element) => self.element(element),
            Node::Store(element, value) => {
                self.element(element);
                self.after(" = ", value, LOOSEST);
            }
            Node::Field(field) => self.field(field),
            Node::SetField(field, value) => {
                self.field(field);
                self.after(" = ", value, LOOSEST);
            }
            Node::Null(_) => self.ink(Ink::Literal, "null"),
            Node::Upcast(it) => self.applied(&self.spelled(it.ty), it.value.any()),
            Node::Cast(_, it) => {
                self.keyword(&format!("({})", self.spelled(it.ty)));
                self.after(" ", it.value.any(), PREFIX);
            }
            Node::InstanceOf(it) => {
                self.expression(it.value.any(), RELATION);
                self.keyword(&format!(" instanceof {}", self.spelled(it.ty)));
            }
            Node::Call(call) => self.call(call),
            Node::If(_, condition, yes, no) => {
                self.expression(condition.any(), CHOICE + 1);
                self.after(" ? ", yes, CHOICE + 1);
                self.after(" : ", no, CHOICE);
            }
            Node::Negate(value) => self.after("-", value, POSTFIX),
            Node::Not(_, value) => self.after("!", value, PREFIX),
            Node::Narrow(value) => self.applied("int", value),
            Node::Widen(value) => self.applied("long", value),
            Node::Length(array) | Node::CheckedLength(_, array) => self.applied("sizeOf", array),
            Node::NewArray(new) => {
                let mut element = new.ty;
                for _ in new.sizes {
                    element = if let Type::Array(inner) = element { *inner } else { element };
                }
                self.keyword(&format!("new {}", self.spelled(element)));
                for size in new.sizes {
                    self.after("[", size.any(), LOOSEST);
                    self.put("]");
                }
                new.fill.iter().for_each(|fill| self.after(" of ", fill.any(), POSTFIX));
            }
            Node::With(with) => {
                self.expression(with.array.any(), POSTFIX);
                self.after(&format!("{{{}: ", with.index), with.value, LOOSEST);
                self.put("}");
            }
            Node::Arithmetic(..) | Node::Shift(..) | Node::Compare(..) => {}
            Node::Logic(..) | Node::And(..) | Node::Or(..) | Node::Same(..) => {}
        }
    }

    fn after(&mut self, text: &str, expr: Any, least: Level) {
        self.put(text);
        self.expression(expr, least);
    }

    fn applied(&mut self, keyword: &str, operand: Any) {
        self.keyword(keyword);
        self.after("(", operand, LOOSEST);
        self.put(")");
    }

    fn variable(&mut self, variable: Variable) {
        match variable {
            Variable::Local(local) => self.local(local),
            Variable::Global(it) => {
                self.put(&format!("::{}", self.program.globals[it.0 as usize].name));
            }
        }
    }

    fn element<'t>(&mut self, element: &'t Element<'t>) {
        self.expression(element.array.any(), POSTFIX);
        self.after("[", element.index.any(), LOOSEST);
        self.put("]");
    }

    fn field<'t>(&mut self, field: &'t FieldOf<'t>) {
        self.expression(field.object.any(), POSTFIX);
        self.put(&format!(".{}", self.program.classes.field(field.field).name));
    }

    /// A way to call, and the class of the method. A constructor needs no further name.
    fn method(&mut self, how: &str, method: MethodId) {
        let (classes, method) = (self.program.classes, self.program.classes.method(method));
        self.keyword(how);
        self.put(classes.class(method.class).name);
        if method.kind != MethodKind::Constructor {
            self.put(&format!(".{}", method.name));
        }
    }

    fn call(&mut self, call: &Call) {
        match call.callee {
            Callee::Function(function) => self.put(self.program.function(function).name),
            Callee::Value(function, _) => self.expression(function.any(), POSTFIX),
            Callee::Builtin(builtin) => self.keyword(&format!("{builtin:?}")),
            Callee::Virtual(method) => self.method("virtual ", method),
            Callee::Direct(method) => self.method("direct ", method),
            Callee::New(method) => self.method("new ", method),
            Callee::Delegate(method) => self.method("delegate ", method),
        }
        self.arguments(call, call.arguments.len());
    }

    /// The first `count`, of which a piece may give some.
    pub(super) fn arguments(&mut self, call: &Call, count: usize) {
        self.put("(");
        let mut start = 0;
        if let View::Split(plan) = self.view
            && let Some((packed, method)) = plan.packed_before(call, count)
        {
            self.call_piece(method);
            self.put("…");
            start = packed;
        }
        for nth in start..count {
            self.after(if nth == 0 { "" } else { ", " }, call.arguments[nth], LOOSEST);
        }
        self.put(")");
    }
}
