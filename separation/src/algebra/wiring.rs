//! The witness that two interfaces make a third.

use std::collections::HashMap;
use std::hash::Hash;

use serde::{Deserialize, Serialize};

use super::{Cover, Interface, Invalid, Labels, Origin};

/// How one part's exports `E` bind some of the other part's imports `I`, leaving `E'` and `I'`.
///
/// The bound imports `B` leave `I`. They leave `E` only if the witness hides them.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Binds {
    /// `I' ⊔ B ≃ I`.
    pub imports: Cover,
    /// `E' ∪ B ≃ E`.
    pub exports: Cover,
}

/// A witness of `(E1 ⇅ I1) • (E2 ⇅ I2) ≃ (E ⇅ I)`, in its four parts.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Wiring {
    /// `Binds(E1, I2, E1', I2')`.
    pub left_binds: Binds,
    /// `Binds(E2, I1, E2', I1')`.
    pub right_binds: Binds,
    /// `E1' ⊔ E2' ≃ E`.
    pub exports: Cover,
    /// `I1' ∪ I2' ≃ I`.
    pub imports: Cover,
}

/// Where a composition sends an import of one of its parts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Route {
    /// To this export of the other part.
    Bound(u32),
    /// To this import of the whole.
    Passed(u32),
}

/// Where a composition sends the labels of one of its parts.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Routes {
    /// For each export, its position among the whole's, or `None` if it is hidden.
    pub exports: Labels<Option<u32>>,
    /// For each import, where it goes.
    pub imports: Labels<Route>,
}

impl Wiring {
    /// The witness that connects equal keys, for interfaces whose labels have been given keys.
    ///
    /// This is the easy way to write a witness down. The keys are not kept.
    pub fn matching<K: Eq + Hash>(
        left: &Interface<K>,
        right: &Interface<K>,
        whole: &Interface<K>,
    ) -> Result<Self, Invalid> {
        let mut numbers = HashMap::new();
        let [left, right, whole] = [left, right, whole].map(|keys| {
            let mut number = |key| {
                let next = numbers.len() as u32;
                *numbers.entry(key).or_insert(next)
            };
            let exports = keys.exports.iter().map(&mut number).collect();
            Interface { exports, imports: keys.imports.iter().map(number).collect() }
        });
        Self::matching_numbers(&left, &right, &whole)
    }

    /// As [`matching`](Self::matching), for keys that are small enough to index a table.
    pub(crate) fn matching_numbers(
        left: &Interface<u32>,
        right: &Interface<u32>,
        whole: &Interface<u32>,
    ) -> Result<Self, Invalid> {
        let (left_binds, left_exports, right_imports) =
            bind(&left.exports, &right.imports, &whole.exports)?;
        let (right_binds, right_exports, left_imports) =
            bind(&right.exports, &left.imports, &whole.exports)?;
        Ok(Wiring {
            left_binds,
            right_binds,
            exports: cover(&left_exports, &right_exports, &whole.exports)?,
            imports: cover(&left_imports, &right_imports, &whole.imports)?,
        })
    }

    /// Where the labels of the left part and of the right part go. The witness must be valid.
    pub fn routes(&self) -> [Routes; 2] {
        let valid = |cover: &Cover| cover.destinations().expect("the witness is valid");
        let (exports, imports) = (valid(&self.exports), valid(&self.imports));
        let routes = |side: usize, own: &Binds, other: &Binds| {
            let [_, binders] = valid(&other.exports);
            let export = |origin: &Origin| origin.left().map(|kept| exports[side][kept as usize]);
            let import = |origin: &Origin| match *origin {
                Origin::Left(unbound) => Route::Passed(imports[side][unbound as usize]),
                Origin::Right(bound) | Origin::Both(_, bound) => {
                    Route::Bound(binders[bound as usize])
                }
            };
            Routes {
                exports: own.exports.0.iter().map(export).collect(),
                imports: other.imports.0.iter().map(import).collect(),
            }
        };
        [
            routes(0, &self.left_binds, &self.right_binds),
            routes(1, &self.right_binds, &self.left_binds),
        ]
    }

    /// The converse of [`matching`](Self::matching): keys for the parts, from keys for the whole.
    /// Hidden labels get `fresh` ones. The witness must be valid.
    pub fn spread<K: Clone>(
        &self,
        whole: &Interface<K>,
        mut fresh: impl FnMut() -> K,
    ) -> [Interface<K>; 2] {
        let routes = self.routes();
        let exports = [0, 1].map(|side| {
            let key = |kept: &Option<u32>| {
                kept.map_or_else(&mut fresh, |at| whole.exports[at as usize].clone())
            };
            routes[side].exports.iter().map(key).collect::<Labels<K>>()
        });
        [0, 1].map(|side| {
            let key = |route: &Route| match *route {
                Route::Bound(at) => exports[1 - side][at as usize].clone(),
                Route::Passed(at) => whole.imports[at as usize].clone(),
            };
            Interface {
                exports: exports[side].clone(),
                imports: routes[side].imports.iter().map(key).collect(),
            }
        })
    }

    /// Keys for the whole, from keys for the parts. The witness must be valid.
    pub(crate) fn gather<K: Clone>(&self, parts: [&Interface<K>; 2]) -> Interface<K> {
        let mut exports = vec![None; self.exports.0.len()];
        let mut imports = vec![None; self.imports.0.len()];
        for (routes, part) in self.routes().into_iter().zip(parts) {
            for (kept, key) in routes.exports.into_iter().zip(&part.exports) {
                if let Some(at) = kept {
                    exports[at as usize] = Some(key.clone());
                }
            }
            for (route, key) in routes.imports.into_iter().zip(&part.imports) {
                if let Route::Passed(at) = route {
                    imports[at as usize] = Some(key.clone());
                }
            }
        }
        Interface::new(exports.into_iter().flatten(), imports.into_iter().flatten())
    }

    /// Distinct numbers for the labels of the whole, and the first number that is left.
    pub(crate) fn number_whole(&self) -> (Interface<u32>, u32) {
        let exports = self.exports.0.len() as u32;
        let end = exports + self.imports.0.len() as u32;
        (Interface { exports: (0..exports).collect(), imports: (exports..end).collect() }, end)
    }
}

/// A source of the numbers from `next` on.
#[inline]
pub(crate) fn counter(mut next: u32) -> impl FnMut() -> u32 {
    move || {
        next += 1;
        next - 1
    }
}

/// For each number, where it is in a list.
pub(super) struct Positions(Vec<Option<u32>>);

impl Positions {
    pub fn of(numbers: &[u32]) -> Self {
        let mut table = vec![None; numbers.iter().max().map_or(0, |&most| most as usize + 1)];
        for (position, &number) in (0..).zip(numbers) {
            table[number as usize] = Some(position);
        }
        Positions(table)
    }

    pub fn get(&self, number: u32) -> Option<u32> {
        *self.0.get(number as usize)?
    }

    pub fn has(&self, number: u32) -> bool {
        self.get(number).is_some()
    }
}

fn cover(left: &[u32], right: &[u32], whole: &[u32]) -> Result<Cover, Invalid> {
    let lengths = [left.len(), right.len()];
    let (left, right) = (Positions::of(left), Positions::of(right));
    let mut cover = Cover(Labels::with_capacity(whole.len()));
    for &key in whole {
        cover.0.push(Origin::of(left.get(key), right.get(key)).ok_or(Invalid::Shape)?);
    }
    let complete = cover.destinations()?.map(|part| part.len()) == lengths;
    complete.then_some(cover).ok_or(Invalid::Shape)
}

/// Binds every import that is also exported. Gives the witness, `E'` and `I'`.
fn bind(
    exports: &[u32],
    imports: &[u32],
    still_exported: &[u32],
) -> Result<(Binds, Vec<u32>, Vec<u32>), Invalid> {
    let (exported, still_exported) = (Positions::of(exports), Positions::of(still_exported));
    let (bound, unbound): (Vec<u32>, Vec<u32>) =
        imports.iter().partition(|&&key| exported.has(key));
    let kept: Vec<u32> = exports.iter().copied().filter(|&key| still_exported.has(key)).collect();
    let binds = Binds {
        imports: cover(&unbound, &bound, imports)?,
        exports: cover(&kept, &bound, exports)?,
    };
    Ok((binds, kept, unbound))
}
