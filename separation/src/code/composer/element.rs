//! The two kinds of thing that own labels: the elements of the code, and what the generator holds.

use crate::algebra::{Interface, Interfaces, Wiring, counter};
use crate::code::Handle;
use crate::logic::{Conjunction, Predicate};

/// An instruction that mentions no label, or one binder or reference of an instruction that does.
/// Those have the index of their instruction, and nothing that tells one label from another.
#[derive(Clone, Copy)]
pub(super) enum Element {
    Plain,
    Binder(u32),
    Reference(u32),
}

impl Predicate for Element {
    type Algebra = Interfaces<()>;

    fn resource(&self) -> Interface<()> {
        match self {
            Element::Plain => Interface::default(),
            Element::Binder(_) => Interface::new([()], []),
            Element::Reference(_) => Interface::new([], [()]),
        }
    }
}

/// Binders or references that are not in the code, under the generator's handles for them.
#[derive(Clone, Default)]
pub(super) struct Held(pub Interface<Handle>);

impl Predicate for Held {
    type Algebra = Interfaces<()>;

    fn resource(&self) -> Interface<()> {
        self.0.map(|_| ())
    }
}

impl Held {
    pub fn binder(label: Handle) -> Self {
        Held(Interface::new([label], []))
    }

    pub fn reference(label: Handle) -> Self {
        Held(Interface::new([], [label]))
    }

    pub fn has(&self, label: Handle) -> bool {
        self.0.iter().any(|&held| held == label)
    }

    /// `Held ✴ Held` gives `Held`.
    pub fn merge(pair: Conjunction<Held, Held>) -> Held {
        let (left, right, witness) = pair.into_parts();
        Held(witness.gather([&left.0, &right.0]))
    }

    /// Splits off the half of `label` that is held.
    pub fn take(self, label: Handle) -> Conjunction<Held, Held> {
        self.split(label, |held| held != label)
    }

    /// Splits off a reference, and keeps it too: references may overlap.
    pub fn copy(self, label: Handle) -> Conjunction<Held, Held> {
        self.split(label, |_| true)
    }

    fn split(self, label: Handle, stays: impl Fn(Handle) -> bool) -> Conjunction<Held, Held> {
        let handles: Vec<Handle> = self.0.iter().copied().collect();
        let mut next = counter(0);
        let whole = self.0.map(|_| next());
        let part = |has: &dyn Fn(Handle) -> bool| {
            let mut part = whole.clone();
            part.exports.retain(|nth| has(handles[*nth as usize]));
            part.imports.retain(|nth| has(handles[*nth as usize]));
            part
        };
        let (one, rest) = (part(&|held| held == label), part(&stays));
        let held = |part: &Interface<u32>| Held(part.map(|&nth| handles[nth as usize]));
        Wiring::matching_numbers(&one, &rest, &whole)
            .and_then(|witness| Conjunction::new(held(&one), held(&rest), witness, self.resource()))
            .expect("the two parts cover the whole")
    }
}
