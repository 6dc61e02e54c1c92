//! Proof-relevant separation algebras.
//!
//! `a • b ≃ c` says that the resources `a` and `b` together make `c`. There may be several ways in
//! which they do, and a *witness* is one of them, as data. The laws are functions on witnesses.

mod cover;
mod interface;
mod lists;
mod permutation;
mod wiring;

use std::fmt::Debug;

pub use cover::{Cover, Origin};
pub use interface::{Interface, Interfaces};
pub use lists::{Disjoint, Lists, Overlapping};
pub use permutation::Permutation;
pub(crate) use wiring::counter;
pub use wiring::{Binds, Route, Routes, Wiring};

/// A list of label types.
pub type Labels<L> = smallvec::SmallVec<[L; 2]>;

/// What the algebras need of a label's type.
pub trait LabelType: Clone + PartialEq + Debug {}

impl<L: Clone + PartialEq + Debug> LabelType for L {}

/// Why a witness does not show what it is said to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Invalid {
    /// It does not account for each label of each part exactly once.
    #[error("the witness does not account for each label exactly once")]
    Shape,
    /// It identifies labels of different types.
    #[error("the witness identifies labels of different types")]
    Type,
    /// It merges labels that must stay apart, such as two exports.
    #[error("the witness merges labels that must stay apart")]
    Overlap,
    /// It joins code to code that starts in another state than the first ends in.
    #[error("the second part does not start as the first part ends")]
    Index,
}

/// The result of moving the brackets in a composition of three parts.
#[derive(Clone, Debug, PartialEq)]
pub struct Regrouped<A: Algebra + ?Sized> {
    /// The composition of the two parts that are now in brackets.
    pub pair: A::Resource,
    /// How those two parts make `pair`.
    pub inner: A::Witness,
    /// How `pair` and the remaining part make the whole.
    pub outer: A::Witness,
}

/// A proof-relevant separation algebra.
///
/// The laws take valid witnesses to valid witnesses, and may panic on others: [`check`](Self::check)
/// a witness that comes from outside.
pub trait Algebra {
    /// What is composed.
    type Resource: Clone + PartialEq + Debug;
    /// One way in which `a • b ≃ c`.
    type Witness: Clone + PartialEq + Debug;
    /// One way in which `a ≈ b`: they differ only in order.
    type Equivalence: Clone + PartialEq + Debug;

    /// `ε`.
    fn unit() -> Self::Resource;

    /// Whether `witness` shows `a • b ≃ c`.
    fn check(
        a: &Self::Resource,
        b: &Self::Resource,
        c: &Self::Resource,
        witness: &Self::Witness,
    ) -> Result<(), Invalid>;

    /// The composition in which `a` and `b` share nothing. It always exists.
    fn independent(a: &Self::Resource, b: &Self::Resource) -> (Self::Resource, Self::Witness);

    /// Every way to compose `a` and `b`, each once up to `≈`. Their number is exponential.
    fn compositions(a: &Self::Resource, b: &Self::Resource)
    -> Vec<(Self::Resource, Self::Witness)>;

    /// The `b` of `a ≈ b`.
    fn permute(a: &Self::Resource, equivalence: &Self::Equivalence) -> Self::Resource;

    /// `ε • a ≃ a`.
    fn id(a: &Self::Resource) -> Self::Witness {
        Self::independent(&Self::unit(), a).1
    }

    /// From `ε • a ≃ b` to `a ≈ b`.
    fn id_inverse(witness: &Self::Witness) -> Self::Equivalence;

    /// From `a • b ≃ c` to `b • a ≃ c`.
    fn comm(witness: &Self::Witness) -> Self::Witness;

    /// From `a • b ≃ c` and `[a ≈ a', b ≈ b', c ≈ c']` to `a' • b' ≃ c'`.
    fn respect(witness: &Self::Witness, equivalences: [&Self::Equivalence; 3]) -> Self::Witness;

    /// From `a • b ≃ ab` and `ab • c ≃ abc` to `b • c ≃ bc` and `a • bc ≃ abc`.
    fn assoc(
        b: &Self::Resource,
        c: &Self::Resource,
        inner: &Self::Witness,
        outer: &Self::Witness,
    ) -> Regrouped<Self>;

    /// From `b • c ≃ bc` and `a • bc ≃ abc` to `a • b ≃ ab` and `ab • c ≃ abc`.
    fn assoc_inverse(
        a: &Self::Resource,
        b: &Self::Resource,
        inner: &Self::Witness,
        outer: &Self::Witness,
    ) -> Regrouped<Self> {
        let mirrored = Self::assoc(b, a, &Self::comm(inner), &Self::comm(outer));
        Regrouped {
            pair: mirrored.pair,
            inner: Self::comm(&mirrored.inner),
            outer: Self::comm(&mirrored.outer),
        }
    }
}
