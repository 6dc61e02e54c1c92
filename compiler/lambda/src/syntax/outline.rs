//! A program as a tree of text, for the inspector.

use impc_base::source::{OutlineLine, Source, Span};

use super::{Binder, Bounds, Command, CommandKind, Program, Term, TermKind as T, Type};

/// A line of the outline, and its parts.
struct Entry<'a>(&'static str, String, Vec<Part<'a>>);

#[derive(Clone, Copy)]
enum Part<'a> {
    Command(&'a Command<'a>),
    Term(&'a Term<'a>),
    Field(&'a str, &'a Term<'a>),
    Arm(&'a str, &'a Binder<'a>, &'a Term<'a>),
}

impl<'a> Program<'a> {
    /// A line for each command and each term.
    pub fn outline(&self) -> Vec<OutlineLine> {
        let source = self.source;
        let mut waiting =
            Vec::from_iter(self.commands.iter().rev().map(|it| (0, Part::Command(it))));
        let mut lines = Vec::new();
        while let Some((depth, part)) = waiting.pop() {
            let of = |term: &'a Term| vec![Part::Term(term)];
            let (span, Entry(head, detail, parts)) = match part {
                Part::Command(it) => (it.span, command(it, source)),
                Part::Term(it) => (it.span, term(it, source)),
                Part::Field(label, it) => (it.span, Entry("field", label.into(), of(it))),
                Part::Arm(label, x, it) => {
                    (it.span, Entry("arm", format!("<{label}={}>", x.name), of(it)))
                }
            };
            lines.push(OutlineLine { line: source.line_at(span.start).0, depth, head, detail });
            waiting.extend(parts.into_iter().rev().map(|it| (depth + 1, it)));
        }
        lines
    }
}

fn command<'a>(command: &Command<'a>, source: &Source) -> Entry<'a> {
    match command.kind {
        CommandKind::Evaluate(t) => Entry("evaluate", String::new(), vec![Part::Term(t)]),
        CommandKind::Define(x, t) => Entry("define", x.name.into(), vec![Part::Term(t)]),
        CommandKind::Abbreviate(x, ty) => {
            Entry("type", format!("{} = {}", x.name, text(ty.span, source)), vec![])
        }
        CommandKind::Declare(_, _, text) => Entry("type", text.into(), vec![]),
    }
}

fn term<'a>(term: &Term<'a>, source: &Source) -> Entry<'a> {
    let written = |ty: &Type| text(ty.span, source);
    let with = |head, detail, parts: &[&'a Term<'a>]| {
        Entry(head, detail, parts.iter().map(|it| Part::Term(it)).collect())
    };
    let plain = |head, parts: &[&'a Term<'a>]| with(head, String::new(), parts);
    match term.kind {
        T::Variable(x) => with("variable", x.name.into(), &[]),
        T::Unit => plain("unit", &[]),
        T::Bool(it) => with("bool", it.to_string(), &[]),
        T::Nat(it) => with("nat", it.to_string(), &[]),
        T::Float(it) => with("float", format!("{it:?}"), &[]),
        T::String(it) => with("string", it.into(), &[]),
        T::Error => plain("error", &[]),
        T::Lambda(x, ty, t) => with("lambda", format!("{} : {}", x.name, written(ty)), &[t]),
        T::Apply(t, u) => plain("apply", &[t, u]),
        T::TypeLambda(x, Bounds { lower, upper }, t) => {
            let bounds = match (lower.map(written), upper.map(written)) {
                (Some(lower), Some(upper)) => format!(" : {lower}..{upper}"),
                (_, Some(upper)) => format!(" <: {upper}"),
                _ => String::new(),
            };
            with("lambda", format!("{}{bounds}", x.name), &[t])
        }
        T::TypeApply(t, ty) => with("apply", format!("[{}]", written(ty)), &[t]),
        T::Fix(t) => plain("fix", &[t]),
        T::Let(x, t, u) => with("let", x.name.into(), &[t, u]),
        T::Sequence(t, u) => plain("sequence", &[t, u]),
        T::Ascribe(t, ty) => with("as", written(ty), &[t]),
        T::If(t, u, v) => plain("if", &[t, u, v]),
        T::Try(t, u) => plain("try", &[t, u]),
        T::Choose(t, u) => plain("choose", &[t, u]),
        T::Record(row) => {
            Entry("record", String::new(), row.iter().map(|(l, t)| Part::Field(l, t)).collect())
        }
        T::Project(t, label) => with("project", label.name.into(), &[t]),
        T::Tag(label, t, ty) => with("tag", format!("{} as {}", label.name, written(ty)), &[t]),
        T::Case(t, arms) => {
            let arms = arms.iter().map(|(label, arm)| Part::Arm(label, arm.payload, arm.body));
            Entry("case", String::new(), [Part::Term(t)].into_iter().chain(arms).collect())
        }
        T::Pack(hidden, t, ty) => {
            with("pack", format!("{} as {}", written(hidden), written(ty)), &[t])
        }
        T::Unpack([ty, x], t, u) => with("let", format!("{{{}, {}}}", ty.name, x.name), &[t, u]),
        T::TypeValue(ty) => with("type", written(ty), &[]),
        T::Fold(ty) => with("fold", written(ty), &[]),
        T::Unfold(ty) => with("unfold", written(ty), &[]),
        T::Ref(t) => plain("ref", &[t]),
        T::Read(t) => plain("read", &[t]),
        T::Write(t, u) => plain("write", &[t, u]),
        T::Succ(t) => plain("succ", &[t]),
        T::Pred(t) => plain("pred", &[t]),
        T::IsZero(t) => plain("iszero", &[t]),
        T::TimesFloat(t, u) => plain("timesfloat", &[t, u]),
    }
}

fn text(span: Span, source: &Source) -> String {
    crate::parse::on_one_line(&source.text()[span.range()])
}
