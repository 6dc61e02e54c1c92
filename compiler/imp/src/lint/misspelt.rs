//! Where variables need no declaration, a misspelt name makes a new one.

use impc_base::diagnostic::wording::{did_you_mean, quoted};
use impc_base::diagnostic::{Diagnostic, MOST};
use impc_base::recursion::deeper;
use rustc_hash::FxHashSet;

use crate::parse::syntax::{Expr, Mode, Name, Node, Program};

/// Names shorter than this, such as `sum` and `num`, are often alike on purpose.
const SHORTEST: usize = 4;

/// How many names are compared with all the others, which keeps the time linear.
const MOST_SUSPECTS: usize = 100;

/// How a program uses its variables.
pub(super) struct Names<'p> {
    program: &'p Program<'p>,
    /// For each symbol.
    is_read: Vec<bool>,
    /// Each target, and the value that it gets.
    assignments: Vec<(Name, Expr<'p>)>,
}

impl<'p> Names<'p> {
    pub fn of(program: &'p Program<'p>) -> Self {
        let mut names =
            Names { program, is_read: vec![false; program.names.len()], assignments: Vec::new() };
        program.roots().for_each(|root| names.note(root));
        for result in program.procedures.iter().flat_map(|it| it.names(Mode::Result)) {
            names.is_read[result.symbol.index()] = true;
        }
        names
    }

    fn note(&mut self, node: Node<'p>) {
        match node {
            Node::Expr(Expr::Name(name)) => self.is_read[name.symbol.index()] = true,
            Node::Expr(Expr::Assign(_, _, &[Expr::Name(target), value])) => {
                self.assignments.push((target, value));
                deeper(|| self.note(Node::Expr(value)));
            }
            _ => deeper(|| node.for_each_child(&mut |child| self.note(child))),
        }
    }

    /// The names that are read or assigned.
    pub fn variables(&self) -> FxHashSet<&'p str> {
        self.read()
            .chain(self.assignments.iter().map(|&(name, _)| self.program.spelling(name)))
            .collect()
    }

    fn read(&self) -> impl Iterator<Item = &'p str> {
        self.program
            .names
            .iter()
            .zip(&self.is_read)
            .filter(|(_, is_read)| **is_read)
            .map(|(name, _)| *name)
    }

    /// A warning for each variable that is never read, and is a slip away from one that is.
    pub fn misspellings(&self) -> Vec<Diagnostic> {
        let (program, mut seen) = (self.program, self.is_read.clone());
        let is_suspect = |(name, _): &&(Name, Expr)| {
            program.spelling(*name).len() + 1 >= SHORTEST
                && !std::mem::replace(&mut seen[name.symbol.index()], true)
        };
        let suspects = self.assignments.iter().filter(is_suspect).enumerate();
        let warning = |(index, &(name, value)): (usize, &(Name, Expr))| {
            let word = program.spelling(name);
            let likely = self.read().filter(|other| slip(word, other) == Some(Slip::Likely));
            let meant = self
                .updated(word, value)
                .or_else(|| (index < MOST_SUSPECTS).then(|| likely.min())?)?;
            let message =
                format!("this makes a new variable {}, which is never read", quoted(word));
            Some(Diagnostic::warning(program.span(name), message).help(did_you_mean(meant)))
        };
        suspects.filter_map(warning).take(MOST).collect()
    }

    /// The variable that `word := value` looks like an update of. Here any slip counts.
    fn updated(&self, word: &str, value: Expr) -> Option<&'p str> {
        let mut updated = None;
        if let Expr::Binary(..) = value {
            Node::Expr(value).walk(&mut |node| {
                if let Node::Expr(Expr::Name(name)) = node {
                    let other = self.program.spelling(name);
                    updated = updated.or(slip(word, other).map(|_| other));
                }
            });
        }
        updated
    }
}

/// How much a difference between two names looks like a mistake.
#[derive(PartialEq, Eq)]
enum Slip {
    /// As in `xmax` and `ymax`, or `prime` and `primes`.
    Possible,
    Likely,
}

/// How `a` differs from `b`, if that is by letter case, or by one letter more, less, changed or
/// moved. Numbered names, such as `sum1` and `sum2`, are no slip.
fn slip(a: &str, b: &str) -> Option<Slip> {
    if a.len().abs_diff(b.len()) > 2 {
        return None;
    }
    let shared = |(x, y): (char, char)| (x == y).then_some(x.len_utf8());
    let start: usize = a.chars().zip(b.chars()).map_while(shared).sum();
    let (a_rest, b_rest) = (&a[start..], &b[start..]);
    let end: usize = a_rest.chars().rev().zip(b_rest.chars().rev()).map_while(shared).sum();
    let (x, y) = (&a_rest[..a_rest.len() - end], &b_rest[..b_rest.len() - end]);
    let is_long = |name: &str| name.chars().nth(SHORTEST - 1).is_some();
    if x == y || !x.chars().chain(y.chars()).all(char::is_alphabetic) || !(is_long(a) || is_long(b))
    {
        return None;
    }
    match (x.chars().count(), y.chars().count()) {
        _ if x.eq_ignore_ascii_case(y) => Some(Slip::Likely),
        (2, 2) => x.chars().rev().eq(y.chars()).then_some(Slip::Likely),
        (1, 1) => Some(Slip::Possible),
        (0 | 1, 0 | 1) => Some(if start > 0 && end > 0 { Slip::Likely } else { Slip::Possible }),
        _ => None,
    }
}
