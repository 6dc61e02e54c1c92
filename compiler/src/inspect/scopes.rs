//! The scope graph of a Java program: as lines of text, for Graphviz, and for the page.

use std::io::{self, Write};

use impc_java::scopes::{Path, Reference, ScopeGraph, ScopeId};
use serde::Serialize;

use super::dot::escaped;
use super::select::Selection;
use super::styled::{Ink, Text, clipped};
use super::tree::{DEEPEST_INDENT, Line};

const LONGEST_LABEL: usize = 48;

/// A graph, and the part of it that is shown.
pub(super) struct Scopes {
    graph: ScopeGraph,
    /// For each scope that is shown, the references that stand in it.
    shown: Vec<Option<Vec<Reference>>>,
}

/// The graph for the page, in which everything goes by the index of its line.
#[derive(Default, Serialize)]
pub(super) struct Rows {
    /// Each scope, its parent and its superclass.
    scopes: Vec<(usize, Option<usize>, Option<usize>)>,
    /// Each reference, its first scope, its numbers of `P` and `I` edges, and its declaration.
    references: Vec<[usize; 5]>,
}

fn label(scope: ScopeId) -> String {
    format!("s{scope}")
}

fn way(reference: &Reference) -> String {
    format!("{} ─ {} → {}", label(reference.from), reference.path, label(reference.to))
}

impl Scopes {
    /// Classes are always shown, so that every path is whole.
    pub fn new(graph: ScopeGraph, selection: &Selection) -> Self {
        let is_shown = |function: Option<&str>| function.is_none_or(|it| selection.has(it, true));
        let scopes = graph.scopes.iter().map(|it| is_shown(it.function.as_deref()).then(Vec::new));
        let mut shown = Vec::from_iter(scopes);
        graph
            .references
            .iter()
            .for_each(|it| shown[it.within].iter_mut().for_each(|all| all.push(*it)));
        Scopes { graph, shown }
    }

    fn each(&self) -> impl Iterator<Item = (ScopeId, &[Reference])> {
        self.shown.iter().enumerate().filter_map(|(id, it)| Some((id, it.as_deref()?)))
    }

    /// Each scope with its edges, its declarations and its references, indented by its `P` edges.
    pub fn lines(&self) -> Vec<Line> {
        self.layout().0
    }

    /// Where everything is among those lines.
    pub fn rows(&self) -> Rows {
        self.layout().1
    }

    fn layout(&self) -> (Vec<Line>, Rows) {
        let count = self.graph.scopes.len();
        let (mut lines, mut depths, mut rows) = (Vec::new(), vec![0; count], vec![0; count]);
        let mut references = Vec::new();
        for (id, standing) in self.each() {
            let scope = &self.graph.scopes[id];
            depths[id] = scope.parent.map_or(0, |it| depths[it] + 1).min(DEEPEST_INDENT);
            lines.extend(scope.function.is_none().then(Line::default));
            rows[id] = lines.len();
            lines.push(Line { source: scope.line, depth: depths[id], text: self.heading(id) });
            let inside = |source, text| Line { source, depth: depths[id] + 1, text };
            for it in &scope.declarations {
                lines.push(inside(it.line, Text::of(Ink::Keyword, "declares ") + &*it.to_string()));
            }
            for it in standing {
                references.push((lines.len(), it));
                lines.push(inside(it.line, self.resolution(it)));
            }
        }
        let edges = |(id, _): (ScopeId, _)| {
            let scope = &self.graph.scopes[id];
            (rows[id], scope.parent.map(|it| rows[it]), scope.superclass.map(|it| rows[it]))
        };
        let path = |(row, it): (usize, &Reference)| {
            let Path { parents, superclasses } = it.path;
            [row, rows[it.from], parents, superclasses, rows[it.to] + 1 + it.declaration]
        };
        let references = references.into_iter().map(path).collect();
        (lines, Rows { scopes: self.each().map(edges).collect(), references })
    }

    fn heading(&self, id: ScopeId) -> Text {
        let scope = &self.graph.scopes[id];
        let edge = |(name, to): (&str, Option<ScopeId>)| Some(format!("  {name} → {}", label(to?)));
        let edges = [("P", scope.parent), ("I", scope.superclass)].into_iter().filter_map(edge);
        Text::of(Ink::Strong, format!("{} {}", label(id), scope.title))
            + Text::of(Ink::Note, String::from_iter(edges))
    }

    /// As in `line 7: size  s9 ─ P P I → s3`.
    fn resolution(&self, it: &Reference) -> Text {
        let path = format!("  {}", way(it));
        Text::of(Ink::Quiet, format!("line {}: ", it.line))
            + &*self.graph.declaration(it).name
            + Text::of(Ink::Note, path)
    }

    /// Writes a box for each scope. Beside it is a note of its references, each with its path.
    pub fn dot(&self, title: &str, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "digraph scopes {{")?;
        writeln!(
            out,
            "  graph [label=\"{}\", labelloc=t, fontname=Helvetica, rankdir=RL];",
            escaped(title)
        )?;
        writeln!(out, "  node [shape=record, fontname=Courier, fontsize=11];")?;
        writeln!(out, "  edge [fontname=Helvetica, fontsize=11, arrowsize=0.7];")?;
        for (id, standing) in self.each() {
            let scope = &self.graph.scopes[id];

            let fields =
                scope.declarations.iter().map(|it| format!("|{}\\l", field(&it.to_string())));
            let (heading, fields) =
                (field(&format!("{} {}", label(id), scope.title)), String::from_iter(fields));
            writeln!(
                out,
                "  s{id} [label=\"<top>{heading}{fields}\", style=filled, fillcolor=gray96];"
            )?;
            for (edge, to, arrow) in
                [("P", scope.parent, "normal"), ("I", scope.superclass, "empty")]
            {
                let Some(to) = to else { continue };
                writeln!(
                    out,
                    "  s{id}:top -> s{to}:top [label={edge}, arrowhead={arrow}, penwidth=1.6];"
                )?;
            }
            self.note(id, standing, out)?;
        }
        writeln!(out, "}}")
    }

    /// References that have the same path and declaration share a line.
    fn note(&self, id: ScopeId, standing: &[Reference], out: &mut dyn Write) -> io::Result<()> {
        let mut seen = rustc_hash::FxHashSet::default();
        let distinct = Vec::from_iter(
            standing.iter().filter(|it| seen.insert((it.from, it.to, it.declaration))),
        );
        if distinct.is_empty() {
            return Ok(());
        }
        let line =
            |it: &Reference| format!("{}: {}\\l", field(&self.graph.declaration(it).name), way(it));
        let lines = String::from_iter(distinct.into_iter().map(line));
        writeln!(
            out,
            "  r{id} [label=\"{lines}\", shape=note, color=gray60, fontcolor=\"#0b7fa8\"];"
        )?;
        writeln!(out, "  r{id} -> s{id}:top [color=gray60, style=dashed, arrowhead=none];")
    }
}

/// For a field of a record. A Java name holds none of the marks that divide those.
fn field(text: &str) -> String {
    escaped(&clipped(text, LONGEST_LABEL))
}
