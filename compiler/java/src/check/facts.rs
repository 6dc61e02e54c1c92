//! Sets of small numbers that cost nothing to copy.
//!
//! A method may have 70,000 variables and as many branches, so a branch cannot afford a bit for each.
//! A set is a tree of words that shares with others all that is the same. Its first word is held
//! directly, and is all that most methods need.

use rustc_hash::FxHashMap;

/// A set, whose further words are in a [`Store`].
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Set {
    word: u64,
    /// Word `n` is above words `2n + 1` and `2n + 2`. Zero is the empty set, and else one more than an index.
    below: [u32; 2],
}

impl Set {
    pub const EMPTY: Set = Set { word: 0, below: [0; 2] };
}

#[derive(Default)]
pub(super) struct Store {
    sets: Vec<Set>,
    /// The unions so far. Each `break` of a loop brings nearly the same set as the last.
    unions: FxHashMap<(u32, u32), u32>,
}

/// The way from the first word to that of `member`, under a leading one.
fn way_to(member: u32) -> u32 {
    member / u64::BITS + 1
}

/// The first turn of a way that has one, and the rest of it.
fn turn(way: u32) -> (usize, u32) {
    let next = way.ilog2() - 1;
    ((way >> next & 1) as usize, way & ((1 << next) - 1) | 1 << next)
}

impl Store {
    pub fn clear(&mut self) {
        self.sets.clear();
        self.unions = FxHashMap::default();
    }

    fn get(&self, link: u32) -> Set {
        self.sets.get((link as usize).wrapping_sub(1)).copied().unwrap_or_default()
    }

    /// A link to `set`, which is one of the `known` if it can be.
    fn link(&mut self, set: Set, known: [u32; 2]) -> u32 {
        [0, known[0], known[1]].into_iter().find(|&it| self.get(it) == set).unwrap_or_else(|| {
            self.sets.push(set);
            self.sets.len() as u32
        })
    }

    #[inline]
    pub fn contains(&self, mut set: Set, member: u32) -> bool {
        let mut way = way_to(member);
        while way > 1 {
            let (side, rest) = turn(way);
            (set, way) = (self.get(set.below[side]), rest);
        }
        set.word >> (member % u64::BITS) & 1 == 1
    }

    /// `set`, with or without `member`.
    #[inline]
    pub fn with(&mut self, set: Set, member: u32, is_in: bool) -> Set {
        self.change(set, way_to(member), 1 << (member % u64::BITS), is_in)
    }

    #[inline(always)]
    fn change(&mut self, set: Set, way: u32, bit: u64, is_in: bool) -> Set {
        match way {
            1 => Set { word: if is_in { set.word | bit } else { set.word & !bit }, ..set },
            _ => Set { below: self.change_below(set.below, way, bit, is_in), ..set },
        }
    }

    fn change_below(&mut self, mut below: [u32; 2], way: u32, bit: u64, is_in: bool) -> [u32; 2] {
        let (side, rest) = turn(way);
        let changed = self.change(self.get(below[side]), rest, bit, is_in);
        below[side] = self.link(changed, [below[side]; 2]);
        below
    }

    #[inline]
    pub fn union(&mut self, a: Set, b: Set) -> Set {
        let below = if a.below == b.below { a.below } else { self.union_below(a.below, b.below) };
        Set { word: a.word | b.word, below }
    }

    fn union_below(&mut self, a: [u32; 2], b: [u32; 2]) -> [u32; 2] {
        [0, 1].map(|side| match (a[side], b[side]) {
            (0, only) | (only, 0) => only,
            (a, b) if a == b => a,
            (a, b) if let Some(&known) = self.unions.get(&(a, b)) => known,
            (a, b) => {
                let both = self.union(self.get(a), self.get(b));
                let both = self.link(both, [a, b]);
                self.unions.insert((a, b), both);
                both
            }
        })
    }
}

#[test]
fn sets_hold_what_plain_ones_do() {
    use std::collections::BTreeSet;
    let (mut store, mut sets) = (Store::default(), vec![(Set::EMPTY, BTreeSet::new())]);
    let mut seed = 1_u64;
    let mut below = |bound: usize| {
        seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (seed >> 33) as usize % bound
    };
    for _ in 0..2_000 {
        let (set, mut plain) = sets[sets.len() - 1 - below(sets.len().min(8))].clone();
        let (member, other) = (below(700) as u32, &sets[below(sets.len())]);
        let set = match below(3) {
            0 => (store.with(set, member, true), plain.insert(member)).0,
            1 => (store.with(set, member, false), plain.remove(&member)).0,
            _ => (store.union(set, other.0), plain.extend(&other.1)).0,
        };
        assert!((0..700).filter(|&it| store.contains(set, it)).eq(plain.iter().copied()));
        sets.push((set, plain));
    }
}
