//! The witness that two interfaces make a third.

use std::hash::Hash;

use rustc_hash::FxHashMap;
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
        let (left_binds, left_exports, right_imports) =
            bind(&left.exports, &right.imports, &whole.exports)?;
        let (right_binds, right_exports, left_imports) =
            bind(&right.exports, &left.imports, &whole.exports)?;
        Ok(Wiring {
            left_binds,
            right_binds,
            exports: cover(left_exports, right_exports, &whole.exports)?,
            imports: cover(left_imports, right_imports, &whole.imports)?,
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

fn positions<'k, K: Eq + Hash>(keys: impl IntoIterator<Item = &'k K>) -> FxHashMap<&'k K, u32> {
    keys.into_iter().zip(0..).collect()
}

fn cover<'k, K: Eq + Hash>(
    left: Vec<&'k K>,
    right: Vec<&'k K>,
    whole: &'k [K],
) -> Result<Cover, Invalid> {
    let lengths = [left.len(), right.len()];
    let (left, right) = (positions(left), positions(right));
    let origin =
        |key| Origin::of(left.get(key).copied(), right.get(key).copied()).ok_or(Invalid::Shape);
    let cover = whole.iter().map(origin).collect::<Result<Cover, _>>()?;
    let complete = cover.destinations()?.map(|part| part.len()) == lengths;
    complete.then_some(cover).ok_or(Invalid::Shape)
}

/// Binds every import that is also exported. Gives the witness, `E'` and `I'`.
fn bind<'k, K: Eq + Hash>(
    exports: &'k [K],
    imports: &'k [K],
    still_exported: &[K],
) -> Result<(Binds, Vec<&'k K>, Vec<&'k K>), Invalid> {
    let (exported, still_exported) = (positions(exports), positions(still_exported));
    let (bound, unbound): (Vec<&K>, Vec<&K>) =
        imports.iter().partition(|key| exported.contains_key(key));
    let kept: Vec<&K> = exports.iter().filter(|key| still_exported.contains_key(key)).collect();
    let binds = Binds {
        imports: cover(unbound.clone(), bound.clone(), imports)?,
        exports: cover(kept.clone(), bound, exports)?,
    };
    Ok((binds, kept, unbound))
}
