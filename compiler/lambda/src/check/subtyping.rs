//! `S <: T`
//!
//! The rules are read coinductively: a goal that comes up again inside itself holds. Such a cycle
//! always passes through a rule that takes both types apart, because a `Rec` is never just its own
//! variable, and bounds mention only older variables.

use impc_base::recursion::deeper;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Checker;
use crate::types::{Bounds, GaveUp, Kind::*, Quantifier, Ty, Variable};

/// A new goal takes stack and is remembered, so it costs more than other steps.
const STEPS_FOR_A_GOAL: usize = 10;

/// Why a type is not known to be a subtype of another.
#[derive(Clone, Copy)]
pub(super) enum No<'a> {
    Differs(Difference<'a>),
    GaveUp,
}

/// The parts of two types for which there is no rule.
#[derive(Clone, Copy)]
pub(super) struct Difference<'a> {
    pub sub: Ty<'a>,
    pub sup: Ty<'a>,
    /// A field that `sub` lacks, or a case that `sup` does.
    pub missing: Option<Missing<'a>>,
    /// The innermost place that they are in.
    pub within: Option<Within<'a>>,
}

#[derive(Clone, Copy)]
pub(super) enum Missing<'a> {
    Field(&'a str),
    Case(&'a str),
}

#[derive(Clone, Copy)]
pub(super) enum Within<'a> {
    Parameter,
    Result,
    Field(&'a str),
    Case(&'a str),
    Read,
    Written,
    LowerBound,
    UpperBound,
}

type Goal<'a> = (Ty<'a>, Ty<'a>);
type Answer<'a> = Result<(), No<'a>>;

/// The goals that have been met before. A variable's bounds never change, so nor does an answer.
#[derive(Default)]
pub(super) struct Known<'a> {
    /// Those that hold, if those that are still being tried do.
    assumed: FxHashSet<Goal<'a>>,
    /// The same, in order.
    trail: Vec<Goal<'a>>,
    refuted: FxHashMap<Goal<'a>, Difference<'a>>,
}

impl<'a> Checker<'a> {
    fn rule(&mut self, sub: Ty<'a>, sup: Ty<'a>) -> Answer<'a> {
        let differs = |missing| No::Differs(Difference { sub, sup, missing, within: None });
        // S-Rec:  Rec X. T  is  [X ↦ Rec X. T] T
        let (s, t) = (self.types.unfold(sub)?, self.types.unfold(sup)?);
        match (s.kind, t.kind) {
            // S-Refl:  T <: T
            _ if s == t => Ok(()),

            // S-Top:  S <: Top          S-Bot:  Bot <: T
            (_, Top) | (Bot, _) => Ok(()),

            // S-Upper:  X : L..U    U <: T        S-Lower:  Y : L..U    S <: L
            //           ──────────────────                  ──────────────────
            //                 X <: T                              S <: Y
            (Free(x), _) if self.is_subtype(x.bounds.upper, t)? => Ok(()),
            (_, Free(y)) if self.is_subtype(s, y.bounds.lower)? => Ok(()),

            // S-Arrow:  T₁ <: S₁    x:T₁ ⊢ S₂ <: T₂
            //           ─────────────────────────────
            //           (x:S₁) → S₂  <:  (x:T₁) → T₂
            (Function(x, s1, s2), Function(y, t1, t2)) => {
                self.within(Within::Parameter, t1, s1)?;
                let x = self.member(x.or(y).unwrap_or("_"), t1)?;
                let (s2, t2) = (self.types.open_at(s2, x)?, self.types.open_at(t2, x)?);
                self.within(Within::Result, s2, t2)
            }

            // S-All:  B₂ within B₁    X:B₂ ⊢ S <: T
            //         ─────────────────────────────
            //         All X:B₁. S  <:  All X:B₂. T
            (Quantified(Quantifier::All, x, b1, s), Quantified(Quantifier::All, _, b2, t)) => {
                self.narrower(b2, b1)?;
                self.under(x, b2, s, t)
            }

            // S-Some:  B₁ within B₂    X:B₁ ⊢ S <: T
            //          ─────────────────────────────────
            //          {Some X:B₁, S}  <:  {Some X:B₂, T}
            (Quantified(Quantifier::Some, x, b1, s), Quantified(Quantifier::Some, _, b2, t)) => {
                self.narrower(b1, b2)?;
                self.under(x, b1, s, t)
            }

            // S-Type:  B₁ within B₂
            //          ──────────────────────────
            //          {Type : B₁} <: {Type : B₂}
            (Value(b1), Value(b2)) => self.narrower(b1, b2),

            // S-Record:  for each l:T there is an l:S with S <: T
            //            ────────────────────────────────────────
            //                    {l:S, ...} <: {l:T, ...}
            (Record(has), Record(needs)) => needs.iter().try_for_each(|(label, t)| {
                let s = has.get(label).ok_or(differs(Some(Missing::Field(label))))?;
                self.within(Within::Field(label), s, t)
            }),

            // S-Variant:  for each l:S there is an l:T with S <: T
            //             ────────────────────────────────────────
            //                     <l:S, ...> <: <l:T, ...>
            (Variant(may_be), Variant(allows)) => may_be.iter().try_for_each(|(label, s)| {
                let t = allows.get(label).ok_or(differs(Some(Missing::Case(label))))?;
                self.within(Within::Case(label), s, t)
            }),

            #[cfg(test)]
            (Cell(has, s), Cell(needs @ crate::types::Access::Ref, t))
                if has == needs && self.flaw == Some(super::Flaw::CovariantRef) =>
            {
                self.subtype(s, t)
            }

            //        S <: T                  T <: S              S <: T    T <: S
            // ────────────────────     ────────────────          ────────────────
            // Source S <: Source T     Sink S <: Sink T           Ref S <: Ref T
            //    Ref S <: Source T      Ref S <: Sink T
            (Cell(has, s), Cell(needs, t)) if has == needs || (has.reads() && has.writes()) => {
                if needs.reads() {
                    self.within(Within::Read, s, t)?;
                }
                if needs.writes() {
                    self.within(Within::Written, t, s)?;
                }
                Ok(())
            }

            _ => Err(differs(None)),
        }
    }

    /// L₂ <: L₁    U₁ <: U₂
    /// ────────────────────
    /// L₁..U₁ within L₂..U₂
    fn narrower(&mut self, inner: Bounds<'a>, outer: Bounds<'a>) -> Answer<'a> {
        self.within(Within::LowerBound, outer.lower, inner.lower)?;
        self.within(Within::UpperBound, inner.upper, outer.upper)
    }

    /// `X:B ⊢ S <: T`
    fn under(&mut self, name: &'a str, bounds: Bounds<'a>, s: Ty<'a>, t: Ty<'a>) -> Answer<'a> {
        let x = self.types.fresh(name, bounds);
        let (s, t) = (self.types.open_at(s, x)?, self.types.open_at(t, x)?);
        self.subtype(s, t)
    }

    /// A premise, which is about this `place` in the types of the conclusion.
    fn within(&mut self, place: Within<'a>, s: Ty<'a>, t: Ty<'a>) -> Answer<'a> {
        self.subtype(s, t).map_err(|no| match no {
            No::Differs(it) => No::Differs(Difference { within: it.within.or(Some(place)), ..it }),
            No::GaveUp => No::GaveUp,
        })
    }

    pub(super) fn subtype(&mut self, s: Ty<'a>, t: Ty<'a>) -> Answer<'a> {
        self.types.spend(1)?;
        let (goal, earlier) = ((s, t), self.known.trail.len());
        if let Some(&difference) = self.known.refuted.get(&goal) {
            return Err(No::Differs(difference));
        }
        if s == t || !self.known.assumed.insert(goal) {
            return Ok(());
        }
        self.known.trail.push(goal);
        let paid = self.types.spend(STEPS_FOR_A_GOAL).map_err(No::from);
        paid.and_then(|()| deeper(|| self.rule(s, t))).inspect_err(|&no| {
            // What was shown meanwhile may rest on this goal. What was refuted cannot.
            let Known { assumed, trail, refuted } = &mut self.known;
            trail.drain(earlier..).for_each(|goal| _ = assumed.remove(&goal));
            if let No::Differs(difference) = no {
                refuted.insert(goal, difference);
            }
        })
    }

    pub fn is_subtype(&mut self, s: Ty<'a>, t: Ty<'a>) -> Result<bool, GaveUp> {
        match self.subtype(s, t) {
            Ok(()) => Ok(true),
            Err(No::Differs(_)) => Ok(false),
            Err(No::GaveUp) => Err(GaveUp),
        }
    }

    pub fn is_equivalent(&mut self, s: Ty<'a>, t: Ty<'a>) -> Result<bool, GaveUp> {
        Ok(self.is_subtype(s, t)? && self.is_subtype(t, s)?)
    }

    /// The least supertype that is not a variable, an abbreviation or a `Rec`.
    pub fn expose(&mut self, ty: Ty<'a>) -> Result<Ty<'a>, GaveUp> {
        let ty = self.types.unfold(ty)?;
        let Free(x) = ty.kind else { return Ok(ty) };
        if let Some(&known) = self.exposed.get(&x) {
            return Ok(known);
        }
        let exposed = deeper(|| self.expose(x.bounds.upper))?;
        self.exposed.insert(x, exposed);
        Ok(exposed)
    }

    /// `x.Type`, for a new `x : T`.
    ///
    /// ```text
    /// T <: {Type : L..U}
    /// ──────────────────
    ///  x.Type : L..U
    /// ```
    pub fn member(&mut self, x: &'a str, ty: Ty<'a>) -> Result<Variable<'a>, GaveUp> {
        let none = self.types.no_bounds();
        let bounds = match self.expose(ty)?.kind {
            Value(bounds) => bounds,
            Bot => Bounds { lower: none.upper, upper: none.lower },
            _ => none,
        };
        Ok(self.types.fresh(x, bounds))
    }
}

impl From<GaveUp> for No<'_> {
    fn from(GaveUp: GaveUp) -> Self {
        No::GaveUp
    }
}
