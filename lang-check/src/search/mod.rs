//! Looks for a well-typed program that goes wrong. It knows nothing of the discipline.

mod generate;
mod ground;

use generate::{Shape, generate};

use crate::choices::Choices;
use crate::definition::{Definition, Operator, Sort};
use crate::fuel::{Exhausted, Fuel};
use crate::step::Stepper;
use crate::term::Term;
use crate::typing::{Typed, Typer, has_type};

/// For making one program and following it.
const FUEL_FOR_ONE: usize = 20_000;
/// How many of the terms that one program leads to are looked at.
const TERMS_FOLLOWED: usize = 12;
/// The most expressions that a program has below the arguments of its shape.
const MOST_SPARE: usize = 14;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mishap {
    GetsStuck,
    ChangesType,
}

/// A program that goes wrong.
pub struct Counterexample {
    pub program: Typed,
    /// What it steps to. The mishap is that of the last term, or of the program if there is none.
    pub steps: Vec<Term>,
    pub mishap: Mishap,
}

pub struct Search<'d> {
    definition: &'d Definition,
    /// How many well-typed programs have been followed.
    pub tried: usize,
}

impl<'d> Search<'d> {
    pub fn new(definition: &'d Definition) -> Self {
        Search { definition, tried: 0 }
    }

    /// Tries programs with one of the `suspects` at the top, and then with any operator: first all
    /// in order of size, and then larger ones at random. It burns at most `fuel`.
    pub fn run(&mut self, suspects: &[&'d Operator], fuel: usize) -> Option<Counterexample> {
        let all: Vec<_> = self.definition.of_sort(Sort::Expression).collect();
        let groups: Vec<_> = [suspects, &all].into_iter().filter(|it| !it.is_empty()).collect();
        let share = || Fuel::new(fuel / (2 * groups.len()));
        let found = groups.iter().find_map(|operators| {
            let tops: Vec<_> = operators.iter().map(|&it| Shape::Operator(it)).collect();
            let lefts = operators.iter().flat_map(|it| &it.reductions).map(Shape::LeftOf);
            let shapes: Vec<_> = tops.iter().copied().chain(lefts).collect();
            self.enumerate(&tops, &share()).or_else(|| self.sample(&shapes, &share()))
        })?;
        Some(ground::with_closed_types(self.definition, found))
    }

    fn enumerate(&mut self, shapes: &[Shape<'d>], fuel: &Fuel) -> Option<Counterexample> {
        for size in 0..=MOST_SPARE {
            for &shape in shapes {
                let mut choices = Choices::default();
                while !fuel.is_empty() {
                    // One with expressions to spare has been tried at a smaller size.
                    let found = self.attempt(shape, size, &mut choices, fuel, |spare| spare == 0);
                    if found.is_some() {
                        return found.map(|(counterexample, _)| counterexample);
                    }
                    if !choices.advance() {
                        break;
                    }
                }
            }
        }
        None
    }

    /// After a find it goes on with smaller programs, so as to give a small one.
    fn sample(&mut self, shapes: &[Shape<'d>], fuel: &Fuel) -> Option<Counterexample> {
        let mut choices = Choices::Random(fastrand::Rng::with_seed(0));
        let (mut best, mut sizes) = (None, Vec::from_iter(0..=MOST_SPARE));
        while !fuel.is_empty()
            && let (Some(&shape), Some(&size)) = (choices.pick(shapes), choices.pick(&sizes))
        {
            if let Some((found, used)) = self.attempt(shape, size, &mut choices, fuel, |_| true) {
                best = Some(found);
                sizes.truncate(used);
            }
        }
        best
    }

    /// Makes one program and follows it. If that goes wrong, it also gives how much of `size` it used.
    fn attempt(
        &mut self,
        shape: Shape<'d>,
        size: usize,
        choices: &mut Choices,
        fuel: &Fuel,
        is_new: impl Fn(usize) -> bool,
    ) -> Option<(Counterexample, usize)> {
        fuel.lend(FUEL_FOR_ONE, |fuel| {
            let (mut typer, mut spare) = (Typer::new(self.definition, fuel), size);
            std::mem::swap(&mut typer.choices, choices);
            let program = generate(&mut typer, shape, &mut spare);
            *choices = typer.choices;
            let program = program.ok().filter(|_| is_new(spare))?;
            self.tried += 1;
            Some((follow(self.definition, program, fuel).ok()??, size - spare))
        })
    }
}

/// Takes the steps of `program` breadth first, in every order that the definition allows.
fn follow(
    definition: &Definition,
    program: Typed,
    fuel: &Fuel,
) -> Result<Option<Counterexample>, Exhausted> {
    let stepper = Stepper { definition, fuel };
    // Each term, with the index of the one that it came from.
    let mut reached = vec![(program.term.clone(), 0)];
    let mut index = 0;
    while let Some((term, _)) = reached.get(index).cloned() {
        let mishap = if index > 0 && !has_type(definition, &term, &program.ty, fuel)? {
            Mishap::ChangesType
        } else {
            let steps = stepper.steps(&term, TERMS_FOLLOWED)?;
            if !steps.is_empty() || stepper.is_value(&term)? || stepper.is_error(&term)? {
                reached.extend(steps.into_iter().map(|it| (it, index)));
                reached.truncate(TERMS_FOLLOWED);
                index += 1;
                continue;
            }
            Mishap::GetsStuck
        };
        let path = std::iter::successors(Some(index), |&it| Some(reached[it].1));
        let mut steps: Vec<_> =
            path.take_while(|&it| it > 0).map(|it| reached[it].0.clone()).collect();
        steps.reverse();
        return Ok(Some(Counterexample { program, steps, mishap }));
    }
    Ok(None)
}
