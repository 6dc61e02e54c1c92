//! Random programs of the lambda calculus, as source text.
//!
//! The generator has types of its own, and knows nothing of the checker. A program uses all that it
//! makes as far as its type allows, and logs the results. So if a type is wrong, the run gets stuck.

mod edit;
mod term;
mod types;
mod usage;

use quickcheck::Gen;
use types::Ty;

use super::dice::Dice;

/// How deep a command's term is, apart from the uses of its parts.
const DEPTH: usize = 3;

/// A well-typed program. It is the same for the same seed.
pub fn well_typed(seed: u64) -> String {
    Generator::new(&mut Gen::from_size_and_seed(1, seed)).program()
}

/// A program that is one small change away from a well-typed one, and may still be well typed.
pub fn edited(seed: u64) -> String {
    let random = &mut Gen::from_size_and_seed(1, seed);
    let mut generator = Generator::new(random);
    if generator.dice.chance(50) {
        generator.slip = Some(generator.dice.pick(&[Slip::Variance, Slip::Contents, Slip::Bounds]));
        return generator.program();
    }
    let text = generator.program();
    edit::edited(&text, &mut generator.dice)
}

/// A change to one type, after which the generator goes on as if it were right.
#[derive(Clone, Copy, PartialEq)]
enum Slip {
    /// A part is widened where it may only be narrowed, or the other way round.
    Variance,
    /// The contents of a `Ref` change.
    Contents,
    /// A type is supplied with no regard for its bounds.
    Bounds,
}

struct Generator<'g> {
    dice: Dice<'g>,
    variables: Vec<(String, Ty)>,
    /// The abbreviations and type variables in scope.
    types: Vec<Ty>,
    names: usize,
    /// The slip that is still to be made.
    slip: Option<Slip>,
}

impl<'g> Generator<'g> {
    fn new(random: &'g mut Gen) -> Self {
        Generator {
            dice: Dice::new(random),
            variables: vec![],
            types: vec![],
            names: 0,
            slip: None,
        }
    }

    fn program(&mut self) -> String {
        let commands: String =
            (0..2 + self.dice.below(3)).map(|_| self.command() + ";\n").collect();
        format!("log = ref (unit as Top);\n{commands}!log;\n")
    }

    fn command(&mut self) -> String {
        let ty = self.ty(2);
        match self.dice.below(10) {
            0 => {
                let name = self.name("T");
                self.types.push(Ty::Named(name.clone(), ty.clone().into()));
                format!("{name} = {ty}")
            }
            1..4 => {
                let (name, term) = (self.name("g"), self.exactly(&ty, DEPTH));
                let fallback = self.exactly(&ty, 0);
                self.variables.push((name.clone(), ty));
                format!("{name} = try {term} with {fallback}")
            }
            4..7 => self.term(&ty, DEPTH),
            _ => {
                let term = self.exactly(&ty, DEPTH);
                self.used(&term, &ty, 3)
            }
        }
    }

    fn name(&mut self, stem: &str) -> String {
        self.names += 1;
        format!("{stem}{}", self.names)
    }

    /// Makes `body` with a new variable in scope, and gives the name too.
    fn with(&mut self, ty: &Ty, body: impl FnOnce(&mut Self, &str) -> String) -> (String, String) {
        let name = self.name("x");
        self.variables.push((name.clone(), ty.clone()));
        let body = body(self, &name);
        self.variables.pop();
        (name, body)
    }

    fn slips(&mut self, kind: Slip) -> bool {
        self.slip == Some(kind) && self.dice.chance(40) && self.slip.take().is_some()
    }
}
