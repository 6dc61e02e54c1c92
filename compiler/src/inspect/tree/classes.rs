//! Types, and the table of classes.

use impc_core::{
    Access, ClassId, Classes, Constant, Field, FunctionType, Method, MethodKind, Program, Storage,
    Type,
};

use super::Line;
use crate::inspect::styled::{Ink, Text};

/// A type as the trees show it.
pub(super) fn spelled(ty: Type, classes: &Classes) -> String {
    match ty {
        Type::Int | Type::Big => "int".into(),
        Type::Long => "long".into(),
        Type::Bool => "bool".into(),
        Type::String => "string".into(),
        Type::Class(class) => classes.class(class).name.into(),
        Type::Array(&it @ Type::Function(_)) => format!("({})[]", spelled(it, classes)),
        Type::Array(&it) => spelled(it, classes) + "[]",
        Type::Function(function) => {
            let takes = match *function.parameters {
                [] => "void".into(),
                [only] if !matches!(only, Type::Function(_)) => spelled(only, classes),
                _ => parameters(function.parameters, classes),
            };
            format!("{takes} -> {}", result(function, classes))
        }
    }
}

pub(super) fn result(function: &FunctionType, classes: &Classes) -> String {
    function.result.map_or("void".into(), |ty| spelled(ty, classes))
}

fn parameters(types: &[Type], classes: &Classes) -> String {
    format!("({})", Vec::from_iter(types.iter().map(|&it| spelled(it, classes))).join(", "))
}

/// Each class and its members, after an empty line. Their code is among the functions.
pub(super) fn table(program: &Program) -> Vec<Line> {
    program.classes.declared().flat_map(|id| class(program, id)).collect()
}

fn class(program: &Program, id: ClassId) -> Vec<Line> {
    let (classes, it) = (program.classes, program.classes.class(id));
    let flags = [("public ", it.is_public), ("abstract ", it.is_abstract), ("final ", it.is_final)];
    let mut head = Text::of(Ink::Keyword, words(flags) + "class ");
    head.push(Ink::Strong, it.name);
    if let Some(superclass) = it.superclass.filter(|&it| it != ClassId::OBJECT) {
        head.push(Ink::Keyword, " extends ");
        head.push(Ink::Plain, classes.class(superclass).name);
    }
    let mut lines = vec![Line::default(), Line { source: it.line, depth: 0, text: head + " {" }];
    let fields = classes.fields_of(id).iter().map(|&it| field(classes, classes.field(it)));
    lines.extend(fields.map(|text| Line { source: 0, depth: 1, text }));
    for it in classes.methods_of(id).iter().map(|&it| classes.method(it)) {
        let source = it.code.map_or(0, |code| program.function(code).line);
        lines.push(Line { source, depth: 1, text: method(classes, it) });
    }
    lines.push(Line { text: Text::of(Ink::Plain, "}"), ..Line::default() });
    lines
}

fn field(classes: &Classes, it: &Field) -> Text {
    let is_static = matches!(it.storage, Storage::Static(..));
    let flags = words([(access(it.access), true), ("static ", is_static), ("final ", it.is_final)]);
    let mut text = Text::of(Ink::Keyword, flags + &spelled(it.ty, classes)) + " " + it.name;
    if let Storage::Static(_, Some(constant)) = it.storage {
        let literal = match constant {
            Constant::Int(value) => value.to_string(),
            Constant::Long(value) => format!("{value}L"),
            Constant::Bool(value) => value.to_string(),
            Constant::String(value) => format!("{value:?}"),
        };
        text.push(Ink::Plain, " = ");
        text.push(Ink::Literal, &literal);
    }
    text + ";"
}

fn method(classes: &Classes, it: &Method) -> Text {
    let flags = words([
        (access(it.access), true),
        ("static ", it.kind == MethodKind::Static),
        ("abstract ", it.is_abstract()),
        ("final ", it.is_final),
        ("bridge ", it.is_bridge),
    ]);
    let mut text = match it.kind {
        MethodKind::Constructor => Text::of(Ink::Keyword, flags + "new"),
        _ => Text::of(Ink::Keyword, flags + &result(it.ty, classes)) + " " + it.name,
    };
    text.push(Ink::Plain, &(parameters(it.parameters(), classes) + ";"));
    if let Some(inherited) = it.overrides().map(|it| classes.method(it)) {
        let class = classes.class(inherited.class).name;
        text.push(Ink::Note, &format!("  // overrides {class}.{}", inherited.name));
    }
    text
}

fn access(access: Access) -> &'static str {
    match access {
        Access::Private => "private ",
        Access::Package => "",
        Access::Protected => "protected ",
        Access::Public => "public ",
    }
}

fn words<const N: usize>(flags: [(&str, bool); N]) -> String {
    flags.into_iter().filter_map(|(word, is_set)| is_set.then_some(word)).collect()
}
