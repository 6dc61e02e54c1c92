//! Going under binders, and making them.
//!
//! Each operation visits only the nodes above an occurrence of its variable, and each of those once.

use impc_base::recursion::deeper;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Bounds, GaveUp, Kind, Ty, Types, Variable};

#[derive(Clone, Copy)]
enum Change<'a> {
    /// Puts this for the outermost bound variable.
    Open(Ty<'a>),
    /// Binds this variable.
    Close(Variable<'a>),
}

type Done<'a> = FxHashMap<(Ty<'a>, u32), Ty<'a>>;

impl<'a> Types<'a> {
    /// The `body` of a binder, with `argument` for its variable.
    pub fn open(&mut self, body: Ty<'a>, argument: Ty<'a>) -> Result<Ty<'a>, GaveUp> {
        self.changed(body, 0, Change::Open(argument), &mut Done::default())
    }

    pub fn open_at(&mut self, body: Ty<'a>, variable: Variable<'a>) -> Result<Ty<'a>, GaveUp> {
        let argument = self.make(Kind::Free(variable));
        self.open(body, argument)
    }

    /// `ty` as the body of a binder of `variable`.
    pub fn close(&mut self, ty: Ty<'a>, variable: Variable<'a>) -> Result<Ty<'a>, GaveUp> {
        self.is_bound[variable.age as usize] = true;
        self.changed(ty, 0, Change::Close(variable), &mut Done::default())
    }

    /// `(x:S) -> T`, or `S -> T` if `T` does not mention `x`.
    pub fn function(
        &mut self,
        x: Variable<'a>,
        domain: Ty<'a>,
        result: Ty<'a>,
    ) -> Result<Ty<'a>, GaveUp> {
        let body = self.close(result, x)?;
        Ok(self.make(Kind::Function((body != result).then_some(x.name), domain, body)))
    }

    /// `Rec X. T`, or `T` if that does not mention `X`.
    pub fn recursive(&mut self, x: Variable<'a>, ty: Ty<'a>) -> Result<Ty<'a>, GaveUp> {
        let body = self.close(ty, x)?;
        Ok(if body == ty { ty } else { self.make(Kind::Rec(x.name, body)) })
    }

    /// An equal type that is neither an abbreviation nor a `Rec`. Where `X` abbreviates a `Rec`, its
    /// unfolding says `X`.
    pub fn unfold(&mut self, ty: Ty<'a>) -> Result<Ty<'a>, GaveUp> {
        let Kind::Rec(_, body) = ty.unnamed().kind else { return Ok(ty.unnamed()) };
        if let Some(&known) = self.unfolded.get(&ty) {
            return Ok(known);
        }
        let once = self.open(body, ty)?;
        let unfolded = deeper(|| self.unfold(once))?;
        self.unfolded.insert(ty, unfolded);
        Ok(unfolded)
    }

    /// Whether `variable` is free in `ty`.
    pub fn mentions(&mut self, ty: Ty<'a>, variable: Variable<'a>) -> Result<bool, GaveUp> {
        let (mut waiting, mut seen) = (vec![ty], FxHashSet::default());
        while let Some(ty) = waiting.pop() {
            self.spend(1)?;
            if ty.newest == variable.age {
                return Ok(true);
            }
            if ty.newest > variable.age && seen.insert(ty) {
                waiting.extend(ty.kind.parts().map(|(part, _)| part));
            }
        }
        Ok(false)
    }

    /// `ty` is under `depth` binders of the type that is being changed.
    fn changed(
        &mut self,
        ty: Ty<'a>,
        depth: u32,
        change: Change<'a>,
        done: &mut Done<'a>,
    ) -> Result<Ty<'a>, GaveUp> {
        self.spend(1)?;
        match (change, ty.kind) {
            (Change::Open(_), _) if ty.loose <= depth => return Ok(ty),
            (Change::Close(variable), _) if ty.newest < variable.age => return Ok(ty),
            (Change::Open(argument), Kind::Bound(_)) => return Ok(argument),
            (Change::Close(variable), Kind::Free(it)) if it == variable => {
                return Ok(self.make(Kind::Bound(depth)));
            }
            _ if let Some(&known) = done.get(&(ty, depth)) => return Ok(known),
            _ => {}
        }
        let mut part = |types: &mut Self, part, binders| {
            deeper(|| types.changed(part, depth + binders, change, done))
        };
        let kind = match ty.kind {
            Kind::Top | Kind::Bot | Kind::Base(_) | Kind::Named(..) => ty.kind,
            Kind::Free(_) | Kind::Bound(_) => ty.kind,
            Kind::Function(name, domain, result) => {
                let binders = u32::from(name.is_some());
                Kind::Function(name, part(self, domain, 0)?, part(self, result, binders)?)
            }
            Kind::Cell(access, contents) => Kind::Cell(access, part(self, contents, 0)?),
            Kind::Quantified(quantifier, name, Bounds { lower, upper }, body) => {
                let bounds = Bounds { lower: part(self, lower, 0)?, upper: part(self, upper, 0)? };
                Kind::Quantified(quantifier, name, bounds, part(self, body, 1)?)
            }
            Kind::Rec(name, body) => Kind::Rec(name, part(self, body, 1)?),
            Kind::Record(row) => Kind::Record(row.try_map(self, |types, it| part(types, it, 0))?),
            Kind::Variant(row) => Kind::Variant(row.try_map(self, |types, it| part(types, it, 0))?),
            Kind::Value(Bounds { lower, upper }) => {
                Kind::Value(Bounds { lower: part(self, lower, 0)?, upper: part(self, upper, 0)? })
            }
        };
        let changed = self.make(kind);
        done.insert((ty, depth), changed);
        Ok(changed)
    }
}
