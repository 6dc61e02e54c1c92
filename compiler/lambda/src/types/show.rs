//! Types as text, with the brackets that the book's checkers print.

use impc_base::recursion::deeper;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Bounds, Kind, Quantifier, Ty};
use crate::syntax::Row;

impl<'a> Ty<'a> {
    /// The whole text, or else its start if it is longer than about `most` bytes. It has the
    /// abbreviations that `keeps` is true of.
    pub fn show(self, keeps: &dyn Fn(Ty<'a>) -> bool, most: usize) -> Result<String, String> {
        let (pieces, binders, enclosing, by_name) = Default::default();
        let mut writer = Writer { keeps, room: most, pieces, binders, enclosing, by_name };
        let is_whole = writer.ty(self).is_ok();
        let text = writer.finish();
        if is_whole { Ok(text) } else { Err(text) }
    }

    /// The text for a message: in backquotes, and cut short if it is long.
    pub fn quoted(self) -> String {
        format!("`{}`", self.show(&|_| true, 200).unwrap_or_else(|start| start + "..."))
    }
}

/// A binder keeps its name unless that would capture a variable, which only its body can tell.
enum Piece<'a> {
    Text(&'a str),
    /// The name of the binder with this number.
    Binder(usize),
}

struct Binder<'a> {
    name: &'a str,
    captures: bool,
}

struct Full;

struct Writer<'w, 'a> {
    keeps: &'w dyn Fn(Ty<'a>) -> bool,
    room: usize,
    pieces: Vec<Piece<'a>>,
    binders: Vec<Binder<'a>>,
    /// The binders around the current point.
    enclosing: Vec<usize>,
    /// Those of them that still have their names, for each name that has been written.
    by_name: FxHashMap<&'a str, Vec<usize>>,
}

impl<'a> Writer<'_, 'a> {
    fn ty(&mut self, ty: Ty<'a>) -> Result<(), Full> {
        match self.shown(ty).kind {
            Kind::Cell(access, contents) => {
                self.text(["Ref ", "Source ", "Sink "][access as usize])?;
                self.atom(contents)
            }
            Kind::Quantified(Quantifier::All, name, bounds, body) => {
                self.text("All ")?;
                let binder = self.binder(name)?;
                self.bounds(bounds)?;
                self.text(". ")?;
                self.under(binder, |it| it.ty(body))
            }
            Kind::Rec(name, body) => {
                self.text("Rec ")?;
                let binder = self.binder(name)?;
                self.text(". ")?;
                self.under(binder, |it| it.ty(body))
            }
            _ => self.arrows(ty),
        }
    }

    fn arrows(&mut self, ty: Ty<'a>) -> Result<(), Full> {
        match self.shown(ty).kind {
            Kind::Function(None, domain, result) => {
                self.atom(domain)?;
                self.text(" -> ")?;
                deeper(|| self.arrows(result))
            }
            Kind::Function(Some(name), domain, result) => {
                self.text("(")?;
                let binder = self.binder(name)?;
                self.text(":")?;
                deeper(|| self.ty(domain))?;
                self.text(") -> ")?;
                self.under(binder, |it| it.arrows(result))
            }
            _ => self.atom(ty),
        }
    }

    fn atom(&mut self, ty: Ty<'a>) -> Result<(), Full> {
        deeper(|| match self.shown(ty).kind {
            Kind::Top => self.text("Top"),
            Kind::Bot => self.text("Bot"),
            Kind::Base(name) | Kind::Named(name, _) => self.mention(name, None),
            Kind::Free(variable) => self.mention(variable.name, None),
            Kind::Bound(index) => {
                let binder = self.enclosing[self.enclosing.len() - 1 - index as usize];
                self.mention(self.binders[binder].name, Some(binder))
            }
            Kind::Record(row) => self.fields("{", row, "}"),
            Kind::Variant(row) => self.fields("<", row, ">"),
            Kind::Quantified(Quantifier::Some, name, bounds, body) => {
                self.text("{Some ")?;
                let binder = self.binder(name)?;
                self.bounds(bounds)?;
                self.text(", ")?;
                self.under(binder, |it| it.ty(body))?;
                self.text("}")
            }
            Kind::Value(Bounds { lower, upper }) if lower == upper => {
                self.between("{Type = ", lower, "}")
            }
            Kind::Value(bounds) => {
                self.text("{Type")?;
                self.bounds(bounds)?;
                self.text("}")
            }
            Kind::Function(..) | Kind::Cell(..) | Kind::Quantified(..) | Kind::Rec(..) => {
                self.between("(", ty, ")")
            }
        })
    }

    fn fields(&mut self, open: &'a str, row: Row<'a, Ty<'a>>, close: &'a str) -> Result<(), Full> {
        self.text(open)?;
        for (position, &ty) in row.items.iter().enumerate() {
            self.text(if position == 0 { "" } else { ", " })?;
            if let Some(label) = row.labels.written(position) {
                self.text(label)?;
                self.text(":")?;
            }
            self.ty(ty)?;
        }
        self.text(close)
    }

    fn bounds(&mut self, Bounds { lower, upper }: Bounds<'a>) -> Result<(), Full> {
        match (lower.kind, upper.kind) {
            (Kind::Bot, Kind::Top) => Ok(()),
            (Kind::Bot, _) => self.between("<:", upper, ""),
            _ => self.between(":", lower, "..").and_then(|()| deeper(|| self.ty(upper))),
        }
    }

    fn between(&mut self, before: &'a str, ty: Ty<'a>, after: &'a str) -> Result<(), Full> {
        self.text(before)?;
        deeper(|| self.ty(ty))?;
        self.text(after)
    }

    fn shown(&self, ty: Ty<'a>) -> Ty<'a> {
        if (self.keeps)(ty) { ty } else { ty.unnamed() }
    }

    fn text(&mut self, text: &'a str) -> Result<(), Full> {
        self.push(Piece::Text(text), text)
    }

    fn push(&mut self, piece: Piece<'a>, text: &str) -> Result<(), Full> {
        self.room = self.room.checked_sub(text.len()).ok_or(Full)?;
        self.pieces.push(piece);
        Ok(())
    }

    fn binder(&mut self, name: &'a str) -> Result<usize, Full> {
        self.binders.push(Binder { name, captures: false });
        self.push(Piece::Binder(self.binders.len() - 1), name)?;
        Ok(self.binders.len() - 1)
    }

    fn under(
        &mut self,
        binder: usize,
        body: impl FnOnce(&mut Self) -> Result<(), Full>,
    ) -> Result<(), Full> {
        let name = self.binders[binder].name;
        self.enclosing.push(binder);
        self.by_name.entry(name).or_default().push(binder);
        deeper(|| body(self))?;
        self.by_name.entry(name).or_default().pop_if(|it| *it == binder);
        self.enclosing.pop();
        Ok(())
    }

    /// Writes a name that is free, or that belongs to `binder`.
    fn mention(&mut self, name: &'a str, binder: Option<usize>) -> Result<(), Full> {
        if binder.is_none_or(|it| !self.binders[it].captures) {
            let namesakes = self.by_name.entry(name).or_default();
            while let Some(inner) = namesakes.pop_if(|it| Some(*it) > binder) {
                self.binders[inner].captures = true;
            }
        }
        self.push(binder.map_or(Piece::Text(name), Piece::Binder), name)?;
        self.text(if name.starts_with(char::is_uppercase) { "" } else { ".Type" })
    }

    /// A binder that would capture becomes `X'`, `X'2`, `X'3` and so on.
    fn finish(self) -> String {
        let taken: FxHashSet<&str> = self.by_name.keys().copied().collect();
        let mut counts = FxHashMap::<&str, usize>::default();
        let mut spelling = |&Binder { name, captures }| {
            let count = counts.entry(name).or_default();
            let mut spelt = String::from(name);
            while captures && taken.contains(&*spelt) {
                *count += 1;
                spelt = if *count == 1 { format!("{name}'") } else { format!("{name}'{count}") };
            }
            spelt
        };
        let spellings = Vec::from_iter(self.binders.iter().map(&mut spelling));
        let text = |piece: &Piece<'a>| match *piece {
            Piece::Text(text) => text,
            Piece::Binder(binder) => &spellings[binder],
        };
        self.pieces.iter().map(text).collect()
    }
}
