//! From compact witnesses to full ones.

use super::link::Open;
use super::{Code, Step};
use crate::algebra::{Algebra, Interface, Interfaces, LabelType, Permutation, Wiring};
use crate::logic::{Predicate, Row, Star};

/// A code point, with the interface that its binders and references give it together.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Point<'c, I, L> {
    /// The instruction.
    pub instruction: &'c I,
    /// A label that the point both binds and mentions is no import, and may be hidden already.
    pub interface: Interface<L>,
}

impl<I, L: LabelType> Predicate for Point<'_, I, L> {
    type Algebra = Interfaces<L>;

    fn resource(&self) -> Interface<L> {
        self.interface.clone()
    }
}

impl Step {
    /// The full form of this step, for a label of type `ty` before code with the interface `rest`:
    /// the interface of the binder or reference, that of the whole, and the witness.
    ///
    /// It is `None` if `rest` has no label of that type at the step's position.
    pub fn expand<L: LabelType>(
        self,
        ty: &L,
        rest: &Interface<L>,
    ) -> Option<(Interface<L>, Interface<L>, Wiring)> {
        let mut whole = Open::new(rest);
        self.apply(&mut whole, || ty.clone()).filter(|found| found == ty)?;

        let mut keys = 0..;
        let rest_keys = rest.map(|_| keys.next());
        let mut whole_keys = Open::new(&rest_keys);
        let key = self.apply(&mut whole_keys, || None)?;
        let own_keys =
            if self.is_binder() { Interface::new([key], []) } else { Interface::new([], [key]) };
        let witness = Wiring::matching(&own_keys, &rest_keys, &whole_keys.close()).ok()?;
        Some((own_keys.map(|_| ty.clone()), whole.close(), witness))
    }
}

impl<I, L: LabelType> Code<I, L> {
    /// Each code point with the full witness of its composition with the rest.
    ///
    /// Every row spells out every label that is open there, so this is for looking at code, and
    /// not for compiling it.
    pub fn expand(&self) -> Star<Point<'_, I, L>> {
        let (types, _) = self.link_types();
        let mut links = self.links.iter().zip(&types).rev().peekable();
        let mut list = Star::default();
        for (point, instruction) in self.instructions.iter().enumerate().rev() {
            let (mut own, mut whole) = (Interface::default(), list.resource());
            let mut witness = Interfaces::id(&whole);
            while let Some((link, ty)) = links.next_if(|(link, _)| link.0 as usize == point) {
                let (label, larger, step) =
                    link.1.expand(ty, &whole).expect("finished code is valid");
                let regrouped = Interfaces::assoc_inverse(&label, &own, &witness, &step);
                (own, witness, whole) = (regrouped.pair, regrouped.outer, larger);
            }
            if point == 0 {
                let same = |part| Interfaces::<L>::id_inverse(&Interfaces::id(part));
                let orders: [[Permutation; 2]; 2] = [&own, &list.resource()].map(same);
                witness = Interfaces::<L>::respect(&witness, [&orders[0], &orders[1], &self.order]);
                whole = self.interface.clone();
            }
            list.rows.push(Row { value: Point { instruction, interface: own }, witness, whole });
        }
        list
    }
}
