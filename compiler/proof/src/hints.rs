//! The certificate as the `hints` of `Checker/Hints.v`. Nothing here is trusted.
//!
//! The certificate may be that of another program. What it lacks is left out, and Coq then objects.

use impc_base::recursion::deeper;
use impc_core::{
    Function, FunctionId, MethodKind, Node, Program, Site, SortKind, Stmt, StmtKind, Subtree, Type,
};
use impc_validate::certificate::{Certificate, Cut, FunctionHints, Home, MethodHints, Point};
use rustc_hash::FxHashMap;

use crate::classes::Numbering;
use crate::term::Term::{self, Natural};

static NO_HINTS: FunctionHints =
    FunctionHints { homes: Vec::new(), result: None, methods: Vec::new() };

pub(crate) fn hints(program: &Program, numbers: &Numbering, certificate: &Certificate) -> Term {
    let of = |index: usize| certificate.functions.get(index).unwrap_or(&NO_HINTS);
    let unit = |index| {
        let method = program.classes.method_with(FunctionId(index as u32));
        let method = method.map(|it| program.classes.method(it));
        let name = |nth, name: &str| match method {
            Some(it) => hinted_name(
                nth == 0 && it.kind != MethodKind::Static,
                &numbers.full_name(it.class, name),
            ),
            None => name.into(),
        };
        function(program.unit(index), of(index), &name)
    };
    // These have no cuts, so their locals need no homes.
    let root_function = |&(_, name): &(&str, &str)| {
        let name = hinted_name(name.starts_with("java.lang.Object."), name);
        let method = Term::apply("Method", [Term::Text(name), Term::List(Vec::new())]);
        record(Term::List(vec![method]), Vec::new(), 0)
    };
    let virtual_method = |id| {
        let method = program.classes.method(id);
        Term::Text(hinted_name(true, &numbers.full_name(method.class, method.name)))
    };
    let dispatcher = |(index, ty)| {
        let methods = methods(of(index), &[], &|_, name| name.into());
        Term::pair(numbers.function_type(ty), record(methods, Vec::new(), 0))
    };
    let declared = program.functions.len();
    let of_the_root = numbers.root_functions().iter().map(root_function);
    let items = (0..declared).map(unit).chain(of_the_root).collect();
    let called_types = (program.units()..).zip(program.called_types.iter().copied());
    Term::Record(vec![
        ("for_functions", Term::Named { word: "hints", ty: "function_hints", items }),
        ("for_virtuals", Term::list(numbers.selectors(), virtual_method)),
        ("for_setup", unit(declared)),
        ("for_script", unit(declared + 1)),
        ("for_dispatchers", Term::column(called_types, dispatcher)),
    ])
}

/// Gives what the checker calls the `nth` method of a function, from its name in its class.
type FullName<'f> = &'f dyn Fn(usize, &str) -> String;

/// As in `Checker/Scenes.v`.
fn hinted_name(has_receiver: bool, name: &str) -> String {
    if has_receiver { format!("this.{name}") } else { name.into() }
}

fn record(methods: Term, lodgings: Vec<Term>, cells: u32) -> Term {
    Term::Record(vec![
        ("method_list", methods),
        ("lodgings", Term::List(lodgings)),
        ("cell_count", Natural(cells)),
    ])
}

fn function(it: &Function, hints: &FunctionHints, full_name: FullName) -> Term {
    let sorts = it.locals.iter().map(|local| local.ty.sort());
    let homes = Vec::from_iter(hints.homes.iter().copied().zip(sorts));
    let result = hints.result.zip(it.ty.result.map(Type::sort));
    // The shared arrays are made in the order of their sorts.
    let mut lengths = [0; 4];
    for &(home, sort) in homes.iter().chain(&result) {
        lengths[sort as usize] += u32::from(matches!(home, Home::Cell(_)));
    }
    let lodging = |&(home, sort): &(Home, SortKind)| match home {
        Home::Slot { method, slot } => Term::apply("Slot", [Natural(method), Natural(slot)]),
        Home::Cell(index) => {
            let before = lengths[..sort as usize].iter().sum();
            Term::apply("Cell", [Natural(index.saturating_add(before))])
        }
    };
    let methods = methods(hints, &FirstCuts::of(it, &hints.methods), full_name);
    record(methods, homes.iter().map(lodging).collect(), lengths.iter().sum())
}

fn methods(hints: &FunctionHints, firsts: &[(Site, Location)], full_name: FullName) -> Term {
    let cut = |site, point, position| {
        Term::apply("Cut", [Natural(site), Term::constant(point), Natural(position)])
    };
    let named = |&Cut(at, it, site): &Cut| Some(cut(site, point(it)?, at));
    let cuts_of = |method: &MethodHints| method.cuts.iter().filter_map(named).collect();
    let mut cuts: Vec<Vec<Term>> = hints.methods.iter().map(cuts_of).collect();
    for &(site, Location { method, position }) in firsts {
        cuts[method].push(cut(site.0, "AtFirst", position));
    }
    Term::column(hints.methods.iter().zip(cuts).enumerate(), |(nth, (method, cuts))| {
        Term::apply("Method", [Term::Text(full_name(nth, &method.name)), Term::List(cuts)])
    })
}

/// The checker's name for a point. It needs none for the way from a `return` out of its pieces.
fn point(it: Point) -> Option<&'static str> {
    match it {
        Point::Else => Some("AtElse"),
        Point::End => Some("AtEnd"),
        Point::True => Some("AtTrue"),
        Point::False => Some("AtFalse"),
        Point::Step => Some("AtStep"),
        Point::Handler => Some("AtHandler"),
        Point::Test | Point::Body => Some("AtHead"),
        Point::Exit => None,
    }
}

/// Finds the first cut inside each loop whose head the certificate does not name.
///
/// Of several points at one instruction it names only the last, as in `do do { ... }`. But code is
/// in the order of the source, so if such a loop goes round, its head is that cut.
struct FirstCuts {
    cuts_of_site: FxHashMap<Site, Vec<(Point, Location)>>,
    found: Vec<(Site, Location)>,
}

/// An instruction of a function. Each piece comes after the method that calls it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Location {
    method: usize,
    /// Counts the instructions of the method, from zero.
    position: u32,
}

impl FirstCuts {
    fn of(function: &Function, methods: &[MethodHints]) -> Vec<(Site, Location)> {
        let mut search = FirstCuts { cuts_of_site: FxHashMap::default(), found: Vec::new() };
        for (method, hints) in methods.iter().enumerate() {
            for &Cut(position, point, site) in hints.cuts.iter().filter(|it| it.1 != Point::Exit) {
                let cuts = search.cuts_of_site.entry(Site(site)).or_default();
                cuts.push((point, Location { method, position }));
            }
        }
        search.first_in(Subtree::Block(function.body));
        search.found
    }

    /// The first cut of `tree`. Notes what it finds for the loops in it.
    fn first_in(&mut self, tree: Subtree) -> Option<Location> {
        let mut first = None;
        deeper(|| tree.for_each_child(|child| first = earlier(first, self.first_in(child))));
        let Some(site) = site_of(tree) else { return first };
        if let Subtree::Statement(Stmt { kind: StmtKind::Loop(_), .. }) = tree
            && self.first_at(site, |it| matches!(it, Point::Test | Point::Body)).is_none()
        {
            let inside = earlier(first, self.first_at(site, |it| it != Point::End));
            self.found.extend(inside.map(|location| (site, location)));
        }
        earlier(first, self.first_at(site, |_| true))
    }

    /// The first cut of `site` itself whose point `counts`.
    fn first_at(&self, site: Site, counts: impl Fn(Point) -> bool) -> Option<Location> {
        let cuts = self.cuts_of_site.get(&site)?;
        cuts.iter().filter(|(point, _)| counts(*point)).map(|&(_, location)| location).min()
    }
}

fn earlier(a: Option<Location>, b: Option<Location>) -> Option<Location> {
    a.into_iter().chain(b).min()
}

/// The site at the top of `tree`, if that branches.
fn site_of(tree: Subtree) -> Option<Site> {
    match tree {
        Subtree::Expression(expression) => match expression.node() {
            Node::If(site, ..)
            | Node::Not(site, _)
            | Node::And(site, ..)
            | Node::Or(site, ..)
            | Node::Same(site, ..)
            | Node::Compare(_, site, ..) => Some(site),
            _ => None,
        },
        Subtree::Statement(statement) => match statement.kind {
            StmtKind::If(it) => Some(it.site),
            StmtKind::Loop(it) => Some(it.site),
            StmtKind::Try(it) => Some(it.site),
            _ => None,
        },
        Subtree::Block(_) => None,
    }
}

#[cfg(test)]
mod tests {
    use impc_base::Options;
    use impc_testkit::typed;

    use super::*;

    #[test]
    fn a_loop_whose_head_is_another_cut_is_given_that_cut() {
        // The sites are the outer loop, its comparison, the inner loop and its comparison.
        let program =
            typed("int x; do { do x--; while (x > 5); } while (x > 0);", &Options::default());
        let cuts = vec![Cut(4, Point::Body, 2), Cut(8, Point::End, 2), Cut(2, Point::End, 0)];
        let method = MethodHints { name: "f".into(), shared: vec![], cuts, witnesses: vec![] };
        let first = Location { method: 0, position: 4 };
        assert_eq!(FirstCuts::of(&program.script, &[method]), [(Site(0), first)]);
        assert_eq!(FirstCuts::of(&program.script, &[]), []);
    }
}
