//! The two kinds of thing that own labels: the elements of the code, and what the generator holds.

use crate::algebra::{Interface, Interfaces, Wiring};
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
        let rest = self.only(|held| held != label);
        self.split(label, rest)
    }

    /// Splits off a reference, and keeps it too: references may overlap.
    pub fn copy(self, label: Handle) -> Conjunction<Held, Held> {
        self.split(label, self.clone())
    }

    fn split(&self, label: Handle, rest: Held) -> Conjunction<Held, Held> {
        let one = self.only(|held| held == label);
        let witness = Wiring::matching(&one.0, &rest.0, &self.0);
        witness
            .and_then(|witness| Conjunction::new(one, rest, witness, self.resource()))
            .expect("the two parts cover the whole")
    }

    fn only(&self, is_wanted: impl Fn(Handle) -> bool) -> Held {
        let mut part = self.0.clone();
        part.exports.retain(|label| is_wanted(*label));
        part.imports.retain(|label| is_wanted(*label));
        Held(part)
    }
}
