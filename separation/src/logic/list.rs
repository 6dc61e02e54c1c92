//! Lists whose elements are joined by `✴`.

use super::{Conjunction, Predicate, Resource, Witness, preserving};
use crate::algebra::{Algebra, Invalid};

/// An element of a list, and its composition with the rest.
pub struct Row<P: Predicate> {
    /// The element.
    pub value: P,
    /// How the element and the rest make `whole`.
    pub witness: Witness<P>,
    /// What the list owns from this element on.
    pub whole: Resource<P>,
}

/// `P ✴ (P ✴ (… ✴ Emp))`, stored flat.
pub struct Star<P: Predicate> {
    /// Last element first.
    pub(crate) rows: Vec<Row<P>>,
}

impl<P: Predicate> Default for Star<P> {
    fn default() -> Self {
        Star { rows: Vec::new() }
    }
}

impl<P: Predicate> Star<P> {
    /// Puts an element in front.
    pub fn cons(pair: Conjunction<P, Self>) -> Self {
        let Conjunction { left, mut right, witness, whole } = pair;
        right.rows.push(Row { value: left, witness, whole });
        right
    }

    /// Takes the first element off, if there is one.
    pub fn uncons(mut self) -> Option<Conjunction<P, Self>> {
        let Row { value, witness, whole } = self.rows.pop()?;
        Some(Conjunction { left: value, right: self, witness, whole })
    }

    /// Concatenates two lists, by one `assoc` for each element of the first.
    pub fn append(pair: Conjunction<Self, Self>) -> Self {
        let Conjunction { left: mut front, right: mut back, mut witness, mut whole } = pair;
        let (behind, mut moved) = (back.resource(), Vec::new());
        while let Some(row) = front.rows.pop() {
            let regrouped = P::Algebra::assoc(&front.resource(), &behind, &row.witness, &witness);
            moved.push(Row { value: row.value, witness: regrouped.outer, whole });
            (witness, whole) = (regrouped.inner, regrouped.pair);
        }
        // What is left is `ε • behind ≃ whole`, a reordering, which `back`'s first row absorbs.
        if let Some(first) = back.rows.pop() {
            let same = |resource| P::Algebra::id_inverse(&P::Algebra::id(&resource));
            let orders = [
                same(first.value.resource()),
                same(back.resource()),
                P::Algebra::id_inverse(&witness),
            ];
            let witness = P::Algebra::respect(&first.witness, orders.each_ref());
            back.rows.push(Row { value: first.value, witness, whole });
        }
        back.rows.extend(moved.into_iter().rev());
        back
    }

    /// The same elements and connections in the opposite order, by one `assoc` for each element.
    pub(crate) fn reverse(self) -> Self {
        let mut pair = Conjunction::independent(self, Star::default());
        while !pair.left.rows.is_empty() {
            pair = pair
                .map_left(|list| list.uncons().expect("it is not empty").swap())
                .regroup()
                .map_right(Star::cons);
        }
        Star::append(pair)
    }

    /// Changes each element from the first to the last, if that leaves what it owns as it was.
    pub fn map<Q>(self, mut change: impl FnMut(P) -> Q) -> Result<Star<Q>, Invalid>
    where
        Q: Predicate<Algebra = P::Algebra>,
    {
        let row = |Row { value, witness, whole }| {
            Ok(Row { value: preserving(value, &mut change)?, witness, whole })
        };
        let mut rows = self.rows.into_iter().rev().map(row).collect::<Result<Vec<_>, _>>()?;
        rows.reverse();
        Ok(Star { rows })
    }

    /// The elements from the first to the last.
    pub fn rows(&self) -> impl DoubleEndedIterator<Item = &Row<P>> + ExactSizeIterator {
        self.rows.iter().rev()
    }
}

impl<P: Predicate> Predicate for Star<P> {
    type Algebra = P::Algebra;

    fn resource(&self) -> Resource<P> {
        self.rows.last().map_or_else(P::Algebra::unit, |first| first.whole.clone())
    }
}

/// A [`Star`] with at least one element.
pub type Plus<P> = Conjunction<P, Star<P>>;

/// Something that leads from one state to another, as an instruction does with the stack.
pub trait Indexed {
    /// The states.
    type Index: PartialEq;

    /// The state before, and the state after.
    fn indexes(&self) -> (&Self::Index, &Self::Index);
}

/// A [`Star`] in which each element starts in the state that the one before it ends in.
pub struct IStar<P: Predicate>(Star<P>);

impl<P: Predicate + Indexed> IStar<P> {
    /// Checks that the states line up.
    pub fn new(list: Star<P>) -> Result<Self, Invalid> {
        let meet = |pair: &[Row<P>]| pair[1].value.indexes().1 == pair[0].value.indexes().0;
        if list.rows.windows(2).all(meet) { Ok(IStar(list)) } else { Err(Invalid::Index) }
    }

    /// Concatenates two lists, if the second starts as the first ends.
    pub fn append(pair: Conjunction<Self, Self>) -> Result<Self, Invalid> {
        let Conjunction { left, right, witness, whole } = pair;
        Self::new(Star::append(Conjunction { left: left.0, right: right.0, witness, whole }))
    }

    /// The elements, with their indexes forgotten.
    pub fn list(&self) -> &Star<P> {
        &self.0
    }
}

impl<P: Predicate> Predicate for IStar<P> {
    type Algebra = P::Algebra;

    fn resource(&self) -> Resource<P> {
        self.0.resource()
    }
}
