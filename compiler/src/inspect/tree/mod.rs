//! The program as text while it is still a tree.
//!
//! No pass rewrites the typed tree, so one printer serves them all, and a [`View`] says what to
//! show beside it.

mod classes;
mod expression;
mod statement;

use impc_backend::contextualise::Frames;
use impc_backend::hoist::Declaration;
use impc_backend::split::{Owner, Part, Piece, Plan};
use impc_base::diagnostic::printable;
use impc_base::diagnostic::wording::counted;
use impc_base::source::OutlineLine;
use impc_core::{Function, Global, Local, Program, SCRIPT, SortKind, Type};
use impc_imp::syntax;
use impc_validate::certificate::Home;
use rustc_hash::FxHashMap;

use super::listing::role;
use super::select::Selection;
use super::styled::{Ink, Text};

/// Deeper lines are indented no further, which keeps the text linear in the program.
pub(super) const DEEPEST_INDENT: usize = 24;

/// A line of a tree.
#[derive(Default)]
pub(super) struct Line {
    /// The line of the source that it comes from, or zero.
    pub source: impc_core::Line,
    pub depth: usize,
    pub text: Text,
}

/// What a pass has worked out about a function.
#[derive(Clone, Copy)]
pub(super) enum View<'v, 'x> {
    Typed,
    Hoisted(&'v [Declaration]),
    Split(&'v Plan<'x>),
    Contextualised(&'v Frames<'x>),
}

struct Printer<'p, 'a, 'x> {
    program: &'p Program<'a>,
    function: &'p Function<'a>,
    view: View<'p, 'x>,
    /// A name for each local that no other has.
    names: Vec<String>,
    /// The context of each open block, as its `uses` and its `declares`.
    contexts: Vec<Vec<Local>>,
    blocks: u32,
    depth: usize,
    lines: Vec<Line>,
}

/// The selected parts of a syntax tree.
pub(super) fn syntax(program: &syntax::Program, selection: &Selection) -> Vec<Line> {
    let selection = selection.among(program.function_names());
    let selected = program.part(|name| selection.has(name, true), selection.has(SCRIPT, true));
    let line = |line: &str| {
        let text = line.trim_start();
        let (head, rest) = text.split_at(text.find(' ').unwrap_or(text.len()));
        let depth = (line.len() - text.len()) / 2;
        Line { source: 0, depth, text: Text::of(Ink::Keyword, head) + rest }
    };
    [Line::default()].into_iter().chain(selected.to_string().lines().map(line)).collect()
}

/// A syntax tree that has a line for each construct.
pub(super) fn outline(lines: Vec<OutlineLine>) -> Vec<Line> {
    let line = |OutlineLine { line, depth, head, detail }| {
        let text = Text::of(Ink::Keyword, head) + " " + &*printable(&detail);
        Line { source: line, depth: depth.min(DEEPEST_INDENT), text }
    };
    [Line::default()].into_iter().chain(lines.into_iter().map(line)).collect()
}

/// The top-level variables that functions use, and the classes.
pub(super) fn declarations(program: &Program) -> Vec<Line> {
    let global = |(number, it): (u32, &impc_core::Declared)| {
        let ty = classes::spelled(it.ty, program.classes);
        let text = Text::of(Ink::Keyword, format!("global {ty} ")) + it.name + ";";
        let is_field = program.classes.field_in(Global(number)).is_some();
        (!is_field).then(|| Line { text, ..Line::default() })
    };
    let globals = Vec::from_iter((0..).zip(program.globals).filter_map(global));
    let gap = (!globals.is_empty()).then(Line::default);
    gap.into_iter().chain(globals).chain(classes::table(program)).collect()
}

/// One of the program's units, after an empty line.
pub(super) fn function(program: &Program, unit: usize, view: View) -> Vec<Line> {
    let function = program.unit(unit);
    let parameters = (0..function.ty.parameters.len() as u32).map(Local);
    let mut printer = Printer {
        program,
        function,
        view,
        names: names(function),
        contexts: vec![parameters.collect()],
        blocks: 0,
        depth: 0,
        lines: vec![Line::default()],
    };
    printer.function();
    printer.lines
}

/// The second `x` is `x#2`, and temporaries are `$1`, `$2` and so on.
fn names(function: &Function) -> Vec<String> {
    let mut counts = FxHashMap::<&str, u32>::default();
    let mut names = Vec::new();
    for local in function.locals {
        names.push(
            match (local.name, counts.entry(local.name).and_modify(|it| *it += 1).or_insert(1)) {
                ("", nth) => format!("${nth}"),
                (name, 1) => name.into(),
                (name, nth) => format!("{name}#{nth}"),
            },
        );
    }
    names
}

impl<'a> Printer<'_, 'a, '_> {
    fn line(&mut self, source: impc_core::Line) {
        let depth = self.depth.min(DEEPEST_INDENT);
        self.lines.push(Line { source, depth, text: Text::default() });
    }

    fn ink(&mut self, ink: Ink, text: &str) {
        self.lines.last_mut().expect("there is an empty line first").text.push(ink, text);
    }

    fn put(&mut self, text: &str) {
        self.ink(Ink::Plain, text);
    }

    fn keyword(&mut self, text: &str) {
        self.ink(Ink::Keyword, text);
    }

    fn note(&mut self, text: &str) {
        if !text.is_empty() {
            self.ink(Ink::Note, &format!("  // {text}"));
        }
    }

    fn spelled(&self, ty: Type) -> String {
        classes::spelled(ty, self.program.classes)
    }

    fn type_of(&self, local: Local) -> Type<'a> {
        self.function.locals[local.0 as usize].ty
    }

    fn local(&mut self, local: Local) {
        self.put(&self.names[local.0 as usize].clone());
        if let View::Contextualised(frames) = self.view {
            let home = home(frames.homes[local.0 as usize], self.type_of(local));
            self.ink(Ink::Note, &format!("@{home}"));
        }
    }

    fn declaration(&mut self, local: Local) {
        self.keyword(&format!("{} ", self.spelled(self.type_of(local))));
        self.local(local);
    }

    fn piece_name(&self, method: u32) -> String {
        format!("{}${method}", self.function.name)
    }

    fn function(&mut self) {
        let function = self.function;
        if let Some(role) = role(function.name) {
            self.line(0);
            self.ink(Ink::Quiet, &format!("// {role}"));
        }
        self.line(function.line);
        self.keyword(&classes::result(function.ty, self.program.classes));
        self.ink(Ink::Strong, &format!(" {}", function.name));
        self.put("(");
        for parameter in 0..function.ty.parameters.len() as u32 {
            self.put(if parameter == 0 { "" } else { ", " });
            self.declaration(Local(parameter));
        }
        self.put(") ");
        match self.view {
            View::Split(plan @ Plan { root: Some(root), .. }) => self.pieces(plan, root),
            _ => self.block(function.body),
        }
    }

    /// What the view has to say at the top of a function's body.
    fn preamble(&mut self) {
        match self.view {
            View::Typed => {}
            View::Hoisted(declarations) => declarations.iter().for_each(|it| {
                self.line(0);
                self.declaration(it.local);
                self.put(";");
                self.note(&match (it.blocks.start, it.blocks.end - 1) {
                    (first, last) if first == last => format!("in block {first}"),
                    (first, last) => format!("in blocks {first} to {last}"),
                });
            }),
            View::Split(_) => self.note("fits in one method"),
            View::Contextualised(frames) => self.homes(frames),
        }
    }

    /// Each slot and cell, with the locals that live there.
    fn homes(&mut self, frames: &Frames) {
        let mut homes: Vec<_> = (0..).map(Local).zip(&frames.homes).collect();
        let place = |&(local, home): &(Local, &Home)| match *home {
            Home::Slot { method, slot } => (false, method, slot),
            Home::Cell(cell) => (true, self.type_of(local).sort() as u32, cell),
        };
        homes.sort_by_key(place);
        let groups: Vec<_> = homes.chunk_by(|a, b| place(a) == place(b)).collect();
        for group in groups {
            let (ty, place) = (self.type_of(group[0].0), *group[0].1);
            let place = match place {
                Home::Slot { method: 0, slot } => format!("slot {slot}"),
                Home::Slot { method, slot } => {
                    format!("slot {slot} of {}", self.piece_name(method))
                }
                Home::Cell(_) => format!("cell {}", home(place, ty)),
            };
            let names: Vec<_> =
                group.iter().map(|it| self.names[it.0.0 as usize].as_str()).collect();
            let text = format!("// {place}: {} {}", self.spelled(ty), names.join(", "));
            self.line(0);
            self.ink(Ink::Note, &text);
        }
    }

    /// What is left of a function that was cut, and then each piece.
    fn pieces(&mut self, plan: &Plan, root: &[Part]) {
        let locals = (0..self.function.locals.len() as u32).map(Local);
        let shared = locals.filter(|&local| plan.owner(local) == Owner::Shared);
        let shared: Vec<_> = shared.map(|local| self.names[local.0 as usize].as_str()).collect();
        let sharing = if shared.is_empty() { "nothing".into() } else { shared.join(", ") };
        let summary = format!("{}, sharing {sharing}", counted(plan.pieces.len(), "piece"));
        self.braced(&summary, |this| this.parts(root));
        for (method, piece) in (1..).zip(&plan.pieces) {
            self.line(0);
            self.keyword("piece ");
            self.ink(Ink::Strong, &self.piece_name(method));
            self.put(" ");
            match piece {
                Piece::Expression(expr) => {
                    self.put("= ");
                    self.node(expr.node(), expression::LOOSEST);
                }
                Piece::Arguments(call, count) => {
                    self.put("= ");
                    self.keyword("pack");
                    self.arguments(call, *count);
                }
                Piece::Parameters(parts) => self.braced("", |this| this.parts(parts)),
                Piece::Statements(parts, exits) => {
                    let ways = [
                        (exits.breaks, "break"),
                        (exits.continues, "continue"),
                        (exits.returns, "return"),
                    ];
                    let ways: Vec<_> = ways.into_iter().filter(|it| it.0).map(|it| it.1).collect();
                    let note = if ways.is_empty() {
                        String::new()
                    } else {
                        format!("may leave by {}", ways.join(", "))
                    };
                    self.braced(&note, |this| this.parts(parts));
                }
            }
        }
    }
}

fn home(home: Home, ty: Type) -> String {
    match (home, ty.sort()) {
        (Home::Slot { slot, .. }, _) => slot.to_string(),
        (Home::Cell(cell), SortKind::Int) => format!("int[{cell}]"),
        (Home::Cell(cell), SortKind::Long) => format!("long[{cell}]"),
        (Home::Cell(cell), SortKind::Bool) => format!("bool[{cell}]"),
        (Home::Cell(cell), SortKind::Ref) => format!("ref[{cell}]"),
    }
}
