//! Making a difference as simple as it will go.

use num_bigint::{BigInt, Sign};

use super::inputs::Input;
use super::trial::{Difference, Judge, Trial};

/// The fuel for all of it.
const FUEL: u64 = 50_000_000;

/// The same kind of difference, with less standard input and with values nearer to zero.
pub(super) fn shrunk(judge: &mut Judge, difference: Difference) -> Difference {
    let mut it = Shrinker { last_fuel: judge.burnt + FUEL, judge, best: difference };
    loop {
        let before = it.best.input.clone();
        it.drop_words();
        (0..it.best.input.len()).for_each(|place| it.reduce(place));
        if it.best.input == before {
            return it.best;
        }
    }
}

struct Shrinker<'j, 'p, 'a> {
    judge: &'j mut Judge<'p, 'a>,
    best: Difference,
    last_fuel: u64,
}

impl Shrinker<'_, '_, '_> {
    fn is_spent(&self) -> bool {
        self.judge.is_late() || self.judge.burnt > self.last_fuel
    }

    /// Goes on from the input that `change` makes, if the programs differ on it in the same way.
    fn accepts(&mut self, change: impl FnOnce(&mut Input)) -> bool {
        if self.is_spent() {
            return false;
        }
        let mut input = self.best.input.clone();
        change(&mut input);
        match self.judge.trial(&input, self.best.fuel) {
            Trial::Differ(it) if it.aspect() == self.best.aspect() => self.best = *it,
            _ => return false,
        }
        true
    }

    fn drop_words(&mut self) {
        for place in (self.judge.pair.space.variables.len()..self.best.input.len()).rev() {
            self.accepts(|input| _ = input.remove(place));
        }
    }

    fn reduce(&mut self, place: usize) {
        let (slot, value) = (self.judge.pair.space.slot(place), self.best.input[place].clone());
        // Halving would miss a small value that has none like it between itself and this one.
        let positive = (value.sign() == Sign::Minus).then(|| -&value);
        let small = [0, 1, 2, 3, -1].map(BigInt::from).into_iter();
        let simpler = small.filter(|it| it.magnitude() < value.magnitude()).chain(positive);
        for it in simpler.filter(|it| slot.holds(it)) {
            if self.accepts(|input| input[place] = it) {
                break;
            }
        }
        let mut step: BigInt = &self.best.input[place] / 2;
        while step != BigInt::ZERO && !self.is_spent() {
            let fits = step.magnitude() <= self.best.input[place].magnitude();
            if !(fits && self.accepts(|input| input[place] -= &step)) {
                step /= 2;
            }
        }
    }
}
