//! The small-step semantics that a definition gives.

use impc_base::recursion::deeper;

use crate::definition::{Definition, Form, Operator, Positions, Reduction};
use crate::fuel::{Exhausted, Fuel};
use crate::term::{Head, Term};

type Answer = Result<bool, Exhausted>;

pub struct Stepper<'d> {
    pub definition: &'d Definition,
    pub fuel: &'d Fuel,
}

impl Stepper<'_> {
    pub fn is_value(&self, term: &Term) -> Answer {
        self.has_form(term, |it| &it.values)
    }

    pub fn is_error(&self, term: &Term) -> Answer {
        self.has_form(term, |it| &it.errors)
    }

    fn has_form(&self, term: &Term, forms: impl Fn(&Operator) -> &Vec<Form>) -> Answer {
        for form in self.definition.operator_of(term).into_iter().flat_map(forms) {
            if self.fits(term, form)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn fits(&self, term: &Term, form: &Form) -> Answer {
        self.fuel.burn(1)?;
        for position in form.values.iter() {
            if !deeper(|| self.is_value(term.arguments()[position].body()))? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The first `most` terms that `term` steps to: by its reductions, and then in its contexts,
    /// each in the order of the file.
    pub fn steps(&self, term: &Term, most: usize) -> Result<Vec<Term>, Exhausted> {
        let (mut steps, mut entered) = (Vec::new(), Positions::default());
        let Some(operator) = self.definition.operator_of(term) else { return Ok(steps) };
        for reduction in &operator.reductions {
            if steps.len() < most {
                steps.extend(self.reduce(term, reduction)?);
            }
        }
        for context in &operator.contexts {
            let hole = context.hole;
            self.fuel.burn(1)?;
            if steps.len() >= most || entered.contains(hole) || !self.fits(term, &context.form)? {
                continue;
            }
            entered = entered.with(hole);
            let (inside, binder) = (term.arguments()[hole].body(), operator.kinds[hole].binder);
            if self.lets_errors_out(operator, hole) && self.is_error(inside)? {
                steps.push(inside.clone());
            }
            let within = deeper(|| self.steps(inside, most - steps.len()))?;
            self.fuel.burn(within.len())?;
            steps.extend(within.into_iter().map(|it| term.with_argument(hole, it.under(binder))));
        }
        Ok(steps)
    }

    /// A handler keeps an error at its principal argument. The error leaves every other context,
    /// but for one under a binder, whose variable it might mention.
    fn lets_errors_out(&self, operator: &Operator, hole: usize) -> bool {
        let is_kept =
            operator.principal() == Some(hole) && operator.handles_errors(self.definition);
        !is_kept && operator.kinds[hole].binder.is_none()
    }

    fn reduce(&self, term: &Term, reduction: &Reduction) -> Result<Option<Term>, Exhausted> {
        self.fuel.burn(reduction.variables.len())?;
        let mut matched = vec![None; reduction.variables.len()];
        if !self.matches(&reduction.left, term, &mut matched)? {
            return Ok(None);
        }
        let matched: Vec<_> = matched.into_iter().flatten().collect();
        for (variable, term) in reduction.variables.iter().zip(&matched) {
            if variable.matches_only_values && !self.is_value(term)? {
                return Ok(None);
            }
        }
        for condition in &reduction.conditions {
            if !self.is_value(&condition.fill(&matched, self.fuel)?)? {
                return Ok(None);
            }
        }
        reduction.right.fill(&matched, self.fuel).map(Some)
    }

    fn matches(&self, pattern: &Term, term: &Term, matched: &mut [Option<Term>]) -> Answer {
        self.fuel.burn(1)?;
        if let Some(id) = pattern.variable() {
            let earlier = matched[id].replace(term.body().clone());
            return earlier.map_or(Ok(true), |it| it.equals(term.body(), self.fuel));
        }
        if pattern.head() != term.head() {
            return Ok(false);
        }
        if let Head::Binder(_) = term.head() {
            // A pattern cannot mention the variable, so the body must not depend on it.
            let open = |id| term.body().instantiate(&[Term::leaf(Head::Free(id))], self.fuel);
            let body = open(0)?;
            return Ok(body.equals(&open(1)?, self.fuel)?
                && deeper(|| self.matches(pattern.body(), &body, matched))?);
        }
        for (pattern, argument) in pattern.arguments().iter().zip(term.arguments()) {
            if !deeper(|| self.matches(pattern, argument, matched))? {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
