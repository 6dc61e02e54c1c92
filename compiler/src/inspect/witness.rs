//! Reading a listing's witnesses from the top down: as compositions, and in words.

use std::rc::Rc;

use impc_base::diagnostic::wording::counted;
use separation::algebra::{Interface, Labels, Wiring};
use separation::code::{Link, Step};

use super::listing::Listing;
use super::styled::{Ink, Text};

/// An interface, as indexes into a listing's labels.
pub(super) type Open = Interface<usize>;

/// `own • rest ≃ whole`, for one code point.
pub(super) struct Composition {
    pub point: u32,
    pub own: Open,
    /// Shared by the points of a run with no labels, since thousands of labels can be open.
    pub rest: Rc<Open>,
    pub whole: Rc<Open>,
}

impl Composition {
    /// The full witness.
    pub fn wiring(&self) -> Wiring {
        Wiring::matching(&self.own, &self.rest, &self.whole).expect("the steps are valid")
    }

    /// The three interfaces, in the order that they are written.
    pub fn parts(&self) -> [&Open; 3] {
        [&self.own, &self.rest, &self.whole]
    }
}

/// From the interface of the whole to that of the rest. A step goes the other way.
fn undo(step: Step, label: usize, open: &mut Open) {
    let put_back = |list: &mut Labels<usize>, at: u32| {
        let last = list.len();
        list.push(label);
        list.swap(at as usize, last);
    };
    match step {
        Step::Export => drop(open.exports.pop()),
        Step::BindAndExport(at) => {
            open.exports.pop();
            put_back(&mut open.imports, at);
        }
        Step::BindAndHide(at) => put_back(&mut open.imports, at),
        Step::Import => drop(open.imports.pop()),
        Step::Merge(_) | Step::BoundAndKept(_) => {}
        Step::BoundAndHidden(at) => put_back(&mut open.exports, at),
    }
}

impl Listing {
    /// Each code point's composition with the rest. The first has the whole `ε`.
    pub fn compositions(&self) -> impl Iterator<Item = Composition> {
        (0..self.points.len() as u32).scan(Rc::<Open>::default(), move |rest, point| {
            let (links, whole, mut own) = (self.links_at(point), rest.clone(), Open::default());
            links.iter().for_each(|&(Link(_, step), label)| undo(step, label, Rc::make_mut(rest)));
            for &(Link(_, step), label) in links.iter().rev() {
                if step.is_binder() {
                    own.exports.push(label);
                } else if self.labels[label].binder != point && !own.imports.contains(&label) {
                    own.imports.push(label);
                }
            }
            // A label that only its own point jumps to is hidden within that point.
            own.exports.retain(|label| self.labels[*label].scope() != [point, point]);
            Some(Composition { point, own, rest: rest.clone(), whole })
        })
    }

    fn interface(&self, open: &Open, most: usize) -> Text {
        if open.is_empty() {
            return Text::of(Ink::Plain, "ε");
        }
        let list = |labels: &[usize]| {
            let hidden = if labels.len() > most { labels.len() + 1 - most } else { 0 };
            let count = (hidden > 0).then(|| Text::of(Ink::Plain, format!("{hidden}…")));
            let none = labels.is_empty().then(|| Text::of(Ink::Plain, "∅"));
            let shown = labels[hidden..].iter().map(|&it| self.label(it));
            Text::join(none.into_iter().chain(count).chain(shown), " ")
        };
        Text::of(Ink::Plain, "(") + list(&open.exports) + " ⇅ " + list(&open.imports) + ")"
    }

    fn label(&self, label: usize) -> Text {
        Text::of(Ink::Label(label), self.labels[label].ty())
    }

    /// What the witness chose for each of a point's binders and references.
    pub fn choices(&self, point: u32) -> impl Iterator<Item = Text> {
        self.links_at(point).iter().map(|&(link, label)| self.choice(link, label))
    }

    /// What it chose for the other open labels, if there are any.
    pub fn passing(&self, composition: &Composition) -> Option<String> {
        let Composition { point, own, whole, .. } = composition;
        let own_still_open = own.iter().filter(|label| self.labels[**label].scope()[0] < *point);
        match whole.exports.len() + whole.imports.len() - own_still_open.count() {
            0 => None,
            1 => Some("1 passes through".into()),
            count => Some(format!("{count} pass through")),
        }
    }

    /// `K1 • K2 ≃ K`, with at most `most` labels in each list.
    pub fn formula(&self, composition: &Composition, most: usize) -> Text {
        let [own, rest, whole] = composition.parts().map(|it| self.interface(it, most));
        own + " • " + rest + " ≃ " + whole
    }

    fn choice(&self, Link(point, step): Link, index: usize) -> Text {
        let label = &self.labels[index];
        let (above, below) =
            label.references.split_at(label.references.partition_point(|it| *it < point));
        let [above, below] = [above, below].map(|points| self.jumps_at(points));
        let (name, binder) = (Text::of(Ink::Plain, "label ") + self.label(index), label.binder);
        let verb = |verb| Text::of(Ink::Strong, verb) + " ";
        let and = |second| Text::of(Ink::Plain, " and ") + verb(second) + "it";
        let as_binder = || verb("binds") + &*format!("{below} to ") + name.clone();
        let as_jump = || verb("binds") + "to " + name.clone() + &*format!(" at {binder}");
        match step {
            Step::Export => verb("exports") + name + &*format!(" for {above}"),
            Step::BindAndExport(_) => as_binder() + and("keeps"),
            Step::BindAndHide(_) => as_binder() + and("hides"),
            Step::Import => verb("imports") + name + &*format!(" from {binder}"),
            Step::Merge(_) => {
                verb("merges") + "two imports of " + name + &*format!(" from {binder}")
            }
            Step::BoundAndKept(_) => as_jump() + and("keeps"),
            Step::BoundAndHidden(_) => as_jump() + and("hides"),
        }
    }

    fn jumps_at(&self, points: &[u32]) -> String {
        match *points {
            [only] if self.points[only as usize].jumps() == 0 => format!("the try at {only}"),
            [only] => format!("the jump at {only}"),
            _ => counted(points.len(), "jump"),
        }
    }
}
