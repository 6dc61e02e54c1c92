//! From full witnesses to compact ones: the reverse of [`Code::expand`](crate::code::Code::expand).
//!
//! Each witness is read on its own, and becomes the [`Step`] that says the same. The two forms list
//! the open labels in different orders, so those are numbered for the moment.

use super::element::Element;
use crate::algebra::{Interface, Permutation, Route, Wiring, counter};
use crate::code::link::Open;
use crate::code::{Handle, Link, Step};
use crate::logic::Star;

/// The links of `code`, whose interface has the handles `open`, and the reordering from the interface
/// that they leave to the `declared` one.
pub(super) fn compress(
    code: &Star<Element>,
    open: &Interface<Handle>,
    declared: &Interface<Handle>,
) -> (Vec<Link>, [Permutation; 2]) {
    let (mut links, mut new) = (Vec::new(), counter(0));
    // The interface of the rest of the code, in each form's order.
    let (mut full, mut compact) = (Interface::default(), Open::new(&Interface::default()));
    for row in code.rows().rev() {
        let mut record = |point, step: Step, compact: &mut _| {
            links.push(Link(point, step));
            step.apply(compact, &mut new)
        };
        let own = match row.value {
            Element::Plain => Interface::default(),
            Element::Binder(point) => {
                let step = binder_step(&row.witness, &full, &compact);
                Interface::new(record(point, step, &mut compact), [])
            }
            Element::Reference(point) => {
                let step = reference_step(&row.witness, &full, &compact);
                Interface::new([], record(point, step, &mut compact))
            }
        };
        full = row.witness.gather([&own, &full]);
    }
    links.reverse();

    let order = |declared: &[Handle], open: &[Handle], full: &[u32], compact: &[u32]| {
        let source = |label| position(compact, &full[position(open, label) as usize]);
        Permutation { sources: declared.iter().map(source).collect() }
    };
    let exports = order(&declared.exports, &open.exports, &full.exports, &compact.exports);
    let imports = order(&declared.imports, &open.imports, &full.imports, &compact.imports);
    (links, [exports, imports])
}

fn binder_step(witness: &Wiring, full: &Interface<u32>, compact: &Open<u32>) -> Step {
    let [own, rest] = witness.routes();
    let bound = rest.imports.iter().position(|&route| route == Route::Bound(0));
    match (bound.map(|at| position(&compact.imports, &full.imports[at])), own.exports[0]) {
        (None, _) => Step::Export,
        (Some(at), Some(_)) => Step::BindAndExport(at),
        (Some(at), None) => Step::BindAndHide(at),
    }
}

fn reference_step(witness: &Wiring, full: &Interface<u32>, compact: &Open<u32>) -> Step {
    let [own, rest] = witness.routes();
    match own.imports[0] {
        Route::Bound(export) => {
            let at = position(&compact.exports, &full.exports[export as usize]);
            let is_kept = rest.exports[export as usize].is_some();
            if is_kept { Step::BoundAndKept(at) } else { Step::BoundAndHidden(at) }
        }
        passed @ Route::Passed(_) => match rest.imports.iter().position(|&route| route == passed) {
            Some(import) => Step::Merge(position(&compact.imports, &full.imports[import])),
            None => Step::Import,
        },
    }
}

fn position<K: PartialEq>(list: &[K], key: &K) -> u32 {
    list.iter().position(|it| it == key).expect("both lists have the same labels") as u32
}
