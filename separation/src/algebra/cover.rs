//! The witness that two lists make a third.

use serde::{Deserialize, Serialize};

use super::{Invalid, Labels};

/// Where an element of a composed list comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Origin {
    /// This position of the left part.
    Left(u32),
    /// This position of the right part.
    Right(u32),
    /// These positions of the two parts, merged.
    Both(u32, u32),
}

impl Origin {
    /// The origin with these positions, if there is either.
    pub(crate) fn of(left: Option<u32>, right: Option<u32>) -> Option<Self> {
        match (left, right) {
            (Some(left), Some(right)) => Some(Origin::Both(left, right)),
            _ => left.map(Origin::Left).or(right.map(Origin::Right)),
        }
    }

    /// The position in the left part, if the element comes from there.
    pub fn left(self) -> Option<u32> {
        match self {
            Origin::Left(left) | Origin::Both(left, _) => Some(left),
            Origin::Right(_) => None,
        }
    }

    /// The position in the right part, if the element comes from there.
    pub fn right(self) -> Option<u32> {
        match self {
            Origin::Right(right) | Origin::Both(_, right) => Some(right),
            Origin::Left(_) => None,
        }
    }

    fn mirrored(self) -> Self {
        match self {
            Origin::Left(left) => Origin::Right(left),
            Origin::Right(right) => Origin::Left(right),
            Origin::Both(left, right) => Origin::Both(right, left),
        }
    }
}

/// A witness of `A ∪ B ≃ C`: the origin of each element of `C`. With no [`Origin::Both`] in it, it is
/// also a witness of `A ⊔ B ≃ C`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Cover(pub Labels<Origin>);

impl FromIterator<Origin> for Cover {
    fn from_iter<I: IntoIterator<Item = Origin>>(origins: I) -> Self {
        Cover(origins.into_iter().collect())
    }
}

impl Cover {
    /// `A` and then `B`.
    pub(crate) fn concatenation(left: usize, right: usize) -> Self {
        (0..left as u32).map(Origin::Left).chain((0..right as u32).map(Origin::Right)).collect()
    }

    pub(crate) fn mirrored(&self) -> Self {
        self.0.iter().map(|origin| origin.mirrored()).collect()
    }

    /// For each of the two parts, where its elements go in the whole.
    pub(crate) fn destinations(&self) -> Result<[Labels<u32>; 2], Invalid> {
        let side = |position: fn(Origin) -> Option<u32>| {
            const UNSET: u32 = u32::MAX;
            let length = self.0.iter().copied().filter_map(position).count();
            let mut wholes = Labels::from_elem(UNSET, length);
            for (whole, &origin) in (0..).zip(self.0.as_slice()) {
                match position(origin).map(|at| wholes.get_mut(at as usize)) {
                    None => {}
                    Some(Some(place @ &mut UNSET)) => *place = whole,
                    Some(_) => return Err(Invalid::Shape),
                }
            }
            Ok(wholes)
        };
        Ok([side(Origin::left)?, side(Origin::right)?])
    }

    /// The two parts that make `whole` by this witness.
    pub(crate) fn parts<L: Clone>(
        &self,
        whole: &[L],
        may_overlap: bool,
    ) -> Result<[Labels<L>; 2], Invalid> {
        if self.0.len() != whole.len() {
            return Err(Invalid::Shape);
        }
        if !may_overlap && self.0.iter().any(|origin| matches!(origin, Origin::Both(..))) {
            return Err(Invalid::Overlap);
        }
        let pick = |part: Labels<u32>| part.iter().map(|&at| whole[at as usize].clone()).collect();
        Ok(self.destinations()?.map(pick))
    }

    /// The list that `left` and `right` make by this witness, which must be valid.
    pub(crate) fn whole<L: Clone>(&self, left: &[L], right: &[L]) -> Labels<L> {
        let element = |origin: &Origin| match *origin {
            Origin::Left(at) | Origin::Both(at, _) => left[at as usize].clone(),
            Origin::Right(at) => right[at as usize].clone(),
        };
        self.0.iter().map(element).collect()
    }
}

/// Whether a list that a witness implies is the list that it is about.
pub(crate) fn same<L: PartialEq>(implied: &[L], actual: &[L]) -> Result<(), Invalid> {
    if implied.len() != actual.len() {
        return Err(Invalid::Shape);
    }
    if implied == actual { Ok(()) } else { Err(Invalid::Type) }
}
