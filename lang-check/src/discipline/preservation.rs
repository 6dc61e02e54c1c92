//! Preservation: a step keeps a program's type.
//!
//! A step in a context does if the step inside does, and an error has every type. That leaves the
//! reductions.

use impc_base::Diagnostic;
use impc_base::diagnostic::wording::quoted;

use super::Subject;
use crate::definition::{Definition, Reduction, Sort};
use crate::print::Printer;
use crate::term::Term;
use crate::typing::{Failure, Mismatch, Typer};

/// The right side of a reduction has the type of its left side, by what inverting the typing rules
/// on the left says of the variables, and without instantiating anything that this leaves unknown.
pub fn reductions_preserve_types(subject: &Subject) -> Result<(), Diagnostic> {
    let is_invertible = |it: &&Reduction| has_proper_rules(subject.definition, it);
    for reduction in subject.operator.reductions.iter().filter(is_invertible) {
        let mut typer = Typer::new(subject.definition, subject.fuel);
        let outcome = match invert(&mut typer, reduction) {
            Ok((right, ty)) => typer.derive(|typer| typer.check(&right, &ty)).map(drop),
            // No well-typed program takes this step.
            Err(Failure::Clash(_)) => Ok(()),
            Err(Failure::Exhausted) => Err(Failure::Exhausted),
        };
        outcome.map_err(|failure| explain(subject, reduction, &typer, failure))?;
    }
    Ok(())
}

/// Leaves the assumptions as the goals of `typer`, and gives the right side and the type it needs.
fn invert<'d>(typer: &mut Typer<'d>, reduction: &'d Reduction) -> Result<(Term, Term), Failure> {
    let fuel = typer.solver.fuel;
    let unknowns = typer.unknowns(&reduction.variables)?;
    let ty = typer.unknown("T", Sort::Type, None)?;
    typer.check(&reduction.left.fill(&unknowns, fuel)?, &ty)?;
    typer.solver.wake()?;
    typer.solver.freeze();
    Ok((reduction.right.fill(&unknowns, fuel)?, ty))
}

/// Whether each operator in `reduction` has one typing rule, which types all its expressions.
/// Those that do not are reported by themselves.
fn has_proper_rules(definition: &Definition, reduction: &Reduction) -> bool {
    let mut parts = vec![&reduction.left, &reduction.right];
    while let Some(part) = parts.pop() {
        if let Some(operator) =
            definition.operator_of(part).filter(|it| it.sort == Sort::Expression)
        {
            let [rule] = &operator.typing_rules[..] else { return false };
            if operator.expressions().any(|it| rule.premise_for(it).is_none()) {
                return false;
            }
        }
        parts.extend(part.arguments());
    }
    true
}

fn explain(subject: &Subject, reduction: &Reduction, typer: &Typer, why: Failure) -> Diagnostic {
    let (name, left, right) =
        (subject.operator.quoted(), reduction.left.span(), reduction.right.span());
    let message =
        format!("this reduction of {name} does not keep its type, so programs may change type");
    match why {
        Failure::Exhausted => Diagnostic::error(
            left,
            format!("the types in this reduction of {name} are too hard to check"),
        ),
        Failure::Clash(None) => Diagnostic::error(right, message)
            .label("the typing rules do not give this the type of the left side"),
        Failure::Clash(Some(Mismatch { span, found, needed })) => {
            let mut printer = Printer::new(subject.definition, typer.solver.names());
            let [needed, found] = [needed, found].map(|it| quoted(printer.print(&it)));
            let error = Diagnostic::error(span, message);
            if span == right {
                error
                    .label(format!("this has type {found}"))
                    .also(left, format!("this has type {needed}"))
            } else {
                error.label(format!("this has type {found}, where {needed} is needed"))
            }
        }
    }
}
