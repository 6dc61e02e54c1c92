//! Which compositions there are.

use separation::algebra::{
    Algebra, Binds, Cover, Disjoint, Interface, Interfaces, Invalid, Labels, Origin, Overlapping,
    Wiring,
};

use crate::model::{Choices, Keys, Model, canonical, for_all, merge, split};

type Labelled = Interfaces<char>;

/// From `exports ⇅ imports`, with a character for each label.
pub fn interface(text: &str) -> Interface<char> {
    let (exports, imports) = text.split_once('⇅').unwrap();
    Interface::new(exports.trim().chars(), imports.trim().chars())
}

/// In how many ways `a • b ≃ c`, up to the order of `c`.
fn ways(a: &str, b: &str, c: &str) -> usize {
    let sorted = |mut it: Interface<char>| {
        it.exports.sort_unstable();
        it.imports.sort_unstable();
        it
    };
    let all = Labelled::compositions(&interface(a), &interface(b));
    all.into_iter().filter(|(whole, _)| sorted(whole.clone()) == sorted(interface(c))).count()
}

#[test]
fn independent_code_always_composes() {
    for_all(300, |choices| {
        let choices = &mut Choices(choices);
        let (a, b) = (Labelled::resource(choices), Labelled::resource(choices));
        let (whole, witness) = Labelled::independent(&a, &b);
        assert_eq!(whole.exports[..], [&a.exports[..], &b.exports].concat());
        assert_eq!(whole.imports[..], [&a.imports[..], &b.imports].concat());
        assert_eq!(Labelled::check(&a, &b, &whole, &witness), Ok(()));
    });
}

#[test]
fn two_jumps_may_have_two_targets() {
    assert_eq!(ways("⇅ φ", "⇅ φ", "⇅ φφ"), 1);
}

#[test]
fn two_jumps_may_share_a_target() {
    assert_eq!(ways("⇅ φ", "⇅ φ", "⇅ φ"), 1);
}

#[test]
fn a_jump_may_merge_with_either_of_two() {
    assert_eq!(ways("⇅ φ", "⇅ φφ", "⇅ φφ"), 2);
}

#[test]
fn exports_never_merge() {
    assert_eq!(ways("φ ⇅", "φ ⇅", "φ ⇅"), 0);
    let one = interface("φ ⇅");
    let mut witness = Labelled::independent(&one, &one).1;
    witness.exports = Cover::from_iter([Origin::Both(0, 0)]);
    assert_eq!(Labelled::check(&one, &one, &one, &witness), Err(Invalid::Overlap));
}

#[test]
fn a_bound_label_may_stay_exported() {
    assert_eq!(ways("⇅ φψ", "φ ⇅", "φ ⇅ ψ"), 1);
}

#[test]
fn a_bound_label_may_be_hidden() {
    assert_eq!(ways("⇅ φψ", "φ ⇅", "⇅ ψ"), 1);
}

#[test]
fn an_export_that_binds_nothing_cannot_be_hidden() {
    assert_eq!(ways("⇅", "φ ⇅", "⇅"), 0);
    assert_eq!(
        Wiring::matching(&interface("⇅"), &interface("a ⇅"), &interface("⇅")),
        Err(Invalid::Shape)
    );
}

#[test]
fn a_jump_binds_only_to_its_own_type() {
    let (none, key) = (interface("⇅"), interface("⇅ a"));
    let witness = Wiring::matching(&key, &interface("a ⇅"), &none).unwrap();
    assert_eq!(Labelled::check(&interface("⇅ φ"), &interface("φ ⇅"), &none, &witness), Ok(()));
    assert_eq!(
        Labelled::check(&interface("⇅ φ"), &interface("ψ ⇅"), &none, &witness),
        Err(Invalid::Type)
    );
}

/// Every cover of parts of these lengths, in every order and with every overlap.
fn covers(left: usize, right: usize) -> Vec<Cover> {
    fn of(left: &[u32], right: &[u32]) -> Vec<Vec<Origin>> {
        let lefts = left.iter().map(|&at| Origin::Left(at));
        let both =
            left.iter().flat_map(|&at| right.iter().map(move |&other| Origin::Both(at, other)));
        let firsts = lefts.chain(right.iter().map(|&at| Origin::Right(at))).chain(both);
        let starting = |first: Origin| {
            let rest = |all: &[u32], used| {
                Vec::from_iter(all.iter().copied().filter(|&at| Some(at) != used))
            };
            let rests = of(&rest(left, first.left()), &rest(right, first.right()));
            rests.into_iter().map(move |rest| [vec![first], rest].concat())
        };
        if left.is_empty() && right.is_empty() {
            vec![Vec::new()]
        } else {
            firsts.flat_map(starting).collect()
        }
    }
    let [left, right] = [left, right].map(|length| Vec::from_iter(0..length as u32));
    of(&left, &right).into_iter().map(Cover::from_iter).collect()
}

/// Every `Binds` of the right shape, with the exports that it keeps and the imports that it leaves.
fn binds(exports: &[char], imports: &[char]) -> Vec<(Binds, Labels<char>, Labels<char>)> {
    let mut all = Vec::new();
    for bound in 0..=imports.len() {
        let of_exports = (0..=exports.len()).flat_map(|kept| covers(kept, bound));
        for of_exports in of_exports.filter(|cover| cover.0.len() == exports.len()) {
            let of_imports = covers(imports.len() - bound, bound).into_iter();
            for of_imports in of_imports.filter(|cover| cover.0.len() == imports.len()) {
                let ([kept, _], [unbound, _]) =
                    (split(&of_exports, exports), split(&of_imports, imports));
                all.push((
                    Binds { imports: of_imports, exports: of_exports.clone() },
                    kept,
                    unbound,
                ));
            }
        }
    }
    all
}

fn wholes(left: &[char], right: &[char]) -> Vec<(Labels<char>, Cover)> {
    covers(left.len(), right.len()).into_iter().map(|it| (merge(&it, left, right), it)).collect()
}

fn wirings(a: &Interface<char>, b: &Interface<char>) -> Vec<(Interface<char>, Wiring)> {
    let mut all = Vec::new();
    for (left_binds, a_exports, b_imports) in binds(&a.exports, &b.imports) {
        for (right_binds, b_exports, a_imports) in binds(&b.exports, &a.imports) {
            let of_imports = wholes(&a_imports, &b_imports);
            for (all_exports, exports) in wholes(&a_exports, &b_exports) {
                for (all_imports, imports) in of_imports.clone() {
                    let (left_binds, right_binds) = (left_binds.clone(), right_binds.clone());
                    let witness =
                        Wiring { left_binds, right_binds, exports: exports.clone(), imports };
                    all.push((Interface::new(all_exports.clone(), all_imports), witness));
                }
            }
        }
    }
    all
}

/// Of all `candidates` that the checker accepts, `compositions` has each meaning exactly once.
fn assert_complete<A: Model>(
    a: &A::Resource,
    b: &A::Resource,
    candidates: Vec<(A::Resource, A::Witness)>,
) {
    let meanings = |all: Vec<(A::Resource, A::Witness)>| {
        let meaning = |(whole, witness): (A::Resource, A::Witness)| {
            let whole = A::keys(&whole, &mut (0..));
            let [left, right] = A::parts(&witness, &whole, &mut (100..));
            let mut keys: Vec<Keys> = canonical(&[&left, &right, &whole]);
            keys[2].exports.sort_unstable();
            keys[2].imports.sort_unstable();
            Vec::from_iter(keys.into_iter().map(|it| (it.exports, it.imports)))
        };
        let valid =
            all.into_iter().filter(|(whole, witness)| A::check(a, b, whole, witness).is_ok());
        let mut meanings: Vec<_> = valid.map(meaning).collect();
        meanings.sort();
        meanings
    };
    let (listed, mut expected) = (A::compositions(a, b), meanings(candidates));
    expected.dedup();
    assert_eq!(listed.len(), expected.len(), "{a:?} • {b:?}");
    assert_eq!(meanings(listed), expected, "{a:?} • {b:?}");
}

#[test]
fn the_list_has_every_composition_once() {
    for_all(60, |choices| {
        let choices = &mut Choices(choices);
        let (a, b) = (choices.labels(3), choices.labels(3));
        assert_complete::<Disjoint<char>>(&a, &b, wholes(&a, &b));
        assert_complete::<Overlapping<char>>(&a, &b, wholes(&a, &b));
        let (a, b) = (Labelled::resource(choices), Labelled::resource(choices));
        assert_complete::<Labelled>(&a, &b, wirings(&a, &b));
    });
}
