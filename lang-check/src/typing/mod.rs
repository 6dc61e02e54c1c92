//! Applies a definition's typing rules.
//!
//! One checker serves three ends. It types programs. On an expression with unknown parts it leaves
//! a [`Goal`] for each, which inverts the rules on a reduction's left side, and tells the generator
//! what to make next. And it types a right side, with those goals as assumptions.

mod unify;

use impc_base::recursion::deeper;
use impc_base::source::Span;
pub use unify::Solver;

use crate::choices::Choices;
use crate::definition::{Definition, Operator, Sort, Variable};
use crate::fuel::{Exhausted, Fuel};
use crate::term::{Head, Made, Term};

/// Why a term got no type.
pub enum Failure {
    /// It has none. The culprit is not always known.
    Clash(Option<Mismatch>),
    /// Nothing is known: there was too much work.
    Exhausted,
}

impl From<Exhausted> for Failure {
    fn from(Exhausted: Exhausted) -> Self {
        Failure::Exhausted
    }
}

/// An expression that has one type where another is needed.
pub struct Mismatch {
    pub span: Span,
    pub found: Term,
    pub needed: Term,
}

/// A closed program and a type that it has.
pub struct Typed {
    pub term: Term,
    pub ty: Term,
}

/// A variable in scope, with its type unless it stands for a type.
#[derive(Clone)]
pub struct Binding {
    pub variable: Term,
    pub ty: Option<Term>,
}

/// The judgement `scope |- unknown : ty`.
#[derive(Clone)]
pub struct Goal {
    pub scope: Vec<Binding>,
    pub unknown: Term,
    pub ty: Term,
}

#[derive(Clone)]
pub struct Typer<'d> {
    pub definition: &'d Definition,
    pub solver: Solver<'d>,
    pub choices: Choices,
    pub goals: Vec<Goal>,
    pub scope: Vec<Binding>,
    /// Whether an argument that its rule forgets needs some type all the same.
    pub types_every_argument: bool,
}

/// Whether the closed `term` has the type `ty`.
pub fn has_type(
    definition: &Definition,
    term: &Term,
    ty: &Term,
    fuel: &Fuel,
) -> Result<bool, Exhausted> {
    match Typer::new(definition, fuel).derive(|typer| typer.check(term, ty)) {
        Ok(_) => Ok(true),
        Err(Failure::Clash(_)) => Ok(false),
        Err(Failure::Exhausted) => Err(Exhausted),
    }
}

impl<'d> Typer<'d> {
    pub fn new(definition: &'d Definition, fuel: &'d Fuel) -> Self {
        let (solver, (choices, goals, scope)) = (Solver::new(fuel), Default::default());
        Typer { definition, solver, choices, goals, scope, types_every_argument: false }
    }

    /// Tries `judge` with every sequence of choices, until it succeeds and leaves no equation
    /// open. Failing that, it gives the first failure.
    pub fn derive(
        &self,
        judge: impl Fn(&mut Self) -> Result<(), Failure>,
    ) -> Result<Solver<'d>, Failure> {
        let (mut choices, mut first) = (Choices::default(), None);
        loop {
            self.solver.fuel.burn(1 + self.goals.len() + self.solver.count_unknowns())?;
            let mut typer = Typer { choices, ..self.clone() };
            match judge(&mut typer).and_then(|()| typer.settle()) {
                Err(Failure::Clash(mismatch)) => first = first.or(mismatch),
                outcome => return outcome.map(|()| typer.solver),
            }
            choices = typer.choices;
            if !choices.advance() {
                return Err(Failure::Clash(first));
            }
        }
    }

    pub fn settle(&mut self) -> Result<(), Failure> {
        self.solver.settle(self.definition, &mut self.choices)
    }

    /// A new unknown of `sort`, which may mention what is in scope, and with `binder` one variable more.
    pub fn unknown(&mut self, name: &'d str, sort: Sort, binder: Option<Sort>) -> Made {
        self.solver.fuel.burn(self.scope.len() / 32)?;
        let visible = self.scope.iter().filter(|it| sort == Sort::Expression || it.ty.is_none());
        let bound = Term::parameters(binder.is_some().into());
        self.solver.unknown(name, visible.map(|it| it.variable.clone()).chain(bound).collect())
    }

    /// New unknowns for the variables of a rule.
    pub fn unknowns(&mut self, variables: &'d [Variable]) -> Result<Vec<Term>, Exhausted> {
        variables.iter().map(|it| self.unknown(&it.name, it.kind.sort, it.kind.binder)).collect()
    }

    /// Requires `scope |- term : needed`.
    pub fn check(&mut self, term: &Term, needed: &Term) -> Result<(), Failure> {
        self.solver.fuel.burn(1 + self.scope.len() / 32)?;
        let (span, term) = (term.span(), self.solver.expose(term)?);
        deeper(|| match term.head() {
            Head::Operator(id) => self.apply_rule(&self.definition[id], &term, needed),
            Head::Arbitrary(id) => self.apply_assumption(id, &term.at(span), needed),
            Head::Unknown(_) => {
                self.solver.fuel.burn(self.scope.len())?;
                self.goals.push(Goal {
                    scope: self.scope.clone(),
                    unknown: term,
                    ty: needed.clone(),
                });
                Ok(())
            }
            variable @ (Head::Free(_) | Head::Bound(_) | Head::Binder(_)) => {
                let binding = self.scope.iter().rfind(|it| it.variable.head() == variable);
                let found = binding.and_then(|it| it.ty.clone()).ok_or(Failure::Clash(None))?;
                self.agree(span, &found, needed)
            }
        })
    }

    fn apply_rule(
        &mut self,
        operator: &'d Operator,
        term: &Term,
        needed: &Term,
    ) -> Result<(), Failure> {
        let rule = self.choices.pick(&operator.typing_rules).ok_or(Failure::Clash(None))?;
        let fuel = self.solver.fuel;
        let unknowns = self.unknowns(&rule.variables)?;
        let (waiting, found) = (self.solver.count_waiting(), rule.result.fill(&unknowns, fuel)?);
        for (position, pattern) in rule.subject.arguments().iter().enumerate() {
            if operator.kinds[position].sort == Sort::Type {
                self.solver.unify(&pattern.fill(&unknowns, fuel)?, &term.arguments()[position])?;
            }
        }
        self.agree(term.span(), &found, needed)?;
        let had_to_wait = self.solver.count_waiting() > waiting;
        for premise in &rule.premises {
            let parameter = premise.parameter.as_ref().map(|it| it.fill(&unknowns, fuel));
            let binder = operator.kinds[premise.position].binder.filter(|&it| it == Sort::Type);
            let result = premise.result.clone().under(binder).fill(&unknowns, fuel)?;
            self.check_argument(
                &term.arguments()[premise.position],
                parameter.transpose()?,
                &result,
            )?;
        }
        if self.types_every_argument {
            for position in operator.expressions().filter(|&it| rule.premise_for(it).is_none()) {
                let any = [(); 2].map(|()| self.unknown("T", Sort::Type, None));
                let ([parameter, result], binder) = (any, operator.kinds[position].binder);
                let parameter = Some(parameter?).filter(|_| binder == Some(Sort::Expression));
                self.check_argument(&term.arguments()[position], parameter, &result?)?;
            }
        }
        if had_to_wait {
            self.solver.wake().map_err(|why| self.blame(why, term.span(), &found, needed))?;
        }
        Ok(())
    }

    /// Opens the binder of `argument`, if it has one. A type's binder is that of `needed` too.
    fn check_argument(
        &mut self,
        argument: &Term,
        parameter: Option<Term>,
        needed: &Term,
    ) -> Result<(), Failure> {
        let Head::Binder(_) = argument.head() else { return self.check(argument, needed) };
        let (variable, fuel) = (self.solver.variable(), self.solver.fuel);
        let open = |it: &Term| it.body().instantiate(std::slice::from_ref(&variable), fuel);
        let (body, needed) = (open(argument)?, open(needed)?);
        self.scope.push(Binding { variable, ty: parameter });
        self.check(&body, &needed)?;
        self.scope.pop();
        Ok(())
    }

    /// Types the variable `id` of a reduction by what the left side says of it.
    fn apply_assumption(&mut self, id: usize, term: &Term, needed: &Term) -> Result<(), Failure> {
        self.solver.fuel.burn(self.goals.len() / 8)?;
        let applies = |it: &&Goal| {
            it.unknown.head() == Head::Unknown(id) && it.scope.len() == term.arguments().len()
        };
        let assumptions: Vec<_> = self.goals.iter().filter(applies).collect();
        let assumption = *self.choices.pick(&assumptions).ok_or(Failure::Clash(None))?;
        let Goal { scope, mut ty, .. } = assumption.clone();
        match scope.first().zip(term.arguments().first()) {
            None => {}
            // The substitution lemma for terms: if `x : S |- R : T` and `t : S`, then `R[t/x] : T`.
            Some((Binding { ty: Some(parameter), .. }, value)) => self.check(value, parameter)?,
            // And for types: if `X |- R : T`, then `R[S/X] : T[S/X]`.
            Some((Binding { variable, ty: None }, value)) => {
                ty = self.solver.resolve(&ty)?.replace(variable.head(), value, self.solver.fuel)?;
            }
        }
        self.agree(term.span(), &ty, needed)
    }

    fn agree(&mut self, span: Span, found: &Term, needed: &Term) -> Result<(), Failure> {
        self.solver.unify(found, needed).map_err(|why| self.blame(why, span, found, needed))
    }

    fn blame(&self, failure: Failure, span: Span, found: &Term, needed: &Term) -> Failure {
        let is_written = span != Span::default();
        if !is_written || matches!(failure, Failure::Exhausted) {
            return failure;
        }
        match (self.solver.resolve(found), self.solver.resolve(needed)) {
            (Ok(found), Ok(needed)) => Failure::Clash(Some(Mismatch { span, found, needed })),
            _ => failure,
        }
    }
}
