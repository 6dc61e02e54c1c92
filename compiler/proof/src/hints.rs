//! The certificate as the `hints` of `Checker/Hints.v`. Nothing here is trusted.
//!
//! The certificate may be that of another program. What it lacks is left out, and Coq then objects.

use impc_base::recursion::deeper;
use impc_core::{Function, Node, Program, Site, Stmt, StmtKind, Subtree};
use impc_validate::certificate::{Certificate, Cut, FunctionHints, Home, Point};
use rustc_hash::FxHashMap;

use crate::term::Term::{self, Natural};
use crate::tree::function_type;

pub(crate) fn hints(program: &Program, certificate: &Certificate) -> Term {
    let unit = |index| function(program.unit(index), certificate.functions.get(index));
    let dispatcher = |(index, ty)| {
        Term::Pair(Box::new([function_type(ty), method_name(certificate.functions.get(index))]))
    };
    let declared = program.functions.len();
    let called_types = (program.units()..).zip(program.called_types.iter().copied());
    Term::Record(vec![
        ("for_functions", Term::column(0..declared, unit)),
        ("for_setup", unit(declared)),
        ("for_script", unit(declared + 1)),
        ("dispatchers", Term::column(called_types, dispatcher)),
    ])
}

fn method_name(hints: Option<&FunctionHints>) -> Term {
    let method = hints.and_then(|hints| hints.methods.first());
    Term::Text(method.map(|method| method.name.clone()).unwrap_or_default())
}

fn function(it: &Function, hints: Option<&FunctionHints>) -> Term {
    let homes = hints.map_or(&[][..], |hints| &hints.homes);
    let slots = homes.iter().map_while(|home| match *home {
        Home::Slot { slot, .. } => Some(slot),
        Home::Cell(_) => None,
    });
    let cuts = hints.and_then(|hints| hints.methods.first()).map_or(&[][..], |method| &method.cuts);
    let named = cuts.iter().filter_map(|&Cut(at, it, site)| Some((site, point(it)?, at)));
    let firsts = FirstCuts::of(it, cuts).into_iter().map(|(site, at)| (site.0, "AtFirst", at));
    let cut = |(site, point, position)| {
        Term::apply("Cut", [Natural(site), Term::constant(point), Natural(position)])
    };
    Term::Record(vec![
        ("compiled_as", method_name(hints)),
        ("slot_of_each", Term::list(slots, Natural)),
        ("cut_list", Term::column(named.chain(firsts), cut)),
    ])
}

/// The checker's name for a point. Only pieces have an exit.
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
struct FirstCuts<'c> {
    cuts_of_site: FxHashMap<Site, Vec<&'c Cut>>,
    found: Vec<(Site, Position)>,
}

/// Counts the instructions of a method, from zero.
type Position = u32;

impl<'c> FirstCuts<'c> {
    fn of(function: &Function, cuts: &'c [Cut]) -> Vec<(Site, Position)> {
        let mut search = FirstCuts { cuts_of_site: FxHashMap::default(), found: Vec::new() };
        for cut @ &Cut(_, _, site) in cuts {
            search.cuts_of_site.entry(Site(site)).or_default().push(cut);
        }
        search.first_in(Subtree::Block(function.body));
        search.found
    }

    /// The first cut of `tree`. Notes what it finds for the loops in it.
    fn first_in(&mut self, tree: Subtree) -> Option<Position> {
        let mut first = None;
        deeper(|| tree.for_each_child(|child| first = earlier(first, self.first_in(child))));
        let Some(site) = site_of(tree) else { return first };
        if let Subtree::Statement(Stmt { kind: StmtKind::Loop(_), .. }) = tree
            && self.first_at(site, |it| matches!(it, Point::Test | Point::Body)).is_none()
        {
            let inside = earlier(first, self.first_at(site, |it| it != Point::End));
            self.found.extend(inside.map(|position| (site, position)));
        }
        earlier(first, self.first_at(site, |_| true))
    }

    /// The first cut of `site` itself whose point `counts`.
    fn first_at(&self, site: Site, counts: impl Fn(Point) -> bool) -> Option<Position> {
        let cuts = self.cuts_of_site.get(&site)?;
        cuts.iter().filter(|Cut(_, point, _)| counts(*point)).map(|Cut(at, ..)| *at).min()
    }
}

fn earlier(a: Option<Position>, b: Option<Position>) -> Option<Position> {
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
        let cuts = [Cut(4, Point::Body, 2), Cut(8, Point::End, 2), Cut(2, Point::End, 0)];
        assert_eq!(FirstCuts::of(&program.script, &cuts), [(Site(0), 4)]);
        assert_eq!(FirstCuts::of(&program.script, &[]), []);
    }
}
