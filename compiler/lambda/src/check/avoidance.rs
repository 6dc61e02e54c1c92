//! Widening a type until it no longer mentions a variable that goes out of scope.
//!
//! The variable becomes its upper bound where the type may grow, and its lower bound where it may
//! only shrink.

use bumpalo_herd::Member;
use impc_base::recursion::deeper;

use super::Checker;
use super::lattice::{Knots, Way};
use crate::types::{Access, Bounds, GaveUp, Kind::*, Ty, Types, Variable};

struct Avoidance<'c, 'a> {
    checker: &'c mut Checker<'a>,
    leaving: Variable<'a>,
    knots: Knots<'a, (Way, Ty<'a>)>,
}

impl<'a> Checker<'a> {
    /// A supertype of `ty` that does not mention `x`. No variable that is in scope is newer.
    pub(super) fn avoid(&mut self, x: Variable<'a>, ty: Ty<'a>) -> Result<Ty<'a>, GaveUp> {
        let body = self.types.close(ty, x)?;
        if body == ty {
            Ok(ty)
        } else if self.is_equivalent(x.bounds.lower, x.bounds.upper)? {
            // It is only another name for that type, so nothing is lost, even inside a `Ref`.
            self.types.open(body, x.bounds.upper)
        } else {
            Avoidance { checker: self, leaving: x, knots: Knots::new() }.moved(Way::Up, ty)
        }
    }
}

impl<'a> Avoidance<'_, 'a> {
    fn types(&mut self) -> &mut Types<'a> {
        &mut self.checker.types
    }

    fn moved(&mut self, way: Way, ty: Ty<'a>) -> Result<Ty<'a>, GaveUp> {
        if !self.checker.types.mentions(ty, self.leaving)? {
            return Ok(ty);
        }
        self.knots.ask((way, ty), &mut self.checker.types).or_else(|itself| {
            let answer = deeper(|| self.mentioning(way, ty))?;
            self.knots.tie(((way, ty), itself), answer, &mut self.checker.types)
        })
    }

    fn mentioning(&mut self, way: Way, ty: Ty<'a>) -> Result<Ty<'a>, GaveUp> {
        let kind = match self.types().unfold(ty)?.kind {
            Free(x) => return Ok(way.bound(x)),
            Function(x, domain, result) => {
                let domain = self.moved(!way, domain)?;
                let x = self.checker.member(x.unwrap_or("_"), domain)?;
                let result = self.under(x, way, result)?;
                return self.types().function(x, domain, result);
            }
            Quantified(quantifier, name, bounds, body) => {
                let bounds = self.bounds(way.of_bounds(quantifier), bounds)?;
                let x = self.types().fresh(name, bounds);
                let body = self.under(x, way, body)?;
                Quantified(quantifier, name, bounds, self.types().close(body, x)?)
            }
            Value(bounds) => Value(self.bounds(way, bounds)?),
            Record(row) => Record(row.try_map(self, |this, it| this.moved(way, it))?),
            Variant(row) => Variant(row.try_map(self, |this, it| this.moved(way, it))?),
            Cell(Access::Ref, _) if way == Way::Down => Bot,
            Cell(Access::Sink, contents) => Cell(Access::Sink, self.moved(!way, contents)?),
            Cell(_, contents) => Cell(Access::Source, self.moved(way, contents)?),
            Top | Bot | Base(_) | Named(..) | Bound(_) | Rec(..) => {
                unreachable!("no unfolding that mentions a variable is of this kind")
            }
        };
        Ok(self.types().make(kind))
    }

    fn under(&mut self, x: Variable<'a>, way: Way, body: Ty<'a>) -> Result<Ty<'a>, GaveUp> {
        let body = self.types().open_at(body, x)?;
        self.moved(way, body)
    }

    fn bounds(&mut self, way: Way, bounds: Bounds<'a>) -> Result<Bounds<'a>, GaveUp> {
        Ok(Bounds { lower: self.moved(!way, bounds.lower)?, upper: self.moved(way, bounds.upper)? })
    }
}

impl<'a> AsRef<Member<'a>> for Avoidance<'_, 'a> {
    fn as_ref(&self) -> &Member<'a> {
        self.checker.as_ref()
    }
}
