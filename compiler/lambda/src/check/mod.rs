//! The type checker.
//!
//! [`typing`] and [`subtyping`] are the rules. They need the [`lattice`] of joins and meets, and
//! the [`avoidance`] of a variable that goes out of scope. Each of those pays for its work in steps,
//! of which a command has only so many.

mod avoidance;
mod errors;
mod lattice;
mod subtyping;
mod typing;
mod written;

use bumpalo_herd::Herd;
use errors::{Check, Failure};
use impc_base::diagnostic::{self, Diagnostic, MOST};
use rustc_hash::FxHashMap;

use crate::limits;
use crate::syntax::{Binder, Command, CommandKind, Program};
use crate::types::{Bounds, GaveUp, Kind, Ty, Types, Variable};

/// A program that is well typed. All that is left of its types is the text that it prints.
pub struct Checked<'a> {
    pub(crate) program: Program<'a>,
    /// The line that each command prints, or for a term what follows its value.
    pub(crate) lines: Vec<&'a str>,
    /// By [`Binder::id`].
    pub(crate) shapes: Vec<Shapes>,
}

/// What closure conversion may assume about a variable.
#[derive(Clone, Copy, Default)]
pub(crate) struct Shapes {
    pub own: Shape,
    /// That of the body of its `lambda`, if it is a parameter.
    pub body: Shape,
}

/// Whether a value is sure to be one that needs no box.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Shape {
    Nat,
    Bool,
    #[default]
    Any,
}

/// Checks `program`. There is a result unless one of the new `diagnostics` is an error.
pub fn check<'a>(
    program: &Program<'a>,
    arenas: &'a Herd,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Checked<'a>> {
    Checker::new(arenas).file(program, diagnostics).map(|(checked, _)| checked)
}

/// A mistake in the rules, which the tests of soundness have to notice.
#[cfg(test)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Flaw {
    CovariantRef,
    UncheckedBounds,
}

pub(crate) struct Checker<'a> {
    pub types: Types<'a>,
    /// By [`Binder::id`]. A definition with an error has none.
    meanings: Vec<Option<Meaning<'a>>>,
    shapes: Vec<Shapes>,
    known: subtyping::Known<'a>,
    exposed: FxHashMap<Variable<'a>, Ty<'a>>,
    /// The type variables that this file's commands declare, and those that the last file's did.
    declared: [FxHashMap<(&'a str, Bounds<'a>), Variable<'a>>; 2],
    /// The bytes of types that the file may still print.
    room: usize,
    warnings: Vec<Diagnostic>,
    #[cfg(test)]
    pub flaw: Option<Flaw>,
}

#[derive(Clone, Copy)]
struct Meaning<'a> {
    /// The type of a term's variable, or the type that a type's name stands for.
    ty: Ty<'a>,
    /// `x.Type`, for a term's variable `x`.
    member: Option<Variable<'a>>,
}

impl<'a> Checker<'a> {
    pub fn new(arenas: &'a Herd) -> Self {
        Checker {
            types: Types::new(arenas.get()),
            meanings: Vec::new(),
            shapes: Vec::new(),
            known: subtyping::Known::default(),
            exposed: FxHashMap::default(),
            declared: Default::default(),
            room: 0,
            warnings: Vec::new(),
            #[cfg(test)]
            flaw: None,
        }
    }

    /// Also gives the type of the last command that is a term. It can be compared with the types of
    /// the next file, where `X;` declares the same `X`.
    pub fn file(
        &mut self,
        program: &Program<'a>,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<(Checked<'a>, Option<Ty<'a>>)> {
        let source = program.source;
        self.meanings = vec![None; program.binders];
        self.shapes = vec![Shapes::default(); program.binders];
        self.declared = [FxHashMap::default(), std::mem::take(&mut self.declared[0])];
        self.room = limits::printed_types(source.text().len());
        let (mut lines, mut last, mut found) = (Vec::new(), None, Vec::new());
        let mut steps = limits::steps_for_file(source.text().len());
        for command in program.commands {
            self.types.steps = limits::steps(command.span.range().len()).min(steps);
            steps -= self.types.steps;
            match self.command(command) {
                Ok((line, ty)) => {
                    lines.push(&*self.types.arena.alloc_str(&line));
                    last = ty.or(last);
                }
                Err(failure) => found.extend(failure.diagnostic(command.span)),
            }
            steps += self.types.steps;
            if found.len() > MOST || self.room == 0 || (steps == 0 && !found.is_empty()) {
                break;
            }
        }
        found.append(&mut self.warnings);
        diagnostic::publish(found, source, diagnostics);
        let shapes = std::mem::take(&mut self.shapes);
        (lines.len() == program.commands.len())
            .then_some((Checked { program: *program, lines, shapes }, last))
    }

    /// The command's line, and its type if it is a term.
    fn command(&mut self, command: &Command<'a>) -> Check<(String, Option<Ty<'a>>)> {
        Ok(match command.kind {
            CommandKind::Evaluate(term) => {
                let ty = self.type_of(term)?;
                (format!(" : {}\n", self.printed(ty, command)?), Some(ty))
            }
            CommandKind::Define(x, term) => {
                let ty = self.type_of(term)?;
                self.bind(x, ty)?;
                (format!("{} : {}\n", x.name, self.printed(ty, command)?), None)
            }
            CommandKind::Abbreviate(x, definition) => {
                let definition = self.written(definition)?;
                let ty = self.types.abbreviation(x.name, definition);
                self.meanings[x.id] = Some(Meaning { ty, member: None });
                (format!("{} :: *\n", x.name), None)
            }
            CommandKind::Declare(x, bounds, text) => {
                let bounds = self.written_bounds(bounds)?;
                let same = Bounds { upper: bounds.upper.unnamed(), ..bounds };
                let earlier = self.declared[1].remove(&(x.name, same));
                let variable = earlier.unwrap_or_else(|| self.types.fresh(x.name, bounds));
                self.declared[0].insert((x.name, same), variable);
                self.name_variable(x, variable);
                (format!("{text}\n"), None)
            }
        })
    }

    fn printed(&mut self, ty: Ty<'a>, command: &Command) -> Check<String> {
        let shown = ty.show(&|_| true, self.room);
        self.room = shown.as_ref().map_or(0, |text| self.room.saturating_sub(text.len()).max(1));
        shown.map_err(|_| errors::too_long_to_print(ty, command.span))
    }

    /// Brings `x : ty` into scope, and gives `x.Type`.
    fn bind(&mut self, x: &Binder<'a>, ty: Ty<'a>) -> Result<Variable<'a>, GaveUp> {
        let member = self.member(x.name, ty)?;
        self.meanings[x.id] = Some(Meaning { ty, member: Some(member) });
        self.shapes[x.id].own = self.shape(ty)?;
        Ok(member)
    }

    /// Brings `X : S..U` into scope.
    fn bind_type(&mut self, x: &Binder<'a>, bounds: Bounds<'a>) -> Variable<'a> {
        let variable = self.types.fresh(x.name, bounds);
        self.name_variable(x, variable);
        variable
    }

    fn name_variable(&mut self, x: &Binder, variable: Variable<'a>) {
        let ty = self.types.make(Kind::Free(variable));
        self.meanings[x.id] = Some(Meaning { ty, member: None });
    }

    /// The type that a name of the last file stands for.
    pub fn type_named(&self, x: &Binder) -> Option<Ty<'a>> {
        self.meanings[x.id].map(|it| it.ty)
    }

    fn meaning(&self, x: &Binder) -> Check<Meaning<'a>> {
        self.meanings[x.id].ok_or(Failure::AlreadyReported)
    }

    /// `x.Type`, for a term's variable.
    fn member_of(&mut self, x: &Binder) -> Check<Ty<'a>> {
        let member = self.meaning(x)?.member.expect("the name of a term starts with no capital");
        Ok(self.types.make(Kind::Free(member)))
    }

    fn shape(&mut self, ty: Ty<'a>) -> Result<Shape, GaveUp> {
        Ok(match self.expose(ty)?.kind {
            Kind::Base("Nat") => Shape::Nat,
            Kind::Base("Bool") => Shape::Bool,
            _ => Shape::Any,
        })
    }
}
