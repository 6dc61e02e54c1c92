//! A separation logic over any [`Algebra`], whose proofs are values.
//!
//! A predicate is a type whose values each own a resource. Rust's moves make them linear, and
//! what its types cannot say about resources is checked when values are put together.

mod lift;
mod list;

pub use lift::{Export, Import, fresh_labels};
pub use list::{IStar, Indexed, Plus, Row, Star};

use std::marker::PhantomData;

use crate::algebra::{Algebra, Invalid};

/// A type whose values own resources.
pub trait Predicate {
    /// The algebra that the resources come from.
    type Algebra: Algebra;

    /// What this value owns.
    fn resource(&self) -> Resource<Self>;
}

/// The resources of a predicate's algebra.
pub type Resource<P> = <<P as Predicate>::Algebra as Algebra>::Resource;
/// The witnesses of a predicate's algebra.
pub type Witness<P> = <<P as Predicate>::Algebra as Algebra>::Witness;

/// Changes a value, if that leaves what it owns as it was.
fn preserving<P: Predicate, Q>(value: P, change: impl FnOnce(P) -> Q) -> Result<Q, Invalid>
where
    Q: Predicate<Algebra = P::Algebra>,
{
    let owned = value.resource();
    Some(change(value)).filter(|changed| changed.resource() == owned).ok_or(Invalid::Shape)
}

/// Owns nothing.
#[derive(Debug)]
pub struct Emp<A>(PhantomData<A>);

impl<A> Default for Emp<A> {
    fn default() -> Self {
        Emp(PhantomData)
    }
}

impl<A: Algebra> Predicate for Emp<A> {
    type Algebra = A;

    fn resource(&self) -> A::Resource {
        A::unit()
    }
}

/// Owns exactly this resource.
#[derive(Debug)]
pub struct Own<A: Algebra>(pub A::Resource);

impl<A: Algebra> Predicate for Own<A> {
    type Algebra = A;

    fn resource(&self) -> A::Resource {
        self.0.clone()
    }
}

/// `P ✴ Q`: two values, and a valid witness of how their resources compose.
pub struct Conjunction<P: Predicate, Q> {
    left: P,
    right: Q,
    witness: Witness<P>,
    whole: Resource<P>,
}

impl<P: Predicate, Q: Predicate<Algebra = P::Algebra>> Conjunction<P, Q> {
    /// Pairs two values, if `witness` shows that their resources make `whole`.
    pub fn new(
        left: P,
        right: Q,
        witness: Witness<P>,
        whole: Resource<P>,
    ) -> Result<Self, Invalid> {
        P::Algebra::check(&left.resource(), &right.resource(), &whole, &witness)?;
        Ok(Conjunction { left, right, witness, whole })
    }

    /// Pairs two values that share nothing.
    pub fn independent(left: P, right: Q) -> Self {
        let (whole, witness) = P::Algebra::independent(&left.resource(), &right.resource());
        Conjunction { left, right, witness, whole }
    }

    /// The two values and the witness.
    pub fn into_parts(self) -> (P, Q, Witness<P>) {
        (self.left, self.right, self.witness)
    }

    pub(crate) fn parts(&self) -> (&P, &Q) {
        (&self.left, &self.right)
    }

    /// The frame rule: a step from `P` to a value that owns the same works beside any `Q`.
    pub(crate) fn map_left<R>(self, step: impl FnOnce(P) -> R) -> Conjunction<R, Q>
    where
        R: Predicate<Algebra = P::Algebra>,
    {
        let left = preserving(self.left, step).expect("a step of a proof keeps its resource");
        Conjunction { left, right: self.right, witness: self.witness, whole: self.whole }
    }

    /// As [`map_left`](Self::map_left), on the other side.
    pub(crate) fn map_right<R>(self, step: impl FnOnce(Q) -> R) -> Conjunction<P, R>
    where
        R: Predicate<Algebra = P::Algebra>,
    {
        let right = preserving(self.right, step).expect("a step of a proof keeps its resource");
        Conjunction { left: self.left, right, witness: self.witness, whole: self.whole }
    }

    /// `P ✴ Q` gives `Q ✴ P`.
    pub fn swap(self) -> Conjunction<Q, P> {
        let witness = P::Algebra::comm(&self.witness);
        Conjunction { left: self.right, right: self.left, witness, whole: self.whole }
    }
}

impl<P, Q, R> Conjunction<Conjunction<P, Q>, R>
where
    P: Predicate,
    Q: Predicate<Algebra = P::Algebra>,
    R: Predicate<Algebra = P::Algebra>,
{
    /// `(P ✴ Q) ✴ R` gives `P ✴ (Q ✴ R)`.
    pub fn regroup(self) -> Conjunction<P, Conjunction<Q, R>> {
        let (p, q, inner) = self.left.into_parts();
        let moved = P::Algebra::assoc(&q.resource(), &self.right.resource(), &inner, &self.witness);
        let right =
            Conjunction { left: q, right: self.right, witness: moved.inner, whole: moved.pair };
        Conjunction { left: p, right, witness: moved.outer, whole: self.whole }
    }
}

impl<P, Q, R> Conjunction<P, Conjunction<Q, R>>
where
    P: Predicate,
    Q: Predicate<Algebra = P::Algebra>,
    R: Predicate<Algebra = P::Algebra>,
{
    /// `P ✴ (Q ✴ R)` gives `(P ✴ Q) ✴ R`.
    pub(crate) fn regroup_left(self) -> Conjunction<Conjunction<P, Q>, R> {
        let (p, (q, r, inner)) = (self.left, self.right.into_parts());
        let moved = P::Algebra::assoc_inverse(&p.resource(), &q.resource(), &inner, &self.witness);
        let left = Conjunction { left: p, right: q, witness: moved.inner, whole: moved.pair };
        Conjunction { left, right: r, witness: moved.outer, whole: self.whole }
    }
}

impl<P: Predicate, Q> Predicate for Conjunction<P, Q> {
    type Algebra = P::Algebra;

    fn resource(&self) -> Resource<P> {
        self.whole.clone()
    }
}

/// `P ─✴ Q`: a function that owns a resource, and adds it to that of its argument.
pub struct Wand<'f, P: Predicate, Q> {
    owned: Resource<P>,
    body: WandBody<'f, P, Q>,
}

type WandBody<'f, P, Q> = Box<dyn FnOnce(P, Witness<P>, Resource<P>) -> Q + 'f>;

impl<'f, P: Predicate, Q> Wand<'f, P, Q> {
    /// Currying: `C ✴ P → Q` and a `C` give `P ─✴ Q`.
    pub fn curry<C>(captured: C, body: impl FnOnce(Conjunction<C, P>) -> Q + 'f) -> Self
    where
        C: Predicate<Algebra = P::Algebra> + 'f,
    {
        let owned = captured.resource();
        let body = move |right, witness, whole| {
            body(Conjunction { left: captured, right, witness, whole })
        };
        Wand { owned, body: Box::new(body) }
    }

    /// Modus ponens: `(P ─✴ Q) ✴ P` gives `Q`.
    pub fn apply(pair: Conjunction<Self, P>) -> Q {
        (pair.left.body)(pair.right, pair.witness, pair.whole)
    }
}

impl<P: Predicate, Q> Predicate for Wand<'_, P, Q> {
    type Algebra = P::Algebra;

    fn resource(&self) -> Resource<P> {
        self.owned.clone()
    }
}
