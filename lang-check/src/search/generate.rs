//! Makes well-typed closed programs, by filling the goals that the type checker leaves.

use crate::definition::{Operator, Reduction, Sort};
use crate::term::{Head, Made, Term};
use crate::typing::{Failure, Goal, Typed, Typer};

/// The top of the programs to make.
#[derive(Clone, Copy)]
pub enum Shape<'d> {
    Operator(&'d Operator),
    LeftOf(&'d Reduction),
}

/// What can fill a goal.
enum Filler<'d> {
    Variable(Term),
    Operator(&'d Operator),
}

impl Filler<'_> {
    /// How many further expressions it needs.
    fn size(&self) -> usize {
        match self {
            Filler::Variable(_) => 0,
            Filler::Operator(operator) => operator.expressions().count(),
        }
    }
}

/// The program that the choices of `typer` lead to. Of its expressions, at most `spare` are
/// further down than the arguments of `shape`, and `spare` is left with how many more could be.
pub fn generate<'d>(
    typer: &mut Typer<'d>,
    shape: Shape<'d>,
    spare: &mut usize,
) -> Result<Typed, Failure> {
    typer.types_every_argument = true;
    let ty = typer.unknown("T", Sort::Type, None)?;
    let term = match shape {
        Shape::Operator(operator) => blank(typer, operator)?,
        Shape::LeftOf(it) => it.left.fill(&typer.unknowns(&it.variables)?, typer.solver.fuel)?,
    };
    typer.check(&term, &ty)?;
    let mut filled = 0;
    while let Some(goal) = typer.goals.get(filled).cloned() {
        fill(typer, goal, spare)?;
        filled += 1;
    }
    typer.settle()?;
    typer.solver.generalise(0);
    Ok(Typed { term: typer.solver.resolve(&term)?, ty: typer.solver.resolve(&ty)? })
}

/// `operator` with unknown arguments.
fn blank(typer: &mut Typer, operator: &Operator) -> Made {
    let arguments = operator
        .kinds
        .iter()
        .map(|kind| typer.unknown("T", kind.sort, kind.binder).map(|it| it.under(kind.binder)));
    Ok(Term::new(Head::Operator(operator.id), arguments.collect::<Result<_, _>>()?))
}

fn fill(typer: &mut Typer, goal: Goal, spare: &mut usize) -> Result<(), Failure> {
    typer.scope = goal.scope;
    // An expression that occurs twice, or has two premises, has two goals.
    if typer.solver.expose(&goal.unknown)?.head() == goal.unknown.head() {
        let fillers = fillers(typer, &goal.ty, *spare)?;
        let filler = typer.choices.pick(&fillers).ok_or(Failure::Clash(None))?;
        *spare -= filler.size();
        let filler = match filler {
            Filler::Variable(variable) => variable.clone(),
            Filler::Operator(operator) => blank(typer, operator)?,
        };
        typer.solver.unify(&goal.unknown, &filler)?;
    }
    typer.check(&goal.unknown, &goal.ty)?;
    typer.solver.wake()
}

/// What might have the type `ty`, to judge by its top, and has at most `spare` expressions.
fn fillers<'d>(typer: &mut Typer<'d>, ty: &Term, spare: usize) -> Result<Vec<Filler<'d>>, Failure> {
    let (definition, needed) = (typer.definition, typer.solver.expose(ty)?.head());
    typer.solver.fuel.burn(definition.operators.len() / 4)?;
    let is_open = |head| matches!(head, Head::Unknown(_));
    let may_fit = |ty: &Term| ty.head() == needed || is_open(ty.head()) || is_open(needed);
    let mut fillers = Vec::new();
    for binding in typer.scope.iter().rev() {
        if let Some(ty) = &binding.ty
            && may_fit(&typer.solver.expose(ty)?)
        {
            fillers.push(Filler::Variable(binding.variable.clone()));
        }
    }
    let operators = definition.of_sort(Sort::Expression).filter(|it| {
        it.expressions().count() <= spare && it.typing_rules.iter().any(|it| may_fit(&it.result))
    });
    let (values, others): (Vec<_>, Vec<_>) = operators.partition(|it| !it.values.is_empty());
    fillers.extend(values.into_iter().map(Filler::Operator));
    // Most rules apply only to values, so random programs are mostly made of small ones.
    if fillers.is_empty() || !typer.choices.narrows() {
        fillers.extend(others.into_iter().map(Filler::Operator));
    } else if typer.choices.narrows() {
        let least = fillers.iter().map(Filler::size).min();
        fillers.retain(|it| Some(it.size()) == least);
    }
    Ok(fillers)
}
