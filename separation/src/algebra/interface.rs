//! The algebra of label interfaces.

use std::fmt;
use std::marker::PhantomData;

use serde::{Deserialize, Serialize};

use super::cover::same;
use super::lists::pairings;
use super::wiring::{Positions, counter};
use super::{
    Algebra, Binds, Cover, Disjoint, Invalid, LabelType, Labels, Origin, Overlapping, Permutation,
    Regrouped, Wiring,
};

/// `E ⇅ I`: the types of the labels that some code binds for others, and of those that it needs.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Interface<L> {
    /// The labels that other code may jump to.
    pub exports: Labels<L>,
    /// The labels that it jumps to and does not bind.
    pub imports: Labels<L>,
}

impl<L> Default for Interface<L> {
    fn default() -> Self {
        Interface { exports: Labels::new(), imports: Labels::new() }
    }
}

impl<L> Interface<L> {
    /// `exports ⇅ imports`.
    pub fn new(exports: impl IntoIterator<Item = L>, imports: impl IntoIterator<Item = L>) -> Self {
        Interface { exports: exports.into_iter().collect(), imports: imports.into_iter().collect() }
    }

    /// Whether this is `ε`.
    pub fn is_empty(&self) -> bool {
        self.exports.is_empty() && self.imports.is_empty()
    }

    /// The same shape, with other labels.
    pub fn map<M>(&self, mut change: impl FnMut(&L) -> M) -> Interface<M> {
        let exports = self.exports.iter().map(&mut change).collect();
        Interface { exports, imports: self.imports.iter().map(change).collect() }
    }

    /// The exports, then the imports.
    pub fn iter(&self) -> impl Iterator<Item = &L> {
        self.exports.iter().chain(&self.imports)
    }
}

impl<L: fmt::Display> fmt::Display for Interface<L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_empty() {
            return f.write_str("ε");
        }
        let list = |labels: &[L]| labels.iter().map(L::to_string).collect::<Vec<_>>().join(", ");
        write!(f, "[{}] ⇅ [{}]", list(&self.exports), list(&self.imports))
    }
}

/// `•`: imports may merge and exports may not, a bound import disappears, and an export may be
/// hidden only by a composition that binds it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Interfaces<L>(PhantomData<L>);

impl<L: LabelType> Algebra for Interfaces<L> {
    type Resource = Interface<L>;
    type Witness = Wiring;
    /// Of the exports, and of the imports.
    type Equivalence = [Permutation; 2];

    fn unit() -> Interface<L> {
        Interface::default()
    }

    fn check(
        a: &Interface<L>,
        b: &Interface<L>,
        c: &Interface<L>,
        witness: &Wiring,
    ) -> Result<(), Invalid> {
        let (a_exports, b_imports) = remaining(&witness.left_binds, &a.exports, &b.imports)?;
        let (b_exports, a_imports) = remaining(&witness.right_binds, &b.exports, &a.imports)?;
        Disjoint::check(&a_exports, &b_exports, &c.exports, &witness.exports)?;
        Overlapping::check(&a_imports, &b_imports, &c.imports, &witness.imports)
    }

    fn independent(a: &Interface<L>, b: &Interface<L>) -> (Interface<L>, Wiring) {
        let nothing_bound = |exports: &[L], imports: &[L]| Binds {
            imports: Cover::concatenation(imports.len(), 0),
            exports: Cover::concatenation(exports.len(), 0),
        };
        let (all_exports, exports) = Disjoint::independent(&a.exports, &b.exports);
        let (all_imports, imports) = Overlapping::independent(&a.imports, &b.imports);
        let left_binds = nothing_bound(&a.exports, &b.imports);
        let right_binds = nothing_bound(&b.exports, &a.imports);
        let whole = Interface { exports: all_exports, imports: all_imports };
        (whole, Wiring { left_binds, right_binds, exports, imports })
    }

    fn compositions(a: &Interface<L>, b: &Interface<L>) -> Vec<(Interface<L>, Wiring)> {
        let mut all = Vec::new();
        for (left_binds, a_exports, b_imports) in bindings(&a.exports, &b.imports) {
            for (right_binds, b_exports, a_imports) in bindings(&b.exports, &a.imports) {
                let (all_exports, exports) = Disjoint::independent(&a_exports, &b_exports);
                for (all_imports, imports) in Overlapping::compositions(&a_imports, &b_imports) {
                    let (left_binds, right_binds) = (left_binds.clone(), right_binds.clone());
                    all.push((
                        Interface { exports: all_exports.clone(), imports: all_imports },
                        Wiring { left_binds, right_binds, exports: exports.clone(), imports },
                    ));
                }
            }
        }
        all
    }

    fn permute(a: &Interface<L>, equivalence: &[Permutation; 2]) -> Interface<L> {
        permuted(a, equivalence)
    }

    fn id_inverse(witness: &Wiring) -> [Permutation; 2] {
        let through = |binds: &Cover, whole: &Cover| {
            let [unbound, _] = binds.destinations().expect("the witness is valid");
            let sources = whole.0.iter().filter_map(|origin| origin.right());
            Permutation { sources: sources.map(|at| unbound[at as usize]).collect() }
        };
        [
            through(&witness.right_binds.exports, &witness.exports),
            through(&witness.left_binds.imports, &witness.imports),
        ]
    }

    fn comm(witness: &Wiring) -> Wiring {
        Wiring {
            left_binds: witness.right_binds.clone(),
            right_binds: witness.left_binds.clone(),
            exports: witness.exports.mirrored(),
            imports: witness.imports.mirrored(),
        }
    }

    fn respect(witness: &Wiring, [to_a, to_b, to_c]: [&[Permutation; 2]; 3]) -> Wiring {
        let (c, next) = witness.number_whole();
        let [a, b] = witness.spread(&c, counter(next));
        connect(&permuted(&a, to_a), &permuted(&b, to_b), &permuted(&c, to_c))
    }

    /// Numbers the labels for a moment, so that each jump plainly keeps its binder.
    fn assoc(
        b_types: &Interface<L>,
        c_types: &Interface<L>,
        inner: &Wiring,
        outer: &Wiring,
    ) -> Regrouped<Self> {
        let (abc, next) = outer.number_whole();
        let mut fresh = counter(next);
        let [ab, c] = outer.spread(&abc, &mut fresh);
        let [a, b] = inner.spread(&ab, &mut fresh);

        let table = |first: &[u32], second: &[u32]| Positions::of(&[first, second].concat());
        let (wanted, exported) = (table(&a.imports, &abc.exports), table(&b.exports, &c.exports));
        let imported_by_b = Positions::of(&b.imports);
        let further_imports = c.imports.iter().filter(|&&label| !imported_by_b.has(label));
        let bc = Interface::new(
            b.exports.iter().chain(&c.exports).copied().filter(|&label| wanted.has(label)),
            b.imports.iter().chain(further_imports).copied().filter(|&label| !exported.has(label)),
        );
        let mut types = vec![None; fresh() as usize];
        for (&label, ty) in b.iter().zip(b_types.iter()).chain(c.iter().zip(c_types.iter())) {
            types[label as usize] = Some(ty);
        }
        Regrouped {
            pair: bc.map(|&label| types[label as usize].expect("it is from a part").clone()),
            inner: connect(&b, &c, &bc),
            outer: connect(&a, &bc, &abc),
        }
    }
}

fn connect(left: &Interface<u32>, right: &Interface<u32>, whole: &Interface<u32>) -> Wiring {
    Wiring::matching_numbers(left, right, whole).expect("the numbers come from valid witnesses")
}

fn permuted<L: Clone>(
    interface: &Interface<L>,
    [exports, imports]: &[Permutation; 2],
) -> Interface<L> {
    Interface {
        exports: exports.apply(&interface.exports),
        imports: imports.apply(&interface.imports),
    }
}

/// Checks `Binds(E, I, E', I')`, and gives `E'` and `I'`.
fn remaining<L: LabelType>(
    binds: &Binds,
    exports: &[L],
    imports: &[L],
) -> Result<(Labels<L>, Labels<L>), Invalid> {
    let [unbound, bound] = binds.imports.parts(imports, false)?;
    let [kept, binders] = binds.exports.parts(exports, true)?;
    same(&bound, &binders)?;
    Ok((kept, unbound))
}

/// Every `Binds(E, I, E', I')`, with its `E'` and `I'`.
fn bindings<L: LabelType>(exports: &[L], imports: &[L]) -> Vec<(Binds, Labels<L>, Labels<L>)> {
    let mut all = Vec::new();
    for binders in pairings(imports, exports) {
        let bound: Vec<u32> = binders.iter().flatten().copied().collect();
        let (mut next_unbound, mut next_bound) = (counter(0), counter(0));
        let import = |binder: &Option<u32>| match binder {
            None => Origin::Left(next_unbound()),
            Some(_) => Origin::Right(next_bound()),
        };
        let split: Cover = binders.iter().map(import).collect();
        for hidden in 0..1_u64 << bound.len() {
            let mut next_kept = counter(0);
            let export = |at: u32| {
                let rank = bound.iter().position(|&binder| binder == at).map(|rank| rank as u32);
                let kept = rank.is_none_or(|rank| hidden >> rank & 1 == 0);
                Origin::of(kept.then(&mut next_kept), rank)
            };
            let binds = Binds {
                imports: split.clone(),
                exports: (0..exports.len() as u32).filter_map(export).collect(),
            };
            let (kept, unbound) =
                remaining(&binds, exports, imports).expect("partners have equal types");
            all.push((binds, kept, unbound));
        }
    }
    all
}
