//! From values that own binders or references to values that own interfaces.

use super::{Conjunction, Own, Predicate, preserving};
use crate::algebra::{
    Algebra, Binds, Cover, Disjoint, Interface, Interfaces, Invalid, LabelType, Labels, Origin,
    Overlapping, Permutation, Wiring,
};

/// A value that owns the binders `E`, as one that owns `E ⇅ []`.
#[derive(Debug)]
pub struct Export<P>(pub P);

/// A value that owns the references `I`, as one that owns `[] ⇅ I`.
#[derive(Debug)]
pub struct Import<P>(pub P);

macro_rules! lift {
    ($lift:ident, $algebra:ident, $list:ident, $left:ident, $right:ident) => {
        impl<L: LabelType, P: Predicate<Algebra = $algebra<L>>> Predicate for $lift<P> {
            type Algebra = Interfaces<L>;

            fn resource(&self) -> Interface<L> {
                Interface { $list: self.0.resource(), ..Interface::default() }
            }
        }

        impl<L: LabelType, P: Predicate<Algebra = $algebra<L>>> $lift<P> {
            /// Changes the value, if that leaves what it owns as it was.
            pub fn map<Q>(self, change: impl FnOnce(P) -> Q) -> Result<$lift<Q>, Invalid>
            where
                Q: Predicate<Algebra = $algebra<L>>,
            {
                preserving(self.0, change).map($lift)
            }

            /// Moves a `✴` under the lift. Neither side can bind anything of the other's.
            pub fn zip<Q>(pair: Conjunction<Self, $lift<Q>>) -> $lift<Conjunction<P, Q>>
            where
                Q: Predicate<Algebra = $algebra<L>>,
            {
                let Conjunction { left, right, witness, whole } = pair;
                let same = Permutation { sources: (0..whole.$list.len() as u32).collect() };
                let [a, b] = [&witness.$left.$list, &witness.$right.$list].map(reordering);
                let witness = $algebra::<L>::respect(&witness.$list, [&a, &b, &same]);
                $lift(Conjunction { left: left.0, right: right.0, witness, whole: whole.$list })
            }
        }
    };
}

lift!(Export, Disjoint, exports, left_binds, right_binds);
lift!(Import, Overlapping, imports, right_binds, left_binds);

/// From `A • [] ≃ B` to `A ≈ B`.
fn reordering(cover: &Cover) -> Permutation {
    Permutation { sources: cover.0.iter().filter_map(|origin| origin.left()).collect() }
}

/// The binders of some labels, and references to them.
type Fresh<L> = Conjunction<Export<Own<Disjoint<L>>>, Import<Own<Overlapping<L>>>>;

/// New labels of the given types, out of nothing: the two halves cancel, so the pair owns `ε`.
pub fn fresh_labels<L: LabelType>(types: impl IntoIterator<Item = L>) -> Fresh<L> {
    let types: Labels<L> = types.into_iter().collect();
    let all_bound: Cover = (0..types.len() as u32).map(Origin::Right).collect();
    let left_binds = Binds { imports: all_bound.clone(), exports: all_bound };
    Conjunction {
        left: Export(Own(types.clone())),
        right: Import(Own(types)),
        witness: Wiring { left_binds, ..Wiring::default() },
        whole: Interface::default(),
    }
}
