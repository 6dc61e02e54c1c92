//! On each algebra, each law gives valid witnesses that keep every jump on its binder.

use separation::algebra::{Algebra, Disjoint, Interfaces, Origin, Overlapping};

use crate::model::{Choices, Keys, Model, canonical, for_all};

macro_rules! on_every_algebra {
    ($($law:ident),*) => {$(
        mod $law {
            use super::*;

            #[test]
            fn on_every_algebra() {
                for_all(500, |choices| super::$law::<Disjoint<char>>(&mut Choices(choices)));
                for_all(500, |choices| super::$law::<Overlapping<char>>(&mut Choices(choices)));
                for_all(1500, |choices| super::$law::<Interfaces<char>>(&mut Choices(choices)));
            }
        }
    )*};
}

on_every_algebra!(id, id_inverse, comm, respect, assoc, assoc_inverse, damage_is_found);

/// A valid composition, and keys that show what it means.
struct Composed<A: Model> {
    resources: [A::Resource; 3],
    witness: A::Witness,
    keys: [Keys; 3],
}

/// Checks a witness, and gives the keys of its parts.
fn checked<A: Model>(
    [a, b, c]: [&A::Resource; 3],
    witness: &A::Witness,
    whole: &Keys,
) -> [Keys; 2] {
    assert_eq!(A::check(a, b, c, witness), Ok(()), "{a:?} • {b:?} ≃ {c:?} by {witness:?}");
    let unused = whole.iter().max().map_or(0, |key| key + 1000);
    A::parts(witness, whole, &mut (unused..))
}

fn compose<A: Model>(a: A::Resource, b: A::Resource, choices: &mut Choices) -> Composed<A> {
    let (c, witness) = choices.composition::<A>(&a, &b);
    let whole = A::keys(&c, &mut (0..));
    let [left, right] = checked::<A>([&a, &b, &c], &witness, &whole);
    Composed { resources: [a, b, c], witness, keys: [left, right, whole] }
}

fn any<A: Model>(choices: &mut Choices) -> Composed<A> {
    compose(A::resource(choices), A::resource(choices), choices)
}

fn id<A: Model>(choices: &mut Choices) {
    let a = A::resource(choices);
    let whole = A::keys(&a, &mut (0..));
    assert_eq!(checked::<A>([&A::unit(), &a, &a], &A::id(&a), &whole)[1], whole);
}

fn id_inverse<A: Model>(choices: &mut Choices) {
    let Composed::<A> { resources: [_, a, b], witness, keys } =
        compose(A::unit(), A::resource(choices), choices);
    let equivalence = A::id_inverse(&witness);
    assert_eq!(A::permute(&a, &equivalence), b);
    assert_eq!(A::permute_keys(&keys[1], &equivalence), keys[2]);
}

fn comm<A: Model>(choices: &mut Choices) {
    let Composed::<A> { resources: [a, b, c], witness, keys } = any(choices);
    let [right, left] = checked::<A>([&b, &a, &c], &A::comm(&witness), &keys[2]);
    assert_eq!(canonical(&[&left, &right, &keys[2]]), canonical(&keys.each_ref()));
    assert_eq!(A::comm(&A::comm(&witness)), witness);
}

fn respect<A: Model>(choices: &mut Choices) {
    let Composed::<A> { resources, witness, keys } = any(choices);
    let orders = resources.each_ref().map(|resource| A::equivalence(resource, choices));
    let resources = [0, 1, 2].map(|nth| A::permute(&resources[nth], &orders[nth]));
    let keys = [0, 1, 2].map(|nth| A::permute_keys(&keys[nth], &orders[nth]));
    let moved = A::respect(&witness, orders.each_ref());
    let [left, right] = checked::<A>(resources.each_ref(), &moved, &keys[2]);
    assert_eq!(canonical(&[&left, &right, &keys[2]]), canonical(&keys.each_ref()));
}

/// `(a • b) • c` and `a • (b • c)`, each as its pair, its inner witness and its outer one.
type Bracketing<'b, A> = (&'b <A as Algebra>::Resource, [&'b <A as Algebra>::Witness; 2]);

fn assert_alike<A: Model>(
    [a, b, c, abc]: [&A::Resource; 4],
    left: Bracketing<A>,
    right: Bracketing<A>,
) {
    let whole = A::keys(abc, &mut (0..));
    // Hidden labels of the two levels must not share a key.
    let inner = |parts: [&A::Resource; 3], witness, pair: &Keys| {
        assert_eq!(A::check(parts[0], parts[1], parts[2], witness), Ok(()));
        A::parts(witness, pair, &mut (5000..))
    };
    let (ab, [left_inner, left_outer]) = left;
    let [ab_keys, c_before] = checked::<A>([ab, c, abc], left_outer, &whole);
    let [a_before, b_before] = inner([a, b, ab], left_inner, &ab_keys);
    let (bc, [right_inner, right_outer]) = right;
    let [a_after, bc_keys] = checked::<A>([a, bc, abc], right_outer, &whole);
    let [b_after, c_after] = inner([b, c, bc], right_inner, &bc_keys);
    assert_eq!(
        canonical(&[&whole, &a_before, &b_before, &c_before]),
        canonical(&[&whole, &a_after, &b_after, &c_after])
    );
}

fn assoc<A: Model>(choices: &mut Choices) {
    let Composed::<A> { resources: [a, b, ab], witness: inner, .. } = any(choices);
    let c = A::resource(choices);
    let (abc, outer) = choices.composition::<A>(&ab, &c);
    let moved = A::assoc(&b, &c, &inner, &outer);
    assert_alike::<A>(
        [&a, &b, &c, &abc],
        (&ab, [&inner, &outer]),
        (&moved.pair, [&moved.inner, &moved.outer]),
    );
}

fn assoc_inverse<A: Model>(choices: &mut Choices) {
    let Composed::<A> { resources: [b, c, bc], witness: inner, .. } = any(choices);
    let a = A::resource(choices);
    let (abc, outer) = choices.composition::<A>(&a, &bc);
    let moved = A::assoc_inverse(&a, &b, &inner, &outer);
    assert_alike::<A>(
        [&a, &b, &c, &abc],
        (&moved.pair, [&moved.inner, &moved.outer]),
        (&bc, [&inner, &outer]),
    );
}

/// Any one origin that is dropped, repeated or changed leaves some label unaccounted for.
fn damage_is_found<A: Model>(choices: &mut Choices) {
    let Composed::<A> { resources: [a, b, c], mut witness, .. } = any(choices);
    let origins = &mut choices.take(&mut A::covers(&mut witness)).0;
    let far = [0, 1, 2, u32::MAX][choices.below(4)];
    let other = [Origin::Left(far), Origin::Right(far), Origin::Both(far, 0)][choices.below(3)];
    match (choices.below(origins.len() + 1), choices.below(3)) {
        (at, _) if at == origins.len() => origins.push(other),
        (at, 0) if origins[at] != other => origins[at] = other,
        (at, 1) => origins.push(origins[at]),
        (at, _) => _ = origins.remove(at),
    }
    assert!(A::check(&a, &b, &c, &witness).is_err(), "{a:?} • {b:?} ≃ {c:?} by {witness:?}");
}
