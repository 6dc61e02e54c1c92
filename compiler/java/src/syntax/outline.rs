//! A file as a tree of text, for the inspector.

use impc_base::source::{OutlineLine, Span};

use super::{Class, Declarator, Expr, ExprKind, Method, Parameter, Stmt, StmtKind, TypeName, Unit};
use crate::parse::token_at;

#[derive(Clone, Copy)]
enum Part<'a> {
    Class(&'a Class<'a>),
    Method(&'a Method<'a>),
    Variable(&'static str, &'a Declarator<'a>),
    Statement(&'a Stmt<'a>),
    Expression(&'a Expr<'a>),
}

/// A construct, its names and types, and its parts.
type Entry<'a> = (&'static str, String, Vec<Part<'a>>);

fn statements<'a>(all: &'a [Stmt<'a>]) -> impl Iterator<Item = Part<'a>> {
    all.iter().map(Part::Statement)
}

fn expressions<'a>(all: impl IntoIterator<Item = &'a Expr<'a>>) -> Vec<Part<'a>> {
    all.into_iter().map(Part::Expression).collect()
}

impl Unit<'_> {
    /// A line for each class, member, statement and expression. Of the methods, it has those that
    /// `is_shown` says, by the names of their functions.
    pub fn outline(&self, is_shown: impl Fn(&str) -> bool) -> Vec<OutlineLine> {
        let mut waiting = Vec::from_iter(self.classes.iter().rev().map(|it| (0, Part::Class(it))));
        let (mut outline, mut lines) = (Vec::new(), self.text.lines());
        while let Some((depth, part)) = waiting.pop() {
            let (span, (head, detail, parts)) = match part {
                Part::Class(it) => (it.name.span, self.class(it, &is_shown)),
                Part::Method(it) => (it.name.span, self.method(it)),
                Part::Variable(head, it) => {
                    (it.name.span, (head, self.typed(it.name.span, &it.ty), expressions(&it.value)))
                }
                Part::Statement(it) => (it.first, self.statement(it)),
                Part::Expression(it) => (it.span, self.expression(it)),
            };
            outline.push(OutlineLine { line: lines.line(span.start), depth, head, detail });
            waiting.extend(parts.into_iter().rev().map(|it| (depth + 1, it)));
        }
        outline
    }

    fn spelled(&self, ty: &TypeName) -> String {
        let words = self.text.at(ty.span).split_whitespace();
        words.chain(std::iter::repeat_n("[]", ty.dimensions.into())).collect()
    }

    fn typed(&self, name: Span, ty: &TypeName) -> String {
        format!("{}: {}", self.text.at(name), self.spelled(ty))
    }

    fn class<'a>(&self, class: &'a Class<'a>, is_shown: impl Fn(&str) -> bool) -> Entry<'a> {
        let name = self.text.at(class.name.span);
        let above = class.superclass.map(|it| format!(" extends {}", self.spelled(&it)));
        let fields = class.fields.iter().map(|it| Part::Variable("field", &it.declarator));
        let is_shown = |it: &&Method| is_shown(&[name, self.text.at(it.name.span)].join("."));
        let members = fields.chain(class.methods.iter().filter(is_shown).map(Part::Method));
        ("class", name.to_owned() + &above.unwrap_or_default(), members.collect())
    }

    fn method<'a>(&self, method: &'a Method<'a>) -> Entry<'a> {
        let parameters =
            Vec::from_iter(method.parameters.iter().map(|it| self.typed(it.name.span, &it.ty)));
        let result = method.result.map(|it| format!(": {}", self.spelled(&it))).unwrap_or_default();
        let detail =
            format!("{}({}){result}", self.text.at(method.name.span), parameters.join(", "));
        let head = if method.is_constructor { "constructor" } else { "method" };
        (head, detail, statements(method.body.statements).collect())
    }

    fn statement<'a>(&self, statement: &'a Stmt<'a>) -> Entry<'a> {
        let (head, parts) = match &statement.kind {
            StmtKind::Expr(expr) => return self.expression(expr),
            StmtKind::Empty => ("skip", vec![]),
            StmtKind::Break => ("break", vec![]),
            StmtKind::Continue => ("continue", vec![]),
            StmtKind::Return(value) => ("return", expressions(*value)),
            StmtKind::Block(all) => ("block", statements(all).collect()),
            StmtKind::Declare { variables, .. } => {
                ("declare", variables.iter().map(|it| Part::Variable("variable", it)).collect())
            }
            StmtKind::If(it) => {
                let first = [Part::Expression(&it.condition), Part::Statement(&it.yes)];
                ("if", first.into_iter().chain(statements(it.no.as_slice())).collect())
            }
            StmtKind::Loop(it) => {
                let mut round = [Part::Expression(&it.condition), Part::Statement(&it.body)];
                round.rotate_left(usize::from(!it.tests_first));
                let parts = statements(it.start).chain(round).chain(statements(it.step));
                (if it.tests_first { "loop" } else { "do" }, parts.collect())
            }
            StmtKind::ForEach(it) => {
                let Parameter { name, ty, .. } = &it.variable;
                let parts = vec![Part::Expression(&it.array), Part::Statement(&it.body)];
                return ("for-each", self.typed(name.span, ty), parts);
            }
        };
        (head, String::new(), parts)
    }

    fn expression<'a>(&self, expr: &'a Expr<'a>) -> Entry<'a> {
        let (expr, text) = (expr.bare(), |span| self.text.at(span).to_owned());
        let token = |at| text(token_at(self.text.all, at));
        match expr.kind {
            ExprKind::Int(_) | ExprKind::Long(_) | ExprKind::Boolean(_) | ExprKind::Null => {
                ("literal", text(expr.span), vec![])
            }
            ExprKind::String(meant) => ("literal", format!("{meant:?}"), vec![]),
            ExprKind::Name(_) | ExprKind::This | ExprKind::Super => {
                ("name", text(expr.span), vec![])
            }
            ExprKind::ArrayType(ty) => ("type", self.spelled(ty), vec![]),
            ExprKind::Parenthesised(inner) => self.expression(inner),
            ExprKind::Select(it) => ("select", text(it.name), expressions([&it.target])),
            ExprKind::Index(_, operands) => ("index", String::new(), expressions(operands)),
            ExprKind::Call(it) => {
                let dot = if it.target.is_some() { "." } else { "" };
                (
                    "call",
                    dot.to_owned() + &text(it.name),
                    expressions(it.target.into_iter().chain(it.arguments)),
                )
            }
            ExprKind::Delegate(it) => ("call", text(it.keyword), expressions(it.arguments)),
            ExprKind::New(it) | ExprKind::NewArray(it) => {
                ("new", self.spelled(&it.ty), expressions(it.arguments))
            }
            ExprKind::NewElements(it) => {
                ("elements", self.spelled(&it.ty), expressions(it.arguments))
            }
            ExprKind::Elements(&all) => ("elements", String::new(), expressions(all)),
            ExprKind::Unary(_, operand) => {
                ("prefix", token(expr.span.start), expressions([operand]))
            }
            ExprKind::Step { is_postfix, at, target, .. } => {
                (if is_postfix { "postfix" } else { "prefix" }, token(at), expressions([target]))
            }
            ExprKind::Binary(_, at, operands) => ("binary", token(at), expressions(operands)),
            ExprKind::Assign(_, at, operands) => ("assign", token(at), expressions(operands)),
            ExprKind::Choice(parts) => ("choose", String::new(), expressions(parts)),
            ExprKind::Cast(it) => ("cast", self.spelled(&it.ty), expressions([&it.value])),
            ExprKind::InstanceOf(it) => {
                ("instanceof", self.spelled(&it.ty), expressions([&it.value]))
            }
        }
    }
}
