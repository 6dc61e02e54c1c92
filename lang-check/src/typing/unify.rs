//! Unification of types with binders.
//!
//! An unknown that is applied to distinct variables has one most general solution, and is solved at
//! once. Any other equation waits. [`Solver::settle`] ends with those by Huet's guesses.

use impc_base::recursion::deeper;

use super::Failure;
use crate::choices::Choices;
use crate::definition::Definition;
use crate::fuel::{Exhausted, Fuel};
use crate::term::{Head, Made, Term};

#[derive(Clone)]
struct Unknown<'d> {
    /// The variable of a rule that it was made for.
    name: &'d str,
    arity: usize,
    /// It is under one binder for each argument, and has no free variable.
    solution: Option<Term>,
}

#[derive(Clone)]
pub struct Solver<'d> {
    pub fuel: &'d Fuel,
    unknowns: Vec<Unknown<'d>>,
    waiting: Vec<(Term, Term)>,
    variables: usize,
}

impl<'d> Solver<'d> {
    pub fn new(fuel: &'d Fuel) -> Self {
        Solver { fuel, unknowns: Vec::new(), waiting: Vec::new(), variables: 0 }
    }

    /// A new unknown that may mention `arguments`.
    pub fn unknown(&mut self, name: &'d str, arguments: Vec<Term>) -> Made {
        self.fuel.burn(1 + arguments.len())?;
        self.unknowns.push(Unknown { name, arity: arguments.len(), solution: None });
        Ok(Term::new(Head::Unknown(self.unknowns.len() - 1), arguments))
    }

    /// A new variable to open a binder with.
    pub fn variable(&mut self) -> Term {
        self.variables += 1;
        Term::leaf(Head::Free(self.variables))
    }

    /// The name of each unknown, by number.
    pub fn names(&self) -> Vec<&'d str> {
        self.unknowns.iter().map(|it| it.name).collect()
    }

    pub fn count_unknowns(&self) -> usize {
        self.unknowns.len()
    }

    pub fn count_waiting(&self) -> usize {
        self.waiting.len()
    }

    fn solution(&self, term: &Term) -> Option<&Term> {
        let Head::Unknown(id) = term.head() else { return None };
        self.unknowns[id].solution.as_ref()
    }

    /// `term` with no solved unknown at its top.
    pub fn expose(&self, term: &Term) -> Made {
        let mut term = term.clone();
        while let Some(solution) = self.solution(&term) {
            term = solution.instantiate(term.arguments(), self.fuel)?;
        }
        Ok(term)
    }

    /// `term` with no solved unknown anywhere.
    pub fn resolve(&self, term: &Term) -> Made {
        term.rewrite(0, self.fuel, &mut |it, _| {
            self.solution(it).map(|_| self.resolve(&self.expose(it)?)).transpose()
        })
    }

    pub fn unify(&mut self, left: &Term, right: &Term) -> Result<(), Failure> {
        self.fuel.burn(1)?;
        let (left, right) = (self.expose(left)?, self.expose(right)?);
        deeper(|| match (left.head(), right.head()) {
            // The older unknown survives, so that messages use the names in the rule at hand.
            (Head::Unknown(older), Head::Unknown(newer)) if older < newer => {
                self.unify_unknown(&right, &left)
            }
            (Head::Unknown(_), _) => self.unify_unknown(&left, &right),
            (_, Head::Unknown(_)) => self.unify_unknown(&right, &left),
            (one, other) if one != other => Err(Failure::Clash(None)),
            (Head::Binder(_), _) => {
                let variable = [self.variable()];
                let open = |it: &Term| it.body().instantiate(&variable, self.fuel);
                self.unify(&open(&left)?, &open(&right)?)
            }
            _ => std::iter::zip(left.arguments(), right.arguments())
                .try_for_each(|(left, right)| self.unify(left, right)),
        })
    }

    fn unify_unknown(&mut self, unknown: &Term, other: &Term) -> Result<(), Failure> {
        let (unknown, other) = (self.resolve(unknown)?, self.resolve(other)?);
        let is_done = if unknown.head() == other.head() {
            unknown.equals(&other, self.fuel)?
        } else {
            self.solve(&unknown, &other)? || self.solve(&other, &unknown)?
        };
        if !is_done {
            self.waiting.push((unknown, other));
        }
        Ok(())
    }

    /// Solves `unknown = value`, unless it is too early to tell how.
    fn solve(&mut self, unknown: &Term, value: &Term) -> Result<bool, Failure> {
        let Head::Unknown(id) = unknown.head() else { return Ok(false) };
        let parameters: Vec<_> = unknown.arguments().iter().rev().map(Term::head).collect();
        self.fuel.burn(parameters.len() * (parameters.len() + value.size()) / 32)?;
        let is_new = |(at, it): (usize, &Head)| !parameters[..at].contains(it);
        let are_variables = parameters.iter().all(|it| matches!(it, Head::Free(_)));
        if !are_variables || !parameters.iter().enumerate().all(is_new) {
            return Ok(false);
        }
        let is_forbidden = |head| match head {
            Head::Free(_) => !parameters.contains(&head),
            _ => head == unknown.head(),
        };
        // What is forbidden may yet vanish, if it is in the arguments of another unknown.
        let mut parts = vec![(value, false)];
        while let Some((part, may_vanish)) = parts.pop() {
            if is_forbidden(part.head()) {
                return if may_vanish { Ok(false) } else { Err(Failure::Clash(None)) };
            }
            let may_vanish = may_vanish || matches!(part.head(), Head::Unknown(_));
            parts.extend(part.arguments().iter().map(|it| (it, may_vanish)));
        }
        let solution = value.rewrite(0, self.fuel, &mut |it, depth| {
            let index = parameters.iter().position(|&parameter| parameter == it.head());
            Ok::<_, Exhausted>(index.map(|index| Term::leaf(Head::Bound(index + depth))))
        })?;
        self.unknowns[id].solution = Some(solution);
        Ok(true)
    }

    /// Tries the waiting equations again, until that solves no more unknowns.
    pub fn wake(&mut self) -> Result<(), Failure> {
        let solved = |it: &Self| it.unknowns.iter().filter(|it| it.solution.is_some()).count();
        while !self.waiting.is_empty() {
            self.fuel.burn(self.unknowns.len() / 8)?;
            let before = solved(self);
            let waiting = std::mem::take(&mut self.waiting);
            waiting.iter().try_for_each(|(left, right)| self.unify(left, right))?;
            if solved(self) == before {
                break;
            }
        }
        Ok(())
    }

    /// Solves the waiting equations. If they have a solution, some sequence of `choices` finds one.
    pub fn settle(
        &mut self,
        definition: &Definition,
        choices: &mut Choices,
    ) -> Result<(), Failure> {
        loop {
            self.wake()?;
            let is_known = |it: &&(Term, Term)| !matches!(it.1.head(), Head::Unknown(_));
            let equation = self.waiting.iter().find(is_known).or(self.waiting.first());
            let Some((unknown, other)) = equation.cloned() else { return Ok(()) };
            if let Head::Unknown(_) = other.head() {
                // Only such equations are left, and they hold if no unknown uses its arguments.
                let constant = self.unknown("T", Vec::new())?;
                self.assign(&unknown, constant.clone());
                self.assign(&other, constant);
            } else {
                let guess = self.guess(&unknown, &other, definition, choices)?;
                self.assign(&unknown, guess);
            }
        }
    }

    /// The top of a solution of `unknown = other`: that of `other`, or an argument of `unknown`.
    fn guess(
        &mut self,
        unknown: &Term,
        other: &Term,
        definition: &Definition,
        choices: &mut Choices,
    ) -> Result<Term, Failure> {
        let arity = unknown.arguments().len();
        let may_fit =
            |it: &Term| it.head() == other.head() || matches!(it.head(), Head::Unknown(_));
        let arguments = Term::parameters(arity).into_iter().zip(unknown.arguments());
        let mut guesses: Vec<_> = arguments.filter(|it| may_fit(it.1)).map(|it| it.0).collect();
        let binders = match other.head() {
            Head::Operator(id) => Some(definition[id].kinds.iter().map(|it| it.binder).collect()),
            Head::Arbitrary(_) => Some(vec![None; other.arguments().len()]),
            _ => None,
        };
        if let Some(binders) = binders {
            let parts = binders.into_iter().map(|binder| {
                let parameters = Term::parameters(arity + usize::from(binder.is_some()));
                Ok(self.unknown("T", parameters)?.under(binder))
            });
            guesses.push(Term::new(other.head(), parts.collect::<Result<_, Exhausted>>()?));
        }
        choices.pick(&guesses).cloned().ok_or(Failure::Clash(None))
    }

    fn assign(&mut self, unknown: &Term, solution: Term) {
        if let Head::Unknown(id) = unknown.head() {
            self.unknowns[id].solution = Some(solution);
        }
    }

    /// Forbids instantiating the unknowns so far, and forgets what is waiting.
    pub fn freeze(&mut self) {
        self.waiting.clear();
        for (id, Unknown { arity, solution, .. }) in self.unknowns.iter_mut().enumerate() {
            solution
                .get_or_insert_with(|| Term::new(Head::Arbitrary(id), Term::parameters(*arity)));
        }
    }

    /// Makes each unsolved unknown an arbitrary type of its own, numbered from `first` up.
    pub fn generalise(&mut self, first: usize) {
        for (id, unknown) in self.unknowns.iter_mut().enumerate() {
            unknown.solution.get_or_insert_with(|| Term::leaf(Head::Arbitrary(first + id)));
        }
    }
}
