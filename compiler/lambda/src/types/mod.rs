//! Types as the checker holds them.
//!
//! Each type is made once, so that two are the same exactly if their addresses are, and a type that
//! doubles sixty times is sixty nodes. They are *locally nameless*: a variable under its binder is a
//! de Bruijn index, and the checker gives it a fresh [`Variable`] to look inside.
//!
//! A term's variable `x` is a [`Variable`] too, which stands for `x.Type`. So the rules for type
//! variables and for type values are the same rules.

mod binding;
mod show;

use std::hash::{Hash, Hasher};
use std::ops::Deref;

use bumpalo_herd::Member;
use rustc_hash::FxHashMap;

use crate::syntax::Row;
pub(crate) use crate::syntax::{Access, Quantifier};

/// A reference that is compared by its address.
#[derive(Debug)]
pub(crate) struct Unique<'a, T>(&'a T);

pub(crate) type Ty<'a> = Unique<'a, Node<'a>>;
pub(crate) type Variable<'a> = Unique<'a, Declaration<'a>>;

#[derive(Debug)]
pub(crate) struct Node<'a> {
    pub kind: Kind<'a>,
    /// The highest [`Declaration::age`] of its free variables, or zero.
    newest: u32,
    /// How many binders it needs around it.
    loose: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Kind<'a> {
    Top,
    Bot,
    /// `Nat` and its kind, or an opaque type.
    Base(&'a str),
    /// An abbreviation, and what it stands for, which is not an abbreviation.
    Named(&'a str, Ty<'a>),
    /// `X` or `x.Type`
    Free(Variable<'a>),
    /// The same, by the number of binders between it and its own.
    Bound(u32),
    /// `S -> T`. It binds a parameter in `T` only if it has a name for it.
    Function(Option<&'a str>, Ty<'a>, Ty<'a>),
    Cell(Access, Ty<'a>),
    Quantified(Quantifier, &'a str, Bounds<'a>, Ty<'a>),
    Rec(&'a str, Ty<'a>),
    Record(Row<'a, Ty<'a>>),
    Variant(Row<'a, Ty<'a>>),
    /// `{Type : S..U}`
    Value(Bounds<'a>),
}

/// `S..U`. Nothing says that `S <: U`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Bounds<'a> {
    pub lower: Ty<'a>,
    pub upper: Ty<'a>,
}

#[derive(Debug)]
pub(crate) struct Declaration<'a> {
    /// That of a type variable starts with a capital.
    pub name: &'a str,
    /// They mention only older variables.
    pub bounds: Bounds<'a>,
    /// How many variables there were once it was made.
    age: u32,
}

/// The checker has used all its steps.
#[derive(Clone, Copy, Debug)]
pub(crate) struct GaveUp;

/// All the types of a file, and the steps that are left for working on them.
pub(crate) struct Types<'a> {
    pub arena: Member<'a>,
    made: FxHashMap<Kind<'a>, Ty<'a>>,
    unfolded: FxHashMap<Ty<'a>, Ty<'a>>,
    /// For each [`Declaration::age`], whether a binder has been made for that variable.
    is_bound: Vec<bool>,
    pub steps: usize,
}

impl<'a> Types<'a> {
    pub fn new(arena: Member<'a>) -> Self {
        let (made, unfolded) = Default::default();
        Types { arena, made, unfolded, is_bound: vec![false], steps: 0 }
    }

    pub fn spend(&mut self, steps: usize) -> Result<(), GaveUp> {
        let left = self.steps.checked_sub(steps);
        self.steps = left.unwrap_or(0);
        left.map(drop).ok_or(GaveUp)
    }

    pub fn make(&mut self, kind: Kind<'a>) -> Ty<'a> {
        *self.made.entry(kind).or_insert_with(|| {
            let (mut newest, mut loose) = match kind {
                Kind::Free(variable) => (variable.age, 0),
                Kind::Bound(index) => (0, index + 1),
                _ => (0, 0),
            };
            for (part, binders) in kind.parts() {
                newest = newest.max(part.newest);
                loose = loose.max(part.loose.saturating_sub(binders));
            }
            Unique(self.arena.alloc(Node { kind, newest, loose }))
        })
    }

    /// `Bot..Top`
    pub fn no_bounds(&mut self) -> Bounds<'a> {
        Bounds { lower: self.make(Kind::Bot), upper: self.make(Kind::Top) }
    }

    pub fn fresh(&mut self, name: &'a str, bounds: Bounds<'a>) -> Variable<'a> {
        let age = self.is_bound.len() as u32;
        self.is_bound.push(false);
        Unique(self.arena.alloc(Declaration { name, bounds, age }))
    }

    /// Whether no variable of `ty` has been bound since. The newest is the first to be.
    pub fn is_in_scope(&self, ty: Ty) -> bool {
        !self.is_bound[ty.newest as usize]
    }

    pub fn abbreviation(&mut self, name: &'a str, definition: Ty<'a>) -> Ty<'a> {
        self.make(Kind::Named(name, definition.unnamed()))
    }
}

impl<'a> AsRef<Member<'a>> for Types<'a> {
    fn as_ref(&self) -> &Member<'a> {
        &self.arena
    }
}

impl<'a> Ty<'a> {
    /// What it stands for, if it is an abbreviation.
    pub fn unnamed(self) -> Ty<'a> {
        if let Kind::Named(_, definition) = self.kind { definition } else { self }
    }
}

impl Declaration<'_> {
    pub fn is_newer_than(&self, other: Variable) -> bool {
        self.age > other.age
    }
}

impl<'a> Kind<'a> {
    /// The types directly inside, each with the number of binders that it gains. An abbreviation
    /// has none, as it can mention only variables of the top level, which are never bound.
    fn parts(self) -> impl Iterator<Item = (Ty<'a>, u32)> {
        let (few, many): ([Option<_>; 3], &[Ty]) = match self {
            Kind::Top | Kind::Bot | Kind::Base(_) | Kind::Named(..) => ([None; 3], &[]),
            Kind::Free(_) | Kind::Bound(_) => ([None; 3], &[]),
            Kind::Function(name, domain, result) => {
                ([Some((domain, 0)), Some((result, u32::from(name.is_some()))), None], &[])
            }
            Kind::Cell(_, contents) => ([Some((contents, 0)), None, None], &[]),
            Kind::Quantified(_, _, Bounds { lower, upper }, body) => {
                ([(lower, 0), (upper, 0), (body, 1)].map(Some), &[])
            }
            Kind::Rec(_, body) => ([Some((body, 1)), None, None], &[]),
            Kind::Record(row) | Kind::Variant(row) => ([None; 3], row.items),
            Kind::Value(Bounds { lower, upper }) => {
                ([Some((lower, 0)), Some((upper, 0)), None], &[])
            }
        };
        few.into_iter().flatten().chain(many.iter().map(|&it| (it, 0)))
    }
}

impl<T> Clone for Unique<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Unique<'_, T> {}

impl<T> PartialEq for Unique<'_, T> {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.0, other.0)
    }
}

impl<T> Eq for Unique<'_, T> {}

impl<T> Hash for Unique<'_, T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        std::ptr::hash(self.0, state);
    }
}

impl<T> Deref for Unique<'_, T> {
    type Target = T;

    fn deref(&self) -> &T {
        self.0
    }
}
