//! The graph, as data to show.

use std::fmt;

use impc_base::source::Line;

/// The scopes of a program, and how each of its references is resolved.
#[derive(Clone, Debug, Default)]
pub struct ScopeGraph {
    /// Each comes just before those that are inside it. The first is the library.
    pub scopes: Vec<Scope>,
    /// In the order of the source.
    pub references: Vec<Reference>,
}

/// An index into [`ScopeGraph::scopes`].
pub type ScopeId = usize;

/// A part of a program in which names mean the same throughout.
#[derive(Clone, Debug)]
pub struct Scope {
    /// What it is, such as `class A`.
    pub title: String,
    /// Where it starts, or zero if it is not written.
    pub line: Line,
    /// The function whose code it is in, by its name in the core tree.
    pub function: Option<String>,
    /// Its `P` edge.
    pub parent: Option<ScopeId>,
    /// Its `I` edge.
    pub superclass: Option<ScopeId>,
    /// What it holds.
    pub declarations: Vec<Declaration>,
}

/// What a name can stand for. The three never hide one another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Namespace {
    /// A class.
    Class,
    /// A field, a parameter or a local variable.
    Variable,
    /// A method or a constructor.
    Method,
}

/// What gives a name its meaning.
#[derive(Clone, Debug)]
pub struct Declaration {
    /// What kind of thing it declares.
    pub(crate) namespace: Namespace,
    /// For a method, this has the types of the parameters too, as in `f(int, A)`.
    pub name: String,
    /// The type of a variable, or the result of a method.
    pub ty: Option<String>,
    /// Zero if it is not written.
    pub line: Line,
}

/// One use of a name.
#[derive(Clone, Copy, Debug)]
pub struct Reference {
    /// Where it stands.
    pub line: Line,
    /// The scope that it stands in.
    pub within: ScopeId,
    /// Where its path starts. For `a.b`, that is the class of `a`.
    pub from: ScopeId,
    /// The way to its declaration.
    pub path: Path,
    /// Where its path ends.
    pub to: ScopeId,
    /// Which of the declarations of that scope it means.
    pub declaration: usize,
}

/// Some `P` edges, and then some `I` edges.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Path {
    /// How many `P` edges.
    pub parents: usize,
    /// How many `I` edges.
    pub superclasses: usize,
}

impl ScopeGraph {
    /// The declaration that `reference` means.
    pub fn declaration(&self, reference: &Reference) -> &Declaration {
        &self.scopes[reference.to].declarations[reference.declaration]
    }
}

/// As in `x: int`.
impl fmt::Display for Declaration {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (&self.ty, self.namespace) {
            (Some(ty), _) => write!(f, "{}: {ty}", self.name),
            (None, Namespace::Class) => write!(f, "class {}", self.name),
            (None, _) => f.write_str(&self.name),
        }
    }
}

/// As in `P P I`, or `P^7 I` for a long run. The empty path is `ε`.
impl fmt::Display for Path {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let run = |(edge, count): (&str, usize)| match count {
            0..=3 => vec![edge.to_owned(); count],
            _ => vec![format!("{edge}^{count}")],
        };
        let steps = [("P", self.parents), ("I", self.superclasses)].map(run).concat();
        if steps.is_empty() { f.write_str("ε") } else { f.write_str(&steps.join(" ")) }
    }
}
