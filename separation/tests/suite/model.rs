//! What witnesses mean, worked out from their data alone, and seeded choices to make them from.
//!
//! The meaning of a composition is which labels it makes the same. Here labels get *keys*, and two
//! compositions mean the same if their keys are equal up to renaming.

use std::collections::HashMap;
use std::ops::RangeFrom;

use quickcheck::{Gen, QuickCheck};
use separation::algebra::{
    Algebra, Binds, Cover, Interface, Interfaces, Labels, Lists, Origin, Permutation, Wiring,
};

/// A property is a function from a list of choices, which quickcheck makes and shrinks.
pub fn for_all(cases: u64, property: fn(Vec<u8>)) {
    QuickCheck::new().rng(Gen::from_size_and_seed(300, 1)).tests(cases).quickcheck(property);
}

/// Gives zeros once it has run out.
pub struct Choices(pub Vec<u8>);

impl Choices {
    pub fn below(&mut self, limit: usize) -> usize {
        usize::from(self.0.pop().unwrap_or(0)) % limit
    }

    pub fn take<T>(&mut self, options: &mut Vec<T>) -> T {
        options.swap_remove(self.below(options.len()))
    }

    pub fn shuffled<T>(&mut self, items: impl IntoIterator<Item = T>) -> Vec<T> {
        let mut items = Vec::from_iter(items);
        (0..items.len()).map(|_| self.take(&mut items)).collect()
    }

    pub fn label_type(&mut self) -> char {
        ['φ', 'φ', 'ψ'][self.below(3)]
    }

    pub fn labels(&mut self, most: usize) -> Labels<char> {
        (0..self.below(most + 1)).map(|_| self.label_type()).collect()
    }

    fn permutation(&mut self, length: usize) -> Permutation {
        Permutation::new(self.shuffled(0..length as u32)).unwrap()
    }

    /// Any composition of the two, in any order.
    pub fn composition<A: Model>(
        &mut self,
        a: &A::Resource,
        b: &A::Resource,
    ) -> (A::Resource, A::Witness) {
        let (whole, witness) = self.take(&mut A::compositions(a, b));
        let [same_a, same_b] = [a, b].map(|part| A::id_inverse(&A::id(part)));
        let order = A::equivalence(&whole, self);
        (A::permute(&whole, &order), A::respect(&witness, [&same_a, &same_b, &order]))
    }
}

pub type Keys = Interface<u32>;

/// Renames keys in the order that they first appear.
pub fn canonical(all: &[&Keys]) -> Vec<Keys> {
    let mut names = HashMap::new();
    let mut name = |key: &u32| {
        let next = names.len() as u32;
        *names.entry(*key).or_insert(next)
    };
    all.iter().map(|keys| keys.map(&mut name)).collect()
}

/// The two parts of `whole`.
pub fn split<K: Clone>(cover: &Cover, whole: &[K]) -> [Labels<K>; 2] {
    [Origin::left, Origin::right].map(|side| {
        let mut part: Vec<_> =
            cover.0.iter().zip(whole).filter_map(|(it, key)| Some((side(*it)?, key))).collect();
        part.sort_by_key(|(position, _)| *position);
        part.into_iter().map(|(_, key)| key.clone()).collect()
    })
}

/// The whole of two parts. Where they overlap, it has the left one's element.
pub fn merge<K: Clone>(cover: &Cover, left: &[K], right: &[K]) -> Labels<K> {
    let element = |it: &Origin| match it.left() {
        Some(at) => left[at as usize].clone(),
        None => right[it.right().unwrap() as usize].clone(),
    };
    cover.0.iter().map(element).collect()
}

/// An algebra, with what the tests need to know of it.
pub trait Model: Algebra {
    fn resource(choices: &mut Choices) -> Self::Resource;
    fn equivalence(of: &Self::Resource, choices: &mut Choices) -> Self::Equivalence;
    /// The types of the labels. A list counts as exports.
    fn types(resource: &Self::Resource) -> Interface<char>;
    fn permute_keys(keys: &Keys, equivalence: &Self::Equivalence) -> Keys;
    /// The keys of the parts. Hidden labels get `fresh` ones.
    fn parts(witness: &Self::Witness, whole: &Keys, fresh: &mut RangeFrom<u32>) -> [Keys; 2];
    fn covers(witness: &mut Self::Witness) -> Vec<&mut Cover>;

    fn keys(resource: &Self::Resource, fresh: &mut RangeFrom<u32>) -> Keys {
        Self::types(resource).map(|_| fresh.next().unwrap())
    }
}

impl<const OVERLAP: bool> Model for Lists<char, OVERLAP> {
    fn resource(choices: &mut Choices) -> Labels<char> {
        choices.labels(3)
    }

    fn equivalence(of: &Labels<char>, choices: &mut Choices) -> Permutation {
        choices.permutation(of.len())
    }

    fn types(resource: &Labels<char>) -> Interface<char> {
        Interface::new(resource.clone(), [])
    }

    fn permute_keys(keys: &Keys, equivalence: &Permutation) -> Keys {
        Interface::new(equivalence.apply(&keys.exports), [])
    }

    fn parts(witness: &Cover, whole: &Keys, _: &mut RangeFrom<u32>) -> [Keys; 2] {
        split(witness, &whole.exports).map(|part| Interface::new(part, []))
    }

    fn covers(witness: &mut Cover) -> Vec<&mut Cover> {
        vec![witness]
    }
}

impl Model for Interfaces<char> {
    fn resource(choices: &mut Choices) -> Interface<char> {
        Interface::new(choices.labels(2), choices.labels(2))
    }

    fn equivalence(of: &Interface<char>, choices: &mut Choices) -> [Permutation; 2] {
        [of.exports.len(), of.imports.len()].map(|length| choices.permutation(length))
    }

    fn types(resource: &Interface<char>) -> Interface<char> {
        resource.clone()
    }

    fn permute_keys(keys: &Keys, [exports, imports]: &[Permutation; 2]) -> Keys {
        Interface::new(exports.apply(&keys.exports), imports.apply(&keys.imports))
    }

    fn parts(witness: &Wiring, whole: &Keys, fresh: &mut RangeFrom<u32>) -> [Keys; 2] {
        let [left_kept, right_kept] = split(&witness.exports, &whole.exports);
        let [left_unbound, right_unbound] = split(&witness.imports, &whole.imports);
        let mut unbind = |binds: &Binds, kept: &[u32], unbound: &[u32]| {
            let hidden: Vec<u32> = fresh.take(binds.exports.0.len()).collect();
            let exports = merge(&binds.exports, kept, &hidden);
            let [_, bound] = split(&binds.exports, &exports);
            (exports, merge(&binds.imports, unbound, &bound))
        };
        let (left_exports, right_imports) = unbind(&witness.left_binds, &left_kept, &right_unbound);
        let (right_exports, left_imports) =
            unbind(&witness.right_binds, &right_kept, &left_unbound);
        [Interface::new(left_exports, left_imports), Interface::new(right_exports, right_imports)]
    }

    fn covers(
        Wiring { left_binds, right_binds, exports, imports }: &mut Wiring,
    ) -> Vec<&mut Cover> {
        let binds =
            [left_binds, right_binds].into_iter().flat_map(|it| [&mut it.imports, &mut it.exports]);
        binds.chain([exports, imports]).collect()
    }
}
