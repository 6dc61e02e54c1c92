//! The two algebras on lists of label types.

use std::marker::PhantomData;

use super::cover::same;
use super::{Algebra, Cover, Invalid, LabelType, Labels, Origin, Permutation, Regrouped};

/// Lists of `L` up to permutation, where an element may come from both parts if `OVERLAP`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Lists<L, const OVERLAP: bool>(PhantomData<L>);

/// `⊔`: each element comes from one part. Binders compose like this.
pub type Disjoint<L> = Lists<L, false>;
/// `∪`: each element comes from one part or from both. References compose like this.
pub type Overlapping<L> = Lists<L, true>;

impl<L: LabelType, const OVERLAP: bool> Algebra for Lists<L, OVERLAP> {
    type Resource = Labels<L>;
    type Witness = Cover;
    type Equivalence = Permutation;

    fn unit() -> Labels<L> {
        Labels::new()
    }

    fn check(a: &Labels<L>, b: &Labels<L>, c: &Labels<L>, witness: &Cover) -> Result<(), Invalid> {
        let [left, right] = witness.parts(c, OVERLAP)?;
        same(&left, a).and(same(&right, b))
    }

    fn independent(a: &Labels<L>, b: &Labels<L>) -> (Labels<L>, Cover) {
        (a.iter().chain(b).cloned().collect(), Cover::concatenation(a.len(), b.len()))
    }

    fn compositions(a: &Labels<L>, b: &Labels<L>) -> Vec<(Labels<L>, Cover)> {
        let merges = if OVERLAP { pairings(a, b) } else { vec![vec![None; a.len()]] };
        let compose = |partners: Vec<Option<u32>>| {
            let left =
                (0..).zip(&partners).filter_map(|(at, partner)| Origin::of(Some(at), *partner));
            let alone = (0..b.len() as u32).filter(|at| !partners.contains(&Some(*at)));
            let cover: Cover = left.chain(alone.map(Origin::Right)).collect();
            (cover.whole(a, b), cover)
        };
        merges.into_iter().map(compose).collect()
    }

    fn permute(a: &Labels<L>, equivalence: &Permutation) -> Labels<L> {
        equivalence.apply(a)
    }

    fn id_inverse(witness: &Cover) -> Permutation {
        Permutation { sources: witness.0.iter().filter_map(|origin| origin.right()).collect() }
    }

    fn comm(witness: &Cover) -> Cover {
        witness.mirrored()
    }

    fn respect(witness: &Cover, [a, b, c]: [&Permutation; 3]) -> Cover {
        let (a, b) = (a.destinations(), b.destinations());
        let moved = |origin: Origin| {
            Origin::of(
                origin.left().map(|at| a[at as usize]),
                origin.right().map(|at| b[at as usize]),
            )
        };
        c.apply(&witness.0).into_iter().filter_map(moved).collect()
    }

    fn assoc(b: &Labels<L>, c: &Labels<L>, inner: &Cover, outer: &Cover) -> Regrouped<Self> {
        let (mut b_c, mut a_bc) = (Cover::default(), Cover::default());
        for origin in &outer.0 {
            let in_ab = origin.left().map(|at| inner.0[at as usize]);
            let in_bc = Origin::of(in_ab.and_then(Origin::right), origin.right());
            a_bc.0.extend(Origin::of(
                in_ab.and_then(Origin::left),
                in_bc.map(|_| b_c.0.len() as u32),
            ));
            b_c.0.extend(in_bc);
        }
        Regrouped { pair: b_c.whole(b, c), inner: b_c, outer: a_bc }
    }
}

/// Every way to give some elements of `a` each their own equal partner in `b`.
pub(super) fn pairings<L: PartialEq>(a: &[L], b: &[L]) -> Vec<Vec<Option<u32>>> {
    a.iter().fold(vec![Vec::new()], |so_far, element| {
        let mut longer = Vec::new();
        for partners in so_far {
            let equal = (0..).zip(b).filter(|(_, other)| *other == element).map(|(at, _)| Some(at));
            let free = equal.filter(|partner| !partners.contains(partner));
            longer.extend(
                [None].into_iter().chain(free).map(|next| [&partners[..], &[next]].concat()),
            );
        }
        longer
    })
}
