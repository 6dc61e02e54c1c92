//! The predicates and their connectives.

use separation::algebra::{
    Algebra, Disjoint, Interface, Interfaces, Invalid, Labels, Overlapping, Wiring,
};
use separation::logic::{
    Conjunction, Emp, Export, IStar, Import, Indexed, Own, Plus, Predicate, Star, Wand,
    fresh_labels,
};

use crate::compositions::interface;
use crate::model::{Choices, Model, for_all};

type Labelled = Interfaces<char>;
type Owner = Own<Labelled>;

fn own(text: &str) -> Owner {
    Own(interface(text))
}

/// Pairs two values whose labels are their own keys: equal letters are connected.
fn connect<P, Q>(left: P, right: Q, whole: &str) -> Conjunction<P, Q>
where
    P: Predicate<Algebra = Labelled>,
    Q: Predicate<Algebra = Labelled>,
{
    let witness = Wiring::matching(&left.resource(), &right.resource(), &interface(whole)).unwrap();
    Conjunction::new(left, right, witness, interface(whole)).unwrap()
}

/// Takes a pair apart, and has its witness checked by putting it together again.
fn checked<P: Predicate, Q: Predicate<Algebra = P::Algebra>>(pair: Conjunction<P, Q>) -> (P, Q) {
    let whole = pair.resource();
    let (left, right, witness) = pair.into_parts();
    let (left, right, _) = Conjunction::new(left, right, witness, whole).unwrap().into_parts();
    (left, right)
}

#[test]
fn emp_is_the_unit() {
    assert_eq!(
        Conjunction::independent(Emp::default(), own("a ⇅ b")).resource(),
        interface("a ⇅ b")
    );
    let dropped = Conjunction::new(Emp::default(), own("a ⇅"), Wiring::default(), interface("⇅"));
    assert_eq!(dropped.err(), Some(Invalid::Shape));
}

#[test]
fn a_conjunction_commutes_and_associates() {
    let nested = || connect(connect(own("a ⇅ c"), own("b ⇅ a"), "ab ⇅ c"), own("c ⇅ abd"), "b ⇅ d");
    assert_eq!(checked(nested().swap()).0.0, interface("c ⇅ abd"));
    let regrouped = nested().regroup();
    assert_eq!(regrouped.resource(), interface("b ⇅ d"));
    let (_, inner) = checked(regrouped);
    assert_eq!(inner.resource(), interface("bc ⇅ ad"));
    checked(inner);
}

#[test]
fn a_wand_adds_what_it_owns_to_its_argument() {
    let wand: Wand<Owner, _> = Wand::curry(own("a ⇅ b"), |pair| pair);
    assert_eq!(wand.resource(), interface("a ⇅ b"));
    let result = Wand::apply(connect(wand, own("⇅ a"), "⇅ b"));
    assert_eq!(result.resource(), interface("⇅ b"));
    assert_eq!(checked(result).1.0, interface("⇅ a"));
}

#[test]
fn a_star_is_taken_apart_as_it_was_put_together() {
    let last = Star::cons(Conjunction::independent(own("a ⇅"), Star::default()));
    let list = Star::cons(connect(own("⇅ ab"), last, "⇅ b"));
    assert!(list.rows().map(|row| row.whole.to_string()).eq(["[] ⇅ [b]", "[a] ⇅ []"]));
    let whole: Plus<Owner> = list.uncons().unwrap();
    let (first, rest) = checked(whole);
    let (second, end) = checked(rest.uncons().unwrap());
    assert_eq!([first.0, second.0], ["⇅ ab", "a ⇅"].map(interface));
    assert!(end.resource().is_empty() && end.uncons().is_none());
}

#[test]
fn mapping_keeps_what_is_owned() {
    let list = || Star::cons(Conjunction::independent(own("a ⇅"), Star::default()));
    let paired = list().map(|it| Conjunction::independent(it, Emp::default()));
    assert_eq!(paired.unwrap().resource(), interface("a ⇅"));
    assert!(list().map(|_| own("b ⇅")).is_err());

    let binders = || Export(Own::<Disjoint<char>>(Labels::from_iter(['a'])));
    assert!(binders().map(|it| Conjunction::independent(Emp::default(), it)).is_ok());
    assert!(binders().map(|_| Emp::default()).is_err());
    assert!(
        Import(Own::<Overlapping<char>>(Labels::from_iter(['a']))).map(|_| Emp::default()).is_err()
    );
}

/// Leads from one depth to another.
struct Move(u8, u8);

impl Predicate for Move {
    type Algebra = Labelled;

    fn resource(&self) -> Interface<char> {
        Labelled::unit()
    }
}

impl Indexed for Move {
    type Index = u8;

    fn indexes(&self) -> (&u8, &u8) {
        (&self.0, &self.1)
    }
}

#[test]
fn an_indexed_star_needs_its_states_to_line_up() {
    let path = |moves: &[(u8, u8)]| {
        let cons = |rest, &(from, to): &(u8, u8)| {
            Star::cons(Conjunction::independent(Move(from, to), rest))
        };
        IStar::new(moves.iter().rfold(Star::default(), cons))
    };
    let append =
        |first, second| IStar::append(Conjunction::independent(path(first)?, path(second)?));
    assert_eq!(path(&[(0, 1), (2, 0)]).err(), Some(Invalid::Index));
    assert!(
        append(&[(0, 1), (1, 2)], &[(2, 5)])
            .unwrap()
            .list()
            .rows()
            .map(|it| it.value.1)
            .eq([1, 2, 5])
    );
    assert_eq!(append(&[(0, 1)], &[(0, 1)]).err(), Some(Invalid::Index));
}

#[test]
fn zip_moves_any_conjunction_under_its_lift() {
    for_all(300, |choices| {
        let choices = &mut Choices(choices);
        let (a, b) = (choices.labels(3), choices.labels(3));
        // The parts may list their labels in any order.
        let mut pair = |left: Interface<char>, right: Interface<char>| {
            let orders = [&left, &right].map(|it| Labelled::equivalence(it, choices));
            let (whole, mut witness) = choices.composition::<Labelled>(&left, &right);
            let same = Labelled::id_inverse(&Labelled::id(&whole));
            witness = Labelled::respect(&witness, [&orders[0], &orders[1], &same]);
            (
                Labelled::permute(&left, &orders[0]),
                Labelled::permute(&right, &orders[1]),
                witness,
                whole,
            )
        };
        let (left, right, witness, whole) =
            pair(Interface::new(a.clone(), []), Interface::new(b.clone(), []));
        let [left, right] = [left, right].map(|it| Export(Own::<Disjoint<char>>(it.exports)));
        let zipped = Export::zip(Conjunction::new(left, right, witness, whole.clone()).unwrap());
        assert_eq!(zipped.resource(), whole);
        checked(zipped.0);

        let (left, right, witness, whole) = pair(Interface::new([], a), Interface::new([], b));
        let [left, right] = [left, right].map(|it| Import(Own::<Overlapping<char>>(it.imports)));
        let zipped = Import::zip(Conjunction::new(left, right, witness, whole.clone()).unwrap());
        assert_eq!(zipped.resource(), whole);
        checked(zipped.0);
    });
}

#[test]
fn fresh_labels_own_nothing_together() {
    let pair = fresh_labels(['a', 'b']);
    assert!(pair.resource().is_empty());
    let (binders, references) = checked(pair);
    assert_eq!([binders.resource(), references.resource()], ["ab ⇅", "⇅ ab"].map(interface));
}
