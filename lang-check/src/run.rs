//! Types a program in a defined language, and shows its steps.

use std::io::{self, Write};

use impc_base::diagnostic::publish;
use impc_base::diagnostic::wording::{counted, quoted};
use impc_base::{Diagnostic, Source};

use crate::definition::{Definition, Sort};
use crate::fuel::{Exhausted, Fuel};
use crate::print::Printer;
use crate::read::read_program;
use crate::search::Mishap;
use crate::step::Stepper;
use crate::term::Term;
use crate::typing::{Failure, Mismatch, Typed, Typer, has_type};

/// For typing a term, and for one step.
const FUEL: usize = 2_000_000;
/// A run stops at a larger term.
const MOST_NODES: usize = 10_000;

/// A closed, well-typed term of a defined language.
pub struct Program<'d> {
    definition: &'d Definition,
    typed: Typed,
    /// The names of the arbitrary types that it mentions.
    type_names: Vec<&'d str>,
}

/// How a run ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    /// In a value.
    Value,
    /// In an error of the language.
    Error,
    /// It got stuck or changed type, so the definition is unsound.
    WentWrong,
    /// It ran out of steps, or the term grew too large.
    OutOfFuel,
}

impl<'d> Program<'d> {
    /// Reads and types a term. It gives a program exactly if it adds nothing to `diagnostics`.
    pub fn read(
        definition: &'d Definition,
        source: &'d Source,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<Self> {
        let program = read_program(definition, source).and_then(|(term, type_names)| {
            match infer(definition, &term, type_names.len()) {
                Ok(ty) => Ok(Program { definition, typed: Typed { term, ty }, type_names }),
                Err(why) => Err(untyped(&term, why, Printer::new(definition, type_names))),
            }
        });
        program.map_err(|error| publish(vec![error], source, diagnostics)).ok()
    }

    /// Writes the program with its type, at most `most_steps` steps, and a line on how it ends.
    /// Where the definition allows several steps, it takes the first.
    pub fn run(&self, most_steps: u64, out: &mut dyn Write) -> io::Result<Ending> {
        let mut printer = Printer::new(self.definition, self.type_names.clone());
        let (mut term, mut taken) = (self.typed.term.clone(), 0);
        let (text, ty) = (printer.print(&term), printer.print(&self.typed.ty));
        writeln!(out, "    {text} : {ty}")?;
        let (ending, remark) = loop {
            match self.advance(&term, &ty) {
                Ok(Next::End(ending, remark)) => break (ending, remark),
                Ok(Next::Step(_)) if taken == most_steps => {
                    let steps = counted(taken as usize, "step");
                    break (Ending::OutOfFuel, format!("Out of fuel after {steps}."));
                }
                Ok(Next::Step(next)) if next.size() <= MOST_NODES => term = next,
                Ok(Next::Step(_)) | Err(Exhausted) => {
                    break (Ending::OutOfFuel, "The term has grown too large to follow.".into());
                }
            }
            taken += 1;
            writeln!(out, "--> {}", printer.print(&term))?;
        };
        writeln!(out, "{remark}")?;
        Ok(ending)
    }

    fn advance(&self, term: &Term, ty: &str) -> Result<Next, Exhausted> {
        let definition = self.definition;
        // A term that is too hard to type can still be run.
        if let Ok(false) = has_type(definition, term, &self.typed.ty, &Fuel::new(FUEL)) {
            return Ok(Next::End(Ending::WentWrong, Mishap::ChangesType.describe(ty)));
        }
        let stepper = Stepper { definition, fuel: &Fuel::new(FUEL) };
        Ok(if stepper.is_value(term)? {
            Next::End(Ending::Value, "This is a value.".into())
        } else if stepper.is_error(term)? {
            Next::End(Ending::Error, "This is an error.".into())
        } else if let Some(next) = stepper.steps(term, 1)?.pop() {
            Next::Step(next)
        } else {
            Next::End(Ending::WentWrong, Mishap::GetsStuck.describe(ty))
        })
    }
}

enum Next {
    Step(Term),
    /// With what to say of the last term.
    End(Ending, String),
}

/// A type of `term`, which mentions `arbitrary` types. What the rules leave open becomes more.
fn infer(definition: &Definition, term: &Term, arbitrary: usize) -> Result<Term, Failure> {
    let fuel = Fuel::new(FUEL);
    let mut typer = Typer::new(definition, &fuel);
    let ty = typer.unknown("T", Sort::Type, None)?;
    let mut solver = typer.derive(|typer| typer.check(term, &ty))?;
    solver.generalise(arbitrary);
    Ok(solver.resolve(&ty)?)
}

fn untyped(term: &Term, why: Failure, mut printer: Printer) -> Diagnostic {
    match why {
        Failure::Exhausted => Diagnostic::error(term.span(), "this term is too hard to type"),
        Failure::Clash(None) => Diagnostic::error(term.span(), "the rules give this term no type"),
        Failure::Clash(Some(Mismatch { span, found, needed })) => {
            let [found, needed] = [found, needed].map(|it| quoted(printer.print(&it)));
            Diagnostic::error(span, format!("this has type {found}, where {needed} is needed"))
        }
    }
}
