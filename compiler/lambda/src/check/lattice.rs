//! Joins and meets: a common supertype of two types, and a common subtype.
//!
//! Full F<: has no least common supertypes in general. These are the least where the types have the
//! same form, and they are always common.

use impc_base::recursion::deeper;
use rustc_hash::FxHashMap;

use super::Checker;
use crate::syntax::Row;
use crate::types::{Access, Bounds, GaveUp, Kind, Kind::*, Quantifier, Ty, Types, Variable};

/// Toward `Top` or toward `Bot`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Way {
    Up,
    Down,
}

impl std::ops::Not for Way {
    type Output = Way;

    fn not(self) -> Way {
        if self == Way::Up { Way::Down } else { Way::Up }
    }
}

impl Way {
    /// `Top` or `Bot`.
    pub fn end<'a>(self) -> Kind<'a> {
        if self == Way::Up { Top } else { Bot }
    }

    pub fn bound<'a>(self, variable: Variable<'a>) -> Ty<'a> {
        if self == Way::Up { variable.bounds.upper } else { variable.bounds.lower }
    }

    /// The way in which a quantifier's bounds go when its type goes this way. Going up widens them.
    pub fn of_bounds(self, quantifier: Quantifier) -> Way {
        if quantifier == Quantifier::All { !self } else { self }
    }
}

/// The results of a walk over types that may be recursive. A question that comes up again inside
/// itself is answered with a variable, which a `Rec` then binds.
pub(super) struct Knots<'a, Question> {
    answers: FxHashMap<Question, Ty<'a>>,
}

impl<'a, Question: Copy + Eq + std::hash::Hash> Knots<'a, Question> {
    pub fn new() -> Self {
        Knots { answers: FxHashMap::default() }
    }

    /// The answer, or else the variable that stands for it until [`Knots::tie`].
    pub fn ask(
        &mut self,
        question: Question,
        types: &mut Types<'a>,
    ) -> Result<Ty<'a>, Variable<'a>> {
        if let Some(&answer) = self.answers.get(&question).filter(|&&it| types.is_in_scope(it)) {
            return Ok(answer);
        }
        let bounds = types.no_bounds();
        let itself = types.fresh("R", bounds);
        self.answers.insert(question, types.make(Free(itself)));
        Err(itself)
    }

    pub fn tie(
        &mut self,
        (question, itself): (Question, Variable<'a>),
        answer: Ty<'a>,
        types: &mut Types<'a>,
    ) -> Result<Ty<'a>, GaveUp> {
        let answer = types.recursive(itself, answer)?;
        self.answers.insert(question, answer);
        Ok(answer)
    }
}

struct Lattice<'c, 'a> {
    checker: &'c mut Checker<'a>,
    knots: Knots<'a, (Way, Ty<'a>, Ty<'a>)>,
    /// Whether some parts had nothing in common but `Top` or `Bot`.
    is_vague: bool,
}

impl<'a> Checker<'a> {
    pub(super) fn join(&mut self, s: Ty<'a>, t: Ty<'a>) -> Result<Ty<'a>, GaveUp> {
        Lattice { checker: self, knots: Knots::new(), is_vague: false }.common(Way::Up, s, t)
    }

    /// The join, unless it has `Top` or `Bot` where the types disagree.
    pub fn agreement(&mut self, s: Ty<'a>, t: Ty<'a>) -> Result<Option<Ty<'a>>, GaveUp> {
        let mut lattice = Lattice { checker: self, knots: Knots::new(), is_vague: false };
        let join = lattice.common(Way::Up, s, t)?;
        Ok((!lattice.is_vague).then_some(join))
    }
}

impl<'a> Lattice<'_, 'a> {
    fn types(&mut self) -> &mut Types<'a> {
        &mut self.checker.types
    }

    fn common(&mut self, way: Way, s: Ty<'a>, t: Ty<'a>) -> Result<Ty<'a>, GaveUp> {
        for (sub, sup) in [(s, t), (t, s)] {
            if self.checker.is_subtype(sub, sup)? {
                return Ok(if way == Way::Up { sup } else { sub });
            }
        }
        let question = (way, s, t);
        self.knots.ask(question, &mut self.checker.types).or_else(|itself| {
            let answer = deeper(|| self.unrelated(way, s, t))?;
            self.knots.tie((question, itself), answer, &mut self.checker.types)
        })
    }

    fn unrelated(&mut self, way: Way, s: Ty<'a>, t: Ty<'a>) -> Result<Ty<'a>, GaveUp> {
        let kind = match (self.types().unfold(s)?.kind, self.types().unfold(t)?.kind) {
            // The newer variable's bound may be the other one.
            (Free(x), Free(y)) if x.is_newer_than(y) => return self.past(way, x, |it| (it, t)),
            (_, Free(y)) => return self.past(way, y, |it| (s, it)),
            (Free(x), _) => return self.past(way, x, |it| (it, t)),

            (Function(x, s1, s2), Function(y, t1, t2)) => {
                let domain = self.common(!way, s1, t1)?;
                let x = self.checker.member(x.or(y).unwrap_or("_"), domain)?;
                let result = self.under(x, way, s2, t2)?;
                return self.types().function(x, domain, result);
            }
            (Quantified(quantifier, name, b1, s), Quantified(other, _, b2, t))
                if quantifier == other =>
            {
                let bounds = self.bounds(way.of_bounds(quantifier), b1, b2)?;
                let x = self.types().fresh(name, bounds);
                let body = self.under(x, way, s, t)?;
                Quantified(quantifier, name, bounds, self.types().close(body, x)?)
            }
            (Value(b1), Value(b2)) => Value(self.bounds(way, b1, b2)?),
            (Record(s), Record(t)) => Record(self.row(way, s, t, way == Way::Down)?),
            (Variant(s), Variant(t)) => Variant(self.row(way, s, t, way == Way::Up)?),

            (Cell(a, s), Cell(b, t)) => match way {
                Way::Up if a.reads() && b.reads() => Cell(Access::Source, self.common(way, s, t)?),
                Way::Up if a.writes() && b.writes() => Cell(Access::Sink, self.common(!way, s, t)?),
                Way::Down if a == b && !a.writes() => Cell(a, self.common(way, s, t)?),
                Way::Down if a == b && !a.reads() => Cell(a, self.common(!way, s, t)?),
                Way::Down if !a.writes() && !b.reads() && self.checker.is_subtype(t, s)? => {
                    Cell(Access::Ref, s)
                }
                Way::Down if !a.reads() && !b.writes() && self.checker.is_subtype(s, t)? => {
                    Cell(Access::Ref, t)
                }
                _ => self.nothing(way),
            },
            _ => self.nothing(way),
        };
        Ok(self.types().make(kind))
    }

    /// Goes on with the bound of `x` in its place in the `pair`.
    fn past(
        &mut self,
        way: Way,
        x: Variable<'a>,
        pair: impl FnOnce(Ty<'a>) -> (Ty<'a>, Ty<'a>),
    ) -> Result<Ty<'a>, GaveUp> {
        self.is_vague |= way.bound(x).kind == way.end();
        let (s, t) = pair(way.bound(x));
        self.common(way, s, t)
    }

    fn nothing(&mut self, way: Way) -> Kind<'a> {
        self.is_vague = true;
        way.end()
    }

    fn under(&mut self, x: Variable<'a>, way: Way, s: Ty<'a>, t: Ty<'a>) -> Result<Ty<'a>, GaveUp> {
        let (s, t) = (self.types().open_at(s, x)?, self.types().open_at(t, x)?);
        self.common(way, s, t)
    }

    fn bounds(&mut self, way: Way, a: Bounds<'a>, b: Bounds<'a>) -> Result<Bounds<'a>, GaveUp> {
        let lower = self.common(!way, a.lower, b.lower)?;
        Ok(Bounds { lower, upper: self.common(way, a.upper, b.upper)? })
    }

    /// The labels that both have, or else those that `either` has.
    fn row(
        &mut self,
        way: Way,
        s: Row<'a, Ty<'a>>,
        t: Row<'a, Ty<'a>>,
        either: bool,
    ) -> Result<Row<'a, Ty<'a>>, GaveUp> {
        self.types().spend(s.items.len() + t.items.len())?;
        let mut fields = Vec::new();
        for (label, own) in s.iter() {
            match t.get(label) {
                Some(other) => fields.push((label, self.common(way, own, other)?)),
                None => fields.extend(either.then_some((label, own))),
            }
        }
        fields.extend(t.iter().filter(|&(label, _)| either && s.get(label).is_none()));
        Ok(Row::new(&fields, &self.types().arena))
    }
}
